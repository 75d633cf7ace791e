"""Objectives and settings as they read in a finding."""

from engine import wording
from engine.analysis.effects import SAME, Interaction, moved
from engine.analysis.results import Decision, Step, Sweep, Varied
from engine.models.model import Objective
from engine.results import Values
from engine.workbook.case import Case
from engine.workbook.declare import SHARE

ALL_EXACT = "Every figure in this case is exact, so caution (α) changes nothing."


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
    if before is not None and before > SAME and before + step >= -1e-9:
        return wording.share(abs(step) / before)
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
    """What sets this step apart: "α = 0.8", or "demand up 20% with capacity down 20%"."""
    if sweep.kind == "weights" and len(sweep.varied) > 1:
        return f"weights {place(sweep, step)}"
    if sweep.kind in ("alpha", "weights"):
        return place(sweep, step)
    moves = [(one, value) for one in sweep.varied if (value := step.settings.get(one.name, 1)) != 1]
    return " with ".join(move(*own) for own in moves) or "the figures as given"


def place(sweep: Sweep, step: Step) -> str:
    """The same in short, where what moves is known: "α = 0.8", "60% / 40%" or "+20%"."""
    values = [step.settings[one.name] for one in sweep.varied]
    if len(values) > 1:
        return " / ".join(map(wording.share, values))
    if sweep.kind in ("alpha", "weights"):
        return f"{'α' if sweep.kind == 'alpha' else 'γ'} = {wording.number(values[0])}"
    return factor(values[0])


def decision(one: Decision) -> str:
    """Its name, with its kind where the name does not tell: "Forest (route)"."""
    is_plain = one.kind.split()[0] in one.name.casefold() or "→" in one.name
    return one.name if is_plain else f"{wording.isolated(one.name)} ({one.kind})"


def together(interaction: Interaction) -> str:
    return " with ".join(map(move, interaction.varied, interaction.factors))


def move(varied: Varied, value: float) -> str:
    """As in "demand up 20%"."""
    change = "as given" if value == 1 else f"{'up' if value > 1 else 'down'} {wording.share(abs(value - 1))}"
    return f"{wording.in_sentence(varied.label)} {change}"
