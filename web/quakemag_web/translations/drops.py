from quakemag.messages import Phrase


class Dropping:
    sorting = Phrase("Looking at what was dropped", "正在识别拖入的文件")
    nothing = Phrase("What was dropped holds no files.", "拖入的内容中没有文件。")
    unknown = Phrase(
        "{files}: not recognised. quakemag reads reports and bulletins, tables of readings or spectra, miniSEED, SEED "
        "and SAC records, responses, corrections, curves, regions, station lists and saved work.",
        "无法识别 {files}。quakemag 可读取观测报告和地震公报、读数表或振幅谱表、miniSEED、SEED 和 SAC 波形记录、"
        "仪器响应、校正值、量规函数、分区、台站表以及保存的工作。",
    )
    taken = Phrase("The page “{page}” took {files}.", "“{page}”页面已接收 {files}。")
    work = Phrase("{file} was opened as saved work.", "{file} 已作为保存的工作打开。")
    unused = Phrase("Not used: {files}.", "未使用：{files}。")
    corrections = Phrase("{file} was opened as station corrections.", "{file} 已作为台站校正值打开。")
    curve = Phrase("{file} was opened as a distance curve.", "{file} 已作为量规函数打开。")
    regions = Phrase("{file} was opened as regions.", "{file} 已作为分区打开。")
    stations = Phrase("{file} was opened as station coordinates.", "{file} 已作为台站坐标打开。")
