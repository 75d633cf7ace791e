"""What a first look at a sheet's XML adds to the values that calamine gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from io import BytesIO
from typing import cast
from xml.parsers import expat
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from engine.workbook.files.grid import Broken, Grid, Span
from engine.workbook.files.number_formats import as_shown
from engine.workbook.files.size_limits import MEGABYTE


@dataclass
class Survey:
    """How far a sheet's filled cells reach, the cells that calamine would pass off as blank, and formats."""

    height: int = 0
    width: int = 0
    broken: dict[tuple[int, int], Broken] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    totals: list[Span] = field(default_factory=list)
    code_formats: dict[tuple[int, int], str] = field(default_factory=dict)


def chunks(archive: ZipFile, member: str) -> Iterator[bytes]:
    with archive.open(member) as stream:
        while chunk := stream.read(MEGABYTE):
            yield chunk


def xml_parser() -> expat.XMLParserType:
    """A streaming parser. No workbook declares entities, which could unpack past every limit."""

    def refuse(*_: object) -> None:
        raise ValueError("a workbook has no document type declaration")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def surveyed_grids(data: bytes, surveys: Mapping[str, Survey]) -> list[Grid]:
    grids = []
    with CalamineWorkbook.from_filelike(BytesIO(data)) as workbook:
        for about in workbook.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            survey, sheet = surveys[about.name], workbook.get_sheet_by_name(about.name)
            rows = cast(list[list[object]], sheet.to_python(skip_empty_area=False))
            merged = survey.merged + [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
            grid = Grid(about.name, rows, merged, hidden=about.visible != SheetVisibleEnum.Visible)
            for place, broken in survey.broken.items():
                grid.put(*place, broken)
            for place, number_format in survey.code_formats.items():
                grid.put(*place, as_shown(grid.cell(*place), number_format))
            grid.totals = survey.totals
            grids.append(grid)
    return grids
