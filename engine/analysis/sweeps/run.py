"""Runs a sweep: its steps side by side, and the result so far as they finish."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.results import Decision, Step, StepStatus, Sweep
from engine.analysis.sweep_effects import planned
from engine.analysis.sweep_steps import (
    CUT_SHORT,
    NO_PLAN,
    UNFINISHED,
    Solved,
    ending,
    in_rounds,
    marked,
    step_of,
)
from engine.analysis.sweeps.binding_limits import limits_design, solve_eased
from engine.analysis.sweeps.designs import (
    ALPHA,
    GAMMA,
    Setup,
    StartingPlan,
    SweepDesign,
    SweepRequest,
    lay_out,
)
from engine.analysis.sweeps.outages import check_outage, outage_design, solve_without
from engine.analysis.sweeps.parameters import has_estimates, refusal, scaled
from engine.analysis.sweeps.site_counts import level_asked, sites_design, solve_counted
from engine.analysis.sweeps.summary import sweep_findings
from engine.analysis.sweeps.two_way import pair_design
from engine.case.case import Case
from engine.core.errors import AlphacutError, AuditFailed, NoPlanInTime
from engine.core.options import Choices
from engine.core.results import Payoff
from engine.methods.compromise import Wish, compromise
from engine.methods.payoff import Infeasible, PayoffTable, no_plan_in_time
from engine.models.registry import model_of
from engine.planning.crisp_case import CrispCase, crisp_case_of
from engine.planning.fronts import SHOW_SECONDS, find_front
from engine.planning.pins import pinned_case
from engine.planning.requested_plan import plan_for
from engine.planning.run import Run
from engine.planning.scores import keeps_caps, preference_of, score_of
from engine.planning.solving import with_gap
from engine.planning.stages import part_of
from engine.solver.clock import Clock
from engine.solver.program import Outcome, relative_gap

# Of a time limit, so much may go on the plan that a sweep starts from.
START_SHARE = 0.4
# Without a time limit, the runs of a weights sweep share so many seconds.
WEIGHTS_SECONDS = 300
# The sweeps that start from the plan: how each is laid out, and how one of its runs is solved.
STUDIES = {
    "limits": (limits_design, solve_eased),
    "outage": (outage_design, solve_without),
    "sites": (sites_design, solve_counted),
}


def run_sweep(case: Case, choices: Choices, run: Run, request: SweepRequest) -> Sweep:
    request.check()
    if request.kind in STUDIES:
        design, solve = STUDIES[request.kind]
        start = _starting_plan(case, choices, request, run)
        layout = design(start, request, run)
        sweeper = _Sweeper(case, choices, request.objective, layout, run)
        return _gathered(sweeper, sweeper.around(start, solve))
    layout = (pair_design if request.kind == "pair" else lay_out)(case, choices, request)
    if not layout.setups[0].choices.targets:
        choices = replace(choices, targets={})
    if GAMMA in layout.varied:
        choices = replace(choices, method="th")
    sweeper = _Sweeper(case, choices, request.objective, layout, run)
    if request.kind == "weights" and len(model_of(case).objectives) > 1:
        return _gathered(sweeper, sweeper.reweighed())
    return _gathered(sweeper, sweeper.resolved(request.grid if request.kind == "alpha" else None))


def _starting_plan(case: Case, choices: Choices, request: SweepRequest, run: Run) -> StartingPlan:
    # A mistake in the request is told before any time is spent.
    if request.kind == "outage":
        check_outage(case, request)
    elif request.kind == "sites":
        level_asked(case, request)
    solution = plan_for(case, choices, request.objective, part_of(run, START_SHARE, 0, 0))
    step, _ = step_of(case, {}, solution.plan, solution.payoff)
    return StartingPlan(pinned_case(case, choices.pins), replace(solution, unpinned=None), step)


def _gathered(sweeper: "_Sweeper", solved: Iterator[tuple[int, Solved]]) -> Sweep:
    run = sweeper.run
    run.watch.progress(0.0, "Starting the study")
    shown, done, total = -np.inf, set[int](), len(sweeper.steps)
    for place, (step, made) in solved:
        sweeper.take(place, step, made)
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
    case = scaled(common.case, setup.factors, setup.spread)
    if setup.factors and (reason := refusal(case, setup.factors)):
        return Step(setup.settings, "invalid", note=reason), {}
    try:
        solution = plan_for(
            case, setup.choices, common.objective, Run(clock.share(0.5 if common.grid else 1))
        )
    except NO_PLAN as error:
        return marked(setup.settings, error), {}
    step, made = step_of(case, setup.settings, solution.plan, solution.payoff)
    if common.grid is None:
        return step, made
    try:
        front = find_front(
            pinned_case(case, setup.choices.pins), setup.choices, "auto", common.grid, Run(clock)
        )
    except NO_PLAN as error:
        return replace(step, status="feasible", note=f"No front. {marked({}, error).note}"), made
    status = step.status if front.status == "optimal" else "feasible"
    return replace(step, status=status, front=tuple(point.objectives for point in front.points)), made


class _Sweeper:
    def __init__(
        self, case: Case, choices: Choices, objective: str | None, layout: SweepDesign, run: Run
    ) -> None:
        self.case, self.choices, self.objective, self.layout, self.run = case, choices, objective, layout, run
        self.steps = [
            replace(setup.blank or Step(setup.settings, "unfinished"), note=UNFINISHED)
            for setup in layout.setups
        ]
        self.measured_from = layout.measured_from
        self.candidates: Mapping[str, Iterable[str]] = {}

    def take(self, place: int, step: Step, made: Mapping[str, Iterable[str]]) -> None:
        if blank := self.layout.setups[place].blank:
            step = replace(
                step, subject=blank.subject, cell=blank.cell, figures={**blank.figures, **step.figures}
            )
        self.steps[place], self.candidates = step, made or self.candidates

    def around(
        self, start: StartingPlan, solve: Callable[[StartingPlan, Setup, Clock], Solved]
    ) -> Iterator[tuple[int, Solved]]:
        """Steps that each change one thing about a plan, and are compared with it."""
        order, start = self.layout.order, replace(start, step=self.layout.measured_from or start.step)
        setups = [self.layout.setups[place] for place in order]
        for position, solved in in_rounds(self.run, solve, start, setups, lambda own: own[0].status):
            yield order[position], solved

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
        if self.layout.kind == "pair" or (ALPHA.name in setups[0].settings and has_estimates(self.case)):
            return [[place] for place in self.layout.order]
        for place in self.layout.order:
            factors = setups[place].factors
            case, changed = scaled(self.case, factors, setups[place].spread), []
            for sheet, column in (name.split(".", 1) for name in factors):
                if not np.array_equal(case[sheet][column], self.case[sheet][column], equal_nan=True):
                    changed.append((sheet, column, case[sheet][column].tobytes()))
            groups.setdefault(tuple(changed), []).append(place)
        return list(groups.values())

    def reweighed(self) -> Iterator[tuple[int, Solved]]:
        """Steps that change only the preference, and so share one model and one payoff table."""
        case, setups, run = self.case, self.layout.setups, ending(self.run, self.choices, WEIGHTS_SECONDS)
        run.watch.progress(0.0, "Finding the best plan for each goal")
        try:
            crisp, table, payoff, run = _scale(pinned_case(case, self.choices.pins), self.choices, run)
        except Infeasible as error:
            yield from ((place, (marked(setup.settings, error), {})) for place, setup in enumerate(setups))
            return
        model, settled = crisp.model, table.proven
        if self.choices.pins:
            # As on the Plan page, pinned plans are weighed on the scale of the case without pins.
            with suppress(Infeasible, NoPlanInTime):
                _, usual, payoff, _ = _scale(case, self.choices, run)
                settled = usual.proven
        self.measured_from, _ = step_of(case, {}, crisp.plan(table.plans[0], table.rows[0].proven), payoff)
        wishes = [
            Wish(preference_of(model, setup.choices, payoff), self.choices.gap, table.plans)
            for setup in setups
        ]
        for place, outcome in in_rounds(run, compromise, crisp.program, wishes, _status_of):
            setup = setups[place]
            try:
                if outcome.x is None:
                    raise Infeasible
                plan = crisp.plan(outcome.x, outcome.proven and settled)
                if not keeps_caps(model, setup.choices, plan):
                    raise AuditFailed("The solver's plan breaks a cap, and is withheld.")
            except NO_PLAN as error:
                yield place, (marked(setup.settings, error), {})
                continue
            gap = relative_gap(-score_of(model, setup.choices, payoff, plan.objectives), outcome.bound)
            yield place, step_of(case, setup.settings, with_gap(plan, gap), payoff)

    def result(self) -> Sweep:
        layout = self.layout
        steps = tuple(
            sorted(
                self.steps, key=lambda step: [-step.figures.get(name, -np.inf) for name in layout.ranked_by]
            )
        )
        counted = (*steps, layout.measured_from) if layout.measured_from else steps
        settled = all(step.status in ("optimal", "infeasible", "invalid") for step in counted)
        sweep = Sweep(
            kind=layout.kind,
            varied=layout.varied,
            steps=steps,
            reference=self.measured_from if layout.reference is None else steps[layout.reference],
            decisions=_decisions(steps, self.candidates),
            findings=(),
            choices=self.choices,
            objective=self.objective,
            status="optimal" if settled else "feasible",
            seconds=self.run.seconds,
        )
        return replace(sweep, findings=sweep_findings(self.case, sweep))


def _scale(case: Case, choices: Choices, run: Run) -> tuple[CrispCase, PayoffTable, Payoff, Run]:
    crisp = crisp_case_of(case, choices.caution)
    run = run.ending_for(crisp.program)
    table = crisp.payoff_table(choices.gap, run.executor, run.clock, lambda sketch: None)
    return crisp, table, crisp.payoff(table), run


def _status_of(outcome: Outcome) -> StepStatus:
    if outcome.x is None:
        return "infeasible" if outcome.proven else "unfinished"
    return "optimal" if outcome.proven else "feasible"


def _decisions(steps: Sequence[Step], candidates: Mapping[str, Iterable[str]]) -> tuple[Decision, ...]:
    """By kind, from the most often chosen to the least."""
    runs, decisions = planned(steps), []
    for kind, names in candidates.items():
        uses = Counter(dict.fromkeys(names, 0))
        uses.update(name for step in runs for name in step.chosen.get(kind, ()))
        decisions += [Decision(kind, name, count / len(runs)) for name, count in uses.most_common()]
    return tuple(decisions)
