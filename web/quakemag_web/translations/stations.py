from quakemag.messages import Phrase


class ReportSource:
    lead = Phrase(
        "Find out which stations read high or low against the network, and get their corrections.",
        "找出相对台网平均震级偏高或偏低的台站，并得到台站校正值。",
    )
    choose = Phrase("Choose files", "选择文件")
    drop = Phrase(
        "Or drop them here: observation reports, CSF, ISF, GSE2, QuakeML, SeisComP XML, Nordic, CSV, xlsx or zip.",
        "也可将文件拖到此处：观测报告、CSF、ISF、GSE2、QuakeML、SeisComP XML、Nordic、CSV 或 xlsx，可以是压缩包。",
    )
    start_title = Phrase("No report is loaded yet", "尚未载入报告")
    start = Phrase(
        "Use a bulletin just as your network writes it. A table needs a row for each reading, with the event, the "
        "station, and either a magnitude or an amplitude, period and distance. To see what you will get, try the "
        "simulated example.",
        "台网产出的观测报告可直接载入。表格应每行一个读数，包含事件、台站，以及单台震级或振幅、周期、震中距。"
        "想先看看效果，可以打开模拟示例。",
    )
    loaded = Phrase("Loaded: {files}", "已载入：{files}")
    example = Phrase("Simulated example", "模拟示例")
    template = Phrase("Template", "下载模板")
    paste = Phrase("Paste cells from a spreadsheet", "粘贴电子表格中的单元格")
    paste_label = Phrase(
        "With the header row: event, station, and either a magnitude or amplitude, period and distance.",
        "请包含表头：事件、台站，以及单台震级或振幅、周期、震中距。",
    )
    read_pasted = Phrase("Read these cells", "读取")
    simulated = Phrase("Simulated data", "模拟数据")
    events = Phrase("Events", "事件数")
    stations = Phrase("Stations", "台站数")
    magnitudes = Phrase("{type} station magnitudes", "{type} 单台震级数")
    untyped_magnitudes = Phrase("Station magnitudes", "单台震级数")
    untyped = Phrase("Not stated", "未注明")
    notes = Phrase("Notes on reading: {count}", "读取说明：{count} 条")
    handed_over = Phrase("Made in quakemag", "由 quakemag 生成")
    follows = Phrase("These readings follow every change on this page:", "这些读数随以下页面的改动自动更新：")
    copy = Phrase(
        "These readings are a copy, and do not follow the page that made them. Hand them over again there to have "
        "them follow it.",
        "这些读数是副本，不随生成它们的页面更新。在该页面重新转入后即可自动更新。",
    )
    last_copy = Phrase(
        "The waveforms were too large to keep, so these are their readings as they last stood here. Choose the "
        "waveforms again to have the readings follow them:",
        "波形文件过大，未能保存，此处为上次显示的读数。重新选择波形文件后，读数即可自动更新：",
    )
    awaited = Phrase(
        "The readings have not been computed yet. They come from this page:", "读数尚未计算完毕。读数来自以下页面："
    )
    source_empty = Phrase(
        "The page that the readings come from has none now. {reason}", "提供读数的页面目前没有读数。{reason}"
    )
    damaged = Phrase("{file} is damaged, and cannot be read.", "{file} 已损坏，无法读取。")
    see_check = Phrase("See the check", "查看核查结果")


