from quakemag.messages import Phrase


class Compare:
    title = Phrase("One reading, five formulas", "同一读数，五个公式")
    lead = Phrase(
        "Agencies can give different magnitudes for the same ground motion, because their formulas differ.",
        "同样的地面运动，不同机构可能给出不同的震级，因为所用公式不同。",
    )
    plot = Phrase("Magnitude against distance", "震级随震中距的变化")
    caption = Phrase(
        "Dots mark this reading. A curve is dashed where its formula is known not to hold. Chen's third formula "
        "leaves the plot at shorter distances.",
        "圆点为当前读数；虚线表示已知超出该公式的适用范围。Chen 等的公式三在较近距离处超出图框。",
    )
    differences = Phrase("Differences at this reading", "当前读数下的差异")
    formula = Phrase("Formula", "公式")
    magnitude = Phrase("<i>M</i><sub>s</sub>", "<i>M</i><sub>s</sub>")
    difference = Phrase("Minus GB 17740", "与国标之差")
    range_unknown = Phrase("Range unknown", "适用范围不详")
