"""Joins the feeds' rows into sheets, reads those as a case, and traces each problem to its source cell."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from openpyxl.utils.cell import coordinate_to_tuple

from engine.case.case import Book, Case
from engine.case.schema import SETTINGS, Sheet
from engine.core.errors import InvalidInput, Problem
from engine.importing.building.rows import Rows, key_fields
from engine.workbook.problems import Place, ProblemList
from engine.workbook.reader import case_from_rows
from engine.workbook.values.spelling import name_key, quoted

Value = str | list[float]
_CELL_NAMED = re.compile(r"(?<=\b(?:in|of) )[A-Z]{1,2}[0-9]+\b(?!\")")


@dataclass(eq=False, slots=True)
class Record:
    """A row of a sheet in the making. `givers` are the feeds' rows that it is made of."""

    values: dict[str, Value] = field(default_factory=dict)
    givers: list[tuple[Rows, int]] = field(default_factory=list)

    def place(self, name: str) -> Place:
        givers = sorted(self.givers, key=lambda giver: name not in giver[0].feed.fields)
        return next((place for rows, row in givers if (place := rows.place(name, row))[0]), (None, None))


def joined(sheet: Sheet, feeds: Sequence[Rows], problems: ProblemList) -> list[Record]:
    records: dict[tuple[object, ...], Record] = {}
    keyed = cache(name_key)
    for rows in sorted(feeds, key=lambda r: (not key_fields(sheet, r.feed), r.feed.fill_only, r.feed.add)):
        keys = key_fields(sheet, rows.feed)
        columns: dict[str, Sequence[Value]] = {
            **rows.text,
            **{n: c.tolist() for n, c in rows.numbers.items()},
        }
        seen: dict[tuple[object, ...], int] = {}
        for row in range(len(rows)):
            values = {n: v for n, column in columns.items() if (v := column[row]) and not _is_blank(v)}
            key = tuple((n, keyed(k) if isinstance(k, str) else k[1]) for n in keys if (k := values.get(n)))
            if (earlier := seen.setdefault(key, row)) != row:
                if any(columns[name][earlier] != values.get(name) for name in rows.numbers):
                    _repeated(rows, keys, row, earlier, problems)
            elif not keys and records:
                for record in records.values():
                    _give(
                        record,
                        {n: v for n, v in values.items() if n not in record.values or rows.feed.add},
                        rows,
                        row,
                        problems,
                    )
            elif key in records or not rows.feed.fill_only:
                _give(records.setdefault(key, Record()), values, rows, row, problems)
    return list(records.values())


def _is_blank(value: Value) -> bool:
    return not isinstance(value, str) and math.isnan(value[1])


def _repeated(rows: Rows, keys: Sequence[str], row: int, earlier: int, problems: ProblemList) -> None:
    name = next(iter(rows.numbers))
    names = ", ".join(quoted(rows.text[key][row]) for key in keys if key in rows.text) or "This figure"
    message = f"{names} is listed twice: here and in {rows.place(name, earlier)[1]}. Keep one of the two."
    problems.error(rows.place(name, row), message)


def _give(record: Record, values: Mapping[str, Value], rows: Rows, row: int, problems: ProblemList) -> None:
    for name, value in values.items():
        before = record.values.setdefault(name, value)
        if before is value or isinstance(before, str) or isinstance(value, str):
            continue
        if rows.feed.add:
            record.values[name] = [one + other for one, other in zip(before, value, strict=True)]
        elif before != value and name not in ("latitude", "longitude"):
            other = "!".join(filter(None, record.place(name))) or "the mapping"
            message = f"This {name} differs from the one in {other}. Leave one out, or add the two tables."
            problems.error(rows.place(name, row), message)
    record.givers.append((rows, row))


def checked_case(book: Book, sheets: Mapping[str, Sequence[Record]]) -> Case:
    """Raises `InvalidInput`. Its problems, and the case's warnings, name the planner's own cells."""
    headings = {
        name: list(
            dict.fromkeys([*_needed(book.by_name[name]), *(n for record in records for n in record.values)])
        )
        for name, records in sheets.items()
        if records
    }
    rows: dict[str, list[list[object]]] = {
        name: [list(own), *([_cell(record.values.get(n)) for n in own] for record in sheets[name])]
        for name, own in headings.items()
    }
    settings = list(zip(*rows.get(SETTINGS, [[], []]), strict=True))
    rows[SETTINGS] = [["setting", "value"], ["model", book.model], *map(list, settings)]

    def source(sheet: str, cell: str) -> Place:
        row, column = coordinate_to_tuple(cell)
        row, column = (2, row - 2) if sheet == SETTINGS else (row, column)
        if not (2 <= row <= len(sheets[sheet]) + 1 and 0 < column <= len(headings[sheet])):
            return None, None
        return sheets[sheet][row - 2].place(headings[sheet][column - 1])

    def traced(problems: Iterable[Problem]) -> Iterator[Problem]:
        for problem in problems:
            sheet = problem.sheet or ""
            if sheet in headings and problem.cell:
                for cell in _CELL_NAMED.findall(message := problem.message):
                    message = message.replace(f" {cell}", f" {source(sheet, cell)[1] or cell}")
                yield Problem(problem.severity, *source(sheet, problem.cell), message)
            else:
                yield replace(
                    problem, sheet=None, message=f"{sheet}: {problem.message}" if sheet else problem.message
                )

    try:
        case = case_from_rows(book, rows)
    except InvalidInput as refusal:
        raise InvalidInput(dict.fromkeys(traced(refusal.problems))) from None
    return replace(case, warnings=tuple(dict.fromkeys(traced(case.warnings))))


def _needed(sheet: Sheet) -> list[str]:
    return [*(key.name for key in sheet.keys[:2]), *(value.name for value in sheet.values if value.required)]


def _cell(value: Value | None) -> object:
    if value is None or isinstance(value, str):
        return value
    # Without the binary noise of a factor or a sum.
    low, first, second, high = (float(f"{corner:.15g}") for corner in value)
    return (
        low if low == first == high else (low, first, high) if first == second else (low, first, second, high)
    )
