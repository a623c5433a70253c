from quakemag.messages import Phrase


class Compare:
    title = Phrase("One reading, many formulas", "同一读数，不同公式")
    lead = Phrase(
        "Agencies can give different magnitudes for the same ground motion, because their formulas differ.",
        "同样的地面运动，不同机构可能给出不同的震级，因为所用公式不同。",
    )
    family = Phrase("Kind of magnitude", "震级类型")
    surface_wave = Phrase("Surface wave", "面波震级")
    local = Phrase("Local", "近震震级")
    body_wave = Phrase("Body wave", "体波震级")
    scales = Phrase("Choose scales ({count} of {total})", "选择震级标度（已选 {count} 个，共 {total} 个）")
    reference = Phrase("Reference for differences", "求差的基准")
    show = Phrase("Show", "显示")
    magnitudes = Phrase("Magnitudes", "震级")
    differences = Phrase("Differences", "震级差")
    against = Phrase("against", "横轴")
    distance = Phrase("Distance", "震中距")
    amplitude = Phrase("Amplitude", "振幅")
    period = Phrase("Period", "周期")
    plot = Phrase("Magnitude by each formula", "各公式给出的震级")
    differences_from = Phrase("Differences from {scale}", "震级差，基准：{scale}")
    magnitude_axis = Phrase("Magnitude {family}", "震级 {family}")
    difference_axis = Phrase("{family} minus the reference", "{family} 与基准之差")
    caption = Phrase(
        "Dots mark this reading. A curve is dashed where its formula is known not to hold.",
        "圆点为当前读数；虚线表示已知超出该公式的适用范围。",
    )
    difference_caption = Phrase(
        "Dots mark this reading. A curve is dashed where its formula, or the reference, is known not to hold.",
        "圆点为当前读数；虚线表示已知超出该公式或基准公式的适用范围。",
    )
    may_leave = Phrase("{scales} may leave the plot where it is implausible.", "{scales}在结果不合理处可能超出图框。")
    at_reading = Phrase("At this reading", "当前读数下的结果")
    formula = Phrase("Formula", "公式")
    magnitude = Phrase("Magnitude", "震级")
    difference = Phrase("Difference", "差值")
    difference_hint = Phrase("Each difference is the formula minus {scale}.", "差值为各公式减去基准：{scale}。")
    amplitude_in = Phrase("{symbol} in {unit}", "{symbol} 以 {unit} 计")
    range_unknown = Phrase("range unknown", "适用范围不详")
    no_value = Phrase("This formula has no value for this reading.", "此公式对当前读数无定义。")


class ComparedReading:
    title = Phrase("ComparedReading", "读数")
    example = Phrase("Worked example", "恢复示例")
    amplitude = Phrase("Amplitude <i>A</i>", "振幅 <i>A</i>")
    period = Phrase("Period <i>T</i>", "周期 <i>T</i>")
    distance = Phrase("Epicentral distance\u00a0Δ", "震中距 Δ")
    depth = Phrase("Focal depth <i>h</i>", "震源深度 <i>h</i>")
    degrees = Phrase("deg", "度")
    amplitude_hint = Phrase(
        "<i>A</i> is the ground displacement, zero to peak. Each formula gets it in its own unit.",
        "<i>A</i> 为地动位移的单振幅（零到峰值），代入各公式前已换算为该公式的单位。",
    )
    extreme = Phrase(
        "{name} is too large or too small for a reading. Check its unit.", "{name} 过大或过小，请检查单位。"
    )
    incomplete = Phrase("Correct the marked value to see the result.", "请先更正标出的数值。")
    this = Phrase("This reading", "当前读数")
    amplitude_axis = Phrase("Amplitude A ({unit})", "振幅 A（{unit}）")
    period_axis = Phrase("Period T (s)", "周期 T（s）")
    degrees_axis = Phrase("Epicentral distance Δ (degrees)", "震中距 Δ（度）")
    kilometres_axis = Phrase("Epicentral distance Δ (km)", "震中距 Δ（km）")


class Measured:
    differ = Phrase(
        "These scales may not all measure the same thing, yet the plot gives each the same amplitude.",
        "这些震级标度测量的量未必相同，而图中对它们代入的是同一振幅。",
    )
    velocity = Phrase("Velocity is taken as 2π<i>A</i>/<i>T</i>.", "速度按 2π<i>A</i>/<i>T</i> 换算。")
    trace = Phrase(
        "A Wood-Anderson trace is taken as {gain:g} <i>A</i>.", "伍德-安德森记录振幅按 {gain:g} <i>A</i> 换算。"
    )
    own_gains = Phrase(
        "A Wood-Anderson trace is taken as <i>A</i> times the gain that each scale was made with.",
        "伍德-安德森记录振幅按 <i>A</i> 乘以各标度所用的放大倍数换算。",
    )
    dd1 = Phrase(
        "A DD-1 amplitude is not a Wood-Anderson amplitude, so the comparison is approximate.",
        "DD-1 振幅不同于伍德-安德森振幅，因此只是近似比较。",
    )
    group = Phrase("<b>{kind}:</b> ", "<b>{kind}：</b>")
    separator = Phrase("; ", "；")


class Own:
    title = Phrase("Your own formula", "自定义公式")
    none = Phrase("None", "不添加")
    coefficients = Phrase("Coefficients", "输入系数")
    table = Phrase("Table", "粘贴表格")
    in_degrees = Phrase("({symbol} in degrees)", "（{symbol} 以度计）")
    in_kilometres = Phrase("({symbol} in km)", "（{symbol} 以 km 计）")
    unit = Phrase("Unit of <i>A</i>", "<i>A</i> 的单位")
    amplitude_term = Phrase("Amplitude term", "振幅项")
    distance = Phrase("Distance", "距离")
    table_label = Phrase("A distance and its σ on each line", "每行一个距离及其 σ 值")
    table_hint = Phrase(
        "σ is added, so give −lg <i>A</i><sub>0</sub>, not lg <i>A</i><sub>0</sub>. It is linear between rows.",
        "σ 是加项，请填 −lg <i>A</i><sub>0</sub> 而非 lg <i>A</i><sub>0</sub>。各行之间线性内插。",
    )
