"""The complete front, where every objective but the first moves in whole steps.

Each solve minimises the first objective within limits on the rest. Any point not yet found is at least a
step better on one of them, which gives the next limits. The search starts with no limits at all, so it
needs no nadir, which the payoff table would understate.
"""

import heapq
from concurrent.futures import Future

import numpy as np

from engine.core.arrays import Floats
from engine.methods.archive import PlanArchive
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import Outcome, Program, Subproblem
from engine.solver.search import Search, minimise


def continuous_objectives(program: Program) -> list[int]:
    """Those after the first that rule a complete front out."""
    return [k for k in range(1, len(program.grains)) if program.grains[k] < 1 and k not in program.steps]


def complete_front(
    program: Program, caps: Floats, executor: Executor, clock: Clock, archive: PlanArchive
) -> None:
    count = len(caps)
    reach = np.abs(program.costs) @ np.where(program.costs.any(axis=0), program.upper - program.lower, 0)
    # All the tie-breaking together must be worth less than one step of the first objective.
    weights = np.append(1.0, program.grains[0] / count / np.maximum(reach[1:], 1))
    half_step = np.array([1e-3 if k in program.steps else program.grains[k] / 2 for k in range(count)])

    asked: Floats = np.zeros((0, count))
    answers: Floats = np.zeros((0, count))
    plans: list[Floats] = []
    start = tuple(program.reachable(caps).tolist())
    queue, seen = [(_tightness(start), start)], {start}
    running: dict[Future[Outcome], Floats] = {}

    def go_beyond(limits: Floats, values: Floats) -> None:
        better = program.reachable(values - half_step)
        for objective in range(1, count):
            tighter = tuple(np.where(np.arange(count) == objective, better, limits).tolist())
            if tighter not in seen:
                seen.add(tighter)
                heapq.heappush(queue, (_tightness(tighter), tighter))

    proven = True
    while running or (queue and not clock.expired):
        deferred: list[tuple[tuple[float, ...], tuple[float, ...]]] = []
        while queue and len(running) < executor.workers and len(deferred) < 20 and not clock.expired:
            entry = heapq.heappop(queue)
            limits = np.array(entry[1])
            looser = answers[np.all(asked >= limits, axis=1)]
            if np.isnan(looser).any():
                continue
            if (fitting := looser[program.allows(limits, looser)]).size:
                go_beyond(limits, fitting[0])
            elif any(np.all(other >= limits) for other in running.values()):
                deferred.append(entry)
            else:
                fits = program.allows(limits, answers[~np.isnan(answers[:, 0])])
                request = Search(
                    Subproblem(weights, limits, 0.0), [plans[place] for place in np.flatnonzero(fits)]
                )
                running[executor.submit(minimise, program, request, clock)] = limits
        for entry in deferred:
            heapq.heappush(queue, entry)
        for future in executor.finished(running) if running else ():
            limits, outcome = running.pop(future), future.result()
            archive.add(outcome)
            proven &= outcome.proven
            values = np.full(count, np.nan) if outcome.x is None else program.values(outcome.x)
            asked, answers = np.vstack([asked, limits]), np.vstack([answers, values])
            if outcome.x is not None:
                plans.append(outcome.x)
                go_beyond(limits, values)
            archive.report(1 - len(queue) / len(seen))
    archive.proven = proven and not queue


def _tightness(limits: tuple[float, ...]) -> tuple[float, ...]:
    """An order in which looser limits always come first."""
    return tuple(-limit for limit in reversed(limits))
