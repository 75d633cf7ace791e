"""What a sweep's steps add up to: distinct plans, changes of decision, and the effect of each parameter."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from statistics import fmean

from engine.analysis.results import Step, Sweep, Varied

# Differences below this share of a value are the solver's rounding.
SAME = 1e-6
# Plans with the same sites count as one if each goal differs by less than this share of its range.
ALIKE = 1e-3


def planned(steps: Sequence[Step]) -> list[Step]:
    return [step for step in steps if step.objectives is not None]


def value(step: Step | None, name: str) -> float | None:
    return None if step is None or step.objectives is None else step.objectives[name]


def moved(before: float, after: float) -> float:
    """The difference, and exactly 0 for a mere rounding."""
    return after - before if abs(after - before) > SAME * max(abs(before), abs(after), 1e-3) else 0.0


def relative(before: float | None, after: float | None) -> float | None:
    """The change as a share of the size of `before`; None where there is nothing to divide by."""
    if before is None or after is None:
        return None
    step = moved(before, after)
    return step / abs(before) if abs(before) > 1e-9 else None if step else 0.0


def winners(sweep: Sweep) -> list[list[Step]]:
    """The steps of each distinct plan, in order of first appearance."""
    groups: list[list[Step]] = []
    for step in planned(sweep.steps):
        if group := next((group for group in groups if _same_plan(group[0], step)), None):
            group.append(step)
        else:
            groups.append([step])
    return groups


def bargain(sweep: Sweep) -> int | None:
    """Which of the `winners` gains most on the other goals beyond what it loses on the first.

    Each is measured from the reference, as a share of that goal's range. None if no plan comes out ahead.
    """
    assert sweep.reference and sweep.reference.objectives and sweep.reference.payoff
    base, payoff = sweep.reference.objectives, sweep.reference.payoff

    def gain(step: Step, name: str) -> float:
        reach = moved(payoff.worst[name], payoff.best[name])
        return ((value(step, name) or 0) - base[name]) / reach if reach else 0

    first, *others = base
    if not others:
        return None
    merits = [gain(step, first) + fmean(gain(step, name) for name in others) for step, *_ in winners(sweep)]
    return merits.index(max(merits)) if max(merits) > ALIKE else None


def _same_plan(one: Step, other: Step) -> bool:
    assert one.objectives and other.objectives and one.payoff
    return one.chosen == other.chosen and all(
        not moved(own, other.objectives[name])
        or abs(own - other.objectives[name]) <= ALIKE * abs(one.payoff.best[name] - one.payoff.worst[name])
        for name, own in one.objectives.items()
    )


@dataclass(frozen=True)
class Switch:
    """What is taken up and given up between two neighbouring runs with a plan."""

    before: Step
    after: Step
    added: list[str]
    dropped: list[str]


def switches(sweep: Sweep) -> list[Switch]:
    """Only runs that lie along one line have neighbours. Those over two weights do."""
    if sweep.kind not in ("alpha", "weights", "parameter", "sites") or len(sweep.varied) > 2:
        return []

    def only_in(one: Step, other: Step) -> list[str]:
        return [
            name
            for kind, names in one.chosen.items()
            for name in names
            if name not in other.chosen.get(kind, ())
        ]

    return [
        Switch(before, after, only_in(after, before), only_in(before, after))
        for before, after in pairwise(planned(sweep.steps))
        if before.chosen != after.chosen
    ]


def factors_of(sweep: Sweep) -> tuple[float, float]:
    """The low and the high factor of a tornado or a factorial sweep."""
    factors = [factor for step in sweep.steps for factor in step.settings.values()]
    return min(factors), max(factors)


@dataclass(frozen=True)
class Effect:
    """How far an objective moves at a parameter's low and high factor; None where no runs can be compared."""

    varied: Varied
    low: float | None
    high: float | None

    @property
    def size(self) -> float:
        return max(abs(self.low or 0), abs(self.high or 0))


@dataclass(frozen=True)
class Interaction:
    """What two parameters do together, at these factors, beyond the sum of what each does alone."""

    varied: tuple[Varied, Varied]
    factors: tuple[float, float]
    extra: float


class Effects:
    """Averages over runs that differ in nothing else, so that runs without a plan cannot tilt them."""

    def __init__(self, sweep: Sweep, objective: str) -> None:
        self._varied, self._ends = sweep.varied, factors_of(sweep)
        self._values = {
            tuple(step.settings.get(one.name, 1.0) for one in sweep.varied): own
            for step in sweep.steps
            if (own := value(step, objective)) is not None
        }

    def main(self) -> list[Effect]:
        """The largest first."""
        effects = (
            Effect(one, *(self._contrast({place: factor}) for factor in self._ends))
            for place, one in enumerate(self._varied)
        )
        return sorted(effects, key=lambda effect: -effect.size)

    def interactions(self) -> list[Interaction]:
        """For each pair, the factors at which it is strongest; the strongest pair first."""
        found = []
        for (first, one), (second, other) in combinations(enumerate(self._varied), 2):
            corners = [
                Interaction((one, other), (x, y), extra)
                for x, y in product(self._ends, repeat=2)
                if (extra := self._contrast({first: x, second: y})) is not None
            ]
            found += sorted(corners, key=lambda corner: -abs(corner.extra))[:1]
        return sorted(found, key=lambda interaction: -abs(interaction.extra))

    def _contrast(self, moves: dict[int, float]) -> float | None:
        """The mean difference that one move makes, or the difference of differences for two."""
        found = []
        for start in (key for key in self._values if all(key[place] == 1 for place in moves)):
            sides = [0.0, 0.0]
            for applied in product((False, True), repeat=len(moves)):
                changed = {place: moves[place] for place, is_on in zip(moves, applied, strict=True) if is_on}
                key = tuple(changed.get(place, factor) for place, factor in enumerate(start))
                if key not in self._values:
                    break
                sides[applied.count(False) % 2] += self._values[key]
            else:
                found.append(moved(sides[1], sides[0]))
        return fmean(found) if found else None
