"""Says what is really wrong where only dropping a demand or a return would give a plan."""

from functools import lru_cache

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats, Ints
from engine.core.indexing import rows_of
from engine.models.common.elastic_limits import Limits
from engine.models.common.summaries import period_name
from engine.models.model import Tables
from engine.models.network.figures import Figures
from engine.text.wording import count, isolated

_NOUNS = {"Demand": "the demand", "Pickups": "the pickup", "Returns": "the return rate"}


def subject(case: Case, sheet: str, row: int) -> str:
    return f"{_NOUNS[sheet]} of {isolated(case[sheet].text['customer'][row]) or 'every customer'}"


def why(figures: Figures, sheet: str, row: int) -> str:
    if sheet == "Returns":
        customers, _, products, rows = figures.net.returns
        return _uncollected(figures, customers[rows == row], int(products[rows == row][0]))
    customers, products, periods, _ = np.nonzero(
        (figures.demand_row if sheet == "Demand" else figures.pickup_row) == row
    )
    if sheet == "Pickups":
        return _uncollected(figures, customers, int(products[0]))
    return _unserved(figures, int(customers[0]) + figures.sites, int(products[0]), int(periods.min()))


def _unserved(figures: Figures, place: int, product: int, period: int) -> str:
    net, lanes = figures.net, figures.net.lanes
    name, goods = isolated(net.places.names[place]), isolated(net.products[product]) or "goods"
    into = (lanes.end == place) & (lanes.product == product)
    if figures.case.as_today and place not in net.today[1]:
        return f"Today lists no pair that leads to {name}. Add one."
    if not into.any():
        if place in lanes.beyond_reach[1]:
            return f"{name} is beyond the max_distance of every mode that could serve it. Raise one in Modes."
        return f"No lane carries {goods} to {name}. Add one to Lanes."
    earliest = _earliest(figures)
    if np.isinf(earliest[: figures.sites, product]).all():
        return f"No site can buy or make {goods}. Add a row to Supply, or to Production with its parts."
    if np.isinf(earliest[place, product]):
        return (
            f"No chain of lanes leads from a site that has {goods} to {name}. Add the missing one to Lanes."
        )
    if (late := int(earliest[place, product])) > period:
        when = period_name(net.periods[late]) if late < len(net.periods) else "the last period is over"
        return (
            f"Lead times put this demand out of reach: {goods} cannot reach {name} until {when}, "
            f"{count(late - period, 'period')} too late. Add initial stock nearby, or a faster lane."
        )
    if (figures.multiple[into] > 0).any():
        return f"No whole multiples add up to what {name} wants. Give this demand a shortage_cost."
    if (figures.working == 0).any():
        return f"In an outage no site can get {goods} to {name}. Add a lane, or a shortage_cost."
    return f"No change of a limit would get enough {goods} to {name}. Give this demand a shortage_cost."


def _uncollected(figures: Figures, customers: Ints, product: int) -> str:
    net, lanes = figures.net, figures.net.lanes
    goods, own = isolated(net.products[product]) or "goods", lanes.product == product
    for place in customers + figures.sites:
        name, leaving = isolated(net.places.names[place]), own & (lanes.origin == place)
        if not leaving.any():
            return f"No lane takes {goods} from {name}. Add one to Lanes."
        if lanes.lead_time[leaving].all():
            return f"With its lead time, what {name} sends last arrives too late. Add a period or a lane."
    return f"No site can take the {goods} sent back. Add a row to Outlets or Production, and lanes to it."


@lru_cache(maxsize=1)
def _earliest(figures: Figures) -> Floats:
    """The first period in which each product can be at each place, whatever the limits."""
    net, lanes, sites = figures.net, figures.net.lanes, figures.sites
    periods = np.arange(figures.shape[2])
    at_hand = np.concatenate([net.supplies, (figures.returnable > 0).any(axis=3)])
    leaving = np.where(at_hand, periods, np.inf).min(axis=2)
    leaving[:sites][figures.initial > 0] = 0
    runs_from = np.where(net.production_row >= 0, periods, np.inf).min(axis=2)
    while True:
        arriving, before = np.full(leaving.shape, np.inf), leaving.copy()
        np.minimum.at(
            arriving, (lanes.end, lanes.product), leaving[lanes.origin, lanes.product] + lanes.lead_time
        )
        leaving[:sites] = np.minimum(leaving[:sites], arriving[:sites])
        for recipe, yields in enumerate(figures.yields):
            ready = np.maximum(leaving[:sites, yields < 0].max(axis=1, initial=0), runs_from[:, recipe])
            leaving[:sites, yields > 0] = np.minimum(leaving[:sites, yields > 0], ready[:, None])
        if np.array_equal(leaving, before):
            return np.concatenate([leaving[:sites], arriving[sites:]])


def shares_reached(tables: Tables) -> dict[tuple[str, str, int], float]:
    """The bound that each broken `share` rule needs, by its cell."""
    rules = rows_of(tables["rules"], "measure", "value", "at_least", "kept") if "rules" in tables else ()
    return {
        ("Rules", "at_least" if value < least else "at_most", row): value
        for row, (measure, value, least, kept) in enumerate(rules)
        if measure == "share" and not kept
    }


def note_shortages(figures: Figures, limits: Limits) -> None:
    """Plain shortages: of each product over the whole plan, and of room at the sites that deliver."""
    net, lanes, sites = figures.net, figures.net.lanes, figures.case["Sites"]
    usable, must = ~sites.having("status", "closed"), figures.demand * ~figures.may_be_short
    other_sources = (figures.yields > 0).any(axis=0) | net.returned.any(axis=0)
    for product in np.flatnonzero(~other_sources).tolist():
        goods = f" of {isolated(net.products[product])}" if net.products[product] else ""
        available = figures.supply[usable, product].sum() + figures.initial[usable, product].sum()
        limits.compare(f"The supply{goods} is", available, "demand", must[:, product].sum(axis=(0, 1)).max())

    delivering = lanes.end >= figures.sites
    if not lanes.lead_time[delivering].any():
        available = figures.room()[usable & np.isin(np.arange(figures.sites), lanes.origin[delivering])].sum()
        needed = np.einsum("cptk,p->tk", must, figures.volume).max()
        limits.compare("In one period, the sites that deliver can handle", available, "demand", needed)
