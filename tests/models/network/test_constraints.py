"""Each constraint binds, at a cost worked out by hand, and the audit refuses the plan made without it."""

from dataclasses import dataclass, field

import numpy as np
import pytest
from pytest import approx

from engine.core.errors import AuditFailed
from engine.fuzzy.defuzzify import Caution
from engine.models.network.audit import Audit
from tests.models.network.cases import best, network

CAUTION = Caution("jimenez", 0.8)
TWO_PERIODS = "customer|period|demand \n Shop|1|100 \n Shop|2|100"
TWO_PRODUCTS = "customer|product|demand \n Shop|A|60 \n Shop|B|40"
# Near can buy only in the first period.
EARLY_SUPPLY = "site|period \n Near|1 \n Far"
HOLDING = "site|level|holding_cost \n Near|plant|0.5 \n Far|plant"
MAKING = {
    "Demand": "customer|product|demand \n Shop|Cake|100",
    "Supply": "site|product \n plant|Flour",
    "Recipes": "recipe|product|uses|makes \n Bake|Flour|2 \n Bake|Cake||1",
    "Production": "site|recipe \n plant|Bake",
}
RETURNING = {
    "Sites": "site|level \n Near|plant \n Far|plant \n Tip|yard \n Heap|yard",
    "Lanes": "from|to|cost \n Near|Shop|1 \n Far|Shop|3 \n Shop|Tip|1 \n Shop|Heap|2",
}
STORM = "scenario|probability \n calm|0.5 \n storm|0.5"
SIZES = "site|size|capacity|fixed_cost \n Near|S|30|1 \n Near|M|50|2"


@dataclass
class Trial:
    """`added` turns the `base` case into one in which the constraint binds. `broken` is the audit's words."""

    cost: float
    broken: str
    added: dict
    base: dict = field(default_factory=dict)


def sites(headings, near, far=""):
    return {"Sites": f"site|level|{headings} \n Near|plant|{near} \n Far|plant|{far}"}


def lanes(headings, near, far=""):
    return {"Lanes": f"from|to|cost|{headings} \n Near|Shop|1|{near} \n Far|Shop|3|{far}"}


def rule(headings, row):
    return {"Rules": f"rule|measure|{headings} \n Mine|{row}"}


