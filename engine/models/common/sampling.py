"""What every model's stress test works with: random outcomes of the estimates, and how a plan fared."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from engine.case.case import Case
from engine.core.arrays import Flags, Floats, Ints
from engine.core.results import Solution
from engine.core.tolerance import allowance
from engine.fuzzy.numbers import ev, quantile
from engine.solver.clock import Clock


class Draws:
    """One chunk of outcomes. Each column has its own random stream, so no plan can alter what is drawn."""

    def __init__(self, case: Case, seed: int, chunk: int, count: int, correlation: float) -> None:
        self.case, self.count = case, count
        self._seed, self._correlation = (seed, chunk), correlation
        self._scores: dict[str, Floats] = {}

    def __call__(self, sheet: str, column: str, rows: ArrayLike | None = None, missing: float = 0) -> Floats:
        """A value per draw and row. `rows` may differ by draw; a row of -1, or a blank, is `missing`."""
        corners = np.vstack([self.case[sheet][column], np.full(4, np.nan)])
        at = np.arange(len(corners) - 1) if rows is None else np.asarray(rows, dtype=np.int64)
        at = np.broadcast_to(at, (self.count, at.shape[-1]))
        values = corners[at, 0]
        if (spread := corners[at, 3] > values).any():
            draw, row = np.nonzero(spread)[0], at[spread]
            values[spread] = self._estimates(f"{sheet}.{column}", corners, draw, row)
        return np.where(np.isnan(values), missing, values)

    def pick(self, chances: Floats) -> Ints:
        """One of several cases for each draw."""
        return self._stream("pick").choice(len(chances), self.count, p=chances / chances.sum())

    def _estimates(self, name: str, corners: Floats, draw: Ints, row: Ints) -> Floats:
        from scipy.special import ndtr

        if name not in self._scores:
            # The last, blank row's score serves as the factor that the column has in common.
            own = self._stream(name).standard_normal((self.count, len(corners)))
            self._scores[name] = self._correlation**0.5 * own[:, -1:] + (1 - self._correlation) ** 0.5 * own
        return quantile(corners[row], ndtr(self._scores[name][draw, row]))

    def _stream(self, name: str) -> np.random.Generator:
        return np.random.default_rng([zlib.crc32(name.encode()), *self._seed])


class NoSurprises(Draws):
    """Every estimate at its expected value, once in each of the cases that a model picks from."""

    def __init__(self, case: Case) -> None:
        super().__init__(case, 0, 0, 1, 0)
        self.weights: Floats = np.ones(1)

    def pick(self, chances: Floats) -> Ints:
        self.count, self.weights = len(chances), chances
        return np.arange(len(chances))

    def _estimates(self, name: str, corners: Floats, draw: Ints, row: Ints) -> Floats:
        return ev(corners[row])


@dataclass(frozen=True, eq=False)
class Outcomes:
    """A value per draw, of which the first `done` count where time ran out.

    `failed` says when each limit gave way, by its name. `alarms` are events that the planner is told of
    in a sentence, each worded to follow "In 5% of outcomes".
    """

    objectives: Mapping[str, Floats]
    all_met: Flags
    share_met: Floats
    failed: Mapping[str, Flags]
    alarms: Mapping[str, Flags] = field(default_factory=dict)
    done: int | None = None


@dataclass(frozen=True)
class StressTest:
    """`assumptions` tells the planner what `simulate` holds fixed, and what it leaves out.

    `remedy` says what to do where no caution is enough, if that is not simply a stricter rule. `lever` is
    the setting that adds safety, where α does not.
    """

    simulate: Callable[[Case, Solution, Draws, Clock], Outcomes]
    assumptions: Callable[[Solution], tuple[str, ...]]
    remedy: Callable[[Solution], str] = lambda solution: ""
    lever: str = ""


def exceeds(value: Floats, limit: Floats | float) -> Flags:
    """By more than the audit would allow."""
    return np.asarray(value > limit + allowance(limit))


def ever(flags: Flags) -> Flags:
    """Whether each draw has any of its flags set."""
    return np.asarray(flags.any(axis=1))


def by_name(names: Iterable[str], flags: Flags) -> dict[str, Flags]:
    """The columns that are ever set. Columns of one name are joined."""
    named: dict[str, Flags] = {}
    for name, column in zip(names, flags.T, strict=True):
        if column.any():
            named[name] = named.get(name, False) | column
    return named


def share_met(demand: Floats, short: Floats) -> Floats:
    """Of each draw's total demand; all of it where there is none."""
    total = demand.sum(axis=1)
    return np.asarray(1 - np.divide(short.sum(axis=1), total, out=np.zeros(len(total)), where=total > 0))


def totals(where: ArrayLike, amounts: Floats, size: int) -> Floats:
    """Each draw's amounts, summed into `size` places."""
    sums = np.zeros((size, len(amounts)))
    np.add.at(sums, np.asarray(where, dtype=np.int64), amounts.T)
    return sums.T
