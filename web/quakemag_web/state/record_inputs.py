"""What the user has typed and chosen about the records, and how much of it holds for new ones."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from quakemag.messages import InputError, Phrase
from quakemag_web.state import record_sets
from quakemag_web.state.record_sets import Relation, Span
from quakemag_web.state.session import Session
from quakemag_web.translations.records import Holding

if TYPE_CHECKING:
    from quakemag.waveforms.io.archive import Archive
    from quakemag.waveforms.next_steps import NextStep
    from quakemag.waveforms.settings import MeasureSettings

NAME = "records"
ORIGIN_FIELDS = ("time", "latitude", "longitude", "depth")
TYPED_ORIGIN = (*ORIGIN_FIELDS, "depth_assumed", "other_origins")
"""``other_origins`` has a line for each further event, if a next step corrected several at once."""
CHANNEL_RULES = ("sensitivities", "sample_units", "renames", "accepted")
"""Each is a field of ``MeasureSettings``, and is kept as lines that are written as on the command line."""
DEFAULTS = {
    **dict.fromkeys((*TYPED_ORIGIN, *CHANNEL_RULES), ""),
    "shift": "0",
    "not_kept": "",
    # The spans of time of the waveforms that were last held, and of those among them that were added for a new event.
    "spans": "",
    "added_spans": "",
}
_DRAFTS = {
    **{f"origin_{name}": "" for name in ORIGIN_FIELDS},
    "origin_depth": "10",
    "depth_typed": "",  # Set once the depth's field is edited, since a typed 10 km is no assumption.
    "sensitivity": "",
    "sensitivity_unit": "m/s",
    "sensitivity_channels": "",
    "sample_unit": "g",
    "sample_unit_channels": "",
    "rename_old": "",
    "rename_new": "",
    "accept_flag": "low-snr",
    "accept_channels": "",
}
READINGS = {"edits": "{}", "reading": "", "reading_origin_s": ""}
"""The edits as ``write_edits`` saves them, the key of the reading in view, and its origin time in s since 1970."""
MEASURE_OPTIONS = {
    "scale": "",
    "province": "",
    "vertical": "",
    "use_picks": "1",
    "min_snr": "2",
    "crust_km": "35",
    "wood_anderson_gain": "",
    "wood_anderson_damping": "",
}


def typed_settings(typed: Mapping[str, str]) -> "MeasureSettings":
    """Settings with all that ``Records.typed`` says about origins and channels. May raise ``InputError``."""
    from quakemag.numbers import parse_number
    from quakemag.waveforms.origins import parse_origin, typed_origin
    from quakemag.waveforms.settings import MeasureSettings

    typed = {**DEFAULTS, **typed}
    origins = [typed_origin(*(typed[name] for name in ORIGIN_FIELDS))] if typed["time"] else []
    origins += map(parse_origin, typed["other_origins"].splitlines())
    return MeasureSettings(
        origins=[replace(origin, depth_assumed=bool(typed["depth_assumed"])) for origin in origins],
        shift_h=parse_number(typed["shift"] or "0", Holding.shift, field="shift_h"),
        **{name: typed[name].splitlines() for name in CHANNEL_RULES},  # type: ignore[arg-type]
    )


def _lacks_depths(archive: "Archive") -> bool:
    from quakemag.waveforms.origins import origins_of

    return not any(each.has_determined_depth for each in (*origins_of(archive.catalogue), *archive.origin_choices))


class RecordInputs:
    """The part of ``Records`` that is text: the origin, the rules for channels, the options and the answers."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.inputs = session.inputs(NAME, DEFAULTS)
        self.options = session.inputs("waveforms", MEASURE_OPTIONS)
        self.drafts = session.inputs(f"{NAME}-drafts", _DRAFTS)
        """What stands in the forms, until a button applies it."""
        self.answers = session.inputs(f"{NAME}-answers", {})
        """To what a list of stations or events leaves open, by the field of ``ReadOptions`` or by column."""
        self.readings = session.inputs(f"{NAME}-readings", READINGS)

    @property
    def typed(self) -> dict[str, str]:
        """What the user has typed about the records, for ``typed_settings``."""
        return {name: self.inputs[name] for name in (*TYPED_ORIGIN, "shift", *CHANNEL_RULES)}

    @property
    def added_spans(self) -> list[Span]:
        """When the waveforms lie that were last added for another event, which is the one to show."""
        return record_sets.read_spans(self.inputs["added_spans"])

    def add_rule(self, name: str, line: str) -> None:
        """Add a line to one of ``CHANNEL_RULES``, in place of any other value for the same channels."""
        channels = line.rpartition("=")[0]
        lines = [each for each in self.inputs[name].splitlines() if each != line]
        if name != "accepted":  # A channel may have several accepted flags.
            lines = [each for each in lines if each.rpartition("=")[0] != channels]
        # The newest takes precedence, which among sensitivities is the first.
        self.inputs[name] = "\n".join([line, *lines] if name == "sensitivities" else [*lines, line])

    def remove_rule(self, name: str, *lines: str) -> None:
        self.inputs[name] = "\n".join(each for each in self.inputs[name].splitlines() if each not in lines)

    def take_step(self, step: "NextStep", archive: "Archive | None") -> None:
        """Make the changes of one of the core's next steps for ``archive``, as if they had been typed."""
        if origins := [value for option, value in step.changes if option == "origins"]:
            is_assumed = self.inputs["depth_assumed"] if self.inputs["time"] else archive and _lacks_depths(archive)
            self.inputs.reset(*TYPED_ORIGIN)
            self.inputs["depth_assumed"] = "1" if is_assumed else ""
            for name, text in zip(ORIGIN_FIELDS, origins[0].split(","), strict=True):
                self.inputs[name] = self.drafts[f"origin_{name}"] = text
            self.drafts["depth_typed"] = "" if is_assumed else "1"
            self.inputs["other_origins"] = "\n".join(origins[1:])
        for option, value in step.changes:
            if option == "vertical":
                self.options["vertical"] = "1"
            elif option == "shift_h":
                self.inputs["shift"] = value
            elif option in CHANNEL_RULES:
                self.add_rule(option, value)

    def _join(self, new: "Archive", held: "Archive") -> None:
        """Prepare for more waveforms of the held ones' time. What was typed stays, for the channels that it was for."""
        self._limit_rules(held, new)
        if self.added_spans:
            self.inputs["added_spans"] = record_sets.write_spans(record_sets.stretches(new))

    def _forget_for(self, relation: Relation, new: "Archive", held: "Archive", both: "Archive") -> Phrase | None:
        """Forget what was typed that does not hold for the new waveforms. Returns any remark for the user."""
        if relation is Relation.SAME_TIME:
            return Holding.same_again
        if relation is Relation.UNRELATED:
            self._forget_all()
            self.options.reset()
            return Holding.unrelated
        before = self.typed, self.options["vertical"]
        if relation is Relation.REPEAT:
            origin = {name: self.inputs[name] for name in (*TYPED_ORIGIN, "shift")}
            drafts = dict(self.drafts.changed)
            self._forget_all()
            if new.catalogue is None:
                self.inputs.changed.update({name: text for name, text in origin.items() if text != DEFAULTS[name]})
                self.drafts.changed.update(drafts)
            return Holding.repeated
        if not self._origin_fits(new, both):
            self.inputs.reset(*TYPED_ORIGIN)
            self.drafts.reset(*(f"origin_{name}" for name in ORIGIN_FIELDS), "depth_typed")
            if not self._origin_fits(new, both):
                self.inputs.reset("shift")
        self.inputs.reset("accepted")  # It was a verdict on the earlier waveforms, and nobody has seen these.
        has_other_channels = not set(new.channels()) <= set(held.channels())
        if has_other_channels or record_sets.has_responses(new):
            self.inputs.reset(*CHANNEL_RULES)
        if has_other_channels:
            self.options["vertical"] = ""
        self.inputs["added_spans"] = record_sets.write_spans(record_sets.stretches(new))
        self.readings.reset("reading")
        return Holding.other_time if before != (self.typed, self.options["vertical"]) else None

    def _limit_rules(self, held: "Archive", new: "Archive") -> None:
        """Limit the rules for all channels to the held sensors, if the new waveforms bring others."""
        if set(new.channels()) <= set(held.channels()) or not any(self.inputs[name] for name in CHANNEL_RULES):
            return
        from quakemag.waveforms.processing.orientation import sensor_of
        from quakemag.waveforms.renaming import renamed

        with suppress(InputError):  # A damaged renaming is refused when the records are measured.
            held = renamed(held, typed_settings({"renames": self.inputs["renames"]}).renames)
        sensors = list(dict.fromkeys(str(sensor_of(id)) for id in held.channels()))
        # A sensitivity that names no channels serves only those with no response, and overrides nothing.
        for name, everything in (("sample_units", ("", "*")), ("accepted", ("", "*")), ("sensitivities", ("*",))):
            lines = []
            for line in self.inputs[name].splitlines():
                channels, _, value = line.rpartition("=")
                lines += [f"{sensor}={value}" for sensor in sensors] if channels in everything else [line]
            self.inputs[name] = "\n".join(lines)

    def _origin_fits(self, new: "Archive", both: "Archive") -> bool:
        """Whether, with the typed origin and shift, the new waveforms hold the waves of some event."""
        from quakemag.waveforms.association import given_origins, is_recorded

        try:
            settings = typed_settings(self.typed)
        except InputError:
            return False
        placed = replace(new, inventory=both.inventory)
        return any(is_recorded(placed, origin, settings) for origin in given_origins(both, settings))

    def _forget_all(self) -> None:
        """Forget all that was typed about the records, and the edits of their readings."""
        for group, values in self.session.values.items():
            if group.partition("-")[0] == NAME:
                values.clear()
        self.options["vertical"] = ""
