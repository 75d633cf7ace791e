"""A Pareto front of audited plans. Raises `Infeasible` where there is none."""

import math
import time
from dataclasses import replace
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.errors import InvalidInput
from engine.methods.augmecon import Grid, grid_levels
from engine.methods.complete import complete_front, continuous_objectives
from engine.methods.genomes import Habitat
from engine.methods.harvest import Harvest
from engine.methods.measures import efficient, measure
from engine.methods.payoff import Infeasible, PayoffTable, no_plan_in_time
from engine.methods.weighing import Weighing, suits_weighing
from engine.options import Choices
from engine.planning.choices import unknown
from engine.planning.run import Run
from engine.planning.scores import best_plan, keeps_caps, minimised, span_of
from engine.planning.solving import with_gap
from engine.planning.study import Study, study_of
from engine.results import Front, Plan
from engine.solver.program import Program, relative_gap
from engine.workbook.case import Case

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
    run.watch.progress(0.0, "Building the model")
    study = study_of(case, choices.caution)
    program, caps = study.program, minimised(study.model, choices.caps)
    if grid == "all" and (continuous := continuous_objectives(program)):
        names = " and ".join(study.model.objective_names[objective] for objective in continuous)
        raise InvalidInput(
            f"A complete front needs whole-number objectives, which {names} is not. Give a grid size."
        )

    run.watch.progress(0.05, "Finding the best plan for each goal")
    run = run.ending_for(program)
    gatherer = _Gatherer(study, choices, method, run)
    if grid != "all" and suits_weighing(program):
        table = study.quick_table(choices.gap, run.executor, run.clock)
    else:
        table = study.payoff_table(choices.gap, run.executor, run.clock, gatherer.start, share=0.35)
    harvest = gatherer.start(table)
    if grid == "all":
        complete_front(program, caps, run.executor, run.clock, harvest)
    elif method == "nsga2":
        from engine.methods.nsga2 import breeding_for, evolve

        habitat = Habitat(program, table.span, caps)
        evolve(habitat, table, breeding_for(program), choices.seed, run.executor, run.clock, harvest)
        if not harvest.plans and not run.clock.expired:
            # Evolution cannot tell caps that are hard to meet from caps that cannot be met.
            _trace(program, table, caps, 2, choices.gap, "auto", run, harvest)
    else:
        _trace(program, table, caps, grid, choices.gap, method, run, harvest)
    if front := gatherer.front():
        return front
    raise Infeasible if harvest.proven else no_plan_in_time()


def _trace(
    program: Program,
    table: PayoffTable,
    caps: Floats,
    size: int,
    gap: float,
    method: str,
    run: Run,
    harvest: Harvest,
) -> None:
    if suits_weighing(program):
        if method == "auto":
            Weighing(program, table, caps, size, gap, harvest).run(run.executor, run.clock)
            return
        # The grid is slow here, so it starts from a plan for every level and a few between.
        Weighing(program, table, caps, 3, gap, harvest).run(run.executor, run.clock, sketch=True)
    levels = grid_levels(program, table, caps, size, every_step=method == "auto")
    Grid(program, table, levels, caps, gap, harvest).run(run.executor, run.clock)
    if method == "auto" and program.steps and harvest.proven:
        # The grid spans all the levels at once, so it steps over the trade-offs within each.
        Weighing(program, table, caps, size, gap, harvest).run(run.executor, run.clock)


class _Gatherer:
    """Audits plans as they arrive, each once, and makes a front of them."""

    def __init__(self, study: Study, choices: Choices, method: str, run: Run) -> None:
        self.study, self.choices, self.method, self.run = study, choices, method, run
        self.harvest = Harvest(self._report)
        self._audited: dict[int, tuple[Floats, Plan]] = {}
        self._shown = -math.inf

    def start(self, table: PayoffTable) -> Harvest:
        self.table = table
        self.harvest.plans = list(table.plans)
        self.harvest.proofs += table.stages
        self.harvest.solves = len(self.harvest.proofs)
        self._report(0.0)
        return self.harvest

    def _report(self, share: float) -> None:
        watch = self.run.watch
        watch.progress(0.15 + 0.85 * share, "Tracing the trade-offs")
        if watch.found and time.monotonic() - self._shown > SHOW_SECONDS:
            if front := self.front():
                watch.found(front)
            self._shown = time.monotonic()
        elif self.study.program.is_large:
            # Audits that wait for the end would overrun the time limit.
            self._candidates()

    def _candidates(self) -> list[tuple[Floats, Plan]]:
        """The decisions that no others beat, with their audited plans."""
        study, found = self.study, self.harvest.plans
        kept = efficient(np.array([study.program.values(x) for x in found])) if found else ()
        self._audited = {
            id(x): self._audited.get(id(x)) or (x, study.plan(x)) for x in (found[place] for place in kept)
        }
        return [
            (x, plan) for x, plan in self._audited.values() if keeps_caps(study.model, self.choices, plan)
        ]

    def front(self) -> Front | None:
        study, choices, harvest = self.study, self.choices, self.harvest
        model, program, candidates = study.model, study.program, self._candidates()
        if not candidates:
            return None
        values = np.array([minimised(model, plan.objectives) for _, plan in candidates])
        # The audit's figures can differ from the solver's in their last digits, which must not lose a proof.
        least = harvest.least_first(program, np.minimum(values, [program.values(x) for x, _ in candidates]))
        gaps = np.array(
            [relative_gap(value, bound) for value, bound in zip(values[:, 0], least, strict=True)]
        )
        if self.method == "nsga2":
            # Only the payoff table bounds an evolved point, and a gap beyond 100% says nothing.
            gaps[gaps > 1] = np.inf
        within = gaps <= choices.gap + 1e-6
        quick = suits_weighing(program)
        table = self.table.improved(program, harvest.plans) if quick or not self.table.proven else self.table
        # Once the search is complete, the rough plans that it passed on the way are of no more use.
        corner = np.array([any(x is row for row in table.plans) for x, _ in candidates])
        shown = np.flatnonzero((within | corner) if harvest.proven and within.any() else np.ones_like(within))
        kept = shown[efficient(values[shown])]
        plans = [
            replace(with_gap(candidates[at][1], gaps[at]), status="optimal" if within[at] else "feasible")
            for at in kept
        ]
        payoff = study.payoff(table)
        recommended = best_plan(model, choices, payoff, plans)
        assert recommended is not None
        proven = harvest.proven and (quick or table.proven) and within[kept].all()
        return Front(
            points=tuple(plans),
            choices=choices,
            method=self.method,
            status="optimal" if proven else "feasible",
            payoff=payoff,
            recommended=plans.index(recommended),
            metrics=measure(values[kept], span_of(model, payoff)),
            solves=harvest.solves,
            seconds=self.run.seconds,
        )
