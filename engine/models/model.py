"""What a model must provide. Everything above this layer works through these parts alone."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

from engine.case.case import Book, Case
from engine.core.arrays import Columns, Floats
from engine.fuzzy.defuzzify import Caution
from engine.models.common.candidates import Candidates

if TYPE_CHECKING:
    from engine.core.results import Plan
    from engine.exhibits import Summary
    from engine.models.common.formulation import Formulation
    from engine.models.common.outages import Outages
    from engine.models.common.sampling import StressTest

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
    case from a size and a seed. `summary` tells a plan in the planner's words, and `stress` tries it in
    random outcomes. Where the goals depend on the case, `objectives_of` gives them, and `model_of` puts
    them in place of `objectives`.

    What-ifs use the rest. `candidates` names what can be forced in or out. `limits` gives each column of
    limits, as in `Plants.capacity`, with 1 if raising it eases it and -1 if lowering does. `outages` plans
    again after a site is lost.

    A case with rows in a Today sheet has a baseline, and `against_today` says how a plan differs from it.
    When there is no plan, `formulate_rules` lets only the Rules sheet give way, which is tried first.
    Where a slack only approximates a limit, `reached` reads the value that it needs from the plan's tables.
    A model that tells when a plan `delivers_nothing` has the setting `min_service`, which rules that out.
    """

    book: Book
    family: str
    description: str
    sample: str
    default_rule: str
    objectives: tuple[Objective, ...]
    groups: Callable[[Case], Mapping[str, str]]
    advice: Callable[[Case, Caution], list[str]]
    size: Callable[[Case], int]
    formulate: Callable[[Case, Caution, Formulation], Tabulate]
    auditor: Callable[[Case, Caution], Auditor]
    choices_made: Callable[[Case, Tables], dict[str, dict[str, bool]]]
    summary: Callable[[Case, Caution, Plan], Summary]
    stress: StressTest
    generate: Callable[[int, int], Case]
    caution_settings: tuple[str, ...] = ()
    objectives_of: Callable[[Case], tuple[Objective, ...]] | None = None
    candidates: Callable[[Case], Candidates] = lambda case: Candidates()
    limits: Mapping[str, int] = field(default_factory=dict)
    outages: Outages | None = None
    against_today: Callable[[Case, Plan, Plan], Summary] | None = None
    formulate_rules: Callable[[Case, Caution, Formulation], Tabulate] | None = None
    reached: Callable[[Tables], Mapping[tuple[str, str, int], float]] | None = None
    delivers_nothing: Callable[[Tables], bool] = lambda tables: False

    @property
    def name(self) -> str:
        return self.book.model

    @property
    def objective_names(self) -> tuple[str, ...]:
        return tuple(objective.name for objective in self.objectives)
