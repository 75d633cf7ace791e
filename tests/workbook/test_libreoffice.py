"""Workbooks after another spreadsheet program has saved them."""

import datetime as dt
import os
import shutil
import subprocess

import pytest

from engine.workbook.reader import read_case
from engine.workbook.writing.writer import write_case
from tests.workbook.support import (
    BOOKS,
    NETWORK,
    PURCHASES,
    ROOT,
    SAMPLES,
    figures,
    places,
    refusal,
    sample,
    workbook_of,
    zipped,
)

pytestmark = pytest.mark.skipif(
    not shutil.which("soffice") and os.environ.get("CI") != "true", reason="LibreOffice is not installed"
)

FORMATS = ("xlsx", "xls", "ods")
EVERY_SHEET_AS_CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,false,false,false,false,-1"
MESSY = ("merged-keys", "persian")


def formulas():
    headings, north, south = NETWORK["Plants"]
    plants = [[*headings, "jobs", "accidents"], [*north, "=3+4", '=IF(1,"",2)'], [*south, "=1-1"]]
    return workbook_of({**NETWORK, "Plants": plants})


def error():
    workbook = formulas()
    workbook["Plants"]["D3"] = "=1/0"
    return workbook


def merged_and_dated():
    demand = [PURCHASES["Demand"][0], ["Town", "Oil", dt.date(2026, 3, 1), 5]]
    prices = [["period", "supplier", "price"], ["1 Mar 2026", "Mill", 4], [None, "Works", 5]]
    workbook = workbook_of({**PURCHASES, "Demand": demand, "Prices": prices})
    workbook["Prices"].merge_cells("A2:A3")
    workbook["Lanes"].sheet_state = "hidden"
    return workbook


@pytest.fixture(scope="module")
def resaved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("libreoffice")
    for make in (formulas, error, merged_and_dated):
        make().save(folder / f"{make.__name__}.xlsx")
    (folder / "written.xlsx").write_bytes(write_case(read_case(ROOT / "tests/messy/odd-names.xlsx", BOOKS)))
    sources = [
        *folder.glob("*.xlsx"),
        *(ROOT / "sample_data" / f"{name}.xlsx" for name in SAMPLES),
        *(ROOT / "tests" / "messy" / f"{name}.xlsx" for name in MESSY),
    ]
    office = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    for target in (*FORMATS, EVERY_SHEET_AS_CSV):
        command = [*office, "--convert-to", target, "--outdir", folder / "saved", *sources]
        subprocess.run(command, check=True, capture_output=True, timeout=300)

    def read(name, kind):
        if kind != "csv":
            return read_case(folder / "saved" / f"{name}.{kind}", BOOKS)
        return read_case(zipped({p.name: p.read_bytes() for p in folder.glob(f"saved/{name}-*.csv")}), BOOKS)

    return read


@pytest.mark.parametrize("kind", [*FORMATS, "csv"])
@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_keeps_its_content(resaved, name, kind):
    case = resaved(name, kind)
    assert figures(case, 12) == figures(sample(name), 12)
    assert case.warnings == ()


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("name", MESSY)
def test_a_messy_file_keeps_its_content(resaved, name, kind):
    assert figures(resaved(name, kind)) == figures(
        read_case(ROOT / "tests" / "messy" / f"{name}.xlsx", BOOKS)
    )


@pytest.mark.parametrize("kind", [*FORMATS, "csv"])
def test_formulas_count_by_their_value_and_an_error_is_refused(resaved, kind):
    plants = resaved("formulas", kind)["Plants"]
    assert (plants.crisp("jobs").tolist(), plants.crisp("accidents").tolist()) == ([7, 0], [0, 0])
    (problem,) = refusal(resaved, "error", kind)
    assert problem.cell == "D3"
    assert "#DIV/0!" in problem.message


@pytest.mark.parametrize("kind", FORMATS)
def test_merged_cells_dates_and_hidden_sheets(resaved, kind):
    case = resaved("merged_and_dated", kind)
    assert case["Prices"].text["period"] == ["2026-03-01", "2026-03-01"]
    assert places(case.warnings) == ["Lanes"]


def test_names_that_look_like_formulas_stay_text(resaved):
    assert figures(resaved("written", "ods")) == figures(
        read_case(ROOT / "tests/messy/odd-names.xlsx", BOOKS)
    )
