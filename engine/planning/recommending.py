"""One recommendation for one set of weights: the solved plan, put on the front."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.case.case import Case
from engine.core.errors import NoPlanInTime
from engine.core.options import Watch
from engine.core.results import Front, Plan, Solution
from engine.methods.measures import measure
from engine.methods.payoff import Infeasible
from engine.models.model import Model
from engine.models.registry import model_of
from engine.planning.crisp_case import crisp_case_of
from engine.planning.pins import pinned_case
from engine.planning.requested_plan import plan_for
from engine.planning.run import FRONT_SECONDS, MARGIN, Run
from engine.planning.scores import best_plan, minimised, preference_of, span_of
from engine.planning.solving import best_for, with_gap
from engine.solver.program import relative_gap

# The front is the result, so the plan for the weights gets no longer than this.
MOST_SECONDS = 20


def with_recommendation(case: Case, front: Front, run: Run) -> Front:
    """Solves for the front's own weights, where the goals' scales are proved and that is one more search."""
    choices, model = front.choices, model_of(case)
    if len(front.points) == len(model.objectives) == 1 or run.clock.expired:
        return front
    pinned = pinned_case(case, choices.pins)
    crisp = crisp_case_of(pinned, choices.caution)
    # On a large case this one search can take longer than the whole front did, and on a huge one it does.
    if crisp.program.is_huge:
        return front
    seconds = min(MOST_SECONDS, run.seconds / 4) if crisp.program.is_large else MOST_SECONDS
    if not choices.gap_given and run.clock.left == math.inf:
        seconds = min(seconds, FRONT_SECONDS * (1 - MARGIN) - run.seconds)
    if seconds <= 0 or crisp.proven_table(choices.gap) is None:
        return front
    if run.watch.found:
        run.watch.found(front)
    run.watch.progress(1.0, "Finding the plan for your weights")
    quiet = replace(run, clock=run.clock.within(seconds), watch=Watch(stop=run.watch.stop))
    with suppress(NoPlanInTime):
        solution = plan_for(case, choices, None, quiet)
        gap, searches = _first_goal_gap(model, solution), 1
        if gap > choices.gap + 1e-6 and front.method != "nsga2":
            gap, searches = min(gap, _searched_gap(pinned, solution, quiet)), 2
        front = _including(model, replace(front, solves=front.solves + searches), solution.plan, gap)
    return replace(front, seconds=run.seconds)


def with_solved_plan(case: Case, front: Front, solution: Solution) -> Front:
    """The front, recommending a plan that was solved apart from it, if that was for the same choices."""
    if solution.objective is not None or solution.choices != front.choices:
        return front
    model = model_of(case)
    return _including(model, front, solution.plan, _first_goal_gap(model, solution))


def _including(model: Model, front: Front, plan: Plan, gap: float) -> Front:
    """A plan that a point beats stays out. One that is not proved the best has to win on its score."""
    own = minimised(model, plan.objectives)
    values = np.array([minimised(model, point.objectives) for point in front.points])
    same = np.isclose(values, own, rtol=1e-7, atol=1e-9)
    if np.any(np.all(same | (values < own), axis=1) & ~same.all(axis=1)):
        return front
    beaten = np.all(same | (values > own), axis=1)
    # What bounds a plan's first goal also bounds that of a plan that is as good on the others.
    gap = min(
        [
            gap,
            *(
                point.gap
                for point, out in zip(front.points, beaten, strict=True)
                if out and point.gap is not None
            ),
        ]
    )
    added = replace(with_gap(plan, gap), status="optimal" if gap <= front.choices.gap + 1e-6 else "feasible")
    points = [point for point, out in zip(front.points, beaten, strict=True) if not out] + [added]
    points.sort(key=lambda point: minimised(model, point.objectives).tolist())
    best = added if plan.status == "optimal" else best_plan(model, front.choices, front.payoff, points)
    values = np.array([minimised(model, point.objectives) for point in points])
    return replace(
        front,
        points=tuple(points),
        recommended=points.index(best or added),
        metrics=measure(values, span_of(model, front.payoff)),
    )


def _first_goal_gap(model: Model, solution: Solution) -> float:
    """A point's gap is on its first goal. Gaining on that alone would raise the score, which is bounded."""
    plan = solution.plan
    if plan.gap is None or solution.payoff is None or solution.score is None:
        return math.inf
    if len(model.objectives) == 1:
        return plan.gap
    preference = preference_of(model, solution.choices, solution.payoff)
    weight = (1 - (preference.gamma or 0)) * preference.weights[0]
    if not weight or preference.span.is_held[0]:
        return math.inf
    value = minimised(model, plan.objectives)[0]
    return relative_gap(value, value - plan.gap * abs(solution.score) * preference.span.width[0] / weight)


def _searched_gap(case: Case, solution: Solution, run: Run) -> float:
    """The same by a search, with the other goals capped at the plan's own figures."""
    model, own = model_of(case), solution.plan.objectives
    first, *others = model.objectives
    caps = {
        goal.name: own[goal.name] + (-1e-9 if goal.maximise else 1e-9) * abs(own[goal.name])
        for goal in others
    }
    with suppress(Infeasible, NoPlanInTime):
        rival = best_for(case, replace(solution.choices, caps=caps), first.name, run).plan
        if rival.gap is not None:
            reached = minimised(model, rival.objectives)[0]
            return relative_gap(minimised(model, own)[0], reached - rival.gap * abs(reached))
    return math.inf
