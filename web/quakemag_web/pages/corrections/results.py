"""The held-out test, the corrections and the curve."""

from quakemag.calibration import Calibration
from quakemag.reports.calibration.frames import calibration_frame
from quakemag.reports.calibration.sections import (
    Words,
    correction_columns,
    corrections_chart,
    curve_chart,
    helps,
    verdict,
)
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.session import Session
from quakemag_web.translations.corrections import Solving
from quakemag_web.widgets import card, chart, csv_button, note, number, stats, table
from quakemag_web.widgets.chart_files import chart_downloads


def answer(calibration: Calibration) -> Markup:
    notes = [note(message, "warning") for message in calibration.notes]
    if (scatter := calibration.scatter) is None:
        return join(h("div", note(verdict(calibration), "warning"), id="no-result"), notes)

    def after(value: float) -> Markup:
        return join(
            number(value, 3), " ", h("small.thin", number(-100 * scatter.reduction(value), 0, signed=True), "%")
        )

    figures = [
        (Words.uncorrected, number(scatter.before, 3)),
        (Words.by_mean, after(scatter.mean_deviation)),
        (Words.joint, after(scatter.joint)),
    ]
    return join(
        h("div", note(verdict(calibration), "info" if helps(scatter) else "warning"), id="verdict"),
        h("div", stats(figures), id="scatter", role="group", aria_label=Solving.units),
        h("p.hint", Words.how_tested),
        notes,
    )


def corrections_cards(workspace: Workspace, calibration: Calibration) -> Markup:
    session, result, enough = workspace.session, calibration.deviations, calibration.enough_samples
    columns, drawing = correction_columns(calibration), corrections_chart(calibration)
    too_few = None if enough.all() else h("p.hint", Words.too_few(count=result.settings.min_samples))
    return h(
        "div.halves",
        card(
            "corrections-card",
            Words.corrections,
            table("corrections", Words.corrections, columns, state=workspace.tables, rows=25),
            h("p.hint", Words.how_solved),
            too_few,
            actions=csv_button(session, "corrections", Solving.download_csv, lambda: calibration_frame(calibration)),
        ),
        card(
            "corrections-chart",
            Words.joint,
            chart("corrections", drawing),
            chart_downloads(session, "corrections-chart", drawing),
        ),
    )


def curve_card(session: Session, calibration: Calibration) -> Markup | None:
    if (curve := calibration.curve) is None:
        return None
    drawing = curve_chart(curve, solved=bool(calibration.solved))
    return card(
        "curve-card",
        Words.curve,
        chart("distance-curve", drawing, caption=Words.equation(equation=curve.equation) if curve.equation else None),
        chart_downloads(session, "distance-curve", drawing, frame=lambda: curve.as_columns()),
    )
