"""alphacut import"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from engine import api
from engine.cli import output
from engine.cli.flags import AsJson
from engine.cli.progress import Progress
from engine.core.errors import InvalidInput
from engine.core.options import Watch
from engine.text import wording


def import_(
    sources: Annotated[
        list[Path],
        Argument(metavar="SOURCE...", readable=False, help="Workbooks, CSV files, zips or folders."),
    ],
    target: Annotated[
        Path, Option("--output", "-o", metavar="CASE", readable=False, help="The .xlsx file to write.")
    ],
    model: Annotated[
        str | None, Option("--model", metavar="MODEL", help="The model; otherwise the one that fits.")
    ] = None,
    mapping: Annotated[
        Path | None,
        Option("--mapping", metavar="FILE", readable=False, help="Read the tables as this mapping says."),
    ] = None,
    save_mapping: Annotated[
        Path | None,
        Option(
            "--save-mapping", metavar="FILE", readable=False, help="Write the mapping, with any questions."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Make a case from your own tables, or say what has to be answered first."""
    from engine.reports.files import check_writable, save
    from engine.workbook.writing.writer import write_case

    check_writable(target, [".xlsx"])
    if save_mapping:
        check_writable(save_mapping, [save_mapping.suffix.lower()])
    for written in filter(None, (target, save_mapping)):
        if written.exists() and any(source.exists() and written.samefile(source) for source in sources):
            raise InvalidInput(
                f"{written} is one of the sources, and would be overwritten. Give another name."
            )
    with Progress() as progress:
        imported = api.import_case(sources, model=model, mapping=mapping, watch=Watch(progress))
    if save_mapping:
        save(save_mapping, imported.mapping.encode())
    if imported.case:
        save(target, write_case(imported.case))
    warnings = imported.case.warnings if imported.case else ()
    if as_json:
        answer = output.problems_json("ok" if imported.case else "questions", warnings)
        answer |= {"model": imported.case.model} if imported.case else {}
        output.print_json(
            answer | {"questions": list(map(asdict, imported.questions)), "read": imported.read}
        )
    else:
        lines = [*imported.read, *map(output.problem_line, warnings), ""]
        for question in imported.questions:
            choices = (f"  {place}. {choice}" for place, choice in enumerate(question.choices, start=1))
            lines += [" ".join(filter(None, (question.text, question.fault))), *choices]
        if imported.case:
            lines.append(f"Wrote {target}")
        else:
            how = (
                f"Answer in {save_mapping}"
                if save_mapping
                else "Add --save-mapping FILE, answer in that file"
            )
            open_ones = wording.count(len(imported.questions), "question")
            lines += ["", f"No case was written: {open_ones} first. {how}, and run again with --mapping."]
        print(*map(output.printable, lines), sep="\n")
    raise typer.Exit(0 if imported.case else output.BAD_INPUT)
