"""A case's objectives as they are shown: in its own units, each in its own colour."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.case.case import Case
from engine.case.schema import SHARE
from engine.core.results import Payoff, Values
from engine.exhibits import Axis, Card, Cards, Colour, Column, Format, Numbers, Section, Table, formats
from engine.models.registry import model_of
from engine.planning.scores import satisfaction
from engine.reports.proof import best_word
from engine.text import wording

# Differences below this share of a value are the solver's rounding.
SAME = 1e-6


@dataclass(frozen=True)
class Goal:
    name: str
    label: str
    help: str
    maximise: bool
    unit: str
    format: Format
    colour: Colour

    @property
    def words(self) -> str:
        """The label in the middle of a sentence."""
        return wording.in_sentence(self.label)

    @property
    def axis(self) -> Axis:
        return Axis(wording.labelled(self.label, self.unit), self.format)

    def column(self, values: Numbers) -> Column:
        return Column(self.label, values, self.format, self.unit)

    def amount(self, value: float) -> str:
        return wording.share(value) if self.format == "share" else wording.amount(value, self.unit)

    def gain(self, before: float, after: float) -> float:
        """How much better `after` is: negative if worse, and exactly 0 for a mere rounding."""
        if abs(after - before) <= SAME * max(abs(before), abs(after), 1e-3):
            return 0.0
        return after - before if self.maximise else before - after

    def difference(self, before: float, after: float) -> str:
        """The size of a change: 1,200 EUR (3.1%)."""
        step = abs(after - before)
        if self.format == "share":
            return wording.count(round(100 * step, 2), "percentage point")
        # A percentage of nothing, of next to nothing, or across zero, would mislead.
        relative = f" ({wording.share(step / before)})" if before > step / 10 and after >= 0 else ""
        return self.amount(step) + relative

    def verdict(self, before: float, after: float) -> str:
        """Better by 1,200 EUR (3.1%)."""
        gain = self.gain(before, after)
        return (
            f"{'Better' if gain > 0 else 'Worse'} by {self.difference(before, after)}" if gain else "The same"
        )


def goals_of(case: Case) -> list[Goal]:
    return [
        Goal(
            objective.name,
            objective.label,
            objective.help,
            objective.maximise,
            "" if objective.unit == SHARE else case.unit_of(objective.unit),
            "share" if objective.unit == SHARE else "number",
            Colour("objective", place),
        )
        for place, objective in enumerate(model_of(case).objectives)
    ]


def objective_cards(
    case: Case,
    objectives: Values,
    payoff: Payoff | None = None,
    proven: bool = True,
    today: Values | None = None,
) -> Cards:
    """A card per objective; with a payoff table of several, each says how near it comes to its best."""
    goals = goals_of(case)
    reached = satisfaction(model_of(case), payoff, objectives) if payoff else {}
    cards = []
    for goal in goals:
        note, level = "Higher is better." if goal.maximise else "Lower is better.", None
        if len(goals) == 1:
            note = goal.help
        elif payoff:
            level = min(max(reached[goal.name], 0.0), 1.0)
            note = _standing(goal, objectives[goal.name], level, payoff, best_word(proven))
        if today:
            note = f"{note if level is not None else ''} Today it is {goal.amount(today[goal.name])}.".strip()
        value = formats.shown(objectives[goal.name], goal.format)
        cards.append(
            Card(
                goal.label,
                value,
                goal.unit,
                note=note,
                help=goal.help,
                satisfaction=level,
                colour=goal.colour,
            )
        )
    return Cards(cards)


def _standing(goal: Goal, value: float, level: float, payoff: Payoff, top: str) -> str:
    best, worst = payoff.best[goal.name], payoff.worst[goal.name]
    ends = [formats.shown(end, goal.format) for end in (worst, best)]
    if not goal.gain(worst, best):
        return (
            f"The {top} is {ends[1]}." if goal.gain(best, value) else "The same whichever goal comes first."
        )
    if goal.gain(worst, value) < 0:
        return f"Outside the usual range, from {ends[0]} (worst) to {ends[1]} ({top})."
    return f"{wording.share(round(level, 3))} of the way from worst ({ends[0]}) to {top} ({ends[1]})."


def what_changes(goals: Sequence[Goal], before: Values, after: Values) -> str:
    """As in "raises cost by 9 EUR (1%); in return it cuts CO₂ by 2 t (5%)". Empty if nothing does."""
    gained: list[str] = []
    lost: list[str] = []
    for goal in goals:
        old, new = before[goal.name], after[goal.name]
        if gain := goal.gain(old, new):
            verb = "raises" if new > old else "cuts" if gain > 0 else "lowers"
            (gained if gain > 0 else lost).append(f"{verb} {goal.words} by {goal.difference(old, new)}")
    return "; in return it ".join(wording.listing(changes) for changes in (lost, gained) if changes)


def trade_sentence(goals: Sequence[Goal], objectives: Values, payoff: Payoff, proven: bool = True) -> str:
    """What a plan gives up and gains against the best plan for the first objective."""
    first = goals[0]
    base = payoff.rows[first.name]
    rival = f"the best plan {'' if proven else 'found '}for {first.words} alone"
    if first.gain(base[first.name], objectives[first.name]) > 0:
        # The gap allowed left that plan short of the best.
        rival = f"the plan found for {first.words} alone"
    changes = what_changes(goals, base, objectives)
    return f"Against {rival}, this one {changes}." if changes else f"This is also {rival}."


def payoff_section(case: Case, payoff: Payoff, proven: bool) -> Section:
    goals, top = goals_of(case), wording.capitalised(best_word(proven))
    rows = [payoff.rows[goal.name] for goal in goals]
    caption = "What putting one goal first does to the others. These are the ends of each goal's scale."
    table = Table(
        "Each goal on its own",
        [
            Column("Plan", [f"{top} for {goal.words}" for goal in goals]),
            *(goal.column([row[goal.name] for row in rows]) for goal in goals),
        ],
        caption=caption if proven else f"{caption} A longer search may move them.",
    )
    return Section("payoff", "What is possible", [table] if len(goals) > 1 else [])
