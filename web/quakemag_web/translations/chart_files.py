from quakemag.messages import Phrase


class ChartFiles:
    download = Phrase("Download", "下载")
    download_chart = Phrase("Download: {title}", "下载：{title}")
