"""The settings behind a result, and how far it can be trusted."""

from collections.abc import Sequence

from engine.exhibits import Section
from engine.options import Choices
from engine.results import Plan
from engine.workbook.case import Case


def settings_section(
    case: Case, choices: Choices, plans: Sequence[Plan] = (), seconds: float | None = None
) -> Section:
    """The settings, with the gap and the audit of these plans. Its key is `settings`."""
    raise NotImplementedError
