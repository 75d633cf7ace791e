"""Bars and scatters as Excel's own charts, in the colours of the other reports.

Each takes the cells that hold its figures. A series is named by the heading above them.
"""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumFmt, NumRef, StrRef
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties
from openpyxl.utils import get_column_letter, quote_sheetname

from engine.charts.bars import MOST_ROWS
from engine.charts.labels import padded
from engine.charts.palette import LIGHT
from engine.exhibits import Axis, Bars, Numbers, Scatter
from engine.text import wording

_WIDTH_CM, _HEIGHT_CM, _POINT = 22, 10, 12700
_SYMBOLS: tuple[Any, ...] = ("circle", "square", "diamond", "triangle")
_BY_REACH = ((1e10, '#,##0,,,"B"'), (1e7, '#,##0,,"M"'), (2e5, '0.00,,"M"'), (20, "#,##0"))
_PATTERNS = {"share": "0.0%", "change": "+0.0%;-0.0%;0%"}


def bar_chart(chart: Bars, columns: Sequence[Reference]) -> Any:
    """`columns` holds the categories, then each series."""
    horizontal = chart.horizontal or chart.mode == "tornado"
    count = min(len(chart.categories), MOST_ROWS) if horizontal else len(chart.categories)
    drawing: Any = BarChart(barDir="bar" if horizontal else "col", gapWidth=50, varyColors=False)
    drawing.grouping = "stacked" if chart.mode == "stacked" else "clustered"
    drawing.overlap = 0 if chart.mode == "grouped" else 100
    limits: Any = LineChart(varyColors=False)
    for position, (source, cells) in enumerate(zip(chart.series, columns[1:], strict=True)):
        series = Series(
            tx=SeriesLabel(StrRef(_address(cells, -1, 1))),
            cat=AxDataSource(strRef=StrRef(_address(columns[0], 0, count))),
            val=NumDataSource(NumRef(_address(cells, 0, count))),
            invertIfNegative=False,
        )
        if not source.marker:
            series.spPr = GraphicalProperties(solidFill=LIGHT(source.colour, position)[1:])
            drawing.series.append(series)
        elif not horizontal:
            series.spPr, series.marker = _line(None), _marker("dash", 14, LIGHT.ink)
            limits.series.append(series)
        elif chart.mode == "grouped":
            # Excel cannot lay a line across bars that lie on their side, so the limit is an empty bar.
            series.spPr = GraphicalProperties(noFill=True, ln=_line(LIGHT.ink, 0.75).ln)
            drawing.series.append(series)
    _frame(drawing, Axis(chart.category_label, "text"), chart.axis, len(chart.series) > 1)
    drawing.y_axis.numFmt = _pattern(chart.axis, [[0], *(one.values for one in chart.series)])
    # Left to itself, Excel starts the axis above zero where the bars are alike.
    if not any(value < 0 for one in chart.series for value in one.values):
        drawing.y_axis.scaling.min = 0
    if horizontal:
        drawing.x_axis.scaling.orientation, drawing.y_axis.crosses = "maxMin", "max"
        drawing.x_axis.tickLblSkip, drawing.y_axis.tickLblPos = 1, "nextTo"
        drawing.height = 3.5 + 0.65 * count
    if limits.series:
        drawing += limits
    return drawing


def scatter_chart(chart: Scatter, tables: Sequence[Sequence[Reference]]) -> Any:
    """Each of `tables` holds one series: its points' labels, x and y."""
    drawing: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    for position, (points, (labels, x, y)) in enumerate(zip(chart.series, tables, strict=True)):
        shade, count = LIGHT(points.colour, position), len(points.x)
        marker = _marker(_SYMBOLS[position % len(_SYMBOLS)], 7, shade, points.hollow)
        series = Series(
            tx=SeriesLabel(StrRef(_address(labels, -1, 1))),
            xVal=AxDataSource(NumRef(_address(x, 0, count))),
            yVal=NumDataSource(NumRef(_address(y, 0, count))),
            spPr=_line(None if points.style == "points" else shade, dashed=points.style == "dashed"),
            marker=marker if points.style in ("points", "both") else Marker("none"),
            smooth=False,
        )
        drawing.series.append(series)
    _frame(drawing, chart.x, chart.y, len(chart.series) > 1)
    drawing.x_axis.numFmt = _pattern(chart.x, [points.x for points in chart.series])
    drawing.y_axis.numFmt = _pattern(chart.y, up := [points.y for points in chart.series])
    if chart.y.format == "share" and 0.9 < padded(up, 0)[1] <= 1 + 1e-9:
        drawing.y_axis.scaling.max = 1
    return drawing


def _address(column: Any, skipped: int, count: int) -> str:
    letter, first = get_column_letter(column.min_col), column.min_row + skipped
    return (
        f"{quote_sheetname(column.worksheet.title)}!${letter}${first}:${letter}${first + max(count, 1) - 1}"
    )


def _line(shade: str | None, width: float = 2, dashed: bool = False) -> GraphicalProperties:
    if shade is None:
        return GraphicalProperties(ln=LineProperties(noFill=True))
    line = LineProperties(solidFill=shade[1:], w=int(width * _POINT), prstDash="dash" if dashed else "solid")
    return GraphicalProperties(ln=line)


def _marker(symbol: Any, size: int, shade: str, hollow: bool = False) -> Marker:
    edge = _line(shade, 1).ln
    if hollow:
        return Marker(symbol, size + 5, GraphicalProperties(noFill=True, ln=edge))
    return Marker(symbol, size, GraphicalProperties(solidFill=shade[1:], ln=edge))


def _pattern(axis: Axis, values: Sequence[Numbers]) -> NumFmt:
    """The wider an axis, the fewer digits its ticks need."""
    low, high = padded(values, 0)
    # Short of a million, every digit fits.
    width = high - low if max(-low, high) >= 1e6 else min(high - low, 20)
    pattern = next((pattern for reach, pattern in _BY_REACH if width >= reach), "General")
    pattern = _PATTERNS.get(axis.format, pattern)
    return NumFmt(pattern, sourceLinked=False)


def _frame(drawing: Any, x: Axis, y: Axis, legend: bool) -> None:
    drawing.width, drawing.height, drawing.roundedCorners = _WIDTH_CM, _HEIGHT_CM, False
    drawing.graphical_properties = _line(LIGHT.grid, 0.75)
    for own, axis in ((drawing.x_axis, x), (drawing.y_axis, y)):
        # openpyxl's defaults hide the axes in Excel, and lay the titles over the plot.
        own.delete, own.tickLblPos, own.spPr = False, "low", _line(LIGHT.muted, 0.75)
        own.majorGridlines = None if axis.format == "text" else ChartLines(_line(LIGHT.grid, 0.75))
        if axis.label:
            own.title = wording.printable(wording.for_plain_display(axis.label))
            own.title.overlay = False
            own.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=1000, b=False)
    if legend:
        drawing.legend.position, drawing.legend.overlay = "t", False
    else:
        drawing.legend = None