TRIALS = {
    "a site's capacity": Trial(180, "a site keeps within", sites("capacity", 60)),
    "a capacity is counted low": Trial(192, "a site keeps within", sites("capacity", "40;60;80")),
    "volume takes capacity": Trial(
        240,
        "a site keeps within",
        {"Products": "product|volume \n A|4"},
        {**sites("capacity", 120), "Products": "product \n A"},
    ),
    "min_volume": Trial(
        160, "handles its minimum", sites("min_volume|status", "", "30|open"), sites("status", "", "open")
    ),
    "status closed": Trial(300, "forced closed", sites("status", "closed")),
    "status open": Trial(
        107, "forced open", sites("fixed_cost|status", "", "7|open"), sites("fixed_cost", "", 7)
    ),
    "a size's capacity": Trial(
        202,
        "a size keeps within",
        {"Sizes": SIZES},
        {"Sizes": "site|size|capacity|fixed_cost \n Near|S|30|1 \n Near|M|500|2"},
    ),
    "max_sizes": Trial(
        202, "from one to max_sizes", sites("max_sizes", 1), {**sites("max_sizes", 2), "Sizes": SIZES}
    ),
    "an open site takes a size": Trial(
        102, "from one to max_sizes", {"Sizes": "site|size|capacity|fixed_cost \n Near|M|500|2"}
    ),
    "an outage": Trial(
        150,
        "a site keeps within",
        {"Outages": "scenario|site|lost \n storm|Near|0.5"},
        {**sites("capacity", 100), "Scenarios": STORM},
    ),
    "a whole outage": Trial(
        200, "a site that is out", {"Outages": "scenario|site|lost \n storm|Near|1"}, {"Scenarios": STORM}
    ),
    "a lane must exist": Trial(300, "only on lanes", {"Lanes": "from|to|cost \n Far|Shop|3"}),
    "a lane's capacity, shared": Trial(
        160, "no more than its capacity", lanes("capacity", 70), {"Demand": TWO_PRODUCTS}
    ),
    "a lane's capacity, for one product": Trial(
        200,
        "no more of a product",
        {"Lanes": "from|to|product|cost|capacity \n Near|Shop||1 \n Near|Shop|A|1|10 \n Far|Shop||3"},
        {"Demand": TWO_PRODUCTS},
    ),
    "min_flow": Trial(
        150, "at least its minimum", lanes("capacity|min_flow", 90, "|25"), lanes("capacity", 90)
    ),
    "multiple": Trial(120, "whole number of its multiple", lanes("multiple", 30)),
    "loss": Trial(125, "receives its demand", lanes("loss", 0.2)),
    "lead time": Trial(400, "after the last period", lanes("lead_time", 1), {"Demand": TWO_PERIODS}),
    "max_distance": Trial(
        300,
        "only on lanes",
        {"Modes": "mode|max_distance \n van|50"},
        {"Modes": "mode \n van", "Distances": "from|to|distance \n Near|Shop|80 \n Shop|Far|20"},
    ),
    "whole trips": Trial(
        140,
        "fits in its trips",
        {"Modes": "mode|vehicle_capacity|trip_cost \n van|30|10"},
        {"Modes": "mode|vehicle_capacity|trip_cost \n van|100|10"},
    ),
    "single sourcing": Trial(
        300, "has one site", {"Customers": "customer|single_source \n Shop|yes"}, sites("capacity", 60)
    ),
    "a single source has room for it all": Trial(
        300,
        "a site keeps within",
        sites("capacity", 0.9),
        {"settings": {"single_source": "yes"}, "Products": "product|volume \n A|0.07"},
    ),
    "demand is met": Trial(
        100,
        "without a shortage cost",
        {"Demand": "customer|demand \n Shop|100"},
        {"Demand": "customer|demand|shortage_cost \n Shop|100|0.5"},
    ),
    "demand is counted high": Trial(
        106, "receives its demand", {"Demand": "customer|demand \n Shop|80;100;120"}
    ),
    "min_service": Trial(
        90,
        "min_service",
        {"settings": {"min_service": 0.8}},
        {"Demand": "customer|demand|shortage_cost \n Shop|100|0.5"},
    ),
    "supply capacity": Trial(180, "purchases keep within", {"Supply": "site|capacity \n Near|60 \n Far"}),
    "supply only where offered": Trial(300, "purchases are only where", {"Supply": "site \n Far"}),
    "min_order": Trial(
        150,
        "an order is nothing",
        {"Supply": "site|capacity|min_order \n Near|90 \n Far||25"},
        {"Supply": "site|capacity \n Near|90 \n Far"},
    ),
    "storage": Trial(
        340,
        "fits the storage",
        sites("holding_cost|storage", "0.5|40"),
        {"Demand": TWO_PERIODS, "Supply": EARLY_SUPPLY, "Sites": HOLDING},
    ),
    "no storage unless asked for": Trial(
        400,
        "fits the storage",
        sites("holding_cost", ""),
        {"Demand": TWO_PERIODS, "Supply": EARLY_SUPPLY, "Sites": HOLDING},
    ),
    "decay": Trial(
        262.5,
        "leaves it or stays",
        {"Products": "product|decay \n A|0.2"},
        {"Demand": TWO_PERIODS, "Supply": EARLY_SUPPLY, "Sites": HOLDING, "Products": "product \n A"},
    ),
    "safety stock": Trial(110, "safety stock", {"Stock": "site|safety \n Near|20"}, {"Sites": HOLDING}),
    "initial stock": Trial(
        240,
        "leaves it or stays",
        {"Stock": "site|initial \n Near|30"},
        {"Stock": "site|initial \n Near|100", "Supply": "site \n Far"},
    ),
    "production capacity": Trial(
        180, "runs keep within", {"Production": "site|recipe|capacity \n plant|Bake \n Near|Bake|60"}, MAKING
    ),
    "a recipe's parts": Trial(
        180,
        "leaves it or stays",
        {"Recipes": "recipe|product|uses|makes \n Bake|Flour|5 \n Bake|Cake||1"},
        MAKING | {"Supply": "site|product|capacity \n Near|Flour|300 \n Far|Flour"},
    ),
    "returns": Trial(
        150,
        "are collected",
        {"Returns": "rate \n 0.5"},
        RETURNING | {"Returns": "rate \n 0.1", "Supply": "site \n plant", "Outlets": "site \n yard"},
    ),
    "pickups": Trial(
        130,
        "are collected",
        {"Pickups": "customer|quantity \n Shop|30"},
        RETURNING | {"Pickups": "customer|quantity \n Shop|10"},
    ),
    "outlet capacity": Trial(
        150,
        "outlets keep within",
        {"Outlets": "site|capacity \n Tip|10 \n Heap"},
        RETURNING | {"Pickups": "customer|quantity \n Shop|30"},
    ),
    "rule: open, at most": Trial(300, "Mine", rule("from|at_most", "open|plant|1"), sites("capacity", 60)),
    "rule: open, at least": Trial(107, "Mine", rule("at_least", "open|2"), sites("fixed_cost", "", 7)),
    "rule: flow, at least": Trial(260, "Mine", rule("from|at_least", "flow|Far|30"), {"Demand": TWO_PERIODS}),
    "rule: flow, each period": Trial(
        320, "Mine", rule("from|each|at_least", "flow|Far|period|30"), {"Demand": TWO_PERIODS}
    ),
    "rule: flow of one product": Trial(
        170, "Mine", rule("from|product|at_most", "flow|Near|B|5"), {"Demand": TWO_PRODUCTS}
    ),
    "rule: share, at most": Trial(180, "Mine", rule("from|to|each|at_most", "share|plant|Shop|from|0.6")),
    "rule: share, at least": Trial(150, "Mine", rule("from|to|at_least", "share|Far|Shop|0.25")),
    "rule: sources": Trial(300, "Mine", rule("to|at_most", "sources|Shop|1"), sites("capacity", 60)),
    "rule: within": Trial(
        240,
        "Mine",
        rule("distance|at_least", "within|50|0.7"),
        {"Distances": "from|to|distance \n Near|Shop|80 \n Far|Shop|50"},
    ),
}


