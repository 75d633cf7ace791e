"""Minimises one subproblem, doing no more than its gap calls for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import SolverFailed
from engine.solver.branch_and_bound import BranchAndBound
from engine.solver.clock import Clock
from engine.solver.first_order import Iterate
from engine.solver.first_order_search import FirstOrderSearch
from engine.solver.fixed import settle, swept
from engine.solver.highs import Ending
from engine.solver.incumbent import Incumbent
from engine.solver.loading import Task
from engine.solver.program import Outcome, Program, Subproblem
from engine.solver.relaxation import Relaxation, Warm

# A sketch stops at this gap, or after this many nodes.
SKETCH_GAP = 0.02
SKETCH_NODES = 50
# Where whole variables are few, this many nodes of our own tree are tried before HiGHS's.
NODES = 300

MIP_OPTIONS = {
    "mip_abs_gap": 0.0,
    "mip_allow_restart": False,
    # At HiGHS's own 1e-6, presolve can cut off the best plan where an objective is held with little room.
    "mip_feasibility_tolerance": 1e-8,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
}
# Where nodes are cheap, trial branching, old cuts and an interior point cost more than they save.
SMALL_MIP_OPTIONS = {"mip_pscost_minreliable": 1, "mip_pool_age_limit": 5, "mip_find_analytic_centre": False}


@dataclass(frozen=True, eq=False)
class Search:
    """A subproblem, with what is known already: plans of the same program, a valid bound, a relaxation.

    A `sketch` takes the quickest way to a good plan, and stops at a gap of `rough`. With `doubt`, "no plan"
    is confirmed without presolve. `earlier` is a previous try at this very subproblem. `nearby` is how it
    came out on slightly other figures: that design is tried first. A `direct` search leaves out the
    first-order method.
    """

    subproblem: Subproblem
    plans: Sequence[Floats] = ()
    bound: float = -math.inf
    warm: object = None
    sketch: bool = False
    doubt: bool = False
    earlier: Outcome | None = None
    nearby: Outcome | None = None
    rough: float = SKETCH_GAP
    direct: bool = False


def minimise(program: Program, request: Search, clock: Clock) -> Outcome:
    task = Task(program, request.subproblem)
    outcome = _minimise(task, request, clock)
    while outcome.x is not None and not outcome.proven and (unit := task.unit_for(outcome.x)):
        task = Task(program, request.subproblem, unit)
        outcome = _minimise(task, replace(request, earlier=replace(outcome, rounded=False, warm=None)), clock)
    if outcome.x is None or any(outcome.x is x for x in request.plans):
        return outcome
    return replace(outcome, x=swept(task, outcome.x, clock.with_grace()))


def _minimise(task: Task, request: Search, clock: Clock) -> Outcome:
    program, subproblem = task.program, task.subproblem
    known = request.earlier or Outcome(None, -math.inf, False)
    best = Incumbent(task, max(subproblem.gap, request.rough if request.sketch else 0.0), known)
    for x in request.plans:
        best.offer(x)
    best.raise_bound(request.bound)
    best.warm = best.warm or request.warm
    if (nearby := request.nearby) and nearby.x is not None and best.x is None:
        best.offer(settle(task, nearby.x, clock))
        best.warm = best.warm or (nearby.warm if isinstance(nearby.warm, Iterate) else None)

    def exactly(part: Program, x: Floats | None, gap: float) -> Outcome:
        if x is None:
            return minimise(
                part, Search(replace(subproblem, gap=gap), sketch=True, rough=gap, direct=True), clock
            )
        return minimise(part, Search(subproblem, [x], best.bound, direct=True), clock)

    if program.has_many_links and not (request.direct or best.is_done or clock.expired):
        FirstOrderSearch(best, exactly, clock).run(request.sketch)
        if best.x is not None:
            return best.outcome()
    search = _SimplexSearch(best, request, clock)
    relax_first = program.is_large or request.sketch or program.has_few_switches
    if relax_first and not best.is_done and not clock.expired:
        search.relax()
    sketched = request.sketch and program.is_large and best.x is not None
    if not (best.is_done or clock.expired or sketched):
        search.branch()
    return best.outcome()


def _has_many_rows(program: Program) -> bool:
    return bool(5 * program.matrix.shape[0] > len(program.lower))


class _SimplexSearch:
    def __init__(self, best: Incumbent, request: Search, clock: Clock) -> None:
        self.best, self.request, self.clock = best, request, clock
        self.task, self.program = best.task, best.task.program

    def _offer_design(self, x: Floats | None) -> None:
        if x is not None:
            self.best.offer(settle(self.task, x, self.clock.with_grace()))

    def relax(self) -> None:
        best, clock = self.best, self.clock
        relaxation = Relaxation(self.task, best.warm if isinstance(best.warm, Warm) else None)
        ending = relaxation.solve(clock)
        if ending is Ending.INFEASIBLE and best.x is None and not self.request.doubt:
            best.raise_bound(math.inf)
        if ending is not Ending.OPTIMAL:
            return
        best.raise_bound(relaxation.value)
        best.warm = relaxation.warm
        if not best.is_done:
            self._offer_design(relaxation.dive(clock, 1.0))
        while (
            not best.is_done and relaxation.add_broken_links() and relaxation.solve(clock) is Ending.OPTIMAL
        ):
            best.raise_bound(relaxation.value)
            best.warm = relaxation.warm
        if not best.is_done:
            self._offer_design(relaxation.dive(clock, 0.2))
        if self.program.has_few_switches and best.x is not None and not self.request.sketch:
            self._grow(BranchAndBound(relaxation))

    def _grow(self, tree: BranchAndBound) -> None:
        best = self.best
        for _ in range(NODES):
            if best.is_done or tree.is_exhausted or self.clock.expired:
                return
            self._offer_design(tree.grow(best.value, self.clock))
            best.raise_bound(tree.bound)
            best.finished = best.matches(tree.bound)

    def branch(self) -> None:
        """HiGHS's branch and cut. An answer that does not survive rounding is sought again, more strictly."""
        task, program, best = self.task, self.program, self.best
        for options in ({}, {"mip_feasibility_tolerance": 1e-9, "presolve": "off"}):
            highs = task.load(program.links, task.lower, program.upper, program.whole)
            highs.set(**self._mip_options() | options)
            if options:
                # A cap at a goal's very best can leave less room than its plan needed for rounding.
                rows = np.arange(len(program.row_upper), len(task.row_upper))
                room = task.row_upper[rows] + 1e-7 + 1e-10 * np.abs(task.row_upper[rows])
                highs.bound_rows(rows, task.row_lower[rows], room)
            if best.x is not None:
                highs.start_from(best.x)
            ending = highs.run(self.clock)
            if ending is Ending.INFEASIBLE and best.x is None and (options or not self.request.doubt):
                best.raise_bound(math.inf)
                return
            if ending in (Ending.INFEASIBLE, Ending.UNSURE):
                continue
            if highs.has_plan:
                self._offer_design(highs.x)
            if ending is Ending.STOPPED:
                if program.whole.any() and highs.has_plan:
                    best.raise_bound(highs.bound * task.unit)
                return
            best.raise_bound(highs.bound * task.unit)
            best.finished = best.matches(highs.objective * task.unit) and not self.request.sketch
            if best.is_done or (best.x is not None and (self.request.sketch or task.unit_for(best.x))):
                return
        if best.x is None:
            raise SolverFailed(
                "The solver could not settle on a plan. Look for figures of very different sizes."
            )

    def _mip_options(self) -> dict[str, object]:
        subproblem, best = self.task.subproblem, self.best
        options: dict[str, object] = {**MIP_OPTIONS, "mip_rel_gap": best.enough}
        if not self.program.is_large:
            options |= SMALL_MIP_OPTIONS
        if subproblem.of_first and best.x is not None:
            # A little under, since a better plan may have a smaller first objective.
            room = 0.95 * best.enough * abs(self.program.values(best.x)[0]) / self.task.unit
            options |= {"mip_rel_gap": 0.0, "mip_abs_gap": room}
        if self.request.sketch and best.x is not None:
            options["mip_max_nodes"] = SKETCH_NODES
        elif self.request.sketch and self.program.is_large:
            options["mip_max_improving_sols"] = 1
        if self.program.is_huge and _has_many_rows(self.program):
            options["mip_lp_solver"] = "ipx"
        return options
