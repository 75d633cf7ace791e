"""A sheet of Excel's own charts, and a sheet of the figures that they are drawn from."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.chart import Reference
from openpyxl.formatting.rule import ColorScale, FormatObject, Rule
from openpyxl.styles import Color
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from engine.charts.bars import binned
from engine.charts.labels import padded
from engine.charts.palette import LIGHT
from engine.exhibits import (
    BAD,
    INK,
    MUTED,
    Axis,
    Bars,
    Chart,
    Column,
    Heatmap,
    Histogram,
    Points,
    Scatter,
    Section,
    Series,
    Table,
    Waterfall,
)
from engine.exhibits.formats import shown
from engine.reports.excel.drawing import bar_chart, scatter_chart
from engine.reports.excel.tables import LINE_HEIGHT, heading_cells, value_cells
from engine.text import wording
from engine.workbook.writing.styles import prose, set_up

CHARTS, FIGURES = "Charts", "Chart figures"
_DRAWN = (Bars, Waterfall, Histogram, Scatter, Heatmap)
_CM_PER_ROW, _ROWS_PER_PAGE, _WIDTHS = 2.54 * LINE_HEIGHT / 72, 68, (34, *[16] * 12)


class ChartSheets:
    """Changing a figure redraws its chart. Maps, flow diagrams and 3D views have no like in Excel."""

    def __init__(self, workbook: Workbook, sections: Sequence[Section]) -> None:
        self.workbook = workbook
        self.wanted = any(isinstance(one, _DRAWN) for section in sections for one in section.exhibits)
        if self.wanted:
            self.charts, self.figures = (_Page(workbook.create_sheet(name)) for name in (CHARTS, FIGURES))
            self.charts.sheet.sheet_view.showGridLines = False
            self.charts.sheet.page_setup.orientation = "portrait"

    def add(self, section: Section) -> int | None:
        """Draws the section's charts, and returns the row where they start."""
        charts = [exhibit for exhibit in section.exhibits if isinstance(exhibit, _DRAWN)]
        if not charts:
            return None
        start = self.charts.rows + 1
        for chart in charts:
            if isinstance(chart, Heatmap):
                self._heat_map(chart)
            elif isinstance(chart, Scatter):
                scatter = _with_marks_as_series(chart)
                self._place(scatter, scatter_chart(scatter, self._points(scatter)))
            else:
                bars = _as_bars(chart)
                self._place(bars, bar_chart(bars, self.figures.table(_bars_table(bars))))
        return start

    def close(self) -> None:
        """The figures go behind the plan's own tables."""
        if self.wanted:
            self.workbook.move_sheet(FIGURES, len(self.workbook.sheetnames))

    def _points(self, chart: Scatter) -> list[list[Reference]]:
        return [
            self.figures.table(
                Table(
                    chart.title,
                    [
                        Column(
                            points.name or chart.y.label,
                            points.labels if len(points.labels) else [None] * len(points.x),
                        ),
                        Column(chart.x.label, points.x, chart.x.format),
                        Column(chart.y.label, points.y, chart.y.format),
                    ],
                )
            )
            for points in chart.series
        ]

    def _place(self, chart: Chart, drawing: Any) -> None:
        page, rows = self.charts, math.ceil(drawing.height / _CM_PER_ROW) + 1
        page.keep_together(rows + 3)
        page.title(chart.title, chart.caption)
        page.sheet.add_chart(drawing, f"A{page.rows + 1}")
        page.skip(rows)

    def _heat_map(self, chart: Heatmap) -> None:
        """Its cells are the chart."""
        columns = [
            Column(name, values, chart.axis.format)
            for name, values in zip(chart.columns, np.transpose(chart.values), strict=True)
        ]
        table = Table(chart.title, [Column(chart.axis.label, chart.rows), *columns], caption=chart.caption)
        self.charts.keep_together(len(table) + 5)
        _, *cells = self.charts.table(table)
        if cells and len(table):
            shade, last = LIGHT(chart.colour), get_column_letter(len(columns) + 1)
            low, high = (LIGHT.tint(shade, strength)[1:] for strength in (0.04, 0.55))
            scale = ColorScale([FormatObject("min"), FormatObject("max")], [Color(low), Color(high)])
            self.charts.sheet.conditional_formatting.add(
                f"B{cells[0].min_row}:{last}{cells[0].max_row}",
                Rule(type="colorScale", colorScale=scale),
            )


