"""Minimises one goal, doing no more than its gap calls for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.arrays import Floats
from engine.errors import SolverFailed
from engine.solver.clock import Clock
from engine.solver.fixed import settle
from engine.solver.highs import Ending
from engine.solver.loading import Task
from engine.solver.program import INFEASIBLE, Goal, Outcome, Program
from engine.solver.relaxation import Relaxation, Warm

# A plan found as time runs out still has to be settled.
GRACE = 2.0

MIP_OPTIONS = {
    "mip_abs_gap": 0.0,
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


@dataclass(frozen=True, eq=False)
class Request:
    """A goal, with what is known already: plans of the same program, a valid bound, a nearby relaxation.

    A `sketch` stops short of branching if it has a plan. With `doubt`, "no plan" is confirmed without presolve.
    """

    goal: Goal
    plans: Sequence[Floats] = ()
    bound: float = -math.inf
    warm: Warm | None = None
    sketch: bool = False
    doubt: bool = False


def minimise(program: Program, request: Request, clock: Clock) -> Outcome:
    search = _Search(Task(program, request.goal), request, clock)
    if program.is_large and not search.is_done:
        search.relax()
    if not search.is_done and not (request.sketch and search.x is not None):
        search.branch()
    if search.x is None and search.bound == math.inf:
        return INFEASIBLE
    return Outcome(search.x, min(search.bound, search.value), search.is_done, search.warm)


class _Search:
    def __init__(self, task: Task, request: Request, clock: Clock) -> None:
        self.task, self.program, self.request, self.clock = task, task.program, request, clock
        self.x: Floats | None = None
        self.value, self.bound, self.warm = math.inf, request.bound, request.warm
        self._finished = False
        for x in request.plans:
            self._offer(x)

    @property
    def is_done(self) -> bool:
        if self.x is None:
            return self.bound == math.inf
        return self._finished or self.task.goal.is_met(self.value, self.bound)

    def _offer(self, x: Floats | None) -> None:
        if x is not None and self.task.admits(x) and (value := self.task.value(x)) < self.value:
            self.x, self.value = x, value

    def _offer_design(self, x: Floats | None) -> None:
        if x is not None:
            self._offer(settle(self.task, x, self.clock))

    def relax(self) -> None:
        relaxation = Relaxation(self.task, self.warm)
        ending = relaxation.solve(self.clock)
        if ending is Ending.INFEASIBLE and self.x is None and not self.request.doubt:
            self.bound = math.inf
        if ending is not Ending.OPTIMAL:
            return
        self.bound, self.warm = max(self.bound, relaxation.value), relaxation.warm
        if not self.is_done:
            self._offer_design(relaxation.dive(self.clock, 1.0))
        while (
            not self.is_done
            and relaxation.add_broken_links()
            and relaxation.solve(self.clock) is Ending.OPTIMAL
        ):
            self.bound, self.warm = max(self.bound, relaxation.value), relaxation.warm
        if not self.is_done:
            self._offer_design(relaxation.dive(self.clock, 0.2))

    def branch(self) -> None:
        """HiGHS's branch and cut. An answer that does not survive rounding is sought again, more strictly."""
        task, program = self.task, self.program
        for options in ({}, {"mip_feasibility_tolerance": 1e-9, "presolve": "off"}):
            highs = task.load(program.links, task.lower, program.upper, program.whole)
            highs.set(mip_rel_gap=task.goal.gap, **MIP_OPTIONS, **options)
            if self.x is not None:
                highs.start_from(self.x)
            ending = highs.run(self.clock)
            if ending is Ending.INFEASIBLE and self.x is None and (options or not self.request.doubt):
                self.bound = math.inf
                return
            if ending in (Ending.INFEASIBLE, Ending.UNSURE):
                continue
            if highs.has_plan:
                self._offer(settle(task, highs.x, Clock().within(self.clock.left + GRACE)))
            if ending is Ending.STOPPED:
                if program.whole.any() and highs.has_plan:
                    self.bound = max(self.bound, highs.bound * task.unit)
                return
            self.bound = max(self.bound, highs.bound * task.unit)
            claimed = highs.objective * task.unit
            self._finished = self.value <= claimed + 1e-7 * abs(claimed) + 1e-6 * task.unit
            if self.is_done:
                return
        if self.x is None:
            raise SolverFailed(
                "The solver could not settle on a plan. Look for figures of very different sizes."
            )
