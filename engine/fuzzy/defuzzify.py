"""From fuzzy to crisp at a level of caution α."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.fuzzy.numbers import Floats, expected_interval

RULES = {
    "jimenez": "Balanced: moves between the averages of the good and the bad half of each estimate.",
    "necessity": "Strict: starts at the likely value and moves to the worst case.",
    "possibility": "Hopeful: starts at the best case and moves to the likely value.",
    "credibility": "Full range: best case at 0, likely value at 0.5, worst case at 1.",
}
DEFAULT_ALPHA = 0.8


@dataclass(frozen=True)
class Caution:
    """A rule and its α, with any group of estimates given its own."""

    rule: str
    alpha: float
    by_group: Mapping[str, float] = field(default_factory=dict)

    def level(self, group: str) -> float:
        return self.by_group.get(group, self.alpha)

    def high(self, corners: Floats, group: str) -> Floats:
        """What to plan for where a large value hurts, such as demand."""
        rule, alpha = self.rule, self.level(group)
        if rule == "credibility":
            rule, alpha = ("possibility", 2 * alpha) if alpha <= 0.5 else ("necessity", 2 * alpha - 1)
        if rule == "jimenez":
            start, end = expected_interval(corners)
        elif rule == "necessity":
            start, end = corners[..., 2], corners[..., 3]
        else:
            start, end = corners[..., 0], corners[..., 1]
        # Written as a step from the start so that a crisp value comes back exactly.
        return start + alpha * (end - start)

    def low(self, corners: Floats, group: str) -> Floats:
        """What to count on where a small value hurts, such as capacity: the mirror image of `high`."""
        return self.high(corners[..., ::-1], group)

    def band(self, corners: Floats, group: str) -> tuple[Floats, Floats]:
        """The range allowed to a fuzzy number in an equation: Jiménez's, under every rule."""
        lower, upper = expected_interval(corners)
        middle, reach = (lower + upper) / 2, (1 - self.level(group)) * (upper - lower) / 2
        return middle - reach, middle + reach
