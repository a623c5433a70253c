from quakemag.messages import Phrase


class Waveforms:
    title = Phrase("Magnitudes from seismograms", "由地震波形测定震级")
    lead = Phrase(
        "Give an event’s records and responses, and see each reading on its trace.",
        "提供地震的波形记录和仪器响应，即可在波形上查看每个读数。",
    )
    measuring = Phrase("Measuring…", "正在量取……")
    stopped = Phrase("Measuring was cancelled.", "量取已取消。")
    measure = Phrase("Measure", "开始量取")
    example = Phrase("Show the example", "查看示例")
    own = Phrase("Back to my records", "返回我的记录")
    simulated = Phrase("Simulated example", "模拟示例")
    truth = Phrase(
        "The records are simulated, with a true ML of {magnitude:.2f} on the IASPEI scale. The nearest station clips.",
        "这些记录是模拟生成的，其真实震级（IASPEI 标度）为 ML {magnitude:.2f}。最近的台站发生了限幅。",
    )
    event = Phrase("Event", "事件")
    result = Phrase("The event’s magnitude", "事件震级")
    origin = Phrase(
        "{time} UTC · {latitude:.2f}°, {longitude:.2f}° · depth {depth} km",
        "{time} UTC · {latitude:.2f}°，{longitude:.2f}° · 深度 {depth} km",
    )
    catalogue = Phrase("The catalogue gives {type} {magnitude:.1f}.", "目录震级为 {type} {magnitude:.1f}。")
    scales = Phrase("Scale: {names}.", "震级标度：{names}。")
    problems = Phrase("Problems with the files: {count:,}", "文件问题：{count:,} 条")
    skipped = Phrase("Reasons why channels were not measured: {count:,}", "部分通道未量取的原因：{count:,} 条")
    notes = Phrase("Notes: {count:,}", "说明：{count:,} 条")
    csv = Phrase("Readings (CSV)", "读数（CSV）")
    events_csv = Phrase("Events (CSV)", "事件震级（CSV）")
    deviations = Phrase("On to station deviations", "转到台站偏差")
    undo_all = Phrase("Undo all edits ({count:,})", "撤销全部修改（{count:,} 处）")
    report = Phrase("measured from waveforms", "由波形量取")
    measuring_again = Phrase("Measuring again with the new settings…", "正在按新的设置重新量取……")
    the_edits = Phrase("the edits of the readings", "对读数的修改")
    edited = Phrase("Readings edited by hand: {count:,}", "手工修改的读数：{count:,} 条")
    unapplied = Phrase(
        "Edits that no longer apply, since their readings are not measured now: {count:,} ({readings}). They do not "
        "count, and will apply again if the readings come back.",
        "有 {count:,} 处修改已不适用，因为对应的读数现已不存在（{readings}）。"
        "这些修改未计入结果；读数恢复后会重新生效。",
    )
    discard = Phrase("Discard them", "放弃这些修改")
    added_without_origin = Phrase(
        "No origin fits the records that you added, which run from {start} to {end} UTC. Type it, or add a "
        "file of events.",
        "新添加的波形记录（{start} 至 {end} UTC）没有对应的地震基本参数。请手工输入，或添加事件文件。",
    )
    added_without_reading = Phrase(
        "The records that you added, from {start} to {end} UTC, gave no reading.",
        "新添加的波形记录（{start} 至 {end} UTC）未能得出读数。",
    )
    earlier_events = Phrase("Show the earlier events", "查看之前的事件")
    no_readings = Phrase("The waveforms page has no readings now.", "波形页面现在没有读数。")


class WaveformOptions:
    title = Phrase("Scale and rules", "震级标度与量取规则")
    scale = Phrase("Scale", "震级标度")
    by_distance = Phrase("By distance and depth", "按震中距和深度自动选择")
    standard = Phrase("Standard", "标准")
    iaspei = Phrase("IASPEI", "IASPEI")
    province = Phrase("GB 17740: {province}", "GB 17740：{province}")
    vertical = Phrase("Read ML on the vertical", "在垂直分向上量取 ML")
    use_picks = Phrase("Use the files’ picks", "采用文件中的震相到时")
    min_snr = Phrase("Minimum signal to noise", "最小信噪比")
    crust_km = Phrase("Thickness of the crust", "地壳厚度")
    wood_anderson_gain = Phrase("Wood-Anderson gain", "伍德-安德森放大倍数")
    wood_anderson_damping = Phrase("Wood-Anderson damping", "伍德-安德森阻尼")
    scales_own = Phrase("the scale’s own", "按标度规定")
    no_picks = Phrase("The files’ picks are not used", "不采用文件中的震相到时")
    on_vertical = Phrase("ML on the vertical", "在垂直向上量取 ML")
    set_to = Phrase("{name}: {value}", "{name}：{value}")


class Traces:
    section = Phrase("Records by distance", "记录（按震中距排列）")
    section_caption = Phrase(
        "Each trace is scaled to its own peak; tap one to open it. Picked arrivals are solid, predicted ones dashed.",
        "各道按自身峰值归一化，点按可查看该道。实线为拾取的到时，虚线为理论到时。",
    )
    type = Phrase("Magnitude type", "震级类型")
    nearer = Phrase("Nearer", "较近")
    further = Phrase("Further", "较远")
    reading = Phrase("One reading", "单个读数")
    channel = Phrase("Channel", "通道")
    kind = Phrase("Show as", "显示为")
    measured_on = Phrase("{kind} (read here)", "{kind}（在此量取）")
    tap = Phrase("Tap a peak to read the amplitude there instead.", "点按某个波峰，即改为量取该处。")
    other_kind = Phrase("The amplitude is read on another trace: {kind}.", "读数是在另一种记录上量取的：{kind}。")
    start = Phrase("Window starts", "时窗起点")
    end = Phrase("Window ends", "时窗终点")
    window_in_force = Phrase(
        "Until that is corrected, the window is {start:.1f} to {end:.1f} s.",
        "更正之前，时窗为 {start:.1f}～{end:.1f} s。",
    )
    earlier = Phrase("Earlier peak", "前一个波峰")
    later = Phrase("Later peak", "后一个波峰")
    undo = Phrase("Undo edits", "撤销修改")
    use = Phrase("Use in the event’s magnitude", "计入事件震级")
    use_named = Phrase("Use {channel}", "使用 {channel}")
    used = Phrase("Use", "使用")
    edited = Phrase("edited", "已修改")
    swing_at = Phrase("Read at", "量取时刻")
    period = Phrase("Period", "周期")
    pair = Phrase("{type} of the pair", "两分向合成的 {type}")
    event_now = Phrase("Event {type}", "事件 {type}")
    calculator = Phrase("Open this reading in the calculator", "在计算器中打开此读数")
    readings = Phrase("All readings", "全部读数")
    readings_hint = Phrase(
        "A flagged reading stays out of the event’s magnitude unless you tick it in.",
        "带质量标记的读数不计入事件震级，除非您将其勾选。",
    )
    students = Phrase("For students: one record, every instrument", "学习：同一记录在不同仪器上的样子")
    show_students = Phrase("Show {channel} as each instrument would write it", "显示 {channel} 在各种仪器上的记录")
    students_caption = Phrase(
        "The same ground motion, each trace scaled to its own peak. The instruments’ magnification is taken out.",
        "同一地面运动，各道按自身峰值归一化。已扣除各仪器的放大倍数。",
    )
    peak = Phrase("peak {value}", "峰值 {value}")
    open = Phrase("Edit this reading on the waveforms page", "在波形页面中修改此读数")
