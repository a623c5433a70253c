from quakemag.messages import Phrase


class Sheet:
    title = Phrase("Field notebook", "野外记录本")
    lead = Phrase(
        "Type each station's reading to get the event's magnitude, and see which station is off.",
        "逐台输入读数，即可得到台网平均震级和各台偏差。",
    )
    readings = Phrase("Paste or edit as lines", "按行粘贴或编辑")
    example = Phrase("Example", "示例")
    clear = Phrase("Clear", "清空")
    split = Phrase("Make these {count} events", "拆分为 {count} 个事件")
    for_lines = Phrase("For lines that do not say:", "行内未注明时按：")
    columns = Phrase(
        "One per line: station, type, amplitude, period, distance", "每行一条：台站、类型、振幅、周期、震中距"
    )
    invented = Phrase(
        "These readings are invented, as an example. Your first reading replaces them.",
        "这些读数是虚构的示例，输入第一条读数后即被替换。",
    )
    empty = Phrase("This event has no readings yet.", "此事件还没有读数。")
    amplitude_unit = Phrase("Amplitudes in", "振幅单位")
    distance_unit = Phrase("Distances in", "震中距单位")
    degrees = Phrase("degrees", "度")
    usual_type = Phrase("Type", "震级类型")
    scale = Phrase("Scale for {type}", "{type} 的震级标度")
    more = Phrase("Mw, S−P and the other scales", "Mw、S−P 及其他震级标度")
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
        "carry its own unit, as in 250nm or 4.5°, and S-P=5.6 may stand for the distance.",
        "在类型之后写 N 或 E 表示水平分向，成对的分向按该标度的规则合成。数值可自带单位，如 250nm、4.5°；"
        "震中距也可写为 S-P=5.6。",
    )


class RowForm:
    title = Phrase("Add a reading", "添加读数")
    event = Phrase("Event", "事件")
    new_event = Phrase("+ New event", "+ 新事件")
    this_reading = Phrase("This reading", "本条读数")
    stations = Phrase("Event, {count} stations", "事件（{count} 个台站）")
    one_station = Phrase("Event, 1 station", "事件（1 个台站）")
    component = Phrase("Component", "分向")
    amplitude = Phrase("Amplitude", "振幅")
    period = Phrase("Period", "周期")
    optional = Phrase("optional", "可不填")
    distance = Phrase("Distance or S−P", "震中距或 S−P")
    s_minus_p = Phrase("s, S−P", "秒 S−P")
    add = Phrase("Add reading", "添加读数")
    save = Phrase("Save", "保存")
    delete = Phrase("Delete", "删除")
    cancel = Phrase("Cancel", "取消")
    undo = Phrase("Undo", "撤销")
    redo = Phrase("Redo", "重做")
    added = Phrase("Added {reading}.", "已添加 {reading}。")
    saved = Phrase("Changed {reading}.", "已修改 {reading}。")
    deleted = Phrase("Deleted {reading}.", "已删除 {reading}。")
    editing = Phrase("Editing {reading}.", "正在编辑 {reading}。")
    half_typed = Phrase("the half-typed reading", "未输完的读数")
    undone = Phrase("Undone.", "已撤销。")
    edit = Phrase("Edit {reading}", "编辑 {reading}")
    use_unit = Phrase("Make it {unit}", "改为 {unit}")
    about = Phrase("<b>{reading}</b>: {text}", "<b>{reading}</b>：{text}")
    not_added = Phrase("In the form above", "正在上方输入")


class Book:
    about = Phrase("This event", "本事件")
    numbered = Phrase("Event {number}", "事件 {number}")
    example = Phrase("Example", "示例")
    name = Phrase("Name", "名称")
    origin = Phrase("Time and place", "发震时刻与震中")
    time = Phrase("Origin time", "发震时刻")
    zone = Phrase("Time zone", "时区")
    beijing = Phrase("Beijing time", "北京时间")
    latitude = Phrase("Latitude", "纬度")
    longitude = Phrase("Longitude", "经度")
    within = Phrase("{name} must lie between {low:g} and {high:g}.", "{name}必须在 {low:g} 到 {high:g} 之间。")
    not_a_time = Phrase("Write the time as 2024-05-31 23:59:58.", "时刻请写成 2024-05-31 23:59:58。")
    speed = Phrase("Distance for each second of S−P", "S−P 每秒对应的距离")
    delete = Phrase("Delete event", "删除事件")
    deleted = Phrase("Deleted: {event}.", "已删除：{event}。")
    events = Phrase("All events", "全部事件")
    stations = Phrase("Stations", "台站数")
    magnitude = Phrase("Magnitude", "震级")
    to_deviations = Phrase("Deviations", "统计偏差")
    deviations_hint = Phrase(
        "The deviation table takes these events, uncorrected, in place of its report, and follows your changes.",
        "台站偏差表将以这些事件（未经校正）替换当前的报告，并随记录本的修改而更新。",
    )
    no_origin = Phrase(
        "QuakeML holds distances only for events with a time and a place. Events without: {count:,}.",
        "QuakeML 仅为有发震时刻和震中的事件保存震中距。缺少这些信息的事件：{count:,} 个。",
    )
    faulty = Phrase("Mend this first. {event}: {reason}", "请先更正。{event}：{reason}")
    on_line = Phrase("line {line}: {reason}", "第 {line} 行：{reason}")


