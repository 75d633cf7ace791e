"""Legacy Excel workbooks, read with xlrd because it tells an error cell from a blank one."""

import datetime as dt
from io import StringIO

import xlrd

from engine.workbook.files.limits import Allowance
from engine.workbook.grid import Broken, Grid


def read_xls(data: bytes, allowance: Allowance) -> list[Grid]:
    grids = []
    with xlrd.open_workbook(
        file_contents=data, logfile=StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    ) as workbook:
        for index in range(workbook.nsheets):
            sheet = workbook.sheet_by_index(index)
            rows: list[list[object]] = []
            width = 0
            for row in range(sheet.nrows):
                kinds, values = sheet.row_types(row), sheet.row_values(row)
                if values.count("") < len(values):
                    rows += [[] for _ in range(row - len(rows))]
                    rows.append([_cell(*cell, workbook.datemode) for cell in zip(kinds, values, strict=True)])
                    width = max(width, len(values))
            allowance.take(sheet.name, len(rows), width)
            merged = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
            grids.append(Grid(sheet.name, rows, merged, hidden=bool(sheet.visibility)))
            workbook.unload_sheet(index)
    return grids


def _cell(kind: int, value: str | float, date_system: int) -> object:
    if kind == xlrd.XL_CELL_ERROR:
        return Broken(xlrd.error_text_from_code.get(int(value), "#VALUE!"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if kind == xlrd.XL_CELL_DATE:
        try:
            moment: dt.datetime = xlrd.xldate_as_datetime(float(value), 1 if date_system else 0)
        except (OverflowError, ValueError):
            return Broken("####")
        return moment if float(value) >= 1 else moment.time()
    return value
