"""Bad input gets its sheet and cell."""

from io import BytesIO

import openpyxl
import pytest

from engine import load_case
from engine.core.locations import sample_path
from engine.models.registry import MODELS
from tests.models.network.cases import errors_of, uploaded

PLACED = "site|level|latitude|longitude \n Near|plant|50|4 \n Far|plant|40|4"
RECIPE = {
    "Supply": "site|product \n plant|A",
    "Production": "site|recipe \n plant|Mix",
    "Demand": "customer|product|demand \n Shop|B|1",
}


def rule(headings, row):
    return {"Rules": f"rule|measure|{headings} \n Mine|{row}"}


def place(problem):
    return "!".join(filter(None, (problem.sheet, problem.cell)))


@pytest.mark.parametrize(
    ("where", "words", "changes"),
    [
        ("Lanes!A2", 'The nearest is "plant"', {"Lanes": "from|to|cost \n plnt|Shop|1"}),
        ("Supply!A2", 'No site has the level "customer"', {"Supply": "site \n customer"}),
        ("Sites!A2", "both a site and a level", {"Sites": "site|level \n Near|Near \n Far|plant"}),
        (
            "Sites!A4",
            "both a site and a level",
            {"Sites": "site|level \n Near|plant \n Far|plant \n Plant|plant"},
        ),
        ("Demand", "missing", {"Demand": None, "Lanes": "from|to|cost \n plant|customer|1"}),
        (
            "Lanes!A3",
            "A2 both apply to Near, Shop",
            {"Lanes": "from|to|cost \n Near|customer|1 \n plant|Shop|2"},
        ),
        (
            "Supply!A3",
            "both apply to Near, A, 1",
            {
                "Demand": "customer|product|period|demand \n Shop|A|1|5",
                "Supply": "site|product|period \n Near|A \n Near||1",
            },
        ),
        (
            "Lanes!A2",
            "longitude for Shop",
            {"Sites": PLACED, "Lanes": "from|to|cost_per_km \n plant|customer|1"},
        ),
        (
            "Lanes!A2",
            "distance is a goal",
            {"Lanes": "from|to|cost \n Near|Shop|1", "Goals": "goal \n distance"},
        ),
        (
            "Lanes!A2",
            "max_distance",
            {"Lanes": "from|to|cost \n Near|Shop|1", "Modes": "mode|max_distance \n van|5"},
        ),
        (
            "Lanes!D2",
            "already 5 apart in Distances!C2",
            {
                "Lanes": "from|to|cost|distance \n Near|Shop|1|7",
                "Distances": "from|to|distance \n Near|Shop|5",
            },
        ),
        ("Lanes!C2", "no mode named", {"Lanes": "from|to|mode \n Near|Shop|van"}),
        ("Lanes!A3", "to itself", {"Lanes": "from|to|cost \n Near|Shop|1 \n Near|Near|1"}),
        ("Lanes!A3", "two customers", {"Lanes": "from|to|cost \n Near|Shop|1 \n Shop|customer|1"}),
        ("Sites!C2", "has no longitude", {"Sites": "site|level|latitude \n Near|plant|50 \n Far|plant"}),
        (
            "Demand!B2",
            "no period named",
            {"Periods": "period \n Jan", "Demand": "customer|period|demand \n Shop|Feb|1"},
        ),
        (
            "Demand!B2",
            "has several",
            {"Demand": "customer|product|demand \n Shop||1 \n Shop|A|1 \n Shop|B|1"},
        ),
        ("Returns!A2", "has a name", {"Returns": "returned_as|rate \n Used|0.5"}),
        ("Scenarios!B2", "add up to 0.9", {"Scenarios": "scenario|probability \n a|0.5 \n b|0.4"}),
        ("Recipes!A2", "something from nothing", RECIPE | {"Recipes": "recipe|product|makes \n Mix|B|1"}),
        (
            "Recipes!A2",
            "Mix and Split make something",
            RECIPE
            | {"Recipes": "recipe|product|uses|makes \n Mix|A|1 \n Mix|B||2 \n Split|B|1 \n Split|A||1"},
        ),
        (
            "Recipes!A2",
            "need a Supply",
            RECIPE | {"Supply": None, "Recipes": "recipe|product|uses|makes \n Mix|A|1 \n Mix|B||2"},
        ),
        (
            "Outlets!B2",
            "cost has no bound",
            {"Supply": "site|unit_cost \n plant|2", "Outlets": "site|unit_cost \n Near|-3"},
        ),
        (
            "Outlets!B2",
            "cost has no bound",
            {"Supply": "site|capacity \n plant|1e15", "Outlets": "site|unit_cost \n Near|-3"},
        ),
        (
            "Supply!B2",
            "jobs has no bound",
            {
                "Supply": "site|unit_jobs \n plant|2",
                "Outlets": "site \n Near",
                "Goals": "goal|sense \n jobs|max",
            },
        ),
        ("Goals!A2", "No column counts", {"Goals": "goal \n co2"}),
        ("Goals!A2", "already has the name", {"Goals": "goal \n loss"}),
        ("Goals!A2", "cannot name a goal", {"Goals": "goal \n CO2 (kg)"}),
        (
            "Supply!B2",
            "is maximised",
            {"Supply": "site|order_jobs \n plant|2", "Goals": "goal|sense \n jobs|max"},
        ),
        (
            "Goals!A6",
            "can have 4 goals",
            {
                "Lanes": "from|to|a|b|distance \n Near|Shop|1|1|1",
                "Goals": "goal \n a \n b \n service \n distance \n bad case cost",
            },
        ),
        ("Rules!B2", "no bound", rule("from", "open|plant")),
        ("Rules!C2", "is above at_most", rule("at_least|at_most", "open|3|2")),
        ("Rules!D2", "did you mean 60%", rule("to|at_most", "share|Shop|60")),
        ("Rules!C2", "Name it under to", rule("to|at_most", "share||0.6")),
        ("Rules!B2", "needs a distance", {"Lanes": "distance \n 5", **rule("at_least", "within|0.6")}),
        ("Rules!C2", "only at_most", rule("at_least", "sources|2")),
        ("Rules!C2", "takes no each", rule("each|at_most", "open|from|2")),
        ("Rules!C2", 'Did you mean "period"', rule("each|at_most", "flow|from, periods|2")),
        ("Rules!C2", "counts sites", rule("from|at_most", "open|Shop|2")),
        ("Rules!C2", "no product named", rule("product|at_most", "flow|Oil|2")),
    ],
)
def test_an_error_has_its_cell(where, words, changes):
    [error] = errors_of(**changes)
    assert place(error) == where
    assert words in error.message


