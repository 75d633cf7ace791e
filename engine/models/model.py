"""What a model must provide. Everything above this layer works through these parts alone."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from engine.arrays import Columns
from engine.fuzzy.rules import Caution
from engine.workbook.case import Case
from engine.workbook.declare import Book

if TYPE_CHECKING:
    from engine.models.formulation import Formulation
    from engine.models.limits import Limits

Tables = Mapping[str, Columns]
Components = dict[str, dict[str, float]]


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
    caution control. `choices_made` says, by kind, whether a plan uses each site, supplier or route.
    """

    book: Book
    family: str
    summary: str
    sample: str
    default_rule: str
    objectives: tuple[Objective, ...]
    groups: Callable[[Case], Mapping[str, str]]
    advice: Callable[[Case, Caution], list[str]]
    formulate: Callable[[Case, Caution, Limits], Formulation]
    auditor: Callable[[Case, Caution], Auditor]
    choices_made: Callable[[Case, Tables], dict[str, dict[str, bool]]]

    @property
    def name(self) -> str:
        return self.book.model

    @property
    def objective_names(self) -> tuple[str, ...]:
        return tuple(objective.name for objective in self.objectives)
