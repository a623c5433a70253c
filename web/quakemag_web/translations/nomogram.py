from quakemag.messages import Phrase


class Nomogram:
    title = Phrase("Magnitude with a ruler", "用直尺读出震级")
    lead = Phrase(
        "Join the distance on the left to the amplitude on the right. The line crosses the middle scale at the "
        "magnitude.",
        "把左尺上的距离与右尺上的振幅连成直线，直线与中间标尺的交点就是震级。",
    )
    scale = Phrase("Scale", "震级标度")
    option = Phrase("{family}: {name}", "{family}：{name}")
    chart = Phrase("Nomogram: {name}", "列线图：{name}")
    trace = Phrase(
        "The right-hand scale is the trace of a Wood-Anderson seismograph of gain {gain:g}.",
        "右尺为伍德-安德森地震仪（放大倍数 {gain:g}）的记录振幅。",
    )
    why = Phrase("Why it works", "原理")
    explanation = Phrase(
        "A magnitude is a distance term plus the logarithm of an amplitude. The outer scales are laid out by those "
        "two terms, so a straight line adds them. Ten times the amplitude moves the crossing up by exactly 1, "
        "whatever the distance.",
        "震级等于距离项加上振幅的对数。左右两尺分别按这两项刻度，因此一条直线就完成了加法。"
        "无论距离多远，振幅增大到 10 倍，交点都恰好上移 1 级。",
    )
