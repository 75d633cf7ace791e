"""The HTML report: one file, with Plotly inside it."""

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from engine.case.case import Case
from engine.charts.interactive import CONFIG, figure
from engine.exhibits import Chart, Section
from engine.reports.document import document

MOST_ROWS = 2000


def _figures(chart: Chart) -> dict[str, str]:
    """The page takes whichever suits the reader's screen, and the light one for print."""
    return {"light": figure(chart).to_json(), "dark": figure(chart, dark=True).to_json()}


def write(case: Case, parts: Sequence[Sequence[Section]]) -> bytes:
    templates = Environment(
        loader=PackageLoader("engine.reports"), autoescape=True, undefined=StrictUndefined
    )
    report = document(case, parts, _figures, MOST_ROWS)
    return templates.get_template("report.html").render(report, plotly=get_plotlyjs(), config=CONFIG).encode()