class Options:
    title = Phrase("Method and filters", "方法与筛选条件")
    changed = Phrase("Method and filters ({count} changed)", "方法与筛选条件（已修改 {count} 项）")
    preset = Phrase("Use the Yunnan study's settings", "采用云南研究的参数")
    reset = Phrase("Back to the defaults", "恢复默认")
    refused = Phrase("Not applied, as it cannot be read: {field}", "无法识别，未予应用：{field}")
    type = Phrase("Magnitude type", "震级类型")
    commonest = Phrase("The commonest", "数量最多的类型")
    magnitudes = Phrase("Station magnitudes", "单台震级来源")
    printed = Phrase("As given in the file", "文件给出的震级")
    computed = Phrase("Computed: {scale}", "重新计算：{scale}")
    components = Phrase("North and east combine by", "南北、东西分向的合成方式")
    own_components = Phrase("The scale's own rule", "按该标度的规定")
    coefficient_a = Phrase("Md: the constant a", "Md：常数 a")
    coefficient_b = Phrase("Md: b, of lg τ", "Md：lg τ 的系数 b")
    coefficient_c = Phrase("Md: c, per km", "Md：每千米的系数 c")
    gamma = Phrase("Attenuation γ, per km", "衰减系数 γ（每千米）")
    ignore_weights = Phrase(
        "Use the readings that the file sets aside too ({count:,})", "文件中已弃用的读数也予以使用（{count:,} 个）"
    )
    average = Phrase("Event magnitude by", "事件震级的求法")
    regions = Phrase("Regions, by epicentre", "按震中分区")
    no_regions = Phrase("None", "不分区")
    yunnan_regions = Phrase("Yunnan's three", "云南三个分区")
    column_regions = Phrase("The file's region column", "文件中的分区列")
    own_regions = Phrase("From {file}", "来自 {file}")
    min_stations = Phrase("Fewest stations for an event", "每个事件的最少台站数")
    min_samples = Phrase("Fewest samples for a station", "每个台站的最少样本数")
    outlier_limit = Phrase("Outlier limit, from the median", "离群值阈值（与中位数之差）")
    networks = Phrase("Keep only these networks", "只保留这些台网")
    stations = Phrase("Keep only these stations", "只保留这些台站")
    everything = Phrase("All", "全部")
    magnitude_band = Phrase("Event magnitude", "事件震级")
    table_band = Phrase("Magnitudes in the table", "制表所用的事件震级")
    distance_km = Phrase("Distance (km)", "震中距（km）")
    depth_km = Phrase("Depth (km)", "震源深度（km）")
    day = Phrase("Dates (year-month-day)", "日期（年-月-日）")
    low = Phrase("From", "从")
    high = Phrase("To", "至")
    choose_regions = Phrase("Own regions (GeoJSON)", "自定义分区（GeoJSON）")
    choose_stations = Phrase("Station coordinates", "台站坐标表")
    stations_hint = Phrase(
        "A table of station, latitude and longitude, for the map.", "含台站、纬度、经度的表格，用于绘制分布图。"
    )
    regions_hint = Phrase("Polygons, each with a “name” or “region” property.", "多边形，各带“name”或“region”属性。")


class Results:
    more = Phrase("{count} more", "另有 {count} 个")
    by_region = Phrase("Mean deviation by epicentre's region", "按震中分区的平均偏差")
    cell_key = Phrase(
        "Each cell has the mean deviation and, in brackets, the number of samples. A dash means fewer than {count}.",
        "每格为平均偏差，括号内为样本数；短横线表示样本数少于 {count}。",
    )
    every_cell = Phrase("Every value, with its spread and correction", "全部数值、离散度与校正值")
    largest_only = Phrase("The {count} largest deviations are drawn.", "图中仅绘出偏差最大的 {count} 个台站。")
    map_caption = Phrase(
        "Stations that the file does not place come from the Yunnan list, or from their distances and azimuths.",
        "文件未给出坐标的台站，其位置取自内置云南台站表，或由震中距和方位角推算。",
    )
    sketch = Phrase("The region outlines are a coarse sketch, not borders.", "分区轮廓仅为示意，不代表任何行政界线。")
    thin = Phrase("With fewer than {samples} samples: {count:,} more", "样本数少于 {samples} 的另有 {count:,} 个")
    thin_not_drawn = Phrase(
        "Stations with fewer than {count} samples are not drawn.", "样本数少于 {count} 的台站未绘出。"
    )
    set_aside = Phrase("{count:,}\xa0set aside ({off})", "弃用\xa0{count:,}（{off}）")
    set_aside_key = Phrase(
        "“Set aside” counts the events in which a reading was not used; in brackets is how far off those were.",
        "“弃用”为有读数被弃用的事件数，括号内为这些读数的平均偏差。",
    )
    see_event = Phrase("Review the event", "查看该事件")
    find_station = Phrase("Find a station", "查找台站")
    find_event = Phrase("Find an event", "查找事件")
    outliers = Phrase("Outliers: {count:,} ({left_out:,} left out)", "离群值：{count:,} 个（已剔除 {left_out:,} 个）")
    drop_outliers = Phrase("Leave outliers out", "剔除离群值")
    reason = Phrase("Reason", "原因")
    action = Phrase("Action", "操作")
    leave_out = Phrase("Leave out", "剔除")
    put_back = Phrase("Put back", "恢复")
    download = Phrase("Download CSV", "下载 CSV")
    workbook = Phrase("Excel workbook", "Excel 工作簿")
    report = Phrase("Printable report", "可打印报告")
    corrections = Phrase("Correction files", "校正值文件")


