"""The inversion's settings, as fields and as values."""

import math
from functools import partial
from typing import Any

from quakemag import yunnan
from quakemag.attenuation import InversionSettings, Rules, Spectra, Spreading
from quakemag.attenuation.genetic import MISFITS
from quakemag.attenuation.results import SOLVERS
from quakemag.attenuation.selection import parse_signal_to_noise
from quakemag.attenuation.spectra import GROUND_MOTIONS
from quakemag.messages import InputError, Message, Text
from quakemag.numbers import parse_number
from quakemag.readers.geojson import read_regions
from quakemag.regions import Regions
from quakemag.reports.attenuation.wording import AttenuationTerms, Topics
from quakemag_web.markup import Child, Markup, h
from quakemag_web.state.session import Session
from quakemag_web.state.upload import Upload, at_once
from quakemag_web.translations.inversion import Limiting, Setup
from quakemag_web.widgets import button, fold, number_field, select
from quakemag_web.widgets.upload import side_file

_USUAL = InversionSettings()
_MODEL = {
    **dict(zip(("b1", "b2", "b3"), _USUAL.spreading.exponents, strict=True)),
    "vs": _USUAL.vs_km_s,
    **dict(zip(("r1", "r2", "band_low", "band_high"), (*_USUAL.spreading.hinges_km, *_USUAL.band_hz), strict=True)),
}
_LIMITS = {
    **dict(zip(("magnitude_low", "magnitude_high"), Rules.magnitude_range or (), strict=True)),
    "max_depth": Rules.max_depth_km,
    "min_snr": Rules.min_signal_to_noise,
}
_COUNTS = {"min_stations": Rules.min_stations, "min_events": Rules.min_events}
_NUMBERS = _MODEL | _LIMITS | _COUNTS | {"seed": _USUAL.seed}
_DEFAULTS = {name: f"{value:g}" for name, value in _NUMBERS.items()} | {"solver": "direct", "misfit": "squares"}
_DEFAULTS |= {"regions": "", "motion": ""}
_UNITS = {"vs": "km/s", "r1": "km", "r2": "km", "band_low": "Hz", "band_high": "Hz", "max_depth": "km"}
_LIFTED = {"magnitudes": {"magnitude_low": "", "magnitude_high": ""}, "min_counts": dict.fromkeys(_COUNTS, "1")}
"""What the fields hold when a rule is lifted, for the rules that have two."""
# The fields that an error of the core belongs to.
_AT_FAULT = {"hinges": "r2", "band": "band_high", "magnitude_range": "magnitude_high"}


class SettingsForm:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._inputs = session.inputs("inversion", _DEFAULTS)
        self._own_regions = Upload(session, "spectra-regions", at_once(read_regions), self._use_own_regions)
        self.errors: dict[str, Message] = {}

    def read(self) -> InversionSettings | None:
        """The settings in the form, or ``None`` if a field is refused. ``errors`` then says why."""
        inputs, values, self.errors = self._inputs, dict[str, Any](), {}
        for name in _NUMBERS:
            try:
                values[name] = self._number(name)
            except InputError as error:
                self.errors[name] = error.message
        if self.errors:
            return None
        low, high = values["magnitude_low"], values["magnitude_high"]
        magnitudes = (-math.inf if low is None else low, math.inf if high is None else high)
        choices = {"solver": SOLVERS, "misfit": MISFITS, "motion": GROUND_MOTIONS}
        chosen: dict[str, Any] = {name: inputs[name] for name, known in choices.items() if inputs[name] in known}
        try:
            return InversionSettings(
                spreading=Spreading((values["b1"], values["b2"], values["b3"]), (values["r1"], values["r2"])),
                vs_km_s=values["vs"],
                band_hz=(values["band_low"], values["band_high"]),
                rules=Rules(
                    magnitude_range=None if low is high is None else magnitudes,
                    max_depth_km=values["max_depth"],
                    min_signal_to_noise=values["min_snr"],
                    **{name: values[name] for name in _COUNTS},
                ),
                seed=values["seed"],
                regions=self._regions(),
                **chosen,
            )
        except InputError as error:
            steepest = max(("b1", "b2", "b3"), key=lambda name: abs(values[name]))
            field = error.field or "regions"
            self.errors[(_AT_FAULT | {"spreading": steepest}).get(field, field)] = error.message
            return None

    def _number(self, name: str) -> float | None:
        text, label = self._inputs[name], getattr(Setup, name)
        if name in _LIMITS and not text.strip():
            return None
        if name == "min_snr":
            return parse_signal_to_noise(text, label)
        value = parse_number(text, label)
        if name in _MODEL or name in _LIMITS:
            return value
        if value < (least := int(name in _COUNTS)) or not value.is_integer():
            raise InputError(Setup.whole_number(name=label, least=least))
        return int(min(value, 1e9))

    def _regions(self) -> Regions | None:
        if self._inputs["regions"] == "own":
            return self._own_regions.result
        return yunnan.regions() if self._inputs["regions"] == "yunnan" else None

    def lift(self, name: str) -> None:
        """Take a rule of selection, the regions or the choice of ground motion out of force."""
        for field, text in _LIFTED.get(name, {name: ""}).items():
            self._inputs[field] = text

    def _reset(self) -> None:
        with self._session.undoable(Limiting.the_settings):
            self._inputs.reset()

    def _use_own_regions(self) -> None:
        self._inputs["regions"] = "own"

    def render(self, spectra: Spectra, funnel: Child, *, needs_selection: bool, is_table: bool) -> Child:
        menu = partial(select, self._inputs)
        motions: dict[str, Text] = {"": Setup.as_file(motion=getattr(Setup, spectra.motion))}
        regions: dict[str, Text] = {"": Setup.region_column if is_table else Setup.no_regions, "yunnan": Setup.yunnan}
        if files := self._own_regions.files:
            regions["own"] = Setup.own_regions(file=files[0][0])
        genetic = (
            menu("misfit", Setup.misfit, {name: getattr(AttenuationTerms, name) for name in MISFITS}),
            self._field("seed"),
        )
        method = [
            menu("solver", AttenuationTerms.solver, {name: getattr(AttenuationTerms, name) for name in SOLVERS}),
            genetic if self._inputs["solver"] == "genetic" or "seed" in self.errors else None,
            menu("motion", Setup.motion, motions | {name: getattr(Setup, name) for name in GROUND_MOTIONS})
            if is_table
            else None,
        ]
        if spectra.latitude is not None or self._inputs["regions"]:
            method.append(menu("regions", Setup.regions, regions))
            method.append(side_file(self._own_regions, Setup.choose_regions, "GeoJSON"))
        limits = h("div.pairs", map(self._field, _LIMITS | _COUNTS))
        return (
            fold("model", Setup.model, h("div.pairs", map(self._field, _MODEL)), h("p.hint", Setup.usual)),
            fold(
                "selection", Topics.selection, limits, h("p.hint", Setup.study_rules), funnel, is_open=needs_selection
            ),
            fold("method", Setup.method, *method),
            h("div.row", button("reset", Setup.reset, self._reset)) if self._inputs.changed else None,
        )

    def _field(self, name: str) -> Markup:
        return number_field(
            self._inputs,
            name,
            getattr(Setup, name),
            unit=_UNITS.get(name),
            error=self.errors.get(name),
            placeholder=Setup.no_limit if name in _LIMITS else None,
            signed=name in ("b1", "b2", "b3", "magnitude_low"),
            letters=name == "min_snr",
        )
