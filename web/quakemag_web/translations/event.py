from quakemag.messages import Phrase


class Event:
    title = Phrase("One event", "单个事件")
    lead = Phrase(
        "See which stations made an event's magnitude, and choose the readings that count.",
        "查看事件震级由哪些台站得出，并选择采用哪些读数。",
    )
    no_such_event = Phrase(
        "The report has no readings of event “{id}”, so another is shown.",
        "报告中没有事件“{id}”的读数，现显示另一个事件。",
    )
    previous = Phrase("Previous event", "上一个事件")
    next = Phrase("Next event", "下一个事件")
    place = Phrase("{latitude:.3f}°{north}, {longitude:.3f}°{east}", "{north} {latitude:.3f}°，{east} {longitude:.3f}°")
    north = Phrase("N", "北纬")
    south = Phrase("S", "南纬")
    east = Phrase("E", "东经")
    west = Phrase("W", "西经")
    depth = Phrase("{depth:g} km deep", "深度 {depth:g} km")
    assumed_depth = Phrase("depth {depth:g} km (assumed)", "深度 {depth:g} km（假定）")
    catalogued = Phrase("{type} {magnitude:g} in the catalogue", "目录震级 {type} {magnitude:g}")
    printed = Phrase("{average} of the station magnitudes in the file.", "文件所给单台震级的{average}。")
    computed = Phrase("{average} of station magnitudes by {scale}.", "按“{scale}”计算的单台震级的{average}。")
    stations_used = Phrase("Stations", "采用台站数")
    none_used = Phrase(
        "No station magnitude is used, so the event has no magnitude.", "未采用任何单台震级，该事件没有震级。"
    )
    untabulated = Phrase("Not in the deviation table: {reason}.", "未计入偏差统计：{reason}。")
    stations = Phrase("Station magnitudes", "单台震级")
    how = Phrase(
        "Untick a station to leave it out of this event. Open its name for its readings.",
        "取消勾选即在本事件中剔除该台。点开台站名可查看其读数。",
    )
    how_with_traces = Phrase(
        "Untick a station to leave it out of this event. Open its name for its readings and traces.",
        "取消勾选即在本事件中剔除该台。点开台站名可查看其读数和波形。",
    )
    lines_of = Phrase("File: {file}.", "文件：{file}。")
    now = Phrase(
        "<b>{type} {magnitude}</b> from {used:,} of {total:,}",
        "<b>{type} {magnitude}</b>（{total:,} 台中的 {used:,} 台）",
    )
    use = Phrase("Use {station}", "采用 {station}")
    azimuth = Phrase("Azimuth", "方位角")
    partly = Phrase("{count} of {total} set aside", "弃用 {count}/{total}")
    overruled = Phrase("used, though in the file: {reason}", "已采用，但文件中为：{reason}")
    everywhere = Phrase("Left out of every event", "已在所有事件中剔除")
    tap = Phrase("Tap a point to choose its station.", "点按数据点可选中该台站。")
    chosen = Phrase("Use {station}: {magnitude} ({deviation})", "采用 {station}：{magnitude}（{deviation}）")
    printed_value = Phrase("printed {value}", "文件值 {value}")
    computed_value = Phrase("by itself {value}", "单独计算为 {value}")
    no_unit = Phrase("{value}, no unit", "{value}（无单位）")
    wood_anderson = Phrase("{value} nm (WA, gain 1)", "{value} nm（WA，放大倍数 1）")
    coda = Phrase("coda {value:g} s", "尾波 {value:g} s")
    no_traces = Phrase(
        "The records hold no measured trace of this station and event.", "波形记录中没有该台、该事件的已测量波形。"
    )
    station_page = Phrase("This station in all events", "该台在所有事件中的表现")


class Choosing:
    undo = Phrase("Undo", "撤销")
    summary = Phrase("Your choices: {count:,}", "人工取舍：{count:,} 项")
    take_back = Phrase("Take back", "取消")
    take_back_one = Phrase("Take back: {what}", "取消：{what}")
    take_all_back = Phrase("Take all back", "全部取消")
    leave_station_out = Phrase("Leave {station} out of every event", "在所有事件中剔除 {station}")
    station_left_out = Phrase("{station} is left out of every event.", "{station} 已在所有事件中剔除。")
    lapsed = Phrase(
        "Choices that no longer apply, because their readings are gone: {count:,} ({choices}).",
        "因对应读数已不存在而失效的取舍：{count:,} 项（{choices}）。",
    )
    forget_lapsed = Phrase("Forget them", "清除这些取舍")
    kept = Phrase(
        "Every table, correction and export follows these choices, and they are saved with your work.",
        "所有表格、校正值和导出文件均按这些取舍计算，取舍随工作内容一并保存。",
    )


class Settling:
    as_trace = Phrase("Read them as Wood-Anderson trace amplitudes", "按伍德-安德森记录振幅重新读取")
    as_unit = Phrase("Read them in the unit that fits", "按相符的单位重新读取")
    as_gain = Phrase("Read them with the other gain", "按另一放大倍数重新读取")
    no_remedy = Phrase(
        "No unit or gain takes the difference away. The file's amplitudes need mending.",
        "任何单位或放大倍数都无法消除该差值，需要修正文件中的振幅。",
    )
    settled = Phrase("The amplitudes are read as you chose: {answers}.", "振幅已按您的选择读取：{answers}。")
    gain = Phrase("gain {gain}", "放大倍数 {gain}")
    undo = Phrase("Read as before", "恢复原读法")
    see = Phrase("See {event}", "查看 {event}")
