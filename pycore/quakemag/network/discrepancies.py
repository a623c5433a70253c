"""Checks our magnitudes against the file's own, and names the likely cause where they differ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakemag.grouping import Codes, Floats, Mask, group_first, group_rows
from quakemag.messages import Message, Phrase, Text, first_few
from quakemag.network.averages import AVERAGES, average_events
from quakemag.network.choices import choices_of, file_verdicts
from quakemag.network.known_offsets import KnownOffset, recognise_slip
from quakemag.readings import FileKind, Motion, Readings, SetAside, canonical_type
from quakemag.scales import DurationScale, Scale

__all__ = ["Discrepancy"]

ROUNDING_ALLOWANCE = 0.105
"""Half of the 0.1 to which the event's magnitude is printed, and as much again for the stations'."""

_MOST_EVENTS_LIMIT = 0.2
_ONE_EVENT_LIMIT = 0.5
_FEWEST_LISTED = 3
_FEW_LISTED_LIMIT = 1.0
_LARGEST_OF_SCALES = 2.0
_SLIP_TOLERANCE = 0.06
_LOCAL_KM = 1000
_MOST_NAMED = 3
_UNIT_STEP = 3
"""Each step between nm, µm, mm and m changes a magnitude by this much."""


class Discrepancies:
    stations = Phrase(
        "The computed magnitudes are {offset:+.2f} from the printed ones, which suggests {cause}. "
        "Nothing was rescaled.",
        "计算所得震级与文件给出的相差 {offset:+.2f}，可能的原因是{cause}。数值未作任何调整。",
    )
    amplitudes = Phrase(
        "The amplitudes would give magnitudes {offset:+.2f} from the printed ones, which suggests {cause}. "
        "The printed magnitudes are not affected, and nothing was rescaled.",
        "由振幅计算的震级与文件给出的相差 {offset:+.2f}，可能的原因是{cause}。"
        "文件给出的震级不受影响，数值未作任何调整。",
    )
    only_event = Phrase(
        "Our event {type} is {ours:.2f}, but the file's own is {theirs:.2f}. This suggests {cause}. "
        "Nothing was rescaled.",
        "求得的事件 {type} 为 {ours:.2f}，而文件给出的是 {theirs:.2f}。可能的原因是{cause}。数值未作任何调整。",
    )
    most_events = Phrase(
        "Our event {type} differs from the file's own in {count:,} of {total:,} events, typically by {offset:+.2f}. "
        "This suggests {cause}. Nothing was rescaled.",
        "{total:,} 个事件中有 {count:,} 个的 {type} 与文件给出的不符，一般相差 {offset:+.2f}。"
        "可能的原因是{cause}。数值未作任何调整。",
    )
    some_events = Phrase(
        "Our event {type} is far from the file's own in {count:,} of {total:,} events: {examples}. "
        "This suggests {cause}.",
        "{total:,} 个事件中有 {count:,} 个的 {type} 与文件给出的相差较大：{examples}。可能的原因是{cause}。",
    )
    in_files = Phrase("{files}: {text}", "{files}：{text}")
    either = Phrase("{slip}, or {other}", "{slip}，或者{other}")
    example = Phrase("{event} ({ours:.2f} against {theirs:.2f})", "{event}（{ours:.2f}，文件为 {theirs:.2f}）")


class Causes:
    trace = Phrase(
        "that the Wood-Anderson gain is left in: the amplitudes are those of the trace, not of the ground (3.32)",
        "伍德-安德森放大倍数未扣除：振幅是记录振幅而非地动位移（3.32）",
    )
    weights = Phrase("that readings which the agency set aside are being used", "使用了机构已弃用的读数")
    outliers = Phrase(
        "that a few station magnitudes far from the rest pull the mean, since the median agrees",
        "少数离群的单台震级拉偏了平均值（中位数是相符的）",
    )
    cut = Phrase(
        "that the station magnitudes have lost their decimals, as when a column is shifted",
        "单台震级丢失了小数部分，例如列错位",
    )
    other_scale = Phrase(
        "that the agency uses another distance curve, or station corrections", "机构采用了其他量规函数或台站校正值"
    )
    coefficients = Phrase("that the agency uses other coefficients", "机构采用了其他系数")
    unlisted = Phrase(
        "that the file's magnitude comes from other readings or another agency, or that a column is misread",
        "文件的震级来自其他读数或其他机构，或者某一列读取有误",
    )


@dataclass(frozen=True)
class Discrepancy:
    """``offset`` is ours minus the file's. ``slip`` is a mistake in the amplitudes that would explain it."""

    message: Message
    magnitude_type: str
    offset: float
    slip: KnownOffset | None = None
    events: tuple[str, ...] = ()
    """The ids of the events that differ most."""
    is_general: bool = True
    """Whether it runs through the file."""
    files: tuple[str, ...] = ()
    """The names of the files that it is about, if it may come from the unit of their amplitudes."""


