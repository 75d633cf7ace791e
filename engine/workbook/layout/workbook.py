"""Finds the cells of every declared sheet of a workbook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from engine.case.schema import Sheet
from engine.workbook.files.grid import Grid, TableCells
from engine.workbook.layout.matrices import joined, read_matrix
from engine.workbook.layout.sheets import Role
from engine.workbook.layout.tables import read_block
from engine.workbook.layout.totals import names_like_totals, warn_of_sums, without_totals
from engine.workbook.problems import ProblemList
from engine.workbook.values.codes import make_codes_alike


def find_tables(
    sheets: Sequence[Sheet],
    matched: Mapping[Role, Grid],
    problems: ProblemList,
    progress: Callable[[float, str], None],
) -> dict[str, TableCells | None]:
    """Each sheet's cells, without totals; None where a problem keeps them from being read."""

    def read(names: frozenset[str]) -> tuple[dict[str, TableCells | None], ProblemList]:
        own = ProblemList()
        grids = {role: replace(grid, names=names) for role, grid in matched.items()}
        tables = {}
        for place, sheet in enumerate(sheets):
            progress(place / len(sheets), f"Finding the table in {sheet.name}")
            tables[sheet.name] = _table(sheet, sheets, grids, names, own)
        return tables, own

    by_name = {sheet.name: sheet for sheet in sheets}
    found, own = read(frozenset())
    # A Total that is an entry in one sheet is a name in all of them.
    kept = (names_like_totals(by_name[name], cells) for name, cells in found.items() if cells)
    if names := frozenset[str]().union(*kept):
        found, own = read(names)
    problems.merge(own)
    make_codes_alike(by_name, found)
    return found


def _table(
    sheet: Sheet,
    sheets: Sequence[Sheet],
    matched: Mapping[Role, Grid],
    names: frozenset[str],
    problems: ProblemList,
) -> TableCells | None:
    """A sheet's cells, from its table and its matrices."""
    values = [value for value in sheet.numbers if (sheet.name, value) in matched]
    read = {value: read_matrix(matched[sheet.name, value], sheet, value, problems) for value in values}
    matrices = {
        value: without_totals(sheet, block, names, problems) for value, block in read.items() if block
    }
    table, others = matched.get((sheet.name, None)), [other for other in sheets if other is not sheet]
    block = read_block(table, sheet, problems, values, others) if table else TableCells(sheet.name, 0, {})
    if block is None or len(matrices) < len(values):
        return None
    block = without_totals(sheet, block, names, problems)
    if matrices and not block.size:
        block = matrices.pop(min(matrices, key=lambda value: not sheet.numbers[value].required))
        for value in sheet.values:
            if value.required and value.name not in values:
                message = f"{value.name} is missing. Give it in a sheet named {sheet.name} {value.name}."
                problems.error((block.name, None), message)
    if not block.size and not sheet.optional:
        if table or values:
            problems.error(
                (block.name, None), f"This sheet has no rows, and needs at least one. {sheet.help}"
            )
        return None
    warn_of_sums(sheet, block, problems)
    return joined(sheet, block, matrices, problems) if matrices else block
