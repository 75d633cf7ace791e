"""A network plan as tables. A case gets only the tables and key columns that it has a use for."""

import numpy as np

from engine.core.arrays import Columns, Floats, Ints
from engine.core.indexing import summed
from engine.models.common.tables import is_vast, names, share_of
from engine.models.model import Decisions, Tables
from engine.models.network.formulation import Network
from engine.models.network.tables.clean_decisions import Settled
from engine.models.network.tables.cost_to_serve import cost_to_serve
from engine.models.network.tables.measures import rules_table, scenarios_table


def tabulate(network: Network, decisions: Decisions) -> Tables:
    plan = Settled(network, decisions)
    case, net = plan.figures.case, plan.net
    tables = {"sites": _sites(plan), "flows": _flows(plan), "customers": _customers(plan)}
    if len(net.size_row):
        tables["sizes"] = _sizes(plan)
    if plan.figures.vehicle.any():
        tables["trips"] = _trips(plan)
    tables["purchases"] = _by_site(plan, "product", plan.bought)
    if len(case["Discounts"]):
        tables["purchases"]["discount"] = plan.discount[plan.bought > 0]
    if len(case["Production"]):
        tables["production"] = _by_site(plan, "recipe", plan.runs)
    if net.takes_out.any():
        tables["outlets"] = _by_site(plan, "product", plan.let_out)
    if (plan.figures.storage > 0).any() or plan.stock.any():
        tables["stock"] = _by_site(plan, "product", plan.stock)
    if (network.customers.short >= 0).any():
        customer, *rest = at = np.nonzero(plan.short)
        keys = dict(zip(("product", "period", "scenario"), rest, strict=True))
        tables["shortages"] = {
            **_named(plan, customer=customer + plan.figures.sites, **keys),
            "quantity": plan.short[at],
        }
    if net.rules:
        tables["rules"] = rules_table(plan)
    if len(case["Scenarios"]):
        tables["scenarios"] = scenarios_table(plan)
    return tables


def _named(plan: Settled, **numbers: Ints) -> Columns:
    """Key columns, without those of which the case names nothing."""
    net = plan.net
    known = {
        "product": net.products,
        "recipe": net.recipes,
        "mode": net.modes,
        "period": net.periods,
        "scenario": net.scenarios,
    }
    lists = {key: known.get(key, net.places.names) for key in numbers}
    return {key: names(lists[key])[ids] for key, ids in numbers.items() if lists[key] != [""]}


def _by_site(plan: Settled, kind: str, amounts: Floats) -> Columns:
    at = np.nonzero(amounts)
    keys = _named(plan, **dict(zip(("site", kind, "period", "scenario"), at, strict=True)))
    return {**keys, "runs" if kind == "recipe" else "quantity": amounts[at]}


def _sites(plan: Settled) -> Columns:
    """`handled` is the expectation over the whole plan, and `utilisation` that of the fullest period."""
    figures, net, table = plan.figures, plan.net, plan.figures.case["Sizes"]
    site, capacity = net.size_site[plan.taken], figures.room(plan.taken)
    capacity[net.size_site[~plan.open[net.size_site]]] = np.nan
    capacity[is_vast(capacity, plan.handled.max(initial=0))] = np.nan
    room = np.nan_to_num(capacity)[:, None, None] * plan.builder.bounds.working
    sizes: list[list[str]] = [[] for _ in range(figures.sites)]
    for one, row in zip(site.tolist(), net.size_row[plan.taken].tolist(), strict=True):
        sizes[one].append(table.text["size"][row])
    return {
        "site": names(net.places.sites),
        "level": names(net.places.levels[: figures.sites]),
        "open": plan.open,
        **({"size": names(map(" + ".join, sizes))} if len(table) else {}),
        "handled": plan.handled.sum(axis=1) @ figures.probability,
        "capacity": capacity,
        "utilisation": np.where(np.isnan(capacity), np.nan, share_of(plan.handled, room).max(axis=(1, 2))),
    }


