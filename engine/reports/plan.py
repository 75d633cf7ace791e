"""One plan: what to do, what it costs, and the detail behind it."""

from engine.exhibits import Section
from engine.options import Choices
from engine.results import Payoff, Plan, Solution
from engine.workbook.case import Case


def plan_sections(case: Case, plan: Plan, choices: Choices, payoff: Payoff | None = None) -> list[Section]:
    """Any plan, such as a preview or a point of a front.

    The keys are `recommendation` (sentences, objective cards, notices), `charts`, `breakdown` and `tables`.
    """
    raise NotImplementedError


def solution_sections(case: Case, solution: Solution) -> list[Section]:
    """The sections of its plan, then `payoff` (unless one objective was asked for) and `settings`."""
    raise NotImplementedError
