"""What holds a plan back: each limit that it reaches, eased in turn and solved again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis import phrases
from engine.analysis.results import Step, Sweep
from engine.analysis.sweep_effects import planned, relative
from engine.analysis.sweep_steps import NO_PLAN, Solved, marked, step_of
from engine.analysis.sweeps.designs import Setup, StartingPlan, SweepDesign, SweepRequest
from engine.analysis.sweeps.parameters import find_parameter, parameters_of, refusal
from engine.case.case import Case
from engine.case.schema import QUANTITY, SETTINGS, SHARE
from engine.core.arrays import Floats
from engine.core.errors import AuditFailed, InvalidInput
from engine.core.results import Solution
from engine.methods.payoff import no_plan_in_time
from engine.models.registry import model_of
from engine.planning.requested_plan import is_one_goal, plan_on_scale
from engine.planning.run import Run
from engine.planning.scores import signs
from engine.solver.clock import Clock
from engine.text import wording

EASED_BY = 0.1
# Sites, trips and orders come whole, so a limit can hold a plan back that stops this share short of it.
NEAR = 0.05
# Rules on these measures count sites, in columns that other rules fill with quantities.
COUNTING_MEASURES = ("open", "sources")
MEASURE_UNITS = {"flow": QUANTITY, "share": SHARE, "within": SHARE}


@dataclass(frozen=True)
class LimitCell:
    """`direction` is 1 if raising it eases it, and -1 if lowering does."""

    sheet: str
    column: str
    row: int
    direction: int

    def moved(self, case: Case, share: float) -> Floats:
        """Its corners, eased by a share or tightened by a negative one. A count moves by at least 1."""
        table = case[self.sheet]
        number, corners = table.sheet.numbers[self.column], table[self.column][self.row]
        step = np.abs(corners * share)
        measures = table.text.get("measure")
        if number.whole or (measures and measures[self.row] in COUNTING_MEASURES):
            step = np.maximum(np.floor(step + 0.5), 1)
        return np.asarray(
            np.clip(corners + self.direction * np.sign(share) * step, number.least, number.most)
        )

    def label(self, case: Case) -> str:
        table, what = case[self.sheet], wording.capitalised(phrases.column_words(self.column))
        if self.sheet == SETTINGS:
            return what
        keys = dict(zip((key.name for key in table.sheet.keys), table.keys[self.row], strict=True))
        if "rule" in keys:
            return f"The rule “{wording.isolated(keys['rule'])}”"
        if "from" in keys:
            keys["from"] = f"{keys['from'] or 'any site'} → {keys.pop('to') or 'any customer'}"
        elif "site" in keys and keys["site"] in ("", *case.tables.get("Sites", table).text.get("level", ())):
            keys["site"] = f"each {keys['site'] or 'site'}"
        names = [f"{key} {name}" if name.isdigit() else name for key, name in keys.items() if name]
        whose, *rest = map(wording.isolated, names or [f"every row of {self.sheet}"])
        return f"{what} of {whose}" + (f" ({', '.join(rest)})" if rest else "")


@dataclass(frozen=True)
class Easing(Setup):
    """A run with one cell eased or, without one, with a cap on a goal eased in its choices."""

    cell: LimitCell | None = None


def limits_design(start: StartingPlan, request: SweepRequest, run: Run) -> SweepDesign:
    case, choices = start.case, start.solution.choices
    share = _share(request.values)
    columns = dict(model_of(case).limits)
    if request.vary:
        known = tuple(one for one in parameters_of(case) if one.name in columns)
        columns = {(name := find_parameter(known, typed).name): columns[name] for typed in request.vary}
    run.watch.progress(0.0, "Finding the limits that the plan reaches")
    setups: list[Setup] = []
    for cell in _reached(start, list(_cells(case, columns)), run.clock):
        now, eased = case[cell.sheet][cell.column][cell.row], cell.moved(case, share)
        if not np.array_equal(now, eased):
            sheet, address = case[cell.sheet].place(cell.column, cell.row)
            step = Step(
                {f"{cell.sheet}.{cell.column}": round(float(eased[1:].max() / now[1:].max()), 9)},
                "unfinished",
                subject=cell.label(case),
                cell="!".join(filter(None, (sheet, address))),
                figures={"now": float(now[1]), "eased": float(eased[1]), "eased_by": share},
            )
            setups.append(Easing(step.settings, choices, blank=step, cell=cell))
    if not request.vary:
        setups += _caps(start, share)
    return SweepDesign("limits", (), tuple(setups), measured_from=start.step, ranked_by=("gain",))


def _share(values: Sequence[float]) -> float:
    if len(values) > 1 or not all(1 < value <= 2 for value in values):
        raise InvalidInput("A limits sweep takes one factor above 1 and up to 2: 1.2 eases each by 20%.")
    return round(values[0] - 1, 9) if values else EASED_BY


def _cells(case: Case, columns: dict[str, int]) -> Iterator[LimitCell]:
    """A share of nothing eases nothing, so a limit of 0 is left out with the blanks."""
    for name, direction in columns.items():
        sheet, column = name.split(".", 1)
        corners = case[sheet][column]
        given = np.isfinite(corners).all(axis=1) & (corners[:, 3] > 0)
        yield from (LimitCell(sheet, column, row, direction) for row in np.flatnonzero(given).tolist())


def _reached(start: StartingPlan, cells: Sequence[LimitCell], clock: Clock) -> list[LimitCell]:
    """Those that the plan would break if they were a little tighter, as its audit tells.

    Most limits are slack, so they are tried in halves: a half that passes is cleared at once.
    """
    if clock.expired:
        raise no_plan_in_time()
    case, solution = start.case, start.solution
    changed = {(cell.sheet, cell.column) for cell in cells}
    columns = {(sheet, column): case[sheet][column].copy() for sheet, column in changed}
    for cell in cells:
        columns[cell.sheet, cell.column][cell.row] = cell.moved(case, -NEAR)
    tighter = case
    for (sheet, column), corners in columns.items():
        tighter = tighter.with_numbers(sheet, column, corners)
    # A limit that is as tight as it can be, such as a share of 100%, cannot be tested this way.
    utmost = any(
        np.array_equal(one.moved(case, -NEAR), case[one.sheet][one.column][one.row]) for one in cells
    )
    try:
        model_of(case).auditor(tighter, solution.choices.caution)(solution.plan.columns)
    except AuditFailed:
        pass
    else:
        if not utmost:
            return []
    if len(cells) <= 1:
        return list(cells)
    half = len(cells) // 2
    return _reached(start, cells[:half], clock) + _reached(start, cells[half:], clock)


def _caps(start: StartingPlan, share: float) -> Iterator[Setup]:
    """Every one is tried: a cap can rule out a whole design, and leave the plan far below it."""
    choices, model = start.solution.choices, model_of(start.case)
    for goal in model.objectives:
        if cap := choices.caps.get(goal.name):
            eased = cap + signs(model)[goal.name] * share * abs(cap)
            step = Step(
                {f"cap_{goal.name}": round(eased / cap, 9)},
                "unfinished",
                subject=f"Your limit on {phrases.words(goal)}",
                figures={"now": cap, "eased": eased, "eased_by": share},
            )
            yield Easing(step.settings, replace(choices, caps={**choices.caps, goal.name: eased}), blank=step)


def solve_eased(start: StartingPlan, setup: Setup, clock: Clock) -> Solved:
    assert isinstance(setup, Easing) and setup.blank
    case, before = start.case, start.solution
    if cell := setup.cell:
        corners = cell.moved(case, setup.blank.figures["eased_by"]).tolist()
        case = case.with_entry(cell.sheet, cell.column, cell.row, corners)
        if reason := refusal(case):
            return Step(setup.settings, "invalid", note=reason), {}
    try:
        after = plan_on_scale(case, setup.choices, before.objective, before.payoff, Run(clock))
    except NO_PLAN as error:
        return marked(setup.settings, error), {}
    gain = _gain(case, before, after)
    # A gain within the gap allowed may be only the search's own doing.
    gain = gain if gain > max(setup.choices.gap, 1e-7) else 0.0
    step, made = step_of(case, setup.settings, after.plan, after.payoff)
    return replace(step, figures={"gain": gain}), made


def deciding_goal(case: Case, objective: str | None, step: Step | Solution) -> str | None:
    """The goal by which gains are measured, or None where that is the score."""
    return objective or (model_of(case).objective_names[0] if is_one_goal(case, step.payoff) else None)


def _gain(case: Case, before: Solution, after: Solution) -> float:
    """In points of the score or, where one goal decides, as a share of that goal."""
    if (name := deciding_goal(case, before.objective, before)) is None:
        assert before.score is not None and after.score is not None
        return after.score - before.score
    old, new = before.plan.objectives[name], after.plan.objectives[name]
    change = relative(old, new)
    return -signs(model_of(case))[name] * (new - old if change is None else change)


def _the(step: Step) -> str:
    words = wording.in_sentence(step.subject)
    return words if words.startswith(("the ", "your ")) else f"the {words}"


def limit_figure(case: Case, step: Step, figure: str) -> str:
    """The step's limit as it is `now`, or as `eased`, with its unit."""
    unit, value = _unit(case, step), step.figures.get(figure)
    return wording.share(value) if unit == SHARE else wording.amount(value, case.unit_of(unit))


