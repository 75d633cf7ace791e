"""Other people's files, as they keep them, reach their known least costs."""

import json
from pathlib import Path

import pytest

from engine import api
from engine.cli import main
from tests.support.own_tables import answered

OWN = Path(__file__).parents[1] / "own"
REAL = Path(__file__).parents[3] / "shared" / "public" / "real"
ANSWERS = {
    "plants": [
        ('"Low" and "High"', "Two sizes to choose from"),
        ("which way", "From row to column"),
        ("same lanes", "freight_costs + variable_costs"),
        ("container", "1000"),
        ("in thousands", "In thousands"),
    ],
    "netflow": [],
    "phones": [("planned for", "Annual_Returns"), ("need any of them", "No, leave them out")],
    "lot-size": [("come from", "Factory"), ("set-up", "500"), ("hold one unit", "1")],
}


def least_cost(case):
    return api.solve(case, objective="cost").plan.objectives["cost"]


@pytest.mark.parametrize(
    "known", json.loads((OWN / "expected.json").read_text()), ids=lambda known: known["source"]
)
def test_the_command_imports_with_no_question(known, tmp_path, capsys):
    assert main(["import", str(OWN / known["source"]), "-o", str(tmp_path / "case.xlsx")]) == 0
    assert "-> Demand" in capsys.readouterr().out
    assert least_cost(api.load_case(tmp_path / "case.xlsx")) == pytest.approx(known["least_cost"], rel=1e-6)


@pytest.mark.skipif(not REAL.is_dir(), reason="The public data in ../shared is not here.")
@pytest.mark.parametrize("folder", ANSWERS)
def test_public_files_reach_their_published_optimum(folder):
    best = {known["case"]: known["best"] for known in json.loads((REAL / "expected.json").read_text())}
    case = answered(REAL / folder, *ANSWERS[folder]).case
    assert least_cost(case) == pytest.approx(best[f"{folder}.xlsx"], rel=1e-6)


def test_the_command_writes_no_case_until_its_questions_are_answered_in_the_mapping(tmp_path, capsys):
    source, case, mapping = (tmp_path / name for name in ("needs.csv", "case.xlsx", "mapping.toml"))
    source.write_text("Week,Need\n1,10\n2,30\n")
    command = ["import", str(source), "-o", str(case), "--json", "--save-mapping", str(mapping)]
    for again, answers in (([], ['"Mill"']), (["--mapping", str(mapping)], ["100", "2"])):
        assert main([*command, *again]) == 2
        printed = json.loads(capsys.readouterr().out)
        assert (printed["status"], len(printed["questions"]), case.exists()) == (
            "questions",
            len(answers),
            False,
        )
        for answer in answers:
            mapping.write_text(
                mapping.read_text("utf-8").replace('answer = ""', f"answer = {answer}", 1), "utf-8"
            )
    assert main([*command, "--mapping", str(mapping)]) == 0
    assert json.loads(capsys.readouterr().out)["status"] == "ok"
    assert least_cost(api.load_case(case)) == pytest.approx(100 + 30 * 2)


def test_the_command_does_not_overwrite_a_source(tmp_path):
    source = tmp_path / "export.xlsx"
    source.write_bytes(before := (OWN / "export.xlsx").read_bytes())
    assert main(["import", str(source), "-o", str(source)]) == 2
    assert source.read_bytes() == before
