"""One network as different planners and systems keep it. Each must give that network, with no question."""

import pytest

from tests.support.own_tables import (
    COSTS,
    DEMAND,
    SITES,
    answered,
    assert_is_the_network,
    csv_files,
    demand_rows,
    lane_rows,
    matrix,
    scaled,
    site_rows,
    turned,
    usual,
    with_column,
    workbook,
)


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def french(number):
    return f"{number:,}".replace(",", "\u00a0").replace(".", ",")


def persian(number):
    return f"{number:,}".translate(str.maketrans("0123456789,.", "۰۱۲۳۴۵۶۷۸۹٬٫"))


def tableau(corner=None, edges=("Capacity", "Fixed cost", "Handling cost"), foot="Demand"):
    rows = matrix(corner)
    for place, heading in enumerate(edges):
        rows = with_column(rows, heading, [own[place] for own in SITES.values()])
    return [*rows, [foot, *DEMAND.values()]]


def indented(rows, by=1):
    return [[*[None] * by, *row] for row in rows]


def beside(*tables):
    height = max(map(len, tables))
    padded = [[*rows, *[[None] * len(rows[0])] * (height - len(rows))] for rows in tables]
    return [[cell for row in line for cell in (*row, None)] for line in zip(*padded, strict=True)]


def solver_sheet():
    costs = [[*row[:5], None, *row[5:]] for row in tableau()[:-1]]
    shipped = [[site, 0, 0, 0, 0, 0] for site in SITES]
    return [
        ["Warehouse location model"],
        [],
        ["Unit shipping costs"],
        *costs,
        [],
        ["Shipments"],
        [None, *DEMAND, "Total"],
        *shipped,
        ["Received", 0, 0, 0, 0],
        ["Demand", *DEMAND.values()],
    ]


def coded():
    """Lanes use the codes of the sites, and the names of the customers."""
    codes = {site: 4100 + place for place, site in enumerate(SITES)}
    return usual(
        Depots=[["Site code", "Site name", "Max volume", "Rent", "Picking cost per unit"]]
        + [[codes[name], name, *own] for name, own in SITES.items()],
        Buyers=[["Customer name", "Account no.", "Postcode", "Forecast"]]
        + [
            [name, 70_010 + place, 10115 + place, wanted]
            for place, (name, wanted) in enumerate(DEMAND.items())
        ],
        Rates=[["Ship from", "Ship to", "Tariff"], *([codes[a], b, cost] for (a, b), cost in COSTS.items())],
    ), {name: str(code) for name, code in codes.items()}


