"""What the front methods hand back."""

from collections.abc import Callable
from dataclasses import dataclass, field

from engine.arrays import Floats


@dataclass(frozen=True, eq=False)
class Point:
    """Decisions, and how far their first objective may be above the best at their values of the others."""

    x: Floats
    excess: float


@dataclass
class Harvest:
    """The points so far, dominated ones too. `report` is called with the share done after each change."""

    report: Callable[[float], None]
    points: list[Point] = field(default_factory=list)
    solves: int = 0
    proven: bool = False
