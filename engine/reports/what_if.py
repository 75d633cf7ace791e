"""A solved plan with the answers to what was asked of it: its pins, its targets, how often it is reached."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.analysis.results import Stress
from engine.analysis.targets import target_results
from engine.case.case import Case
from engine.core.results import Plan, Solution
from engine.exhibits import Column, Exhibit, Notice, Section, Table, Text
from engine.models.registry import model_of
from engine.planning.pins import broken_pins, choices_moved, pin_words
from engine.reports.goals import Goal, goals_of
from engine.reports.plan import solution_sections
from engine.reports.proof import is_proven
from engine.text import wording

# A planned figure is hardly ever reached if at least this share of outcomes fall short of it.
HARDLY_EVER = 0.9
MOST_NAMES = 12


def answer_sections(case: Case, solution: Solution, stress: Stress | None = None) -> list[Section]:
    """As `solution_sections`, led by the answers. With pins, the second section's key is `what-if`."""
    opening, *rest = solution_sections(case, solution)
    answers = [*_pins(case, solution), *_targets(case, solution)]
    doubts = list(seldom_reached(case, solution.plan, stress)) if stress else []
    opening = replace(opening, exhibits=[*answers, *opening.exhibits, *doubts])
    if solution.choices.pins:
        opening = replace(opening, title="The plan with your what-if")
    return [opening, *_comparison(case, solution), *rest]


def aside_sections(case: Case, solution: Solution) -> list[Section]:
    """A what-if in short, for a report that leads with another plan."""
    compared = [one for section in _comparison(case, solution) for one in section.exhibits]
    exhibits = [*_pins(case, solution), *(one for one in compared if isinstance(one, Table))]
    return [Section("what-if", f"What if: {pin_words(case, solution.choices.pins)}", exhibits)]


def _pins(case: Case, solution: Solution) -> Iterator[Exhibit]:
    pins, plan, usual = solution.choices.pins, solution.plan, solution.unpinned
    if not pins:
        return
    text, theirs = f"With {pin_words(case, pins)}", "these what-ifs" if len(pins) > 1 else "this what-if"
    if usual is None:
        yield Notice(f"{text}, this is the plan. None was found without {theirs} to compare it with.")
        return
    sides, sites = choices_moved(case, solution), model_of(case).candidates(case).sites
    # Where sites move, the routes that follow them are left to the table.
    kinds = [kind for side in sides for kind in side if kind in sites]
    added, dropped = (
        [name for kind in side if kind in kinds or not kinds for name in side[kind]] for side in sides
    )
    if changes := _changes(goals_of(case), usual, plan):
        text += f", the plan {wording.listing(changes)}."
    else:
        text += ", no goal changes."
    moves = [
        f"{verb} {wording.listing(names, 4)}"
        for verb, names in (("takes up", added), ("gives up", dropped))
        if names
    ]
    if moves:
        text += f" It {', and '.join(moves)}."
    if unused := broken_pins(case, plan, pins):
        text += (
            f" {wording.listing(unused)} {'need' if unused[1:] else 'needs'} no opening, so the plan is free "
            f"to use {'them' if unused[1:] else 'it'}, and does better without."
        )
    if not (is_proven(plan) and is_proven(usual)):
        text += " The two plans are not both proved the best, so a longer search may change the difference."
    yield Notice(text)


def _changes(goals: Sequence[Goal], before: Plan, after: Plan) -> list[str]:
    ends = {goal: (before.objectives[goal.name], after.objectives[goal.name]) for goal in goals}
    return [
        f"{'raises' if new > old else 'lowers'} {goal.words} by {goal.difference(old, new)}"
        for goal, (old, new) in ends.items()
        if goal.gain(old, new)
    ]


