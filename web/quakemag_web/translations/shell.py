from quakemag.messages import Phrase


class Tasks:
    """On a phone, what is bold has a line of its own."""

    calculate = Phrase("<b>Calculate</b> a magnitude", "<b>震级计算</b>")
    compare = Phrase("<b>Compare</b> formulas", "<b>公式对比</b>")
    check = Phrase("<b>Check</b> a network", "<b>台网核查</b>")
    measure = Phrase("<b>Analyse</b> waveforms", "<b>波形分析</b>")


class Pages:
    calculator = Phrase("Calculator", "震级计算")
    compare = Phrase("Compare", "公式对比")
    one_reading = Phrase("One reading", "单台震级")
    sheet = Phrase("Field notebook", "野外记录本")
    formulas = Phrase("Formulas", "公式")
    nomogram = Phrase("Nomogram", "列线图")
    conversions = Phrase("Conversions", "震级换算")
    learn = Phrase("Guided examples", "学习示例")
    stations = Phrase("Stations", "台站偏差")
    deviations = Phrase("Deviations", "偏差统计")
    check = Phrase("Check the report", "核查报告")
    station = Phrase("One station", "单台分析")
    corrections = Phrase("Corrections", "台站校正")
    yunnan = Phrase("Yunnan study", "云南研究")
    attenuation = Phrase("Attenuation", "S 波衰减")
    explore = Phrase("Explore Q(f)", "探索 Q(f)")
    inversion = Phrase("Invert spectra", "振幅谱反演")
    measure = Phrase("Measure magnitudes", "测量震级")
    magnitudes = Phrase("Magnitudes", "测量震级")
    event = Phrase("One event", "单个事件")
    device = Phrase("Offline use and saved work", "离线使用与工作保存")


class Shell:
    pages = Phrase("Pages", "页面")
    language_name = Phrase("English", "中文")
    drop_anywhere = Phrase(
        "Drop files or folders anywhere: they go to the page that can use them.",
        "将文件或文件夹拖放到任意位置，即可转到能处理它们的页面。",
    )
    licences = Phrase("Licences", "许可证")
    damaged_link = Phrase(
        "That link is damaged or incomplete, so the page shows its default values.",
        "链接已损坏或不完整，已改用默认值。",
    )
    cancel = Phrase("Cancel", "取消")
    dismiss = Phrase("Close", "关闭")
    no_such_page = Phrase("There is no page “{page}”, so this is the calculator.", "没有“{page}”页面，已打开震级计算。")
    out_of_memory = Phrase("There was not enough memory. Try a smaller file.", "内存不足，请尝试较小的文件。")
    fault = Phrase(
        "That failed because of a fault in quakemag. Your inputs are kept. ({detail})",
        "quakemag 内部出错，操作未完成。已输入的内容仍然保留。（{detail}）",
    )


class Undoing:
    undo = Phrase("Undo", "撤回")
    redo = Phrase("Redo", "重做")
    steps = Phrase("Undo and redo", "撤回与重做")
    brings_back = Phrase("Undo brings back {what}.", "撤回可恢复{what}。")
    brought_back = Phrase("Brought back {what}.", "已恢复{what}。")
    redo_replaces = Phrase("Redo takes away {what} again.", "重做将再次移除{what}。")
    files = Phrase("{files}", "文件 {files}")
    settings = Phrase("the earlier settings", "先前的设置")
    answers = Phrase("your answers on how to read the files", "先前指定的文件读法")
    choices = Phrase("your choices of readings and stations", "对读数和台站的人工取舍")
    earlier_work = Phrase("all the work from before the saved work was opened", "打开保存的工作之前的全部内容")


class Conditions:
    title = Phrase("Filters and assumed values", "筛选条件与假定值")
    assumed = Phrase("{what} (assumed)", "{what}（假定）")
    named = Phrase("“{what}”", "“{what}”")
    remove = Phrase("Remove: {what}", "取消：{what}")
    change = Phrase("Change", "修改")
    change_named = Phrase("Change: {what}", "修改：{what}")


