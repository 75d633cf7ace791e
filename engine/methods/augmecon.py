"""The augmented ε-constraint method on a grid: minimise the first objective within limits on the others.

A cell waits for the looser cells around it and uses only what they found. So no solve is wasted on a cell
that they settle, and the front is the same with any number of workers.
"""

import math
from concurrent.futures import Future
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from engine.core.arrays import Floats
from engine.methods.archive import PlanArchive
from engine.methods.lexicographic import held
from engine.methods.measures import efficient
from engine.methods.payoff import PayoffTable, Span
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import Outcome, Program, Subproblem, relative_gap
from engine.solver.search import SKETCH_GAP, Search, minimise

# The other objectives' weight beside the first, each over its range: enough to break ties and no more.
AUGMENTATION = 1e-5
Cell = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class _Known:
    limits: Floats
    outcome: Outcome
    values: Floats | None


def augmented_weights(program: Program, span: Span) -> Floats:
    # One dear lane can stretch the first objective's range until a share of it would outweigh the best plan.
    width = min(span.width[0], 10 * max(abs(span.best[0]), 100 * program.units[0]))
    return np.append(1.0, AUGMENTATION * width / span.width[1:])


def _looser(known: list[_Known], limits: Floats) -> list[_Known]:
    nearly = limits - 1e-12 * np.abs(limits).clip(max=1e300)
    return [found for found in known if np.all(found.limits >= nearly)]


def grid_levels(program: Program, table: PayoffTable, caps: Floats, size: int, auto: bool) -> list[Floats]:
    """The limits to try on each objective but the first, loosest first.

    `auto` takes every level of a stepped objective, and keeps to about `size`² cells however many goals vary.
    """
    span, levels = table.span, []
    if auto and (varying := np.count_nonzero(~span.is_held[1:])) > 2:
        size = max(round(size ** (2 / varying)), 2)
    for objective in range(1, len(caps)):
        best, worst = span.best[objective], min(span.worst[objective], caps[objective])
        if span.is_held[objective] or worst <= best:
            values = np.array([worst])
        else:
            values = np.linspace(worst, best, size)
            if objective in program.steps:
                steps = span.levels(program, objective)
                steps = steps[steps <= worst + 1e-9]
                values = steps if auto or len(steps) <= size else values
        values = np.minimum(held(values), caps[objective])
        if np.isfinite(caps).any() and caps[objective] > span.worst[objective]:
            # A cap on one objective can push another past the payoff table's worst.
            values = np.append(caps[objective], values)
        alone = np.arange(len(caps)) == objective
        moved = [program.reachable(np.where(alone, value, np.inf))[objective] for value in values]
        levels.append(np.unique(moved)[::-1])
    return levels


