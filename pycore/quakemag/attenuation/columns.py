"""The columns of a table of spectra: the fields, and headers that are frequencies."""

import re
from dataclasses import replace

from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise
from quakemag.questions import ReadOptions
from quakemag.readers.table.columns import find_station_ids
from quakemag.readers.table.fields import FIELDS
from quakemag.tables import Field, Table, open_table
from quakemag.tables.fields import squeeze


class SpectraColumns:
    frequency = Phrase("Frequency (Hz)", "频率（Hz）")
    noise = Phrase("Noise amplitude", "噪声振幅")
    snr = Phrase("Signal-to-noise ratio", "信噪比")
    twice = Phrase("{file} has two columns for {frequency:g} Hz.", "{file} 中有两列对应 {frequency:g} Hz。")


_AMPLITUDE_WORDS = (
    "amplitude amp ampl spectralamplitude fourieramplitude fas spectrum spec signal 振幅 谱振幅 振幅谱 谱值 幅值 "
    "displacement disp 位移 位移谱 velocity vel 速度 速度谱 acceleration acc accel 加速度 加速度谱 a"
)
_NOISE_WORDS = "noise noiseamplitude noiseamp noisespectrum 噪声 噪声振幅 噪声谱"
_SNR_WORDS = "snr signaltonoise signaltonoiseratio 信噪比"

SPECTRA_FIELDS = (
    *(FIELDS[name] for name in ("event", "network", "station")),
    replace(
        FIELDS["hypocentral_km"], headers=f"{FIELDS['hypocentral_km'].headers} r distancekm distkm distance dist 距离"
    ),
    replace(FIELDS["distance_km"], headers="epicentraldistance epidist epicentral repi delta δ 震中距 震中距离 震央距"),
    Field("frequency", SpectraColumns.frequency, "frequency freq f hz 频率"),
    replace(FIELDS["amplitude"], headers=_AMPLITUDE_WORDS),
    Field("noise", SpectraColumns.noise, _NOISE_WORDS),
    Field("snr", SpectraColumns.snr, _SNR_WORDS),
    Field("magnitude", FIELDS["event_magnitude"].label, f"{FIELDS['event_magnitude'].headers} ml magnitude mag 震级 m"),
    *(FIELDS[name] for name in ("depth_km", "region", "latitude", "longitude")),
    *(FIELDS[name] for name in ("station_latitude", "station_longitude")),
)

# Such as 1.5, 1,5 Hz, f1.5, amp_1.5, X1.5 (as R writes it) or noise(1.5Hz). A unit or a column's number may follow.
_FREQUENCY = re.compile(r"(\D*?)(\d*[.,]?\d+(?:e[+-]?\d+)?)[\s_]*(?:hz|赫兹)?[)\]]?(?: ?\((?!s\))[^()]*\))*")
_PREFIXES = {
    **dict.fromkeys(("", "x", *_AMPLITUDE_WORDS.split()), "amplitude"),
    **dict.fromkeys(_NOISE_WORDS.split(), "noise"),
    **dict.fromkeys(_SNR_WORDS.split(), "snr"),
}


def open_spectra_table(file: str, text: str, options: ReadOptions) -> Table:
    """A row of frequencies is a header even where the words before it are unknown."""
    table = open_table(file, text, SPECTRA_FIELDS, options)
    if table.sample and table.headers[0] == "№1":
        words = [cell for cell in table.sample[0] if cell and not _FREQUENCY.fullmatch(normalise(cell).lower())]
        if len(words) > 2 and len(table.sample[0]) > len(words) + 1:
            unknown = tuple(Field(f"unknown:{word}", SpectraColumns.frequency, squeeze(word)) for word in words)
            table = open_table(file, text, unknown + SPECTRA_FIELDS, options)
            for field in unknown:
                table.columns.pop(field.name, None)
    find_station_ids(table)
    return table


def frequency_columns(table: Table) -> dict[str, dict[float, int]]:
    """For ``amplitude``, ``noise`` and ``snr``: the column of each frequency that has one of its own.

    Empty for a long table. A header such as ``Amp (2 Hz)`` is taken from the field that it seemed to name.
    """
    found: dict[str, dict[float, int]] = {}
    for index, header in enumerate(table.headers):
        match = header not in table.options.columns.values() and _FREQUENCY.fullmatch(normalise(header).lower())
        if match and (field := _PREFIXES.get(re.sub("(frequency|freq|f|频率)$", "", squeeze(match[1])))):
            frequency = float(match[2].replace(",", "."))
            if found.setdefault(field, {}).setdefault(frequency, index) != index:
                raise InputError(SpectraColumns.twice(file=table.file, frequency=frequency))
    taken = {index for columns in found.values() for index in columns.values()}
    others = {name for name, index in table.columns.items() if index not in taken}
    if "amplitude" not in found or others >= {"frequency", "amplitude"}:
        return {}
    for name in table.columns.keys() - others:
        del table.columns[name]
    return found
