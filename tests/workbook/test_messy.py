"""Cases as people type them, and other people's spreadsheets that are no cases at all."""

import json

import pytest

from engine.workbook.reader import UnknownModel, read_case
from tests.workbook.support import BOOKS, ROOT, SAMPLES, clean, figures, places, refusal, sample

MESSY = ROOT / "tests" / "messy"
PUBLIC = ROOT.parent / "shared" / "public" / "spreadsheets"
EXPECTED = json.loads((MESSY / "expected.json").read_text(encoding="utf-8"))
CAUSES = {
    "triple-became-negative.xlsx": "Excel reads an estimate typed as (234,254,292) as this negative number",
    "triple-became-date.xlsx": "Excel turns an estimate typed as 2/3/4 into a date",
    "triple-out-of-order.xlsx": "the middle value is above",
    "share-as-whole-number.xlsx": "did you mean 75%?",
    "misspelt-site.xlsx": 'The nearest is "Firuzabad plant"',
    "error-cell.xlsx": "shows the error #DIV/0!",
    "unsaved-formula.xlsx": "formula has no saved value",
    "duplicate-row.xlsx": 'Period "1" is listed twice',
}


def anonymous(case):
    """The content with each name replaced by its rank of first appearance, since some files rename things."""
    ranks = {}
    sheets = figures(case)
    return {
        name: sorted(
            repr([ranks.setdefault(cell, len(ranks)) if isinstance(cell, str) else cell for cell in row])
            for row in rows
        )
        for name, rows in sheets.items()
    }


@pytest.mark.parametrize("entry", [e for e in EXPECTED if "same_as" in e], ids=lambda entry: entry["file"])
def test_a_messy_file_reads_as_its_clean_case(entry):
    expected = clean(entry["same_as"].removesuffix(".xlsx"))
    assert anonymous(read_case(MESSY / entry["file"], BOOKS)) == anonymous(expected)


@pytest.mark.parametrize("entry", [e for e in EXPECTED if "cause" in e], ids=lambda entry: entry["file"])
def test_a_broken_file_is_refused_at_its_cell_with_the_cause(entry):
    errors = refusal(read_case, MESSY / entry["file"], BOOKS)
    assert places(errors) == [f"{entry['sheet']}!{entry['cell']}"]
    assert CAUSES[entry["file"]] in errors[0].message


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests" / "cases").glob("*.xlsx")), ids=lambda path: path.stem
)
def test_a_clean_case_gives_no_warning(path):
    assert read_case(path, BOOKS).warnings == ()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_has_the_figures_of_its_test_case(name):
    def business(case):
        rows = figures(case)
        wording = ("title", "about", "currency", "unit", "emission_unit", "method", "alpha")
        own = [row for row in rows["Settings"] if not (row[0] in wording or row[0].startswith("weight_"))]
        return rows | {"Settings": own, "Locations": []}

    case = sample(name)
    assert business(case) == business(clean(name))
    assert case.warnings == ()
    assert any(word in case.word("about").lower() for word in ("published", "generated"))


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public spreadsheets are not beside this checkout")
def test_spreadsheets_that_are_no_cases_get_a_clear_message():
    paths = [path for path in PUBLIC.iterdir() if path.suffix in (".xlsx", ".xls", ".ods")]
    assert paths
    for path in paths:
        with pytest.raises(UnknownModel, match="fit no model"):
            read_case(path, BOOKS)
        errors = refusal(read_case, path, BOOKS, model="perishable")
        assert any("The sheet Demand is missing" in error.message for error in errors)
