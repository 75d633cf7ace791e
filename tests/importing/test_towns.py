"""Coordinates from the names of towns."""

import pytest

from engine import api
from engine.importing.questions import Interview
from engine.importing.towns import locate, towns_map
from tests.support.own_tables import answered, csv_files, figures, workbook

RATE = ("cost per km", "0.1")


def towns(*names, depots=("Leeds depot", "DC Swindon")):
    return workbook(
        {
            "Demand": [["Town", "Pallets per year"], *([name, 100] for name in names)],
            "Candidates": [["Warehouse", "Rent per year"], *([name, 5000] for name in depots)],
        }
    )


def test_towns_and_candidate_warehouses_need_only_a_rate():
    imported = answered(towns("Glasgow", "Sheffield", "Cardiff", "Nottingham"), RATE)
    assert figures(imported.case, "Customers", "latitude")["Glasgow"] == pytest.approx(55.86, abs=0.1)
    assert figures(imported.case, "Sites", "longitude")["Leeds depot"] == pytest.approx(-1.55, abs=0.1)
    assert any("GeoNames" in line for line in imported.read)
    assert api.solve(imported.case).plan.status == "optimal"


def test_an_ambiguous_town_is_a_question_and_its_state_settles_it():
    depots = ("Chicago", "Dallas")
    asked = api.import_case(
        towns("Springfield", "Denver", depots=depots), answers={"cost per km": 1}
    ).questions
    assert "Springfield, Illinois, United States" in asked[0].choices
    tables = {
        "shops": [
            ["Store", "City", "State", "Demand"],
            ["S1", "Springfield", "IL", 5],
            ["S2", "Denver", "CO", 5],
        ],
        "sites": [["Plant", "Fixed cost"], *([name, 900] for name in depots)],
    }
    case = answered(csv_files(tables), RATE).case
    assert figures(case, "Customers", "latitude")["S1"] == pytest.approx(39.8, abs=0.1)


@pytest.mark.parametrize(("answer", "north"), [("Sheffield, England", 53.38), ("51.5, -0.1", 51.5)])
def test_a_place_that_is_not_found_is_asked_for(answer, north):
    case = answered(towns("Glasgow", "Cardiff", "Nottingham", "Xqzw"), RATE, ("Xqzw", answer)).case
    assert figures(case, "Customers", "latitude")["Xqzw"] == pytest.approx(north, abs=0.1)


def test_persian_names():
    tables = {
        "شهرها": [["شهر", "تقاضا"], ["شیراز", 5], ["تبریز", 8]],
        "انبارها": [["انبار", "هزینه ثابت"], ["انبار یزد", 90], ["انبار تهران", 70]],
    }
    case = answered(workbook(tables), RATE).case
    assert figures(case, "Sites", "latitude")["انبار یزد"] == pytest.approx(31.9, abs=0.1)


def test_with_only_towns_each_may_have_a_site():
    files = csv_files({"demand": [["City", "Demand"], ["Hamburg", 5], ["München", 8], ["Köln", 3]]})
    case = answered(
        files, ("come from", "A site could open at any customer"), RATE, ("fixed cost", "400")
    ).case
    assert figures(case, "Sites", "fixed_cost") == {"Hamburg": 400, "München": 400, "Köln": 400}
    assert figures(case, "Sites", "latitude") == figures(case, "Customers", "latitude")


def test_a_template_that_lacks_only_coordinates_gets_them():
    sheets = {
        "Settings": [["setting", "value"], ["model", "network"], ["currency", "EUR"], ["detour", 1.3]],
        "Sites": [["site", "level", "fixed_cost"], ["Hamburg", "plant", 0], ["Leipzig", "depot", 50]],
        "Demand": [["customer", "demand_low", "demand_likely", "demand_high"], ["Dresden", 4, 5, 7]],
        "Lanes": [["from", "to", "cost_per_km"], ["plant", "depot", 0.1], ["depot", None, 0.3]],
    }
    case = answered(workbook(sheets)).case
    assert (case.word("currency"), case.number("detour")) == ("EUR", 1.3)
    assert case["Demand"]["demand"].tolist() == [[4, 5, 5, 7]]
    assert case["Lanes"].keys == [("plant", "depot", "", ""), ("depot", "", "", "")]
    assert figures(case, "Customers", "latitude")["Dresden"] == pytest.approx(51.05, abs=0.1)


def test_the_country_of_the_list_comes_before_larger_namesakes_abroad():
    names = ["Valencia", "CC Cordoba", "León", "Vigo", "Xqzw"]
    ask = Interview({"town Xqzw": "Cartagena"})
    located = {address[0]: town for address, town in locate([(name,) for name in names], ask).items()}
    assert {town.country for town in located.values()} == {"Spain"}
    assert [question.choices[0] for question in ask.open] == ["Cartagena, Murcia, Spain"]
    drawn = towns_map(located)
    assert [place.name for place in drawn.places] == names[:-1]
    assert "4 in Spain" in drawn.caption
