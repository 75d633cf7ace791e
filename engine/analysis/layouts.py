"""Which runs each kind of sweep makes, with its defaults and the checks of what was asked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import cast, get_args

from engine import wording
from engine.analysis.parameters import find_parameter, parameters_of
from engine.analysis.results import SweepKind, Varied
from engine.errors import InvalidInput
from engine.models.model import Model
from engine.models.registry import model_of
from engine.options import Choices
from engine.planning.choices import unknown
from engine.planning.fronts import check_front
from engine.results import Values
from engine.workbook.case import Case

KINDS: tuple[SweepKind, ...] = get_args(SweepKind)
ALPHAS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
GAMMAS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
FACTORS = (0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3)
LOW_AND_HIGH = (0.8, 1.2)
USUAL_FACTORS, MOST_FACTORS = 3, 4
MOST_RUNS, MOST_SCALE = 2000, 1000
ALPHA, GAMMA = Varied("alpha", "Caution (α)"), Varied("gamma", "Care for the worst-served goal (γ)")


@dataclass(frozen=True)
class Setup:
    """One run to make: what the planner sees of it, its choices, and the factors on its figures."""

    settings: Values
    choices: Choices
    factors: Values = field(default_factory=dict)


@dataclass(frozen=True)
class Layout:
    """`reference` is the place of the run that is the case as given, if there is one."""

    kind: SweepKind
    varied: tuple[Varied, ...]
    setups: tuple[Setup, ...]
    reference: int | None

    @property
    def order(self) -> list[int]:
        """The reference is run first, so that a sweep that is cut short has something to measure from."""
        return sorted(range(len(self.setups)), key=lambda place: place != self.reference)


def lay_out(
    case: Case, choices: Choices, kind: str, vary: Sequence[str], values: Sequence[float], grid: int | None
) -> Layout:
    for message in unknown("sweep", kind, KINDS):
        raise InvalidInput(message)
    vary = list(dict.fromkeys([vary] if isinstance(vary, str) else vary))
    if grid is not None and kind not in ("alpha", "weights"):
        raise InvalidInput("A grid is for the alpha and weights sweeps only.")
    if kind == "alpha":
        layout = _alpha(case, choices, vary, values, grid)
    elif kind == "weights":
        layout = _gamma(choices, vary, values, grid) if vary else _weights(case, choices, values, grid)
    else:
        layout = _scaling(case, choices, cast(SweepKind, kind), vary, values)
    if len(layout.setups) > MOST_RUNS:
        raise InvalidInput(f"This sweep needs {len(layout.setups):,} runs, and the limit is {MOST_RUNS:,}.")
    return layout


def levels(name: str, values: Sequence[float], most: float = 1) -> list[float]:
    """In rising order, each once."""
    for value in values:
        if not 0 <= value <= most:
            raise InvalidInput(f"{name} is {value:g}. It must be from 0 to {most:,}.")
    return sorted({float(value) for value in values})


def _alpha(
    case: Case, choices: Choices, groups: list[str], values: Sequence[float], grid: int | None
) -> Layout:
    known = model_of(case).groups(case)
    for message in (message for group in groups for message in unknown("α group", group, known)):
        raise InvalidInput(message)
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
    return Layout(
        "alpha", (varied,), tuple(Setup({"alpha": alpha}, at(alpha)) for alpha in alphas), reference
    )


def _gamma(choices: Choices, vary: list[str], values: Sequence[float], grid: int | None) -> Layout:
    if vary != [GAMMA.name] or grid is not None:
        raise InvalidInput(
            "A weights sweep moves the weights over a grid, or else gamma alone over its values."
        )
    setups = (
        Setup({GAMMA.name: gamma}, replace(choices, method="th", gamma=gamma))
        for gamma in levels("γ", values if len(values) else GAMMAS)
    )
    return Layout("weights", (GAMMA,), tuple(setups), None)


def usual_grid(model: Model) -> int:
    """Steps of 10% between two weights, and of 20% among three."""
    return 11 if len(model.objectives) == 2 else 6


def _weights(case: Case, choices: Choices, values: Sequence[float], grid: int | None) -> Layout:
    objectives = model_of(case).objectives
    if len(values):
        raise InvalidInput("The weights move over a grid, so give its size. Values are for gamma.")
    grid = usual_grid(model_of(case)) if grid is None else grid
    if not (isinstance(grid, int) and 2 <= grid <= 51):
        raise InvalidInput("The grid of weights must be a whole number from 2 to 51.")
    varied = tuple(
        Varied(f"weight_{one.name}", f"Weight of {wording.in_sentence(one.label)}") for one in objectives
    )
    setups = []
    for parts in product(range(grid - 1, -1, -1), repeat=len(objectives)):
        if sum(parts) == grid - 1:
            weights = {one.name: part / (grid - 1) for one, part in zip(objectives, parts, strict=True)}
            settings = {f"weight_{name}": weight for name, weight in weights.items()}
            setups.append(Setup(settings, replace(choices, weights=weights)))
    return Layout("weights", varied, tuple(setups), None)


def _scaling(
    case: Case, choices: Choices, kind: SweepKind, vary: list[str], values: Sequence[float]
) -> Layout:
    known = parameters_of(case)
    usual = {"parameter": known[:1], "factorial": known[:USUAL_FACTORS]}.get(kind, known)
    chosen = list(dict.fromkeys(find_parameter(known, name) for name in vary)) or usual
    if not chosen:
        raise InvalidInput("This case has no figure that scaling would change.")
    if len(chosen) > {"parameter": 1, "factorial": MOST_FACTORS}.get(kind, math.inf):
        raise InvalidInput(
            f"A parameter sweep moves one figure, and a factorial sweep up to {MOST_FACTORS}. "
            "A tornado sweep takes any number."
        )
    default = FACTORS if kind == "parameter" else LOW_AND_HIGH
    factors = levels("A factor", [1.0, *(values if len(values) else default)], MOST_SCALE)
    if kind != "parameter" and (len(factors) != 3 or factors[1] != 1):
        raise InvalidInput(f"A {kind} sweep needs one factor below 1 and one above, such as 0.8 and 1.2.")

    names = [parameter.name for parameter in chosen]
    if kind == "tornado":
        runs = [{}, *({name: factor} for name in names for factor in factors[::2])]
    else:
        runs = [dict(zip(names, row, strict=True)) for row in product(factors, repeat=len(names))]
    reference = next(place for place, run in enumerate(runs) if set(run.values()) <= {1})
    varied = tuple(Varied(parameter.name, parameter.label) for parameter in chosen)
    return Layout(kind, varied, tuple(Setup(run, choices, run) for run in runs), reference)
