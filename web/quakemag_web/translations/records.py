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
    as_beijing = Phrase("Take it as Beijing time", "按北京时间处理")
    as_utc = Phrase("Take it as UTC", "按协调世界时处理")
    records_as_beijing = Phrase("Take the records as Beijing time", "将波形记录按北京时间处理")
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
