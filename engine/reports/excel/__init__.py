"""The Excel report: a summary, charts, a sheet for each long table, then the input. Figures stay numbers."""

from collections.abc import Sequence
from io import BytesIO

from openpyxl import Workbook

from engine.case.case import Case
from engine.exhibits import Cards, Notice, Section, Table, Text
from engine.reports.document import byline
from engine.reports.excel.charts import CHARTS, ChartSheets
from engine.reports.excel.summary import SummarySheet, has_own_sheet
from engine.reports.excel.tables import add_sheet
from engine.text import wording
from engine.workbook.writing.writer import add_case_sheets


def write(case: Case, parts: Sequence[Sequence[Section]]) -> bytes:
    workbook = Workbook(write_only=True)
    sections = [section for part in parts for section in part]
    summary = SummarySheet(workbook.create_sheet("Summary"), sections)
    summary.line(case.title, size=18, bold=True)
    summary.line(byline(case), size=9)
    charts = ChartSheets(workbook, sections)
    for section in sections:
        exhibits = [
            exhibit for exhibit in section.exhibits if isinstance(exhibit, Text | Notice | Cards | Table)
        ]
        drawn = charts.add(section)
        if exhibits or drawn:
            summary.skip()
            summary.line(section.title, size=14, bold=True)
        if drawn:
            summary.line(f"See the sheet “{CHARTS}”.", sheet=CHARTS, row=drawn)
        for exhibit in exhibits:
            if isinstance(exhibit, Table) and has_own_sheet(exhibit):
                title = add_sheet(workbook, exhibit, exhibit.title or section.title)
                summary.line(f"See the sheet “{title}” ({wording.count(len(exhibit), 'row')}).", sheet=title)
                if exhibit.caption:
                    summary.line(exhibit.caption, size=9)
            else:
                summary.add(exhibit)
    charts.close()
    add_case_sheets(workbook, case, prefix="Input - ")
    workbook.properties.creator = "Alphacut"
    stream = BytesIO()
    workbook.save(stream)
    return stream.getvalue()
