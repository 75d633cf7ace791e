"""A recycling network planned again after it loses a site."""

from engine.case.case import Case
from engine.core.indexing import rows_of
from engine.fuzzy.defuzzify import Caution
from engine.models.common.constraints import keep, may_fall_short
from engine.models.common.formulation import Formulation
from engine.models.common.outages import UNCOLLECTED, UNMET
from engine.models.model import Tables, Tabulate
from engine.models.recycling.formulation import RecyclingBuilder

ASSUMPTIONS = (
    "The open plants and collection centres stay as planned, and any recycler may be used. "
    "Demand that is not met and returns that are not collected carry no cost."
)


def formulate(case: Case, caution: Caution, plan: Tables, lost: str | None, form: Formulation) -> Tabulate:
    loop = RecyclingBuilder(case, caution, form)
    is_open = dict(rows_of(plan["sites"], "site", "open"))
    for sheet, opened in loop.opened.items():
        keep(opened, [is_open[site] for site in loop.names[sheet]])
    if lost is not None:
        keep(loop.flow[loop.topology.handled[lost]], 0)
    customers = case["Customers"].text["customer"]
    may_fall_short(form, UNMET, map(loop.taken, customers), loop.figures.demand)
    may_fall_short(form, UNCOLLECTED, map(loop.sent, customers), loop.figures.returns)
    loop.sites_keep_within_capacity()
    loop.materials_are_recycled()
    loop.recyclers_keep_within_capacity()
    loop.objectives()
    return loop.tabulate
