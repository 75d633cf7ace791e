"""What is missing or doubtful is asked, and each answer gives the case that it describes."""

import math

import pytest

from engine import InvalidInput, api
from tests.support.own_tables import (
    COSTS,
    DEMAND,
    SITES,
    answered,
    assert_is_the_network,
    csv_files,
    demand_rows,
    figures,
    lane_rows,
    matrix,
    scaled,
    site_rows,
    usual,
    with_column,
    workbook,
)


def renamed(rows, names):
    return [[names.get(cell, cell) for cell in row] for row in rows]


def halved(rows):
    return scaled(rows, 2, 0.5)


DOUBTS = {
    "an unknown heading": (
        lambda: usual(Depots=site_rows("Warehouse", "Kapasitas", "Fixed cost", "Handling cost")),
        ("Kapasitas", "Its capacity"),
    ),
    "a bare cost of a site": (
        lambda: usual(Depots=site_rows("Warehouse", "Capacity", "Cost", "Handling cost")),
        ('"Cost"', "A fixed cost, paid if it is open"),
    ),
    "no known word at all": (
        lambda: workbook(
            {
                "Gudang": site_rows("Nama", "Muatan", "Sewa", "Bongkar"),
                "Pelanggan": demand_rows("Nama", "Permintaan"),
                "Ongkos": matrix(),
            }
        ),
        ("which way", "From row to column"),
        ("Muatan", "Its capacity"),
        ("Sewa", "A fixed cost, paid if it is open"),
        ("Bongkar", "A cost for each unit"),
        ("Permintaan", "Its demand"),
        ("the figures", "The cost of shipping one unit"),
    ),
    "two columns of demand": (
        lambda: usual(
            Buyers=with_column(demand_rows("Customer", "Forecast"), "Sales last year", [1, 5, 3, 4])
        ),
        ("to be planned for", "Forecast"),
    ),
    "a column for each year": (
        lambda: usual(
            Buyers=with_column(demand_rows("Customer", "Demand 2027"), "Demand 2026", [1, 5, 3, 4])
        ),
        ("several years", "Only 2027"),
    ),
    "two parts of a cost": (
        lambda: usual(
            Rates=with_column(
                halved(lane_rows("From", "To", "Freight")), "Duty", [c / 2 for c in COSTS.values()]
            )
        ),
        ("Which is the cost", "Add them up"),
    ),
    "two tables of costs": (
        lambda: usual(Rates=halved(lane_rows()), Tolls=halved(lane_rows("From", "To", "Toll"))),
        ("same lanes", "Rates + Tolls"),
    ),
    "last year's rates too": (lambda: usual(Old=halved(lane_rows())), ("same lanes", "Only Rates")),
    "other codes in the same order": (
        lambda: usual(Rates=renamed(matrix(), {name: f"D{place}" for place, name in enumerate(DEMAND, 1)})),
        ("in this order", "Yes"),
    ),
    "a misspelt name": (
        lambda: usual(Rates=renamed(lane_rows(), {"Mall East": "Mal East"})),
        ("Mal East", "Mall East"),
    ),
    "a name misspelt once": (
        lambda: usual(Rates=[*lane_rows()[:-1], ["Colne", "Mall Wset", COSTS["Colne", "Mall West"]]]),
        ("Mall Wset", "Mall West"),
    ),
    "a site that no table lists": (
        lambda: usual(Rates=[*lane_rows(), ["Zeal", "Mall East", 0.5]]),
        ("Zeal", "Leave their lanes out"),
    ),
    "rates by the truck": (
        lambda: usual(Rates=scaled(lane_rows("From", "To", "Cost per truck"), 2, 24)),
        ("truck", "24"),
    ),
    "capacity in pallets": (
        lambda: usual(
            Depots=scaled(site_rows("Depot", "Capacity (pallets)", "Fixed cost", "Handling cost"), 1, 1 / 50),
            Buyers=demand_rows("Customer", "Demand (cases)"),
        ),
        ("pallet", "50"),
    ),
    "two currencies in one table": (
        lambda: usual(
            Depots=site_rows("Depot", "Capacity", "Fixed cost (EUR)", "Handling cost"),
            Rates=[
                ["From", "To", "Cost", "Currency"],
                *(
                    [a, b, c / 1.25, "GBP"] if a == "Avon" else [a, b, c, "EUR"]
                    for (a, b), c in COSTS.items()
                ),
            ],
        ),
        ("one GBP", "1.25"),
    ),
    "fixed costs in thousands, unsaid": (
        lambda: usual(Depots=scaled(site_rows(), 2, 0.001)),
        ("in thousands", "1"),
    ),
    "a note on thousands": (
        lambda: usual(Buyers=[*scaled(demand_rows(), 1, 0.001), [], ["All volumes are in thousands"]]),
        ("in thousands", "Yes"),
    ),
    "a customer on two rows": (
        lambda: usual(Buyers=[*demand_rows()[:-1], ["Mall West", 1000], ["Mall West", 475]]),
        ("several rows", "Add them up"),
    ),
    "two hauliers' quotes": (
        lambda: usual(Rates=[*lane_rows(), ["Avon", "Mall East", 99]]),
        ("several rows", "Take the lowest"),
    ),
    "rows that are not active": (
        lambda: usual(Buyers=with_column([*demand_rows(), ["Gone", 500]], "Active", "YYYYN")),
        ("Which rows count", "Only Y"),
    ),
    "what was paid for what was shipped": (
        lambda: usual(
            Rates=with_column(scaled(lane_rows("From", "To", "Freight"), 2, 40), "Quantity", [40] * 12)
        ),
        ("for all of", "All of it"),
    ),
    "a cost of storage with one period": (
        lambda: usual(Depots=site_rows("Depot", "Storage capacity", "Set-up cost", "Storage cost")),
        ("Storage capacity", "1"),
        ("Storage cost", "A cost for each unit that passes"),
    ),
    "rates by the shipment": (
        lambda: usual(Rates=scaled(lane_rows("From", "To", "Cost per shipment"), 2, 8)),
        ("shipment", "8"),
    ),
    "a customer that no lane reaches": (
        lambda: usual(Buyers=[*demand_rows(), ["Island", 30]]),
        ("No lane reaches Island", "Plan without it"),
    ),
    "demand in all and by product": (
        lambda: usual(Detail=[["Customer", "Product", "Demand"], *([n, p, 5] for n in DEMAND for p in "AB")]),
        ("each give the demand", "Only Buyers"),
    ),
    "a hidden sheet": (
        lambda: workbook(
            {
                "Depots": site_rows(),
                "Buyers": demand_rows(),
                "Rates": lane_rows(),
                "Old": halved(lane_rows()),
            },
            change=lambda book: setattr(book["Old"], "sheet_state", "hidden"),
        ),
        ("hidden", "No"),
    ),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_asks_and_then_gives_the_network(doubt):
    files, *answers = DOUBTS[doubt]
    assert_is_the_network(answered(files(), *answers).case)


@pytest.mark.parametrize(("answer", "wanted"), [("1250", 1250), ("A little over 1", 1.25)])
def test_a_point_that_may_part_thousands_is_asked_about(answer, wanted):
    tables = {
        "depots": [["Depot", "Capacity"], ["A", 9000]],
        "demand": [["Customer", "Demand"], ["K", "1.250"], ["L", 7]],
    }
    files = csv_files(tables | {"rates": [["From", "To", "Cost"], ["A", "K", 2], ["A", "L", 3]]}, ";")
    assert figures(answered(files, ("1.250", answer)).case, "Demand", "demand")["K"] == wanted


@pytest.mark.parametrize(("table", "blank", "words"), [(lane_rows, None, "blank"), (matrix, 0, "is 0")])
@pytest.mark.parametrize(("answer", "lanes"), [("No such lane", 11), ("It costs nothing", 12)])
def test_a_cost_that_is_blank_or_nil_may_be_no_lane(table, blank, words, answer, lanes):
    rows = table()
    rows[1][2] = blank
    assert len(answered(usual(Rates=rows), (words, answer)).case["Lanes"]) == lanes


def test_low_and_high_may_be_sizes_or_a_range():
    rows = [["Plant", "Capacity low", "Capacity high"], *([name, 3000, 5000] for name in SITES)]
    sizes = answered(usual(Depots=rows), ("Capacity low", "Two sizes to choose from")).case
    assert figures(sizes, "Sizes", "capacity")["Avon", "high"] == 5000
    estimate = answered(usual(Depots=rows), ("Capacity low", "The range of one estimate")).case
    assert estimate["Sites"]["capacity"][0].tolist() == [3000, 4000, 4000, 5000]


def test_distances_need_a_cost_per_km():
    case = answered(usual(Rates=None, Miles=matrix("Distance (miles)")), ("per mile", "0,35")).case
    assert case.word("distance_unit") == "mile"
    assert figures(case, "Distances", "distance") == COSTS
    assert case["Lanes"].crisp("cost_per_km").tolist() == [0.35]


def test_a_list_of_assumptions_gives_constants():
    assumptions = [
        ["Parameter", "Value", "Unit"],
        ["Transport cost", 0.2, "EUR per unit per km"],
        ["Fixed cost", 9000, "EUR"],
    ]
    files = usual(
        Depots=[row[:2] for row in site_rows()], Rates=None, Km=matrix("Distance (km)"), Inputs=assumptions
    )
    case = answered(files).case
    assert case["Lanes"].crisp("cost_per_km").tolist() == [0.2]
    assert figures(case, "Sites", "fixed_cost") == dict.fromkeys(SITES, 9000)


def test_a_rate_per_km_may_be_a_vehicles_and_a_limit_on_sites_becomes_a_rule():
    inputs = [["Cost per km", 1.5], ["Truck capacity", 30], ["Max number of warehouses", 2]]
    files = usual(Rates=None, Km=matrix("Distance (km)"), Inputs=inputs)
    case = answered(files, ("whole vehicle", "A whole vehicle"), ("vehicle carry", "30")).case
    assert case["Lanes"].crisp("cost_per_km").tolist() == [0.05]
    assert figures(case, "Sites", "capacity")["Avon"] == 5200
    assert (case["Rules"].text["from"][0], case["Rules"].crisp("at_most")[0]) == ("warehouse", 2)


def test_a_sheet_for_each_month_gives_periods():
    files = usual(
        Buyers=None, Jan=demand_rows(), Feb=scaled(demand_rows(), 1, 2), Depots=[r[::3] for r in site_rows()]
    )
    case = answered(files, ("each give the demand", "Each is for a period"), ("hold one unit", "0")).case
    assert figures(case, "Demand", "demand")["Mall East", "Feb"] == 3680


def test_an_answer_that_does_not_fit_leaves_the_question_open():
    files = usual(Rates=None, Km=matrix("Distance (km)"))
    for answer in ("cheap", "-1", "1,250", "1e999"):
        [question] = api.import_case(files, answers={"cost per km": answer}).questions
        assert "one number" in question.fault


def two_stages(depot):
    return workbook(
        {
            "Plants": [["Plant", "Capacity"], ["Mill", 100]],
            "Depots": [["Depot", "Capacity", "Fixed cost"], [depot, 100, 50], ["Far", 100, 1]],
            "Towns": [["Town", "Demand"], ["Bath", 10], ["York", 20]],
            "Trunk": [["From", "To", "Cost"], ["Mill", depot, 2]],
            "Delivery": [
                ["From", "To", "Cost"],
                [depot, "Bath", 1],
                [depot, "York", 3],
                ["Far", "Bath", 1],
                ["Far", "York", 1],
            ],
        }
    )


@pytest.mark.parametrize("depot", ["Near", "Bath"])
def test_a_depot_supplies_nothing_itself_though_it_shares_a_towns_name(depot):
    assert api.solve(answered(two_stages(depot)).case).plan.objectives["cost"] == pytest.approx(
        50 + 30 * 2 + 10 + 60
    )


def test_goods_pass_through_a_place_that_has_a_demand_of_its_own():
    tables = {
        "nodes": [["Node", "Net supply"], ["A", 30], ["B", -10], ["C", -20]],
        "arcs": [["From", "To", "Cost"], ["A", "B", 1], ["B", "C", 1], ["A", "C", 5]],
    }
    assert api.solve(answered(csv_files(tables)).case).plan.objectives["cost"] == pytest.approx(30 + 20)


def test_a_missing_stage_is_asked_for():
    files = usual(Plants=[["Factory", "Capacity"], ["Mill", 9000]])
    case = answered(files, ("How do goods move", "1"), ("from each factory", "2")).case
    assert figures(case, "Lanes", "cost")["factory", "warehouse"] == 2


def test_months_across_the_top_are_periods_and_yearly_figures_are_shared_out():
    months = [
        ["Customer", "Jan", "Feb", "Mar", "Total"],
        *([name, d, d + 1, d + 2, 3 * d + 3] for name, d in DEMAND.items()),
    ]
    sites = site_rows("Depot", "Annual capacity", "Annual fixed cost", "Handling cost")
    case = answered(usual(Buyers=None, Forecast=months, Depots=sites), ("hold one unit", "0")).case
    assert figures(case, "Demand", "demand")["Mall East", "Mar"] == 1842
    assert len(case["Demand"]) == 12
    assert figures(case, "Sites", "capacity")["Avon"] == pytest.approx(5200 / 12)
    assert figures(case, "Sites", "fixed_cost")["Avon"] == pytest.approx(31000 / 4)


def test_products_across_the_top_and_suppliers_offers():
    tables = {
        "Needs": [["Plant", "Bolts", "Nuts"], ["Leek", 100, 50], ["Ware", 30, 20]],
        "Quotes": [
            ["Supplier", "Item", "Unit price", "Max quantity"],
            ["Acme", "Bolts", 2, 100],
            ["Acme", "Nuts", 1, 100],
            ["Best", "Bolts", 3, 100],
            ["Best", "Nuts", None, 100],
        ],
        "Freight": [[None, "Leek", "Ware"], ["Acme", 1, 1], ["Best", 1, 1]],
    }
    assert api.solve(answered(workbook(tables)).case).plan.objectives["cost"] == pytest.approx(
        200 + 90 + 70 + 200
    )


def test_emissions_become_a_goal():
    case = answered(usual(Rates=with_column(lane_rows(), "CO2 (kg per unit)", range(1, 13)))).case
    assert list(case["Goals"].text["goal"]) == ["co2"]
    assert case["Lanes"].crisp("co2").tolist() == list(range(1, 13))


def test_unlimited_is_no_limit():
    rows = site_rows()
    rows[2][1] = "unlimited"
    assert math.isnan(figures(answered(usual(Depots=rows)).case, "Sites", "capacity")["Brent"])


@pytest.mark.parametrize(
    ("cell", "words"),
    [("about 40", "not a number"), (-5, "-5"), ("#REF!", "error")],
    ids=["text", "negative", "error"],
)
def test_a_problem_names_the_planners_own_file_sheet_and_cell(cell, words):
    rows = [["Title"], [], *([None, *row] for row in site_rows())]
    rows[4][2] = cell
    with pytest.raises(InvalidInput) as refusal:
        api.import_case(usual(Depots=rows))
    [problem] = refusal.value.problems
    assert (problem.sheet, problem.cell) == ("plan.xlsx › Depots", "C5")
    assert words in problem.message


def test_a_problem_in_a_matrix_names_its_cell():
    rows = matrix()
    rows[3][2] = "12..5"
    with pytest.raises(InvalidInput, match=r"rates\.csv!C4"):
        api.import_case(csv_files({"depots": site_rows(), "demand": demand_rows(), "rates": rows}))


def test_towns_with_a_quantity_are_customers_though_some_could_have_a_depot():
    towns = [["Town", "Dept", "Pallets / yr"], ["Paris", 75, 98], ["Lyon", 69, 46], ["Nantes", 44, 21]]
    sites = [["Site", "Rent €/yr", "Capacity (pallets/yr)"], ["Lyon", 3100, 220], ["Lille", 2200, 150]]
    case = answered(
        csv_files({"volumes": towns, "options": sites}), ("one pallet cost per km, in", "0.15")
    ).case
    assert case["Demand"].text["customer"] == ["Paris", "Lyon", "Nantes"]
    assert (case.word("unit"), case.word("span")) == ("pallets", "year")
