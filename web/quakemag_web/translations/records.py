from quakemag.messages import Phrase


class Holding:
    reading = Phrase("Reading the records…", "正在读取波形记录……")
    choose = Phrase("Choose files", "选择文件")
    add = Phrase("Add files", "添加文件")
    folder = Phrase("Choose a folder", "选择文件夹")
    add_folder = Phrase("Add a folder", "添加文件夹")
    drop = Phrase(
        "Or drop them here, in any mix or zipped: records (SEED, miniSEED, SAC), responses, stations and the event.",
        "也可拖放到此处，可混合或压缩：波形（SEED、miniSEED、SAC）、仪器响应、台站和事件文件。",
    )
    held = Phrase(
        "Files: {files:,} ({megabytes:,.1f} MB). Channels: {channels:,}.",
        "文件 {files:,} 个（{megabytes:,.1f} MB），通道 {channels:,} 个。",
    )
    unread = Phrase("Files that are not yet read: {files:,}.", "有 {files:,} 个文件尚未读取。")
    read = Phrase("Read them", "读取")
    clear = Phrase("Start again", "清空重来")
    files = Phrase("The files", "文件列表")
    file = Phrase("File", "文件")
    size = Phrase("Size (kB)", "大小（kB）")
    remove = Phrase("Remove", "移除")
    remove_named = Phrase("Remove {name}", "移除 {name}")
    too_large_to_keep = Phrase(
        "Records of over {megabytes:,.0f} MB are too large to keep with your work. What you type and edit is kept; "
        "after a reload, choose the files again.",
        "超过 {megabytes:,.0f} MB 的波形记录无法随工作内容保存。输入和修改的内容仍会保存；"
        "重新打开页面后，请再次选择这些文件。",
    )
    not_kept = Phrase(
        "Your records were too large to keep (files: {count}). Choose them again, and your edits will apply to them.",
        "上次的波形记录过大，未能保存（共 {count} 个文件）。请重新选择，之前的修改仍然有效。",
    )
    shift = Phrase("Shift of time", "时间平移量")
    earlier = Phrase("the earlier records, with what was typed and edited", "之前的波形记录及其输入和修改")
    removed = Phrase("what was removed: {names}", "已移除的文件：{names}")
    unrelated = Phrase(
        "The new records are of another time and other stations. They replaced the earlier ones, with all that "
        "was typed and chosen for them.",
        "新的波形记录属于其他时间和其他台站，已取代之前的记录及为其输入和选择的内容。",
    )
    repeated = Phrase(
        "The new records are of the same stations and times as the earlier ones, and replaced them and their edits.",
        "新的波形记录与之前的记录台站和时间相同，已取代之前的记录及其修改。",
    )
    same_again = Phrase(
        "The same records came again with other files, which replaced the earlier ones.",
        "再次选择了相同的波形记录，随附的其他文件已取代之前的文件。",
    )
    other_time = Phrase(
        "The new records are of another event. What you typed for the earlier ones does not fit them, and was removed.",
        "新的波形记录属于另一次地震。为之前的记录输入的内容对其不适用，已予移除。",
    )
    joined = Phrase(
        "The new records are of the same time as the earlier ones, so both are measured together.",
        "新的波形记录与之前的记录时间相同，已合并量取。",
    )
    only_new = Phrase("Use only the new files", "只使用新文件")
    keep_both = Phrase("Keep the earlier files too", "同时保留之前的文件")
    namesakes = Phrase(
        "Different files have the same name: {files}. All are kept, and where they disagree the last counts.",
        "以下文件名对应多个不同的文件：{files}。均已保留；同一项内容以最后添加的为准。",
    )
    remove_earlier = Phrase("Keep only the last", "只保留最后添加的")


