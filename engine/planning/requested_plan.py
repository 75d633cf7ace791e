"""The plan that a planner's choices ask for: for one goal or several, with or without pins."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine.case.case import Case
from engine.core.errors import NoPlanInTime
from engine.core.options import Choices
from engine.core.results import Payoff, Solution
from engine.methods.payoff import Infeasible
from engine.models.registry import model_of
from engine.planning.pins import broken_pins, pinned_case
from engine.planning.run import PLAN_SECONDS, Run, to_an_end
from engine.planning.scores import payoff_of, satisfaction, span_of
from engine.planning.solving import balanced, best_for
from engine.planning.stages import part_of

# Of a time limit, so much may go on the plan that a what-if is compared with.
UNPINNED_SHARE = 0.5


def plan_for(case: Case, choices: Choices, objective: str | None, run: Run) -> Solution:
    """Raises `Infeasible` where there is none."""
    if not choices.pins:
        return plan_on_scale(case, choices, objective, None, run)
    return to_an_end(
        run, None if choices.gap_given else PLAN_SECONDS, partial(_what_if, case, choices, objective)
    )


def _what_if(case: Case, choices: Choices, objective: str | None, run: Run) -> Solution:
    try:
        usual = plan_for(case, replace(choices, pins={}), objective, part_of(run, UNPINNED_SHARE, 0, 0.5))
    except (Infeasible, NoPlanInTime):
        return plan_on_scale(pinned_case(case, choices.pins), choices, objective, None, run)

    def compared(solution: Solution) -> Solution:
        plan = solution.plan
        if usual.payoff and usual.plan.status != "optimal" and len(usual.payoff.rows) > 1:
            # The goals' scales are not settled, so neither is the balance struck on them.
            plan = replace(plan, status="feasible")
        return replace(solution, plan=plan, choices=choices, unpinned=usual.plan)

    if usual.plan.status == "optimal" and not broken_pins(case, usual.plan, choices.pins):
        # Solving again could only turn up a tie, which would pass for a difference.
        return compared(usual)
    stage = _showing(part_of(run, 1, 0.5, 1), run, compared)
    return compared(plan_on_scale(pinned_case(case, choices.pins), choices, objective, usual.payoff, stage))


def plan_on_scale(
    case: Case, choices: Choices, objective: str | None, scale: Payoff | None, run: Run
) -> Solution:
    """The plan for this very case, its goals weighed on the payoff table given, or else on its own."""
    model = model_of(case)
    if objective is not None:
        return best_for(case, choices, objective, run)
    if not is_one_goal(case, scale):
        return balanced(case, choices, run, scale)
    first = model.objective_names[0]

    def as_balanced(solution: Solution) -> Solution:
        payoff = scale or payoff_of(model, {first: solution.plan.objectives})
        reached = satisfaction(model, payoff, solution.plan.objectives)
        return replace(solution, objective=None, payoff=payoff, satisfaction=reached, score=1.0)

    return as_balanced(best_for(case, choices, first, _showing(run, run, as_balanced)))


def is_one_goal(case: Case, scale: Payoff | None) -> bool:
    """Whether the first goal decides alone: there is no other, or the scale shows no conflict to weigh."""
    model = model_of(case)
    return len(model.objectives) == 1 or (scale is not None and bool(span_of(model, scale).is_held.all()))


def _showing(stage: Run, run: Run, finished: Callable[[Solution], Solution]) -> Run:
    """The stage, showing its early plans to the run's watcher in their finished form."""
    if (show := run.watch.found) is None:
        return stage

    def found(result: object) -> None:
        assert isinstance(result, Solution)
        show(finished(result))

    return replace(stage, watch=replace(stage.watch, found=found))