class _Page:
    """A sheet that is written from the top down."""

    def __init__(self, sheet: Any) -> None:
        self.sheet, self.rows, self._page_start = sheet, 0, 0
        set_up(sheet, _WIDTHS, None)

    def _append(self, cells: Sequence[Any], lines: int = 1) -> None:
        self.rows += 1
        self.sheet.row_dimensions[self.rows].height = lines * LINE_HEIGHT
        self.sheet.append(cells)

    def skip(self, rows: int) -> None:
        for _ in range(rows):
            self._append([])

    def keep_together(self, rows: int) -> None:
        """In print."""
        if self.rows + rows > self._page_start + _ROWS_PER_PAGE and self.rows:
            self.sheet.row_breaks.append(Break(self.rows))
            self._page_start = self.rows

    def title(self, title: str, caption: str) -> None:
        self._append([prose(self.sheet, wording.for_plain_display(title), bold=True, wrap=False)])
        if caption:
            self._append(
                [prose(self.sheet, wording.for_plain_display(caption), size=9)], 1 + len(caption) // 115
            )
            self.sheet.merged_cells.add(f"A{self.rows}:F{self.rows}")

    def table(self, table: Table) -> list[Reference]:
        """Returns the cells of each column, below its heading."""
        self.title(table.title, table.caption)
        self._append(heading_cells(self.sheet, table), lines=3)
        first = self.rows + 1
        for cells in zip(*(value_cells(self.sheet, column) for column in table.columns), strict=True):
            self._append(cells)
        last = max(self.rows, first)
        self.skip(1)
        return [
            Reference(self.sheet, place, first, place, last) for place in range(1, len(table.columns) + 1)
        ]


def _with_marks_as_series(chart: Scatter) -> Scatter:
    """Excel has no other way to ring a point or draw a reference line."""
    across, up = (padded((getattr(points, axis) for points in chart.series), 0) for axis in "xy")
    rings = [
        Points(words, [points.x[at]], [points.y[at]], hollow=True, colour=BAD if order else INK)
        for points in chart.series
        for order, (at, words) in enumerate(points.highlights)
    ]
    lines = [Points(mark.label, [mark.value] * 2, up, style="dashed", colour=MUTED) for mark in chart.x_marks]
    lines += [
        Points(mark.label, across, [mark.value] * 2, style="dashed", colour=INK) for mark in chart.y_marks
    ]
    return replace(chart, series=[*chart.series, *rings, *lines])


def _as_bars(chart: Bars | Waterfall | Histogram) -> Bars:
    if isinstance(chart, Waterfall):
        series = [Series("", [*chart.values, math.fsum(chart.values)], chart.colour)]
        names = [*chart.steps, chart.total]
        return Bars(chart.title, names, series, chart.axis, horizontal=True, caption=chart.caption)
    if isinstance(chart, Histogram):
        _, ranges, shares = binned(chart)
        series = [
            Series(one.name, share, one.colour) for one, share in zip(chart.series, shares, strict=True)
        ]
        marks = [f"{mark.label}: {shown(mark.value, chart.axis.format)}." for mark in chart.marks]
        axis, caption = Axis(chart.share_label, "share"), " ".join([chart.caption, *marks]).strip()
        return Bars(chart.title, ranges, series, axis, category_label=chart.axis.label, caption=caption)
    return chart


def _bars_table(chart: Bars) -> Table:
    columns = [Column(one.name or chart.axis.label, one.values, chart.axis.format) for one in chart.series]
    named = any(one.name not in ("", chart.axis.label) for one in chart.series)
    categories = Column(chart.category_label, chart.categories)
    return Table(chart.title, [categories, *columns], caption=chart.axis.label if named else "")
