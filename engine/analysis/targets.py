"""How a plan stands against the planner's targets."""

from dataclasses import dataclass

from engine.analysis.sweep_effects import moved
from engine.case.case import Case
from engine.core.results import Solution
from engine.models.registry import model_of
from engine.planning.scores import signs


@dataclass(frozen=True)
class TargetResult:
    """`missed_by` is in the goal's own unit, and 0 for a target that is met or beaten."""

    target: float
    value: float
    missed_by: float

    @property
    def met(self) -> bool:
        return self.missed_by == 0


def target_results(case: Case, solution: Solution) -> dict[str, TargetResult]:
    """By goal. A plan for one objective alone was made with no regard to them, and has none."""
    sign, values = signs(model_of(case)), solution.plan.objectives
    return {
        name: TargetResult(target, values[name], max(0.0, sign[name] * moved(target, values[name])))
        for name, target in solution.choices.targets.items()
        if solution.objective is None
    }
