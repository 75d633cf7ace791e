"""A network plan's tables, with headings and units for reading."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.case.schema import MONEY, MONEY_PER_UNIT, QUANTITY, SHARE
from engine.core.arrays import Columns
from engine.core.indexing import rows_of
from engine.core.results import Plan
from engine.exhibits import Column, Table
from engine.fuzzy.numbers import ev
from engine.models.common.summaries import labelled_table
from engine.models.network.goals import objectives_of
from engine.text import wording

LABELS = {
    "handled": ("Handled", QUANTITY),
    "capacity": ("Capacity in a period", QUANTITY),
    "utilisation": ("Capacity used", SHARE),
    "fixed_cost": ("Fixed cost if open", MONEY),
    "leg": ("Kind", ""),
    "quantity": ("Quantity", QUANTITY),
    "arrives": ("Arrives", QUANTITY),
    "volume": ("Volume", QUANTITY),
    "distance": ("Distance", "{distance}"),
    "discount": ("Discount", SHARE),
    "demand": ("Demand", QUANTITY),
    "delivered": ("Delivered", QUANTITY),
    "returned": ("Returned", QUANTITY),
    "cost_to_serve": ("Cost to serve", MONEY),
    "cost_per_unit": ("Cost per unit", MONEY_PER_UNIT),
}
# Where products differ in volume, these figures are no longer counts of the case's unit.
_BY_VOLUME = {
    "handled": ("Volume handled", ""),
    "capacity": ("Capacity in a period, by volume", ""),
    "volume": ("Volume", ""),
}
TITLES = {
    "sites": "Sites",
    "sizes": "Use of sizes",
    "flows": "Flows",
    "trips": "Trips",
    "purchases": "Purchases",
    "production": "Production",
    "stock": "Stock",
    "outlets": "Outlets",
    "shortages": "Shortages",
    "customers": "Customers and cost to serve",
}
_CAPTIONS = {
    "customers": "Costs are passed along the flows in proportion to volume, and add up to the total. "
    "What concerns no flow, such as closing a site, is shared among all by volume."
}


def tables(case: Case, plan: Plan) -> Iterator[Table]:
    columns = dict(plan.columns)
    order = np.argsort(~columns["sites"]["open"], kind="stable")
    fixed = {"fixed_cost": costs} if (costs := ev(case["Sites"]["fixed_cost"])).any() else {}
    columns["sites"] = {name: column[order] for name, column in (columns["sites"] | fixed).items()}
    # These two would only repeat what the sites' table says.
    if not any(" + " in size for size in columns["sites"].get("size", ())):
        columns.pop("sizes", None)
    if not len(case["Supply"]):
        del columns["purchases"]
    captions = {**_CAPTIONS, "flows": _pricing(case)}
    headings = LABELS if (case["Products"].crisp("volume") == 1).all() else LABELS | _BY_VOLUME
    for name, title in TITLES.items():
        if name in columns and len(next(iter(columns[name].values()))):
            yield labelled_table(case, title, _telling(columns[name]), headings, captions.get(name, ""))
        if name == "sites" and "rules" in columns:
            yield rules_table(case, columns["rules"], "Rules")
    if "scenarios" in columns:
        labels = {goal.name: (goal.label, goal.unit) for goal in objectives_of(case)}
        yield labelled_table(
            case, "Goals by scenario", columns["scenarios"], {**labels, "probability": ("Probability", SHARE)}
        )


def _pricing(case: Case) -> str:
    """A rate for all and a detour are typed once, and stand behind every lane's cost."""
    rates, said = ev(case["Lanes"]["cost_per_km"]), []
    if len(rates := np.unique(rates[rates > 0])) == 1:
        rate = wording.amount(rates[0], case.unit_of(MONEY))
        said.append(f"Where it goes by distance, a unit costs {rate} per {case.word('distance_unit')}.")
    if (detour := case.number("detour")) != 1:
        said.append(f"A distance that is not typed in is {wording.number(detour)} times the straight line.")
    return " ".join(said)


def _telling(table: Columns) -> Columns:
    """Without the columns that are blank throughout, or only say that nothing is returned."""
    blank = {name for name, values in table.items() if values.dtype == float and np.isnan(values).all()}
    if "leg" in table and "return" not in table["leg"]:
        blank.add("leg")
    return {name: values for name, values in table.items() if name not in blank}


def rule_figure(case: Case, measure: str, value: float) -> str:
    if measure in ("share", "within"):
        return wording.share(value)
    return wording.amount(value, case.unit_of(QUANTITY) if measure == "flow" and not np.isnan(value) else "")


def rules_table(case: Case, rules: Columns, title: str) -> Table:
    allowed = [
        ", ".join(
            f"{side} {rule_figure(case, measure, bound)}"
            for side, bound in (("at least", least), ("at most", most))
            if not np.isnan(bound)
        )
        for measure, least, most in rows_of(rules, "measure", "at_least", "at_most")
    ]
    return Table(
        title,
        [
            Column("Rule", rules["rule"]),
            Column("Allowed", allowed),
            Column("In this plan", [rule_figure(case, *row) for row in rows_of(rules, "measure", "value")]),
            *([Column("Closest to the limit for", rules["where"])] if any(rules["where"]) else []),
            Column("At its limit", rules["binds"], "flag"),
        ],
    )
