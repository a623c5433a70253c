from quakemag.messages import Phrase


class Invert:
    title = Phrase("Q(f) from S waves", "由 S 波反演 Q(f)")
    lead = Phrase(
        "Start from records, responses and a catalogue, or from spectra. Each spectrum is separated into source, path "
        "and site, to find how the crust absorbs each frequency.",
        "从波形记录、仪器响应和地震目录出发，或直接使用振幅谱。"
        "将每条振幅谱分解为震源、路径和场地三部分，求出地壳对各频率的吸收。",
    )
    choose = Phrase("Choose spectra", "选择振幅谱文件")
    drop = Phrase(
        "Or drop a table here: event, station, hypocentral distance, then frequency and amplitude, "
        "or one column for each frequency.",
        "或将表格拖到此处：事件、台站、震源距，再加频率和振幅两列，或每个频率一列。",
    )
    example = Phrase("Try simulated spectra", "试用模拟振幅谱")
    template = Phrase("Download a template", "下载模板")
    simulated = Phrase("Simulated data", "模拟数据")
    truth = Phrase(
        "Simulated data: invented events at the Yunnan stations, made with Q<sub>0</sub> = {q0} and η = {eta}.",
        "模拟数据：在云南台站上虚构的事件，生成时取 Q<sub>0</sub> = {q0}，η = {eta}。",
    )
    files = Phrase("Spectra from: {files}.", "振幅谱来源：{files}。")
    inverting = Phrase("Inverting…", "正在反演……")
    comparing = Phrase("Running each solver…", "正在运行各种解法……")
    unfinished = Phrase("The inversion with these settings has not finished.", "尚未完成当前设置下的反演。")
    earlier = Phrase("Out of date: the new result is being computed.", "此结果已过时，正在计算新的结果。")
    run = Phrase("Run it", "开始反演")
    result = Phrase("Quality factor", "品质因子")
    frequencies = Phrase("Frequencies: {count}", "{count} 个频率")
    used = Phrase("Spectra used / read", "振幅谱：使用 / 读入")
    show = Phrase("Show", "显示")
    compare = Phrase("Run all three solvers", "运行全部三种解法")
    downloads = Phrase("Downloads", "下载")
    report = Phrase("Printable report", "可打印报告")
    csv = Phrase("{table} (CSV)", "{table}（CSV）")
    fit = Phrase("Fitted models", "拟合结果")
    load_report = Phrase(
        "Load a report of station magnitudes to set each site against its station’s mean deviation:",
        "载入单台震级观测报告后，可将各台站的场地响应与其平均震级偏差对比：",
    )
    no_match = Phrase(
        "The loaded report has no deviation for any of these stations.", "已载入的观测报告中没有这些台站的震级偏差。"
    )
    other_data = Phrase("Add or change the data", "添加或更换数据")
    from_spectra = Phrase("From spectra", "由振幅谱开始")
    any_magnitude = Phrase("Use events of any magnitude", "不限震级")
    source = Phrase("Data", "数据")
    table = Phrase("Table of spectra", "振幅谱表格")
    tap = Phrase("Tap a point on any plot to see what lies behind it.", "点击任一图中的点，可查看其依据的数据。")
    decay = Phrase(
        "With source, site and spreading taken out. The slope gives Q at this frequency.",
        "已扣除震源、场地和几何扩散，由斜率可得该频率的 Q 值。",
    )
    grey = Phrase("Grey points are not in the inversion.", "灰点未参与反演。")
    in_metres = Phrase("Displacement in m·s, of both horizontals.", "两水平分向合成的位移谱，单位为 m·s。")
    leave_out = Phrase("Leave it out", "排除此谱")
    put_back = Phrase("Put it back", "恢复此谱")
    put_all_back = Phrase("Put all back ({count:,})", "全部恢复（{count:,} 条）")
    left_out = Phrase("Left out", "已排除")
    distance = Phrase("{km:,.1f} km from the source.", "震源距 {km:,.1f} km。")
    now = Phrase("The result is Q<sub>0</sub> = {q0}, η = {eta}.", "当前结果：Q<sub>0</sub> = {q0}，η = {eta}。")


