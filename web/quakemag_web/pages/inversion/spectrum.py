"""One spectrum with its noise and its traces, and the choice to leave it out."""

from functools import partial

import numpy as np

from quakemag.attenuation import Spectra
from quakemag.reports.attenuation import charts
from quakemag.reports.attenuation.wording import AttenuationTerms, Topics, short_name
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.inversion.parts import MOST_CHOICES, SPECTRUM_CARD, figure
from quakemag_web.pages.inversion.state import InversionState
from quakemag_web.translations.inversion import Invert, Limiting
from quakemag_web.widgets import button, card, number, select


def spectrum_card(state: InversionState, spectra: Spectra) -> Markup:
    event, station = chosen = state.chosen
    events = dict.fromkeys([*list(state.names)[:MOST_CHOICES], event])
    rows = np.flatnonzero((spectra.event == event) & (spectra.station == station)).tolist()
    result = state.inversion.regions[state.region(state.inversion)] if state.inversion else None
    noise, traces, remarks = None, None, None
    if (chain := state.chain) and state.made:
        from quakemag_web.pages.inversion.records import record_parts

        noise, traces, remarks = record_parts(state, chain, state.made, chosen)
    drawing = charts.spectrum_chart(spectra, rows[0], result, noise) if rows else None
    return card(
        SPECTRUM_CARD,
        Topics.spectrum,
        h(
            "div.choosing",
            select(state.view, "spectrum_event", AttenuationTerms.event, {name: short_name(name) for name in events}),
            select(
                state.view, "spectrum_station", AttenuationTerms.station, {name: name for name in state.names[event]}
            ),
            _choice(state, chosen) if rows else None,
        ),
        _effect(state, float(spectra.hypocentral_km[rows[0]]), chosen) if rows else None,
        remarks,
        h(
            "div.two-up",
            h("div.stack", figure(state, "spectrum", drawing, Invert.grey, Invert.in_metres if chain else None))
            if drawing
            else None,
            traces,
        ),
    )


def _choice(state: InversionState, chosen: tuple[str, str]) -> Child:
    left_out = state.left_out
    label = Invert.put_back if chosen in left_out else Invert.leave_out
    others = left_out - {chosen}

    def put_all_back() -> None:
        with state.session.undoable(Limiting.the_left_out):
            state.leave_out(frozenset())

    return h(
        "div.row",
        button("leave-out", label, partial(state.leave_out, left_out ^ {chosen})),
        button("put-all-back", Invert.put_all_back(count=len(left_out)), put_all_back) if others else None,
    )


def _effect(state: InversionState, km: float, chosen: tuple[str, str]) -> Markup:
    """The result is repeated here, since on a phone it is far above."""
    fit = state.inversion.regions[state.region(state.inversion)].fit if state.inversion and state.is_current else None
    return h(
        "p",
        (h("span.badge.warning", Invert.left_out), " ") if chosen in state.left_out else None,
        Invert.distance(km=km),
        (" ", Invert.now(q0=number(fit.q0, 1), eta=number(fit.eta, 3))) if fit else None,
        id="spectrum-state",
        role="status",
    )
