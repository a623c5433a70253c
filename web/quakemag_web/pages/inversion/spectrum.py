"""One spectrum with its noise and its traces, and the choice to leave it out."""

from functools import partial

import numpy as np

from quakemag.attenuation import Spectra
from quakemag.reports.attenuation import charts
from quakemag.reports.attenuation.wording import AttenuationTerms, Topics, short_name
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.inversion.parts import SPECTRUM_CARD, figure
from quakemag_web.pages.inversion.state import InversionState
from quakemag_web.translations.inversion import Invert
from quakemag_web.widgets import button, card, number, select

_MOST_CHOICES = 1000


def spectrum_card(bench: InversionState, spectra: Spectra) -> Markup:
    event, station = chosen = bench.chosen
    events = dict.fromkeys([*list(bench.names)[:_MOST_CHOICES], event])
    rows = np.flatnonzero((spectra.event == event) & (spectra.station == station)).tolist()
    result = bench.inversion.regions[bench.region(bench.inversion)] if bench.inversion else None
    noise, traces, remarks = None, None, None
    if (chain := bench.chain) and bench.made:
        from quakemag_web.pages.inversion.records import record_parts

        noise, traces, remarks = record_parts(bench, chain, bench.made, chosen)
    drawing = charts.spectrum_chart(spectra, rows[0], result, noise) if rows else None
    return card(
        SPECTRUM_CARD,
        Topics.spectrum,
        h(
            "div.choosing",
            select(bench.view, "spectrum_event", AttenuationTerms.event, {name: short_name(name) for name in events}),
            select(
                bench.view, "spectrum_station", AttenuationTerms.station, {name: name for name in bench.names[event]}
            ),
            _choice(bench, chosen) if rows else None,
        ),
        _effect(bench, float(spectra.hypocentral_km[rows[0]]), chosen) if rows else None,
        remarks,
        h(
            "div.two-up",
            h("div.stack", figure(bench, "spectrum", drawing, Invert.grey, Invert.in_metres if chain else None))
            if drawing
            else None,
            traces,
        ),
    )


def _choice(bench: InversionState, chosen: tuple[str, str]) -> Child:
    left_out = bench.left_out
    label = Invert.put_back if chosen in left_out else Invert.leave_out
    others = left_out - {chosen}
    return h(
        "div.row",
        button("leave-out", label, partial(bench.leave_out, left_out ^ {chosen})),
        button("put-all-back", Invert.put_all_back(count=len(left_out)), partial(bench.leave_out, frozenset()))
        if others
        else None,
    )


def _effect(bench: InversionState, km: float, chosen: tuple[str, str]) -> Markup:
    """The result is repeated here, since on a phone it is far above."""
    fit = bench.inversion.regions[bench.region(bench.inversion)].fit if bench.inversion else None
    return h(
        "p",
        (h("span.badge.warning", Invert.left_out), " ") if chosen in bench.left_out else None,
        Invert.distance(km=km),
        (" ", Invert.now(q0=number(fit.q0, 1), eta=number(fit.eta, 3))) if fit else None,
        id="spectrum-state",
        role="status",
    )
