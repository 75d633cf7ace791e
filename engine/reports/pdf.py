"""The PDF report. Everything reaches Typst as JSON strings, so no name is ever read as markup."""

import json
from collections.abc import Sequence
from pathlib import Path

import matplotlib
import typst

from engine.case.case import Case
from engine.charts.static import svg
from engine.exhibits import Section
from engine.reports.document import document

MOST_ROWS = 120


def write(case: Case, parts: Sequence[Sequence[Section]]) -> bytes:
    return typst.compile(
        Path(__file__).parent / "templates" / "report.typ",
        # matplotlib ships DejaVu Sans, which covers Persian, so no font has to be installed.
        font_paths=[Path(matplotlib.get_data_path()) / "fonts" / "ttf"],
        sys_inputs={"report": json.dumps(document(case, parts, svg, MOST_ROWS))},
    )
