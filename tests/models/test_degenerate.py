"""Cases with next to nothing in them get the right plan, and a summary of it."""

import pytest

from engine import pareto, solve, stress
from engine.models.registry import MODELS
from tests.support import changes
from tests.support.judge import PAPERS, check_compromise, check_row, exact, reference_of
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


def lacking(stems, *emptied):
    """Without these sheets, and without the rows that name what begins with one of the `stems`."""

    def change(sheets):
        def is_kept(row):
            return not any(isinstance(cell, str) and cell.startswith(stems) for cell in row.values())

        kept = {
            name: rows if name == "Settings" else list(filter(is_kept, rows)) for name, rows in sheets.items()
        }
        return without(*emptied)(kept)

    return change


def no_way_back(sheets):
    return lacking(("Collection", "Repair", "Recycling", "Buyer"))(zeroed("return_rate")(sheets))


def no_repairs(sheets):
    return lacking("Repair")(zeroed("repairable_share")(sheets))


def paying(sheet, column, where=lambda row: True):
    def change(sheets):
        return sheets | {
            sheet: [row | {column: (-9, -7, -6)} if where(row) else row for row in sheets[sheet]]
        }

    return change


def free(sheets):
    return changes.in_other_money(without("Budgets")(sheets), 0)


CHANGES = [
    *((name, "no demand", zeroed("demand")) for name in PAPERS),
    *((name, "all free", free) for name in PAPERS),
    *((name, "one period", one_period) for name in PAPERS if name != "recycling-network"),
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
    ("perishable", "no disposal sheet", without("DisposalTiers")),
    ("repair-network", "no suppliers", lacking("Supplier")),
    ("repair-network", "no way back", no_way_back),
    ("repair-network", "no repair centres", no_repairs),
    ("scenario-network", "no suppliers or part makers", lacking(("Mill", "Part", "Material"))),
    ("perishable", "waste is sold", paying("DisposalTiers", "cost")),
    ("recycling-network", "recyclers pay", paying("Recyclers", "unit_cost")),
    ("recycling-network", "recycling earns a credit", paying("Recyclers", "unit_impact")),
    ("repair-network", "processing pays", paying("Processing", "unit_cost")),
    ("repair-network", "buyers charge", paying("Buyers", "price")),
    ("scenario-network", "scrap is sold", paying("Lanes", "unit_cost", lambda row: "Yard" in row["to"])),
]


@pytest.mark.parametrize(("name", "change"), [pytest.param(n, c, id=f"{n}, {w}") for n, w, c in CHANGES])
def test_the_plan_is_optimal_and_has_a_summary(name, change):
    sheets = change(as_sheets(MODELS[name].generate(1 + (name == "perishable"), 4)))
    case, reference = as_case(sheets), reference_of(sheets, OPTIONS)
    solution = solve(case, OPTIONS)
    for first, row in solution.payoff.rows.items():
        check_row(reference, first, row)
    check_compromise(reference, solution)
    assert pareto(case, OPTIONS, grid=2).status == "optimal"
    assert MODELS[name].summary(case, solution.choices.caution, solution.plan).sentences
    assert stress(case, OPTIONS, draws=20).trial.draws == 20
