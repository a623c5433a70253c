"""What depends on where Python runs."""

from quakemag.messages import Phrase


class Hosting:
    on_device = Phrase(
        "Everything is computed on this device. Your files are not sent anywhere.",
        "所有计算均在本机完成，文件不会上传到任何地方。",
    )
    on_server = Phrase(
        "Your files are sent to the server of this page, up to {megabytes:g} MB at a time. It holds them in memory "
        "until you leave.",
        "您的文件会发送到本页面的服务器（每次最多 {megabytes:g} MB），并保留在其内存中，直到您离开。",
    )
    in_notebook = Phrase(
        "Your files are sent to this notebook's Python kernel, wherever that runs, up to {megabytes:g} MB at a time.",
        "您的文件会发送到此笔记本的 Python 内核（可能在其他计算机上运行），每次最多 {megabytes:g} MB。",
    )
    too_large = Phrase(
        "These files are {size:.1f} MB, and at most {megabytes:g} MB can be sent at a time. Send fewer, or zip them.",
        "这些文件共 {size:.1f} MB，而每次最多只能发送 {megabytes:g} MB。请减少文件，或先压缩为 zip。",
    )
    too_much_held = Phrase(
        "One visit can hold at most {megabytes:g} MB of files. Save your work, then clear it to make room.",
        "每次访问最多可保留 {megabytes:g} MB 的文件。请先保存工作，再将其清除以腾出空间。",
    )
    not_received = Phrase("The files did not arrive whole. Choose them again.", "文件未能完整送达，请重新选择。")


class Transfer:
    """Shown by the component's script, so these take no values."""

    sending = Phrase("Sending the files", "正在发送文件")
    connection_lost = Phrase(
        "The connection to the server is lost. Reload the page to start again.",
        "与服务器的连接已断开。请刷新页面重新开始。",
    )
