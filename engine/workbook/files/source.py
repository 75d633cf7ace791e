"""Opens a source, whatever kind of file it is."""

from io import BytesIO
from pathlib import Path

from python_calamine import CalamineWorkbook

from engine.workbook.findings import Findings
from engine.workbook.grid import Grid


def load_grids(source: Path | str | bytes, name: str, findings: Findings) -> list[Grid]:
    data = source if isinstance(source, bytes) else Path(source).read_bytes()
    workbook = CalamineWorkbook.from_filelike(BytesIO(data))
    sheets = map(workbook.get_sheet_by_name, workbook.sheet_names)
    return [
        Grid(
            sheet.name,
            [list(row) for row in sheet.to_python(skip_empty_area=False)],
            [(*first, *last) for first, last in sheet.merged_cell_ranges or ()],
        )
        for sheet in sheets
    ]