class Typing:
    type_origin = Phrase("Type the origin", "输入地震基本参数")
    typed_origin = Phrase("Origin: typed", "地震基本参数：手工输入")
    time = Phrase("Origin time", "发震时刻")
    zone = Phrase("That time is in", "该时刻的时区")
    utc = Phrase("UTC", "协调世界时（UTC）")
    beijing = Phrase("Beijing time", "北京时间")
    beijing_records = Phrase("UTC; the records keep Beijing time", "UTC；波形记录为北京时间")
    latitude = Phrase("Latitude (north positive)", "纬度（北纬为正）")
    longitude = Phrase("Longitude (east positive)", "经度（东经为正）")
    depth = Phrase("Depth", "震源深度")
    use = Phrase("Use this origin", "采用此地震基本参数")
    use_files = Phrase("Use the files’ origins", "改用文件中的地震基本参数")
    or_add = Phrase(
        "Or add a bulletin or a list of events; its picks are used too.",
        "也可添加观测报告或地震目录，其中的震相到时会一并采用。",
    )
    the_origin = Phrase("the typed origin", "手工输入的地震基本参数")
    sensitivities = Phrase("Type a sensitivity", "输入灵敏度")
    typed_sensitivities = Phrase("Typed sensitivities: {count}", "手工输入的灵敏度：{count} 项")
    sensitivity_hint = Phrase(
        "For channels with no response. It is taken as the same at all frequencies, so the result is approximate. "
        "Naming channels replaces their response.",
        "用于没有仪器响应的通道。假定其不随频率变化，因此结果为近似值。若指定通道，则取代这些通道原有的响应。",
    )
    sensitivity = Phrase("Sensitivity, in counts per", "灵敏度（每单位地动的计数值）")
    channels = Phrase("Channels, such as YN.KMI or HN?", "通道，如 YN.KMI 或 HN?")
    without_response = Phrase("all without a response", "所有缺少响应的通道")
    add_sensitivity = Phrase("Use this sensitivity", "采用此灵敏度")
    approximate = Phrase("approximate", "近似")
    entry = Phrase("{channels}: {counts} counts per {unit}", "{channels}：每 {unit} 为 {counts} counts")
    about_channels = Phrase("Units, names and flags of channels", "通道的单位、名称和质量标记")
    all_channels = Phrase("all", "全部")
    unit_hint = Phrase(
        "If the samples are ground motion already, give their unit. No response is then removed.",
        "若采样值已是地面运动，请指定其单位，此时不再扣除仪器响应。",
    )
    sample_unit = Phrase("Unit of the samples", "采样值的单位")
    counts = Phrase("counts", "计数值（counts）")
    use_unit = Phrase("Use this unit", "采用此单位")
    rename_hint = Phrase(
        "If the responses call a station or channel by another name, rename it. A ? stands for any one character.",
        "若仪器响应文件中的台站或通道使用别的名称，可在此改名。? 代表任意一个字符。",
    )
    old_name = Phrase("Name in the records", "波形记录中的名称")
    new_name = Phrase("Name in the responses", "仪器响应中的名称")
    rename = Phrase("Rename", "改名")
    accept_hint = Phrase(
        "Readings with an accepted flag count in the magnitude, and still show the flag.",
        "接受某项质量标记后，带该标记的读数将计入震级，标记仍会显示。",
    )
    flag = Phrase("Quality flag", "质量标记")
    accept = Phrase("Accept this flag", "接受此标记")


class Offers:
    as_beijing = Phrase("Take it as Beijing time", "按北京时间处理")
    as_utc = Phrase("Take it as UTC", "按协调世界时处理")
    records_as_beijing = Phrase("Take the records as Beijing time", "将波形记录按北京时间处理")
    shift = Phrase("Shift the origin by {hours} h", "将发震时刻平移 {hours} 小时")
    vertical = Phrase("Read ML on the vertical", "在垂直向上量取 ML")
    origin = Phrase("Use that origin", "采用该地震基本参数")
    unit = Phrase("The samples are in {unit}", "采样值的单位是 {unit}")
    sensitivity = Phrase("The sensitivity is in counts per {unit}", "灵敏度为每 {unit} 的计数值")
    accept = Phrase("Count readings flagged “{flag}”", "计入标记为“{flag}”的读数")
    rename = Phrase("Take {old} as {new}", "将 {old} 视为 {new}")
    renames = Phrase("Use those responses", "采用这些仪器响应")
    other = Phrase("Do that", "照此处理")
    both = Phrase("{first} + {second}", "{first} + {second}")


class TypedValues:
    origin = Phrase("Origin set by hand: {time}, {north}°, {east}°", "手工指定：{time}，{north}°，{east}°")
    origins = Phrase("Origins set by hand: {count:,}", "手工指定的地震：{count:,} 个")
    depth = Phrase("Depth {depth} km", "震源深度 {depth} km")
    beijing = Phrase("The origin is in Beijing time", "发震时刻为北京时间")
    beijing_records = Phrase("The records keep Beijing time", "波形记录为北京时间")
    shift = Phrase("Origin shifted by {hours} h", "发震时刻平移 {hours} 小时")
    unit = Phrase("Samples in {unit}", "采样值单位为 {unit}")
    flag = Phrase("Flag accepted: {flag}", "已接受标记：{flag}")
    renamed = Phrase("{old} taken as {new}", "{old} 视为 {new}")
    limited = Phrase("{rule} ({channels})", "{rule}（{channels}）")
    sensitivities = Phrase("Typed sensitivities: {count:,}", "手工输入的灵敏度：{count:,} 项")
    sample_units = Phrase("Units given for samples: {count:,}", "指定的采样值单位：{count:,} 项")
    renames = Phrase("Renamings of channels: {count:,}", "通道改名：{count:,} 项")
    accepted = Phrase("Accepted flags: {count:,}", "已接受的标记：{count:,} 项")
    decimal_comma = Phrase("Decimal commas (1,5)", "小数点为逗号（1,5）")
    decimal_point = Phrase("Decimal points (1.5)", "小数点为圆点（1.5）")
    dmy = Phrase("Dates as day, month, year", "日期顺序为日、月、年")
    mdy = Phrase("Dates as month, day, year", "日期顺序为月、日、年")
    ymd = Phrase("Dates as year, month, day", "日期顺序为年、月、日")
    column = Phrase("{field} is in the column “{header}”", "{field}在“{header}”列")
    depth_unit = Phrase("Depths in {unit}", "深度单位为 {unit}")
