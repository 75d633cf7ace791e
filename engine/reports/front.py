"""A Pareto front, and several fronts side by side."""

from collections.abc import Mapping

from engine.exhibits import Section
from engine.results import Front
from engine.workbook.case import Case


def front_sections(case: Case, front: Front, selected: int | None = None) -> list[Section]:
    """A front, with the `selected` point marked beside the recommended one.

    The keys are `recommendation`, `pairs` (Scatters whose ids index `front.points`), `views` (3D, parallel
    coordinates, contour; absent with two objectives), `exchange`, `payoff`, `points`, `measures`, `settings`.
    """
    raise NotImplementedError


def overlay_sections(case: Case, fronts: Mapping[str, Front]) -> list[Section]:
    """Fronts by the names to show for them. The keys are `pairs` and `measures`."""
    raise NotImplementedError
