"""The quantities that go best with given whole decisions."""

from typing import Any

import numpy as np
from scipy import sparse

from engine.core.arrays import Floats, Ints
from engine.solver.clock import Clock
from engine.solver.highs import Ending, Highs
from engine.solver.loading import Task
from engine.solver.program import DUST, Program

# The solver's own feasibility tolerance: anything smaller is noise.
NOISE = 1e-7
# Independent parts are solved together up to about this many columns.
BATCH = 1500


def closed_bounds(program: Program, upper: Floats) -> Floats:
    """Upper bounds with every flow shut whose switch is off. With the switches fixed, no link is needed."""
    shut = upper.copy()
    off = upper[program.link_switch] == 0
    shut[program.links.indices[np.repeat(off, np.diff(program.links.indptr))]] = 0
    return shut


def cleaned(program: Program, x: Floats) -> Floats:
    tidy = np.where(program.whole, np.round(x), np.clip(x, program.lower, program.upper))
    noise = (np.abs(tidy) < NOISE) & (tidy != 0)
    if noise.any():
        # A tiny demand beside huge ones has figures this small, which are a real part of their rows.
        sizes = abs(program.matrix)
        small, rest = (sizes @ np.abs(tidy * own) for own in (noise, ~noise))
        needed = (rest > 0) & (small > 1e-6 * rest)
        noise &= (sizes.T @ needed == 0) | (np.abs(tidy) < NOISE * 1e-5)
    return np.where(noise, 0.0, tidy)


def settle(task: Task, x: Floats, clock: Clock) -> Floats | None:
    """Round the whole variables, fix them and solve the LP that is left; None if that has no solution.

    A switch of 0.0000005 passes for 0 in a MIP and may still let goods through, so every plan ends here.
    """
    program = task.program
    rounded = np.round(x)
    lower = np.where(program.whole, rounded, task.lower)
    upper = closed_bounds(program, np.where(program.whole, rounded, program.upper))
    if np.any(lower < task.lower) or np.any(lower > program.upper):
        return None
    return _best_within(task, lower, upper, clock)


def swept(task: Task, x: Floats, clock: Clock) -> Floats:
    """The plan without its flows of next to nothing, if another as good can do without them.

    They come of the room that a limit leaves for rounding, which the solver spends like any other.
    """
    program, value = task.program, task.value(x)
    free = ~program.whole & (task.lower == 0)
    for dust in (np.clip(1e-6 * program.upper, DUST, 0.05), np.full(len(x), DUST / 16)):
        if not np.any(free & (x > 0) & (x < dust)):
            return x
        lower, upper = np.where(program.whole, x, task.lower), np.where(program.whole, x, program.upper)
        tidy = _best_within(task, lower, np.where(free & (x < dust), 0.0, upper), clock)
        if tidy is not None and task.admits(tidy) and task.value(tidy) <= value + 1e-7 * abs(value):
            return tidy
    return x


def _best_within(task: Task, lower: Floats, upper: Floats, clock: Clock) -> Floats | None:
    if task.program.is_large:
        found = _solve_in_parts(task, lower, upper, clock)
    else:
        highs = Highs(task.matrix, (task.row_lower, task.row_upper), (lower, upper), task.cost)
        found = highs.x if highs.run_surely(clock, interruptible=False) is Ending.OPTIMAL else None
    return None if found is None else cleaned(task.program, found)


def _solve_in_parts(task: Task, lower: Floats, upper: Floats, clock: Clock) -> Floats | None:
    """Once the design is fixed, periods and scenarios share no row, unless an objective is limited."""
    from scipy.sparse.csgraph import connected_components

    free = np.flatnonzero(lower < upper)
    x = np.where(lower < upper, 0.0, lower)
    matrix = task.matrix
    used = matrix @ x
    row_lower, row_upper, matrix = task.row_lower - used, task.row_upper - used, matrix[:, free]
    empty = np.diff(matrix.indptr) == 0
    if np.any(row_lower[empty] > NOISE) or np.any(row_upper[empty] < -NOISE):
        return None
    rows = np.flatnonzero(~empty & (np.isfinite(row_lower) | np.isfinite(row_upper)))
    matrix = matrix[rows]
    _, part = connected_components(sparse.block_array([[None, matrix], [matrix.T, None]]), directed=False)
    batch = _batches(part, part[len(rows) :])
    for number in np.unique(batch[len(rows) :]):
        own_rows, own = batch[: len(rows)] == number, batch[len(rows) :] == number
        block: Any = matrix[own_rows][:, own]
        at, columns = rows[own_rows], free[own]
        highs = Highs(
            block, (row_lower[at], row_upper[at]), (lower[columns], upper[columns]), task.cost[columns]
        )
        if highs.run_surely(clock) is not Ending.OPTIMAL:
            return None
        x[columns] = highs.x
    return x


def _batches(part: Ints, of_columns: Ints) -> Ints:
    return np.asarray((np.cumsum(np.bincount(of_columns, minlength=part.max(initial=0) + 1)) // BATCH)[part])
