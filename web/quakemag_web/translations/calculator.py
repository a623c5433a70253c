from quakemag.messages import Phrase


class Calculator:
    title = Phrase("Surface-wave magnitude", "面波震级")
    lead = Phrase(
        "By China's national standard, GB 17740. Type a reading, or move a slider and watch the result.",
        "按国家标准 GB 17740 计算。输入读数，或拖动滑块观察结果的变化。",
    )
    in_range = Phrase("Within the scale's range", "在适用范围内")
    out_of_range = Phrase("Check the warning", "请注意警告")
    working = Phrase("Working", "计算过程")
    formula = Phrase("Formula", "公式")
    units = Phrase("In the formula's units", "换算为公式单位")
    vector_sum = Phrase("Vector sum", "矢量合成")
    weighted_period = Phrase("Weighted period", "加权周期")
    eighth = Phrase("One-eighth-period rule", "八分之一周期规则")
    numbers = Phrase("With your numbers", "代入数值")
    result = Phrase("Sum", "求和")
    source = Phrase(
        "Source: {citation}. Valid for {ranges}. {checked}", "来源：{citation}。适用范围：{ranges}。{checked}"
    )
    plot = Phrase("The same reading at other distances", "同一读数在不同震中距下的震级")
    outside = Phrase("Outside the scale's range", "超出适用范围")
