"""A perishable plan in the planner's words."""

from collections.abc import Iterator
from itertools import product, starmap

import numpy as np

from engine.case.case import Case
from engine.case.schema import MONEY_PER_UNIT, QUANTITY, SHARE
from engine.core.arrays import Columns
from engine.core.indexing import rows_of
from engine.core.results import Plan
from engine.exhibits import BAD, Axis, Bars, Chart, Notice, Series, Summary
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common import summaries
from engine.models.common.tables import share_of
from engine.text import wording

LABELS = {
    "vehicle": ("Vehicle type", ""),
    "vehicles": ("Vehicles sent", ""),
    "shipped": ("Shipped", QUANTITY),
    "load_factor": ("How full", SHARE),
    "demand": ("Demand", QUANTITY),
    "waiting": ("Backorders", QUANTITY),
    "lost_in_transit": ("Spoiled on the way", QUANTITY),
    "spoiled_in_store": ("Spoiled in store", QUANTITY),
    "sales": ("Sold", QUANTITY),
    "stock": ("Closing stock", QUANTITY),
    "short": ("Short", QUANTITY),
    "waste_charged": ("Waste charged", QUANTITY),
    "price": ("Price", MONEY_PER_UNIT),
}


def summary(case: Case, caution: Caution, plan: Plan) -> Summary:
    caption = (
        "Waste is charged at the average rates of spoilage, "
        "and stock is charged in the period that it closes, "
        "so it can differ from what spoils in the plan."
    )
    tables = [
        summaries.labelled_table(case, "Shipments", plan.columns["shipments"], LABELS),
        summaries.labelled_table(case, "Period by period", plan.columns["periods"], LABELS, caption),
    ]
    return Summary(
        list(_sentences(case, plan)), list(_notices(case, caution, plan)), list(_charts(case, plan)), tables
    )


def _sentences(case: Case, plan: Plan) -> Iterator[str]:
    trips, periods = plan.columns["shipments"], plan.columns["periods"]
    shipped, horizon = float(trips["shipped"].sum()), wording.count(len(periods["period"]), "period")
    if shipped > summaries.TRACE:
        routes = {
            name: load
            for name, load in summaries.totals(trips["route"], trips["shipped"]).items()
            if load > summaries.TRACE
        }
        fleet = summaries.totals(trips["vehicle"], trips["vehicles"])
        sent = wording.listing(
            f"{wording.number(count)} {wording.isolated(name)}" for name, count in fleet.items()
        )
        way = "the route" if len(routes) == 1 else "the routes"
        yield f"Ship {summaries.quantity(case, shipped)} over {horizon}, by {way} {summaries.shares(routes)}."
        yield f"That takes {wording.count(sum(fleet.values()), 'vehicle trip')}: {sent}."
    else:
        yield f"Ship nothing over the {horizon}."
    wanted = float(periods["demand"].sum() + periods["waiting"][0])
    if wanted > 0:
        yield f"Sales meet {wording.share(periods['sales'].sum() / wanted)} of the demand planned for."
    profit, sales = plan.objectives["profit"], summaries.money(case, plan.components["profit"]["sales"])
    yield (
        f"The expected {'loss' if profit < 0 else 'profit'} is {summaries.money(case, abs(profit))}, "
        f"on sales of {sales}."
    )


def _notices(case: Case, caution: Caution, plan: Plan) -> Iterator[Notice]:
    trips, periods = plan.columns["shipments"], plan.columns["periods"]
    if trips["shipped"].sum() <= summaries.TRACE:
        yield Notice(
            "This plan ships nothing at all, which always suits emissions. "
            "For a plan that trades, give profit more weight or set a minimum service (min_service).",
            "warning",
        )
    yield from _empty_trips(case, trips)
    if caution.level("decay") < 1:
        lost = float(periods["lost_in_transit"].sum() + periods["spoiled_in_store"].sum())
        charged = float(periods["waste_charged"].sum())
        if abs(charged - lost) > 1e-3 * charged:
            yield Notice(
                f"The plan counts on {summaries.quantity(case, lost)} spoiling, "
                f"while disposal is charged on the {summaries.quantity(case, charged)} "
                "expected at average rates."
            )
    average, planned = float(ev(case["Demand"]["demand"]).sum()), float(periods["demand"].sum())
    if abs(planned - average) > 1e-3 * average:
        yield Notice(
            "Below full caution the plan picks the demand that suits it: "
            f"{summaries.quantity(case, planned)} in all, "
            f"against an average of {summaries.quantity(case, average)}. That flatters the profit."
        )


def _empty_trips(case: Case, trips: Columns) -> Iterator[Notice]:
    fleet = case["Vehicles"]
    rows = fleet.find_all((name,) for name in trips["vehicle"])
    loads = share_of(trips["shipped"], fleet.crisp("capacity")[rows])
    empty = trips["vehicles"] - np.maximum(np.ceil(loads - summaries.TRACE), trips["shipped"] > 0)
    pinned = [
        any(map(case.pins.forced.get, (("vehicle", vehicle), ("route", route))))
        for vehicle, route in rows_of(trips, "vehicle", "route")
    ]
    reasons = np.select(
        [np.array(pinned, dtype=bool), fleet.crisp("crew")[rows] > 0],
        ["The vehicle or its route is forced into the plan.", "Sending vehicles empty keeps crews steady."],
        "With no crew to keep steady, the plan loses nothing by leaving those out.",
    )
    for reason in dict.fromkeys(reasons[empty > 0].tolist()):
        own = (empty > 0) & (reasons == reason)
        when = wording.listing(map(summaries.period_name, dict.fromkeys(trips["period"][own])), 4)
        how_many = wording.count(empty[own].sum(), "vehicle trip is", "vehicle trips are")
        yield Notice(f"{how_many} not needed for the load, in {when}. {reason}", "warning")


def _kind_of_trip(route: str, vehicle: str) -> str:
    return f"{wording.isolated(route)}: {wording.isolated(vehicle)}"


def _charts(case: Case, plan: Plan) -> Iterator[Chart]:
    trips, periods = plan.columns["shipments"], plan.columns["periods"]
    names = periods["period"].tolist()
    if len(trips["vehicles"]):
        kinds = list(map(_kind_of_trip, trips["route"], trips["vehicle"]))
        possible = starmap(
            _kind_of_trip, product(case["Routes"].text["route"], case["Vehicles"].text["vehicle"])
        )
        cells = summaries.totals(zip(trips["period"], kinds, strict=True), trips["vehicles"])
        caption = f"All are {kinds[0]}." if len(set(kinds)) == 1 else "By route and type of vehicle."
        yield summaries.stacked(
            "Vehicles to send",
            names,
            cells,
            Axis("Vehicles"),
            possible,
            category_label="Period",
            caption=caption,
        )
    amounts = [
        Series("Sold", periods["sales"]),
        Series("Left in stock", periods["stock"]),
        Series("Short", periods["short"], BAD),
    ]
    demand = Series("Demand, with backorders", periods["demand"] + periods["waiting"], marker=True)
    yield Bars(
        "Stock against demand",
        names,
        [*amounts, demand],
        summaries.axis(case, "Quantity"),
        "stacked",
        category_label="Period",
        caption="Stock lies above the line, and a shortage below it.",
    )
    if periods["workers"].any():
        caption = (
            "Vehicle crews are not counted. "
            f"There are {wording.number(case.number('initial_workers'))} at the start."
        )
        workers = [Series("Workers", periods["workers"])]
        yield Bars(
            "Workers needed", names, workers, Axis("Workers"), category_label="Period", caption=caption
        )
