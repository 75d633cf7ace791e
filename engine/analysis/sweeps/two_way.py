"""A sweep of two things at once: α, γ, one goal's weight, or a figure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

from engine.analysis.results import Varied
from engine.analysis.sweeps import designs
from engine.analysis.sweeps.designs import ALPHA, GAMMA, Setup, SweepDesign, SweepRequest
from engine.analysis.sweeps.parameters import find_parameter, has_estimates
from engine.case.case import Case
from engine.core.errors import InvalidInput
from engine.core.options import Choices
from engine.models.registry import model_of

# Stands for the weight of the first goal.
WEIGHTS = "weights"
GRID = 6
FACTORS = (0.8, 0.9, 1.0, 1.1, 1.2)


@dataclass(frozen=True)
class _Side:
    """One side of the table. `given` is where the planner's own settings stand on it."""

    varied: Varied
    levels: Sequence[float]
    given: float | None
    apply: Callable[[Setup, float], Setup]


def pair_choices(case: Case, spread: bool = False) -> dict[str, str]:
    """What can be a side, by name, with its label. The first two are the usual pair."""
    goals = model_of(case).objectives
    weights = [designs.varied_weight(goal) for goal in goals] if goals[1:] else []
    figures = [designs.varied_figure(one, spread) for one in designs.figures(case, spread)]
    caution = [ALPHA] if has_estimates(case) else []
    first = [*caution, *figures[:1], *weights[:1]] if spread else [*caution, *weights[:1], *figures[:1]]
    return {one.name: one.label for one in (*first, *weights, *[GAMMA] * bool(weights), *figures)}


def pair_design(case: Case, choices: Choices, request: SweepRequest) -> SweepDesign:
    first = designs.varied_weight(model_of(case).objectives[0]).name
    names = [first if name == WEIGHTS else name for name in request.vary]
    if len(names) < 2:
        usual = pair_choices(case, request.spread)
        # A figure may have been named by its column alone.
        taken = {_side(case, choices, name, replace(request, values=())).varied.name for name in names}
        names += [name for name in usual if name not in taken][: 2 - len(names)]
    # The values given are factors wherever there is a figure to take them.
    has_figure = any(_is_figure(name) for name in names)
    plain = replace(request, values=())
    sides = [
        _side(case, choices, name, request if _is_figure(name) == has_figure else plain) for name in names
    ]
    if len(sides) != 2 or sides[0].varied == sides[1].varied:
        raise InvalidInput("A pair sweep moves two things, such as alpha,weights or weights,Demand.demand.")
    if all(side.varied.is_weight for side in sides):
        raise InvalidInput("A pair sweep moves one weight. The weights sweep moves them all.")
    if request.spread and not has_figure:
        raise InvalidInput("A spread belongs to a figure, so name one to vary.")
    if any(side.varied.is_weight or side.varied == GAMMA for side in sides):
        designs.check_weighed(request)
        choices = replace(choices, targets={})

    setups = []
    for levels in product(*(side.levels for side in sides)):
        settings = {side.varied.name: level for side, level in zip(sides, levels, strict=True)}
        setup = Setup(settings, choices, spread=request.spread)
        for side, level in zip(sides, levels, strict=True):
            setup = side.apply(setup, level)
        setups.append(setup)
    given = {side.varied.name: side.given for side in sides}
    reference = next((place for place, setup in enumerate(setups) if setup.settings == given), None)
    return SweepDesign("pair", tuple(side.varied for side in sides), tuple(setups), reference)


def _is_figure(name: str) -> bool:
    return name not in (ALPHA.name, GAMMA.name) and not name.startswith("weight_")


def _side(case: Case, choices: Choices, name: str, request: SweepRequest) -> _Side:
    def changed(setup: Setup, **changes: object) -> Setup:
        return replace(setup, choices=replace(setup.choices, **changes))  # type: ignore[arg-type]

    if name == ALPHA.name:
        levels = designs.levels("α", request.values or designs.ALPHAS)
        return _Side(ALPHA, levels, choices.alpha, lambda setup, alpha: changed(setup, alpha=alpha))
    if name == GAMMA.name:
        levels = designs.levels("γ", request.values or designs.GAMMAS)
        given = choices.gamma if choices.method == "th" and not choices.targets else None
        return _Side(GAMMA, levels, given, lambda setup, gamma: changed(setup, method="th", gamma=gamma))
    if _is_figure(name):
        figure = find_parameter(designs.figures(case, request.spread), name, request.spread)
        usual = designs.SPREADS if request.spread else FACTORS
        return _Side(
            designs.varied_figure(figure, request.spread),
            designs.levels("A factor", [1.0, *(request.values or usual)], designs.MOST_SCALE),
            1.0,
            lambda setup, factor: replace(setup, factors={**setup.factors, figure.name: factor}),
        )

    goals = {designs.varied_weight(goal).name: goal for goal in model_of(case).objectives}
    if len(goals) == 1:
        raise InvalidInput("This case has one goal, so there is no weight to move. Vary alpha or a figure.")
    designs.check_known("weight", name, goals)
    goal, grid = goals[name], designs.weight_grid(GRID if request.grid is None else request.grid)
    others = {other: weight for other, weight in choices.weights.items() if other != goal.name}
    others = others if any(others.values()) else dict.fromkeys(others, 1.0)

    def weighed(setup: Setup, weight: float) -> Setup:
        rest = {other: (1 - weight) * own / sum(others.values()) for other, own in others.items()}
        return changed(setup, weights={goal.name: weight, **rest})

    given = None if choices.targets else choices.weights[goal.name]
    return _Side(designs.varied_weight(goal), [part / (grid - 1) for part in range(grid)], given, weighed)
