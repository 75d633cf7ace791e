"""What the engine returns. Results are plain data: none holds a model, a solver or its case."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from engine.core.arrays import Columns
from engine.core.errors import AlphacutError
from engine.core.options import Choices

if TYPE_CHECKING:
    import pandas as pd

# `feasible` is a sound plan whose search was cut short, or never proved to be the best.
Status = Literal["optimal", "feasible"]
Values = Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Plan:
    """A plan that has passed its audit. Objectives are the audit's, recomputed from the tables.

    `components` splits each objective into signed parts that sum to it. `gap` is the proven relative
    distance from the best possible, or None where there is no bound.
    """

    objectives: Values
    components: Mapping[str, Values]
    columns: Mapping[str, Columns] = field(repr=False)
    gap: float | None
    status: Status

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        import pandas as pd

        return {name: pd.DataFrame(table) for name, table in self.columns.items()}


@dataclass(frozen=True)
class Payoff:
    """`rows[h]` holds the objectives of the best plan for h; `best` and `worst` are their extremes.

    `delivering_nothing` names the rows whose plan serves no customer, which spoils every goal's scale.
    """

    rows: Mapping[str, Values]
    best: Values
    worst: Values
    delivering_nothing: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Baseline:
    """Today's network at its best, for plans to be compared with. Without a plan, `why_none` says why."""

    plan: Plan | None
    why_none: str = ""


@dataclass(frozen=True, eq=False)
class Solution:
    """One plan: the compromise under the weights or, where `objective` is set, the best for that alone.

    Under pins, `unpinned` is the plan that the same settings give without them, if there is one.
    """

    plan: Plan
    choices: Choices
    objective: str | None
    payoff: Payoff | None
    satisfaction: Values | None
    score: float | None
    seconds: float
    unpinned: Plan | None = None
    today: Baseline | None = None


@dataclass(frozen=True, eq=False)
class Front:
    """Plans of which none beats another on every objective, from the best first objective to the worst.

    `recommended` indexes the point with the best score under the weights. `metrics` holds `hypervolume`,
    `mid`, `spacing`, `diversity` and `saw`. `method` is as asked for: auto, augmecon or nsga2.
    """

    points: tuple[Plan, ...]
    choices: Choices
    method: str
    status: Status
    payoff: Payoff
    recommended: int
    metrics: Mapping[str, float | None]
    solves: int
    seconds: float
    today: Baseline | None = None


@dataclass(frozen=True)
class Cause:
    """One limit that stands in the way of a plan, with a value that would do.

    `sheet` and `cell` are as in the planner's file. `entry` is the declared sheet, column and row to change
    and `replacement` its new word or corners; for a cap on an objective, `cap` names it instead.
    """

    sheet: str | None
    cell: str | None
    message: str
    suggested: float | str | None
    entry: tuple[str, str, int] | None = None
    replacement: str | tuple[float, ...] | None = None
    cap: str | None = None


@dataclass(frozen=True)
class Diagnosis:
    """Why there is no plan. `verified` says that a plan was found with all the suggestions applied."""

    causes: tuple[Cause, ...]
    findings: tuple[str, ...]
    highest_feasible_alpha: float | None
    verified: bool
    choices: Choices


class NoPlan(AlphacutError):
    """No plan exists for this case under these choices."""

    def __init__(self, diagnosis: Diagnosis) -> None:
        super().__init__(diagnosis)
        self.diagnosis = diagnosis

    def __str__(self) -> str:
        return " ".join(["There is no plan.", *(cause.message for cause in self.diagnosis.causes)])