def _sizes(plan: Settled) -> Columns:
    """What each size that is taken handles. Where it makes no odds, a site's sizes are equally full."""
    figures, net, columns = plan.figures, plan.net, plan.network.sites.parts
    room = np.where(plan.taken, figures.size_capacity, 0.0)
    even = share_of(room, summed(net.size_site, room, figures.sites)[net.size_site])
    is_split = np.isin(net.size_site, net.size_site[(columns >= 0).any(axis=(1, 2))])[:, None, None]
    parts = np.where(is_split, plan.values[columns], plan.handled[net.size_site] * even[:, None, None])
    size, period, scenario = at = np.nonzero(np.broadcast_to(plan.taken[:, None, None], parts.shape))
    return {
        **_named(plan, site=net.size_site[size]),
        "size": names(figures.case["Sizes"].text["size"])[net.size_row[size]],
        **_named(plan, period=period, scenario=scenario),
        "handled": parts[at],
    }


def _route(plan: Settled, at: Ints, with_product: bool) -> Columns:
    """`leg` tells a site from a customer of the same name."""
    ships, lanes = plan.network.shipping.ships, plan.net.lanes
    keys = {"from": ships.origin[at], "to": ships.end[at]} | (
        {"product": ships.product[at]} if with_product else {}
    )
    legs = np.select([ships.delivers[at] >= 0, ships.collects[at] >= 0], [1, 2])
    return {
        **_named(
            plan,
            **keys,
            mode=lanes.mode[ships.lane[at]],
            period=ships.period[at],
            scenario=ships.scenario[at],
        ),
        "leg": names(("transfer", "delivery", "return"))[legs],
    }


def _flows(plan: Settled) -> Columns:
    ships, used = plan.network.shipping.ships, np.flatnonzero(plan.shipped)
    used = used[np.lexsort((ships.lane[used], ships.period[used], ships.scenario[used]))]
    table = {**_route(plan, used, with_product=True), "quantity": plan.shipped[used]}
    if (plan.figures.arrives < 1).any():
        table["arrives"] = plan.shipped[used] * ships.arrives[used]
    if not np.isnan(plan.net.lanes.distance).all():
        table["distance"] = plan.net.lanes.distance[ships.lane[used]]
    return table


def _trips(plan: Settled) -> Columns:
    used = np.flatnonzero(plan.trips)
    route = _route(plan, plan.network.shipping.first_of_trip[used], with_product=False)
    return {**route, "volume": plan.load[used], "trips": plan.trips[used]}


def _customers(plan: Settled) -> Columns:
    """Expectations over the whole plan. `served_from` names the sites, the one that sends most first."""
    figures, net, shipping = plan.figures, plan.net, plan.network.shipping
    ships, count = shipping.ships, len(net.places.customers)
    expected = plan.shipped * figures.probability[ships.scenario]
    serving = np.flatnonzero((plan.shipped > 0) & (shipping.serves >= 0))
    pairs, at = np.unique(
        shipping.customer[serving] * figures.sites + shipping.site[serving], return_inverse=True
    )
    sources: list[list[str]] = [[] for _ in range(count)]
    for pair in pairs[np.argsort(-summed(at, expected[serving], len(pairs)), kind="stable")].tolist():
        sources[pair // figures.sites - figures.sites].append(net.places.names[pair % figures.sites])

    def of_customers(places: Ints, amounts: Floats) -> Floats:
        return summed(places, amounts, len(net.places))[figures.sites :]

    table: Columns = {"customer": names(net.places.customers), "served_from": names(map(", ".join, sources))}
    served = returned = of_customers(ships.origin, expected)
    if not net.collects_only:
        table["demand"] = figures.demand.sum(axis=(1, 2)) @ figures.probability
        table["delivered"] = served = of_customers(ships.end, expected * ships.arrives)
    if net.returned.any():
        table["returned"] = returned
    table["cost_to_serve"] = cost = cost_to_serve(plan)
    table["cost_per_unit"] = np.where(served > 0, share_of(cost, served), np.nan)
    return table
