"""From files to named tables, without their totals."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from pathlib import PurePosixPath

import numpy as np

from engine.core.errors import InvalidInput, Problem
from engine.core.options import Watch
from engine.importing.finding.blocks import Block, find_blocks
from engine.importing.finding.columns import as_list
from engine.importing.finding.files import read_files
from engine.importing.finding.labels import label
from engine.importing.finding.layouts import likely_layout
from engine.importing.finding.reshaping import tables_of
from engine.importing.finding.tables import Layout, SourceColumn, SourceTable
from engine.workbook.files.grid import BLANK
from engine.workbook.layout.totals import mentions_total
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import as_text, quoted
from engine.workbook.values.words import repeat_down

MOST_TABLES = 200
# A matrix has no more columns than this, so a longer list is not what its headings name.
_MOST_NAMES = 50_000
_SUMMARY = re.compile(r"(all|average|mean|همه|میانگین)\b", re.IGNORECASE)


@dataclass(eq=False)
class _Found:
    block: Block
    columns: dict[str, SourceColumn]
    table: SourceTable


@dataclass(eq=False)
class Sources:
    """All that was found in the files. `warnings` tell of rows that were skipped."""

    title: str
    warnings: tuple[Problem, ...]
    _found: list[_Found]
    _laid_out: dict[tuple[str, Layout | None], list[SourceTable]] = field(default_factory=dict)

    @cached_property
    def _listed(self) -> list[set[str]]:
        """The names that each block lists down its columns."""
        return [
            {key for c in found.columns.values() if _lists_names(c, found) for key in c.names}
            for found in self._found
        ]

    def tables(self, layouts: Mapping[str, Layout]) -> dict[str, SourceTable]:
        """By name. A block that has none in `layouts` gets the likeliest."""
        tables: list[SourceTable] = []
        for found in self._found:
            key = found.table.name, layouts.get(found.table.name)
            if key not in self._laid_out:
                others = (own for one, own in zip(self._found, self._listed, strict=True) if one is not found)
                names = set().union(*others)
                layout = key[1] or likely_layout(found.block, found.columns, found.table.titles, names)
                made = tables_of(found.block, found.columns, replace(found.table, layout=layout), names)
                self._laid_out[key] = [table for table in made if table.columns and len(table)]
            tables += self._laid_out[key]
        return {table.name: table for table in tables}


def _lists_names(column: SourceColumn, found: _Found) -> bool:
    first = column is next(iter(found.columns.values()))
    if column.distinct > _MOST_NAMES or not (
        column.holds == "names" or (first and not column.label.names_a_figure)
    ):
        return False
    return 2 * sum(label(as_text(cell)).names_a_figure for cell in column.sample[:20]) < len(
        column.sample[:20]
    )


def find_tables(files: Mapping[str, bytes], watch: Watch | None = None) -> Sources:
    """Raises `InvalidInput` if a file cannot be read, or if none holds a table."""
    watch, problems = watch or Watch(), ProblemList()
    sheets = read_files(files, problems, watch)
    per_file = Counter(file for file, _ in sheets)
    found: list[_Found] = []
    for place, (file, grid) in enumerate(sheets):
        stem, sheet = PurePosixPath(file).stem, grid.name
        watch.progress(0.6 + 0.2 * place / len(sheets), f"Looking for tables in {sheet}")
        grid.name = file if grid.separator else f"{file} › {sheet}"
        alone = per_file[file] == 1 and (len(per_file) > 1 or bool(re.fullmatch(r"\w+ ?1", sheet)))
        blocks, notes = find_blocks(grid)
        for number, block in enumerate(blocks, start=1):
            name = stem if alone or grid.separator else sheet
            if len(blocks) > 1:
                name = f"{name}: {block.titles[0][:40]}" if block.titles else f"{name}: table {number}"
            if any(name == one.table.name for one in found):
                name = f"{name} ({file}, table {number})"
            titles = (*block.titles, *([sheet, *[stem] * (per_file[file] == 1)] if len(blocks) == 1 else []))
            columns = _without_totals(block, titles, problems)
            _repeat_names(columns, problems)
            found.append(
                _Found(block, columns, SourceTable(name, name, "list", {}, titles, tuple(notes), grid.hidden))
            )
            if len(found) > MOST_TABLES:
                raise InvalidInput(f"The files hold more than {MOST_TABLES} tables. Leave some sheets out.")
    if not found:
        raise InvalidInput("No table was found. A table is a row of headings, with rows of entries under it.")
    return Sources(
        PurePosixPath(next(iter(files))).stem if len(files) == 1 else "", problems.problems(), found
    )


def _repeat_names(columns: dict[str, SourceColumn], problems: ProblemList) -> None:
    """A pivot table writes each name once, at the top of its rows."""
    for place, (column, inner) in enumerate(pairwise(list(columns.values()))):
        values = column.cells.values
        blanks = values.count(BLANK) if column.holds == "names" and inner.holds in ("names", "dates") else 0
        if not blanks or values[0] == BLANK or (not place and len(column.names) != len(values) - blanks):
            return
        cells = repeat_down(column.heading, column.cells, problems)
        columns[column.heading] = SourceColumn(column.heading, cells, column.label)


def _may_sum(text: str) -> bool:
    is_code = text[-1:].isdigit() and " " not in text
    return not is_code and (mentions_total(text) or bool(_SUMMARY.match(text)))


def _without_totals(block: Block, titles: tuple[str, ...], problems: ProblemList) -> dict[str, SourceColumn]:
    """Skips each row that is called a total, or nothing, and adds up rows above it."""
    columns = as_list(block, titles)
    texts = [column for column in columns.values() if column.holds != "figures"][:3] or list(
        columns.values()
    )[:1]
    called: dict[int, SourceColumn] = {}
    for column in texts:
        words = {c for c in set(column.cells.values) if isinstance(c, str) and _may_sum(c)}
        called |= {e: column for e, cell in enumerate(column.cells.values) if cell in words} if words else {}
    last = len(block.rows) - 1
    if last > 1 and all(column.cells.values[last] == BLANK for column in texts):
        called[last] = texts[0]
    if not called:
        return columns
    figures = [column for column in columns.values() if column.holds == "figures"]
    readings = [
        np.nan_to_num(c.figures(style).corners[:, 1]) for c in figures for style in ("point", "comma")
    ]
    values = np.array(readings).reshape(len(readings), last + 1)
    own = values.copy()
    own[:, list(called)] = 0
    running = np.cumsum(own, axis=1)
    totals, previous = [], -1
    for entry in sorted(called):
        since = running[:, entry] - (running[:, previous] if previous >= 0 else 0)
        averaged = label(as_text(called[entry].cells.values[entry])).has("likely")
        mean = running[:, -1] / max((last + 1 - len(called)) * averaged, 1)
        sums = np.isclose(
            values[:, entry], [since, running[:, entry], running[:, -1], mean], rtol=2e-3, atol=0
        )
        if (sums & (values[:, entry] != 0)).any() or not values[:, entry].any():
            totals.append(entry)
            name = called[entry].cells.values[entry]
            row = f"The row {quoted(name)}" if name else "This row"
            problems.warn(called[entry].cells.place(entry), f"{row} adds up other rows, so it was skipped.")
        previous = entry
    if len(totals) in (0, len(block.rows)):
        return columns
    block.rows = np.delete(block.rows, totals).tolist()
    return as_list(block, titles)
