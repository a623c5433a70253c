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
        "Inputs, settings, the language and the last uploads are kept in this browser until you clear them.",
        "输入、参数、语言和最近载入的文件会保存在此浏览器中，直到您将其清除。",
    )
    files = Phrase("Files kept: {files}.", "已保存的文件：{files}。")
    no_files = Phrase("No files are kept.", "未保存任何文件。")
    save = Phrase("Save it to a file", "保存到文件")
    open = Phrase("Open saved work", "打开已保存的工作")
    open_hint = Phrase("It replaces what is here now.", "将替换当前的全部内容。")
    opened = Phrase("The saved work is open.", "已打开保存的工作。")
    clear = Phrase("Clear everything…", "全部清除……")
    confirm = Phrase(
        "Clear all inputs, settings and files from this browser?", "确定从此浏览器中清除全部输入、参数和文件？"
    )
    yes = Phrase("Clear", "清除")
    cleared = Phrase("Everything was cleared.", "已全部清除。")
