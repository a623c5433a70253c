"""A printable report as one HTML file, with no scripts and nothing to fetch."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from quakemag import __version__
from quakemag.charts import Chart
from quakemag.charts.svg import to_svg
from quakemag.messages import Language, Text, translate
from quakemag.reports.columns import Column

_STYLE = """
body { max-width: 48rem; margin: 2rem auto; padding: 0 1rem; color: #1b2733; font: 11pt/1.5 system-ui, sans-serif; }
p { margin: 0.4em 0; } h1 { font-size: 1.6em; } h2 { margin-top: 1.6em; font-size: 1.2em; break-after: avoid; }
table { width: 100%; margin: 1em 0; border-collapse: collapse; font-size: 0.8em; font-variant-numeric: tabular-nums; }
th, td { padding: 0.05em 0.5em; border-bottom: 1px solid #dbe2e8; text-align: right; overflow-wrap: anywhere; }
th { border-color: #8795a1; vertical-align: bottom; }
tr > :first-child { text-align: left; } tr, svg { break-inside: avoid; }
svg { display: block; max-width: 100%; height: auto; max-height: 24cm; margin: 1em 0; }
footer { margin-top: 2em; color: #55636f; font-size: 0.9em; }
@media print { body { margin: 0 auto; } }
"""


@dataclass(frozen=True)
class Grid:
    """A table whose cells are already written out."""

    headers: Sequence[Text]
    rows: Iterable[Sequence[Text]]

    @classmethod
    def of(cls, columns: Sequence[Column], only: Iterable[int] | None = None) -> "Grid":
        shown = range(len(columns[0].values)) if only is None else only
        rows = [[column.show(row) for column in columns] for row in shown]
        return cls([column.label for column in columns], rows)


@dataclass(frozen=True)
class Section:
    """A heading, and below it paragraphs, tables and charts."""

    title: Text
    parts: Sequence[Text | Grid | Chart]


def html_report(title: Text, sections: Iterable[Section], language: Language = "en") -> bytes:
    def text(value: Text) -> str:
        return escape(value) if isinstance(value, str) else value.html(language)

    def row(cells: Iterable[Text], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{text(cell)}</{tag}>' for cell in cells)}</tr>\n"

    def part(value: Text | Grid | Chart) -> str:
        if isinstance(value, Grid):
            body = "".join(row(cells, "td") for cells in value.rows)
            return f"<table><thead>{row(value.headers, 'th')}</thead><tbody>{body}</tbody></table>\n"
        return to_svg(value, language) if isinstance(value, Chart) else f"<p>{text(value)}</p>\n"

    body = "".join(f"<h2>{text(section.title)}</h2>\n{''.join(map(part, section.parts))}" for section in sections)
    plain_title = escape(translate(title, language))
    return (
        f'<!doctype html>\n<html lang="{language}"><head><meta charset="utf-8">'
        f'<meta name="viewport" content="width=device-width, initial-scale=1"><title>{plain_title}</title>'
        f"<style>{_STYLE}</style></head>\n<body><h1>{text(title)}</h1>\n{body}"
        f"<footer>quakemag {__version__}</footer></body></html>\n"
    ).encode()
