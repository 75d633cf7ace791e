"""What is settled before a plan is made, and which of the planner's demands on it hold."""

from dataclasses import dataclass, replace

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Flags, Ints
from engine.core.indexing import rows_of
from engine.models.model import Tables
from engine.models.network.structure import Structure


@dataclass(frozen=True, eq=False)
class Terms:
    """`open` and `sizes` fix the design, and `lanes` says which may be used. A `lost` site handles nothing.

    When `replanning`, demand, returns and floors may fall short, so that there is always a plan.
    With `only_rules_give`, a diagnosis holds every other limit as firmly as an ordinary solve does.
    """

    open: Flags | None = None
    sizes: Flags | None = None
    lanes: Flags | None = None
    lost: int | None = None
    keeps_rules: bool = True
    keeps_single_sources: bool = True
    replanning: bool = False
    only_rules_give: bool = False


def terms_of(case: Case, net: Structure) -> Terms:
    if not case.as_today:
        return Terms()
    origin, end = net.today
    count = len(net.places)
    named: Ints = np.append(origin, end)
    return Terms(
        open=np.isin(np.flatnonzero(net.places.is_site), named),
        lanes=np.isin(net.lanes.origin * count + net.lanes.end, origin * count + end),
        keeps_rules=False,
        keeps_single_sources=False,
    )


def design_of(case: Case, net: Structure, plan: Tables) -> Terms:
    """The plan's sites and sizes, with everything else to be planned again."""
    taken = set(rows_of(plan["sizes"], "site", "size")) if "sizes" in plan else set()
    offered = zip(net.size_site.tolist(), net.size_row.tolist(), strict=True)
    sizes = [(net.places.sites[site], case["Sizes"].text["size"][row]) in taken for site, row in offered]
    lanes = np.ones(len(net.lanes), dtype=bool)
    for (kind, name), is_in in case.pins.forced.items():
        if not is_in and (left_out := net.lanes_called(kind, name)) is not None:
            lanes &= ~left_out
    return Terms(plan["sites"]["open"], np.array(sizes, dtype=bool), lanes, replanning=True)


def after_losing(case: Case, net: Structure, plan: Tables, site: str | None) -> Terms:
    lost = None if site is None else net.places.site_index[site]
    return replace(design_of(case, net, plan), lost=lost, keeps_rules=False, keeps_single_sources=False)
