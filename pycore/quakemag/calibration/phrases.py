"""What a calibration says about its data."""

from quakemag.messages import Phrase


class Calibrating:
    no_shared_events = Phrase(
        "A joint solution needs events recorded by two or more stations, and there are none.",
        "联合求解需要由至少两个台站记录到的事件，目前没有这样的事件。",
    )
    too_many = Phrase(
        "A joint solution takes up to {limit:,} corrections, and there are {count:,}. Keep fewer stations or regions.",
        "联合求解最多支持 {limit:,} 个校正值，目前有 {count:,} 个。请减少台站或分区。",
    )
    no_amplitudes = Phrase(
        "A distance curve needs ML amplitudes with their distances, and these readings have none.",
        "量规函数需要近震震级的振幅及其距离，而这些读数中没有。",
    )
    left_out = Phrase(
        "Station magnitudes left out because they lack an amplitude or a distance, or lie beyond the curve: {count:,}.",
        "有 {count:,} 个单台震级因缺少振幅或距离、或超出量规函数的范围而未参与求解。",
    )
    alone = Phrase(
        "Station magnitudes left out because no other station has the event: {count:,}.",
        "有 {count:,} 个单台震级因所属事件没有其他台站而未参与求解。",
    )
    disconnected = Phrase(
        "These stations share no events with the rest, so they get no joint correction: {stations}.",
        "以下台站与其余台站没有共同记录的事件，因此没有联合校正值：{stations}。",
    )
    undetermined = Phrase(
        "The distances vary too little to tell a curve from the station corrections. Hold the curve fixed.",
        "距离变化太小，无法区分量规函数与台站校正值。请固定量规函数。",
    )
    anchor_outside = Phrase(
        "The curve cannot be anchored at {distance:g} km: the readings reach from {near:g} to {far:g} km.",
        "无法将量规函数固定在 {distance:g} km 处：读数的距离范围为 {near:g}–{far:g} km。",
    )
    anchor_unused = Phrase("An anchor applies only to a curve that is solved for.", "锚点仅适用于求解的量规函数。")
    distance_unused = Phrase(
        "A curve that is held fixed keeps its own kind of distance. The kind can be chosen only for a solved curve.",
        "固定的量规函数沿用其自身的距离类型；只有求解的量规函数才能选择距离类型。",
    )
    other_readings = Phrase(
        "These are not the readings that the deviations came from.", "这些读数不是求得该偏差结果时所用的读数。"
    )
    other_level = Phrase(
        "A joint solution keeps the level that it was solved at, {level}. Give the level to calibrate.",
        "联合解保持求解时的基准（{level}）。请在调用 calibrate 时指定基准。",
    )
    bad_curve = Phrase(
        "A curve needs two or more distances in ascending order, and one finite lg A₀ for each.",
        "量规函数至少需要两个按升序排列的距离，且每个距离对应一个有限的 lg A₀。",
    )
    few_events = Phrase(
        "Testing the corrections needs at least {needed} events with two or more stations. There are {count}.",
        "检验校正值至少需要 {needed} 个由两个以上台站记录的事件，目前只有 {count} 个。",
    )
    few_samples = Phrase(
        "No station has the {needed:,} samples that a correction needs; the most is {count:,}. "
        "Add events, or lower the minimum number of samples.",
        "没有台站达到校正所需的 {needed:,} 个样本，最多的只有 {count:,} 个。请增加事件，或降低最少样本数。",
    )
    reversal = Phrase(
        "The solved curve has amplitudes growing with distance, by up to {size:.2f} in lg A. "
        "Unless the crust explains that, the data do not determine the curve well.",
        "求得的量规函数显示振幅随距离增大，lg A 最多增加 {size:.2f}。若非地壳结构所致，说明数据不足以确定量规函数。",
    )
    no_reference = Phrase("Name the reference stations.", "请给出参考台站。")
    unknown_reference = Phrase(
        "“{name}” has no correction here, so it cannot be a reference. The stations are: {stations}.",
        "“{name}”在此没有校正值，不能作为参考台站。现有台站：{stations}。",
    )
    which_reference = Phrase(
        "“{name}” could be any of {stations}. Write the network too.", "“{name}”可能指 {stations}。请同时写出台网代码。"
    )
    region_unheld = Phrase(
        "No reference station has a correction in these regions, which keep their mean magnitude instead: {regions}.",
        "以下分区中没有参考台站的校正值，因此改为保持其平均震级不变：{regions}。",
    )
    in_region = Phrase("{station} (region {region})", "{station}（分区 {region}）")
