"""Legacy Excel workbooks, read with xlrd because it tells an error cell from a blank one."""

import datetime as dt
from io import StringIO

import xlrd

from engine.workbook.files.grid import Broken, Grid
from engine.workbook.files.number_formats import as_shown, is_code_format
from engine.workbook.files.size_limits import Allowance


def read_xls(data: bytes, allowance: Allowance) -> list[Grid]:
    grids = []
    with xlrd.open_workbook(
        file_contents=data, logfile=StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    ) as workbook:
        formats = (workbook.format_map.get(style.format_key) for style in workbook.xf_list)
        codes = {
            style: found.format_str
            for style, found in enumerate(formats)
            if found and is_code_format(found.format_str or "")
        }
        for index in range(workbook.nsheets):
            sheet = workbook.sheet_by_index(index)
            rows: list[list[object]] = []
            width = 0
            for row in range(sheet.nrows):
                kinds, values = sheet.row_types(row), sheet.row_values(row)
                if values.count("") < len(values):
                    rows += [[] for _ in range(row - len(rows))]
                    rows.append([_cell(*cell, workbook.datemode) for cell in zip(kinds, values, strict=True)])
                    for column, cell in enumerate(rows[-1]) if codes else ():
                        if number_format := codes.get(sheet.cell_xf_index(row, column)):
                            rows[-1][column] = as_shown(cell, number_format)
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
