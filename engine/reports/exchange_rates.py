"""What one unit of an objective costs in another, read from a front."""

import math
from collections.abc import Sequence
from itertools import permutations

from engine.core.results import Front, Values
from engine.exhibits import Column, Exhibit, Section, Table, Text
from engine.reports.goals import Goal
from engine.text import wording

_TITLE, _NONE = "What each goal costs", "None found"


def exchange_section(goals: Sequence[Goal], front: Front) -> Section:
    plans = [plan.objectives for plan in front.points]
    here = plans[front.recommended]
    exhibits: list[Exhibit] = []
    rows = []
    for paid, bought in permutations(goals, 2):
        start, end = _best(plans, paid, bought), _best(plans, bought, paid)
        average = _rate(paid, bought, start, end)
        if average is None:
            continue
        # A step that a third goal pays for would look cheaper than it is.
        others = [goal for goal in goals if goal not in (paid, bought)]
        fair = [
            plan for plan in plans if all(goal.gain(here[goal.name], plan[goal.name]) >= 0 for goal in others)
        ]
        rates = [rate for plan in fair if (rate := _rate(paid, bought, here, plan)) is not None]
        size = _step_size(_gain(bought, start, end), average)
        step, price = _amount(bought, size), _amount(paid, size * average)
        next_price = _amount(paid, size * min(rates)) if rates else _NONE
        rows.append((f"{bought.label}, by {step}", paid.label, price, next_price))
        if paid is goals[0]:
            exhibits.append(
                Text(
                    f"{'Raising' if bought.maximise else 'Cutting'} {bought.words} by {step} "
                    f"{'lowers' if paid.maximise else 'raises'} {paid.words} by {price} on average."
                )
            )
    if not rows:
        return Section("exchange", _TITLE, [Text("These plans show no trade between the goals.")])
    headings = ("To improve", "You pay in", "On average", "From the recommended plan")
    columns = [
        Column(heading, values) for heading, values in zip(headings, zip(*rows, strict=True), strict=True)
    ]
    caption = (
        "The average is taken between the two plans that do best on each, whatever happens to any other goal."
    )
    if set(columns[-1].values) == {_NONE}:
        columns.pop()
    else:
        caption += " The last column is the cheapest rate to a plan that worsens nothing else."
    return Section("exchange", _TITLE, [*exhibits, Table("", columns, caption=caption)])


def _best(plans: Sequence[Values], goal: Goal, then: Goal) -> Values:
    top = (max if goal.maximise else min)(plan[goal.name] for plan in plans)
    tied = [plan for plan in plans if not goal.gain(top, plan[goal.name])]
    return (max if then.maximise else min)(tied, key=lambda plan: plan[then.name])


def _gain(goal: Goal, start: Values, end: Values) -> float:
    """In the goal's own unit, which for a share is the percentage point."""
    return goal.gain(start[goal.name], end[goal.name]) * (100 if goal.format == "share" else 1)


def _rate(paid: Goal, bought: Goal, start: Values, end: Values) -> float | None:
    """What each unit gained costs between two plans; None unless one is really traded for the other."""
    gained, lost = _gain(bought, start, end), _gain(paid, end, start)
    return lost / gained if gained > 0 and lost > 0 else None


def _step_size(reach: float, rate: float) -> float:
    """One unit, or the power of ten whose price can be read; but never more than the plans can give."""
    readable = max(0, math.ceil(-1 - math.log10(rate)))
    return 10.0 ** min(readable, math.floor(math.log10(reach) + 1e-9))


def _amount(goal: Goal, size: float) -> str:
    if goal.format == "share":
        return wording.count(size, "percentage point")
    singular = {"people": "person", "": "unit"}.get(goal.unit, wording.singular(goal.unit))
    return wording.amount(size, singular if size == 1 else goal.unit)
