"""Names, keys, choices, settings and the choice of model."""

import datetime as dt

import pytest

from engine.workbook.reader import UnknownModel, case_from_rows, read_case
from tests.workbook.support import (
    BOOKS,
    NETWORK,
    PERISHABLE,
    PURCHASES,
    REPAIR,
    SAMPLES,
    clean,
    figures,
    network,
    places,
    purchases,
    refusal,
    saved,
    workbook_of,
)


def periods(defined, referred):
    return purchases(
        Demand=[["customer", "product", "period", "demand"], *(["Town", "Oil", name, 1] for name in defined)],
        Budgets=[["customer", "period", "budget"], ["Town", referred, 9]],
    )


@pytest.mark.parametrize(
    ("defined", "referred", "stored"),
    [
        ("Spring  sale", " SPRING\u00a0SALE", "Spring  sale"),
        ("Été", "E\u0301te\u0301", "Été"),
        ("پاييز", "پاییز", "پاييز"),
        ("NA", "na", "NA"),
        (1, "1.0", "1"),
        ("۱", 1.0, "۱"),
        *(
            (dt.datetime(2026, 3, 1), typed, "2026-03-01")
            for typed in (
                "2026/3/1",
                "1.3.2026",
                "01/03/2026",
                "3/1/26",
                "1 Mar 2026",
                "March 1, 2026",
                "Mar-26",
            )
        ),
        ("2026-03-01 00:00:00", dt.date(2026, 3, 1), "2026-03-01 00:00:00"),
    ],
)
def test_a_name_is_stored_as_where_it_is_defined(defined, referred, stored):
    assert periods([defined], referred)["Budgets"].text["period"] == [stored]


@pytest.mark.parametrize(
    ("defined", "referred"),
    [
        (["007"], 7),
        (["1.1"], "1.10"),
        (["01/02/2026"], "02/01/2026"),
        ([dt.date(2026, 1, 2), dt.date(2026, 2, 1)], "01/02/2026"),
    ],
)
def test_names_that_only_look_alike_stay_apart(defined, referred):
    assert places(refusal(periods, defined, referred)) == ["Budgets!B2"]


@pytest.mark.parametrize("typed", [None, "*", "All"])
def test_every(typed):
    assert periods([1], typed)["Budgets"].text["period"] == [""]


def test_every_cannot_define_a_name():
    assert places(refusal(periods, ["all"], None)) == ["Demand!C2"]


def test_free_labels_have_one_spelling():
    rows = figures(clean("appliances"))
    shouted = [list(row) for row in rows["Lanes"]]
    shouted[-1][2] = shouted[-1][2].upper()
    assert figures(case_from_rows(REPAIR, rows | {"Lanes": shouted})) == rows


def test_sites_share_one_set_of_names():
    assert places(refusal(network, Customers=[*NETWORK["Customers"], ["north", 1]])) == ["Customers!A4"]
    rows = figures(clean("appliances"))
    (error,) = refusal(case_from_rows, REPAIR, rows | {"Buyers": [*rows["Buyers"], ["factory", 1]]})
    assert "already the name of the factory" in error.message


def test_a_missing_sheet_does_not_make_every_name_unknown():
    sheets = {name: rows for name, rows in NETWORK.items() if name != "Plants"}
    assert places(refusal(read_case, saved(workbook_of(sheets)), BOOKS)) == ["Plants"]


def test_the_models_own_check_runs_only_on_sound_cells():
    backwards = [["from", "to", "cost"], ["Ash", "North", 1]]
    assert "No lane can run" in refusal(network, Lanes=backwards)[0].message
    assert places(refusal(network, Lanes=[*backwards, ["North", "Ash", "x"]])) == ["Lanes!C3"]
    assert "no row in Prices" in purchases(Prices=PURCHASES["Prices"][:2]).warnings[0].message


