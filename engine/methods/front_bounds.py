"""The room that proved bounds leave for the objectives, as tiny programs that stand in for a large one."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from scipy import sparse

from engine.core.arrays import Floats
from engine.methods.payoff import Span
from engine.solver.program import Outcome, Program


def outlines(program: Program, span: Span, proofs: Sequence[Outcome], limits: Floats) -> Iterator[Program]:
    """One for each level of the stepped objectives. Every plan within `limits` has its values in one of them.

    Column k is objective k, measured from its best in units of its width.
    """
    count, stepped = len(limits), list(program.steps)
    for levels in product(*map(program.levels, stepped)):
        lower, upper = program.least.copy(), np.full(count, np.inf)
        lower[stepped] = upper[stepped] = levels
        rows, bounds = [np.zeros(count)], [0.0]
        for proof in proofs:
            subproblem = proof.subproblem
            if (
                subproblem
                and math.isfinite(proof.bound)
                and np.all(np.minimum(limits, upper) <= subproblem.limits)
            ):
                size = float(subproblem.weights @ span.width)
                rows.append(subproblem.weights * span.width / size)
                bounds.append((proof.bound - subproblem.value(span.best)) / size)
        yield Program(
            matrix=sparse.csr_array(np.array(rows)),
            row_lower=np.array(bounds),
            row_upper=np.full(len(rows), np.inf),
            links=sparse.csr_array((0, count)),
            link_switch=np.zeros(0, dtype=np.int64),
            lower=(lower - span.best) / span.width,
            upper=(upper - span.best) / span.width,
            whole=np.zeros(count, dtype=bool),
            design=np.zeros(count, dtype=bool),
            costs=np.diag(span.width),
            offsets=span.best,
        )
