"""Run only inside the bundle, by test_bundle.py."""


def test_a_false_assertion():
    assert sum([1, 1]) == 3