class FromRecords:
    from_records = Phrase("From records of several events", "由多个事件的波形记录开始")
    records = Phrase("Your records", "我的波形记录")
    simulated = Phrase("Simulated records", "模拟波形记录")
    example = Phrase("Try simulated records", "试用模拟波形")
    truth = Phrase(
        "Simulated data: invented records, made with Q<sub>0</sub> = {q0:g}, η = {eta:g} and a stress drop of "
        "{stress:g} MPa. The catalogue gives each event’s true Mw. One channel is dead on purpose.",
        "模拟数据：虚构的波形记录，生成时取 Q<sub>0</sub> = {q0:g}，η = {eta:g}，应力降 {stress:g} MPa。"
        "目录震级即各事件真实的 Mw。其中一个通道被有意设为失效。",
    )
    making = Phrase("Making spectra…", "正在计算振幅谱……")
    make = Phrase("Make the spectra", "计算振幅谱")
    unfinished = Phrase("The spectra have not been made.", "尚未算出振幅谱。")
    windows = Phrase("Windows", "时窗")
    piece_s = Phrase("Lag window", "延迟窗长度")
    energy_share = Phrase("Energy in the S window", "S 波窗所含能量")
    crust_km = Phrase("Crust, for travel times", "地壳厚度（用于走时）")
    method = Phrase(
        "S windows start at the picks, or else at predicted times. The steps follow Atkinson & Mereu (1992) as Chinese "
        "studies apply them, but are unsourced: they were not checked against those papers.",
        "S 波窗自震相到时开始，无到时则采用理论走时。处理步骤沿用国内研究常用的 Atkinson & Mereu（1992）方法，"
        "但未能对照原文核实。",
    )
    problems = Phrase("Problems in the files: {count:,}", "文件中的问题：{count:,} 项")
    notes = Phrase("Notes on the records: {count:,}", "有关记录的说明：{count:,} 项")
    left_out = Phrase("Left out: {reasons}", "已排除：{reasons}")
    reason = Phrase("{reason} ({count:,})", "{reason}（{count:,} 条）")
    sensor = Phrase("Sensor", "仪器")
    spectra = Phrase("Spectra", "振幅谱")
    each_record = Phrase("Each record", "各条记录")
    measuring = Phrase("ML is being read from the same records.", "正在由同一批记录测定 ML。")
    no_magnitudes = Phrase("No event has an ML at two stations or more.", "没有任何事件在两个以上台站测得 ML。")
    see_readings = Phrase("See the readings", "查看读数")
    by_region = Phrase(
        "Choose regions under “Solver and regions” to set each one’s Q<sub>0</sub> against how many of its stations "
        "read low, as the Yunnan study does.",
        "在“解法与分区”中选择分区后，可像云南研究那样，对比各分区的 Q<sub>0</sub> 与震级偏低的台站数。",
    )
    open_deviations = Phrase("Open these station deviations", "查看这些台站偏差")


class Limiting:
    excluded = Phrase("Excluded: {rule}", "不采用：{rule}")
    band = Phrase("Fitted from {low:g} to {high:g} Hz", "拟合频带 {low:g}–{high:g} Hz")
    regions = Phrase("Events divided into regions", "事件按分区统计")
    motion = Phrase("Amplitudes taken as: {motion}", "振幅类型取为{motion}")
    velocity = Phrase("S-wave velocity {vs:g} km/s", "S 波速度 {vs:g} km/s")
    spreading = Phrase(
        "Spreading {exponents}, hinges at {near:g} and {far:g} km",
        "几何扩散指数 {exponents}，转折距离 {near:g}、{far:g} km",
    )
    lift = Phrase("Lift this rule", "取消此规则")
    the_rule = Phrase("the rule of selection", "该筛选规则")
    the_settings = Phrase("the inversion's settings", "反演的设置")
    the_left_out = Phrase("your choice of spectra", "对振幅谱的取舍")
    lapsed = Phrase(
        "Spectra that you left out and that these data do not have: {count:,}. Those choices do not apply.",
        "手动排除的振幅谱中有 {count:,} 条不在当前数据中，这些取舍已失效。",
    )
    forget_lapsed = Phrase("Forget them", "清除这些取舍")


