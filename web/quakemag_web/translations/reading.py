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
