"""Two saved runs side by side: what changed in the data and the settings, and what that did to the plan."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from engine import wording
from engine.exhibits import Column, Exhibit, Notice, Section, Table, Text
from engine.models.registry import model_of
from engine.options import Choices
from engine.planning.choices import choose
from engine.reports.goals import Goal, goals_of, objective_cards
from engine.results import Plan
from engine.runs.desk import leading_plan, results_of
from engine.runs.differences import Difference, differences, setting_changes
from engine.runs.records import SavedRun
from engine.runs.store import Store
from engine.workbook.case import Case

USED = "Used"


@dataclass(frozen=True)
class Side:
    name: str
    case: Case
    choices: Choices
    plan: Plan | None


def side_of(store: Store, run: SavedRun) -> Side:
    case = store.case(run.case_key)
    return Side(
        run.name, case, choose(case, run.options), leading_plan(results_of(store, run.jobs, run.options))
    )


def compare(before: Side, after: Side) -> list[Section]:
    """The keys are `summary`, then for runs of one model `objectives`, `decisions`, `settings` and `data`."""
    if before.case.model != after.case.model:
        return [Section("summary", "What changed", _apart(before, after))]
    headings = (before.name, after.name if after.name != before.name else f"{after.name} (second)")
    data = differences(before.case, after.case)
    settings = setting_changes(after.case, before.choices, after.choices)
    summary: list[Exhibit] = [Text(f"{_data_sentence(data)} {_settings_sentence(settings)}")]
    sections = []
    if before.plan and after.plan:
        goals, decisions = goals_of(after.case), _decisions(before.case, before.plan, after.case, after.plan)
        summary += [
            Text(_goal_sentence(goals, before.plan, after.plan, after.name)),
            Text(_decision_sentence(decisions)),
        ]
        sections.append(
            Section("objectives", "Goals", _goal_exhibits(goals, before.plan, after.plan, headings))
        )
        sections.append(_listed("decisions", "Decisions that differ", ("Kind", "Name", *headings), decisions))
    for side in (before, after):
        if side.plan is None:
            summary.append(
                Notice(f"{_quoted(side.name)} holds no plan, so goals and decisions cannot be compared.")
            )
        elif side.plan.status != "optimal":
            text = f"The plan in {_quoted(side.name)} was not proved the best, and might be bettered."
            summary.append(Notice(text, "warning"))
    entries = [(one.sheet, one.row, one.column, one.before, one.after) for one in data]
    sections.append(_listed("settings", "Settings that differ", ("Setting", *headings), settings))
    sections.append(_listed("data", "Data that differs", ("Sheet", "Row", "Column", *headings), entries))
    return [
        Section("summary", "What changed, and what it did", summary),
        *(one for one in sections if one.exhibits),
    ]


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


def _listed(key: str, title: str, headings: tuple[str, ...], rows: Sequence[tuple[str, ...]]) -> Section:
    columns = [Column(heading, [row[place] for row in rows]) for place, heading in enumerate(headings)]
    return Section(key, title, [Table("", columns)] if rows else [])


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
    return f"The settings differ in {wording.listing(wording.in_sentence(name) for name, _, _ in settings)}."


def _goal_sentence(goals: list[Goal], before: Plan, after: Plan, name: str) -> str:
    moves = []
    for goal in goals:
        was, now = before.objectives[goal.name], after.objectives[goal.name]
        if goal.gain(was, now):
            moves.append(f"{'raises' if now > was else 'lowers'} {goal.words} by {goal.difference(was, now)}")
    return f"{_quoted(name)} {wording.listing(moves)}." if moves else "Every goal comes out the same."


def _goal_exhibits(goals: list[Goal], before: Plan, after: Plan, headings: tuple[str, str]) -> list[Exhibit]:
    rows = []
    for goal in goals:
        was, now = before.objectives[goal.name], after.objectives[goal.name]
        gain = goal.gain(was, now)
        change = f"{'Better' if gain > 0 else 'Worse'} by {goal.difference(was, now)}" if gain else "The same"
        rows.append((goal.label, goal.amount(was), goal.amount(now), change))
    return list(_listed("", "", ("Goal", *headings, "Change"), rows).exhibits)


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