def file_magnitudes(rows: Readings) -> Floats:
    """The file's own magnitude for each row's event, of the row's type. The catalogue's serves if of that type."""
    events, given = rows.events, rows.event_magnitude
    if np.isnan(events.magnitude).all():
        return given
    codes: Mapping[str, int] = {name: code for code, name in enumerate(rows.types)}
    if len(codes) == 1:
        codes = {**codes, "": 0}
    of_name = {name: codes.get(canonical_type(name), -1) for name in set(events.magnitude_type.tolist())}
    catalogued = np.array([of_name[name] for name in events.magnitude_type.tolist()], dtype=np.intp)
    return np.where(np.isnan(given) & (catalogued[rows.event] == rows.type), events.magnitude[rows.event], given)


def scale_doubts(rows: Readings, computed: Floats, scale: Scale) -> list[Discrepancy]:
    """Computed against printed station magnitudes. Smaller differences are the check's business."""
    return _station_discrepancies(rows, computed, scale.family, Discrepancies.stations)


def amplitude_doubts(rows: Readings, computed: Floats, scale: Scale) -> list[Discrepancy]:
    """As ``scale_doubts``, worded for a report whose reported magnitudes are used and not its amplitudes."""
    return _station_discrepancies(rows, computed, scale.family, Discrepancies.amplitudes)


def _station_discrepancies(rows: Readings, computed: Floats, family: str, wording: Phrase) -> list[Discrepancy]:
    """Find the types and files whose magnitudes are off by orders of magnitude.

    Files of one kind that are off by about as much get one diagnosis, since the events of single files scatter by more
    than the 0.32 between one cause and the next.
    """
    difference = computed - rows.reported
    # Beyond its range a local scale can itself be off by several units.
    known = np.flatnonzero(~np.isnan(difference) & ((family != "ML") | (rows.any_distance_km <= _LOCAL_KM)))
    if not (np.abs(difference[known]) > 1).any():
        return []
    part, first = group_rows(rows.type[known], rows.file[known])
    offsets = average_events(part, difference[known], len(first), "median")[part]
    steps = np.where(np.abs(offsets) > 1, np.round(offsets / _UNIT_STEP), 0).astype(np.intp)
    kinds = _kind_codes(rows)
    pool, first = group_rows(rows.type[known], kinds[rows.file[known]], steps - steps.min())
    found = []
    for index in np.flatnonzero(steps[first]):
        own, row = known[pool == index], known[first[index]]
        offset = float(np.median(difference[own]))
        if slip := _known_offset(offset, family, rows.take(own)):
            is_meant = kinds == kinds[rows.file[row]]
            is_meant[rows.file[known[(rows.type[known] == rows.type[row]) & (pool != index)]]] = False
            message = wording(offset=offset, cause=describe_offset(slip, offset))
            found.append(_of_files(Discrepancy(message, rows.types[rows.type[row]], offset, slip), rows, is_meant))
    return list({(each.slip, each.files): each for each in reversed(found)}.values())


def _file_kinds(rows: Readings) -> Sequence[FileKind]:
    return rows.file_kinds or [FileKind()] * max(len(rows.files), 1)


def _kind_codes(rows: Readings) -> Codes:
    """Number the files so that those of one kind have the same number."""
    codes: dict[FileKind, int] = {}
    return np.array([codes.setdefault(kind, len(codes)) for kind in _file_kinds(rows)], dtype=np.intp)


def _of_files(discrepancy: Discrepancy, rows: Readings, is_meant: Mask) -> Discrepancy:
    """Record the files that a discrepancy is about. Where several were read, its message names them."""
    files = tuple(file for file, meant in zip(rows.files, is_meant, strict=False) if meant)
    message = discrepancy.message
    if len(rows.files) > 1:
        message = Discrepancies.in_files(files=first_few(files, _MOST_NAMED), text=message)
    return replace(discrepancy, message=message, files=files)


def event_doubts(
    readings: Readings, rows: Readings, values: Floats, scale: Scale | DurationScale | None
) -> list[Discrepancy]:
    """Event magnitudes from ``values``, which are ``scale``'s or else reported, against the file's own.

    Any of the usual averages may have been taken. Events in which the user has ticked readings are not judged.
    """
    if np.isnan(values).all():
        return []
    theirs = file_magnitudes(rows)
    compared = ~np.isnan(values + theirs) & (rows.set_aside == SetAside.NO)
    if not compared.any():
        return []
    overruled = np.zeros(len(rows.events), dtype=bool)
    overruled[readings.event[readings.set_aside != file_verdicts(readings)]] = True
    choices = choices_of(readings)
    if choices.ticks or choices.stations_left_out:
        compared &= ~overruled[rows.event]
    if not compared.any():
        return []
    # Each kind of file can have a unit of its own. An event that is in several files goes with the first of them.
    kinds = _kind_codes(rows) if isinstance(scale, Scale) else np.zeros(len(_file_kinds(rows)), dtype=np.intp)
    listed = np.flatnonzero(compared)
    event, first = group_rows(rows.event[listed], rows.type[listed])
    part, first = group_rows(rows.type[listed], kinds[rows.file[listed[first]]][event])
    found = []
    for index in range(len(first)):
        own = listed[part == index]
        if discrepancy := _event_discrepancy(rows, own, values[own], theirs[own], overruled, scale):
            is_meant = kinds == kinds[rows.file[own[0]]]
            is_named = discrepancy.slip or not is_meant.all()
            found.append(_of_files(discrepancy, rows, is_meant) if is_named else discrepancy)
    return found


