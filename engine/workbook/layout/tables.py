"""Turns a sheet, however it is laid out, into the declared columns."""

import re
from collections.abc import Sequence
from dataclasses import replace

from engine.case.schema import Key, Number, Sheet, is_required
from engine.case.table import address
from engine.workbook.files.grid import Cells, Grid, TableCells
from engine.workbook.layout.body import body_rows
from engine.workbook.layout.columns import (
    Group,
    Groups,
    group_headings,
    name_bare_parts,
    place_of,
    warn_of_unknown,
    widen_merged,
)
from engine.workbook.layout.headings import (
    Header,
    Heading,
    bare,
    filled_rows,
    find_header,
    read_heading,
    spellings,
)
from engine.workbook.layout.matrices import across_groups, melted
from engine.workbook.layout.totals import is_total
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import nearest, quoted

_LIKE_A_PERIOD = re.compile(r"\d|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", re.IGNORECASE)


def read_block(
    grid: Grid,
    sheet: Sheet,
    problems: ProblemList,
    elsewhere: Sequence[str] = (),
    others: Sequence[Sheet] = (),
) -> TableCells | None:
    """A sheet's cells, or None if its headings are past reading. Matrices give the values `elsewhere`.

    A column that is not this sheet's is looked for in the `others`.
    """
    header = find_header(grid, sheet.columns)
    if header is None:
        return TableCells(grid.name, 0, {})
    if len(sheet.keys) == 1 and (block := _on_its_side(grid, sheet, problems)):
        return block
    header = widen_merged(grid, header, [name for name, number in sheet.numbers.items() if number.fuzzy])
    required = [value for value in sheet.values if value.required and not _is_in_key(value)]
    sole = required[0] if len(required) == 1 and isinstance(required[0], Number) else None
    last = sheet.keys[-1] if sheet.keys and sheet.keys[-1].name not in header.names else None
    # Where an optional last key has no column, Low and High could be its names: scenarios, say.
    if sole and not (last and last.optional and sole.name not in header.names):
        header = name_bare_parts(header, sole.name)
    groups = group_headings(grid, sheet, header.headings, problems)
    unknown = [heading for heading in header.headings if not heading.name]
    named = [heading for heading in header.headings if heading.name]
    absent = [name for name in sheet.columns if name not in groups and name not in elsewhere]

    if sole and last and sole.name in absent and _runs_across(grid, sheet, header, unknown, last, sole):
        across = across_groups(grid, unknown, problems)
        _warn_of_odd_names(grid, across, last, sole, problems)
        if not _is_complete(grid, sheet, header, groups, [*elsewhere, last.name, sole.name], problems):
            return None
        rows = body_rows(grid, sheet, header, [*named, *(h for group in across for h in group)], problems)
        return melted(grid, sheet, _columns(grid, groups, rows), across, rows, last.name, sole.name, problems)

    warn_of_unknown(grid, unknown, absent, problems, others=others)
    complete = _is_complete(grid, sheet, header, groups, elsewhere, problems)
    if not named or not (complete or all(groups.get(key.name) for key in sheet.keys)):
        return None
    rows = body_rows(grid, sheet, header, named, problems)
    return TableCells(grid.name, len(rows), _columns(grid, groups, rows))


def _is_in_key(value: object) -> bool:
    return isinstance(value, Number) and value.in_key


def _columns(grid: Grid, groups: Groups, rows: Sequence[int]) -> dict[str, tuple[Cells, ...]]:
    return {
        name: tuple(Cells.down(grid, heading.column, rows, heading.unit) for heading in group)
        for name, group in groups.items()
        if group
    }


def _is_complete(
    grid: Grid, sheet: Sheet, header: Header, groups: Groups, elsewhere: Sequence[str], problems: ProblemList
) -> bool:
    unknown = {heading.text: heading for heading in header.headings if not heading.name}
    missing = [c for name, c in sheet.columns.items() if is_required(c) and name not in (*groups, *elsewhere)]
    for column in missing:
        if close := nearest(column.name, unknown):
            message = f"The column {column.name} is missing. If {quoted(close)} is meant for it, rename that."
            problems.error(place_of(grid, unknown[close]), message)
        else:
            place = grid.name, address(header.row, header.headings[0].column)
            problems.error(place, f"The column {column.name} is missing. Add it. {column.help}")
    return not missing and all(groups.values())


def _runs_across(
    grid: Grid, sheet: Sheet, header: Header, unknown: Sequence[Heading], key: Key, value: Number
) -> bool:
    """Whether the unknown headings are the last key's names, rather than misspelt columns."""
    texts = [heading.text for heading in unknown]
    if not texts or any(
        nearest(name, [t for t in texts if not re.search(r"\d", t)], 0.7) for name in (key.name, value.name)
    ):
        return False
    if len(sheet.keys) == 1:
        return len(texts) > 1 and sum(row > header.row for row, _ in filled_rows(grid)) == 1
    return bool(header.names) and (len(texts) > 1 or not key.defines or bool(_LIKE_A_PERIOD.search(texts[0])))


def _warn_of_odd_names(
    grid: Grid, across: Sequence[Group], key: Key, value: Number, problems: ProblemList
) -> None:
    """No other sheet vouches for names that this one defines, so say what became of the doubtful ones."""
    odd = [group[0] for group in across if not _LIKE_A_PERIOD.search(group[0].text)]
    if key.defines and odd:
        message = (
            f"With no {key.name} column, each of {', '.join(quoted(h.cell) for h in odd[:6])} was read "
            f"as a {key.name} with its {value.name} below. If that is wrong, rename or delete the column."
        )
        problems.warn(place_of(grid, odd[0]), message)


def _on_its_side(grid: Grid, sheet: Sheet, problems: ProblemList) -> TableCells | None:
    """A table of one key whose names run across the top, with a labelled row for each value."""
    known, key = spellings(sheet.columns), sheet.keys[0].name
    lines = list(filled_rows(grid))
    for index, (top, line) in enumerate(lines[:10]):
        left = min(lines[min(index + 1, len(lines) - 1)][1])
        names = {column: cell for column, cell in line.items() if column > left}
        corner = line.get(left, key)
        if not names or not isinstance(corner, str) or known.get(bare(corner)) != key:
            continue
        labels = [
            read_heading(row, left, cells[left], known) for row, cells in lines[index + 1 :] if left in cells
        ]
        given = {label.name for label in labels}
        needed = {value.name for value in sheet.values if value.required}
        if (
            not needed
            or needed - given
            or any(read_heading(top, 0, cell, known).name for cell in names.values())
        ):
            continue
        groups = group_headings(grid, sheet, labels, problems)
        absent = [value.name for value in sheet.values if value.name not in given]
        warn_of_unknown(grid, [label for label in labels if not label.name], absent, problems, "row")
        for column in [column for column, cell in names.items() if is_total(cell)]:
            problems.warn((grid.name, address(top, column)), "This column of totals was skipped.")
        places = sorted({*names, *(c for row, cells in lines[index + 1 :] for c in cells if c > left)})
        places = [column for column in places if not is_total(names.get(column))]
        groups[key] = (replace(labels[0], row=top, unit=""),)
        columns = {
            name: tuple(Cells.at(grid, [(h.row, column) for column in places], h.unit) for h in group)
            for name, group in groups.items()
            if group
        }
        return TableCells(grid.name, len(places), columns)
    return None
