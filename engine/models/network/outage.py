"""A network planned again after it loses a site."""

from functools import partial

from engine.case.case import Case
from engine.fuzzy.defuzzify import Caution
from engine.models.common.formulation import Formulation
from engine.models.common.outages import Outages
from engine.models.model import Tables, Tabulate
from engine.models.network.audit import Audit
from engine.models.network.figures import Figures
from engine.models.network.formulation import Network
from engine.models.network.structure import structure_of
from engine.models.network.structure.fixed_design import after_losing
from engine.models.network.tables import tabulate


def formulate(case: Case, caution: Caution, plan: Tables, lost: str | None, form: Formulation) -> Tabulate:
    figures = Figures(case, caution)
    return partial(tabulate, Network(figures, after_losing(case, figures.net, plan, lost), form))


def auditor(case: Case, caution: Caution, plan: Tables, lost: str | None) -> Audit:
    return Audit(case, caution, after_losing(case, structure_of(case), plan, lost))


OUTAGES = Outages(
    formulate,
    auditor,
    "The sites and their sizes stay as planned, and the lost one is still paid for. Rules, single sourcing, "
    "minimum volumes and safety stocks are set aside. Unmet demand costs only its shortage cost, if any.",
)
