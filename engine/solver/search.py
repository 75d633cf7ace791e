"""Minimises one goal, doing no more than its gap calls for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.arrays import Floats
from engine.errors import SolverFailed
from engine.solver.clock import Clock
from engine.solver.decomposition import Decomposition, is_separable
from engine.solver.fixed import settle
from engine.solver.highs import Ending
from engine.solver.loading import Task
from engine.solver.program import INFEASIBLE, Goal, Outcome, Program
from engine.solver.relaxation import Relaxation, Warm
from engine.solver.tree import Tree

# A sketch stops at this gap, or after this many nodes.
SKETCH_GAP = 0.02
SKETCH_NODES = 50
REPRICINGS = 10
# Up to this share of whole variables, this many nodes of our own tree are tried before HiGHS's.
FEW_SWITCHES = 0.05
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


@dataclass(frozen=True, eq=False)
class Request:
    """A goal, with what is known already: plans of the same program, a valid bound, a nearby relaxation.

    A `sketch` takes the quickest way to a good plan. With `doubt`, "no plan" is confirmed without presolve.
    `earlier` is a previous try at this very goal. The whole decisions of `designs` are tried first, and a
    sketch goes no further than those.
    """

    goal: Goal
    plans: Sequence[Floats] = ()
    bound: float = -math.inf
    warm: Warm | None = None
    sketch: bool = False
    doubt: bool = False
    earlier: Outcome | None = None
    designs: Sequence[Floats] = ()


def minimise(program: Program, request: Request, clock: Clock) -> Outcome:
    search = _Search(Task(program, request.goal), request, clock)
    for x in request.designs:
        search.offer_design(x)
    if request.sketch and request.designs:
        return search.outcome()
    relax_first = program.is_large or request.sketch or _has_few_switches(program)
    if relax_first and not search.is_done and not clock.expired:
        separable = program.is_large and is_separable(search.task)
        if separable and not search.split:
            search.decompose()
        # With the blocks' plan and bound in hand, a relaxation pays only where its rows are few.
        needless = separable and search.x is not None and (request.sketch or _has_many_rows(program))
        if not search.is_done and not needless:
            search.relax()
    sketched = request.sketch and program.is_large and search.x is not None
    if not (search.is_done or clock.expired or sketched):
        search.branch()
    return search.outcome()


def _has_few_switches(program: Program) -> bool:
    return bool(program.whole.mean() <= FEW_SWITCHES)


def _has_many_rows(program: Program) -> bool:
    return bool(5 * program.matrix.shape[0] > len(program.lower))


class _Search:
    def __init__(self, task: Task, request: Request, clock: Clock) -> None:
        self.task, self.program, self.request, self.clock = task, task.program, request, clock
        earlier = request.earlier or Outcome(None, -math.inf, False)
        self.x: Floats | None = None
        self.value, self.bound = math.inf, max(request.bound, earlier.bound)
        self.warm, self.split = earlier.warm or request.warm, earlier.split
        self._finished = False
        self._enough = max(task.goal.gap, SKETCH_GAP if request.sketch else 0.0)
        for x in (*request.plans, earlier.x):
            self._offer(x)

    def _gap(self, x: Floats) -> float:
        return self.task.goal.gap_at(self.program.values(x), self.bound)

    @property
    def is_proven(self) -> bool:
        if self.x is None:
            return self.bound == math.inf
        return self._finished or self._gap(self.x) <= self.task.goal.gap + 1e-9

    @property
    def is_done(self) -> bool:
        return self.is_proven or (self.x is not None and self._gap(self.x) <= self._enough + 1e-9)

    def outcome(self) -> Outcome:
        if self.x is None and self.bound == math.inf:
            return INFEASIBLE
        bound = min(self.bound, self.value)
        return Outcome(self.x, bound, self.is_proven, self.warm, self.task.goal, self.split)

    def _offer(self, x: Floats | None) -> None:
        if x is not None and self.task.admits(x) and (value := self.task.value(x)) < self.value:
            self.x, self.value = x, value

    def offer_design(self, x: Floats | None) -> None:
        if x is not None:
            self._offer(settle(self.task, x, self.clock.with_grace()))

    def decompose(self) -> None:
        blocks = Decomposition(self.task)
        bound = blocks.bound(self.clock)
        if bound < math.inf or self.x is None:
            self.bound = max(self.bound, bound)
        if self.is_done or not math.isfinite(bound):
            return
        best, least, idle = None, self.value, 0
        for turn in range(REPRICINGS + 1):
            if idle == 3 or (turn and not blocks.reprice(self.clock)):
                break
            x, idle = blocks.design(self.clock), idle + 1
            if x is not None and (value := self.task.value(x)) < least:
                best, least, idle = x, value, 0
                if self._gap(x) <= self._enough + 1e-9:
                    self.offer_design(x)
                    return
        self.split = not self.clock.expired
        self.offer_design(best)

    def relax(self) -> None:
        relaxation = Relaxation(self.task, self.warm)
        ending = relaxation.solve(self.clock)
        if ending is Ending.INFEASIBLE and self.x is None and not self.request.doubt:
            self.bound = math.inf
        if ending is not Ending.OPTIMAL:
            return
        self.bound, self.warm = max(self.bound, relaxation.value), relaxation.warm
        if not self.is_done:
            self.offer_design(relaxation.dive(self.clock, 1.0))
        while (
            not self.is_done
            and relaxation.add_broken_links()
            and relaxation.solve(self.clock) is Ending.OPTIMAL
        ):
            self.bound, self.warm = max(self.bound, relaxation.value), relaxation.warm
        if not self.is_done:
            self.offer_design(relaxation.dive(self.clock, 0.2))
        if _has_few_switches(self.program) and self.x is not None and not self.request.sketch:
            self._grow(Tree(relaxation))

    def _grow(self, tree: Tree) -> None:
        for _ in range(NODES):
            if self.is_done or tree.is_exhausted or self.clock.expired:
                return
            self.offer_design(tree.grow(self.value, self.clock))
            self.bound = max(self.bound, min(tree.bound, self.value))
            self._finished = self._matches(tree.bound)

    def _matches(self, claimed: float) -> bool:
        """Whether the plan in hand is as good as this, but for the solver's rounding."""
        return self.value <= claimed + 1e-7 * abs(claimed) + 1e-6 * self.task.unit

    def branch(self) -> None:
        """HiGHS's branch and cut. An answer that does not survive rounding is sought again, more strictly."""
        task, program = self.task, self.program
        for options in ({}, {"mip_feasibility_tolerance": 1e-9, "presolve": "off"}):
            highs = task.load(program.links, task.lower, program.upper, program.whole)
            highs.set(**self._mip_options() | options)
            if self.x is not None:
                highs.start_from(self.x)
            ending = highs.run(self.clock)
            if ending is Ending.INFEASIBLE and self.x is None and (options or not self.request.doubt):
                self.bound = math.inf
                return
            if ending in (Ending.INFEASIBLE, Ending.UNSURE):
                continue
            if highs.has_plan:
                self.offer_design(highs.x)
            if ending is Ending.STOPPED:
                if program.whole.any() and highs.has_plan:
                    self.bound = max(self.bound, highs.bound * task.unit)
                return
            self.bound = max(self.bound, highs.bound * task.unit)
            self._finished = self._matches(highs.objective * task.unit) and not self.request.sketch
            if self.is_done or (self.request.sketch and self.x is not None):
                return
        if self.x is None:
            raise SolverFailed(
                "The solver could not settle on a plan. Look for figures of very different sizes."
            )

    def _mip_options(self) -> dict[str, object]:
        goal = self.task.goal
        options: dict[str, object] = {**MIP_OPTIONS, "mip_rel_gap": self._enough}
        if goal.of_first and self.x is not None:
            # A little under, since a better plan may have a smaller first objective.
            room = 0.95 * self._enough * abs(self.program.values(self.x)[0]) / self.task.unit
            options |= {"mip_rel_gap": 0.0, "mip_abs_gap": room}
        if self.request.sketch and self.x is not None:
            options["mip_max_nodes"] = SKETCH_NODES
        elif self.request.sketch and self.program.is_large:
            options["mip_max_improving_sols"] = 1
        if self.program.is_huge and _has_many_rows(self.program):
            options["mip_lp_solver"] = "ipx"
        return options
