"""Finds rows that repeat a key, or that apply equally to the same names."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from engine.case.schema import LEVEL
from engine.case.table import EVERY, REFUSED, InputTable
from engine.workbook.checks.names import Names
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import as_text, quoted

RowKey = tuple[str, ...]
Blanks = tuple[bool, ...]


def check_duplicates(table: InputTable, problems: ProblemList) -> None:
    sheet = table.sheet
    breaks = [name for name, number in sheet.numbers.items() if number.in_key]
    names = [*(key.name for key in sheet.keys), *breaks]
    columns: list[Sequence[str | float]] = [table.text[key.name] for key in sheet.keys]
    columns += [table.crisp(name).tolist() for name in breaks]
    keys = list(zip(*columns, strict=True))
    if len(set(keys)) == len(keys):
        return
    shown = next((name for name in names if table.place(name, 0)[1]), names[0])
    first: dict[tuple[str | float, ...], int] = {}
    for row, key in enumerate(keys):
        earlier = first.setdefault(key, row)
        if earlier == row or any(
            part == REFUSED or (isinstance(part, float) and math.isnan(part)) for part in key
        ):
            continue
        # In a matrix the two entries may share a row, and differ only in the heading above them.
        where = next((n for n in (shown, *names) if table.place(n, row) != table.place(n, earlier)), shown)
        blank = [
            name for name, part in zip(names, key, strict=True) if part == EVERY and table.place(name, row)[1]
        ]
        hint = f" A blank {blank[0]} means every {blank[0]}, not the one above." if blank else ""
        message = (
            f"{_described(names, key)} is listed twice: here and in {table.place(where, earlier)[1]}. "
            f"Keep one of the two.{hint}"
        )
        problems.error(table.place(where, row), message[0].upper() + message[1:])


def check_ties(table: InputTable, names: Names, problems: ProblemList) -> None:
    keys = table.sheet.keys
    # Only the model knows which places a level holds, so it finds those ties itself.
    if any(LEVEL in key.refers for key in keys):
        return
    if not any(key.optional and EVERY in table.text[key.name] for key in keys):
        return
    rows: dict[Blanks, dict[RowKey, int]] = {}
    for row, key in enumerate(table.keys):
        if REFUSED not in key:
            rows.setdefault(tuple([name == EVERY for name in key]), {}).setdefault(key, row)
    choices = [list(names.of(key).values()) for key in keys]
    for one, other in combinations(rows, 2):
        if sum(one) != sum(other):
            continue
        finer = {blanks: listed for blanks, listed in rows.items() if sum(blanks) < sum(one)}
        for row, rival, both in _clashes(rows[one], rows[other], finer, choices):
            earlier, later = sorted((row, rival))
            shown = next(key.name for key in keys if table.place(key.name, later)[1])
            message = (
                f"This row and that of {table.place(shown, earlier)[1]} both apply to "
                f"{_described([key.name for key in keys], both)}, and neither is more specific. "
                "Fill in a blank in one of them, or add a row for exactly these names."
            )
            problems.error(table.place(shown, later), message)


def _clashes(
    ones: dict[RowKey, int],
    others: dict[RowKey, int],
    finer: dict[Blanks, dict[RowKey, int]],
    choices: Sequence[Sequence[str]],
) -> Iterator[tuple[int, int, RowKey]]:
    """For each of `ones`, a row of `others` and names that both apply to, which no finer row settles."""
    either_blank = tuple(EVERY in pair for pair in zip(next(iter(ones)), next(iter(others)), strict=True))
    agreeing: dict[RowKey, list[RowKey]] = {}
    for key in others:
        agreeing.setdefault(_blanked(key, either_blank), []).append(key)
    for key, row in ones.items():
        open_cases = (
            (row, others[rival], both)
            for rival in agreeing.get(_blanked(key, either_blank), ())
            for both in product(
                *([a or b] if a or b else every for a, b, every in zip(key, rival, choices, strict=True))
            )
            if not any(_blanked(both, blanks) in listed for blanks, listed in finer.items())
        )
        if clash := next(open_cases, None):
            yield clash


def _blanked(key: RowKey, blanks: Blanks) -> RowKey:
    return tuple([EVERY if blank else name for name, blank in zip(key, blanks, strict=True)])


def _described(columns: Sequence[str], key: Sequence[str | float]) -> str:
    parts = [
        f"{column} {quoted(part) if isinstance(part, str) else as_text(part)}"
        for column, part in zip(columns, key, strict=True)
        if part != EVERY
    ]
    return ", ".join(parts) or f"every {' and '.join(columns)}"
