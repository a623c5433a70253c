from tests.web.driver import Screen


def test_the_table_gives_each_formula_and_its_difference():
    # lg 0.5 = −0.30103 and lg 50 = 1.69897, put into each published formula by hand.
    assert [row[1:] for row in Screen("compare").rows("differences")] == [
        ["6.02", "0.00"],
        ["5.82", "−0.20"],
        ["5.85", "−0.17"],
        ["5.91", "−0.11"],
        ["9.77", "+3.75"],
    ]


def test_chens_third_formula_does_not_flatten_the_plot():
    _, (low, high) = Screen("compare").charts["compare"].limits()
    assert low < 6.02 < high < 9


def test_the_reading_is_shared_with_the_calculator():
    assert Screen().fill(amplitude=100).open("compare").rows("differences")[0][1] == "7.02"
