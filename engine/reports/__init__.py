"""Results as sections of exhibits, and those as Excel, HTML or PDF reports.

Each format's libraries are slow to import, so they are imported when it is first written.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from engine.analysis.results import Stress, Sweep
from engine.case.case import Case
from engine.core.errors import InvalidInput
from engine.core.results import Diagnosis, Front, Solution
from engine.exhibits import Section, Text
from engine.reports.diagnosis import diagnosis_sections
from engine.reports.files import check_writable, save
from engine.reports.front import front_report_sections
from engine.reports.overlay import fronts_parts
from engine.reports.stress import stress_report_sections
from engine.reports.sweep import sweep_sections
from engine.reports.what_if import answer_sections, aside_sections

# Media types by suffix.
FORMATS = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".html": "text/html",
    ".pdf": "application/pdf",
}
_WRITERS = {".xlsx": "excel", ".html": "web", ".pdf": "pdf"}

_BUILDERS: dict[type, Callable[[Case, Any], list[Section]]] = {
    Solution: answer_sections,
    Front: front_report_sections,
    Sweep: sweep_sections,
    Stress: stress_report_sections,
    Diagnosis: diagnosis_sections,
}


def sections_of(case: Case, result: object) -> list[Section]:
    """Everything there is to show of a result, the answer first."""
    if type(result) not in _BUILDERS:
        raise InvalidInput(f"A report cannot be made from a {type(result).__name__}.")
    return _BUILDERS[type(result)](case, result)


def report_bytes(suffix: str, case: Case, *results: object) -> bytes:
    """A report on these results, in the format of a suffix in `FORMATS`."""
    if suffix.lower() not in FORMATS:
        raise InvalidInput(f"A report's name must end in one of {', '.join(FORMATS)}.")
    if not results:
        raise InvalidInput("A report needs at least one result.")
    stress = next((result for result in results if isinstance(result, Stress)), None)
    solutions = [result for result in results if isinstance(result, Solution)]
    fronts = [result for result in results if isinstance(result, Front)]
    parts = []
    for result in results:
        if isinstance(result, Solution) and result.choices.pins and result is not solutions[0]:
            parts.append(aside_sections(case, result))
        elif isinstance(result, Solution):
            parts.append(answer_sections(case, result, stress))
        elif not isinstance(result, Front):
            parts.append(sections_of(case, result))
        elif result is fronts[0]:
            parts += fronts_parts(case, fronts, solutions)
    if solutions:
        # Two plans' tables under the same titles would be mistaken for each other.
        parts = [[section for section in part if not section.key.startswith("point-")] for part in parts]
    content: bytes = import_module(f"{__name__}.{_WRITERS[suffix.lower()]}").write(case, _notes_once(parts))
    return content


def _notes_once(parts: list[list[Section]]) -> list[list[Section]]:
    """Every result's settings end in the same small print on the data, which a report needs only once."""
    told: set[str] = set()

    def fresh(section: Section) -> Section:
        if section.key != "settings":
            return section
        kept = [one for one in section.exhibits if not (isinstance(one, Text) and one.text in told)]
        told.update(one.text for one in kept if isinstance(one, Text) and one.quiet)
        return replace(section, exhibits=kept)

    return [list(map(fresh, part)) for part in parts]


def write_report(path: str | Path, case: Case, *results: object) -> None:
    """Write a report on these results. The path's suffix picks the format."""
    path = Path(path)
    check_writable(path, FORMATS)
    save(path, report_bytes(path.suffix, case, *results))
