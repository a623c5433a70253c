from quakemag.messages import Phrase


class Learn:
    title = Phrase("Six questions about magnitude", "关于震级的六个问题")
    lead = Phrase(
        "Each button opens a view that you can change. To share a view of your own, copy its address.",
        "每个按钮都会打开一个可以自行调整的页面。想分享自己的设置，复制浏览器地址即可。",
    )

    china = Phrase("Why is China's Ms 0.2 higher?", "中国的 Ms 为什么高 0.2？")
    china_answer = Phrase(
        "China's standard and the Moscow–Prague formula differ only in their constant: 3.5 against 3.3. So 10 µm at "
        "20 s and 50° is Ms 6.02 by one and 5.82 by the other. Move any slider, and the gap stays 0.20.",
        "中国国标与莫斯科-布拉格公式只有常数项不同：前者为 3.5，后者为 3.3。"
        "因此在 50° 处读到周期 20 s、振幅 10 µm 的面波，两者分别给出 Ms 6.02 和 5.82。"
        "无论拖动哪个滑块，差值始终是 0.20。",
    )
    see_gap = Phrase("See the gap", "查看差值")

    agencies = Phrase("Why do two agencies disagree?", "两个机构的震级为什么不一致？")
    agencies_answer = Phrase(
        "Formulas also differ in how they allow for distance. Rezapour and Pearce's is 0.20 above Moscow–Prague at "
        "20°, but 0.17 below it at 120°. The disagreement then depends on where an agency's stations are, and no "
        "constant removes it.",
        "各公式对距离的校正也不相同。Rezapour 和 Pearce 的公式在 20° 处比莫斯科-布拉格公式高 0.20，在 120° 处却"
        "低 0.17。这时差异取决于各机构台站的远近，加减一个常数无法消除。",
    )
    at_20 = Phrase("At 20°", "震中距 20°")
    at_120 = Phrase("At 120°", "震中距 120°")

    units = Phrase("What does a unit slip do?", "单位弄错了会怎样？")
    units_answer = Phrase(
        "China's formula takes micrometres, and IASPEI's nanometres. Take 10 µm for 10 nm, and a damaging Ms 6.02 "
        "becomes a harmless 3.02. When a station is out by almost exactly 3, check its unit first.",
        "中国国标的振幅以微米计，IASPEI 的公式以纳米计。把 10 µm 误作 10 nm，Ms 6.02 的破坏性地震就成了 3.02 的小震。"
        "如果某台的震级恰好差了 3 级左右，请先检查单位。",
    )
    micrometres = Phrase("As 10 µm", "按 10 µm 计算")
    nanometres = Phrase("As 10 nm", "按 10 nm 计算")

    regions = Phrase("Why do regions need their own table?", "各地区为什么需要自己的量规函数？")
    regions_answer = Phrase(
        "Waves fade faster in some regions than others. At 400 km, 1 µm is ML 4.04 in Norway (on the vertical), 4.55 "
        "in southern California and 4.84 in Italy. China's five regional tables are closer: at 300 km they give "
        "from 4.20 to 4.40.",
        "地震波在不同地区的地壳中衰减快慢不同。在 400 km 处，1 µm 的振幅在挪威（垂直向）是 ML 4.04，在南加州是 4.55，"
        "在意大利是 4.84。中国五个分区的量规函数较为接近：在 300 km 处给出 4.20 至 4.40。",
    )
    three_regions = Phrase("Norway, California, Italy", "挪威、加州、意大利")
    five_tables = Phrase("China's five tables", "中国的五个分区")

    step = Phrase("How much is one step of magnitude?", "震级差一级，差多少？")
    step_answer = Phrase(
        "Ten times the amplitude: 100 µm in place of 10 turns Ms 6.02 into 7.02. The energy grows about 32 times, "
        "from 6.3 × 10<sup>13</sup> J at Ms 6 to 2.0 × 10<sup>15</sup> J at Ms 7.",
        "振幅差 10 倍：10 µm 变为 100 µm，Ms 就由 6.02 变为 7.02。能量则差约 32 倍：Ms 6 为 6.3 × 10<sup>13</sup> J，"
        "Ms 7 为 2.0 × 10<sup>15</sup> J。",
    )
    tenfold = Phrase("100 µm on the nomogram", "在列线图上看 100 µm")
    energy_6 = Phrase("Energy at Ms 6", "Ms 6 的能量")
    energy_7 = Phrase("Energy at Ms 7", "Ms 7 的能量")

    range = Phrase("Why does a formula's range matter?", "公式的适用范围为什么重要？")
    range_answer = Phrase(
        "A formula gives a number anywhere, but is fitted to certain distances. At 50°, Chen's third formula makes "
        "an absurd Ms 9.77 of a reading that the first puts at 5.85. At 160° they agree: 6.63 and 6.62.",
        "公式在任何距离都能算出一个数，但它只是按一定距离的资料拟合的。在 50° 处，Chen 等的公式一给出 Ms 5.85，"
        "公式三却给出荒谬的 9.77；到了 160°，两者就一致了，分别为 6.62 和 6.63。",
    )
    at_50 = Phrase("At 50°", "震中距 50°")
    at_160 = Phrase("At 160°", "震中距 160°")
