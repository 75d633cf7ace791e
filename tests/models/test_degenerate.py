"""Cases with next to nothing in them get the right plan, and a story that can be told."""

import pytest
from pytest import approx

from engine import pareto, solve
from engine.models.registry import MODELS
from tests.support import changes
from tests.support.judge import check_compromise, check_row, exact, reference_of
from tests.support.sheets import as_case, as_sheets

OPTIONS = exact(rule="jimenez", alpha=0.8)


def zeroed(columns):
    return lambda sheets: changes.multiplied(sheets, columns.split(), 0)


def one_period(sheets):
    """Or one scenario."""
    key = "scenario" if "Scenarios" in sheets else "period"
    first = sheets["Demand"][0][key]
    kept = {
        name: rows if name == "Settings" else [row for row in rows if row.get(key, first) == first]
        for name, rows in sheets.items()
    }
    return changes.edited(kept, lambda _, column, value: 1 if column == "probability" else value)


def without(*names):
    return lambda sheets: {name: [] if name in names else rows for name, rows in sheets.items()}


def forward_only(sheets):
    lanes = [lane for lane in sheets["Lanes"] if lane["from"].startswith("Plant")]
    bare = without("Collection", "Materials", "Recyclers", "Locations")(sheets)
    return zeroed("return_rate")(bare) | {"Lanes": lanes}


def free(sheets):
    return changes.in_other_money(without("Budgets")(sheets), 0)


CHANGES = [
    *((name, "no demand", zeroed("demand")) for name in MODELS),
    *((name, "all free", free) for name in MODELS),
    *((name, "one period", one_period) for name in MODELS if name != "recycling-network"),
    ("supplier-selection", "no optional sheets", without("Budgets", "Discounts")),
    ("supplier-selection", "no minimum order", zeroed("min_order")),
    ("perishable", "no fleet", zeroed("fleet")),
    ("perishable", "no room in vehicles", zeroed("capacity")),
    ("perishable", "no decay", zeroed("storage_decay transit_decay")),
    ("recycling-network", "no optional sheets", forward_only),
    ("recycling-network", "no materials in returns", zeroed("share")),
    ("repair-network", "no returns", zeroed("return_rate")),
    ("repair-network", "no hours or volume", zeroed("production_hours repair_hours recycling_hours volume")),
    ("scenario-network", "no inspection", zeroed("rework_share scrap_share")),
    ("scenario-network", "no components or resources", zeroed("quantity resource_use")),
]


@pytest.mark.parametrize(("name", "change"), [pytest.param(n, c, id=f"{n}, {w}") for n, w, c in CHANGES])
def test_the_plan_is_optimal_and_can_be_told(name, change):
    sheets = change(as_sheets(MODELS[name].generate(1 + (name == "perishable"), 4)))
    case, reference = as_case(sheets), reference_of(sheets, OPTIONS)
    solution = solve(case, OPTIONS)
    for first, row in solution.payoff.rows.items():
        check_row(reference, first, row)
    check_compromise(reference, solution)
    assert pareto(case, OPTIONS, grid=2).status == "optimal"
    assert MODELS[name].story(case, solution.choices.caution, solution.plan).sentences


@pytest.mark.parametrize("name", MODELS)
def test_a_vast_limit_is_as_good_as_an_ample_one(name):
    sheets = as_sheets(MODELS[name].generate(2, 4))
    limits = [
        "capacity",
        "budget",
        "fleet",
        "Distribution.volume",
        "factory_machine_hours",
        "repair_machine_hours",
    ]
    ample, vast = (
        solve(as_case(changes.multiplied(sheets, limits, factor)), OPTIONS).payoff for factor in (1000, 1e9)
    )
    assert vast.best == approx(ample.best, rel=1e-6, abs=1e-6)
