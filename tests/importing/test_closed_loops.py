"""Workbooks with returns give the same least cost as the same network typed as a template."""

from functools import cache

import numpy as np
import pytest

from engine import api
from engine.case.rows import case_to_rows
from engine.geography.gazetteer import find
from engine.models.network.sheets import BOOK
from engine.workbook.reader import case_from_rows
from tests.support.own_tables import answered, csv_files, figures, turned, workbook

# Name, town, capacity, fixed cost and unit cost.
SITES = {
    "plant": [("Alpha", "Lille", 900, 4000, 20), ("Beta", "Toulouse", 700, 3000, 23)],
    "depot": [("North", "Reims", 800, 1500, 2), ("South", "Lyon", 900, 1200, 1.5)],
    "collection": [("Bin East", "Dijon", 300, 500, 1.25), ("Bin West", "Nantes", 200, 350, 1)],
    "recycler": [("Verdi", "Rouen", 400, 300, 3), ("Terra", "Lyon", 250, 200, 3.5)],
}
CUSTOMERS = [("Lyon", 400, 0.3), ("Nantes", 300, 0.25), ("Marseille", 200, 0.1), ("Strasbourg", 100, 0.4)]
OUT = {("plant", "depot"): 0.01, ("depot", "customer"): 0.03}
LEGS = OUT | {("customer", "collection"): 0.025, ("collection", "recycler"): 0.015}
FIGURES = ["City", "Capacity", "Fixed cost", "Handling cost"]


def place(town):
    found = find(town, "France")[0]
    return [found.latitude, found.longitude]


def typed(legs=LEGS, levels=tuple(SITES), **sheets):
    rows = {
        "Settings": [["setting", "value"], ["model", "network"]],
        "Sites": [
            ["site", "level", "capacity", "fixed_cost", "unit_cost", "latitude", "longitude"],
            *([name, level, *own, *place(town)] for level in levels for name, town, *own in SITES[level]),
        ],
        "Customers": [["customer", "latitude", "longitude"], *([c, *place(c)] for c, _, _ in CUSTOMERS)],
        "Demand": [["customer", "demand"], *([name, demand] for name, demand, _ in CUSTOMERS)],
        "Returns": [["customer", "rate"], *([name, rate] for name, _, rate in CUSTOMERS)],
        "Lanes": [["from", "to", "cost_per_km"], *([*leg, rate] for leg, rate in legs.items())],
    }
    return least_cost(case_from_rows(BOOK, {name: own for name, own in (rows | sheets).items() if own}))


@cache
def usual_cost():
    return typed()


def least_cost(case):
    return api.solve(case, objective="cost").plan.objectives["cost"]


def assert_costs(imported, expected):
    assert least_cost(imported.case) == pytest.approx(expected, rel=1e-6), "\n".join(imported.read)


def sites(level, *headings):
    return [[*headings, *FIGURES[len(headings) - 1 :]], *map(list, SITES[level])]


def customers(*headings, back=lambda demand, rate: rate):
    return [list(headings), *([name, demand, back(demand, rate)] for name, demand, rate in CUSTOMERS)]


def legs(headings, *names):
    return [
        list(headings),
        *([*name.split("|"), rate] for name, rate in zip(names, LEGS.values(), strict=False)),
    ]


def tables(**changed):
    names = ("Plant to depot", "Depot to customer", "Customer to collection", "Collection to recycler")
    every = {
        "Plants": sites("plant", "Plant", "City", "Capacity", "Fixed cost", "Production cost per unit"),
        "Depots": sites("depot", "Depot"),
        "Collection centres": sites("collection", "Centre"),
        "Recyclers": sites("recycler", "Name"),
        "Customers": customers("Town", "Demand", "Returned %"),
        "Freight": legs(["Leg", "€ per unit per km"], *names),
    }
    every |= {name.replace("_", " "): rows for name, rows in changed.items()}
    return {name: rows for name, rows in every.items() if rows}


def loop(**changed):
    return workbook(tables(**changed))


def abroad(titles, headings, demand, freight, *names):
    kinds = zip(SITES, titles.split("|"), strict=True)
    own = {title: sites(level, *headings.split("|")) for level, title in kinds}
    title, *columns = demand.split("|")
    return workbook(own | {title: customers(*columns), "T": legs(freight.split("|"), *names)})


def only_demand():
    return [row[:2] for row in customers("Town", "Demand", "")]


