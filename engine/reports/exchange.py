"""What one unit of an objective costs in another, read from a front."""

from collections.abc import Sequence
from itertools import permutations

from engine import wording
from engine.exhibits import Column, Exhibit, Section, Table, Text
from engine.reports.goals import Goal
from engine.results import Front, Values


def exchange_section(goals: Sequence[Goal], front: Front) -> Section:
    plans = [plan.objectives for plan in front.points]
    here = plans[front.recommended]
    exhibits: list[Exhibit] = []
    rows = []
    for paid, bought in permutations(goals, 2):
        average = _rate(paid, bought, _best(plans, paid, bought), _best(plans, bought, paid))
        if average is None:
            continue
        # A step that a third goal pays for would look cheaper than it is.
        others = [goal for goal in goals if goal not in (paid, bought)]
        fair = [
            plan for plan in plans if all(goal.gain(here[goal.name], plan[goal.name]) >= 0 for goal in others)
        ]
        steps = [rate for plan in fair if (rate := _rate(paid, bought, here, plan)) is not None]
        step = min(steps, default=None)
        rows.append(
            (f"{bought.label}, by {_one(bought)}", paid.label, _price(paid, average), _price(paid, step))
        )
        if paid is goals[0]:
            exhibits.append(
                Text(
                    f"{'Raising' if bought.maximise else 'Cutting'} {bought.words} by {_one(bought)} "
                    f"{'lowers' if paid.maximise else 'raises'} {paid.words} by "
                    f"{_price(paid, average)} on average."
                )
            )
    if not rows:
        return Section(
            "exchange", "What each goal costs", [Text("These plans show no trade between the goals.")]
        )
    headings = ("To improve", "You pay in", "On average", "From the recommended plan")
    caption = (
        "The average is taken between the best plans for the two goals, whatever happens to any other. "
        "The last column is the cheapest rate to a plan found that worsens nothing else."
    )
    columns = [
        Column(heading, values) for heading, values in zip(headings, zip(*rows, strict=True), strict=True)
    ]
    return Section("exchange", "What each goal costs", [*exhibits, Table("", columns, caption=caption)])


def _best(plans: Sequence[Values], goal: Goal, then: Goal) -> Values:
    top = (max if goal.maximise else min)(plan[goal.name] for plan in plans)
    tied = [plan for plan in plans if not goal.gain(top, plan[goal.name])]
    return (max if then.maximise else min)(tied, key=lambda plan: plan[then.name])


def _rate(paid: Goal, bought: Goal, start: Values, end: Values) -> float | None:
    """What each unit gained costs between two plans; None unless one is really traded for the other."""
    gained, lost = (
        bought.gain(start[bought.name], end[bought.name]),
        paid.gain(end[paid.name], start[paid.name]),
    )
    if gained <= 0 or lost <= 0:
        return None
    return lost / (100 * gained if bought.format == "share" else gained)


def _one(goal: Goal) -> str:
    if goal.format == "share":
        return "1 percentage point"
    return wording.amount(1, {"points": "point", "people": "person"}.get(goal.unit, goal.unit or "unit"))


def _price(goal: Goal, rate: float | None) -> str:
    if rate is None:
        return "No such plan"
    return f"{wording.number(100 * rate)} percentage points" if goal.format == "share" else goal.amount(rate)
