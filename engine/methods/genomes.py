"""Turns NSGA-II's genomes into plans.

A genome has a gene from 0 to 1 for each objective's weight and one for how readily counts of machines or
vehicles are rounded down. Then comes a bit for each design switch: whether the plan may use it.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Flags, Floats, Ints
from engine.methods.lexicographic import held
from engine.methods.payoff import Span
from engine.solver.clock import Clock
from engine.solver.fixed import closed_bounds, settle
from engine.solver.highs import Ending
from engine.solver.loading import Task
from engine.solver.program import Program, Subproblem
from engine.solver.relaxation import Relaxation
from engine.solver.search import Search, minimise

# The weight of the objectives' sum beside the worst shortfall: it keeps plans efficient.
AUGMENTATION = 1e-3
# Repair reopens these shares of the closed switches, until there is capacity enough.
REOPENED = (0.0, 0.25, 1.0)


@dataclass(frozen=True, eq=False)
class SearchSpace:
    """What all genomes of a run have in common."""

    program: Program
    span: Span
    caps: Floats

    @property
    def genes(self) -> int:
        return len(self.caps) + 1

    @cached_property
    def switches(self) -> Ints:
        """The columns that the bits stand for."""
        return np.flatnonzero(self.program.design & (self.program.lower < self.program.upper))

    @cached_property
    def balanced(self) -> Flags:
        """The objectives that are traded against each other within one solve."""
        return np.array([not (kept or k in self.program.steps) for k, kept in enumerate(self.span.is_held)])

    @cached_property
    def extremes(self) -> list[Program]:
        """The program with a column for the worst shortfall: from no satisfaction, and from full."""
        span = self.span
        rows = np.column_stack([np.eye(len(self.caps)), -span.width])[self.balanced]
        return [
            self.program.with_balance(rows, asked[self.balanced], -2.0, np.inf)
            for asked in (span.worst, span.best)
        ]

    def limits(self, genes: Floats) -> Floats:
        """The gene of a stepped objective picks its level."""
        span, limits = self.span, self.caps.copy()
        if not np.isfinite(limits).any():
            limits[span.is_held] = held(span.worst)[span.is_held]
        for objective in self.program.steps:
            levels = span.levels(self.program, objective)
            chosen = levels[min(int(genes[objective] * len(levels)), len(levels) - 1)]
            limits[objective] = min(limits[objective], chosen)
        return limits

    def upper(self, bits: Floats, reopened: float, luck: np.random.Generator) -> Floats:
        upper = self.program.upper.copy()
        upper[self.switches[(bits < 0.5) & (luck.random(len(bits)) >= reopened)]] = 0
        return upper


def decode(space: SearchSpace, batch: tuple[Floats, int], clock: Clock) -> list[Floats | None]:
    """A plan for each genome; None where even repair gives none. `batch` also holds the seed of repair."""
    genomes, seed = batch
    luck, count = np.random.default_rng(seed), space.genes
    decoder = (_Sketched if space.program.is_huge else _HotStarted)(space)
    plans = []
    for genome in genomes:
        uppers = (space.upper(genome[count:], share, luck) for share in REOPENED if not clock.expired)
        tries = (decoder.plan(genome[:count], upper, clock) for upper in uppers)
        plans.append(next((x for x in tries if x is not None), None))
    return plans


class _HotStarted:
    """Minimises the worst shortfall from the satisfactions that the genes ask for.

    Unlike a weighted sum this reaches every part of a front, and a new genome changes only bounds.
    """

    def __init__(self, space: SearchSpace) -> None:
        self.space, span = space, space.span
        self.modest, self.demanding = space.extremes
        self.weights = np.append(AUGMENTATION / span.width, 1.0)
        self.relaxation: Relaxation | None = None

    def plan(self, genes: Floats, upper: Floats, clock: Clock) -> Floats | None:
        program, asked = self.modest, genes[:-1][self.space.balanced]
        task = Task(program, Subproblem(self.weights, np.append(self.space.limits(genes), np.inf), 0.0))
        rows = np.arange(len(program.row_upper) - len(asked), len(program.row_upper))
        task.row_upper[rows] += asked * (self.demanding.row_upper[rows] - program.row_upper[rows])
        if self.relaxation is None:
            self.relaxation = Relaxation(task, None)
            if not program.is_large:
                self.relaxation.add_links(np.arange(program.links.shape[0]))
        self.relaxation.turn_to(task)
        upper, whole, pace = np.append(upper, np.inf), self.relaxation.whole, 0.5
        if program.is_large:
            # Without its links, a little of every site looks cheap, and the dive opens too many.
            if self.relaxation.solve_within(task.lower[whole], upper[whole], clock) is not Ending.OPTIMAL:
                return None
            self.relaxation.add_broken_links()
            pace = 0.25
        x = self.relaxation.dive(clock, pace, at_most=upper, thrift=genes[-1])
        x = None if x is None else settle(task, x, clock)
        return None if x is None else x[:-1]


class _Sketched:
    """Sketches the weighted sum, since a huge program is too slow for the simplex."""

    def __init__(self, space: SearchSpace) -> None:
        self.space = space

    def plan(self, genes: Floats, upper: Floats, clock: Clock) -> Floats | None:
        space = self.space
        weights = (genes[:-1] + AUGMENTATION) * space.balanced / space.span.width
        allowed = replace(space.program, upper=closed_bounds(space.program, upper))
        request = Search(Subproblem(weights, space.limits(genes), np.inf), sketch=True)
        return minimise(allowed, request, clock).x
