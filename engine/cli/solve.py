"""alphacut solve"""

from typing import Annotated

from typer import Option

from engine import api
from engine.cli.flags import Balance
from engine.cli.job import Job
from engine.cli.output import solution_json


def solve(
    job: Job,
    method: Balance = None,
    objective: Annotated[
        str | None, Option(metavar="NAME", help="The best plan for this goal alone.", rich_help_panel="Goals")
    ] = None,
) -> None:
    """Find the plan that best suits your weights."""
    solution = api.solve(job.case, job.options(method), objective=objective, watch=job.watch)
    job.finish(solution, solution_json(solution))
