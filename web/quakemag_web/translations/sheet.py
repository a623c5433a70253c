from quakemag.messages import Phrase


class Sheet:
    title = Phrase("Event sheet", "事件速算表")
    lead = Phrase(
        "Type or paste one event's readings to get its magnitude, and see which station is off.",
        "输入或粘贴一次地震的各台读数，即可得到台网平均震级和各台偏差。",
    )
    readings = Phrase("Readings", "各台读数")
    example = Phrase("Example", "示例")
    clear = Phrase("Clear", "清空")
    undo = Phrase("Undo", "撤销")
    columns = Phrase(
        "One per line: station, type, amplitude, period, distance", "每行一条：台站、类型、振幅、周期、震中距"
    )
    invented = Phrase("These readings are invented, as an example.", "这些读数是虚构的示例。")
    empty = Phrase("Type a reading, or press Example.", "请输入读数，或点击“示例”。")
    amplitude_unit = Phrase("Amplitudes in", "振幅单位")
    distance_unit = Phrase("Distances in", "震中距单位")
    degrees = Phrase("degrees", "度")
    usual_type = Phrase("Type, if not written", "未写类型时按")
    scale = Phrase("Scale for {type}", "{type} 的震级标度")
    more = Phrase("Mw and the other scales", "Mw 及其他震级标度")
    mw = Phrase("Mw, if known", "Mw（如已测定）")
    help = Phrase("How to write the lines", "读数的写法")
    help_cells = Phrase(
        "Separate the values with spaces, commas or tabs. Cells copied from a spreadsheet may have a header, and then "
        "any order.",
        "各项之间用空格、逗号或制表符分隔。从电子表格复制时可带表头，此时列的顺序不限。",
    )
    help_types = Phrase(
        "The types are {types}. ML needs no period. Amplitudes are zero to peak; for the BB types they are velocities, "
        "in the chosen unit per second.",
        "类型可为 {types}。ML 可不写周期。振幅为单振幅；BB 类型的振幅为速度，单位为所选单位每秒。",
    )
    help_components = Phrase(
        "N or E after the type marks a horizontal component, and a pair is combined by the scale's rule. A value may "
        "carry its own unit, as in 250nm or 4.5°.",
        "在类型之后写 N 或 E 表示水平分向，成对的分向按该标度的规则合成。数值可自带单位，如 250nm、4.5°。",
    )


class Outcome:
    published = Phrase("Published under GB 17740-2017: {type}", "按 GB 17740-2017 发布：{type}")
    not_measured = Phrase(
        "Add a reading of {type} to get the published magnitude.", "请补充 {type} 读数，以确定发布震级。"
    )
    mean = Phrase("Mean {type}", "台网平均震级 {type}")
    spread = Phrase("SD {sd}, {count} stations", "标准差 {sd}，{count} 个台站")
    one_station = Phrase("1 station", "1 个台站")
    left_out = Phrase("Line {line} is left out. {reason}", "第 {line} 行未采用。{reason}")
    more_left_out = Phrase("Further lines left out: {count}.", "另有 {count} 行未采用。")
    doubtful = Phrase(
        "The means include readings with warnings ({count}). See the notes under the table.",
        "平均值中包含有警告的读数（{count} 条），详见表下说明。",
    )
    station = Phrase("Station", "台站")
    distance = Phrase("Δ ({unit})", "Δ（{unit}）")
    amplitude = Phrase("{symbol} ({unit})", "{symbol}（{unit}）")
    period = Phrase("<i>T</i> (s)", "<i>T</i>（s）")
    deviation = Phrase("Deviation", "偏差")
    not_counted = Phrase("not counted", "不计入")
    table = Phrase("{type}: {scale}", "{type}：{scale}")
    row_note = Phrase("{station}, line {lines}: {text}", "{station}（第 {lines} 行）：{text}")
    rules = Phrase(
        "Deviation is station minus mean. Of several readings at a station, the largest <i>A</i>/<i>T</i> counts, or "
        "the largest amplitude where the formula has no period.",
        "单台震级偏差为单台震级减去台网平均震级。同一台站有多条读数时，取 <i>A</i>/<i>T</i> 最大者；"
        "公式不含周期时取振幅最大者。",
    )
    download = Phrase("Download CSV", "下载 CSV")