class OneStation:
    title = Phrase("One station", "单台分析")
    lead = Phrase(
        "See whether a station's deviation depends on distance, direction, magnitude or time.",
        "查看某个台站的偏差是否随震中距、方位角、震级或时间而变化。",
    )
    events = Phrase("Its events, the farthest off first", "该台的事件（偏差大者在前）")
    no_samples = Phrase(
        "It has no {type} magnitude in an event that is used.", "所使用的事件中没有该台的 {type} 震级。"
    )
    lacking = Phrase("The file does not give: {quantities}.", "文件未给出：{quantities}。")


class Checked:
    title = Phrase("Check the report", "核查观测报告")
    lead = Phrase(
        "Every station magnitude is computed again from its amplitude, to find the scale that the report follows and "
        "the readings that do not fit.",
        "由振幅重新计算每个单台震级，判断报告采用的量规函数或公式，并找出不相符的读数。",
    )
    scales = Phrase("How well each scale matches", "各标度的相符程度")
    tolerance = Phrase(
        "A magnitude matches if it is within {tolerance} of the printed one.",
        "与文件给出的震级相差不超过 {tolerance} 即为相符。",
    )
    scale = Phrase("Scale", "标度")
    combinations = Phrase("How the components were combined", "两水平分向的合成方式")
    compared = Phrase("Compared", "比较个数")
    offset = Phrase("Median difference", "差值中位数")
    against = Phrase("Compare with", "对比所用标度")
    each_rule = Phrase("The rule found for each part", "各部分各自的方法")
    disagree = Phrase("Readings that disagree: {count:,}", "不相符的读数：{count:,} 个")
    all_agree = Phrase("Every reading agrees.", "所有读数均相符。")
    printed = Phrase("Printed", "文件值")
    computed = Phrase("Computed", "计算值")
    cause = Phrase("Possible\xa0cause", "差值可能对应的原因")
    use = Phrase("Use these magnitudes for the deviations", "用计算值统计台站偏差")
    in_use = Phrase("The deviations use these computed magnitudes.", "台站偏差正使用这些计算值。")
    use_printed = Phrase("Use the printed ones again", "改回文件值")


class Study:
    title = Phrase("The Yunnan study's table", "云南研究的台站偏差表")
    lead = Phrase(
        "Published mean deviations of <i>M</i><sub>L</sub> at 47 stations, for events of <i>M</i><sub>L</sub> 3.0–5.0 "
        "in 2010–2017. The correction is the negative of each value.",
        "2010—2017 年 <i>M</i><sub>L</sub> 3.0～5.0 地震在 47 个台站的单台震级平均偏差（已发表）。"
        "台站校正值为表中数值的相反数。",
    )
    published = Phrase("Published deviations", "已发表的偏差")
    home = Phrase("Station's region", "台站所在分区")
    key = Phrase(
        "Columns are the region of the epicentre: 1 is west of the Jinshajiang–Red River fault zone, 3 is east of the "
        "Xiaojiang fault zone, and 2 lies between. Samples are in brackets; a dash means too few.",
        "各列为震中所在分区：1 区位于金沙江—红河断裂带以西，3 区位于小江断裂带以东，2 区介于两者之间。"
        "括号内为样本数，短横线表示样本不足。",
    )
    source = Phrase("Source: {citation}.", "来源：{citation}。")
    apply = Phrase("Correct one reading", "校正单个读数")
    beside = Phrase("Your report beside the study", "所载报告与该研究的对比")
    yours = Phrase("Your report", "所载报告")
    theirs = Phrase("Published", "已发表值")
    beside_hint = Phrase(
        "Your report is worked with the study's settings here, whatever is chosen under Deviations.",
        "此处一律按该研究的参数处理所载报告，与“偏差统计”中的设置无关。",
    )
    nothing_shared = Phrase(
        "Your report has no station and region for which the study gives a value.",
        "所载报告中没有该研究给出数值的台站和分区。",
    )
