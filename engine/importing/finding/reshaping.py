"""Turns matrices, tableaux and tables on their side into lists of records."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.case.table import Origin
from engine.importing.finding.blocks import Block
from engine.importing.finding.columns import (
    KEY_NOTIONS,
    add_column,
    figure_columns,
    is_key,
    subject_of,
)
from engine.importing.finding.labels import SPANS, label
from engine.importing.finding.layouts import edge_rows, names_across
from engine.importing.finding.legs import lists_legs
from engine.importing.finding.tables import ACROSS, DOWN, FIGURES, SourceColumn, SourceTable
from engine.workbook.files.grid import BLANK, Cells
from engine.workbook.values.spelling import as_text, name_key


def tables_of(
    block: Block, columns: dict[str, SourceColumn], table: SourceTable, names: Collection[str]
) -> Iterator[SourceTable]:
    """`table` has all but its columns. A tableau gives its matrix, then its side, then its foot."""
    if table.layout == "list" or len(columns) == 1:
        yield replace(table, layout="list", columns=columns | _ends_of_routes(columns))
    elif (
        table.layout == "sideways"
        and len(block.rows) == 1
        and next(iter(columns.values())).holds == "figures"
    ):
        top, row = (
            Cells.at(block.grid, [(at, c) for c in block.columns]) for at in (block.top or 0, block.rows[0])
        )
        own = {
            ACROSS: SourceColumn(ACROSS, top, label("")),
            FIGURES: SourceColumn(FIGURES, row, label(subject_of(table.titles))),
        }
        yield replace(table, columns=own)
    elif table.layout == "sideways":
        yield replace(table, columns=_turned(block, block.columns[1:], range(len(block.rows)), table.titles))
    else:
        yield from _tableau(block, columns, table, names)


def _ends_of_routes(columns: dict[str, SourceColumn]) -> dict[str, SourceColumn]:
    """Lyon - Metz, under Route, as a column for each end."""
    for heading, column in columns.items():
        named = column.holds == "names" and column.label.only("transport", "name", "from", "to", "per")
        if named and not lists_legs(column):
            for joint in (r"\s*(?:->|→|>)\s*", r"\s+(?:[-–/]|to)\s+", r"[-–/]"):
                ends = [re.split(joint, as_text(cell)) for cell in column.cells.values]
                if all(len(pair) == 2 for pair in ends) and not all(pair[1].isdigit() for pair in ends):
                    cells = (replace(column.cells, values=own) for own in zip(*ends, strict=True))
                    sides = zip(("from", "to"), cells, strict=True)
                    column.label = label("description")
                    return {
                        f"{heading} ({e})": SourceColumn(f"{heading} ({e})", own, label(e))
                        for e, own in sides
                    }
    return {}


def _turned(
    block: Block, places: Sequence[int], entries: Sequence[int], titles: Sequence[str]
) -> dict[str, SourceColumn]:
    """A record for each of the columns `places`, with a figure from each of the rows `entries`."""
    grid, columns = block.grid, dict[str, SourceColumn]()
    said = {place: label(block.headings.get(place, "")) for place in places}
    units = [place for place in places if said[place].only("unit", "uom")]
    values = [place for place in places if said[place].only("amount", "quantity")] or (
        list(places[:1]) if block.top is None else []
    )
    places = values[:1] or [p for p in places if p not in units and not said[p].only("aside", "total")]
    if block.top is not None and not values:
        corner = block.headings[block.columns[0]]
        cells = replace(
            Cells.at(grid, [(block.top, p) for p in places]), values=[said[p].text for p in places]
        )
        columns[ACROSS] = SourceColumn(
            ACROSS, cells, label(corner if label(corner).only(*KEY_NOTIONS, "name") else "")
        )
    for row in (block.rows[entry] for entry in entries):
        heading = " ".join(as_text(grid.cell(row, place)) for place in (block.columns[0], *units)).strip()
        if heading:
            add_column(columns, heading, heading, Cells.at(grid, [(row, place) for place in places]), titles)
    return columns


def _tableau(
    block: Block, columns: dict[str, SourceColumn], table: SourceTable, names: Collection[str]
) -> Iterator[SourceTable]:
    first = next(iter(columns.values()))
    across, stem = names_across(block, columns, names)
    if not across:
        yield replace(table, layout="list", columns=columns)
        return
    edges = edge_rows(columns, names)
    # Whatever it is called, the last row is an edge if it alone has none of the figures at the side.
    sides = [c.filled for c in figure_columns(columns) if c.heading not in across and c.label.names_a_figure]
    if (
        sides
        and not edges
        and all(side[:-1].all() and not side[-1] for side in sides)
        and name_key(as_text(first.cells.values[-1])) not in names
    ):
        edges = [len(block.rows) - 1]
    inner = np.array(
        [e for e in range(len(block.rows)) if e not in edges and first.cells.values[e] != BLANK], int
    )
    if not len(inner):
        inner, edges = np.arange(len(block.rows)), []
    places = {
        heading: place for heading, place in zip(columns, block.columns, strict=True) if heading in across
    }
    corner = block.headings.get(block.columns[0], "")
    down, top = _corner_words(corner)
    keys = {
        DOWN if column is first else heading: SourceColumn(
            DOWN if column is first else heading,
            column.cells.take(inner),
            label(down) if column is first else column.label,
        )
        for heading, column in columns.items()
        if heading not in across and (column is first or is_key(column))
    }
    lines, tops = np.divmod(np.arange(len(inner) * len(across)), len(across))
    rows, at = np.array(block.rows)[inner][lines], np.array(list(places.values()))[tops]
    grid = block.grid
    figures = Cells(
        list(map(grid.cell, rows.tolist(), at.tolist())), Origin(grid.name, rows, at), "", grid.separator
    )
    headings = replace(
        Cells.at(grid, [(block.top or 0, p) for p in places.values()]), values=[across[h] for h in places]
    )
    titles = (*filter(None, (stem, corner if not down else "")), *table.titles)
    top = top or next(
        (t for t in (stem, *block.titles[:1]) if label(t).has("from") != label(t).has("to")), ""
    )
    melted = {name: SourceColumn(name, key.cells.take(lines), key.label) for name, key in keys.items()}
    ends = label(top).first(("from", "to")) if label(top).figure else top
    melted[ACROSS] = SourceColumn(ACROSS, headings.take(tops), label(ends))
    subject = subject_of(titles)
    shipped = any(label(title).has("transport") for title in titles[:1])
    if not (label(subject).figure or shipped) and any(
        label(as_text(first.cells.values[e])).names_a_figure for e in edges
    ):
        subject = f"Cost {subject}".strip()  # which is what a tableau holds
    melted[FIGURES] = SourceColumn(FIGURES, figures, label(subject))
    yield replace(table, columns=melted, titles=titles)

    side = {
        heading: SourceColumn(heading, column.cells.take(inner), label(column.heading))
        for heading, column in columns.items()
        if heading not in across and column is not first and column.holds == "figures" and not is_key(column)
        if not label(heading).only("total", "transport", "received", *SPANS)
    }
    if side:
        own = {name: SourceColumn(name, key.cells, key.label) for name, key in keys.items()}
        yield replace(table, name=f"{table.name} (side)", layout="list", columns=own | side, titles=())
    if feet := [
        e for e in edges if not label(as_text(first.cells.values[e])).only("total", "received", "transport")
    ]:
        foot = _turned(block, list(places.values()), feet, ())
        foot[ACROSS] = SourceColumn(ACROSS, headings, label(ends))
        yield replace(table, name=f"{table.name} (foot)", layout="list", columns=foot, titles=())


def _corner_words(corner: str) -> tuple[str, str]:
    """What a corner such as "From \\ To" calls the rows, and the columns."""
    down, *top = re.split(r"\s*(?:[\\/|]|->|→)\s*", corner, maxsplit=1)
    if not label(down).has(*KEY_NOTIONS, "country", "region", "name") or label(down).names_a_figure:
        return "", ""
    return down, "".join(top)
