"""Which runs each kind of sweep makes, with its defaults and the checks of what was asked."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations_with_replacement, product
from typing import cast, get_args

from engine.analysis.results import Step, SweepKind, Varied
from engine.analysis.sweeps.parameters import Parameter, find_parameter, parameters_of
from engine.case.case import Case
from engine.core.errors import InvalidInput
from engine.core.options import Choices
from engine.core.results import Solution, Values
from engine.fuzzy.numbers import is_estimate
from engine.models.model import Model, Objective
from engine.models.registry import model_of
from engine.planning.choices import unknown
from engine.planning.fronts import check_front
from engine.text import wording

KINDS: tuple[SweepKind, ...] = get_args(SweepKind)
ALPHAS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
GAMMAS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
FACTORS = (0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3)
LOW_AND_HIGH = (0.8, 1.2)
SPREADS, NARROW_AND_WIDE = (0.0, 0.5, 1.0, 1.5, 2.0), (0.5, 1.5)
USUAL_FACTORS, MOST_FACTORS = 3, 4
MOST_RUNS, MOST_SCALE = 2000, 1000
ALPHA, GAMMA = Varied("alpha", "Caution (α)"), Varied("gamma", "Care for the worst-served goal (γ)")


@dataclass(frozen=True)
class SweepRequest:
    """The arguments of `engine.sweep`."""

    kind: str
    vary: tuple[str, ...] = ()
    values: tuple[float, ...] = ()
    grid: int | None = None
    objective: str | None = None
    spread: bool = False

    def check(self) -> None:
        check_known("sweep", self.kind, KINDS)
        if self.grid is not None and self.kind not in ("alpha", "weights", "pair"):
            raise InvalidInput("A grid is for the alpha, weights and pair sweeps only.")
        if self.spread and self.kind not in ("parameter", "tornado", "factorial", "pair"):
            raise InvalidInput("A spread is for the parameter, tornado, factorial and pair sweeps only.")


@dataclass(frozen=True)
class Setup:
    """One run to make: what the planner sees of it, its choices, and the factors on its figures.

    `blank` is its step before it is solved, where that says more than its settings.
    """

    settings: Values
    choices: Choices
    factors: Values = field(default_factory=dict)
    spread: bool = False
    blank: Step | None = None


@dataclass(frozen=True)
class StartingPlan:
    """The plan that a sweep of limits, outages or sites starts from. Its `case` holds the pins."""

    case: Case
    solution: Solution
    step: Step


@dataclass(frozen=True)
class SweepDesign:
    """Changes are measured from the run at the place `reference`, or else from the step `measured_from`.

    The runs at the places in `first` are made first. Steps are listed by the figures in `ranked_by`, if any.
    """

    kind: SweepKind
    varied: tuple[Varied, ...]
    setups: tuple[Setup, ...]
    reference: int | None = None
    measured_from: Step | None = None
    first: tuple[int, ...] = ()
    ranked_by: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _check_size(len(self.setups))

    @property
    def order(self) -> list[int]:
        """The reference is run first, so that a sweep that is cut short has something to measure from."""
        first = self.first if self.reference is None else (self.reference,)
        return list(dict.fromkeys([*first, *range(len(self.setups))]))


def lay_out(case: Case, choices: Choices, request: SweepRequest) -> SweepDesign:
    vary, values, grid = list(request.vary), request.values, request.grid
    if request.kind == "alpha":
        return _alpha(case, choices, vary, values, grid)
    if request.kind == "weights":
        check_weighed(request)
        choices = replace(choices, targets={})
        return _gamma(choices, vary, values, grid) if vary else _weights(case, choices, values, grid)
    return _scaling(case, choices, request)


def check_known(kind: str, name: str, known: Collection[str]) -> None:
    for message in unknown(kind, name, known):
        raise InvalidInput(message)


def check_weighed(request: SweepRequest) -> None:
    if request.objective is not None:
        raise InvalidInput(
            "Weights play no part in the best plan for one objective. Leave the objective out."
        )


def _check_size(runs: int) -> None:
    if runs > MOST_RUNS:
        raise InvalidInput(f"This sweep needs {runs:,} runs, and the limit is {MOST_RUNS:,}.")


def levels(name: str, values: Sequence[float], most: float = 1) -> list[float]:
    """In rising order, each once."""
    for value in values:
        if not 0 <= value <= most:
            raise InvalidInput(f"{name} is {value:g}. It must be from 0 to {most:,}.")
    return sorted({float(value) for value in values})


def _alpha(
    case: Case, choices: Choices, groups: list[str], values: Sequence[float], grid: int | None
) -> SweepDesign:
    known = model_of(case).groups(case)
    for group in groups:
        check_known("α group", group, known)
    if grid is not None:
        check_front("auto", grid)
    present = {choices.caution.level(group) for group in groups} or {choices.alpha}
    alphas = levels("α", values if len(values) else [*ALPHAS, *present])

    def at(alpha: float) -> Choices:
        if not groups:
            return replace(choices, alpha=alpha)
        return replace(choices, alpha_by_group={**choices.alpha_by_group, **dict.fromkeys(groups, alpha)})

    whose = wording.listing(wording.in_sentence(known[group]) for group in groups)
    varied = replace(ALPHA, label=f"Caution for {whose} (α)") if groups else ALPHA
    reference = next((place for place, alpha in enumerate(alphas) if {alpha} == present), None)
    return SweepDesign(
        "alpha", (varied,), tuple(Setup({"alpha": alpha}, at(alpha)) for alpha in alphas), reference
    )


def _gamma(choices: Choices, vary: list[str], values: Sequence[float], grid: int | None) -> SweepDesign:
    if vary != [GAMMA.name] or grid is not None:
        raise InvalidInput(
            "A weights sweep moves the weights over a grid, or else gamma alone over its values."
        )
    setups = (
        Setup({GAMMA.name: gamma}, replace(choices, method="th", gamma=gamma))
        for gamma in levels("γ", values if len(values) else GAMMAS)
    )
    return SweepDesign("weights", (GAMMA,), tuple(setups))


def usual_grid(model: Model) -> int:
    """Steps of 10% between two weights, of 20% among three, and coarser among more: at most 35 runs."""
    return {3: 6, 4: 5, 5: 4}.get(len(model.objectives), 11)


def weight_grid(grid: int) -> int:
    if not (isinstance(grid, int) and 2 <= grid <= 51):
        raise InvalidInput("The grid of weights must be a whole number from 2 to 51.")
    return grid


def weight_runs(model: Model, grid: int) -> int:
    return math.comb(grid + len(model.objectives) - 2, grid - 1)


def varied_weight(goal: Objective) -> Varied:
    return Varied(f"weight_{goal.name}", f"Weight of {wording.in_sentence(goal.label)}")


def _weights(case: Case, choices: Choices, values: Sequence[float], grid: int | None) -> SweepDesign:
    model = model_of(case)
    if len(values):
        raise InvalidInput("The weights move over a grid, so give its size. Values are for gamma.")
    grid = weight_grid(usual_grid(model) if grid is None else grid)
    _check_size(weight_runs(model, grid))
    setups = []
    # Each way of handing out the grid's steps among the goals, the first goal's largest share first.
    for takers in combinations_with_replacement(model.objective_names, grid - 1):
        weights = {name: takers.count(name) / (grid - 1) for name in model.objective_names}
        settings = {f"weight_{name}": weight for name, weight in weights.items()}
        setups.append(Setup(settings, replace(choices, weights=weights)))
    return SweepDesign("weights", tuple(map(varied_weight, model.objectives)), tuple(setups))


def figures(case: Case, spread: bool) -> tuple[Parameter, ...]:
    """Only an estimate has a spread."""
    return tuple(one for one in parameters_of(case) if not spread or is_estimate(case[one.sheet][one.column]))


def varied_figure(parameter: Parameter, spread: bool) -> Varied:
    label = f"Spread of {wording.in_sentence(parameter.label)}" if spread else parameter.label
    return Varied(parameter.name, label)


def usual_factors(kind: str, spread: bool) -> tuple[float, ...]:
    if kind == "parameter":
        return SPREADS if spread else FACTORS
    return NARROW_AND_WIDE if spread else LOW_AND_HIGH


def _scaling(case: Case, choices: Choices, request: SweepRequest) -> SweepDesign:
    kind, spread = cast(SweepKind, request.kind), request.spread
    known = figures(case, spread)
    if spread and not known:
        raise InvalidInput("Every figure in this case is exact, so there is no spread to widen or narrow.")
    usual = {"parameter": known[:1], "factorial": known[:USUAL_FACTORS]}.get(kind, known)
    chosen = list(dict.fromkeys(find_parameter(known, name, spread) for name in request.vary)) or usual
    if not chosen:
        raise InvalidInput("This case has no figure that scaling would change.")
    if len(chosen) > {"parameter": 1, "factorial": MOST_FACTORS}.get(kind, math.inf):
        raise InvalidInput(
            f"A parameter sweep moves one figure, and a factorial sweep up to {MOST_FACTORS}. "
            "A tornado sweep takes any number."
        )
    factors = levels("A factor", [1.0, *(request.values or usual_factors(kind, spread))], MOST_SCALE)
    if kind != "parameter" and (len(factors) != 3 or factors[1] != 1):
        raise InvalidInput(f"A {kind} sweep needs one factor below 1 and one above, such as 0.8 and 1.2.")

    names = [parameter.name for parameter in chosen]
    if kind == "tornado":
        runs = [{}, *({name: factor} for name in names for factor in factors[::2])]
    else:
        runs = [dict(zip(names, row, strict=True)) for row in product(factors, repeat=len(names))]
    reference = next(place for place, run in enumerate(runs) if set(run.values()) <= {1})
    varied = tuple(varied_figure(parameter, spread) for parameter in chosen)
    return SweepDesign(kind, varied, tuple(Setup(run, choices, run, spread) for run in runs), reference)
