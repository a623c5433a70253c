from quakemag.messages import Phrase


class Saving:
    unreadable = Phrase(
        "That is not work saved by quakemag, or it is damaged.", "这不是 quakemag 保存的工作文件，或文件已损坏。"
    )
    newer = Phrase(
        "That work was saved by a newer quakemag. Update to open it.",
        "该工作由更新版本的 quakemag 保存，请更新后再打开。",
    )
    too_large = Phrase("That file unpacks to more than {limit:,.0f} MB.", "该文件解压后超过 {limit:,.0f} MB。")
    not_restored = Phrase(
        "The work kept on this device could not be restored. {reason}", "无法恢复本机保存的工作。{reason}"
    )


class Device:
    lead = Phrase(
        "quakemag needs no network once it has loaded, and keeps your work on this device only.",
        "quakemag 加载后即无需网络，您的工作只保存在本机。",
    )
    lead_elsewhere = Phrase(
        "Here your work ends with the session. Save it to a file, which the offline version opens too.",
        "此处不会保留您的工作，会话结束后即消失。请将其保存到文件，离线版本也能打开该文件。",
    )
    confirm_elsewhere = Phrase("Clear all inputs, settings and files?", "确定清除全部输入、参数和文件？")
    offline = Phrase("With no network", "无网络时使用")
    hosted = Phrase(
        "When the foot of the page says “Ready offline”, this address opens with no network. Your browser's menu can "
        "also install it as an app.",
        "页面底部显示“已可离线使用”后，没有网络也能打开此网址。还可以通过浏览器菜单将其安装为应用。",
    )
    single = Phrase(
        "Or take the whole app as one file. It opens by double-click, from a memory stick too.",
        "也可以把整个应用下载为一个文件，双击即可打开，放在 U 盘里也能用。",
    )
    is_single = Phrase(
        "This is the whole app in one file. Copy the file to use it on another computer.",
        "当前为单文件版本。复制此文件即可在其他电脑上使用。",
    )
    download = Phrase("Download the single file", "下载单文件版本")
    work = Phrase("Your work", "您的工作")
    kept = Phrase(
        "Each tab's inputs, settings, language and last uploads are kept in this browser. A new tab opens the latest.",
        "每个标签页的输入、参数、语言和最近载入的文件都会保存在此浏览器中。新标签页会打开最近的工作。",
    )
    files = Phrase("Files kept: {files}.", "已保存的文件：{files}。")
    no_files = Phrase("No files are kept.", "未保存任何文件。")
    save = Phrase("Save it to a file", "保存到文件")
    open = Phrase("Open saved work", "打开已保存的工作")
    open_hint = Phrase("It replaces this tab's work.", "将替换此标签页的工作。")
    opened = Phrase("The saved work is open.", "已打开保存的工作。")
    clear = Phrase("Clear everything…", "全部清除……")
    confirm = Phrase(
        "Clear all inputs, settings and files from this browser, with earlier work and that of other tabs?",
        "确定从此浏览器中清除全部输入、参数和文件（包括以前的工作和其他标签页的工作）？",
    )
    yes = Phrase("Clear", "清除")
    plain_http = Phrase(
        "This address is plain http, where browsers do not save a site for offline use. Take the whole app as one "
        "file instead. It opens by double-click, from a memory stick too.",
        "此网址使用普通 http，浏览器不允许将其保存以供离线使用。请改用单文件版本，双击即可打开，放在 U 盘里也能用。",
    )
    earlier = Phrase("Work kept here", "本机保存的工作")
    details = Phrase("This device", "本机情况")
    usual_start = Phrase("quakemag started the usual, quick way.", "quakemag 已按常规方式快速启动。")
    slow_start = Phrase(
        "quakemag had to start the slow way, because this browser could not restore its snapshot of Python. The "
        "results are the same.",
        "此浏览器无法恢复 Python 快照，quakemag 已改用较慢的方式启动，计算结果不受影响。",
    )


class Keeping:
    """Shown by the page script, so these take no format specifications."""

    this_tab = Phrase("This tab", "当前标签页")
    inputs_only = Phrase("Inputs, no files", "仅有输入，无文件")
    none_kept = Phrase("Nothing is kept yet.", "尚未保存任何工作。")
    reopen = Phrase("Open", "打开")
    delete = Phrase("Delete…", "删除……")
    really_delete = Phrase("Delete for good", "永久删除")
    keep = Phrase("Keep", "保留")
    bound = Phrase(
        "Up to {count} pieces of work and {megabytes} MB of files are kept. You are told before the oldest is dropped.",
        "最多保存 {count} 份工作、{megabytes} MB 文件。删除最早的工作之前会先提示您。",
    )
    list_full = Phrase(
        "The list of kept work is full. Unless you reopen it or make room, this will be dropped when you next change "
        "work in a new tab or reopened work:",
        "工作列表已满。下次在新标签页或重新打开的工作中作修改时，以下工作将被删除（重新打开它或腾出空间即可保留）：",
    )
    see_list = Phrase("See the list", "查看列表")
    next_to_go = Phrase("Next to be dropped", "即将被删除")
    work_gone = Phrase("This tab's work is no longer kept on this device.", "此标签页的工作已不在本机保存。")
    cleared = Phrase("Everything was cleared.", "已全部清除。")
    not_cleared = Phrase(
        "This tab was cleared, but the browser's storage could not be. Clear this site's data in its settings.",
        "已清除此标签页，但未能清除浏览器存储。请在浏览器设置中清除本站数据。",
    )
    persistent = Phrase(
        "Persistent storage is granted: the browser will not remove the app or your work to make room.",
        "已获准持久存储：浏览器不会为腾出空间而删除本应用或您的工作。",
    )
    not_persistent = Phrase(
        "Persistent storage is not granted: the browser may remove what it keeps here when space is short or after "
        "long disuse. Save work that matters to a file.",
        "未获准持久存储：空间不足或长期未使用时，浏览器可能删除此处保存的内容。重要的工作请保存到文件。",
    )
    offline_unavailable = Phrase(
        "Saving for offline use is not available on a plain http address.", "普通 http 网址无法保存以供离线使用。"
    )
    get_single_file = Phrase("Download the single file instead", "请改为下载单文件版本")
