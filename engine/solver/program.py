"""A compiled mixed-integer programme, what can be asked of it, and what comes back."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from engine.arrays import Flags, Floats, Ints

# From this many columns on, a plan is built from the relaxation before any branching.
LARGE = 1500
# From this many on, a row that limits an objective makes even the relaxation slow.
HUGE = 20_000


@dataclass(frozen=True, eq=False)
class Program:
    """Rows and columns are scaled; objective values are in the model's own units, all to be minimised.

    Each row of `links` says Σ flows ≤ most·switch; `link_switch` is that switch's column. `steps` lists,
    for an objective that takes only certain levels, the switch that reaches each next one.
    """

    matrix: Any
    row_lower: Floats
    row_upper: Floats
    links: Any
    link_switch: Ints
    lower: Floats
    upper: Floats
    whole: Flags
    design: Flags
    costs: Floats
    offsets: Floats
    steps: Mapping[int, Ints] = field(default_factory=dict)

    @property
    def is_large(self) -> bool:
        return len(self.lower) >= LARGE

    @property
    def is_huge(self) -> bool:
        return len(self.lower) >= HUGE

    def values(self, x: Floats) -> Floats:
        # einsum, because a BLAS product would start threads beside the workers.
        return np.asarray(np.einsum("ij,j->i", self.costs, x) + self.offsets)

    @cached_property
    def units(self) -> Floats:
        """What each objective is divided by when it becomes a row."""
        return np.array([typical(cost) for cost in self.costs])

    @cached_property
    def grains(self) -> Floats:
        """The step between an objective's possible values, or 0 where they are continuous."""
        return np.array([_grain(cost, self.whole) for cost in self.costs])

    @cached_property
    def rows_with_objectives(self) -> Any:
        return sparse.vstack([self.matrix, sparse.csr_array(self.costs / self.units[:, None])], format="csr")

    def levels(self, objective: int) -> Floats:
        """A stepped objective's values, from worst to best."""
        gains = np.cumsum(self.costs[objective, self.steps[objective]])
        return np.asarray(np.append(0.0, gains) + self.offsets[objective])

    def reachable(self, limits: Floats) -> Floats:
        """Limits moved down to the nearest value that each objective can take."""
        moved = limits.copy()
        for objective in np.flatnonzero(np.isfinite(limits)).tolist():
            limit, grain, offset = limits[objective], self.grains[objective], self.offsets[objective]
            if objective in self.steps:
                levels = self.levels(objective)
                moved[objective] = levels[levels <= limit + 1e-6].max(initial=min(limit, levels[-1] - 1))
            elif grain:
                moved[objective] = offset + grain * math.floor((limit - offset) / grain + 1e-6)
        return moved

    def allows(self, limits: Floats, values: Floats) -> Flags:
        """Whether these values keep the limits, to the solver's precision; either may hold several."""
        return np.asarray(np.all(values <= limits + 2e-7 * self.units + 1e-9 * np.abs(values), axis=-1))

    def lower_under(self, limits: Floats) -> Floats:
        """Column bounds with the steps that these limits call for switched on."""
        lower = self.lower.copy()
        for objective, columns in self.steps.items():
            lower[columns[self.levels(objective)[:-1] > limits[objective] + 1e-6]] = 1
        return lower

    def with_balance(self, rows: Floats, upper: Floats, least: float, most: float) -> Program:
        """Adds a column t with `rows·(objectives, t) ≤ upper`, and t itself as a last objective."""
        weights, slopes = rows[:, :-1], rows[:, -1]
        added = np.column_stack([weights @ self.costs, slopes])
        scale = np.array([typical(row[:-1]) for row in added])

        def widened(matrix: Any) -> Any:
            return sparse.hstack([matrix, sparse.csr_array((matrix.shape[0], 1))], format="csr")

        costs = np.pad(self.costs, ((0, 1), (0, 1)))
        costs[-1, -1] = 1
        return replace(
            self,
            matrix=sparse.vstack(
                [widened(self.matrix), sparse.csr_array(added / scale[:, None])], format="csr"
            ),
            row_lower=np.append(self.row_lower, np.full(len(rows), -np.inf)),
            row_upper=np.append(self.row_upper, (upper - weights @ self.offsets) / scale),
            links=widened(self.links),
            lower=np.append(self.lower, least),
            upper=np.append(self.upper, most),
            whole=np.append(self.whole, False),
            design=np.append(self.design, False),
            costs=costs,
            offsets=np.append(self.offsets, 0.0),
        )


def typical(coefficients: Floats) -> float:
    """The power of two nearest to their geometric mean: dividing by it loses no precision."""
    sizes = np.abs(coefficients[coefficients != 0])
    return float(2.0 ** np.round(np.log2(sizes).mean())) if sizes.size else 1.0


def _grain(cost: Floats, whole: Flags) -> float:
    if cost[~whole].any():
        return 0.0
    for decimals in range(5):
        scaled = cost[cost != 0] * 10**decimals
        if np.all(np.abs(scaled) < 1e12) and np.allclose(scaled, np.round(scaled), rtol=1e-13, atol=0):
            return float((np.gcd.reduce(np.round(scaled).astype(np.int64), initial=0) or 1) / 10**decimals)
    return 0.0


@dataclass(frozen=True, eq=False)
class Goal:
    """Minimise `weights·objectives + constant` with every objective within its limit.

    The gap is a share of that value or, with `of_first`, of the first objective, whose weight is then 1.
    """

    weights: Floats
    limits: Floats
    gap: float
    constant: float = 0.0
    of_first: bool = False

    def value(self, values: Floats) -> float:
        return float(self.weights @ values + self.constant)

    def gap_at(self, values: Floats, bound: float) -> float:
        return relative_gap(self.value(values), bound, values[0] if self.of_first else None)

    def asks_the_same(self, other: Goal) -> bool:
        same = np.array_equal(self.weights, other.weights) and np.array_equal(self.limits, other.limits)
        return same and self.constant == other.constant


def relative_gap(value: float, bound: float, of: float | None = None) -> float:
    """How far a value may be above the best, as a share of itself or of `of`; infinite without a bound."""
    size = abs(value if of is None else of)
    if value - bound <= 1e-9 * max(abs(value), 1e-3):
        return 0.0
    return (value - bound) / size if size else math.inf


@dataclass(frozen=True, eq=False)
class Outcome:
    """The best decisions found for a goal, if any, and the bound that was proved: infinite if none exist.

    `warm` lets a nearby goal start its relaxation where this one ended. `split` says that solving it
    block by block has nothing more to give.
    """

    x: Floats | None
    bound: float
    proven: bool
    warm: Any = None
    goal: Goal | None = None
    split: bool = False

    @property
    def is_infeasible(self) -> bool:
        return self.x is None and self.proven


INFEASIBLE = Outcome(None, math.inf, True)


def earlier_try(goal: Goal, outcomes: Iterable[Outcome]) -> Outcome | None:
    return next((one for one in outcomes if one.goal is not None and one.goal.asks_the_same(goal)), None)
