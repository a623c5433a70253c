"""The table of measurements, for the page and for paper."""

import math
from collections.abc import Sequence

from quakemag.numbers import number
from quakemag.reports.columns import Column
from quakemag.reports.waveforms.wording import WaveformTerms, flag_labels
from quakemag.scales.kinds import type_name
from quakemag.units import UNIT_SYMBOLS
from quakemag.waveforms.rows import MeasuredRow


def reading_columns(rows: Sequence[MeasuredRow]) -> dict[str, Column]:
    return {
        "channel": Column(WaveformTerms.channel, [str(row.id) for row in rows]),
        "type": Column(WaveformTerms.type, [type_name(row.scale.magnitude_type) for row in rows]),
        "magnitude": Column(WaveformTerms.magnitude, [row.magnitude for row in rows], 2),
        "flags": Column(
            WaveformTerms.flags, [" ".join(row.flags) for row in rows], cell=lambda at: flag_labels(rows[at])
        ),
        "distance": Column(
            WaveformTerms.distance, [row.distance_km for row in rows], 1, cell=lambda at: distance_text(rows[at])
        ),
        "amplitude": Column(
            WaveformTerms.amplitude, [row.amplitude for row in rows], 1, cell=lambda at: amplitude_text(rows[at])
        ),
        "period": Column(WaveformTerms.period, [row.period_s for row in rows], 2),
        "snr": Column(WaveformTerms.snr, [row.snr for row in rows], 1),
    }


def distance_text(row: MeasuredRow) -> str:
    return number(row.distance, 1) + ("°" if row.scale.distance_unit == "deg" else "\xa0km")


def amplitude_text(row: MeasuredRow) -> str:
    """To three figures at least, with its unit."""
    if not row.amplitude > 0:
        return number(math.nan)
    decimals = max(0, 2 - math.floor(math.log10(row.amplitude)))
    return f"{number(row.amplitude, decimals)}\xa0{UNIT_SYMBOLS[row.scale.amplitude_unit]}"
