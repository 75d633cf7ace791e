"""A program without the columns that are held at 0, and the way back."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.solver.fixed import closed_bounds
from engine.solver.loading import Task
from engine.solver.program import Program


@dataclass(frozen=True, eq=False)
class Narrowed:
    program: Program
    columns: Ints
    width: int

    def widened(self, x: Floats) -> Floats:
        whole = np.zeros(self.width)
        whole[self.columns] = x
        return whole


def design_alone(task: Task) -> Narrowed | None:
    """Where nothing has to be shipped and nothing gains by it: the design with its own rows, a relaxation."""
    program, rest = task.program, ~task.program.design
    own, at_rest = abs(program.matrix) @ rest == 0, program.matrix @ task.lower
    limited = set(np.flatnonzero(np.isfinite(task.limits)).tolist()) - program.steps.keys()
    is_kept = (program.row_lower <= at_rest) & (at_rest <= program.row_upper)
    if limited or np.any(task.cost[rest] < 0) or not np.all(own | is_kept) or np.isinf(task.lower).any():
        return None
    rows = replace(
        program,
        matrix=program.matrix[own],
        row_lower=program.row_lower[own],
        row_upper=program.row_upper[own],
    )
    return narrowed(rows, task.lower, np.where(rest, task.lower, program.upper))


def narrowed(program: Program, lower: Floats, upper: Floats) -> Narrowed:
    """Links go too, where the switch is on for good or no flow is left."""
    upper = closed_bounds(program, upper)
    kept = (lower != 0) | (upper != 0)
    for steps in program.steps.values():
        kept[steps] = True
    kept[-1] = True
    columns, switch = np.flatnonzero(kept), program.link_switch
    links = np.flatnonzero((lower[switch] < 1) & (upper[switch] > 0) & (program.links.maximum(0) @ kept > 0))
    smaller = Program(
        matrix=program.matrix[:, columns],
        row_lower=program.row_lower,
        row_upper=program.row_upper,
        links=program.links[links][:, columns],
        link_switch=np.searchsorted(columns, switch[links]),
        lower=lower[columns],
        upper=upper[columns],
        whole=program.whole[columns],
        design=program.design[columns],
        costs=program.costs[:, columns],
        offsets=program.offsets,
        steps={objective: np.searchsorted(columns, steps) for objective, steps in program.steps.items()},
    )
    return Narrowed(smaller, columns, len(lower))
