"""Tables that sort and page in Python, so that only the rows in view are drawn."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from quakemag.messages import Text
from quakemag.numbers import normalise
from quakemag.reports.columns import Column
from quakemag_web.markup import Attribute, Child, Markup, current, h
from quakemag_web.state.session import Inputs
from quakemag_web.translations.search import Searching
from quakemag_web.translations.shell import Paging
from quakemag_web.widgets.controls import bind, button


def table(
    name: str,
    label: Text,
    columns: Sequence[Column],
    *,
    state: Inputs | None = None,
    rows: int = 100,
    only: NDArray[np.intp] | None = None,
    opened: tuple[int, Child] | None = None,
    keyed: bool = False,
) -> Markup:
    """The first column heads each row. Given a ``state`` to keep its order and page in, it sorts and pages.

    It shows ``only`` some rows, in that order until it is sorted. One row can be ``opened``, with content below it.
    Rows that hold controls are ``keyed``, so that these keep the focus as other rows come and go.
    """
    order = np.arange(len(columns[0].values)) if only is None else only
    if state is None:
        head, pager = [h(f"th{_alignment(column)}", column.label, scope="col") for column in columns], None
    else:
        head, order = _sorting_head(name, columns, state), _sorted(order, columns, state[f"{name}-sort"])
        order, pager = _page(name, order, rows, state, opened[0] if opened else -1)
    first, *others = columns

    def line(row: int) -> Child:
        cells = [h(f"td{_alignment(column)}", column.show(row)) for column in others]
        head = h(f"th{_alignment(first)}", first.show(row), scope="row")
        own = h("tr", head, cells, id=f"{name}-row-{row}" if keyed else None)
        if opened is None or opened[0] != row:
            return own
        return own, h("tr.opened", h("td", h("div.stack", opened[1]), colspan=len(columns)), id=f"{name}-opened-{row}")

    grid = h("table", h("thead", h("tr", head)), h("tbody", map(line, order.tolist())), id=name, aria_label=label)
    nothing = h("p.hint", Searching.nothing, role="status") if only is not None and not len(only) else None
    return h("div.table", h("div.scroll", grid, tabindex=0, role="group", aria_label=label), nothing, pager)


def row_button(
    action: str, value: str, label: Child, pressed: Callable[[str], None], style: str = "quiet", **attributes: Attribute
) -> Markup:
    """A button in a table's row. All with one ``action`` share ``pressed``, which is given the row's ``value``."""
    current().handlers[action] = pressed
    return h(f"button.{style}", label, type="button", data_action=action, data_value=value, **attributes)


def search_field(name: str, label: Text, state: Inputs) -> Markup:
    """For the table of that name. ``matching`` gives the rows that it finds."""
    key = f"{name}-search"
    bind(state, key, lambda: state.__setitem__(f"{name}-page", ""))
    plain = dict.fromkeys(("autocomplete", "autocapitalize"), "off")
    entry = h("input", type="text", inputmode="search", spellcheck="false", id=key, name=key, value=state[key], **plain)
    return h("div.search", h("label", label, for_=key), entry)


def matching(name: str, values: NDArray[np.object_], state: Inputs) -> NDArray[np.bool_]:
    """Which of the texts hold any of the words that are searched for, in either case. All do if there are none."""
    words = normalise(state[f"{name}-search"]).upper().replace(",", " ").replace("、", " ").split()
    if not words:
        return np.ones(len(values), dtype=bool)
    return np.array([any(word in text.upper() for word in words) for text in values.tolist()], dtype=bool)


def _alignment(column: Column) -> str:
    return "" if column.decimals is None else ".numeric"


def _sorting_head(name: str, columns: Sequence[Column], state: Inputs) -> list[Markup]:
    """The order is kept as a column's number, after ``+`` or ``-``."""
    key = f"{name}-sort"

    def sort(index: str) -> None:
        state[key] = f"-{index}" if state[key] == f"+{index}" else f"+{index}"
        state[f"{name}-page"] = "0"

    current().handlers[key] = sort
    return [
        h(
            f"th{_alignment(column)}",
            h("button", column.label, type="button", data_action=key, data_value=index)
            if column.sortable
            else column.label,
            scope="col",
            aria_sort={f"+{index}": "ascending", f"-{index}": "descending"}.get(state[key]),
        )
        for index, column in enumerate(columns)
    ]


def _sorted(order: NDArray[np.intp], columns: Sequence[Column], sort: str) -> NDArray[np.intp]:
    if not sort[1:].isdecimal() or int(sort[1:]) >= len(columns):
        return order
    values = np.asarray(columns[int(sort[1:])].values)[order]
    ranks = values if values.dtype.kind in "fi" else np.unique(values, return_inverse=True)[1]
    # Negating rather than reversing keeps missing values last.
    return order[np.argsort(-ranks if sort[0] == "-" else ranks, kind="stable")]


def _page(
    name: str, order: NDArray[np.intp], rows: int, state: Inputs, wanted: int
) -> tuple[NDArray[np.intp], Markup | None]:
    """Until a page is chosen, the one with the ``wanted`` row."""
    if len(order) <= rows:
        return order, None
    key, last_page = f"{name}-page", (len(order) - 1) // rows
    page = min(int(state[key]), last_page) if state[key].isdecimal() else int(np.argmax(order == wanted)) // rows
    if wanted >= 0:
        state[key] = str(page)
    shown = order[page * rows : (page + 1) * rows]

    def turn(to: int) -> Callable[[], None]:
        return lambda: state.__setitem__(key, str(to))

    return shown, h(
        "div.pager",
        h("span", Paging.showing(first=page * rows + 1, last=page * rows + len(shown), total=len(order))),
        button(f"{name}-previous", Paging.previous, turn(page - 1), disabled=page == 0),
        button(f"{name}-next", Paging.next, turn(page + 1), disabled=page == last_page),
    )
