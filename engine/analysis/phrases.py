"""Objectives and settings as they read in a finding."""

from engine import wording
from engine.analysis.effects import moved, relative
from engine.analysis.results import Step, Sweep
from engine.models.model import Objective
from engine.results import Values
from engine.workbook.case import Case
from engine.workbook.declare import SHARE


def words(objective: Objective) -> str:
    return wording.in_sentence(objective.label)


def amount(case: Case, objective: Objective, value: float) -> str:
    return (
        wording.share(value)
        if objective.unit == SHARE
        else wording.amount(value, case.unit_of(objective.unit))
    )


def by(case: Case, objective: Objective, before: float | None, step: float) -> str:
    """The size of a change: as a percentage, unless that would be of nothing or would cross zero."""
    if objective.unit == SHARE:
        return wording.count(round(100 * abs(step), 1), "percentage point")
    if (
        before is not None
        and before + step >= -1e-9
        and before > 0
        and (share := relative(before, before + step))
    ):
        return wording.share(abs(share))
    return amount(case, objective, abs(step))


def shift(case: Case, objective: Objective, before: float | None, step: float) -> str:
    """As in "raises cost by 5%"."""
    if not step:
        return f"leaves {words(objective)} unchanged"
    return f"{'raises' if step > 0 else 'lowers'} {words(objective)} by {by(case, objective, before, step)}"


def shifts(case: Case, objectives: tuple[Objective, ...], before: Values, after: Values) -> str:
    steps = {one: moved(before[one.name], after[one.name]) for one in objectives}
    if not any(steps.values()):
        return "changes no goal"
    return wording.listing(shift(case, one, before[one.name], step) for one, step in steps.items())


def factor(value: float) -> str:
    """1.2 as +20%."""
    return "as given" if value == 1 else wording.change(round(value - 1, 9))


def setting(sweep: Sweep, step: Step) -> str:
    """What sets this step apart: "α = 0.8", or "demand +20%, capacity -20%"."""
    named = [(one, step.settings[one.name]) for one in sweep.varied if one.name in step.settings]
    if sweep.kind in ("alpha", "weights") and len(named) == 1:
        return f"{'α' if sweep.kind == 'alpha' else 'γ'} = {wording.number(named[0][1])}"
    if sweep.kind == "weights":
        return "weights " + " / ".join(wording.share(weight) for _, weight in named)
    changes = [f"{wording.in_sentence(one.label)} {factor(value)}" for one, value in named if value != 1]
    return " with ".join(changes) or "the figures as given"
