"""Runs a sweep: its steps side by side, and the result so far as they finish."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.effects import planned
from engine.analysis.findings import sweep_findings
from engine.analysis.layouts import Layout, Setup, lay_out
from engine.analysis.parameters import has_estimates, refusal, scaled
from engine.analysis.results import Decision, Step, StepStatus, Sweep
from engine.analysis.steps import (
    CUT_SHORT,
    NO_PLAN,
    UNFINISHED,
    Solved,
    in_rounds,
    marked,
    solve_for,
    step_of,
)
from engine.errors import AlphacutError, AuditFailed, InvalidInput
from engine.methods.compromise import Wish, compromise
from engine.methods.payoff import Infeasible, no_plan_in_time
from engine.options import Choices
from engine.planning.fronts import SHOW_SECONDS, find_front
from engine.planning.run import Run
from engine.planning.scores import keeps_caps, preference_of, score_of
from engine.planning.solving import with_gap
from engine.planning.study import study_of
from engine.solver.clock import Clock
from engine.solver.program import Outcome, relative_gap
from engine.workbook.case import Case


def run_sweep(
    case: Case,
    choices: Choices,
    run: Run,
    kind: str,
    vary: Sequence[str],
    values: Sequence[float],
    grid: int | None,
    objective: str | None,
) -> Sweep:
    layout = lay_out(case, choices, kind, vary, values, grid)
    if kind == "weights" and objective is not None:
        raise InvalidInput(
            "Weights play no part in the best plan for one objective. Leave the objective out."
        )
    if kind == "weights" and vary:
        choices = replace(choices, method="th")
    sweeper = _Sweeper(case, choices, objective, layout, run)
    run.watch.progress(0.0, "Starting the sweep")
    shown, done, total = -np.inf, set[int](), len(sweeper.steps)
    for place, (step, made) in sweeper.reweighed() if kind == "weights" else sweeper.resolved(grid):
        sweeper.steps[place], sweeper.candidates = step, made or sweeper.candidates
        done.add(place)
        again = len(done) == total and any(one.status in CUT_SHORT for one in sweeper.steps)
        words = "Improving the runs that were cut short" if again else f"Finished {len(done)} of {total} runs"
        run.watch.progress(len(done) / total, words)
        if run.watch.found and time.monotonic() - shown > SHOW_SECONDS:
            run.watch.found(sweeper.result())
            shown = time.monotonic()
    statuses = {step.status for step in sweeper.steps}
    if statuses == {"unfinished"}:
        raise no_plan_in_time()
    if statuses == {"failed"}:
        raise AlphacutError(sweeper.steps[0].note)
    return sweeper.result()


@dataclass(frozen=True)
class _Common:
    case: Case
    objective: str | None
    grid: int | None


def _solve_step(common: _Common, setup: Setup, clock: Clock) -> Solved:
    case = scaled(common.case, setup.factors)
    if setup.factors and (reason := refusal(case, setup.factors)):
        return Step(setup.settings, "invalid", note=reason), {}
    try:
        solution = solve_for(
            case, setup.choices, common.objective, Run(clock.share(0.5 if common.grid else 1))
        )
    except NO_PLAN as error:
        return marked(setup.settings, error), {}
    step, made = step_of(case, setup.settings, solution.plan, solution.payoff)
    if common.grid is None:
        return step, made
    try:
        front = find_front(case, setup.choices, "auto", common.grid, Run(clock))
    except NO_PLAN as error:
        return replace(step, status="feasible", note=f"No front. {marked({}, error).note}"), made
    status = step.status if front.status == "optimal" else "feasible"
    return replace(step, status=status, front=tuple(point.objectives for point in front.points)), made


class _Sweeper:
    def __init__(self, case: Case, choices: Choices, objective: str | None, layout: Layout, run: Run) -> None:
        self.case, self.choices, self.objective, self.layout, self.run = case, choices, objective, layout, run
        self.steps = [Step(setup.settings, "unfinished", note=UNFINISHED) for setup in layout.setups]
        self.first_best: Step | None = None
        self.candidates: Mapping[str, Iterable[str]] = {}

    def resolved(self, grid: int | None) -> Iterator[tuple[int, Solved]]:
        """Steps that change the figures, so that each needs its own model and payoff table."""
        setups, run, alike = self.layout.setups, self.run, self._alike()
        common, firsts = _Common(self.case, self.objective, grid), [setups[places[0]] for places in alike]
        for position, (step, made) in in_rounds(run, _solve_step, common, firsts, lambda own: own[0].status):
            for place in alike[position]:
                yield place, (replace(step, settings=setups[place].settings), made)

    def _alike(self) -> list[list[int]]:
        """The steps' places, in groups that come to the same figures and so share a solve."""
        setups, groups = self.layout.setups, dict[object, list[int]]()
        if self.layout.kind == "alpha" and has_estimates(self.case):
            return [[place] for place in self.layout.order]
        for place in self.layout.order:
            factors = setups[place].factors
            case, changed = scaled(self.case, factors), []
            for sheet, column in (name.split(".") for name in factors):
                if not np.array_equal(case[sheet][column], self.case[sheet][column], equal_nan=True):
                    changed.append((sheet, column, case[sheet][column].tobytes()))
            groups.setdefault(tuple(changed), []).append(place)
        return list(groups.values())

    def reweighed(self) -> Iterator[tuple[int, Solved]]:
        """Steps that change only the preference, and so share one model and one payoff table."""
        case, setups, run = self.case, self.layout.setups, self.run
        run.watch.progress(0.0, "Finding the best plan for each goal")
        try:
            study = study_of(case, self.choices.caution)
            run = run.ending_for(study.program)
            table = study.payoff_table(self.choices.gap, run.executor, run.clock, lambda sketch: None)
        except Infeasible as error:
            yield from ((place, (marked(setup.settings, error), {})) for place, setup in enumerate(setups))
            return
        model, payoff = study.model, study.payoff(table)
        self.first_best, _ = step_of(case, {}, study.plan(table.plans[0], table.rows[0].proven), payoff)
        wishes = [
            Wish(preference_of(model, setup.choices, payoff), self.choices.gap, table.plans)
            for setup in setups
        ]
        for place, outcome in in_rounds(run, compromise, study.program, wishes, _status_of):
            setup = setups[place]
            try:
                if outcome.x is None:
                    raise Infeasible
                plan = study.plan(outcome.x, outcome.proven and table.proven)
                if not keeps_caps(model, setup.choices, plan):
                    raise AuditFailed("The solver's plan breaks a cap, and is withheld.")
            except NO_PLAN as error:
                yield place, (marked(setup.settings, error), {})
                continue
            gap = relative_gap(-score_of(model, setup.choices, payoff, plan.objectives), outcome.bound)
            yield place, step_of(case, setup.settings, with_gap(plan, gap), payoff)

    def result(self) -> Sweep:
        layout, steps = self.layout, tuple(self.steps)
        settled = all(step.status in ("optimal", "infeasible", "invalid") for step in steps)
        sweep = Sweep(
            kind=layout.kind,
            varied=layout.varied,
            steps=steps,
            reference=self.first_best if layout.reference is None else steps[layout.reference],
            decisions=_decisions(steps, self.candidates),
            findings=(),
            choices=self.choices,
            objective=self.objective,
            status="optimal" if settled else "feasible",
            seconds=self.run.seconds,
        )
        return replace(sweep, findings=sweep_findings(self.case, sweep))


def _status_of(outcome: Outcome) -> StepStatus:
    if outcome.x is None:
        return "infeasible" if outcome.proven else "unfinished"
    return "optimal" if outcome.proven else "feasible"


def _decisions(steps: Sequence[Step], candidates: Mapping[str, Iterable[str]]) -> tuple[Decision, ...]:
    """By kind, from the most often chosen to the least."""
    runs, decisions = planned(steps), []
    for kind, names in candidates.items():
        uses = Counter(dict.fromkeys(names, 0))
        uses.update(name for step in runs for name in step.chosen[kind])
        decisions += [Decision(kind, name, count / len(runs)) for name, count in uses.most_common()]
    return tuple(decisions)
