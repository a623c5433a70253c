"""The options that answer what any table leaves open, be it of readings, events or stations."""

import argparse

from quakemag.questions import DATE_ORDERS


def add_list_options(group: "argparse._ArgumentGroup") -> None:
    group.add_argument(
        "--column",
        action="append",
        default=[],
        type=_assignment,
        metavar="FIELD=HEADER",
        help="the column that holds a field, such as station=Sta; may be repeated",
    )
    group.add_argument("--depth-unit", choices=("km", "m"), help="for tables")
    group.add_argument("--date-order", choices=DATE_ORDERS)
    group.add_argument("--decimal-mark", choices=(".", ","), metavar=".|,")
    group.add_argument("--encoding", help="such as gbk; by default it is detected")


def _assignment(text: str) -> tuple[str, str]:
    field, equals, header = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write FIELD=HEADER, not {text!r}")
    return field.strip(), header.strip()
