"""Objectives and settings as they read in a finding."""

from engine.analysis.results import OPEN, Decision, Step, Sweep, Varied
from engine.analysis.sweep_effects import SAME, Interaction, moved
from engine.case.case import Case
from engine.case.schema import SHARE
from engine.core.results import Values
from engine.models.model import Objective
from engine.text import wording

ALL_EXACT = "Every figure in this case is exact, so caution (α) changes nothing."
SPELLED_OUT = {"min": "minimum", "max": "maximum", "safety": "safety stock"}
DIALS = {"alpha": "caution", "gamma": "care"}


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


def column_words(name: str) -> str:
    """min_cover as minimum cover."""
    return " ".join(SPELLED_OUT.get(word, word) for word in name.split("_"))


def factor(value: float) -> str:
    """1.2 as +20%."""
    return "as given" if value == 1 else wording.change(round(value - 1, 9))


def level(varied: Varied, value: float) -> str:
    """One setting in short, where what moves is known: "caution 0.8", "60%", "+20%" or "3"."""
    if varied.name in DIALS:
        return f"{DIALS[varied.name]} {wording.number(value)}"
    return wording.share(value) if varied.is_weight else factor(value) if varied.is_figure else f"{value:g}"


def setting(sweep: Sweep, step: Step) -> str:
    """What sets this step apart: "caution 0.8", or "demand up 20% with capacity down 20%"."""
    if sweep.kind == "sites":
        return sites(step.settings[OPEN], step.subject)
    if sweep.kind == "pair":
        return " and ".join(_side(one, step.settings[one.name]) for one in sweep.varied)
    if sweep.kind == "weights" and len(sweep.varied) > 1:
        return f"weights {place(sweep, step)}"
    if sweep.kind in ("alpha", "weights"):
        return place(sweep, step)
    moves = [(one, value) for one in sweep.varied if (value := step.settings.get(one.name, 1)) != 1]
    return " with ".join(move(*own) for own in moves) or "the figures as given"


def _side(varied: Varied, value: float) -> str:
    if varied.is_weight:
        return f"the {wording.in_sentence(varied.label)} at {wording.share(value)}"
    return move(varied, value) if varied.is_figure else level(varied, value)


def place(sweep: Sweep, step: Step) -> str:
    """The same in short: "caution 0.8", "60% / 40%" or "+20%"."""
    return " / ".join(level(one, step.settings[one.name]) for one in sweep.varied)


def site_noun(kind: str, plural: bool = False) -> str:
    """A level as a noun. It is the planner's own word, and may be no English noun at all."""
    if (
        not kind.isascii()
        or kind.endswith(("ion", "ing", "al", "s", "x", "h", "ly"))
        or not kind[-1].isalpha()
    ):
        kind = f"{wording.isolated(kind)} site"
    if plural and kind.endswith("y") and kind[-2:-1] not in "aeiou":
        return f"{kind[:-1]}ies"
    return kind + "s" * plural


def sites(count: float, kind: str) -> str:
    return wording.count(count, site_noun(kind), site_noun(kind, plural=True))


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