class Assuming:
    depth = Phrase("Depth {km:g} km", "震源深度 {km:g} km")
    placeholder = Phrase("{km:g}, assumed", "{km:g}（假定）")
    surface = Phrase("Depth 0 km for distances from S−P", "由 S−P 求震中距时震源深度取 0 km")
    speed = Phrase("{km:g} km for each second of S−P", "S−P 每秒对应 {km:g} km")
    scale = Phrase("Scale: {scale}", "震级标度：{scale}")
    amplitudes = Phrase("Amplitudes with no unit are in {unit}", "未注明单位的振幅按 {unit} 计")
    distances = Phrase("Distances with no unit are in {unit}", "未注明单位的震中距按 {unit} 计")


class Remembered:
    title = Phrase("My stations and corrections", "我的台站与校正值")
    stations = Phrase("My stations", "我的台站")
    none = Phrase("Stations are remembered as you add readings.", "添加读数时会自动记住台站。")
    hint = Phrase(
        "A correction that you type here is added to the station's ML, in place of any from a file.",
        "在此输入的校正值将加到该台的 ML 上，并优先于文件中的值。",
    )
    placeholder = Phrase("ML correction", "ML 校正值")
    forget = Phrase("Forget", "移除")
    forget_named = Phrase("Forget {station}", "移除 {station}")
    correction = Phrase("ML correction of {station}", "{station} 的 ML 校正值")
    choose = Phrase("Open saved corrections", "打开已保存的校正值")
    file_hint = Phrase(
        "A file from the Corrections page, or a table of station and correction.",
        "来自“台站校正”页面的文件，或含台站和校正值两列的表格。",
    )
    own_scale = Phrase(
        "{type} is computed as the corrections were: {scale}.", "{type} 按求校正值时的方法计算：{scale}。"
    )
    same_scale = Phrase(
        "These {type} corrections hold only if you choose the scale that their report used.",
        "只有选用与其来源报告相同的震级标度时，这些 {type} 校正值才适用。",
    )
    other_type = Phrase(
        "These corrections are for {type}, which the notebook does not compute.",
        "这些校正值针对 {type}，记录本不计算该类型。",
    )
    region = Phrase("Region of the epicentre", "震中所在分区")
    choose_region = Phrase("Choose…", "请选择…")
    region_needed = Phrase(
        "Your corrections are by region. Choose this event's under “This event”.",
        "您的校正值按分区给出，请在“本事件”中选择分区。",
    )
    band = Phrase(
        "Your corrections were found for magnitudes {low:g} to {high:g}.",
        "您的校正值是针对 {low:g} 至 {high:g} 级的事件求得的。",
    )
    refused = Phrase("{reason} This correction is not applied.", "{reason}未采用此校正值。")
    applied = Phrase("Stations corrected: {count} of {total}.", "已校正 {total} 个台站中的 {count} 个。")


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
    correction = Phrase("corr. {value}", "含校正 {value}")
    slipped = Phrase(
        "Far from the other stations, but counted: {stations}.", "与其他台站相差较大，但仍已计入：{stations}。"
    )
    of_station = Phrase("station {value}", "单台 {value}")
    not_counted = Phrase("not counted", "不计入")
    table = Phrase("{type}: {scale}", "{type}：{scale}")
    row_note = Phrase("{station}, line {lines}: {text}", "{station}（第 {lines} 行）：{text}")
    rules = Phrase(
        "Choose a station to edit its reading. Deviation is station minus mean. "
        "Of several readings at a station, the largest magnitude counts for <i>M</i><sub>S</sub>, "
        "and the median for other types.",
        "点击台站可编辑其读数。"
        "单台震级偏差为单台震级减去台网平均震级。同一台站有多条读数时，面波震级取最大值，其他震级取中位数。",
    )
    download = Phrase("This event as CSV", "下载本事件 CSV")
