"""What a model must provide. Everything above this layer works through these parts alone."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from engine.arrays import Columns, Floats
from engine.fuzzy.rules import Caution
from engine.workbook.case import Case
from engine.workbook.declare import Book

if TYPE_CHECKING:
    from engine.exhibits import Story
    from engine.models.formulation import Formulation
    from engine.models.simulating import StressTest
    from engine.results import Plan

Tables = Mapping[str, Columns]
Components = dict[str, dict[str, float]]
# The value of every variable, by the name of its block.
Decisions = Mapping[str, Floats]
Tabulate = Callable[[Decisions], Tables]


@dataclass(frozen=True)
class Objective:
    """`unit` is declared as a column's is; `Case.unit_of` puts it in the planner's words."""

    name: str
    label: str
    help: str
    maximise: bool = False
    unit: str = ""


class Auditor(Protocol):
    def __call__(self, tables: Tables) -> Components:
        """Re-test every constraint, raising `AuditFailed`, and recompute each objective by component."""


@dataclass(frozen=True)
class Model:
    """One planning model.

    `groups` gives the α groups of a case, each with a label. `advice` gives sentences to show beside the
    caution control, with the `caution_settings` that they speak of. `size` counts the variables without
    building them. `formulate` fills a formulation and returns what turns its decisions into tables.
    `choices_made` says, by kind, whether a plan uses each site, supplier or route. `generate` makes up a
    case from a size and a seed. `story` tells a plan in the planner's words, and `stress` tries it in
    random outcomes.
    """

    book: Book
    family: str
    summary: str
    sample: str
    default_rule: str
    objectives: tuple[Objective, ...]
    groups: Callable[[Case], Mapping[str, str]]
    advice: Callable[[Case, Caution], list[str]]
    size: Callable[[Case], int]
    formulate: Callable[[Case, Caution, Formulation], Tabulate]
    auditor: Callable[[Case, Caution], Auditor]
    choices_made: Callable[[Case, Tables], dict[str, dict[str, bool]]]
    story: Callable[[Case, Caution, Plan], Story]
    stress: StressTest
    generate: Callable[[int, int], Case]
    caution_settings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.book.model

    @property
    def objective_names(self) -> tuple[str, ...]:
        return tuple(objective.name for objective in self.objectives)
