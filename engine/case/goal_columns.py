"""The planner's own goals: each has a weight, and a twin of every cost column."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from engine.case.case import Book, Case
from engine.case.schema import GOALS, MONEY, SETTINGS, Number, Sheet, Word, weight_of
from engine.case.table import InputTable

# Nothing else holds a plan back from more trips, orders or set-ups, so they can only count against it.
_EVENTS = ("trip_", "order_", "setup_")


def twin_name(cost_column: str, goal: str) -> str:
    return cost_column.replace("cost", goal)


def counts_events(column: str) -> bool:
    """Whether a cost column is paid for each trip, order or set-up."""
    return column.startswith(_EVENTS)


def literal(unit: str) -> str:
    """The planner's own unit, as a declared one in which nothing is filled in."""
    return unit.replace("{", "{{").replace("}", "}}")


def with_goals(book: Book, goals: Mapping[str, str]) -> Book:
    """The book for exactly these goals, each with its unit."""
    if list(goals.items()) == list(book.goals.items()):
        return book
    own = {goal: unit for goal, unit in goals.items() if goal not in book.built_in_goals}
    dropped = {weight_of(goal).name for goal in book.goals}
    settings = (*(v for v in book.settings.values if v.name not in dropped), *map(weight_of, goals))
    return replace(
        book,
        settings=replace(book.settings, values=settings),
        sheets=tuple(replace(sheet, values=tuple(_values(sheet, own))) for sheet in book.sheets),
        goals=dict(goals),
    )


def _values(sheet: Sheet, goals: Mapping[str, str]) -> Iterator[Number | Word]:
    yield from (value for value in sheet.values if not (isinstance(value, Number) and value.goal))
    for goal, unit in goals.items():
        for cost in sheet.numbers.values():
            if cost.twinned:
                yield Number(
                    twin_name(cost.name, goal),
                    f"As {cost.name}, but counted towards the goal {goal}.",
                    cost.unit.replace(MONEY, literal(unit)).strip(),
                    fuzzy=True,
                    optional=True,
                    least=0.0 if counts_events(cost.name) else -math.inf,
                    goal=goal,
                )


def filled_twins(case: Case, goal: str) -> list[tuple[InputTable, str]]:
    """The goal's columns that hold a figure."""
    return [
        (table, name)
        for table in case.tables.values()
        for name, column in table.sheet.numbers.items()
        if column.goal == goal and not np.isnan(table[name]).all()
    ]


def listed_goals(case: Case) -> list[str]:
    """The goals that the Goals sheet adds, as the book spells them."""
    return [goal for goal in case[GOALS].text["goal"] if goal in case.book.goals]


def offered_goals(case: Case) -> list[str]:
    """What the case has figures for, though the Goals sheet does not list it."""
    listed = listed_goals(case) if case.book.grows else []
    return [goal for goal in case.book.goals if goal not in listed]


def without_idle_goals(case: Case) -> Case:
    """Drops the columns of goals that are neither listed nor have a figure."""
    listed = listed_goals(case)
    kept = {g: unit for g, unit in case.book.goals.items() if g in listed or filled_twins(case, g)}
    book = with_goals(case.book, kept)
    return replace(case, book=book, tables={n: case[n].under(sheet) for n, sheet in book.by_name.items()})


def with_goal_renamed(case: Case, old: str, new: str) -> Case:
    """The goal's row, weight and figures under a new name, which is checked when the case is next read."""
    book = with_goals(case.book, {new if g == old else g: unit for g, unit in case.book.goals.items()})
    tables = {}
    for name, sheet in book.by_name.items():
        table = case[name]
        moved = {twin_name(c, old): twin_name(c, new) for c, cost in sheet.numbers.items() if cost.twinned}
        if name == SETTINGS:
            moved = {weight_of(old).name: weight_of(new).name}
        text = dict(table.text)
        if name == GOALS:
            text["goal"] = [new if goal == old else goal for goal in text["goal"]]
        numbers = {moved.get(column, column): corners for column, corners in table.numbers.items()}
        origins = {moved.get(column, column): origin for column, origin in table.origins.items()}
        tables[name] = InputTable(table.sheet, text, numbers, origins).under(sheet)
    return replace(case, book=book, tables=tables)
