"""A repair network planned again after it loses a centre or a supplier."""

from engine.case.case import Case
from engine.case.schema import SETTINGS
from engine.core.indexing import rows_of
from engine.fuzzy.defuzzify import Caution
from engine.models.common.constraints import keep, may_fall_short
from engine.models.common.formulation import Formulation
from engine.models.common.outages import UNCOLLECTED, UNMET
from engine.models.model import Tables, Tabulate
from engine.models.repair.formulation import RepairBuilder

ASSUMPTIONS = (
    "The open centres, their sizes and the machines stay as planned, and any supplier may be used. "
    "What could be repaired may be recycled instead. "
    "Demand that is not met and returns that are not collected carry no cost."
)


def formulate(case: Case, caution: Caution, plan: Tables, lost: str | None, form: Formulation) -> Tabulate:
    loop = RepairBuilder(case.with_entry(SETTINGS, "must_repair", 0, "no"), caution, form)
    sites, topology = plan["sites"], loop.topology
    sizes = set(rows_of(sites, "site", "size", "open"))
    keep(loop.built, [(*key, True) in sizes for key in case["Distribution"].keys])
    for variables, column in ((loop.open, "open"), (loop.machines, "machines")):
        planned = dict(rows_of(sites, "site", column))
        keep(list(variables.values()), [planned[site] for site in variables])
    keep(loop.flow[[lost in leg[:2] for leg in topology.legs]].ravel(), 0)
    loop.chain()
    places = [(customer, *slot) for customer in topology.customers for slot in loop.slots]
    may_fall_short(form, UNMET, (loop.taken(*place) for place in places), loop.figures.demand.ravel())
    may_fall_short(form, UNCOLLECTED, (loop.sent(*place) for place in places), loop.figures.returns.ravel())
    loop.objectives()
    return loop.tabulate
