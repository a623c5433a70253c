"""Readings as QuakeML 1.2. Amplitudes are ground motion in metres or m/s, and times are UTC."""

from typing import TYPE_CHECKING

from quakemag.messages import InputError, InputTypeError, Phrase, raised_as
from quakemag.options import as_instance, as_number
from quakemag.quakeml import ReadingDetail, write_quakeml
from quakemag.readings import Readings

if TYPE_CHECKING:
    from quakemag.readers import Report
    from quakemag.waveforms import Measurements

__all__ = ["measurements_to_quakeml", "to_quakeml"]


class QuakemlExport:
    offset = Phrase(
        "utc_offset_h is in hours, from −24 to 24, and cannot be {value:g}.",
        "utc_offset_h 以小时为单位，应在 −24 至 24 之间，不能是 {value:g}。",
    )


def to_quakeml(readings: "Readings | Report", *, utc_offset_h: float = 0) -> bytes:
    """Write readings as QuakeML.

    The document passes the schema, and ``read`` gives the same readings back. A reading that is set aside has a weight
    of zero. An event that is not located gets a rejected origin as a stand-in, since station magnitudes need one.
    Codes over 8 characters and types over 32 are shortened for other programs.

    Parameters
    ----------
    readings : Readings or Report
        The readings, or the result of ``read`` that holds them.
    utc_offset_h : float
        How many hours the events' times are ahead of UTC: 8 for Beijing time.

    Returns
    -------
    bytes
        The document, in UTF-8.

    Examples
    --------
    >>> from quakemag.readers import read
    >>> report = read(("day.csv", b"event,station,ML\\n1,BAS,3.0\\n1,MAS,3.4\\n"))
    >>> to_quakeml(report.readings).count(b"<stationMagnitude ")
    2
    """
    with raised_as(InputTypeError):
        checked = as_instance(getattr(readings, "readings", readings), Readings, "readings")
        offset_h = as_number(utc_offset_h, "utc_offset_h")
    if abs(offset_h) > 24:
        raise InputError(QuakemlExport.offset(value=offset_h), field="utc_offset_h")
    return write_quakeml(checked, utc_offset_h=offset_h)


def measurements_to_quakeml(measurements: "Measurements") -> bytes:
    """Write measurements as QuakeML, with each reading's channel, time, window, signal to noise, scale and flags.

    Parameters
    ----------
    measurements : Measurements
        The result of ``quakemag.waveforms.measure``.

    Returns
    -------
    bytes
        The document, in UTF-8.
    """
    from quakemag.waveforms import Measurements  # The notebook exports readings without loading this package.

    as_instance(measurements, Measurements, "measurements")
    details = [
        ReadingDetail(
            row.id.location,
            row.id.channel,
            row.time_s,
            row.window_s,
            row.snr,
            row.scale.id,
            "manual" if row.edit.window_s or row.edit.swing_s is not None else "automatic",
            [*([f"Flags: {' '.join(row.flags)}"] if row.flags else []), *map(str, (*row.doubts, *row.remarks))],
        )
        for row in measurements.rows
    ]
    return write_quakeml(measurements.readings, details)