SOURCES = {
    "plain": usual,
    "a sheet with only headings": lambda: usual(Later=[["Product", "Volume"]]),
    "sheets and columns in another order": lambda: workbook(
        {
            "Sheet1": [row[::-1] for row in lane_rows("Source", "Sink", "Unit shipping cost")],
            "Sheet2": [row[::-1] for row in demand_rows("Client", "Requirement")],
            "Sheet3": [row[::-1] for row in site_rows("Facility", "Max output", "Overhead", "Variable cost")],
        }
    ),
    "ERP headings": lambda: csv_files(
        {
            "WHS_MASTER": site_rows("WHSE_CODE", "MAX_CAP", "FIX_COST_PA", "VAR_COST"),
            "CUST_DMD": demand_rows("CUST_NO", "FCST_QTY"),
            "RATE_CARD": lane_rows("ORIG", "DEST", "FRT_RATE"),
        }
    ),
    "camel case": lambda: csv_files(
        {
            "a": site_rows("plantName", "maxCapacity", "fixedCost", "processingCost"),
            "b": demand_rows("marketName", "unitsRequired"),
            "c": lane_rows("plantName", "marketName", "costPerUnit"),
        }
    ),
    "slips in headings": lambda: usual(
        Depots=site_rows("Warehose", "Capacty", "Fixed costs", "Handlng cost")
    ),
    "German": lambda: csv_files(
        {
            "Standorte": site_rows("Lager", "Kapazität (Stück)", "Fixkosten (€)", "Umschlagkosten je Stück"),
            "Kunden": demand_rows("Kunde", "Jahresbedarf"),
            "Frachtraten": lane_rows("Von", "Nach", "Transportkosten"),
        },
        ";",
        german,
        "cp1252",
    ),
    "French": lambda: csv_files(
        {
            "entrepôts": site_rows("Entrepôt", "Capacité", "Coût fixe", "Coût de manutention"),
            "clients": demand_rows("Client", "Demande annuelle"),
            "transport": matrix("Coût de transport (€/unité)"),
        },
        ";",
        french,
    ),
    "Persian": lambda: csv_files(
        {
            "کارخانه‌ها": site_rows("كارخانه", "ظرفيت توليد", "هزینه‌ی احداث", "هزینه متغیر هر واحد"),
            "بازارها": demand_rows("نمایندگی", "میزان نیاز"),
            "کرایه": lane_rows("از", "به", "نرخ کرایه"),
        },
        "\t",
        persian,
    ),
    "money as text": lambda: csv_files(
        {"sites": site_rows(), "demand": demand_rows(), "freight": lane_rows()}, ",", lambda n: f"{n:,}"
    ),
    "a tableau": lambda: workbook(
        {"Sheet1": tableau("From \\ To", ("Supply", "Fixed cost", "Variable cost"))}
    ),
    "a tableau on its side": lambda: workbook(
        {"Model": [["Cost per unit"], [], *indented(turned(tableau()))]}
    ),
    "a tableau with a gap before its edges": lambda: workbook(
        {"Data": [*([*row[:5], None, *row[5:]] for row in tableau()[:-1]), [], tableau()[-1]]}
    ),
    "a Solver sheet": lambda: workbook({"Sheet1": solver_sheet()}),
    "customers down the side": lambda: usual(Rates=turned(matrix())),
    "a matrix with totals": lambda: usual(
        Rates=[
            *with_column(matrix(), "Total", [sum(row[1:]) for row in matrix()[1:]]),
            ["Total", *(sum(COSTS[s, c] for s in SITES) for c in DEMAND), sum(COSTS.values())],
        ]
    ),
    "a cost column for each site": lambda: usual(
        Buyers=[
            ["Customer", "Demand", *(f"Cost from {site}" for site in SITES)],
            *([name, wanted, *(COSTS[site, name] for site in SITES)] for name, wanted in DEMAND.items()),
        ],
        Rates=None,
    ),
    "lists on their side": lambda: usual(Depots=turned(site_rows()), Buyers=turned(demand_rows())),
    "tables under each other": lambda: workbook(
        {
            "Plan": [
                ["Network study, third draft"],
                [],
                ["Our depots"],
                *site_rows(),
                ["Source: the finance department, last March"],
                [],
                [],
                *demand_rows(),
                [],
                ["Freight per unit"],
                [],
                *matrix(),
            ]
        }
    ),
    "tables with no gap": lambda: workbook({"Plan": [*site_rows(), *demand_rows(), *lane_rows()]}),
    "tables side by side": lambda: workbook({"Plan": beside(site_rows(), demand_rows(), lane_rows())}),
    "a printed report": lambda: usual(
        Buyers=[
            ["Demand report"],
            ["Printed:", "2026-03-01"],
            *demand_rows(),
            ["Grand total", sum(DEMAND.values())],
        ],
        Rates=[*lane_rows()[:5], [], *lane_rows()[5:9], [], lane_rows()[0], *lane_rows()[9:]],
    ),
    "subtotals and a bare sum": lambda: usual(
        Buyers=[
            *demand_rows()[:3],
            ["Kiosks total", 3380],
            *demand_rows()[3:],
            ["Malls total", 3315],
            [None, 6695],
        ]
    ),
    "a pivot table's blank repeats": lambda: usual(
        Rates=[
            [row[0] if place % 4 == 1 or not place else None, *row[1:]]
            for place, row in enumerate(lane_rows())
        ]
    ),
    "units under the headings": lambda: usual(
        Depots=[site_rows()[0], [None, "t", "000 EUR", "EUR/t"], *scaled(site_rows(), 2, 0.001)[1:]]
    ),
    "one flat export": lambda: csv_files(
        {
            "export": [
                ["DC", "DC capacity", "DC fixed cost", "Handling cost", "Store", "Store demand", "Freight"],
                *([site, *SITES[site], name, DEMAND[name], cost] for (site, name), cost in COSTS.items()),
            ]
        }
    ),
    "one list of all places": lambda: usual(
        Depots=[
            ["Location", "Type", "Capacity", "Fixed cost", "Handling cost", "Demand"],
            *([name, "Warehouse", *own, None] for name, own in SITES.items()),
            *([name, "Customer", None, None, None, wanted] for name, wanted in DEMAND.items()),
        ],
        Buyers=None,
    ),
    "a table for each figure": lambda: csv_files(
        {
            "capacity": [["name", "value"], *([name, own[0]] for name, own in SITES.items())],
            "fixed_cost": [["name", "value"], *([name, own[1]] for name, own in SITES.items())],
            "handling_cost": [["name", "value"], *([name, own[2]] for name, own in SITES.items())],
            "demand": demand_rows("name", "value"),
            "shipping_cost": lane_rows("i", "j", "value"),
        }
    ),
    "thousands, months and kilograms": lambda: usual(
        Depots=scaled(
            scaled(
                site_rows("Depot", "Capacity (kg/month)", "Fixed cost (k€/year)", "Handling (€/t)"),
                1,
                1000 / 12,
            ),
            2,
            0.001,
        ),
        Buyers=demand_rows("Customer", "Tonnes per year"),
        Rates=scaled(lane_rows("From", "To", "€ per 100 kg"), 2, 0.1),
    ),
    "columns that no plan needs": lambda: usual(
        Depots=with_column(with_column(site_rows(), "Employees", [12, 40, 9]), "Manager", ["A", "B", "C"]),
        Buyers=with_column(
            with_column(demand_rows(), "Revenue", [9, 8, 7, 5]), "Served from", ["Avon"] * 2 + ["Colne"] * 2
        ),
        Rates=with_column(lane_rows(), "Transit days", [1, 2, 3] * 4),
    ),
    "plants, which another model has too": lambda: usual(
        Depots=None,
        Plants=site_rows("Plant", "Capacity (t/a)", "Fixed operating cost", "Unit variable cost"),
    ),
    "a corner that speaks of the columns": lambda: usual(Rates=matrix("To")),
    "From and To in the margins": lambda: workbook(
        {
            "S": [
                [None, None, "To"],
                *(["From" if at == 1 else None, *row] for at, row in enumerate(tableau())),
            ]
        }
    ),
    "demand in one row": lambda: usual(Buyers=None, Demand=[list(DEMAND), list(DEMAND.values())]),
    "a list with no headings": lambda: usual(Buyers=None, Demand=demand_rows()[1:]),
    "both ends in one column": lambda: usual(
        Rates=[["Route", "Cost"], *([" - ".join(pair), cost] for pair, cost in COSTS.items())]
    ),
    "a rate card for each site": lambda: usual(
        Rates=None, **{s: [["Customer", "Freight"], *([c, COSTS[s, c]] for c in DEMAND)] for s in SITES}
    ),
    "a sum on top and an average below": lambda: usual(
        Buyers=[demand_rows()[0], ["All customers", 6695], *demand_rows()[1:], ["Average", 6695 / 4]]
    ),
    "rates for customers with no demand": lambda: usual(Rates=[*lane_rows(), ["Avon", "Closed shop", 4]]),
}


