"""Warns where a goal is best served by delivering nothing."""

from engine.case.case import Case
from engine.core.results import Payoff
from engine.exhibits import Notice
from engine.reports.goals import goals_of
from engine.text import wording


def no_service_notices(case: Case, payoff: Payoff | None) -> list[Notice]:
    goals = goals_of(case)
    idle = [goal.words for goal in goals if payoff and goal.name in payoff.delivering_nothing]
    if not idle or len(goals) == 1:
        return []
    message = (
        f"The best plan for {wording.listing(idle)} delivers nothing, which stretches the scale on which "
        "every goal is weighed. Set a minimum service (min_service in Settings), such as 90%, to rule it "
        "out."
    )
    return [Notice(message, "warning")]
