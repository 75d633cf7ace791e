"""A Pareto front of audited plans. Raises `Infeasible` where there is none."""

import math
import time
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.core.errors import InvalidInput
from engine.core.options import Choices
from engine.core.results import Front, Plan, Solution
from engine.methods.archive import PlanArchive
from engine.methods.augmecon import EpsilonGrid, grid_levels
from engine.methods.complete import complete_front, continuous_objectives
from engine.methods.genomes import SearchSpace
from engine.methods.measures import efficient, measure
from engine.methods.payoff import Infeasible, PayoffTable, no_plan_in_time
from engine.methods.weighted_sums import WeightedSums, suits_weighted_sums
from engine.planning.choices import unknown
from engine.planning.crisp_case import CrispCase
from engine.planning.run import FRONT_SECONDS, Run
from engine.planning.scores import best_plan, keeps_caps, minimised, payoff_of, span_of
from engine.planning.solving import best_for, searched, with_gap
from engine.solver.program import Program, relative_gap

FRONT_METHODS = ("auto", "augmecon", "nsga2")
GridSize = int | Literal["all"]
MOST_GRID = 200
# How often a front that is filling in is shown.
SHOW_SECONDS = 0.3


def check_front(method: str, grid: GridSize) -> None:
    for message in unknown("front method", method, FRONT_METHODS):
        raise InvalidInput(message)
    if grid == "all" and method == "nsga2":
        raise InvalidInput("Only an exact method can give the complete front. Use augmecon.")
    if grid != "all" and not (isinstance(grid, int) and 2 <= grid <= MOST_GRID):
        raise InvalidInput(f'The grid must be a whole number from 2 to {MOST_GRID}, or "all".')


def find_front(case: Case, choices: Choices, method: str, grid: GridSize, run: Run) -> Front:
    seconds = None if choices.gap_given or grid == "all" else FRONT_SECONDS
    return searched(case, choices, run, seconds, partial(_find_front, case, choices, method, grid))


def _find_front(
    case: Case, choices: Choices, method: str, grid: GridSize, crisp: CrispCase, run: Run
) -> Front:
    program, caps = crisp.program, minimised(crisp.model, choices.caps)
    if grid == "all" and (continuous := continuous_objectives(program)):
        names = " and ".join(crisp.model.objective_names[objective] for objective in continuous)
        raise InvalidInput(
            f"A complete front needs whole-number objectives, which {names} is not. Give a grid size."
        )

    if method == "augmecon" and grid != "all" and grid ** (len(caps) - 1) > MOST_GRID**2:
        raise InvalidInput(
            f"A grid of {grid} on {len(caps) - 1} goals has too many points. Give a smaller one, or use auto."
        )

    run.watch.progress(0.05, "Finding the best plan for each goal")
    gatherer = _Gatherer(crisp, choices, method, run)
    if len(caps) == 1:
        return _only_point(case, crisp, choices, method, run)
    if grid != "all" and program.takes_long:
        table = crisp.quick_table(choices.gap, run.executor, run.clock)
    else:
        table = crisp.payoff_table(choices.gap, run.executor, run.clock, gatherer.start, share=0.35)
    archive = gatherer.start(table)
    if grid == "all":
        complete_front(program, caps, run.executor, run.clock, archive)
    elif method == "nsga2":
        from engine.methods.nsga2 import breeding_for, evolve

        space = SearchSpace(program, table.span, caps)
        evolve(space, table, breeding_for(program), choices.seed, run.executor, run.clock, archive)
        if not archive.plans and not run.clock.expired:
            # Evolution cannot tell caps that are hard to meet from caps that cannot be met.
            _trace(program, table, caps, 2, choices.gap, "auto", run, archive)
    else:
        _trace(program, table, caps, grid, choices.gap, method, run, archive)
    if front := gatherer.front():
        if front.status != "optimal" and method != "nsga2":
            crisp.plans.extend(x for x, _ in gatherer.candidates())
            crisp.proofs.extend(archive.proofs)
        return front
    raise Infeasible if archive.proven else no_plan_in_time()


def _only_point(case: Case, crisp: CrispCase, choices: Choices, method: str, run: Run) -> Front:
    """With one goal there is nothing to trade."""
    [name] = crisp.model.objective_names

    def as_front(solution: object) -> Front:
        assert isinstance(solution, Solution)
        plan = solution.plan
        payoff = payoff_of(crisp.model, {name: plan.objectives})
        metrics = measure(minimised(crisp.model, plan.objectives)[None], span_of(crisp.model, payoff))
        return Front((plan,), choices, method, plan.status, payoff, 0, metrics, 1, run.seconds)

    show = run.watch.found
    watch = replace(run.watch, found=show and (lambda solution: show(as_front(solution))))
    return as_front(best_for(case, choices, name, replace(run, watch=watch)))


