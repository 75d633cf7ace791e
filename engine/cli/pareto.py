"""alphacut pareto"""

from typing import Annotated, Literal

from typer import Option

from engine import api
from engine.cli.invocation import Invocation
from engine.cli.output import Json, today_json
from engine.core.errors import InvalidInput
from engine.core.results import Front


def pareto(
    invocation: Invocation,
    method: Annotated[
        str, Option(metavar="auto|augmecon|nsga2", help="How to search.", rich_help_panel="Search")
    ] = "auto",
    grid: Annotated[
        str,
        Option(
            metavar="N|all",
            help=(
                "Levels to try of each goal but the first; all finds every plan where goals are "
                "whole numbers."
            ),
            rich_help_panel="Search",
        ),
    ] = "10",
) -> None:
    """Find the trade-offs: plans of which none beats another on every goal."""
    front = api.pareto(
        invocation.case, invocation.options(), method=method, grid=_levels(grid), watch=invocation.watch
    )
    invocation.finish(front, front_json(front))


def front_json(front: Front) -> Json:
    return {
        "status": front.status,
        "points": [
            {"objectives": plan.objectives, "gap": plan.gap, "recommended": index == front.recommended}
            for index, plan in enumerate(front.points)
        ],
        "payoff": front.payoff.rows,
        "metrics": front.metrics,
        **today_json(front.today),
        "solves": front.solves,
        "method": front.method,
        "settings": vars(front.choices),
        "seconds": front.seconds,
    }


def _levels(grid: str) -> int | Literal["all"]:
    if grid == "all":
        return "all"
    if not grid.isdecimal():
        raise InvalidInput(f"--grid needs a whole number or the word all, where it has '{grid}'.")
    return int(grid)
