"""The values that an event's magnitudes rest on although nobody gave them."""

from dataclasses import replace

from quakemag.event_sheet.editing import entries_by_line
from quakemag.event_sheet.entries import S_MINUS_P, Entry
from quakemag.event_sheet.settings import USUAL_SCALES
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.pages.sheet.book import Notebook
from quakemag_web.pages.sheet.values import Worked
from quakemag_web.translations.sheet import Assuming
from quakemag_web.widgets.conditions import Condition


def assumed_depth(book: Notebook, worked: Worked) -> list[Condition]:
    if not worked.is_depth_assumed:
        return []
    text = Assuming.depth(km=worked.numbers["depth"])
    return [Condition("depth", text, lambda: book.give_depth(""), is_assumed=True, field="depth")]


def assumptions(book: Notebook, worked: Worked) -> list[Condition]:
    """The depth, and each default that a reading of the event makes use of."""
    settings, changed = worked.settings, book.event.changed
    entries = [entry for row in (worked.sheet.rows if worked.sheet else ()) for entry in row.entries]
    texts = {}
    if any(entry.distance_unit == S_MINUS_P for entry in entries):
        if settings.depth_km is None:
            texts["depth"] = Assuming.surface()
        if "speed" not in changed or "speed" not in worked.numbers:
            texts["speed"] = Assuming.speed(km=settings.s_minus_p_km_s)
    has_ml = any(entry.magnitude_type == "ML" for entry in entries)
    if has_ml and "ML" not in settings.own_scales and worked.values["scale_ML"] == USUAL_SCALES["ML"]:
        texts["scale_ML"] = Assuming.scale(scale=settings.scale_for("ML").name)
    if not worked.is_example:
        if "amplitude_unit" not in changed and _entries(worked) != _entries(worked, amplitude_unit="nm"):
            texts["amplitude_unit"] = Assuming.amplitudes(unit=UNIT_SYMBOLS[settings.amplitude_unit])
        if "distance_unit" not in changed and _entries(worked) != _entries(worked, distance_unit="deg"):
            texts["distance_unit"] = Assuming.distances(unit=UNIT_SYMBOLS[settings.distance_unit])
    others = [Condition(name, text, is_assumed=True, field=name) for name, text in texts.items()]
    return [*assumed_depth(book, worked), *others]


def _entries(worked: Worked, amplitude_unit: str = "um", distance_unit: str = "km") -> dict[int, list[Entry]]:
    """The event's lines as they read if those that state no unit have these."""
    settings = replace(worked.settings, amplitude_unit=amplitude_unit, distance_unit=distance_unit)
    return entries_by_line(worked.values["readings"], settings)