@pytest.mark.parametrize(
    ("where", "words", "changes"),
    [
        ("Lanes!C3", "are free", {"Lanes": "from|to|cost|capacity \n plant|customer|2 \n Near|Shop||50"}),
        (
            "Outages!C2",
            "none is given for Near",
            {"Scenarios": "scenario|probability \n a|1", "Outages": "scenario|site|lost \n a|Near|0.5"},
        ),
        ("Sites!B2", 'add the goal "jobs"', {"Sites": "site|Fixed jobs (people) \n Near|5 \n Far"}),
        ("Sites!B1", 'Did you mean "fixed_cost"', {"Sites": "site|fixed_cots \n Near|5 \n Far"}),
        (
            "Supply!B3",
            'Did you mean "Oil"',
            {
                "Demand": "customer|product|demand \n Shop|Oil|1",
                "Supply": "site|product \n Near|Oil \n Far|Oils x",
            },
        ),
        ("Discounts!A2", "no effect", {"Discounts": "site|from_quantity|discount \n Near|5|0.1"}),
        ("Modes!A2", "no vehicle_capacity", {"Modes": "mode|trip_cost \n van|5"}),
        ("Lanes!D2", "arrive in time", {"Lanes": "from|to|cost|lead_time \n Near|Shop|1|2 \n Far|Shop|1"}),
        ("Goals!A2", "needs no row", {"Goals": "goal \n Cost"}),
        ("Goals!B2", "its own sense", {"Goals": "goal|sense \n service|min"}),
        ("Today!A2", "No lane joins", {"Today": "from|to \n Near|Far"}),
        ("Rules!A2", "counts nothing", rule("from|to|at_most", "flow|Near|Far|2")),
        (
            "Settings!B3",
            "weight_profit",
            {"settings": {"weight_cost": 1}, "Demand": "customer|demand|price \n Shop|1|5"},
        ),
    ],
)
def test_a_warning_has_its_cell(where, words, changes):
    [warning] = uploaded(**changes).warnings
    assert place(warning) == where
    assert words in warning.message


@pytest.mark.parametrize(
    "changes",
    [
        {"Lanes": "from|to|cost \n Near|customer|1 \n plant|Shop|2 \n Near|Shop|0"},
        {"Sites": "site|level \n Near|near \n Far|plant"},
        {"Supply": "site|unit_cost \n plant|2", "Outlets": "site|unit_cost \n Near|-1"},
        {
            "Supply": "site \n plant",
            "Outlets": "site|unit_cost \n Near|-1",
            "Sites": "site|level|capacity \n Near|plant|900 \n Far|plant",
        },
        {
            "Demand": None,
            "Pickups": "customer|quantity \n Shop|5",
            "Lanes": "from|to|cost \n customer|plant|1",
        },
    ],
)
def test_what_only_looks_wrong_is_accepted(changes):
    assert uploaded(**changes).warnings == ()


@pytest.mark.parametrize(("places", "products", "count"), [(1500, 1, "2,250,000"), (300, 30, "2,700,000")])
def test_too_many_lanes_are_refused_before_they_are_built(places, products, count):
    [error] = errors_of(
        Sites="\n".join(["site|level", *(f"S{n}|depot" for n in range(places))]),
        Demand="\n".join(
            ["customer|product|demand", *(f"C{n}|P{p}|1" for n in range(places) for p in range(products))]
        ),
        Lanes="from|to|cost \n S1|C1|1 \n depot|customer|1",
    )
    assert place(error) == "Lanes!A3"
    assert f"opens {count} lanes" in error.message


def test_a_blank_product_under_a_name_repeats_it():
    case = uploaded(Demand="customer|product|demand \n Shop|A|1 \n Hut||2 \n Shop|B|3")
    assert (case["Demand"].text["product"], list(map(place, case.warnings))) == (
        ["A", "A", "B"],
        ["Demand!B3"],
    )


@pytest.mark.parametrize("model", MODELS)
def test_a_workbook_that_names_no_model_is_recognised_beside_the_network(model):
    workbook = openpyxl.load_workbook(sample_path(MODELS[model].sample))
    assert workbook["Settings"]["B2"].value == model
    workbook["Settings"]["B2"] = None
    workbook.save(file := BytesIO())
    assert load_case(file.getvalue(), name="case.xlsx").model == model
