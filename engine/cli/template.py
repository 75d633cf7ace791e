"""alphacut template"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from engine.cli.output import note
from engine.errors import InvalidInput
from engine.locations import sample_path
from engine.models.registry import MODELS


def template(
    model: Annotated[str, Argument(metavar="MODEL", help=f"One of: {', '.join(MODELS)}.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", readable=False, help="The .xlsx file to write.")
    ],
    sample: Annotated[
        bool, Option("--sample", metavar="", help="Fill it with the model's sample case.")
    ] = False,
) -> None:
    """Write a workbook to fill in."""
    from engine.reports.files import check_writable, save
    from engine.workbook.writer import write_template

    if model not in MODELS:
        raise InvalidInput(f"There is no model called '{model}'. Choose one of: {', '.join(MODELS)}.")
    check_writable(output, [".xlsx"])
    save(output, sample_path(MODELS[model]).read_bytes() if sample else write_template(MODELS[model].book))
    note(f"Wrote {output}")
