"""The filters, choices and assumed values that stand beside the headline of each page that works on a report."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from quakemag.messages import InputError, Text
from quakemag.network.deviations import choose_type, uses_computed
from quakemag.network.settings import SPANS
from quakemag.readers import Report
from quakemag.reports.deviations.conditions import (
    InForce,
    assumed_depth,
    assumed_in_reading,
    choices_in_words,
    scale_in_words,
    settings_in_words,
    unticked_in_measuring,
)
from quakemag_web.markup import Markup
from quakemag_web.pages.stations.form import SCALE_FIELDS, label
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.translations.stations import Options
from quakemag_web.widgets.conditions import Condition, conditions
from quakemag_web.widgets.upload import answer_conditions

_FIELDS = {
    "magnitude_type": ("type",),
    "days": ("day_low", "day_high"),
    "drop_outliers": ("drop_outliers", "outlier_exceptions"),
    "scale": ("scale", "components", *SCALE_FIELDS),
    "combination": ("components",),
    **{name: (f"{name}_low", f"{name}_high") for name in (*SPANS, "day")},
}
"""The form's fields behind each condition, where they are not just the one of its name."""


def report_conditions(workspace: Workspace, *, settings: Collection[str] | None = None) -> Markup:
    """The row for a page that uses the station magnitudes. ``settings`` names those that affect it, if not all do."""
    listed = []
    if report := workspace.report:
        listed = [
            *_settings(workspace, settings),
            *_scale(workspace, report),
            *_choices(workspace),
            *_unticked_in_measuring(workspace, report),
            *_reading(workspace, report),
        ]
    return conditions(workspace.session, "filters", listed)


def reading_conditions(workspace: Workspace, report: Report) -> Markup:
    """The row for a page that uses the readings as they were read, whatever is filtered or chosen."""
    return conditions(workspace.session, "filters", _reading(workspace, report))


def input_conditions(workspace: Workspace) -> list[Condition]:
    """What the user said about the input: how to read the files, or what was typed about the records it follows."""
    source = workspace.source
    if source.page != "waveforms" or source.is_example or source.is_lost:
        return answer_conditions(workspace.upload)
    from quakemag_web.widgets.records.in_force import typed_conditions

    # An assumed depth comes with the readings, and is listed from them.
    typed = [condition for condition in typed_conditions(workspace.session) if not condition.is_assumed]
    return [replace(condition, key=f"records-{condition.key}") for condition in typed]


def _reset(workspace: Workspace, key: str) -> Callable[[], None]:
    return partial(workspace.inputs.reset, *_FIELDS.get(key, (key,)))


def _settings(workspace: Workspace, only: Collection[str] | None) -> list[Condition]:
    """The settings in force, and the fields that are refused and so have no effect."""
    words: dict[str, Text] = dict(settings_in_words(workspace.settings()))
    words |= {name: Options.refused(field=label(name)) for name in workspace.errors}
    return [
        Condition(key, text, _reset(workspace, key), is_refused=key in workspace.errors)
        for key, text in words.items()
        if only is None or key in only or key in SCALE_FIELDS
    ]


def _scale(workspace: Workspace, report: Report) -> list[Condition]:
    try:
        magnitudes = workspace.magnitudes(report)
        is_computed = uses_computed(magnitudes, choose_type(magnitudes, workspace.inputs["type"] or None))
    except InputError:
        scale = workspace.scale
        return [Condition("scale", InForce.scale(scale=scale.name), _reset(workspace, "scale"))] if scale else []
    words = scale_in_words(magnitudes) if is_computed else {}
    listed = []
    if words and magnitudes.is_usual_scale:
        listed.append(
            Condition("scale", words.pop("scale"), is_assumed=True, field="scale", show_field=workspace.show_form)
        )
    return [*listed, *(Condition(key, text, _reset(workspace, key)) for key, text in words.items())]


def _choices(workspace: Workspace) -> list[Condition]:
    log = workspace.log
    choices = log.choices

    def put_stations_back() -> None:
        for station in choices.stations_left_out:
            log.leave_out(station, is_left_out=False)

    def forget_ticks(used: bool) -> None:
        for tick in choices.ticks:
            if tick.used == used:
                log.forget(tick)

    removers: dict[str, Callable[[], None]] = {
        "ignore_weights": _reset(workspace, "ignore_weights"),
        "stations_left_out": put_stations_back,
        "unticked": partial(forget_ticks, False),
        "ticked": partial(forget_ticks, True),
    }
    return [Condition(key, text, removers[key]) for key, text in choices_in_words(choices).items()]


def _unticked_in_measuring(workspace: Workspace, report: Report) -> list[Condition]:
    text = unticked_in_measuring(workspace.readings(report))
    return [Condition("unticked_in_measuring", text)] if text else []


def _reading(workspace: Workspace, report: Report) -> list[Condition]:
    """How the files were read: the user's answers, and what the readers assumed."""
    assumed = assumed_in_reading(report.notes)
    listed = [Condition(f"assumed-{number}", text, is_assumed=True) for number, text in enumerate(assumed)]
    return [*input_conditions(workspace), *listed, *_depth(workspace, report)]


def _depth(workspace: Workspace, report: Report) -> list[Condition]:
    """Depths that nobody gave. Those of the notebook can be changed there."""
    if (depth := assumed_depth(report.readings)) is None:
        return []
    if workspace.source.page != "sheet":
        return [Condition("depth", depth, is_assumed=True)]

    def open_notebook() -> None:
        workspace.session.next_page = "sheet"

    return [Condition("depth", depth, is_assumed=True, field="depth", show_field=open_notebook)]
