"""The event sheet: several stations' readings of one event, typed or pasted."""

from collections.abc import Mapping
from functools import cache

from quakemag.event_sheet import EventSheet, SheetSettings, work_out
from quakemag.event_sheet.magnitudes import USUAL_SCALES
from quakemag.messages import InputError, Message, Text
from quakemag.numbers import parse_number
from quakemag.scales import SCALES, Fault, Quantities
from quakemag.scales.faults import EARTH_RADIUS_KM, HIGHEST_GROUND_KM
from quakemag.scales.kinds import type_name
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.sheet.results import summary, tables
from quakemag_web.session import Session
from quakemag_web.translations.reading import Form
from quakemag_web.translations.sheet import Sheet
from quakemag_web.widgets import button, card, fold, heading, note, number_field, select
from quakemag_web.widgets.controls import text_area

EXAMPLE = """\
STA1 ML 12 0.4 45
STA2 ML N 4.6 0.5 110
STA2 ML E 3.4 0.5 110
STA3 ML 7.5 0.6 180
STA4 ML 1.1 0.7 260
STA4 ML 1.5 0.8 260
STA4 Ms 3.1 5 260
STA5 Ms 1.9 6 420
"""

_DEFAULTS = {"readings": EXAMPLE, "type": "ML", "amplitude_unit": "um", "distance_unit": "km", "depth": "12"} | {
    f"scale_{name}": scale for name, scale in USUAL_SCALES.items()
}


@cache
def _menus() -> dict[str, Mapping[str, Text]]:
    scales: dict[str, Mapping[str, Text]] = {
        f"scale_{name}": {scale.id: scale.name for scale in SCALES.values() if scale.magnitude_type == name}
        for name in USUAL_SCALES
    }
    return scales | {
        "type": {name: type_name(name) for name in USUAL_SCALES},
        "amplitude_unit": {unit: UNIT_SYMBOLS[unit] for unit in ("nm", "um", "mm", "wa-mm")},
        "distance_unit": {"km": "km", "deg": Sheet.degrees},
    }


class SheetPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._inputs = session.inputs("sheet", _DEFAULTS)
        self._replaced: dict[str, str] | None = None
        """What Example or Clear took away, until the user types again."""

    def render(self) -> Markup:
        inputs = self._inputs
        for name, offer in _menus().items():
            if inputs[name] not in offer:
                inputs[name] = _DEFAULTS[name]
        errors: dict[str, Message] = {}
        sheet = self._work_out(errors)
        example = note(Sheet.invented) if inputs["readings"] == EXAMPLE else None
        return join(
            heading(Sheet.title, Sheet.lead),
            h(
                "div.workbench",
                card("result", None, summary(sheet), example),
                self._form(errors),
                h("div.stack", tables(self.session, sheet) if sheet else None, id="details"),
            ),
        )

    def _work_out(self, errors: dict[str, Message]) -> EventSheet | None:
        inputs, numbers = self._inputs, {}
        for name, label in (("depth", Quantities.depth), ("mw", "Mw")):
            try:
                if inputs[name].strip():
                    numbers[name] = parse_number(inputs[name], label)
            except InputError as error:
                errors[name] = error.message
        if not -HIGHEST_GROUND_KM <= numbers.get("depth", 0) <= EARTH_RADIUS_KM:
            errors["depth"] = Fault.DEPTH_IMPOSSIBLE.reason()
        if errors:
            return None
        settings = SheetSettings(
            magnitude_type=inputs["type"],
            amplitude_unit=inputs["amplitude_unit"],
            distance_unit=inputs["distance_unit"],
            scales={name: inputs[f"scale_{name}"] for name in USUAL_SCALES},
            depth_km=numbers.get("depth"),
            mw=numbers.get("mw"),
        )
        try:
            return work_out(inputs["readings"], settings)
        except InputError as error:
            errors["readings"] = error.message
            return None

    def _form(self, errors: Mapping[str, Message]) -> Markup:
        inputs = self._inputs
        other_types = [name for name in USUAL_SCALES if name != "ML" and len(_menus()[f"scale_{name}"]) > 1]
        guide: list[Text] = [
            Sheet.help_cells,
            Sheet.help_types(types=list(_menus()["type"].values())),
            Sheet.help_components,
        ]
        return card(
            "sheet-form",
            Sheet.readings,
            text_area(
                inputs,
                "readings",
                Sheet.columns,
                placeholder=EXAMPLE.partition("\n")[0],
                error=errors.get("readings"),
                changed=self._forget,
            ),
            h(
                "div.pairs",
                self._menu("amplitude_unit", Sheet.amplitude_unit),
                self._menu("distance_unit", Sheet.distance_unit),
                number_field(inputs, "depth", Form.depth, unit="km", signed=True, error=errors.get("depth")),
                self._menu("type", Sheet.usual_type),
            ),
            self._scale_menu("ML"),
            fold(
                "more",
                Sheet.more,
                number_field(inputs, "mw", Sheet.mw, error=errors.get("mw")),
                map(self._scale_menu, other_types),
                is_open=bool(inputs["mw"]),
            ),
            fold("help", Sheet.help, [h("p.hint", line) for line in guide]),
            actions=[
                button("example", Sheet.example, lambda: self._replace({}), style="quiet"),
                button("clear", Sheet.clear, self._clear, style="quiet")
                if self._replaced is None
                else button("undo", Sheet.undo, self._undo, style="quiet"),
            ],
        )

    def _menu(self, name: str, label: Text) -> Child:
        return select(self._inputs, name, label, _menus()[name])

    def _scale_menu(self, magnitude_type: str) -> Child:
        return self._menu(f"scale_{magnitude_type}", Sheet.scale(type=type_name(magnitude_type)))

    def _clear(self) -> None:
        self._replace(self._inputs.changed | {"readings": "", "depth": "", "mw": ""})

    def _replace(self, values: dict[str, str]) -> None:
        if self._inputs["readings"] not in ("", EXAMPLE):
            self._replaced = dict(self._inputs.changed)
        self._inputs.reset()
        self._inputs.changed.update(values)

    def _undo(self) -> None:
        self._replace(self._replaced or {})
        self._forget()

    def _forget(self) -> None:
        self._replaced = None