def per_km(one, other, leg):
    """What a unit costs between two towns, by the law of cosines."""
    (a, b), (c, d) = np.radians(place(one)), np.radians(place(other))
    cosine = np.sin(a) * np.sin(c) + np.cos(a) * np.cos(c) * np.cos(b - d)
    return float(LEGS[leg] * 6371 * np.arccos(min(cosine, 1))) + 1e-9


def pairs(leg):
    ends = [SITES.get(level) or [(c, c) for c, _, _ in CUSTOMERS] for level in leg]
    return [[a[0], b[0], per_km(a[1], b[1], leg)] for a in ends[0] for b in ends[1]]


def matrix(leg):
    rows = pairs(leg)
    starts, ends = (list(dict.fromkeys(row[at] for row in rows)) for at in (0, 1))
    return [[None, *ends], *([start, *(row[2] for row in rows if row[0] == start)] for start in starts)]


NO_SITES = dict.fromkeys(["Plants", "Depots", "Collection_centres", "Recyclers"])
SOURCES = {
    "a tab for each level": loop,
    "whole percentages": lambda: loop(
        Customers=customers("Town", "Demand", "Return rate", back=lambda _, rate: 100 * rate)
    ),
    "per cent signs": lambda: csv_files(
        tables(Customers=customers("Town", "Demand", "Take-back share", back=lambda _, r: f"{r:.0%}"))
    ),
    "bare shares": lambda: loop(Customers=customers("Town", "Demand", "Returns")),
    "quantities": lambda: loop(Customers=customers("Town", "Demand", "Returns", back=lambda d, r: d * r)),
    "bare quantities": lambda: loop(
        Customers=customers("Customer", "Units", "Units returned", back=lambda d, r: d * r)
    ),
    "a tab of returns": lambda: loop(
        Customers=only_demand(), Returns=[["Town", "Quantity"], *([c, d * r] for c, d, r in CUSTOMERS)]
    ),
    "a tab of shares": lambda: loop(
        Customers=only_demand(), Returns=[["Town", "%"], *([c, 100 * r] for c, _, r in CUSTOMERS)]
    ),
    "other words, in two columns": lambda: loop(
        Collection_centres=None,
        Recyclers=None,
        Returns_hubs=sites("collection", "Hub"),
        Recycling=sites("recycler", "Plant"),
        Freight=legs(
            ["From", "To", "Cost per unit-km"],
            *("Factory|Warehouse", "Warehouse|Stores", "Stores|Returns hub", "Returns hub|Recycling plant"),
        ),
    ),
    "legs among the parameters": lambda: loop(
        Freight=legs(
            ["Parameter", "Value"],
            *(f"Freight {start} to {end} (€/unit/km)" for start, end in LEGS),
        )
    ),
    "one list of sites": lambda: loop(
        **NO_SITES,
        Sites=[
            ["Site", "Type", *FIGURES],
            *([name, level.title(), *rest] for level, own in SITES.items() for name, *rest in own),
        ],
    ),
    "kinds in the names of sites": lambda: loop(
        **NO_SITES,
        Sites=[["Site", *FIGURES], *([f"{kind} {s[1]}", *s[1:]] for kind, own in SITES.items() for s in own)],
    ),
    "legs under headings of their own": lambda: loop(
        Freight=legs(["Leg", "Cost per unit-km"], *(f"Returns or not: {a} to {b}" for a, b in LEGS))
    ),
    "returns by the month": lambda: loop(
        Customers=customers("Town", "Annual sales", "Collected per month", back=lambda d, r: d * r / 12)
    ),
    "a list of lanes": lambda: loop(
        Freight=[["From", "To", "Cost"], *(row for leg in LEGS for row in pairs(leg))]
    ),
    "matrices, either way round": lambda: loop(
        Freight=None,
        **{f"Cost {at}": turned(matrix(leg)) if at > 1 else matrix(leg) for at, leg in enumerate(LEGS)},
    ),
    "Spanish": lambda: abroad(
        "Plantas|Almacenes|Centros de recogida|Plantas de reciclaje",
        "Nombre|Ciudad|Capacidad|Coste fijo|Coste por unidad",
        "Clientes|Ciudad|Demanda|% devoluciones",
        "Tramo|€ por unidad y km",
        *("Planta a almacén", "Almacén a cliente", "Cliente a centro de recogida", "Recogida a reciclaje"),
    ),
    "German": lambda: abroad(
        "Werke|Lager|Sammelstellen|Verwerter",
        "Name|Stadt|Kapazität|Fixkosten|Kosten je Stück",
        "Kunden|Stadt|Bedarf|Rücklaufquote",
        "Strecke|€ je Stück und km",
        *("Werk → Lager", "Lager → Kunde", "Kunde → Sammelstelle", "Sammelstelle → Verwerter"),
    ),
    "French": lambda: abroad(
        "Usines|Entrepôts|Points de collecte|Recycleurs",
        "Nom|Ville|Capacité|Coût fixe|Coût unitaire",
        "Clients|Ville|Demande|Taux de retour",
        "Flux|€ par unité et km",
        *("Usine - entrepôt", "Entrepôt - client", "Client - collecte", "Collecte - recycleur"),
    ),
    "Persian": lambda: abroad(
        "کارخانه‌ها|انبارها|مراکز جمع‌آوری|مراکز بازیافت",
        "نام|شهر|ظرفیت|هزینه ثابت|هزینه هر واحد",
        "مشتریان|شهر|تقاضا|درصد برگشتی",
        "مسیر|هزینه هر واحد در کیلومتر",
        *("کارخانه به انبار", "انبار به مشتری", "مشتری به مرکز جمع‌آوری", "مرکز جمع‌آوری به بازیافت"),
    ),
    "levels in words that are not known": lambda: loop(
        Collection_centres=None,
        Recyclers=None,
        Kiosks=sites("collection", "Name"),
        Smelters=sites("recycler", "Name"),
        Freight=legs(
            ["Leg", "€ per unit per km"],
            *("Plant to depot", "Depot to customer", "Customer to kiosk", "Kiosk to smelter"),
        ),
    ),
    "sites that go by their towns": lambda: loop(
        Depots=[row[1:] for row in sites("depot", "Depot")],
        Recyclers=[row[1:] for row in sites("recycler", "Name")],
    ),
}


