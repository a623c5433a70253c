"""Spectra made from records: their tables, and how many records were used."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np

from quakemag.frames import Frame, to_csv
from quakemag.messages import Language, Message, Phrase
from quakemag.waveforms.spectra import Record, RecordSpectra

_RECORDS_AT_ONCE = 500


class Counting:
    read = Phrase(
        "Records: {read:,} read = {used:,} used + {left_out:,} left out.",
        "记录：读入 {read:,} 条 = 使用 {used:,} 条 + 排除 {left_out:,} 条。",
    )
    reason = Phrase("  {count:,} left out: {reason}", "  排除 {count:,} 条：{reason}")
    record = Phrase("{event}, {sensor}: {reason}. {detail}", "{event}，{sensor}：{reason}。{detail}")


def count_records(made: RecordSpectra) -> list[Message]:
    total = Counting.read(read=len(made.records), used=len(made.used), left_out=len(made.left_out))
    return [total, *(Counting.reason(reason=reason, count=count) for reason, count in made.reasons)]


def describe_left_out(made: RecordSpectra, record: Record) -> Message:
    event = made.origins[record.event].name
    return Counting.record(event=event, sensor=str(record.sensor), reason=record.reason, detail=record.remarks[0])


def spectra_frame(made: RecordSpectra, records: Sequence[Record], *, digits: int | None = None) -> Frame:
    """A row for each amplitude, in m·s. They are too small for a frame's decimals, so ``digits`` makes them text."""
    both = [[record.amplitude for record in records], [record.noise for record in records]]
    amplitude, noise = np.array(both, dtype=np.float64).reshape(2, len(records), len(made.settings.frequency_hz))
    row, column = np.nonzero(~np.isnan(amplitude))
    frame: dict[str, Any] = {
        name: np.array(values, dtype=object)[row].tolist() for name, values in _described(made, records).items()
    }
    frame["frequency"] = made.settings.frequency_hz[column]
    for name, values in (("amplitude", amplitude[row, column]), ("noise", noise[row, column])):
        frame[name] = [f"{value:.{digits - 1}e}" for value in values.tolist()] if digits else values
    frame["depth_assumed"] = np.array(_depths_assumed(made, records), dtype=bool)[row].tolist()
    return frame


def spectra_csv(made: RecordSpectra, without: Collection[tuple[str, str]] = ()) -> Iterator[str]:
    """A few records at a time. ``without`` are the event and station of spectra to omit."""
    for first in range(0, len(made.used), _RECORDS_AT_ONCE):
        kept = [each for each in made.used[first : first + _RECORDS_AT_ONCE] if made.name_of(each) not in without]
        text = to_csv(spectra_frame(made, kept, digits=8))
        yield text.partition("\n")[2] if first else text


def records_frame(made: RecordSpectra, language: Language = "en") -> Frame:
    """A row for each record that was read."""
    records = list(made.records)
    return _described(made, records) | {
        "sensor": [str(record.sensor) for record in records],
        "rate_hz": [record.rate_hz for record in records],
        "left_out": [record.reason.text(language) if record.reason else "" for record in records],
        "remarks": [" ".join(remark.text(language) for remark in record.remarks) for record in records],
        "depth_assumed": _depths_assumed(made, records),
    }


def _depths_assumed(made: RecordSpectra, records: Sequence[Record]) -> list[bool]:
    return [not made.origins[record.event].has_determined_depth for record in records]


def _described(made: RecordSpectra, records: Sequence[Record]) -> dict[str, list[Any]]:
    origins = [made.origins[record.event] for record in records]
    return {
        "event": [origin.name for origin in origins],
        "network": [record.sensor.network for record in records],
        "station": [record.sensor.station for record in records],
        "hypocentral_km": [record.hypocentral_km for record in records],
        **{
            name: [getattr(origin, name) for origin in origins]
            for name in ("magnitude", "depth_km", "latitude", "longitude")
        },
        "s_start_s": [record.window_s[0] for record in records],
        "s_length_s": [record.window_s[1] - record.window_s[0] for record in records],
    }
