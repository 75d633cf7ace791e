"""Re-tests the network's constraints, in the order of the model's page."""

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.indexing import summed
from engine.models.common.auditing import at_least, at_most, equal, holds, whole, within
from engine.models.model import Tables
from engine.models.network.audit.reading import Data, Plan, Route
from engine.models.network.structure.fixed_design import Terms


def check_shipments(data: Data, plan: Plan) -> None:
    flows, lanes = plan.flows, data.net.lanes
    least, multiple = (data.crisp("Lanes", column)[flows.row] for column in ("min_flow", "multiple"))
    at_least(flows.quantity, least * (flows.quantity > 0), "a shipment is nothing or at least its minimum")
    lots = flows.quantity[multiple > 0] / multiple[multiple > 0]
    holds(np.abs(lots - lots.round()) <= 1e-6, "a shipment is a whole number of its multiple")

    capacity, names_one = (
        data.limit("Lanes"),
        np.array([bool(one) for one in data.case["Lanes"].text["product"]]),
    )
    own = np.where(names_one[flows.row], capacity[flows.row], np.inf)
    at_most(flows.volume, own, "a lane carries no more of a product than its capacity")
    _, load = np.unique(flows.load, return_inverse=True)
    together = summed(load, flows.volume, len(load))[load]
    at_most(together, capacity[lanes.shared_row[flows.lane]], "a lane carries no more than its capacity")


def checked_trips(data: Data, plan: Plan, tables: Tables) -> Floats:
    """The trips of each flow's load, counted on its first flow."""
    flows, trips = plan.flows, np.zeros(len(plan.flows.load))
    vehicle = data.crisp("Modes", "vehicle_capacity")[flows.mode]
    loads, first, load = np.unique(flows.load, return_index=True, return_inverse=True)
    if table := tables.get("trips"):
        whole(table["trips"], "trips are whole")
        listed = Route(data.net, table).load
        holds(np.isin(listed, loads), "every trip carries something")
        np.add.at(trips, first[np.searchsorted(loads, listed)], table["trips"])
    volume = summed(load, flows.volume * (vehicle > 0), len(loads))
    at_most(volume, (trips * vehicle)[first], "a load fits in its trips")
    return trips


def check_balances(data: Data, plan: Plan, terms: Terms) -> None:
    net = data.net
    kept = np.roll(plan.stock, 1, axis=2) * (1 - data.decay)[:, None, None]
    kept[:, :, 0] = 0
    initial = np.zeros(data.shape)
    initial[:, :, 0] = (data.crisp("Stock", "initial")[net.stock_row] * plan.open[:, None])[..., None]
    made, used = (np.einsum("rp,srtk->sptk", amounts, plan.runs) for amounts in (net.makes, net.uses))
    came, went = kept + plan.arrived + plan.bought + made, plan.shipped + used + plan.let_out + plan.stock
    # A plan made again may write off initial stock that it has no room for.
    least = came if terms.replanning else came + initial
    within(went, least, came + initial, "what comes to a site leaves it or stays in stock")


def check_customers(data: Data, plan: Plan, terms: Terms) -> Floats:
    """Gives the returns that are left uncollected, which only a plan made again may have."""
    net = data.net
    equal(plan.delivered + plan.short, data.demand, "each customer receives its demand, less what is short")
    if not terms.replanning:
        must = np.append(np.isnan(data.case["Demand"].crisp("shortage_cost")), True)[net.demand_row]
        at_most(plan.short[must], 0, "demand without a shortage cost is met")
    customer, product, back, rows = net.returns
    due = data.pickups.copy()
    rates = data.high("Returns", "rate", "returns")[rows]
    np.add.at(due, (customer, back), rates[:, None, None] * plan.delivered[customer, product])
    within(plan.sent_back, 0 if terms.replanning else due, due, "returns and pickups are collected")

    flows = plan.flows
    if terms.keeps_single_sources:
        pairs = set(
            zip(flows.customer[flows.serves].tolist(), flows.site[flows.serves].tolist(), strict=True)
        )
        sources = np.bincount([customer for customer, _ in pairs], minlength=len(net.places))
        holds(sources[net.single_sourced] <= 1, "a single-sourced customer has one site")
    if terms.keeps_rules and not terms.replanning:
        demanded, delivered = ((one @ net.probability).sum() for one in (data.demand, plan.delivered))
        at_least(delivered, data.case.number("min_service") * demanded, "service reaches min_service")
    return (due - plan.sent_back).clip(min=0)


