"""Why there is no plan."""

from engine.exhibits import Section
from engine.results import Diagnosis
from engine.workbook.case import Case


def diagnosis_sections(case: Case, diagnosis: Diagnosis) -> list[Section]:
    """The keys are `diagnosis` and `settings`."""
    raise NotImplementedError