@pytest.mark.parametrize("source", SOURCES)
def test_gives_the_loop_with_no_question(source, tmp_path):
    imported = answered(files := SOURCES[source]())
    assert_costs(imported, usual_cost())
    (mapping := tmp_path / "mapping.toml").write_text(imported.mapping, "utf-8")
    assert case_to_rows(answered(files, mapping=mapping).case) == case_to_rows(imported.case)


def test_sites_keep_their_names_and_making_is_not_handling():
    case = answered(loop()).case
    assert set(case["Sites"].text["site"]) == {site[0] for own in SITES.values() for site in own}
    assert figures(case, "Supply", "unit_cost") == {"Alpha": 20, "Beta": 23}
    assert figures(case, "Sites", "unit_cost")["Alpha"] == 0


def test_without_freight_both_chains_are_asked():
    imported = answered(
        loop(Freight=None),
        ("How do goods move", "plant → depot → customer"),
        ("Where does it go", "customer → collection centre → recycler"),
        ("cost per km", "0.02"),
    )
    assert_costs(imported, typed(dict.fromkeys(LEGS, 0.02)))


def test_legs_that_name_no_ends_are_asked():
    imported = answered(
        loop(Freight=legs(["Leg", "€ per unit per km"], "Trunk", "Last mile", "Reverse")),
        ("Trunk", "plant → depot"),
        ("Last mile", "depot → customer"),
        ("Reverse", "customer → collection centre → recycler"),
    )
    assert_costs(imported, typed(LEGS | {("collection", "recycler"): 0.025}))


def test_a_bare_rate_for_a_leg_is_asked():
    files = loop(Freight=legs(["Route", "Rate"], *map(" to ".join, LEGS)))
    assert_costs(answered(files, ("What is", "Each km"), ("vehicle", "One unit")), usual_cost())


def test_a_column_of_returns_that_is_not_understood_is_asked():
    files = loop(Customers=customers("Town", "Demand", "Zwroty"))
    assert_costs(answered(files, ("comes back", "Zwroty, as a share of the demand")), usual_cost())


@pytest.mark.parametrize(
    ("changed", "answers"),
    [({}, [("per cent", "20")]), ({"Assumptions": [["Parameter", "Value"], ["Return rate", "20%"]]}, [])],
)
def test_one_share_for_all(changed, answers):
    imported = answered(loop(Customers=only_demand(), **changed), *answers)
    assert_costs(imported, typed(Returns=[["customer", "rate"], [None, 0.2]]))


