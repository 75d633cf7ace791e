"""Two saved runs side by side: what changed in the data and the settings, and what that did to the plan."""

from collections import Counter
from dataclasses import dataclass

from engine.analysis.results import Stress
from engine.case.case import Case
from engine.core.options import Choices
from engine.core.results import Plan
from engine.exhibits import Exhibit, Notice, Section, Text
from engine.models.registry import model_of
from engine.planning.choices import choose
from engine.reports.goals import Goal, goals_of, objective_cards
from engine.reports.plan import part_name
from engine.runs.storage.records import SavedRun
from engine.runs.storage.store import Store
from engine.runs.workspace.differences import (
    Difference,
    change_clauses,
    differences,
    differences_table,
    setting_changes,
    table_of,
)
from engine.runs.workspace.job_results import leading_plan, results_of
from engine.text import wording

USED = "Used"
NO_GOAL = "Not a goal"


@dataclass(frozen=True)
class Side:
    name: str
    case: Case
    choices: Choices
    plan: Plan | None
    chance_demand_met: float | None = None


def side_of(store: Store, run: SavedRun) -> Side:
    case, results = store.case(run.case_key), results_of(store, run.jobs, run.options)
    chance = next((result.trial.chance_demand_met for result in results if isinstance(result, Stress)), None)
    return Side(run.name, case, choose(case, run.options), leading_plan(results), chance)


def compare(before: Side, after: Side) -> list[Section]:
    """A `summary`, then for runs of one model whichever of the other sections have something to show."""
    if before.case.model != after.case.model:
        return [Section("summary", "What changed", _apart(before, after))]
    names = (before.name, after.name if after.name != before.name else f"{after.name} (second)")
    data = differences(before.case, after.case)
    settings = setting_changes(after.case, before.choices, after.choices)
    summary: list[Exhibit] = [Text(f"{_data_sentence(data)} {_settings_sentence(settings)}")]
    tables = {
        "settings": ("Settings that differ", table_of(("Setting", *names), settings)),
        "data": ("Data that differs", differences_table(data, *names)),
    }
    if (old := before.plan) and (new := after.plan):
        goals, decisions = _shared_goals(before, after), _decisions(before.case, old, after.case, new)
        summary += [Text(_goal_sentence(goals, old, new, after.name)), Text(_decision_sentence(decisions))]
        figures = [*_goal_rows(goals, before.case, old, after.case, new), *_chance_rows(before, after)]
        tables = {
            "objectives": ("Goals", table_of(("Goal", *names, "Change"), figures)),
            **tables,
            "decisions": ("Decisions that differ", table_of(("Kind", "Name", *names), decisions)),
            "plans": ("What each plan does", table_of(names, [[_told(before, old), _told(after, new)]])),
            "parts": (
                "Where the goals moved",
                table_of(("Goal", "Part", *names, "Change"), _part_rows(after.case, goals, old, new)),
            ),
        }
    summary += [*_doubts(before), *_doubts(after)]
    return [
        Section("summary", "What changed, and what it did", summary),
        *(Section(key, title, [table]) for key, (title, table) in tables.items() if len(table)),
    ]


def _doubts(side: Side) -> list[Notice]:
    name = _quoted(side.name)
    if side.plan is None:
        return [Notice(f"{name} holds no plan, so goals and decisions cannot be compared.")]
    if side.plan.status != "optimal":
        return [Notice(f"The plan in {name} was not proved the best, and might be bettered.", "warning")]
    return []


def _told(side: Side, plan: Plan) -> str:
    return " ".join(model_of(side.case).summary(side.case, side.choices.caution, plan).sentences[:-1])


def _quoted(name: str) -> str:
    return f"“{wording.isolated(name)}”"


def _apart(*sides: Side) -> list[Exhibit]:
    exhibits: list[Exhibit] = [
        Notice("These runs are of different models, so they share no data, goals or decisions.")
    ]
    for side in sides:
        exhibits.append(Text(f"{_quoted(side.name)}: {side.case.book.title}."))
        if side.plan:
            exhibits.append(objective_cards(side.case, side.plan.objectives))
    return exhibits


def _data_sentence(data: list[Difference]) -> str:
    if not data:
        return "The data is the same."
    sheets = [
        f"{sheet} ({wording.number(count)})" for sheet, count in Counter(one.sheet for one in data).items()
    ]
    return f"The data differs in {wording.count(len(data), 'place')}: {wording.listing(sheets)}."


