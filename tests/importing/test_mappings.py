"""Mappings are kept, edited and used again."""

import zipfile
from io import BytesIO

import pytest

from engine import InvalidInput, api
from engine.case.rows import case_to_rows
from engine.models.registry import MODELS
from engine.workbook.files import size_limits
from tests.support.own_tables import (
    DEMAND,
    answered,
    assert_is_the_network,
    csv_files,
    demand_rows,
    figures,
    lane_rows,
    scaled,
    site_rows,
    usual,
    workbook,
)

ODD = ("Warehouse", "Kapasitas (000)", "Fixed cost", "Handling cost")


def export(month, sites=None, demand=None):
    sites = sites or scaled(site_rows(*ODD), 1, 0.001)
    rates = scaled(lane_rows("From", "To", "Cost per truck"), 2, 20)
    return csv_files(
        {f"sites {month}": sites, f"demand {month}": demand or demand_rows(), f"rates {month}": rates}
    )


@pytest.fixture
def kept(tmp_path):
    path = tmp_path / "mapping.toml"
    path.write_text(answered(export("May"), ("Kapasitas", "Its capacity"), ("truck", "20")).mapping, "utf-8")
    return path


def edited(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")
    return path


def test_next_months_export_goes_through_with_other_names_rows_and_column_order(kept):
    sites = [row[::-1] for row in scaled(site_rows(*ODD), 1, 0.001)]
    files = export("June", sites, scaled(demand_rows(), 1, 1.1))
    assert_is_the_network(answered(files, mapping=kept).case, demand={n: 1.1 * d for n, d in DEMAND.items()})


def test_an_export_that_has_lost_a_column_says_which(kept):
    with pytest.raises(InvalidInput, match=r'sites June\.csv.*"Fixed cost"'):
        api.import_case(export("June", [[*row[:2], row[3]] for row in site_rows(*ODD)]), mapping=kept)


def test_every_answer_in_a_kept_mapping_still_counts(kept):
    assert kept.read_text("utf-8").count("answer =") == 1
    case = answered(export("May"), mapping=edited(kept, 'answer = "20"', "answer = 10")).case
    assert figures(case, "Lanes", "cost")["Avon", "Kiosk North"] == 7


def test_a_factor_a_filter_a_constant_and_give_or_take(kept):
    edited(
        kept,
        'fields.demand = "Demand"',
        'fields.demand = { column = "Demand", factor = 2 }\ndrop.Customer = ["mall west"]',
    )
    edited(kept, 'fields.fixed_cost = "Fixed cost"', "fields.fixed_cost = { value = 5000 }")
    edited(kept, "\n[tables]", '\n[give_or_take]\n"Demand.demand" = [0.1, 0.25]\n[tables]')
    case = answered(export("May"), mapping=kept).case
    assert case["Demand"]["demand"].tolist() == [
        [1.8 * d, 2 * d, 2 * d, 2.5 * d] for d in list(DEMAND.values())[:3]
    ]
    assert set(case["Sites"].crisp("fixed_cost")) == {5000}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 1", "version = 2", "newer"),
        ("version = 1", "", "version = 1"),
        ("\n[tables]", "\n[tables", "cannot be read"),
        ('sheet = "Demand"', 'sheet = "Demnd"', 'Did you mean "Demand"'),
        (
            'fields.demand = "Demand"',
            'fields.demand = { column = "Demand", factr = 2 }',
            'Did you mean "factor"',
        ),
        (
            'fields.demand = "Demand"',
            'fields.demand = { column = "Demand", factor = "__import__(1)" }',
            "valid number",
        ),
        (
            'fields.demand = "Demand"',
            'fields.demand = { column = "Demand", factor = inf }',
            "ordinary number",
        ),
        ('fields.demand = "Demand"', 'fields.demand = { value = "2 * 3" }', "a number as its value"),
        ('fields.demand = "Demand"', 'fields.wish = "Demand"', "wish"),
        ("fields.fixed_cost =", "fields.fixed_cots =", "fixed_cots"),
        ('model = "network"', 'model = "netwerk"', "netwerk"),
        ('answer = "20"', "", "needs a key and an answer"),
    ],
)
def test_a_faulty_mapping_is_refused_with_its_reason(kept, old, new, words):
    with pytest.raises(InvalidInput, match=words):
        api.import_case(export("May"), mapping=edited(kept, old, new))


def test_odd_text_in_headings_survives_the_mapping(tmp_path):
    files = usual(Depots=site_rows("Warehouse", 'Kap "x" \\ [[feed]] # é', "Fixed cost", "Handling cost"))
    path = tmp_path / "m.toml"
    path.write_text(api.import_case(files).mapping, "utf-8")
    path.write_text(answered(files, mapping=edited(path, 'answer = ""', "answer = 1")).mapping, "utf-8")
    assert_is_the_network(answered(files, mapping=path).case)


def test_a_zip_may_hold_workbooks_and_csv_files():
    stream = BytesIO()
    files = workbook({"Depots": site_rows(), "Buyers": demand_rows()}) | csv_files({"rates": lane_rows()})
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in (files | {"readme.md": b"Hello"}).items():
            archive.writestr(f"export/{name}", data)
    assert_is_the_network(answered({"all.zip": stream.getvalue()}).case)


def test_the_limits_hold_for_all_files_together(monkeypatch):
    monkeypatch.setattr(size_limits, "ROWS", 20)
    files = (
        workbook({"Rates": lane_rows()})
        | workbook({"D": site_rows()}, "d.xlsx")
        | csv_files({"b": demand_rows()})
    )
    with pytest.raises(InvalidInput, match="more rows than the limit"):
        api.import_case(files)


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a.csv": b""}, "No table"),
        ({"a.txt": b"Dear all,\n\nsee you soon.\n"}, "No table"),
        ({"a.zip": b"PK nothing"}, "damaged"),
        ({"a.xlsx": b"%PDF"}, "not a workbook"),
        (csv_files({"staff": [["Name", "Age"], ["A", 30], ["B", 41]]}), "No demand"),
    ],
)
def test_files_with_nothing_to_plan_are_refused(files, words):
    with pytest.raises(InvalidInput, match=words):
        api.import_case(files)


@pytest.mark.parametrize("model", [name for name in MODELS if name != "network"])
def test_another_model_is_taken_when_its_sheets_fit(model):
    case = MODELS[model].generate(3, 1)
    rows = case_to_rows(case)
    tables = {
        f"Our {name}": [
            [str(cell).replace(",", ";") if isinstance(cell, tuple) else cell for cell in row] for row in own
        ]
        for name, own in rows.items()
        if len(own) > 1
    }
    imported = case_to_rows(answered(workbook(tables)).case)
    for name in rows.keys() - {"Settings"}:
        assert str(imported[name]) == str(rows[name]), name
