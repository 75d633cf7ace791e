"""Finds a workbook's own goals before it is read, since they say which columns it may have."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from engine.case.case import Book, Case
from engine.case.goal_columns import listed_goals, twin_name, with_goals
from engine.case.schema import GOALS, Sheet
from engine.case.table import REFUSED, InputTable
from engine.text.wording import listing
from engine.workbook.files.grid import BLANK, Grid, TableCells
from engine.workbook.layout.body import is_number
from engine.workbook.layout.headings import find_header, part_named
from engine.workbook.layout.sheets import Role, match_sheets
from engine.workbook.layout.tables import read_block
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import label_key, nearest, quoted
from engine.workbook.values.tables import read_table

# These would be taken for a unit in a heading, or for the end of the name in `--weights`.
_UNFIT = re.compile(r"[()\[\]{}（）,=%.]")
# A heading such as "unit price" or "fixed costs" is more likely a cost misnamed than a goal.
_MONEY_WORDS = ("cost", "price", "fee", "charge", "quantity", "size")
_MOST_OFFERED = 8


def grown_for(grids: Sequence[Grid], book: Book, problems: ProblemList) -> Book:
    """The book for the goals that are listed, that it had before, or that a heading is a twin of."""
    plain = with_goals(book, {})
    # What is wrong with these sheets is said when they are read in earnest.
    matched = match_sheets(grids, plain, ProblemList())
    goals: dict[str, str] = {}
    if table := _goals_table(matched, plain):
        for row, (typed, unit) in enumerate(zip(table.text["goal"], table.text["unit"], strict=True)):
            name = _spelled(typed, plain.built_in_goals)
            if name == REFUSED or _is_first_goal(name, plain):
                continue
            if fault := _fault(name, plain, goals):
                problems.error(table.place("goal", row), fault)
            else:
                goals[name] = unit.strip()
    for name, unit in (*book.goals.items(), *((name, "") for name in _twinned(matched, plain))):
        known = name in goals or _is_first_goal(name, plain)
        if not known and len(goals) < len(table or ()) + _MOST_OFFERED and not _fault(name, plain, goals):
            goals[name] = unit
    return with_goals(plain, goals)


def as_the_book_spells(goals: InputTable, book: Book) -> InputTable:
    return replace(
        goals, text={**goals.text, "goal": [_spelled(g, [*book.goals]) for g in goals.text["goal"]]}
    )


def check_goals_have_columns(case: Case, blocks: Mapping[str, TableCells], problems: ProblemList) -> None:
    headed = {
        column.goal
        for sheet in case.book.sheets
        for name, column in sheet.numbers.items()
        if name in blocks[sheet.name].columns
    }
    for goal in listed_goals(case):
        if goal not in headed and goal not in case.book.built_in_goals:
            examples = listing(
                (twin_name(c, goal) for c in ("unit_cost", "fixed_cost", "cost_per_km")), 3, "or"
            )
            message = (
                f"No column counts towards the goal {quoted(goal)}. Beside a cost, add a column such as "
                f"{examples}; or use a built-in goal: {', '.join(case.book.built_in_goals)}."
            )
            problems.error(case[GOALS].place("goal", case[GOALS].find(goal)), message)


def _goals_table(matched: Mapping[Role, Grid], book: Book) -> InputTable | None:
    sheet, grid, unheard = book.by_name[GOALS], matched.get((GOALS, None)), ProblemList()
    block = read_block(grid, sheet, unheard) if grid else None
    return read_table(sheet, block, set, unheard) if block else None


def _spelled(typed: str, known: Sequence[str]) -> str:
    return next((name for name in known if label_key(name) == label_key(typed)), typed)


def _is_first_goal(name: str, plain: Book) -> bool:
    return label_key(f"weight_{name}") in map(label_key, plain.settings.columns)


def _fault(name: str, plain: Book, others: Mapping[str, str]) -> str:
    """Why no goal can have this name. A repeated name is left to the check for duplicate rows."""
    if _UNFIT.search(name) or not label_key(name):
        return (
            f"{quoted(name)} cannot name a goal. Use letters, digits and spaces, and put its unit under unit."
        )
    if (same := _spelled(name, [*others])) != name:
        return f"{quoted(name)} reads like the goal {quoted(same)}. Keep one, or rename it."
    for sheet in with_goals(plain, {**others, name: ""}).sheets:
        labels = [label_key(column.name) for column in (*sheet.keys, *sheet.values)]
        if len(set(labels)) < len(labels):
            return f"A column of {sheet.name} already has the name {quoted(name)}. Call the goal otherwise."
    return ""


def _twinned(matched: Mapping[Role, Grid], plain: Book) -> Iterator[str]:
    """The names that stand in place of "cost" in the headings of columns of numbers."""
    for sheet in plain.sheets:
        grid = matched.get((sheet.name, None))
        header = find_header(grid, sheet.columns) if grid else None
        if grid is None or header is None:
            continue
        below = range(header.row + 1, min(header.row + 2000, len(grid.rows)))
        for heading in header.headings:
            name = None if heading.name else _in_place_of_cost(heading.text, sheet)
            if name and all(cell == BLANK or is_number(cell) for cell in grid.column(heading.column, below)):
                yield name


def _in_place_of_cost(heading: str, sheet: Sheet) -> str | None:
    words = re.findall(r"[^\W_]+", re.split(r"[(\[{]", unicodedata.normalize("NFKC", heading).casefold())[0])
    text = "_".join(words[:-1] if len(words) > 2 and part_named(words[-1]) is not None else words)
    costs = [name for name, number in sheet.numbers.items() if number.twinned and name != "cost"]
    for cost in sorted(costs, key=len, reverse=True):
        if found := re.fullmatch(twin_name(cost, "(.+)"), text):
            is_money = (
                "cost" in found[1] or nearest(found[1], _MONEY_WORDS, 0.76) or set(found[1]) == set("cost")
            )
            return None if is_money else found[1]
    return None
