"""What the corrections will do to the report's catalogue, and the choices that decide it."""

from quakemag.calibration import Calibration, Corrections
from quakemag.calibration.apply import apply_to_source
from quakemag.calibration.level import AVERAGE, ZERO_SUM
from quakemag.messages import Message, Text
from quakemag.reports.calibration.change import (
    NOTABLE_SHIFT,
    Changing,
    frequency_chart,
    level_sentence,
    middle_count,
    summarise,
)
from quakemag.reports.calibration.sections import Words
from quakemag_web.markup import Child, Markup, h
from quakemag_web.state.derived import derive
from quakemag_web.state.session import Inputs, Session
from quakemag_web.translations.corrections import Solving, Taking
from quakemag_web.widgets import card, chart, note, number, number_field, select, stats
from quakemag_web.widgets.chart_files import chart_downloads

_LEVELS = {AVERAGE: Solving.keep_average, ZERO_SUM: Solving.zero_sum, "reference": Solving.by_reference}
_METHODS = {"joint": Words.joint, "mean-deviation": Words.by_mean}


def level_fields(inputs: Inputs, error: Message | None, *, methods: bool = False) -> Markup:
    names = number_field(
        inputs, "reference", Solving.reference, error=error, placeholder=Solving.reference_hint, letters=True
    )
    return h(
        "div.fields",
        select(inputs, "method", Taking.method, _METHODS) if methods else None,
        select(inputs, "level", Solving.level, _LEVELS),
        names if inputs["level"] == "reference" else None,
    )


def change_card(
    session: Session, inputs: Inputs, calibration: Calibration, corrections: Corrections, error: Message | None
) -> Markup:
    corrected = derive(session, apply_to_source, corrections, calibration.deviations)
    change, printed, drawing = corrected.change, corrected.change_from_printed, frequency_chart(corrected)
    magnitude, before, after = middle_count(change)
    figures: list[tuple[Text, Child]] = [
        (Changing.mean_shift, h("span", number(change.mean_shift, 3, signed=True), id="mean-shift")),
        (Changing.largest, number(change.largest[1], signed=True)),
        (Changing.at_or_above(magnitude=magnitude), f"{before:,}\xa0→\xa0{after:,}"),
    ]
    said = [
        note(summarise(one, phrase), "warning")
        if abs(one.mean_shift) >= NOTABLE_SHIFT
        else h("p.hint", summarise(one, phrase))
        for one, phrase in ((change, Changing.summary), (printed, Changing.from_printed))
        if one
    ]
    return card(
        "change",
        Changing.title,
        level_fields(inputs, error, methods=corrections.curve is None),
        h("p.hint", level_sentence(calibration.level, corrections.method)),
        stats(figures),
        said,
        chart("frequency", drawing),
        chart_downloads(session, "magnitude-frequency", drawing),
    )