def check_sites(data: Data, plan: Plan, terms: Terms) -> None:
    net, sites = data.net, data.case["Sites"]
    working = 1 - data.crisp("Outages", "lost")[net.outage_row]
    if terms.lost is not None:
        working[terms.lost] = 0
    active = [plan.shipped, plan.let_out, plan.bought, plan.runs]
    for amounts in (*active, plan.arrived, plan.stock):
        holds(~amounts[~plan.open].any(), "a closed site does nothing")
    for amounts in active:
        holds(amounts.sum(axis=1)[working == 0] == 0, "a site that is out handles, buys and makes nothing")

    def scaled(capacity: Floats, share: Floats) -> Floats:
        return np.where(share > 0, capacity, 0) * share

    at_most(
        plan.handled,
        scaled(data.limit("Sites")[:-1, None, None], working),
        "a site keeps within its capacity",
    )
    if not terms.replanning:
        least = (sites.crisp("min_volume") * plan.open)[:, None, None] * working
        at_least(plan.handled, least, "an open site handles its minimum")

    rows = size_rows(data)
    sized, taken = (rows >= 0).any(axis=1), plan.taken.sum(axis=1)
    holds(rows[plan.taken] >= 0, "a site takes only its own sizes")
    holds(
        (taken >= plan.open * sized) & (taken <= plan.open * sites.crisp("max_sizes")),
        "an open site takes from one to max_sizes sizes",
    )
    equal(plan.parts.sum(axis=1)[sized], plan.handled[sized], "a site's sizes handle all that it handles")
    room = scaled(data.limit("Sizes")[rows][:, :, None, None], working[:, None])
    at_most(plan.parts, room, "a size keeps within its capacity")


def size_rows(data: Data) -> Ints:
    """By site and size, the row of Sizes or -1."""
    net, rows = data.net, np.full((data.sites, len(data.net.sizes)), -1)
    names = data.case["Sizes"].text["size"]
    rows[net.size_site, [net.sizes.index(names[row]) for row in net.size_row]] = net.size_row
    return rows


def check_goods(data: Data, plan: Plan, terms: Terms) -> None:
    net, sites = data.net, data.case["Sites"]
    unlimited = (sites["holding_cost"].max(axis=1) > 0) | np.isin(
        net.places.sites, data.case["Stock"].text["site"]
    )
    storage = np.where(np.isnan(sites.crisp("storage")) & ~unlimited, 0, data.limit("Sites", "storage")[:-1])
    held = (plan.stock * data.volume[:, None, None]).sum(axis=1)
    at_most(held, storage[:, None, None], "stock fits the storage")
    if not terms.replanning:
        safety = data.crisp("Stock", "safety")[net.stock_row] * plan.open[:, None]
        at_least(plan.stock, safety[:, :, None, None], "an open site keeps its safety stock")

    for amounts, possible, limit, rule in (
        (plan.bought, net.supplies, data.limit("Supply", group="supply")[net.supply_row], "purchases"),
        (plan.runs, net.production_row >= 0, data.limit("Production")[net.production_row], "runs"),
        (plan.let_out, net.takes_out, data.limit("Outlets")[net.outlet_row], "outlets"),
    ):
        holds(~amounts[~possible].any(), f"{rule} are only where the case allows them")
        at_most(amounts, limit[..., None], f"{rule} keep within their capacity")
    least = data.crisp("Supply", "min_order")[net.supply_row][..., None]
    at_least(plan.bought, least * (plan.bought > 0), "an order is nothing or at least its minimum")