@pytest.mark.parametrize("name", TRIALS)
def test_a_constraint_binds_and_the_audit_holds_to_it(name):
    trial = TRIALS[name]
    case, freer = network(**trial.base | trial.added), best(network(**trial.base))
    assert best(case).objectives["cost"] == approx(trial.cost)
    assert freer.objectives["cost"] < trial.cost - 1
    with pytest.raises(AuditFailed, match=trial.broken):
        Audit(case, CAUTION)(freer.columns)


@pytest.mark.parametrize(
    ("table", "column", "change", "broken"),
    [
        ("sites", "open", np.logical_not, "a closed site"),
        ("flows", "quantity", np.negative, "negative"),
        ("purchases", "quantity", lambda old: old + 1, "leaves it or stays"),
        ("trips", "trips", lambda old: old + 0.5, "trips are whole"),
        ("sizes", "handled", lambda old: old / 2, "sizes handle all"),
        ("customers", "cost_to_serve", lambda old: old + 1, "add up"),
        ("scenarios", "cost", lambda old: old + 1, "each scenario's figures"),
    ],
)
def test_the_audit_refuses_a_table_that_was_tampered_with(table, column, change, broken):
    case = network(
        Modes="mode|vehicle_capacity|trip_cost \n van|30|10",
        Sizes="site|size|capacity \n Near|M|500",
        Scenarios=STORM,
    )
    tables = best(case).columns
    with pytest.raises(AuditFailed, match=broken):
        Audit(case, CAUTION)({**tables, table: {**tables[table], column: change(tables[table][column])}})


@pytest.mark.parametrize(
    ("cost", "changes"),
    [
        (105, sites("fixed_cost|closing_cost", "", "9|5")),
        (
            180,
            {
                "Sizes": "site|size|capacity|unit_cost \n Near|S|60|0.5 \n Near|M|90|1.25",
                **sites("max_sizes", 2),
            },
        ),
        (250, {"Supply": "site|order_cost \n Near|25 \n Far", "Demand": TWO_PERIODS}),
        (130, MAKING | {"Production": "site|recipe|unit_cost|setup_cost \n plant|Bake|0.1|20"}),
        (
            600,
            {
                "Supply": "site|unit_cost \n plant|10",
                "Discounts": "site|from_quantity|discount \n Near|100|0.5",
            },
        ),
        # It pays to buy 20 more than are wanted, and keep them.
        (
            710,
            {
                "Supply": "site|unit_cost \n plant|10",
                "Discounts": "site|from_quantity|discount \n Near|120|0.5",
                "Sites": HOLDING,
            },
        ),
        # Scrap sells at a gain, as far as the outlet's capacity allows.
        (
            -4900,
            {"Supply": "site|unit_cost \n plant|0", "Outlets": "site|unit_cost|capacity \n Near|-1|5000"},
        ),
    ],
)
def test_costs_are_counted_as_documented(cost, changes):
    assert best(network(**changes)).objectives["cost"] == approx(cost)