def test_a_break_is_part_of_the_key():
    tariff = [["supplier", "from_quantity", "discount"], ["Mill", 10, 0.1], ["Mill", 20, 0.2]]
    assert len(purchases(Discounts=tariff)["Discounts"]) == 2
    assert places(refusal(purchases, Discounts=[*tariff, ["mill", "20", 0.3]])) == ["Discounts!A4"]


def test_equally_specific_rows_clash_unless_a_finer_row_settles_every_overlap():
    def prices(*rows):
        headings = ["customer", "supplier", "product", "period", "price"]
        return purchases(Prices=[headings, [None, "Works", None, None, 1], *rows])

    rivals = [None, "Mill", "Oil", None, 4], [None, "Mill", None, 1, 5]
    (error,) = refusal(prices, *rivals)
    assert error.cell == "A4"
    assert 'product "Oil", period "1"' in error.message
    assert prices(*rivals, [None, "Mill", "Oil", 1, 6])["Prices"].find("Town", "Mill", "Oil", "1") == 3
    assert prices(*rivals, ["Town", "Mill", "Oil", 1, 6])["Prices"].find("Town", "Mill", "Oil", "1") == 3
    assert len(prices(rivals[0], [None, "Works", None, 1, 5])["Prices"]) == 3


@pytest.mark.parametrize(("typed", "stored"), [(False, "no"), ("N", "no"), (" YES", "yes"), (None, "yes")])
def test_yes_or_no(typed, stored):
    rows = figures(clean("appliances"))
    settings = [[name, typed if name == "must_repair" else value] for name, value in rows["Settings"]]
    assert case_from_rows(REPAIR, rows | {"Settings": settings}).word("must_repair") == stored


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [("rule", "necesity", "necessity"), ("model", "recyling-network", "recycling-network")],
)
def test_a_misspelt_choice_is_refused(name, typed, meant):
    workbook = workbook_of({**NETWORK, "Settings": [["setting", "value"], [name, typed]]})
    (error,) = refusal(read_case, saved(workbook), BOOKS)
    assert places([error]) == ["Settings!B2"]
    assert f'Did you mean "{meant}"?' in error.message


@pytest.mark.parametrize(
    "headings", [[], [["Parameter", "Figure"]], [["Our settings"], [], ["Setting", "Value"]]]
)
def test_settings_under_any_headings(headings):
    assert network(Settings=[*headings, ["Alpha", "60%"], ["weight cost", 2]]).number("alpha") == 0.6


def test_a_setting_as_three_rows_or_twice():
    rows = figures(clean("fresh-produce"))
    others = [row for row in rows["Settings"] if row[0] != "unit_cost"]
    three = [["unit_cost_low", 1], ["unit_cost_mode", 2], ["unit_cost_high", 4]]
    case = case_from_rows(PERISHABLE, rows | {"Settings": others + three})
    assert case.settings["unit_cost"].tolist() == [[1, 2, 2, 4]]
    assert (
        "again"
        in refusal(network, Settings=[["setting", "value"], ["alpha", 0.5], ["alpha", 0.6]])[0].message
    )
    assert (
        "unit_cost is missing" in refusal(case_from_rows, PERISHABLE, rows | {"Settings": others})[0].message
    )


@pytest.mark.parametrize("name", SAMPLES)
def test_the_sheets_tell_the_model(name):
    case = clean(name)
    rows = figures(case)
    rows["Settings"] = [row for row in rows["Settings"] if row[0] != "model"]
    assert read_case(saved(workbook_of(rows)), BOOKS, model="perishable").model == case.model


def test_the_planner_is_asked_where_nothing_tells_the_model():
    data = saved(workbook_of({"Demand": PURCHASES["Demand"]}))
    with pytest.raises(UnknownModel):
        read_case(data, BOOKS)
    assert "Offers" in places(refusal(read_case, data, BOOKS, model="supplier-selection"))
    assert "no choice for model" in refusal(read_case, data, BOOKS, model="other")[0].message
