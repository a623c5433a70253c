"""Tables that sort and page in Python, so that only the rows in view are drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.messages import Text
from quakemag.numbers import number
from quakemag_web.markup import Child, Markup, current, h
from quakemag_web.session import Inputs
from quakemag_web.translations.shell import Tables
from quakemag_web.widgets.controls import button


@dataclass(frozen=True)
class Column:
    """``values`` are sorted by and shown: as numbers if ``decimals`` is given, or by ``cell`` from the row's index."""

    label: Text
    values: Sequence[Any] | NDArray[Any]
    decimals: int | None = None
    signed: bool = False
    cell: Callable[[int], Child] | None = None
    sortable: bool = True

    def show(self, row: int) -> Child:
        if self.cell:
            return self.cell(row)
        value: Any = self.values[row]
        if self.decimals is not None:
            return number(value, self.decimals, signed=self.signed)
        return value if isinstance(value, Text) else str(value)

    @property
    def alignment(self) -> str:
        return "" if self.decimals is None else ".numeric"


def table(name: str, label: Text, columns: Sequence[Column], *, state: Inputs | None = None, rows: int = 100) -> Markup:
    """The first column heads each row. Given a ``state`` to keep its order and page in, it sorts and pages."""
    order = np.arange(len(columns[0].values))
    if state is None:
        head, pager = [h(f"th{column.alignment}", column.label, scope="col") for column in columns], None
    else:
        head = _sorting_head(name, columns, state)
        order, pager = _page(name, _sorted(order, columns, state[f"{name}-sort"]), rows, state)
    first, *others = columns
    body = [
        h(
            "tr",
            h(f"th{first.alignment}", first.show(row), scope="row"),
            [h(f"td{column.alignment}", column.show(row)) for column in others],
        )
        for row in order.tolist()
    ]
    grid = h("table", h("thead", h("tr", head)), h("tbody", body), id=name, aria_label=label)
    return h("div.table", h("div.scroll", grid, tabindex=0, role="group", aria_label=label), pager)


def _sorting_head(name: str, columns: Sequence[Column], state: Inputs) -> list[Markup]:
    """The order is kept as a column's number, after ``+`` or ``-``."""
    key = f"{name}-sort"

    def sort(index: str) -> None:
        state[key] = f"-{index}" if state[key] == f"+{index}" else f"+{index}"
        state[f"{name}-page"] = "0"

    current().handlers[key] = sort
    return [
        h(
            f"th{column.alignment}",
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
    values = np.asarray(columns[int(sort[1:])].values)
    ranks = values if values.dtype.kind in "fi" else np.unique(values, return_inverse=True)[1]
    # Negating rather than reversing keeps missing values last.
    return np.argsort(-ranks if sort[0] == "-" else ranks, kind="stable")


def _page(name: str, order: NDArray[np.intp], rows: int, state: Inputs) -> tuple[NDArray[np.intp], Markup | None]:
    if len(order) <= rows:
        return order, None
    key, last_page = f"{name}-page", (len(order) - 1) // rows
    page = min(int(state[key]), last_page) if state[key].isdecimal() else 0
    shown = order[page * rows : (page + 1) * rows]

    def turn(to: int) -> Callable[[], None]:
        return lambda: state.__setitem__(key, str(to))

    return shown, h(
        "div.pager",
        h("span", Tables.showing(first=page * rows + 1, last=page * rows + len(shown), total=len(order))),
        button(f"{name}-previous", Tables.previous, turn(page - 1), disabled=page == 0),
        button(f"{name}-next", Tables.next, turn(page + 1), disabled=page == last_page),
    )
