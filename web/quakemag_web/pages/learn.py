"""Guided examples: short questions, each answered by links into the other pages."""

from collections.abc import Mapping
from dataclasses import dataclass

from quakemag.messages import Phrase
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.translations.learn import Learn
from quakemag_web.widgets import card, heading


@dataclass(frozen=True)
class Lesson:
    question: Phrase
    answer: Phrase
    links: Mapping[Phrase, str]


_SLOPES = "compare?scales=ms-prague,ms-rezapour-pearce-theoretical&show=differences"
_LOCAL = "show=differences&amplitude=1&distance_unit=km"
_CHINA = "ml-china-r11,ml-china-r12,ml-china-r13,ml-china-r14,ml-china-r15"
_ENERGY = "conversions?relation=ms-energy-gutenberg-richter"
LESSONS = {
    "china": Lesson(
        Learn.china, Learn.china_answer, {Learn.see_gap: "compare?scales=ms-prague,ms-gb17740&show=differences"}
    ),
    "agencies": Lesson(
        Learn.agencies,
        Learn.agencies_answer,
        {Learn.at_20: f"{_SLOPES}&distance=20", Learn.at_120: f"{_SLOPES}&distance=120"},
    ),
    "units": Lesson(
        Learn.units,
        Learn.units_answer,
        {
            Learn.micrometres: "calculator?scale=ms-gb17740&amplitude=10&amplitude_unit=um",
            Learn.nanometres: "calculator?scale=ms-gb17740&amplitude=10&amplitude_unit=nm",
        },
    ),
    "regions": Lesson(
        Learn.regions,
        Learn.regions_answer,
        {
            Learn.three_regions: f"compare?scales=ml-hutton-boore,ml-alsaker,ml-di-bona&{_LOCAL}&distance=400",
            Learn.five_tables: f"compare?scales={_CHINA}&{_LOCAL}&distance=300",
        },
    ),
    "step": Lesson(
        Learn.step,
        Learn.step_answer,
        {
            Learn.tenfold: "nomogram?amplitude=100",
            Learn.energy_6: f"{_ENERGY}&magnitude=6",
            Learn.energy_7: f"{_ENERGY}&magnitude=7",
        },
    ),
    "range": Lesson(
        Learn.range,
        Learn.range_answer,
        {
            Learn.at_50: "compare?scales=ms-chen-1,ms-chen-3",
            Learn.at_160: "compare?scales=ms-chen-1,ms-chen-3&distance=160",
        },
    ),
}


class LearnPage(Page):
    def render(self) -> Markup:
        cards = [
            card(
                f"lesson-{name}",
                lesson.question,
                h("p", lesson.answer),
                h("div.row", [h("a.button", label, href=f"#{link}&v=1") for label, link in lesson.links.items()]),
            )
            for name, lesson in LESSONS.items()
        ]
        return join(heading(Learn.title, Learn.lead), h("div.halves.lessons", cards))