class Setup:
    model = Phrase("Spreading, velocity and band", "几何扩散、波速与频带")
    b1 = Phrase("Near exponent b<sub>1</sub>", "近段指数 b<sub>1</sub>")
    b2 = Phrase("Middle exponent b<sub>2</sub>", "中段指数 b<sub>2</sub>")
    b3 = Phrase("Far exponent b<sub>3</sub>", "远段指数 b<sub>3</sub>")
    r1 = Phrase("First hinge R<sub>1</sub>", "转折距离 R<sub>1</sub>")
    r2 = Phrase("Second hinge R<sub>2</sub>", "转折距离 R<sub>2</sub>")
    vs = Phrase("S-wave velocity", "S 波速度")
    band_low = Phrase("Fit from", "拟合频带下限")
    band_high = Phrase("Fit to", "拟合频带上限")
    usual = Phrase(
        "The Yunnan study gives neither its spreading nor its velocity. The defaults are usual ones for a 45 km crust.",
        "云南研究未给出所用的几何扩散和波速。默认值为地壳厚 45 km 时的常用取值。",
    )
    magnitude_low = Phrase("Lowest magnitude", "震级下限")
    magnitude_high = Phrase("Highest magnitude", "震级上限")
    max_depth = Phrase("Greatest depth", "最大震源深度")
    min_snr = Phrase("Signal-to-noise above", "信噪比须大于")
    min_stations = Phrase("Stations per event", "每个事件最少台站数")
    min_events = Phrase("Events per station", "每个台站最少事件数")
    study_rules = Phrase(
        "The defaults are the Yunnan study’s, except signal-to-noise: it prints 1.5 dB, a ratio of 1.19. "
        "Type a ratio, or decibels as in “1.5 dB”.",
        "除信噪比外，默认值均取自云南研究。该文给出的信噪比为 1.5 dB，即比值 1.19。"
        "此处可输入比值，或“1.5 dB”这样的分贝数。",
    )
    no_limit = Phrase("No limit", "不限")
    method = Phrase("Solver and regions", "解法与分区")
    misfit = Phrase("Misfit", "目标函数")
    seed = Phrase("Seed", "随机数种子")
    motion = Phrase("The amplitudes are", "振幅类型")
    as_file = Phrase("As the file says ({motion})", "按文件判断（{motion}）")
    displacement = Phrase("Displacement", "位移")
    velocity = Phrase("Velocity", "速度")
    acceleration = Phrase("Acceleration", "加速度")
    regions = Phrase("Regions", "分区")
    region_column = Phrase("From the file’s region column, if any", "按文件中的分区列（如有）")
    no_regions = Phrase("None", "不分区")
    yunnan = Phrase("Yunnan’s three, by epicentre", "按震中划入云南三个分区")
    own_regions = Phrase("From {file}, by epicentre", "按震中划入 {file} 的分区")
    choose_regions = Phrase("Choose a GeoJSON of regions", "选择分区 GeoJSON 文件")
    constants = Phrase("Constants and unit", "常数与单位")
    unit = Phrase("Unit of the displacement spectra", "位移谱的单位")
    usual_unit = Phrase("m·s, if that is plausible", "m·s（如结果合理）")
    density = Phrase("Density", "密度")
    radiation = Phrase("Radiation factor", "辐射花样因子")
    whole_number = Phrase("{name}: enter a whole number, {least} or more.", "{name}：请输入不小于 {least} 的整数。")
    reset = Phrase("Reset the settings", "恢复默认设置")