class EpsilonGrid:
    def __init__(
        self,
        program: Program,
        table: PayoffTable,
        levels: list[Floats],
        caps: Floats,
        gap: float,
        archive: PlanArchive,
    ) -> None:
        self.program, self.table, self.archive, self.gap, span = program, table, archive, gap, table.span
        weights = augmented_weights(program, span)
        # A little under the gap asked for, which is on the first objective alone.
        self.subproblem = Subproblem(weights, caps, 0.99 * gap, -float(weights[1:] @ span.best[1:]))
        hold_first = span.is_held[0] and not np.isfinite(caps).any()
        first = held(span.worst)[0] if hold_first else caps[0]
        cells = sorted(product(*(range(len(own)) for own in levels)), key=lambda cell: cell[::-1])
        self.limits = {
            cell: np.array([first, *(own[i] for own, i in zip(levels, cell, strict=True))]) for cell in cells
        }
        # With one limited objective, waiting for the next looser cell would leave all workers but one idle.
        self.lag = 1 if sum(len(own) > 1 for own in levels) > 1 else 2 if program.is_large else 4
        self.before = PlanArchive(proofs=list(archive.proofs))
        self.seeds = list(archive.plans)
        self.solved: dict[Cell, _Known] = {}
        self.settled: set[Cell] = set()
        self.corners = [self._corner(objective) for objective in range(len(caps))]

    def _corner(self, objective: int) -> _Known:
        """A payoff row as a solved cell, whose only limit is the best value of the row's own objective."""
        row, x = self.table.rows[objective], self.table.plans[objective]
        values = self.program.values(x)
        limits = np.where((np.arange(len(values)) == objective) & (objective > 0), held(values), np.inf)
        stage = row.stages[min(objective, 1, len(row.stages) - 1)]
        # Where ties were broken by weight, nothing says that the first objective is the best that it can be.
        proven = row.proven and (objective == 0 or not self.program.takes_long)
        return _Known(limits, Outcome(x, -math.inf, proven, stage.warm), values)

    def run(self, executor: Executor, clock: Clock) -> None:
        """Where time may not suffice, sketch every cell first, then prove them for as long as it lasts."""
        if not self.program.is_large:
            self._sweep(executor, clock, sketch=False, while_easy=True)
        if len(self.settled) < len(self.limits):
            self._sweep(executor, clock, sketch=True)
        while len(self.settled) < len(self.limits) and not clock.expired:
            before = len(self.settled)
            self._sweep(executor, clock, sketch=False)
            if clock.left == math.inf and len(self.settled) == before:
                break
        self.archive.proven = len(self.settled) == len(self.limits)
        if self.archive.proven and self.program.is_large:
            self._prove_sketches(executor, clock)

    def _prove_sketches(self, executor: Executor, clock: Clock) -> None:
        """A sketched plan that nothing beats marks a good place for a point, off the grid."""
        program, archive, requests = self.program, self.archive, []
        if not archive.plans:
            return
        values = np.array([program.values(x) for x in archive.plans])
        least = archive.least_first(program, values)
        for place in efficient(values):
            if relative_gap(values[place, 0], least[place]) > self.gap:
                limits = np.append(self.subproblem.limits[0], held(values[place, 1:]))
                request = self._request_within(
                    np.minimum(limits, self.subproblem.limits), self._known(self.solved)
                )
                requests.append(replace(request, plans=[archive.plans[place]]))
        found = dict(executor.map(minimise, program, requests, clock))
        for place in sorted(found):
            archive.add(found[place])

    def _known(self, solved: dict[Cell, _Known]) -> list[_Known]:
        return [*self.corners, *(solved[cell] for cell in sorted(solved))]

    def _sweep(self, executor: Executor, clock: Clock, sketch: bool, while_easy: bool = False) -> None:
        earlier = dict(self.solved)
        waiting = [cell for cell in self.limits if cell not in self.settled]
        unfinished, fresh = set(waiting), dict[Cell, _Known]()
        running: dict[Future[Outcome], Cell] = {}
        while running or (waiting and not clock.expired):
            for cell in list(waiting):
                if len(running) >= executor.workers or clock.expired:
                    break
                if any(self._informs(other, cell) for other in unfinished):
                    continue
                waiting.remove(cell)
                latest = earlier | {
                    other: found for other, found in fresh.items() if self._informs(other, cell)
                }
                request = self._request(cell, self._known(latest), sketch)
                if request is None:
                    unfinished.remove(cell)
                    continue
                # Many cells will turn out to be settled, so each may take more than an even share.
                seconds = max(clock.left * min(2 * executor.workers / len(unfinished), 1), 1.0)
                if while_easy:
                    # A slow machine should not turn an easy front into a sketched one.
                    seconds = max(seconds, clock.left / 10)
                if sketch and self.program.is_large:
                    # A relaxation that is cut short gives nothing.
                    seconds = math.inf if self.program.is_huge else 3 * seconds
                running[executor.submit(minimise, self.program, request, clock, seconds)] = cell
            for future in executor.finished(running) if running else ():
                cell = running.pop(future)
                unfinished.remove(cell)
                fresh[cell] = self._record(cell, future.result())
                if while_easy and not fresh[cell].outcome.proven:
                    waiting.clear()

    def _informs(self, other: Cell, cell: Cell) -> bool:
        return all(a <= b for a, b in zip(other, cell, strict=True)) and sum(cell) - sum(other) >= self.lag

    def _request(self, cell: Cell, known: list[_Known], sketch: bool) -> Search | None:
        """What to solve for this cell; None if a looser cell's plan or infeasibility already answers it."""
        limits, allows = self.limits[cell], self.program.allows
        for found in _looser(known, limits):
            answers = (
                found.outcome.is_infeasible if found.values is None else bool(allows(limits, found.values))
            )
            if answers and found.outcome.proven:
                self.settled.add(cell)
                return None
            # The looser cell is proved first, unless its plan is so poor that this one's may be far better.
            if answers and found is not self.solved.get(cell) and self._is_close(found):
                return None
        request, own = self._request_within(limits, known), self.solved.get(cell)
        return replace(request, sketch=sketch, warm=own.outcome.warm if own else request.warm)

    def _request_within(self, limits: Floats, known: list[_Known]) -> Search:
        looser = [found.outcome for found in _looser(known, limits)]
        plans = [*self.seeds, *(found.outcome.x for found in known if found.outcome.x is not None)]
        bound = max((outcome.bound for outcome in looser), default=-math.inf)
        if self.program.is_large:
            # What was proved of the first objective before the grid began holds here too.
            [first] = self.before.least_first(self.program, np.nan_to_num(limits, posinf=1e300)[None])
            bound = max(bound, self.subproblem.value(np.append(first, self.program.least[1:])))
        warm = next((outcome.warm for outcome in reversed(looser) if outcome.warm is not None), None)
        return Search(replace(self.subproblem, limits=limits), plans, bound, warm)

    def _is_close(self, found: _Known) -> bool:
        return (
            found.values is not None
            and self.subproblem.gap_at(found.values, found.outcome.bound) <= SKETCH_GAP
        )

    def _record(self, cell: Cell, outcome: Outcome) -> _Known:
        values = None if outcome.x is None else self.program.values(outcome.x)
        self.solved[cell] = _Known(self.limits[cell], outcome, values)
        if outcome.proven:
            self.settled.add(cell)
        self.archive.add(outcome)
        self.archive.report(len(self.settled | set(self.solved)) / len(self.limits))
        return self.solved[cell]
