"""Tells a table's own rows from the blanks, notes and totals among them."""

import re
from collections.abc import Sequence

import numpy as np

from engine.case.schema import Sheet, is_required
from engine.case.table import address
from engine.workbook.files.grid import BLANK, Grid
from engine.workbook.layout.headings import Header, Heading
from engine.workbook.layout.totals import figure_of, is_total, mentions_total
from engine.workbook.problems import ProblemList
from engine.workbook.values.cells import Unreadable, readings
from engine.workbook.values.spelling import as_text, breakage, label_key, quoted

_PROSE = re.compile(r"^(notes?\b|sources?\b|\* ?\w|# |//)|: |(\S+ ){6}", re.IGNORECASE)


def is_number(cell: object) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, float | int | tuple)
    try:
        return bool(readings(cell))
    except Unreadable:
        return False


def body_rows(
    grid: Grid, sheet: Sheet, header: Header, used: Sequence[Heading], problems: ProblemList
) -> list[int]:
    """The rows that hold the table's entries. Merged cells among them are filled in."""
    _warn_of_rows_above(grid, sheet, used, problems)
    below = range(header.row + 1, len(grid.rows))
    filled = np.zeros(len(below), dtype=bool)
    for heading in used:
        filled |= np.array([cell != BLANK for cell in grid.column(heading.column, below)], dtype=bool)
    rows: list[int] = (np.flatnonzero(filled) + below.start).tolist()
    repeated = grid.rows[header.row]
    rows = [row for row in rows if len(used) < 2 or grid.rows[row] != repeated]
    if rows and _holds_units(grid, sheet, used, rows[0]):
        column, cell = next(iter(grid.line(rows[0]).items()))
        message = f"This row, with {quoted(cell)}, was taken for units and skipped. No figure was converted."
        problems.warn((grid.name, address(rows.pop(0), column)), message)
    _drop_notes(grid, sheet, header, used, rows, problems)
    rows = _without_totals(grid, sheet, used, rows, problems)
    fill_merged(grid, below.start)
    check_headless(grid, sheet, header, rows, problems)
    return rows


def _warn_of_rows_above(grid: Grid, sheet: Sheet, used: Sequence[Heading], problems: ProblemList) -> None:
    """Sorting a table together with its headings leaves entries above them, where titles are expected."""
    figures = [heading.column for heading in used if heading.name in sheet.numbers]
    for row in range(min(heading.row for heading in used)):
        first = grid.cell(row, used[0].column)
        if first != BLANK and any(is_number(grid.cell(row, column)) for column in figures):
            message = "This row stands above the headings, and was skipped. If it is an entry, move it below."
            problems.warn((grid.name, address(row, used[0].column)), message)


def _holds_units(grid: Grid, sheet: Sheet, used: Sequence[Heading], row: int) -> bool:
    """Whether a row has words where the figures belong, and nothing where the names do."""
    cells = [(heading, cell) for heading in used if (cell := grid.cell(row, heading.column)) != BLANK]
    return all(
        heading.name in sheet.numbers and isinstance(cell, str) and not re.search(r"[\d#]", cell)
        for heading, cell in cells
    )


def _drop_notes(
    grid: Grid, sheet: Sheet, header: Header, used: Sequence[Heading], rows: list[int], problems: ProblemList
) -> None:
    """Remove lone texts from the end. Where a name alone makes a row, only prose counts as a note."""
    name_is_enough = sum(map(is_required, sheet.columns.values())) == 1
    lone: list[tuple[int, int, str]] = []
    for row in reversed(rows):
        cells = [(h.column, cell) for h in used if (cell := grid.cell(row, h.column)) != BLANK]
        column, cell = cells[0]
        if len(cells) > 1 or not isinstance(cell, str) or is_number(cell) or breakage(cell):
            break
        lone.append((row, column, cell))
    kept = len(rows) - len(lone)
    above, apart, notes = rows[kept - 1] if kept else header.row, False, set()
    for row, column, text in reversed(lone):
        apart, above = apart or row > above + 1, row
        if _PROSE.search(text) or (apart and not name_is_enough):
            notes.add(row)
            message = f"{quoted(text)} was taken for a note under the table, and skipped."
            problems.warn((grid.name, address(row, column)), message)
    rows[kept:] = [row for row in rows[kept:] if row not in notes]


