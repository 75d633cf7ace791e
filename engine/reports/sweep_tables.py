"""A sweep's figures as tables."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.analysis import phrases
from engine.analysis.results import Step, StepStatus, Sweep
from engine.analysis.sweep_effects import SAME, Effects, factors_of, moved, value, winners
from engine.exhibits import Axis, Column, Table
from engine.reports.front_charts import plan_name
from engine.reports.goals import Goal
from engine.text import wording

OUTCOMES: dict[StepStatus, str] = {
    "optimal": "Solved",
    "feasible": "Not proved the best",
    "infeasible": "No plan",
    "invalid": "Left out",
    "unfinished": "Not finished",
    "failed": "Withheld",
}
# They tell apart the sheets of several sweeps in one Excel report.
SUBJECTS = {
    "alpha": "caution",
    "weights": "priorities",
    "parameter": "one figure",
    "tornado": "each figure",
    "factorial": "together",
    "pair": "two things",
    "limits": "limits",
    "outage": "losses",
    "sites": "number of sites",
}


class Changes:
    """A goal's changes from the sweep's reference: as shares of it, or as amounts where that is 0."""

    def __init__(self, sweep: Sweep, goal: Goal) -> None:
        self._name, self._base = goal.name, value(sweep.reference, goal.name)
        self._divisor, self.axis = 1.0, Axis(wording.labelled(f"Change in {goal.words}", goal.unit))
        if goal.format == "share":
            self.axis = Axis(f"Change in {goal.words} (percentage points)", "change")
        elif self._base is not None and abs(self._base) > SAME:
            self._divisor, self.axis = abs(self._base), Axis(f"Change in {goal.words}", "change")

    def scaled(self, difference: float | None) -> float:
        return math.nan if difference is None else difference / self._divisor

    def at(self, step: Step | None) -> float:
        own = value(step, self._name)
        return self.scaled(None if own is None or self._base is None else moved(self._base, own))

    def column(self, values: Sequence[float]) -> Column:
        return Column(self.axis.label, values, self.axis.format)


def chosen(steps: Sequence[Step], goal: Goal) -> list[float]:
    return [step.objectives[goal.name] if step.objectives else math.nan for step in steps]


def best(steps: Sequence[Step], goal: Goal) -> list[float]:
    return [step.payoff.best[goal.name] if step.payoff else math.nan for step in steps]


def worst(steps: Sequence[Step], goal: Goal) -> list[float]:
    return [step.payoff.worst[goal.name] if step.payoff else math.nan for step in steps]


def plan_of_each(sweep: Sweep) -> list[str]:
    """The name of the plan that wins each run of a weights sweep; else nothing."""
    groups = winners(sweep) if sweep.kind == "weights" else []
    names = {id(step): plan_name(place) for place, group in enumerate(groups) for step in group}
    return [names.get(id(step), "") for step in sweep.steps]


def _setting_columns(sweep: Sweep) -> list[Column]:
    steps = sweep.steps
    if sweep.kind == "tornado":
        return [Column("Run", [wording.capitalised(phrases.setting(sweep, step)) for step in steps])]
    return [
        Column(one.label, [round(step.settings[one.name] - 1, 9) for step in steps], "change")
        if one.is_figure
        else Column(
            one.label, [step.settings[one.name] for step in steps], "share" if one.is_weight else "number"
        )
        for one in sweep.varied
    ]


def _goal_columns(sweep: Sweep, steps: Sequence[Step], goals: Sequence[Goal]) -> list[Column]:
    columns = [goal.column(chosen(steps, goal)) for goal in goals]
    if sweep.reference and sweep.reference.objectives:
        changes = [Changes(sweep, goal) for goal in goals]
        columns += [own.column([own.at(step) for step in steps]) for own in changes]
    return columns


def _measured_from(sweep: Sweep, first: Goal) -> str:
    if sweep.reference is None or sweep.reference.objectives is None:
        return ""
    if sweep.kind == "weights":
        return f"Changes are from the best plan for {first.words} alone."
    return f"Changes are from the run with {phrases.setting(sweep, sweep.reference)}."


def outcome(step: Step, plan: str = "") -> str:
    if step.status == "optimal":
        return plan or OUTCOMES[step.status]
    note = "" if step.status in ("infeasible", "unfinished") else step.note
    gap = f"Could be up to {wording.share(step.gap)} better" if step.gap else ""
    return ". ".join(filter(None, [plan, OUTCOMES[step.status], gap, note]))


def runs(sweep: Sweep, goals: Sequence[Goal]) -> Table:
    results = list(map(outcome, sweep.steps, plan_of_each(sweep)))
    columns = [*_setting_columns(sweep), Column("Result", results), *_goal_columns(sweep, sweep.steps, goals)]
    return Table(
        f"Runs ({SUBJECTS[sweep.kind]})", columns, caption=_measured_from(sweep, goals[0]), detail=True
    )


def extremes(sweep: Sweep, goals: Sequence[Goal]) -> list[Table]:
    """For each goal: its best, worst and chosen value in each run. Runs for one goal have no such range."""
    if sweep.objective or not goals[1:]:
        return []
    figures: dict[str, Callable[[Sequence[Step], Goal], list[float]]] = {
        "Best possible": best,
        "Chosen plan": chosen,
        "Worst": worst,
    }
    return [
        Table(
            goal.label,
            [
                *_setting_columns(sweep),
                *(
                    replace(goal.column(own(sweep.steps, goal)), heading=name)
                    for name, own in figures.items()
                ),
            ],
            caption="" if place else "A goal's worst is its figure when another goal is put first.",
        )
        for place, goal in enumerate(goals)
    ]


def plans(sweep: Sweep, goals: Sequence[Goal]) -> list[Table]:
    groups = winners(sweep)
    columns = [
        Column("Plan", [plan_name(place) for place in range(len(groups))]),
        Column("Runs won", [len(group) for group in groups], "number"),
        Column("For example at", [phrases.place(sweep, group[len(group) // 2]) for group in groups]),
        *_goal_columns(sweep, [group[0] for group in groups], goals),
    ]
    tables = [Table("The plans that win", columns, caption=_measured_from(sweep, goals[0]))]
    if unsure := [one for one in sweep.decisions if one.verdict == "sometimes"]:
        own = [
            [phrases.decision(one) for one in unsure if one.name in group[0].chosen[one.kind]]
            for group in groups
        ]
        choices = Column(
            "Its choices, apart from those that all make",
            [wording.listing(names, 12) or "Nothing" for names in own],
        )
        tables.append(Table("What sets them apart", [columns[0], choices]))
    return tables


def effects(sweep: Sweep, goals: Sequence[Goal]) -> Table:
    """Ranked by the effect on the leading goal."""
    found = {goal: {one.varied: one for one in Effects(sweep, goal.name).main()} for goal in goals}
    order, (low, high) = list(found[goals[0]]), map(phrases.factor, factors_of(sweep))
    columns = [Column("Figure", [one.label for one in order])]
    for goal, own in found.items():
        changes = Changes(sweep, goal)
        for factor, sizes in (
            (low, [own[one].low for one in order]),
            (high, [own[one].high for one in order]),
        ):
            column = changes.column([changes.scaled(size) for size in sizes])
            columns.append(replace(column, heading=f"{column.heading} at {factor}"))
    caption = "A dash marks where there is no plan to compare."
    if sweep.kind == "factorial":
        caption = f"Each effect is the average over pairs of runs that differ in nothing else. {caption}"
    return Table("The effect of each figure", columns, caption=caption)


def interactions(sweep: Sweep, goals: Sequence[Goal]) -> list[Table]:
    found = [(goal, one) for goal in goals for one in Effects(sweep, goal.name).interactions() if one.extra]
    if not found:
        return []
    bases = [value(sweep.reference, goal.name) for goal, _ in found]
    shares = [
        one.extra / abs(base) if base else math.nan for (_, one), base in zip(found, bases, strict=True)
    ]
    columns = [
        Column("Goal", [wording.labelled(goal.label, goal.unit) for goal, _ in found]),
        Column("Figures", [wording.capitalised(phrases.together(one)) for _, one in found]),
        Column("Extra effect", [one.extra for _, one in found], "number"),
        Column("As a share of the goal", shares, "change"),
    ]
    caption = "What two figures do together beyond the sum of their separate effects, where that is largest."
    return [Table("Interactions", columns, caption=caption)]
