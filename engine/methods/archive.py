"""What the front methods hand back."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from engine.core.arrays import Floats
from engine.solver.program import Outcome, Program


@dataclass
class PlanArchive:
    """The plans so far, dominated ones too, and every bound that was proved on the way.

    `report` is called with the share done after each change.
    """

    report: Callable[[float], None] = lambda share: None
    plans: list[Floats] = field(default_factory=list)
    proofs: list[Outcome] = field(default_factory=list)
    solves: int = 0
    proven: bool = False

    def add(self, outcome: Outcome, shown: bool = True) -> None:
        self.solves += 1
        self.proofs.append(outcome)
        if shown and outcome.x is not None:
            self.plans.append(outcome.x)

    def least_first(self, program: Program, values: Floats) -> Floats:
        """For each row of values, a bound on the first objective of any plan that is as good on the others.

        Such a plan keeps every limit that the row keeps, so each of those subproblems' bounds holds for it.
        """
        least = np.full(len(values), -np.inf)
        for proof in self.proofs:
            if (
                (subproblem := proof.subproblem) is not None
                and subproblem.weights[0] > 0
                and math.isfinite(proof.bound)
            ):
                others = (values[:, 1:] * subproblem.weights[1:]).sum(axis=1)
                bound = (proof.bound - subproblem.constant - others) / subproblem.weights[0]
                least = np.where(program.allows(subproblem.limits, values), np.maximum(least, bound), least)
        return least