def test_what_a_recycler_pays_is_earned_and_a_yield_is_not_passed_over():
    rows = [
        [*row, extra, share]
        for row, extra, share in zip(
            sites("recycler", "Name"),
            ["Scrap value (€/unit)", 5, 1],
            ["Recovery rate", 0.8, 0.7],
            strict=True,
        )
    ]
    imported = answered(loop(Recyclers=rows), ("Who gets", "We earn it"), ("Recovery rate", "Leave it out"))
    assert_costs(imported, typed(Outlets=[["site", "unit_cost"], ["Verdi", -5], ["Terra", -1]]))


def back_to_the_plants():
    names = ("Plant to depot", "Depot to customer", "Customer to collection", "Collection to plant")
    return loop(Recyclers=None, Freight=legs(["Leg", "€ per unit per km"], *names))


@pytest.mark.parametrize("reused", [False, True])
def test_returns_that_reach_a_plant_are_not_sold_again_unasked(reused):
    answers = [("becomes", "They can go out again as new"), ("as good as new", "6")]
    imported = answered(back_to_the_plants(), *(answers if reused else [("becomes", "They end there")]))
    levels = ("plant", "depot", "collection")
    expected = typed(
        OUT | {("customer", "collection"): 0.025, ("collection", "plant"): 0.015},
        Sites=[
            ["site", "level", "capacity", "fixed_cost", "unit_cost", "latitude", "longitude"],
            *(
                [name, level, most, fixed, cost * (level != "plant"), *place(town)]
                for level in levels
                for name, town, most, fixed, cost in SITES[level]
            ),
        ],
        Demand=[["customer", "product", "demand"], *([c, "new", demand] for c, demand, _ in CUSTOMERS)],
        Returns=[["customer", "returned_as", "rate"], *([c, "old", rate] for c, _, rate in CUSTOMERS)],
        Supply=[["site", "product", "unit_cost"], ["Alpha", "new", 20], ["Beta", "new", 23]],
        Outlets=[["site", "product"], ["plant", "old"]],
        Recipes=reused and [["recipe", "product", "uses", "makes"], ["r", "old", 1, 0], ["r", "new", 0, 1]],
        Production=reused and [["site", "recipe", "unit_cost"], ["plant", "r", 6]],
    )
    assert_costs(imported, expected)


def test_returns_with_no_sites_of_their_own_are_asked_about():
    freight = legs(["Leg", "€ per unit per km"], "Plant to depot", "Depot to customer")
    files = loop(Collection_centres=None, Recyclers=None, Freight=freight)
    without = answered(files, ("Where does it go", "Plan without the returns"))
    assert_costs(without, typed(OUT, ("plant", "depot"), Returns=None))
    answers = ("Where does it go", "customer → depot"), ("per km", "0.03"), ("becomes", "They end there")
    assert api.solve(answered(files, *answers).case).plan.columns["purchases"]["quantity"].sum() == (
        pytest.approx(1000)
    )


def test_each_of_several_products_comes_back():
    rows = [[c, product, demand / 2, rate] for c, demand, rate in CUSTOMERS for product in ("Pumps", "Fans")]
    imported = answered(loop(Customers=[["Town", "Product", "Demand", "Return %"], *rows]))
    assert_costs(imported, usual_cost())


def test_a_chain_that_only_collects():
    pickups = [["Town", "Returns"], *([c, demand * rate] for c, demand, rate in CUSTOMERS)]
    files = loop(Plants=None, Depots=None, Customers=pickups, Freight=None)
    imported = answered(
        files, ("Where does it go", "customer → collection centre → recycler"), ("km", "0.02")
    )
    back = dict.fromkeys(LEGS.keys() - OUT.keys(), 0.02)
    pickups[0] = ["customer", "quantity"]
    assert_costs(
        imported, typed(back, ("collection", "recycler"), Demand=None, Returns=None, Pickups=pickups)
    )


def test_where_nothing_comes_back_the_return_sites_stay_shut():
    answers = ("per cent", "0"), ("Then what", "Nothing, in this plan")
    imported = answered(loop(Customers=only_demand()), *answers)
    assert_costs(imported, typed(OUT, ("plant", "depot"), Returns=None))


def test_a_production_cost_stays_with_a_plant_that_is_supplied():
    names = ("Supplier to plant", "Plant to depot", "Depot to customer")
    files = loop(
        Suppliers=[["Supplier", "City", "Price"], ["Ore", "Metz", 4]],
        Collection_centres=None,
        Recyclers=None,
        Customers=only_demand(),
        Freight=legs(["Leg", "€ per unit per km"], *names),
    )
    case = answered(files).case
    assert figures(case, "Supply", "unit_cost") == {"Ore": 4}
    assert figures(case, "Sites", "unit_cost")["Alpha"] == 20