def _settings_sentence(settings: list[tuple[str, str, str]]) -> str:
    if not settings:
        return "The settings are the same."
    return wording.capitalised("; ".join(change_clauses(settings))) + "."


def _shared_goals(before: Side, after: Side) -> list[Goal]:
    """The goals that mean the same in both runs."""
    known = {(goal.name, goal.maximise, goal.unit) for goal in goals_of(before.case)}
    return [goal for goal in goals_of(after.case) if (goal.name, goal.maximise, goal.unit) in known]


def _goal_sentence(goals: list[Goal], before: Plan, after: Plan, name: str) -> str:
    if not goals:
        return "The two runs have no goal in common."
    moves = []
    for goal in goals:
        was, now = before.objectives[goal.name], after.objectives[goal.name]
        if goal.gain(was, now):
            moves.append(f"{'raises' if now > was else 'lowers'} {goal.words} by {goal.difference(was, now)}")
    if moves:
        return f"{_quoted(name)} {wording.listing(moves)}."
    all_shared = len(goals) == len(before.objectives) == len(after.objectives)
    return f"Every goal {'' if all_shared else 'that they share '}comes out the same."


def _goal_rows(
    shared: list[Goal], old_case: Case, old: Plan, new_case: Case, new: Plan
) -> list[tuple[str, ...]]:
    was, now = ({goal.name: goal for goal in goals_of(case)} for case in (old_case, new_case))

    def row(goal: Goal) -> tuple[str, ...]:
        name = goal.name
        if goal in shared:
            return goal.label, *_move(goal, old.objectives[name], new.objectives[name])
        sides = ((was, old), (now, new))
        figures = (
            goals[name].amount(plan.objectives[name]) if name in goals else NO_GOAL for goals, plan in sides
        )
        return goal.label, *figures, ""

    return [row(goal) for goal in (was | now).values()]


def _chance_rows(before: Side, after: Side) -> list[tuple[str, ...]]:
    chances = (before.chance_demand_met, after.chance_demand_met)
    shown = ["Not tested" if chance is None else wording.share(chance) for chance in chances]
    return [] if chances == (None, None) else [("Chance of meeting all demand", *shown, "")]


def _part_rows(case: Case, goals: list[Goal], before: Plan, after: Plan) -> list[tuple[str, ...]]:
    """The parts of each goal that moved, the largest move first."""
    rows: list[tuple[str, ...]] = []
    for goal in goals:
        was, now = before.components[goal.name], after.components[goal.name]
        parts = [(name, was.get(name, 0.0), now.get(name, 0.0)) for name in {**was, **now}]
        parts.sort(key=lambda part: -abs(part[2] - part[1]))
        if len(parts) > 1:
            rows += [
                (goal.label, part_name(case, name), *_move(goal, old, new))
                for name, old, new in parts
                if goal.gain(old, new)
            ]
    return rows


def _move(goal: Goal, was: float, now: float) -> tuple[str, str, str]:
    gain = goal.gain(was, now)
    change = f"{'Better' if gain > 0 else 'Worse'} by {goal.difference(was, now)}" if gain else "The same"
    return goal.amount(was), goal.amount(now), change


def _decisions(old_case: Case, old: Plan, new_case: Case, new: Plan) -> list[tuple[str, str, str, str]]:
    choices_made = model_of(new_case).choices_made
    before, after = choices_made(old_case, old.columns), choices_made(new_case, new.columns)
    words = {True: USED, False: "Not used", None: "Not in the case"}
    rows = []
    for kind in {**before, **after}:
        was, now = before.get(kind, {}), after.get(kind, {})
        differing = [name for name in {**was, **now} if bool(was.get(name)) != bool(now.get(name))]
        rows += [
            (wording.heading(kind), name, words[was.get(name)], words[now.get(name)]) for name in differing
        ]
    return rows


def _decision_sentence(decisions: list[tuple[str, str, str, str]]) -> str:
    if not decisions:
        return "Both plans make the same choices of what to use, though quantities may differ."
    added = [name for _, name, _, now in decisions if now == USED]
    dropped = [name for _, name, _, now in decisions if now != USED]
    clauses = [
        f"{verb} {wording.listing(names)}" for verb, names in (("adds", added), ("drops", dropped)) if names
    ]
    return f"It {'; it '.join(clauses)}."