def _event_discrepancy(
    rows: Readings, own: Codes, values: Floats, given: Floats, overruled: Mask, scale: Scale | DurationScale | None
) -> Discrepancy | None:
    """Compare our event magnitudes with the file's, for the rows ``own``, which are of one type."""
    event, first = group_rows(rows.event[own])
    theirs, ours = group_first(event, given, len(first)), average_events(event, values, len(first))
    limit, is_cut = _event_limit(values, is_reported=scale is None)
    suspect = (np.abs(ours - theirs) > limit)[event]
    if not suspect.any():
        return None
    averages = np.array([average_events(event[suspect], values[suspect], len(first), way) for way in AVERAGES])
    gap = np.nan_to_num(np.maximum(averages.min(axis=0) - theirs, theirs - averages.max(axis=0)))
    is_general = 2 * int((gap > limit).sum()) > len(first)
    differing = np.flatnonzero(gap > limit if is_general else np.abs(ours - theirs) > max(limit, _ONE_EVENT_LIMIT))
    if not differing.size:
        return None
    differing = differing[np.argsort(-np.abs(ours - theirs)[differing], kind="stable")]
    offset, index = float(np.median((ours - theirs)[differing])), rows.event[own[first[differing]]]
    name, ids = rows.types[rows.type[own[0]]], rows.events.id[index].tolist()

    could_slip = (is_general or abs(offset) > 1) and not _file_kinds(rows)[rows.file[own[0]]].fixes_unit
    slip = _known_offset(offset, scale.family, rows.take(own)) if isinstance(scale, Scale) and could_slip else None
    if slip and slip.size > 1:
        cause: Text = describe_offset(slip, offset)
    elif overruled[index].mean() > 0.5:
        cause, slip = Causes.weights, None
    elif (gap[differing] <= limit).mean() > 0.5:
        cause = Causes.outliers
    else:
        cause = Causes.cut if is_cut else _cause_in_method(scale, offset, slip)

    common = {"type": name or "M", "cause": cause, "count": len(differing), "total": len(first), "offset": offset}
    if len(first) == 1:
        message = Discrepancies.only_event(ours=ours[0], theirs=theirs[0], **common)
    elif is_general:
        message = Discrepancies.most_events(**common)
    else:
        named = zip(ids[:_MOST_NAMED], differing, strict=False)
        examples = [Discrepancies.example(event=id, ours=ours[row], theirs=theirs[row]) for id, row in named]
        message = Discrepancies.some_events(examples=examples, **common)
    return Discrepancy(message, name, offset, slip if is_general else None, tuple(ids[:_MOST_NAMED]), is_general)


def _event_limit(values: Floats, *, is_reported: bool) -> tuple[float, bool]:
    """Return how far an event may differ from the file's, and whether the station magnitudes lack their decimals."""
    if is_reported and len(values) < _FEWEST_LISTED:
        return _FEW_LISTED_LIMIT, False  # A bulletin often lists a station or two of the many that it used.
    is_cut = is_reported and len(values) > 3 and bool((values == np.round(values)).all())
    return ROUNDING_ALLOWANCE if is_cut else _MOST_EVENTS_LIMIT, is_cut


def _cause_in_method(scale: Scale | DurationScale | None, offset: float, slip: KnownOffset | None) -> Text:
    """Name the likely cause of an offset that the readings themselves do not explain."""
    if isinstance(scale, DurationScale):
        return Causes.coefficients
    cause = Causes.other_scale if scale and abs(offset) < _LARGEST_OF_SCALES else Causes.unlisted
    return Discrepancies.either(slip=slip.description, other=cause) if slip else cause


def _known_offset(offset: float, family: str, rows: Readings) -> KnownOffset | None:
    """A distance curve can be off by the 0.32 between a slip of unit and the gain, so the kind of amplitude decides.

    Amplitudes that were read as through a Wood-Anderson response, and come out about 3 too high, are of its trace.
    If they were read in metres, the other cause would be ground motion in mm, which agencies do not use for ML.
    """
    least = 2.5 if _file_kinds(rows)[rows.file[0]].unit == "m" else 3.1
    if family == "ML" and least < offset < 3.9 and (rows.motion == Motion.WOOD_ANDERSON).any():
        offset = 3.32
    return recognise_slip(offset, family, _SLIP_TOLERANCE)


def describe_offset(slip: KnownOffset, offset: float) -> Phrase:
    return Causes.trace if slip.is_gain and offset > 0 else slip.description
