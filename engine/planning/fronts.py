"""A Pareto front of audited plans. Raises `Infeasible` where there is none."""

import math
import time
from dataclasses import replace
from typing import Literal

import numpy as np

from engine.errors import InvalidInput
from engine.methods.augmecon import Grid, grid_levels
from engine.methods.complete import complete_front, continuous_objectives
from engine.methods.measures import efficient, measure
from engine.methods.payoff import Infeasible, PayoffTable, no_plan_in_time
from engine.methods.points import Harvest, Point
from engine.options import Choices
from engine.planning.choices import unknown
from engine.planning.run import Run
from engine.planning.scores import best_plan, keeps_caps, minimised, span_of
from engine.planning.solving import with_gap
from engine.planning.study import Study, study_of
from engine.results import Front, Plan
from engine.solver.program import relative_gap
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
    gatherer = _Gatherer(study, choices, method, run)
    table = study.payoff_table(choices.gap, run.executor, run.clock, gatherer.start)
    harvest = gatherer.start(table)
    if grid == "all":
        complete_front(program, caps, run.executor, run.clock, harvest)
    elif method == "nsga2":
        from engine.methods.nsga2 import evolve

        evolve(program, table, caps, choices.seed, run.executor, run.clock, harvest)
    else:
        levels = grid_levels(program, table, caps, grid, every_step=method == "auto")
        Grid(program, table, levels, caps, choices.gap, harvest).run(run.executor, run.clock)
    if front := gatherer.front():
        return front
    raise Infeasible if harvest.proven else no_plan_in_time()


class _Gatherer:
    """Audits points as they arrive, each once, and makes a front of them."""

    def __init__(self, study: Study, choices: Choices, method: str, run: Run) -> None:
        self.study, self.choices, self.method, self.run = study, choices, method, run
        self.harvest = Harvest(self._report)
        self._plans: dict[Point, Plan] = {}
        self._shown = -math.inf

    def start(self, table: PayoffTable) -> Harvest:
        self.table, self.payoff = table, self.study.payoff(table)
        for first, (row, x) in enumerate(zip(table.rows, table.plans, strict=True)):
            # The first objective comes first in its own row and second in every other.
            stages = row.stages[min(first, 1) :]
            bound = max(stages[0].bound if stages else -math.inf, table.rows[0].stages[0].bound)
            self.harvest.points.append(Point(x, self.study.program.values(x)[0] - bound))
        self.harvest.solves = sum(len(row.stages) for row in table.rows)
        self._report(0.0)
        return self.harvest

    def _report(self, share: float) -> None:
        watch = self.run.watch
        watch.progress(0.15 + 0.85 * share, "Tracing the trade-offs")
        if watch.found and time.monotonic() - self._shown > SHOW_SECONDS:
            if front := self.front():
                watch.found(front)
            self._shown = time.monotonic()

    def _audited(self, point: Point) -> Plan:
        if point not in self._plans:
            plan = self.study.plan(point.x)
            first = minimised(self.study.model, plan.objectives)[0]
            gap = relative_gap(first, self.study.program.values(point.x)[0] - point.excess)
            status = "optimal" if gap <= self.choices.gap + 1e-6 else "feasible"
            self._plans[point] = replace(with_gap(plan, gap), status=status)
        return self._plans[point]

    def front(self) -> Front | None:
        model, choices, harvest = self.study.model, self.choices, self.harvest
        # Of duplicates the first is kept, so the best proved come first.
        points = sorted(harvest.points, key=lambda point: point.excess)
        plans = [plan for plan in map(self._audited, points) if keeps_caps(model, choices, plan)]
        if not plans:
            return None
        values = np.array([minimised(model, plan.objectives) for plan in plans])
        kept = efficient(values)
        plans = [plans[place] for place in kept]
        recommended = best_plan(model, choices, self.payoff, plans)
        assert recommended is not None
        return Front(
            points=tuple(plans),
            choices=choices,
            method=self.method,
            status="optimal" if harvest.proven and self.table.proven else "feasible",
            payoff=self.payoff,
            recommended=plans.index(recommended),
            metrics=measure(values[kept], span_of(model, self.payoff)),
            solves=harvest.solves,
            seconds=self.run.seconds,
        )
