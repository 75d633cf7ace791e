"""alphacut solve"""

from dataclasses import asdict
from typing import Annotated

from typer import Option

from engine import api
from engine.analysis.sweep_effects import moved
from engine.analysis.targets import target_results
from engine.case.case import Case
from engine.cli.flags import Balance
from engine.cli.invocation import Invocation
from engine.cli.output import Json, solution_json
from engine.core.results import Solution
from engine.planning.pins import choices_moved


def solve(
    invocation: Invocation,
    method: Balance = None,
    objective: Annotated[
        str | None, Option(metavar="NAME", help="The best plan for this goal alone.", rich_help_panel="Goals")
    ] = None,
) -> None:
    """Find the plan that best suits your weights or targets, and any what-ifs."""
    solution = api.solve(
        invocation.case, invocation.options(method), objective=objective, watch=invocation.watch
    )
    invocation.finish(solution, answers_json(invocation.case, solution))


def answers_json(case: Case, solution: Solution) -> Json:
    """The plan, and how it stands against the targets and against the plan without pins."""
    answer = solution_json(solution)
    if results := target_results(case, solution):
        answer["targets"] = {name: asdict(one) | {"met": one.met} for name, one in results.items()}
    if usual := solution.unpinned:
        added, dropped = choices_moved(case, solution)
        answer["what_if"] = {
            "without": {"status": usual.status, "objectives": usual.objectives, "gap": usual.gap},
            "change": {
                name: moved(old, solution.plan.objectives[name]) for name, old in usual.objectives.items()
            },
            "taken_up": added,
            "given_up": dropped,
        }
    return answer
