"""Tables that run a key across the top, and sheets that each give one value as a matrix."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from engine.case.schema import Sheet, is_required
from engine.case.table import Origin
from engine.workbook.files.grid import BLANK, Cells, Grid, TableCells, likely
from engine.workbook.layout.body import body_rows
from engine.workbook.layout.columns import Group, is_remark, place_of
from engine.workbook.layout.headings import Header, Heading, filled_rows, read_heading, spellings
from engine.workbook.layout.totals import is_total
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import as_text, label_key, name_key, quoted
from engine.workbook.values.unlimited import says_absent
from engine.workbook.values.words import is_every, repeat_down


def across_groups(grid: Grid, headings: Sequence[Heading], problems: ProblemList) -> list[Group]:
    """The names across the top, each with its one column or its three."""
    groups: list[Group] = []
    for _, run in groupby(headings, lambda h: h.column if h.part is None else (h.text,)):
        group = tuple(sorted(run, key=lambda heading: heading.part or 0))
        if (is_total(group[0].cell) and label_key(group[0].text) not in grid.names) or is_remark(group[0]):
            message = f"The column {quoted(group[0].cell)} was not taken for a name, and was skipped."
            problems.warn(place_of(grid, group[0]), message)
        elif len(group) > 3:
            problems.error(place_of(grid, group[1]), f"{quoted(group[0].cell)} is listed twice. Keep one.")
        else:
            groups.append(group)
    return groups


def melted(
    grid: Grid,
    sheet: Sheet,
    down: Mapping[str, tuple[Cells, ...]],
    across: Sequence[Group],
    rows: Sequence[int],
    key: str,
    value: str,
    problems: ProblemList,
) -> TableCells:
    """One row for each filled cell of a matrix, with the columns `down` its side repeated."""
    filled = np.zeros((len(rows), len(across)), dtype=bool)
    # A demand of "n/a" is one that nobody knows, and must be asked for.
    may_be_absent = value not in ("demand", "quantity")
    for index, group in enumerate(across):
        for heading in group:
            column = grid.column(heading.column, rows)
            blanks = {BLANK, *(filter(says_absent, set(column)) if may_be_absent else ())}
            filled[:, index] |= np.array([cell not in blanks for cell in column], dtype=bool)
    # Periods take their order from first appearance, which a gap in the first row must not upset.
    by_row = not filled.size or filled[0].all() or not any(k.defines for k in sheet.keys if k.name == key)
    lines, tops = np.nonzero(filled) if by_row else np.nonzero(filled.T)[::-1]
    required = {column.name for column in sheet.keys if not column.optional}
    columns = {
        name: tuple(
            (repeat_down(name, part, problems) if name in required else part).take(lines) for part in parts
        )
        for name, parts in down.items()
    }
    columns[key] = (
        Cells.at(grid, [(group[0].row, min(h.column for h in group)) for group in across]).take(tops),
    )
    columns[key] = (replace(columns[key][0], values=[across[top][0].cell for top in tops.tolist()]),)
    at_rows = np.array(rows, dtype=np.int64)[lines]
    parts = []
    for part in range(max(map(len, across), default=1)):
        at = np.array([group[part % len(group)].column for group in across], dtype=np.int64)[tops]
        cells = list(map(grid.cell, at_rows.tolist(), at.tolist()))
        parts.append(Cells(cells, Origin(grid.name, at_rows, at), separator=grid.separator))
    columns[value] = tuple(parts)
    return TableCells(grid.name, len(lines), columns)


def read_matrix(grid: Grid, sheet: Sheet, value: str, problems: ProblemList) -> TableCells | None:
    """A sheet such as `Lanes cost`. Its corner may say anything; further keys may have columns."""
    lines = list(filled_rows(grid))
    if not lines:
        return TableCells(grid.name, 0, {})
    left = min([min(line) for _, line in lines if len(line) > 1] or lines[0][1])
    widest = max(len(line) for _, line in lines)
    # A blank corner leaves the headings one cell short of the widest row; a title is shorter still.
    row, line = next(
        (row, line)
        for row, line in lines
        if len(line) == widest or (max(line) > left and 2 * (len(line) + 1) > widest)
    )
    first, others = sheet.keys[0], sheet.keys[1:]
    known = spellings(key.name for key in sheet.keys)
    headings = [read_heading(row, column, cell, known) for column, cell in line.items() if column >= left]
    if not any(heading.name == first.name for heading in headings):
        corner = Heading(row, left, line.get(left, BLANK), first.name)
        headings = [corner, *(heading for heading in headings if heading.column != left)]
    header = Header(row, tuple(headings))
    free = [key for key in others if key.name not in header.names]
    missing = [key.name for key in free[1:] if is_required(key)]
    if missing or not free:
        message = f"A matrix has {first.name} down its side and {others[0].name} across its top. " + (
            f"Add a column for {' and '.join(missing)}." if missing else f"Name a plain table {sheet.name}."
        )
        problems.error(place_of(grid, headings[0]), message)
        return None
    named = [heading for heading in headings if heading.name]
    across = across_groups(grid, [heading for heading in headings if not heading.name], problems)
    rows = body_rows(grid, sheet, header, [*named, *(group[0] for group in across)], problems)
    down = {heading.name: (Cells.down(grid, heading.column, rows),) for heading in named if heading.name}
    return melted(grid, sheet, down, across, rows, free[0].name, value, problems)


def joined(
    sheet: Sheet, base: TableCells, matrices: Mapping[str, TableCells], problems: ProblemList
) -> TableCells:
    """The rows of `base`, with each matrix's value looked up for them."""
    columns = dict(base.columns)
    for key in sheet.keys:
        if not key.optional and key.name in columns:
            columns[key.name] = (repeat_down(key.name, columns[key.name][0], problems),)
    keys = _keys(sheet, replace(base, columns=columns))
    listed = set(keys)
    for value, matrix in matrices.items():
        if not matrix.size:
            if is_required(sheet.columns[value]):
                problems.error(
                    (matrix.name, None), f"This sheet is empty, and {value} is required. Fill it in."
                )
            continue
        cells = likely(matrix.columns[value])
        if value in columns:
            message = f"{value} is given both here and in {base.name}. Keep one of the two."
            problems.error((matrix.name, None), message)
        entries: dict[tuple[str, ...], int] = {}
        for entry, names in enumerate(_keys(sheet, matrix)):
            if entries.setdefault(names, entry) != entry:
                message = f"The same pair already has a figure in {cells.place(entries[names])[1]}. Keep one."
                problems.error(cells.place(entry), message)
            elif names not in listed and cells.values[entry] != sheet.numbers[value].default:
                pair = ", ".join(
                    quoted(matrix.columns[k.name][0].values[entry])
                    for k in sheet.keys[:2]
                    if k.name in matrix.columns
                )
                message = (
                    f"{pair} has a figure here but none in {base.name}. Add it there, or clear this cell."
                )
                problems.error(cells.place(entry), message)
        chosen = np.array([entries.get(names, -1) for names in keys], dtype=np.int64)
        columns[value] = tuple(part.take(chosen) for part in matrix.columns[value])
        for row in np.flatnonzero((chosen < 0) & is_required(sheet.columns[value])).tolist():
            message = f"{matrix.name} has no figure for this entry. Add it there, or clear this."
            problems.error(likely(list(base.columns.values())[-1]).place(row), message)
    return TableCells(base.name, base.size, columns)


def _keys(sheet: Sheet, block: TableCells) -> list[tuple[str, ...]]:
    columns = []
    for key in sheet.keys:
        cells = block.columns[key.name][0].values if key.name in block.columns else [BLANK] * block.size
        keys = {cell: BLANK if is_every(as_text(cell)) else name_key(as_text(cell)) for cell in set(cells)}
        columns.append([keys[cell] for cell in cells])
    return list(zip(*columns, strict=True))
