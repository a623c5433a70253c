"""What the exports of corrections to other programs share. All three programs add a correction, as we do."""

import io
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from quakemag import __version__
from quakemag.calibration.corrections import Corrections, StationCorrection
from quakemag.calibration.curve import Curve
from quakemag.exports.patching import ChangedLine
from quakemag.messages import InputError, Message, Phrase, first_few
from quakemag.network.settings import ANY
from quakemag.readings import family_of
from quakemag.reports.calibration.frames import describe
from quakemag.scales import SCALES, AmplitudeKind


class Exporting:
    network_needed = Phrase(
        "{target} needs a network code, and these stations have none: {stations}.",
        "{target} 需要台网代码，而以下台站没有：{stations}。",
    )
    bad_network = Phrase(
        "A network code is one or two letters or digits, not “{code}”.",
        "台网代码应为一到两个字母或数字，不能是“{code}”。",
    )
    region_needed = Phrase(
        "{target} holds one correction for each station. Choose one of the regions: {regions}.",
        "{target} 中每个台站只能有一个校正值。请选择一个分区：{regions}。",
    )
    type_needed = Phrase(
        "The magnitude type is not stated, and {target} needs it.", "未注明震级类型，而 {target} 需要它。"
    )
    other_type = Phrase(
        "{target} takes corrections for {types}, and these are for {type}.",
        "{target} 只接受 {types} 的校正值，而当前是 {type} 的。",
    )
    bad_codes = Phrase(
        "Left out, because {target} cannot hold or tell apart their codes: {stations}.",
        "以下台站的代码在 {target} 中无法表示或无法区分，未导出：{stations}。",
    )
    too_large = Phrase(
        "Left out, because {target} takes corrections only within ±{limit:g}: {stations}.",
        "{target} 只接受 ±{limit:g} 以内的校正值，以下台站未导出：{stations}。",
    )
    nothing_left = Phrase("No station can be exported. {reason}", "没有可导出的台站。{reason}")
    as_reported = Phrase(
        "These corrections are for the magnitudes that stood in the report. They hold only if {target} computes its "
        "magnitudes in the same way.",
        "这些校正值针对报告中给出的震级。只有当 {target} 以相同方法计算震级时才适用。",
    )
    add_yourself = Phrase(
        "Where a station already has a correction that those magnitudes included, add this one to it.",
        "如某台已有校正值且报告中的震级已包含它，请将本校正值与其相加。",
    )
    replace_yourself = Phrase(
        "These corrections were found from amplitudes, so they replace any that the stations have.",
        "这些校正值由振幅求得，因此应替换各台原有的校正值。",
    )
    band = Phrase(
        "The corrections were found for magnitudes {low:g} to {high:g}, but {target} will apply them to all.",
        "校正值是针对 {low:g} 至 {high:g} 级的事件求得的，而 {target} 会将其用于所有震级。",
    )
    same_formula = Phrase(
        "These corrections hold only if {target} computes magnitudes by {scale}.",
        "只有当 {target} 按 {scale} 计算震级时，这些校正值才适用。",
    )
    other_instrument = Phrase(
        "This scale takes DD-1 amplitudes, and {target} measures Wood-Anderson ones, so the curve is approximate.",
        "该标度使用 DD-1 振幅，而 {target} 量取伍德-安德森振幅，因此量规函数在其中只是近似。",
    )
    maybe_other_instrument = Phrase(
        "{target} measures Wood-Anderson amplitudes. The DD-1 amplitudes of Chinese reports are not the same, so "
        "corrections and curves found from those hold only approximately.",
        "{target} 量取伍德-安德森振幅。中国观测报告中的 DD-1 振幅与之不同，由其求得的校正值和量规函数只是近似适用。",
    )
    changed = Phrase("Lines that changed: {count:,}", "改动的行：{count:,} 行")
    verbatim = Phrase("{line}", "{line}")


@dataclass(frozen=True)
class Export:
    """Files by name, and what the user should know before using them."""

    files: Mapping[str, bytes]
    notes: Sequence[Message]
    changes: Sequence[ChangedLine] | None = None
    """Those made to the user's own file, if one was patched."""

    def zipped(self) -> bytes:
        import zipfile

        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, content in self.files.items():
                archive.writestr(name, content)
        return buffer.getvalue()


def curve_of(corrections: Corrections) -> Curve | None:
    """The curve behind the magnitudes, if they are ML and it is known."""
    scale = SCALES.get(corrections.scale or "")
    return corrections.curve or (Curve.of_scale(scale) if scale else None)


