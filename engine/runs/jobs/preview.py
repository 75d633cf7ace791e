"""Answers that need no solver: the best of the plans already known."""

from collections.abc import Iterable
from dataclasses import replace

from engine.core.options import Choices, Options
from engine.core.results import Front, Payoff, Plan, Solution
from engine.models.model import Model
from engine.planning.scores import best_plan, satisfaction, score_of
from engine.runs.storage.records import BALANCE, CAUTION, Job, JobResult
from engine.runs.storage.store import Store


def outcomes_under(store: Store, jobs: Iterable[Job], case_key: str, options: Options) -> list[JobResult]:
    """The outcomes whose plans hold for this case at this caution."""
    planned = (job for job in jobs if job.request.kind in ("solve", "pareto"))
    return [store.outcome(job) for job in planned if job.ran_with(case_key, options, CAUTION)]


def preview(model: Model, choices: Choices, outcomes: Iterable[JobResult]) -> tuple[Plan, Payoff] | None:
    """The best known plan that respects the caps. The outcomes must share the choices' case and caution."""
    plans: list[Plan] = []
    payoff = None
    for outcome in outcomes:
        result = outcome.result
        if isinstance(result, Solution | Front):
            plans += [*(result.points if isinstance(result, Front) else [result.plan]), *outcome.extremes]
            payoff = payoff or result.payoff
    plan = payoff and best_plan(model, choices, payoff, plans)
    # A gap proved under other weights says nothing under these.
    return (replace(plan, gap=None, status="feasible"), payoff) if plan and payoff else None


def best_known(model: Model, choices: Choices, outcomes: list[JobResult], seconds: float) -> Solution | None:
    """The preview as a solution, on the scales of the first outcome that has any."""
    if (known := preview(model, choices, outcomes)) is None:
        return None
    plan, payoff = known
    levels, score = (
        satisfaction(model, payoff, plan.objectives),
        score_of(model, choices, payoff, plan.objectives),
    )
    # What a plan is compared with is the same whichever plan it is.
    own = next((one.result for one in outcomes if isinstance(one.result, Solution)), None)
    unpinned = own.unpinned if own and own.choices == choices else None
    return Solution(
        plan, choices, None, payoff, levels, score, seconds, unpinned, today=own.today if own else None
    )


def reweighted(model: Model, choices: Choices, front: Front) -> Front:
    """The same front, recommending the point that these weights or targets favour."""
    plan = best_plan(model, choices, front.payoff, front.points)
    if plan is None:
        return front
    balance = replace(front.choices, **{name: getattr(choices, name) for name in BALANCE})
    return replace(front, choices=balance, recommended=front.points.index(plan))