class Loading:
    """Shown by the page script before Python runs, so these take no format specifications."""

    title = Phrase("Starting quakemag", "正在启动 quakemag")
    downloading = Phrase("Downloading: {done} of {total} MB", "正在下载：{done} / {total} MB")
    python = Phrase("Starting Python", "正在启动 Python")
    packages = Phrase("Loading NumPy, Bokeh and Panel", "正在加载 NumPy、Bokeh 和 Panel")
    page = Phrase("Drawing the page", "正在绘制页面")
    failed = Phrase("quakemag could not start", "quakemag 无法启动")
    stopped = Phrase("quakemag has stopped", "quakemag 已停止运行")
    retry = Phrase("Try again", "重试")
    download_failed = Phrase("Could not download {file}: {reason}", "无法下载 {file}：{reason}")
    damaged = Phrase("A downloaded file is incomplete or altered.", "下载的文件不完整或已被改动。")
    stalled = Phrase("nothing arrived for {seconds} seconds", "{seconds} 秒内未收到数据")
    silent = Phrase(
        "Python has not answered for {seconds} seconds. The device may be short of memory.",
        "Python 已有 {seconds} 秒没有响应，本机内存可能不足。",
    )
    worker_failed = Phrase("The browser could not run the background worker.", "浏览器无法运行后台线程。")
    old_browser = Phrase("This browser is too old for quakemag", "此浏览器版本过旧，无法运行 quakemag")
    least_versions = Phrase(
        "Please use at least Chrome or Edge 109, Firefox 113, or Safari 16.4 (iOS 16.4 on an iPhone or iPad). In a "
        "browser with two modes, such as 360 or QQ, choose the speed mode.",
        "请使用 Chrome 或 Edge 109、Firefox 113、Safari 16.4（iPhone 和 iPad 需 iOS 16.4）或更新的版本。"
        "360、QQ 等双核浏览器请切换到极速模式。",
    )
    lacking = Phrase("Missing or switched off: {missing}.", "缺少或已禁用的功能：{missing}。")
    wechat = Phrase(
        "WeChat cannot save downloads. Tap ··· at the top right and choose “Open in Browser” before you start: work "
        "done here does not move with you.",
        "微信内无法保存下载的文件。请先点击右上角的“···”，选择“在浏览器打开”；在微信内所做的工作不会随之转移。",
    )
    needs_server = Phrase(
        "This page needs a web server. To work from a folder, open quakemag-offline.html instead.",
        "此页面需要网页服务器。如要直接从文件夹打开，请改用 quakemag-offline.html。",
    )
    not_live = Phrase("Starting; the example is not live yet", "正在启动，示例暂时不能操作")
    restarted = Phrase(
        "The calculation stopped unexpectedly, so quakemag restarted it. Your inputs are kept.",
        "计算意外中断，quakemag 已将其重新启动，已输入的内容仍然保留。",
    )
    died = Phrase("The background worker ended, perhaps for lack of memory.", "后台线程已终止，可能是内存不足。")
    forget = Phrase("Clear this tab's work and try again", "清除此标签页的工作并重试")
    no_storage = Phrase(
        "This browser's storage is full or switched off, so your work will not outlast this tab. You can still save it "
        "to a file.",
        "浏览器存储已满或被禁用，关闭标签页后工作将不会保留。您仍可以将其保存到文件。",
    )
    offline_ready = Phrase("Ready offline", "已可离线使用")
    offline_saving = Phrase("Saving for offline use…", "正在保存以供离线使用……")
    offline_failed = Phrase("Not saved for offline use", "未能保存以供离线使用")
    update = Phrase("A new version of quakemag has arrived.", "quakemag 新版本已下载完毕。")
    use_update = Phrase("Use it now", "立即使用")
    close = Phrase("Close", "关闭")


class Paging:
    showing = Phrase("{first:,}–{last:,} of {total:,}", "第 {first:,}–{last:,} 行，共 {total:,} 行")
    previous = Phrase("Previous", "上一页")
    next = Phrase("Next", "下一页")


class Plotting:
    zoom_in = Phrase("Zoom in", "放大")
    zoom_out = Phrase("Zoom out", "缩小")
    reset = Phrase("Reset the view", "恢复原始视图")
    tools = Phrase("Zoom: {title}", "缩放：{title}")
    by_mouse = Phrase(
        "Ctrl + wheel or Shift + drag zooms. Drag or arrow keys move.",
        "Ctrl + 滚轮或 Shift + 拖动缩放，拖动或方向键平移。",
    )
    by_touch = Phrase("Two fingers zoom and move.", "双指缩放和平移。")


class Controls:
    slider = Phrase("{name}, slider", "{name}滑块")
    negate = Phrase("{name}, change the sign", "{name}：改变正负号")
    unit = Phrase("{name}, unit", "{name}单位")
    too_large = Phrase(
        "{file} is too large: the limit is {limit:,.0f} MB in all.", "{file} 太大：文件总大小不能超过 {limit:,.0f} MB。"
    )
    unreadable = Phrase(
        "{file} could not be opened. It may be a folder, or have changed since it was chosen.",
        "无法打开 {file}。它可能是文件夹，或在选取之后被改动过。",
    )
