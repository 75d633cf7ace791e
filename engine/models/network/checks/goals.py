"""Checks of the Goals sheet, the twin columns and the weights."""

import math
from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.case.goal_columns import counts_events, filled_twins, listed_goals, offered_goals, twin_name
from engine.case.schema import GOALS
from engine.core.errors import Problem
from engine.models.common.tables import VAST
from engine.models.network.figures import Figures
from engine.models.network.goals import BUILT_IN, COST, MOST_ADDED, PROFIT, objectives_of, own_goals
from engine.models.network.unwanted_goods import Surplus, gainful_goals, scale_of
from engine.text.wording import listing
from engine.workbook.values.spelling import label_key, quoted


def check_goals(case: Case) -> Iterator[Problem]:
    table, first, listed = case[GOALS], objectives_of(case)[0], listed_goals(case)
    if len(listed) > MOST_ADDED:
        message = (
            f"A case can have {MOST_ADDED} goals besides {first.name}, and this has {len(listed)}. Remove "
            "one."
        )
        yield table.problem("goal", table.find(listed[MOST_ADDED]), message)
    for row, (name, sense) in enumerate(zip(table.text["goal"], table.text["sense"], strict=True)):
        if name not in listed:
            because = (
                ", since Demand has prices"
                if first is PROFIT
                else ", and profit needs a price in Demand" * (label_key(name) == PROFIT.name)
            )
            message = f"The first goal is always there and needs no row. It is {first.name}{because}."
            yield table.problem("goal", row, message, "warning")
        elif name in BUILT_IN and sense and (sense == "max") != BUILT_IN[name].maximise:
            message = f"The built-in goal {name} has its own sense, so {sense} was ignored."
            yield table.problem("sense", row, message, "warning")
    yield from _twins(case)

    other = (COST if first is PROFIT else PROFIT).name
    if not math.isnan(case.number(f"weight_{other}")) and math.isnan(case.number(f"weight_{first.name}")):
        message = (
            f"The first goal is {first.name}, so this weight does not count. Give weight_{first.name} "
            "instead."
        )
        yield case.settings.problem(f"weight_{other}", 0, message, "warning")


def _twins(case: Case) -> Iterator[Problem]:
    for goal in own_goals(case):
        if not filled_twins(case, goal.name):
            message = (
                f"No figure counts towards {quoted(goal.name)} yet, so it is 0 in every plan. Fill in its "
                "columns."
            )
            yield case[GOALS].problem("goal", case[GOALS].find(goal.name), message, "warning")
        for table in case.tables.values() if goal.maximise else ():
            for cost in (name for name, column in table.sheet.numbers.items() if column.twinned):
                twin = twin_name(cost, goal.name)
                if counts_events(cost) and len(rows := np.flatnonzero(table[twin][:, 3] > 0)):
                    message = (
                        f"{quoted(goal.name)} is maximised, so counting it for each trip, order or set-up "
                        "would reward empty ones. Count it per unit or per site instead."
                    )
                    yield table.problem(twin, int(rows[0]), message)
    for name in offered_goals(case):
        for table, twin in filled_twins(case, name)[:1]:
            message = (
                f"{twin} counts towards no listed goal. To plan for it, add the goal {quoted(name)} to Goals."
            )
            yield table.problem(twin, int(np.argmax(~np.isnan(table.crisp(twin)))), message, "warning")


def check_bounded(figures: Figures) -> Iterator[Problem]:
    case = figures.case
    if not (goals := gainful_goals(figures)):
        return
    surplus = Surplus(
        figures, scale_of(figures) * VAST, ~case["Sites"].having("status", "closed"), keep_rules=True
    )
    for goal in goals:
        if cells := surplus.gain(goal):
            (sheet, column, row), *rest = cells
            places = ("!".join(filter(None, case[one[0]].place(*one[1:]))) for one in rest)
            name = objectives_of(case)[0].name if goal is COST else goal.name
            message = (
                f"The goal {name} has no bound: by this "
                f"{column}{' and ' + listing(places) if rest else ''}, goods that no customer wants improve "
                "it, and nothing limits them. Give a capacity in Supply, "
                "Outlets, Production or Sites, or correct the figure."
            )
            yield case[sheet].problem(column, row, message)