def _without_totals(
    grid: Grid, sheet: Sheet, used: Sequence[Heading], rows: list[int], problems: ProblemList
) -> list[int]:
    keys = [heading.column for heading in used if heading.name in {key.name for key in sheet.keys}]
    first = min(keys or [heading.column for heading in used])
    totals: dict[int, int] = {}
    if rows:
        column, cell = next(iter(grid.line(rows[-1]).items()))
        closes = is_total(cell) and column <= max([first, *keys]) and _is_sum(grid, rows, column, keys)
        if closes and not _is_name(grid, used, rows, column):
            totals[rows[-1]] = column
    labels = grid.column(first, rows)
    # A subtotal that leaves no required name blank looks like any row, and is known only by its figures.
    required = [key for key in sheet.keys if not key.optional and key.name in {h.name for h in used}]
    summing = {label for label in set(labels) if mentions_total(label)} if len(required) > 1 else set()
    defines = any(key.defines for key in sheet.keys)
    for row, label in zip(rows, labels, strict=True) if summing and defines else ():
        named = label in summing and label_key(as_text(label)) in grid.names
        if label in summing and not named and _stands_alone(grid, row, first, keys):
            totals[row] = first
    for row, column in totals.items():
        message = (
            f"The row {quoted(grid.cell(row, column))} was taken for a sum of other rows, and skipped. "
            "If that is a name, add a word to it wherever it stands."
        )
        problems.warn((grid.name, address(row, column)), message)
    return [row for row in rows if row not in totals]


def _is_name(grid: Grid, used: Sequence[Heading], rows: Sequence[int], column: int) -> bool:
    """Whether a last row called Total is an entry: one named elsewhere, or a customer far from any sum."""
    if label_key(as_text(grid.cell(rows[-1], column))) in grid.names:
        return True
    columns = {heading.name: heading.column for heading in used}
    if columns.get("customer") != column or "demand" not in columns or columns.keys() & {"product", "period"}:
        return False
    *others, own = map(figure_of, grid.column(columns["demand"], rows))
    # A total that was not brought up to date is still near the sum.
    whole = float(np.nansum(others))
    return abs(own - whole) > 0.2 * whole


def _is_sum(grid: Grid, rows: Sequence[int], column: int, keys: Sequence[int]) -> bool:
    """Summing every column also sums numbered periods, which gives a number that no row above has."""
    lasts = {key: grid.cell(rows[-1], key) for key in keys}
    summed = [
        key for key, cell in lasts.items() if is_number(cell) and cell not in grid.column(key, rows[:-1])
    ]
    return _stands_alone(grid, rows[-1], column, [key for key in keys if key not in summed])


def _stands_alone(grid: Grid, row: int, column: int, keys: Sequence[int]) -> bool:
    """A firm may be called Total; a row that also names a product or period is no sum."""
    others = (grid.cell(row, key) for key in keys if key != column)
    return all(as_text(cell) in (BLANK, "-") or is_total(cell) for cell in others)


def fill_merged(grid: Grid, first_row: int) -> None:
    width = max(map(len, grid.rows), default=0) if grid.merged else 0
    room = width * len(grid.rows)  # ranges that overlap, as no sound file's do, cannot cost more than this
    for top, left, bottom, right in grid.merged:
        rows, columns = range(top, min(bottom + 1, len(grid.rows))), range(left, min(right + 1, width))
        room -= len(rows) * len(columns)
        if top >= first_row and room >= 0:
            value = grid.cell(top, left)
            for row in rows:
                for column in columns:
                    grid.put(row, column, value)


def check_headless(
    grid: Grid, sheet: Sheet, header: Header, rows: Sequence[int], problems: ProblemList
) -> None:
    """Report cells under no heading, since they may be the rest of the number on their left."""
    headed = {heading.column: heading for heading in header.headings}
    width = max((len(grid.rows[row]) for row in rows), default=0)
    for column in range(width):
        if column in headed:
            continue
        cells = zip(rows, grid.column(column, rows), strict=True)
        row, cell = next(((row, cell) for row, cell in cells if cell != BLANK), (None, BLANK))
        if row is None:
            continue
        place = grid.name, address(row, column)
        left = sheet.numbers.get(headed[column - 1].name or "") if column - 1 in headed else None
        three = column + 1 not in headed and is_number(cell) and is_number(grid.cell(row, column + 1))
        if grid.separator and column == len(grid.rows[header.row]) and is_number(as_text(cell).strip(")]")):
            message = (
                f"This line has more fields than the heading line, from {quoted(cell)} on. "
                "Put quotes around any value that holds the separator, or add the missing heading."
            )
            problems.error(place, message)
        elif left and left.fuzzy and three:
            message = (
                f"Two columns of numbers without headings follow {left.name}. If the three are one estimate, "
                f"head them {left.name}_low, {left.name}_likely and {left.name}_high. "
                "If not, give them any other heading."
            )
            problems.error(place, message)
        else:
            problems.warn(place, f"{quoted(cell)} stands in a column with no heading, which was skipped.")
