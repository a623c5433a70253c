from quakemag.messages import Phrase


class Source:
    title = Phrase("Station deviations", "单台震级偏差")
    lead = Phrase(
        "Find out which stations read high or low against the network mean, and get their corrections.",
        "找出相对台网平均震级偏高或偏低的台站，并得到台站校正值。",
    )
    choose = Phrase("Choose a file", "选择文件")
    drop = Phrase(
        "Or drop it here: a CSV of event, station, and either a magnitude or amplitude, period and distance.",
        "也可将文件拖到此处：CSV 表格，含事件、台站，以及单台震级或振幅、周期、震中距。",
    )
    example = Phrase("Try a simulated example", "试用模拟示例")
    template = Phrase("Template", "下载模板")
    simulated = Phrase("Simulated data", "模拟数据")
    events = Phrase("Events", "事件数")
    stations = Phrase("Stations", "台站数")
    magnitudes = Phrase("Station magnitudes", "单台震级数")
    untyped = Phrase("Not stated", "未注明")


class Options:
    title = Phrase("Options", "选项")
    type = Phrase("Magnitude type", "震级类型")
    magnitudes = Phrase("Station magnitudes", "单台震级来源")
    printed = Phrase("As given in the file", "文件给出的震级")
    computed = Phrase("Computed: {scale}", "重新计算：{scale}")
    min_stations = Phrase("Fewest stations for an event", "每个事件的最少台站数")
    min_samples = Phrase("Fewest samples for a station", "每个台站的最少样本数")
    whole_number = Phrase("{name}: enter a whole number, 1 or more.", "{name}：请输入不小于 1 的整数。")


class Results:
    table = Phrase("Deviations and corrections", "台站偏差与校正值")
    chart = Phrase("Mean deviation of each station", "各台站的平均偏差")
    station = Phrase("Station", "台站")
    count = Phrase("Count", "样本数")
    mean = Phrase("Mean deviation", "平均偏差")
    sd = Phrase("SD", "标准差")
    correction = Phrase("Correction", "校正值")
    method = Phrase(
        "In magnitude units. A deviation is the station's magnitude minus the mean of its event; the correction is "
        "added to the station's magnitudes.",
        "单位为震级单位。偏差为单台震级减去该事件的台网平均震级；校正值应加到单台震级上。",
    )
    too_few = Phrase("* Fewer than {count} samples.", "* 样本数少于 {count}。")
    axis = Phrase("Station minus network (magnitude units)", "单台震级 − 台网平均震级")
    reads_high = Phrase("Reads high", "偏高")
    reads_low = Phrase("Reads low", "偏低")
    few_samples = Phrase("Too few samples", "样本不足")
    spread = Phrase("± 1 standard deviation", "± 1 倍标准差")
    largest_only = Phrase("The {count} largest deviations are drawn.", "图中仅绘出偏差最大的 {count} 个台站。")
    events = Phrase("Event magnitudes", "台网平均震级")
    event = Phrase("Event", "事件")
    event_stations = Phrase("Stations", "台站数")
    magnitude = Phrase("Mean magnitude", "平均震级")
    used = Phrase("{used:,} of {read:,} station magnitudes are used.", "共 {read:,} 个单台震级，使用了 {used:,} 个。")
    excluded = Phrase("{reason}: {count:,} left out.", "{reason}：排除 {count:,} 个。")
    download = Phrase("Download CSV", "下载 CSV")
