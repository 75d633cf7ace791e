"""The HTML report: one file, with Plotly inside it."""

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from engine.charts.interactive import CONFIG, figure
from engine.exhibits import Section
from engine.reports.document import document
from engine.workbook.case import Case

MOST_ROWS = 2000


def write(case: Case, parts: Sequence[Sequence[Section]]) -> bytes:
    templates = Environment(
        loader=PackageLoader("engine.reports"), autoescape=True, undefined=StrictUndefined
    )
    report = document(case, parts, lambda chart: figure(chart).to_json(), MOST_ROWS)
    return templates.get_template("report.html").render(report, plotly=get_plotlyjs(), config=CONFIG).encode()