def _trace(
    program: Program,
    table: PayoffTable,
    caps: Floats,
    size: int,
    gap: float,
    method: str,
    run: Run,
    archive: PlanArchive,
) -> None:
    if suits_weighted_sums(program):
        if method == "auto":
            WeightedSums(program, table, caps, size, gap, archive).run(run.executor, run.clock)
            return
        # The grid is slow here, so it starts from a plan for every level and a few between.
        WeightedSums(program, table, caps, 3, gap, archive).run(run.executor, run.clock, sketch=True)
    levels = grid_levels(program, table, caps, size, auto=method == "auto")
    EpsilonGrid(program, table, levels, caps, gap, archive).run(run.executor, run.clock)
    if method == "auto" and program.steps and archive.proven:
        # The grid spans all the levels at once, so it steps over the trade-offs within each.
        WeightedSums(program, table, caps, size, gap, archive).run(run.executor, run.clock)


class _Gatherer:
    """Audits plans as they arrive, and makes a front of them."""

    def __init__(self, crisp: CrispCase, choices: Choices, method: str, run: Run) -> None:
        self.crisp, self.choices, self.method, self.run = crisp, choices, method, run
        self.archive = PlanArchive(self._report)
        self._shown = -math.inf

    def start(self, table: PayoffTable) -> PlanArchive:
        self.table = table
        self.archive.plans = [*table.plans, *self.crisp.plans]
        self.archive.proofs += [*table.stages, *self.crisp.proofs]
        self.archive.solves = len(table.stages)
        self._report(0.0)
        return self.archive

    def _report(self, share: float) -> None:
        watch = self.run.watch
        watch.progress(0.15 + 0.85 * share, "Tracing the trade-offs")
        if watch.found and time.monotonic() - self._shown > SHOW_SECONDS:
            if front := self.front():
                watch.found(front)
            self._shown = time.monotonic()
        elif self.crisp.program.is_large:
            # Audits that wait for the end would overrun the time limit.
            self.candidates()

    def candidates(self) -> list[tuple[Floats, Plan]]:
        """The decisions that no others beat, with their audited plans."""
        crisp, found = self.crisp, self.archive.plans
        kept = efficient(np.array([crisp.program.values(x) for x in found])) if found else ()
        audited = [(found[place], crisp.plan(found[place])) for place in kept]
        return [(x, plan) for x, plan in audited if keeps_caps(crisp.model, self.choices, plan)]

    def front(self) -> Front | None:
        crisp, choices, archive = self.crisp, self.choices, self.archive
        model, program, candidates = crisp.model, crisp.program, self.candidates()
        if not candidates:
            return None
        values = np.array([minimised(model, plan.objectives) for _, plan in candidates])
        # The audit's figures can differ from the solver's in their last digits, which must not lose a proof.
        least = archive.least_first(program, np.minimum(values, [program.values(x) for x, _ in candidates]))
        gaps = np.array(
            [relative_gap(value, bound) for value, bound in zip(values[:, 0], least, strict=True)]
        )
        if self.method == "nsga2":
            # Only the payoff table bounds an evolved point, and a gap beyond 100% says nothing.
            gaps[gaps > 1] = np.inf
        within = gaps <= choices.gap + 1e-6
        quick = program.takes_long
        table = self.table.improved(program, archive.plans) if quick or not self.table.proven else self.table
        # Once the search is complete, the rough plans that it passed on the way are of no more use.
        corner = np.array([any(x is row for row in table.plans) for x, _ in candidates])
        shown = np.flatnonzero((within | corner) if archive.proven and within.any() else np.ones_like(within))
        kept = shown[efficient(values[shown])]
        plans = [
            replace(with_gap(candidates[at][1], gaps[at]), status="optimal" if within[at] else "feasible")
            for at in kept
        ]
        payoff = crisp.payoff(table)
        recommended = best_plan(model, choices, payoff, plans)
        assert recommended is not None
        proven = archive.proven and (quick or table.proven) and within[kept].all()
        return Front(
            points=tuple(plans),
            choices=choices,
            method=self.method,
            status="optimal" if proven else "feasible",
            payoff=payoff,
            recommended=plans.index(recommended),
            metrics=measure(values[kept], span_of(model, payoff)),
            solves=archive.solves,
            seconds=self.run.seconds,
        )
