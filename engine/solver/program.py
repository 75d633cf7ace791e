"""A compiled mixed-integer program, what can be asked of it, and what comes back."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from engine.core.arrays import Flags, Floats, Ints

# From this many columns on, a plan is built from the relaxation before any branching.
LARGE = 1500
# From this many on, HiGHS takes minutes over the relaxation alone.
HUGE = 20_000
# From this many links on, the relaxation is solved by a first-order method before the simplex is tried.
# Where few columns are whole, a hot simplex keeps up with ten times as many.
MANY_LINKS, FEW_SWITCHES = 1000, 0.05
# No coefficient that HiGHS sees is more than this many times its row's or objective's unit.
SPREAD = 2.0**24
# A scaled quantity below this is no decision that anyone could carry out.
DUST = 2.0**-15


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

    @property
    def takes_long(self) -> bool:
        """Whether an exact payoff table is out of reach."""
        return self.is_huge or (self.is_large and bool(self.steps))

    @property
    def has_many_links(self) -> bool:
        return bool(self.links.shape[0] >= MANY_LINKS * (10 if self.has_few_switches else 1))

    @property
    def has_few_switches(self) -> bool:
        return bool(self.whole.mean() <= FEW_SWITCHES)

    def is_like(self, other: Program) -> bool:
        """Whether the same columns and rows seem to stand for the same things, whatever the figures."""
        shapes = [(one.matrix.shape, one.links.shape, one.costs.shape) for one in (self, other)]
        return shapes[0] == shapes[1] and np.array_equal(self.whole, other.whole)

    def values(self, x: Floats) -> Floats:
        # einsum, because a BLAS product would start threads beside the workers.
        return np.asarray(np.einsum("ij,j->i", self.costs, x) + self.offsets)

    @cached_property
    def units(self) -> Floats:
        """The size of each objective's ordinary coefficients."""
        return np.array([typical(cost) for cost in self.costs])

    @cached_property
    def grains(self) -> Floats:
        """The step between an objective's possible values, or 0 where they are continuous."""
        return np.array([_grain(cost, self.whole) for cost in self.costs])

    @cached_property
    def is_sum(self) -> Flags:
        """Which objectives have more than one column."""
        return np.asarray(np.count_nonzero(self.costs, axis=1) > 1)

    @cached_property
    def least(self) -> Floats:
        """Each objective's value with every column at its cheaper bound."""
        cheaper = np.where(self.costs > 0, self.lower, np.where(self.costs < 0, self.upper, 0.0))
        return np.asarray((self.costs * cheaper).sum(axis=1) + self.offsets)

    @cached_property
    def _dear(self) -> list[Ints]:
        """For each objective, the columns that cost far more than is usual."""
        above = (self.costs > SPREAD**0.5 * self.units[:, None]) & (self.lower == 0) & (self.upper > 0)
        return [np.flatnonzero(row) for row in above]

    def within(self, limits: Floats) -> Program:
        """The program without the dear columns of which these limits allow no more than dust."""
        shut: list[int] = []
        for objective in np.flatnonzero(np.isfinite(limits)):
            dear, room = self._dear[objective], limits[objective] - self.least[objective]
            smallest = np.where(self.whole[dear], 0.5, DUST)
            shut += dear[self.costs[objective, dear] * smallest > room].tolist()
        if not shut:
            return self
        upper = self.upper.copy()
        upper[shut] = 0
        return replace(self, upper=upper)

    def rows_under(self, limits: Floats) -> tuple[Any, Floats]:
        """The matrix with a row for each objective, empty if it has no limit, and what each is divided by."""
        limited = np.isfinite(limits)
        size = np.maximum(self._largest, np.where(limited, np.abs(limits - self.offsets), 0))
        units = np.asarray(2.0 ** np.round(np.log2(np.maximum(self.units, size / SPREAD))), dtype=float)
        key = (limited / units).tobytes()
        if key not in self._rows:
            rows = sparse.csr_array(self.costs * self._is_live * (limited / units)[:, None])
            self._rows[key] = sparse.vstack([self.matrix, rows], format="csr")
        return self._rows[key], units

    @cached_property
    def _rows(self) -> dict[bytes, Any]:
        return {}

    @cached_property
    def _is_live(self) -> Flags:
        return np.asarray((self.lower != 0) | (self.upper != 0))

    @cached_property
    def _largest(self) -> Floats:
        return np.asarray(np.abs(self.costs * self._is_live).max(axis=1))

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
        scale = np.maximum([typical(row[:-1]) for row in added], np.abs(slopes) / SPREAD)
        # Of a column that is cut down here, a limit on its objective allows next to nothing.
        added = np.minimum(added / scale[:, None], SPREAD**1.5)

        def widened(matrix: Any) -> Any:
            return sparse.hstack([matrix, sparse.csr_array((matrix.shape[0], 1))], format="csr")

        costs = np.pad(self.costs, ((0, 1), (0, 1)))
        costs[-1, -1] = 1
        return replace(
            self,
            matrix=sparse.vstack([widened(self.matrix), sparse.csr_array(added)], format="csr"),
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
    """A power of two near their geometric mean, but never so large that the smallest would be lost.

    Most lanes of a case may be forbidden by a cost of 1e9. Sizes below 1e-8 are taken for rounding errors.
    """
    logs = np.log2(np.abs(coefficients[coefficients != 0]))
    if not logs.size:
        return 1.0
    logs = logs[logs > -27] if logs.max() > -20 else logs
    return float(2.0 ** np.round(min(logs.mean(), logs.min() + 7)))


def _grain(cost: Floats, whole: Flags) -> float:
    if cost[~whole].any():
        return 0.0
    for decimals in range(5):
        scaled = cost[cost != 0] * 10**decimals
        if np.all(np.abs(scaled) < 1e12) and np.allclose(scaled, np.round(scaled), rtol=1e-13, atol=0):
            return float((np.gcd.reduce(np.round(scaled).astype(np.int64), initial=0) or 1) / 10**decimals)
    return 0.0


@dataclass(frozen=True, eq=False)
class Subproblem:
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
        return relative_gap(self.value(values), bound, self.size(values))

    def size(self, values: Floats) -> float:
        """What the gap is a share of."""
        return abs(float(values[0]) if self.of_first else self.value(values))

    def asks_the_same(self, other: Subproblem) -> bool:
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
    """The best decisions found for a subproblem, if any, and the proved bound: infinite if none exist.

    `warm` lets a nearby one start its relaxation where this one ended. `rounded` says that rounding
    the first-order solution has nothing more to give.
    """

    x: Floats | None
    bound: float
    proven: bool
    warm: Any = None
    subproblem: Subproblem | None = None
    rounded: bool = False

    @property
    def is_infeasible(self) -> bool:
        return self.x is None and self.proven


INFEASIBLE = Outcome(None, math.inf, True)


def earlier_try(subproblem: Subproblem, outcomes: Iterable[Outcome]) -> Outcome | None:
    return next(
        (one for one in outcomes if one.subproblem is not None and one.subproblem.asks_the_same(subproblem)),
        None,
    )
