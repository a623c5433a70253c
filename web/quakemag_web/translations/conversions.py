from quakemag.messages import Phrase


class Converting:
    title = Phrase("From one magnitude to another", "不同震级之间的换算")
    lead = Phrase(
        "Each kind of magnitude measures different waves, so a conversion is only an average over many earthquakes.",
        "各种震级测量的是不同的地震波，因此换算关系只是大量地震的平均结果。",
    )
    converter = Phrase("Converter", "换算")
    relation = Phrase("Relation", "换算关系")
    label = Phrase("{source} → {target}: {name}", "{source} → {target}：{name}")
    starred = Phrase("{label} *", "{label} *")
    given = Phrase("Given {symbol}", "已知 {symbol}")
    range_unknown = Phrase("Magnitude range unknown.", "适用的震级范围不详。")
    plot = Phrase("The relations and their ranges", "各换算关系及其适用范围")
    given_axis = Phrase("Given magnitude", "已知震级")
    converted_axis = Phrase("Converted magnitude", "换算所得震级")
    energy_axis = Phrase("lg E (E in joules)", "lg E（E 以焦耳计）")
    equal = Phrase("No change", "两者相等")
    caption = Phrase(
        "The dot is the converter's result. A curve is dashed outside its published range; * marks one whose range "
        "is unknown.",
        "圆点为当前换算结果；虚线表示超出文献给出的适用范围；带 * 者适用范围不详。",
    )
    records = Phrase("Formulas and sources", "公式与出处")
    source = Phrase("Source", "出处")