@pytest.mark.parametrize("source", SOURCES)
def test_gives_the_network_with_no_question(source):
    assert_is_the_network(answered(SOURCES[source]()).case)


def test_codes_and_names_are_matched_through_the_table_that_has_both():
    files, codes = coded()
    sites = {codes[name]: own for name, own in SITES.items()}
    costs = {(codes[site], customer): cost for (site, customer), cost in COSTS.items()}
    assert_is_the_network(answered(files).case, sites=sites, costs=costs)


def test_sites_and_customers_may_both_be_numbered_from_one():
    number = {name: str(place) for names in (SITES, DEMAND) for place, name in enumerate(names, 1)}

    def numbered(rows):
        return [[int(number[cell]) if cell in number else cell for cell in row] for row in rows]

    files = usual(
        Depots=numbered(site_rows()), Buyers=numbered(demand_rows()), Rates=numbered(matrix("Warehouse"))
    )
    assert_is_the_network(
        answered(files).case,
        {number[name]: own for name, own in SITES.items()},
        {number[name]: own for name, own in DEMAND.items()},
        {(number[a], number[b]): cost for (a, b), cost in COSTS.items()},
    )


@pytest.mark.parametrize("mark", [None, "-", "x", "n/a"])
def test_a_gap_in_a_matrix_is_no_lane(mark):
    rows = matrix()
    rows[1][1] = mark
    costs = {pair: cost for pair, cost in COSTS.items() if pair != ("Avon", "Kiosk North")}
    assert_is_the_network(answered(usual(Rates=rows)).case, costs=costs)


def test_a_customer_may_be_called_total():
    def renamed(rows):
        return [["Total" if cell == "Mall West" else cell for cell in row] for row in rows]

    case = answered(usual(Buyers=renamed(demand_rows()), Rates=renamed(matrix()))).case
    assert (
        dict(zip(case["Demand"].text["customer"], case["Demand"].crisp("demand"), strict=True))["Total"]
        == 1475
    )
    assert len(case["Lanes"]) == 12


@pytest.mark.parametrize(
    "headings",
    [
        [["Customer", "Demand min", "Demand", "Demand max"]],
        [["Customer", "Low", "Most likely", "High"]],
        [["Customer", "Demand", None, None], [None, "Pessimistic", "Expected", "Optimistic"]],
        [[None, "Demand", None, None], ["Customer", "Min", "Mode", "Max"]],
    ],
)
def test_three_columns_are_one_estimate(headings):
    rows = [*headings, *([name, wanted - 100, wanted, wanted + 300] for name, wanted in DEMAND.items())]
    case = answered(usual(Buyers=None, Demand=rows)).case
    assert case["Demand"]["demand"].tolist() == [[d - 100, d, d, d + 300] for d in DEMAND.values()]
