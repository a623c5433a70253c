from quakemag.messages import Phrase


class Form:
    title = Phrase("Reading", "读数")
    components = Phrase("Components", "分向")
    one_amplitude = Phrase("One amplitude", "单一振幅")
    north_and_east = Phrase("North and east", "南北、东西分向")
    amplitude = Phrase("Amplitude <i>A</i>", "振幅 <i>A</i>")
    period = Phrase("Period <i>T</i>", "周期 <i>T</i>")
    distance = Phrase("Epicentral distance Δ", "震中距 Δ")
    amplitude_north = Phrase("North amplitude", "南北向振幅")
    amplitude_east = Phrase("East amplitude", "东西向振幅")
    period_north = Phrase("North period", "南北向周期")
    period_east = Phrase("East period", "东西向周期")
    times = Phrase("Reading times (optional)", "读数时刻（可选）")
    velocity = Phrase("Velocity <i>V</i>", "速度 <i>V</i>")
    depth = Phrase("Focal depth <i>h</i>", "震源深度 <i>h</i>")
    gain = Phrase("Wood-Anderson gain (2080, or nominally 2800)", "伍德-安德森放大倍数（2080，标称 2800）")
    moment = Phrase("Seismic moment <i>M</i><sub>0</sub>", "地震矩 <i>M</i><sub>0</sub>")
    options = Phrase("More ways to give the reading", "更多输入方式")
    peak_to_peak = Phrase("Amplitudes are peak to peak", "振幅为峰峰值（双振幅）")
    peak_to_peak_label = Phrase("{name}, peak to peak", "{name}（峰峰值）")
    coordinates = Phrase("Distance from coordinates", "由经纬度计算震中距")
    event_latitude = Phrase("Epicentre latitude", "震中纬度")
    event_longitude = Phrase("Epicentre longitude", "震中经度")
    station_latitude = Phrase("Station latitude", "台站纬度")
    station_longitude = Phrase("Station longitude", "台站经度")
    off_the_globe = Phrase(
        "{name} must lie between −{limit}° and {limit}°.", "{name}必须在 −{limit}° 至 {limit}° 之间。"
    )
    only_checked = Phrase("optional, to check the range", "可选，用于检查适用范围")
    target = Phrase("Magnitude", "震级")
    error_amplitude = Phrase("Error in amplitude", "振幅误差")
    error_period = Phrase("Error in period", "周期误差")
    error_distance = Phrase("Error in distance", "震中距误差")
    error_depth = Phrase("Error in depth", "深度误差")
    error_moment = Phrase("Error in moment", "地震矩误差")
    time_north = Phrase("North reading time", "南北向读数时刻")
    time_east = Phrase("East reading time", "东西向读数时刻")
    time_format = Phrase("hh:mm:ss.s, or seconds", "时:分:秒，或秒数")
    degrees = Phrase("deg", "度")
    example = Phrase("Worked example", "恢复示例")
    amplitude_hint = Phrase(
        "<i>A</i> is the horizontal ground displacement, zero to peak.",
        "<i>A</i> 为水平向地动位移的单振幅（零到峰值）。",
    )
    incomplete = Phrase("Correct the marked value to see the result.", "请先更正标出的数值。")
    distance_axis = Phrase("Epicentral distance Δ (degrees)", "震中距 Δ（度）")
    magnitude_axis = Phrase("Magnitude Ms", "面波震级 Ms")
    this_reading = Phrase("This reading", "当前读数")


class Menus:
    scale = Phrase("Scale", "震级标度")
    surface = Phrase("Surface waves, Ms", "面波震级 Ms")
    local_china = Phrase("Local, ML: China", "近震震级 ML：中国")
    local = Phrase("Local, ML: elsewhere", "近震震级 ML：其他地区")
    body = Phrase("Body waves, mb", "体波震级 mb")
    moment = Phrase("Seismic moment, Mw", "矩震级 Mw")
    province = Phrase("Province", "省份")
    by_province = Phrase("Choose the table by province…", "按省份选择量规函数…")
