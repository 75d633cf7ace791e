"""alphacut check"""

import typer

from engine import api
from engine.cli import output
from engine.cli.flags import AsJson, CaseFile, ModelName
from engine.core.errors import InvalidInput
from engine.text import wording


def check(case: CaseFile, model: ModelName = None, as_json: AsJson = False) -> None:
    """List every problem in a workbook, by sheet and cell, without solving it."""
    try:
        found = api.load_case(case, model=model)
    except InvalidInput as refusal:
        problems, answer = refusal.problems, output.problems_json("invalid", refusal.problems)
        errors = sum(problem.severity == "error" for problem in problems)
        verdict, status = f"{case} has {wording.count(errors, 'error')} to mend.", output.BAD_INPUT
    else:
        problems, answer = found.warnings, output.problems_json("ok", found.warnings) | {"model": found.model}
        caveat = f", with {wording.count(len(problems), 'warning')}" if problems else ""
        verdict, status = f"{case} is a sound {found.model} case{caveat}.", 0
    if as_json:
        output.print_json(answer)
    else:
        print(*map(output.problem_line, problems), output.printable(verdict), sep="\n")
    raise typer.Exit(status)