def basis_notes(corrections: Corrections, target: str) -> list[Message]:
    """What the target must do for the corrections to hold, beyond what an exported curve sets."""
    scale = SCALES.get(corrections.scale or "")
    notes = [] if corrections.from_amplitudes else [Exporting.as_reported(target=target)]
    if corrections.scale and (scale is None or scale.family != "ML"):
        return [Exporting.same_formula(target=target, scale=scale.equation if scale else corrections.scale)]
    if scale and scale.amplitude_kind is AmplitudeKind.DD1:
        return [Exporting.other_instrument(target=target)]
    if family_of(corrections.magnitude_type) == "ML" and corrections.settings.get("amplitudes") != "wood-anderson":
        notes.append(Exporting.maybe_other_instrument(target=target))
    return notes


def earlier_note(corrections: Corrections) -> Message:
    """What to do about a network's earlier corrections, where no file of them is at hand."""
    return Exporting.replace_yourself() if corrections.from_amplitudes else Exporting.add_yourself()


def changed_lines(changes: Sequence[ChangedLine] | None) -> list[Message]:
    """Their count, and then each line as it was and as it is."""
    if changes is None:
        return []
    lines = [Exporting.verbatim(line=line) for change in changes for line in change.listing()]
    return [Exporting.changed(count=len(changes)), *lines]


def band_notes(corrections: Corrections, target: str) -> list[Message]:
    low, high = corrections.magnitude_band
    return [] if (low, high) == ANY else [Exporting.band(low=low, high=high, target=target)]


def target_type(corrections: Corrections, target: str, known: Iterable[str]) -> str:
    if not corrections.magnitude_type:
        raise InputError(Exporting.type_needed(target=target), field="type")
    if corrections.magnitude_type not in known:
        raise InputError(Exporting.other_type(target=target, types=list(known), type=corrections.magnitude_type))
    return corrections.magnitude_type


def in_region(corrections: Corrections, region: str | None, target: str) -> list[StationCorrection]:
    """For a target that knows no regions."""
    names = corrections.region_names
    region = region or (names[0] if len(names) == 1 else None)
    if names and region not in names:
        raise InputError(Exporting.region_needed(target=target, regions=names), field="region")
    return corrections.by_station(region)


def with_network(entries: Sequence[StationCorrection], network: str | None, target: str) -> list[StationCorrection]:
    """``network`` stands in where a station has none."""
    lacking, code = list(dict.fromkeys(entry.code for entry in entries if not entry.network)), (network or "").strip()
    if lacking and not code:
        raise InputError(Exporting.network_needed(target=target, stations=first_few(lacking, 5)), field="network")
    if lacking and not re.fullmatch("[A-Za-z0-9]{1,2}", code):
        raise InputError(Exporting.bad_network(code=code), field="network")
    return [replace(entry, network=entry.network or code.upper()) for entry in entries]


def fitting(
    entries: Sequence[StationCorrection], names: Sequence[str], pattern: str, limit: float, target: str
) -> tuple[list[StationCorrection], list[Message]]:
    """Those whose name in the target matches ``pattern`` and is theirs alone, and whose correction is within limits."""
    owners: dict[tuple[str, str], int] = {}
    for entry, name in zip(entries, names, strict=True):
        owners[name, entry.region] = owners.get((name, entry.region), 0) + 1
    kept, misnamed, large = [], list[str](), list[str]()
    for entry, name in zip(entries, names, strict=True):
        if not re.fullmatch(pattern, name, re.ASCII) or owners[name, entry.region] > 1:
            misnamed.append(entry.station)
        elif abs(entry.correction) > limit:
            large.append(entry.station)
        else:
            kept.append(entry)
    notes = [
        phrase(target=target, limit=limit, stations=list(dict.fromkeys(stations)))
        for phrase, stations in ((Exporting.bad_codes, misnamed), (Exporting.too_large, large))
        if stations
    ]
    if not kept:
        raise InputError(Exporting.nothing_left(reason=notes[0]))
    return kept, notes


def remarks(corrections: Corrections, notes: Sequence[Message], mark: str, region: str | None = None) -> list[str]:
    """The settings and the notes, as comment lines that begin with ``mark``."""
    described = describe(corrections) | ({"region": region} if region and corrections.region_names else {})
    lines = [f"Station corrections from quakemag {__version__}. They are added to the station magnitudes."]
    lines += [*(f"{name}: {value}" for name, value in described.items()), *(note.text() for note in notes)]
    return [f"{mark}{part}" for line in lines for part in textwrap.wrap(line, 76)]


def text_file(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()
