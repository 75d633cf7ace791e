"""A block's columns as they stand, with headings that say too little helped out by the titles."""

from collections.abc import Sequence

from engine.case.table import address
from engine.importing.finding.blocks import Block
from engine.importing.finding.dates import is_period_name
from engine.importing.finding.labels import SCALES, SITE_KINDS, SPANS, UNITS, label
from engine.importing.finding.tables import SourceColumn
from engine.importing.finding.vocabulary import CURRENCIES
from engine.workbook.files.grid import Cells
from engine.workbook.values.spelling import as_text

PARTS = ("low", "likely", "high", "mode")
_MERE_UNITS = (*UNITS, *SPANS, *SCALES, *CURRENCIES, *PARTS, "per", "amount", "total")
_NAMED = (*SITE_KINDS, "customer", "product", "place", "from", "to", "town", "id", "period")
KEY_NOTIONS = (*_NAMED, *SPANS)


def as_list(block: Block, titles: Sequence[str]) -> dict[str, SourceColumn]:
    """A block's columns as they stand."""
    columns: dict[str, SourceColumn] = {}
    for column in block.columns:
        heading = block.headings.get(column, "")
        name = heading or f"Column {address(0, column)[:-1]}"
        # Beside Quantity, Value is money. Alone, it is whatever the title says.
        beside = label(heading).has("amount") and any(
            label(h).figure not in ("", "aside", "amount") for h in block.headings.values()
        )
        add_column(
            columns, name, heading, Cells.down(block.grid, column, block.rows), () if beside else titles
        )
        first = columns[name] if len(columns) == 1 else None
        # Over a column of names, "Capacity (tonnes)" is the title of the table.
        if (
            first
            and first.holds == "names"
            and first.label.figure
            and not first.label.only(*UNITS)
            and not first.label.has(*_NAMED, "name", "aside")
        ):
            titles, first.label = [heading, *titles], label("")
    return columns


def add_column(
    columns: dict[str, SourceColumn], name: str, heading: str, cells: Cells, titles: Sequence[str]
) -> None:
    while name in columns:
        name += " (again)"
    column = columns[name] = SourceColumn(name, cells, label(heading))
    if column.label.only(*SPANS) and all(
        as_text(c).isdigit() and (len(as_text(c)) < 3 or is_period_name(c)) for c in column.sample
    ):
        return  # the weeks, months or years themselves
    if column.holds == "figures" and (not heading or column.label.only(*_MERE_UNITS, "a_size")):
        column.label = label(f"{subject_of(titles)} {heading}".strip())
    elif (
        column.holds == "figures"
        and titles
        and label(titles[0]).only(*UNITS, *SPANS, "per")
        and (label(titles[0]).has("per") or "(" in titles[0])
        and not column.label.span
    ):
        column.label = label(f"{heading} {titles[0]}")


def subject_of(titles: Sequence[str]) -> str:
    """The nearest title that says what the figures are, with any nearer one that gives only their unit."""
    units = ""
    for title in titles:
        if label(title).only(*_MERE_UNITS):
            units += f" {title}"
        elif label(title).figure not in ("", "aside"):
            return title + units
    return units.strip()


def is_key(column: SourceColumn) -> bool:
    """Names, dates, or numbers that stand for names."""
    return column.holds in ("names", "dates") or column.label.only(*KEY_NOTIONS, "name", "per")


def figure_columns(columns: dict[str, SourceColumn]) -> list[SourceColumn]:
    _, *rest = columns.values()
    return [c for c in rest if c.holds in ("figures", "nothing") and not (c.holds == "figures" and is_key(c))]
