"""alphacut template"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from engine.cli.output import note
from engine.core.errors import InvalidInput
from engine.core.locations import sample_path
from engine.models.network.opening_questions import QUESTIONS
from engine.models.registry import MODELS

_QUESTIONS = f"Or a network with only the sheets that one question needs: {', '.join(QUESTIONS)}."


def template(
    model: Annotated[str, Argument(metavar="MODEL", help=f"One of: {', '.join(MODELS)}. {_QUESTIONS}")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", readable=False, help="The .xlsx file to write.")
    ],
    sample: Annotated[
        bool, Option("--sample", metavar="", help="Fill it with the model's sample case.")
    ] = False,
) -> None:
    """Write a workbook to fill in."""
    from engine.reports.files import check_writable, save
    from engine.workbook.writing.writer import write_template

    if model not in (*MODELS, *QUESTIONS):
        raise InvalidInput(
            f"There is no model called '{model}'. Choose one of: {', '.join(MODELS)}. {_QUESTIONS}"
        )
    check_writable(output, [".xlsx"])
    if sample:
        content = sample_path((MODELS.get(model) or QUESTIONS[model]).sample).read_bytes()
    else:
        content = QUESTIONS[model].template() if model in QUESTIONS else write_template(MODELS[model].book)
    save(output, content)
    note(f"Wrote {output}")