def _unit(case: Case, step: Step) -> str:
    [name] = step.settings
    for goal in model_of(case).objectives:
        if name == f"cap_{goal.name}":
            return goal.unit
    sheet, _, column = name.partition(".")
    for row, measure in enumerate(case[sheet].text.get("measure", ())):
        if LimitCell(sheet, column, row, 1).label(case) == step.subject:
            return MEASURE_UNITS.get(measure, "")
    return case[sheet].sheet.numbers[column].unit


def limits_findings(case: Case, sweep: Sweep) -> Iterator[str]:
    if not sweep.steps:
        yield (
            f"No limit holds this plan back: it comes within {wording.share(NEAR)} of none. "
            "Its figures are set by the demand, the costs and the choices that there are."
        )
        return
    assert sweep.reference and sweep.reference.objectives
    tried = planned(sweep.steps)
    gaining = [step for step in tried if step.figures["gain"]]
    by = wording.share(sweep.steps[0].figures["eased_by"])
    if gaining:
        top, *rest = gaining
        assert top.objectives
        move = f"from {limit_figure(case, top, 'now')} to {limit_figure(case, top, 'eased')}"
        change = phrases.shifts(case, model_of(case).objectives, sweep.reference.objectives, top.objectives)
        yield f"What holds the plan back most is {_the(top)}."
        yield f"Easing it {move} {change}."
        if rest:
            after = wording.listing(map(_the, rest), 4)
            yield f"Next {'come' if rest[1:] else 'comes'} {after}."
    if idle := len(tried) - len(gaining):
        which = wording.count(idle, "other limit" if gaining else "limit")
        were, each = ("were", "any one of them") if idle > 1 else ("was", "it")
        sure = "gains nothing" if sweep.status == "optimal" else "was not found to gain anything"
        yield f"{which} {were} tried, but easing {each} by {by} {sure}."
