"""A chart's place in the page, and its legend."""

from quakemag.charts import Chart
from quakemag_web.markup import Child, Markup, current, h


def chart(name: str, drawing: Chart, *, caption: Child = None) -> Markup:
    """The legend is HTML, so that it wraps on a phone and covers no data."""
    current().charts[name] = drawing
    legend = [
        h("li", h(f"span.key.{series.kind}{'.dashed' * series.dashed}", style=f"color:{series.colour}"), series.label)
        for series in drawing.legend
    ]
    plot = h("div.plot", id=f"plot-{name}", data_plot=name, style=f"height:{drawing.height}px")
    return h(
        "figure.chart",
        h("ul.legend", legend) if legend else None,
        h("div", plot, role="img", aria_label=drawing.title),
        h("figcaption", caption) if caption else None,
    )