def _comparison(case: Case, solution: Solution) -> Iterator[Section]:
    if (usual := solution.unpinned) is None:
        return
    goals, plan = goals_of(case), solution.plan
    columns = [
        Column("Goal", [goal.label for goal in goals]),
        Column("Without the what-if", [goal.amount(usual.objectives[goal.name]) for goal in goals]),
        Column("With it", [goal.amount(plan.objectives[goal.name]) for goal in goals]),
        Column(
            "Difference",
            [goal.verdict(usual.objectives[goal.name], plan.objectives[goal.name]) for goal in goals],
        ),
    ]
    caption = "Both plans are made for the same settings, and their goals are weighed on the same scale."
    *actions, _ = model_of(case).summary(case, solution.choices.caution, usual).sentences
    exhibits: list[Exhibit] = [
        Text(f"Without the what-if, the plan is this. {' '.join(actions)}"),
        Table("Each goal", columns, caption=caption),
        *_why(goals[0], usual, plan),
    ]
    added, dropped = choices_moved(case, solution)
    if kinds := list(dict.fromkeys([*added, *dropped])):
        columns = [Column("Kind", [wording.capitalised(kind) for kind in kinds])] + [
            Column(
                heading,
                [wording.listing(side.get(kind, ()), MOST_NAMES) or wording.MISSING for kind in kinds],
            )
            for heading, side in (("Taken up", added), ("Given up", dropped))
        ]
        exhibits.append(Table("The decisions that moved", columns))
    else:
        exhibits.append(Text("The same sites, suppliers and routes are in both plans."))
    yield Section("what-if", "What the what-if changes", exhibits)


def _why(goal: Goal, before: Plan, after: Plan) -> Iterator[Table]:
    """The parts of a goal that moved, the largest move first."""
    old, new = before.components[goal.name], after.components[goal.name]
    ends = {part: (old.get(part, 0.0), new.get(part, 0.0)) for part in {**old, **new}}
    moved = [part for part, pair in ends.items() if goal.gain(*pair)]
    moved.sort(key=lambda part: -abs(ends[part][1] - ends[part][0]))
    if moved and len(ends) > 1:
        columns = [
            Column("Part", [wording.capitalised(part) for part in moved]),
            Column("Without the what-if", [goal.amount(ends[part][0]) for part in moved]),
            Column("With it", [goal.amount(ends[part][1]) for part in moved]),
            Column("Difference", [goal.verdict(*ends[part]) for part in moved]),
        ]
        yield Table(f"Why {goal.words} changes", columns)


def _targets(case: Case, solution: Solution) -> Iterator[Exhibit]:
    if not (results := target_results(case, solution)):
        return
    goals = {goal.name: goal for goal in goals_of(case)}
    met, missed = [], []
    for name, result in results.items():
        goal = goals[name]
        target = f"{goal.words} ({goal.amount(result.target)})"
        if result.met:
            met.append(target)
        else:
            missed.append(f"{target} by {goal.difference(result.target, result.value)}")
    sentences = []
    if met:
        sentences.append(
            f"The plan meets your {'targets' if met[1:] else 'target'} for {wording.listing(met)}."
        )
    if missed:
        sentences.append(f"{'It' if met else 'The plan'} misses the target for {wording.listing(missed)}.")
        sentences.append(
            "No plan has a smaller worst miss, measured against each goal's range."
            if is_proven(solution.plan)
            else "It is the nearest found so far."
        )
    yield Notice(" ".join(sentences), "warning" if missed else "success")


def seldom_reached(case: Case, plan: Plan, stress: Stress) -> Iterator[Notice]:
    """A warning for each goal whose planned figure a stress test of this very plan hardly ever reached."""
    trial, goals = stress.trial, goals_of(case)
    if any(goal.gain(plan.objectives[goal.name], trial.planned[goal.name]) for goal in goals):
        return
    for goal in goals:
        if (chance := trial.chance_worse[goal.name]) >= HARDLY_EVER:
            yield Notice(
                f"Do not count on the planned {goal.words}: in the stress test it is "
                f"{'lower' if goal.maximise else 'higher'} in {wording.share(chance)} of "
                f"{wording.count(trial.draws, 'outcome')}. "
                f"On average it is {goal.amount(trial.means[goal.name])}.",
                "warning",
            )
