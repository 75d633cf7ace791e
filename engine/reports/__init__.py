"""Results as sections of exhibits, and those as Excel, HTML or PDF reports."""

from pathlib import Path

from engine.exhibits import Section
from engine.workbook.case import Case

# Media types by suffix.
FORMATS = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".html": "text/html",
    ".pdf": "application/pdf",
}


def sections_of(case: Case, result: object) -> list[Section]:
    """Everything there is to show of a result, the answer first."""
    raise NotImplementedError


def report_bytes(suffix: str, case: Case, *results: object) -> bytes:
    """A report on these results, in the format of a suffix in `FORMATS`."""
    raise NotImplementedError


def write_report(path: str | Path, case: Case, *results: object) -> None:
    """Write a report on these results. The path's suffix picks the format."""
    raise NotImplementedError
