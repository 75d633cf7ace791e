"""What a model provides so that a plan can be made again after one of its sites is lost."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine.case.case import Case
from engine.fuzzy.defuzzify import Caution

if TYPE_CHECKING:
    from engine.models.common.formulation import Formulation
    from engine.models.model import Auditor, Tables, Tabulate

# Objectives beside the model's own goals: the units of demand not met, and of returns not collected.
# Their names hold a space, so that no goal can have them.
UNMET, UNCOLLECTED = "demand unmet", "returns uncollected"
# What the audit also reports: the units demanded in all.
DEMANDED = "demand in all"


@dataclass(frozen=True)
class Outages:
    """`formulate(case, caution, plan, lost, form)` keeps the design in the plan's tables and frees the rest.

    The site named `lost`, if any, handles nothing and is still paid for. Demand and returns may fall short,
    and whatever else could leave no plan at all is set aside. It sets every goal, `UNMET` and `UNCOLLECTED`
    as objectives. `auditor(case, caution, plan, lost)` gives the components of them all, and of `DEMANDED`.
    `assumptions` tells the planner what is kept and what is set aside.
    """

    formulate: Callable[[Case, Caution, Tables, str | None, Formulation], Tabulate]
    auditor: Callable[[Case, Caution, Tables, str | None], Auditor]
    assumptions: str
