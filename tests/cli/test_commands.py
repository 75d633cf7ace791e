import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook

from engine import api
from engine.cli import main
from engine.core.errors import AuditFailed, NoPlanInTime
from engine.core.locations import version
from engine.models.registry import MODELS

TESTS = Path(__file__).parents[1]
DRINKS = TESTS / "cases" / "soft-drinks.xlsx"


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def ask(run):
    """The exit status and the one strict JSON object on standard output."""

    def ask(*words):
        status, out, _ = run(*words, "--json")
        return status, json.loads(out, parse_constant=pytest.fail)

    return ask


def failing(error):
    def solve(*_, **__):
        raise error

    return solve


def test_version(run):
    assert run("--version")[:2] == (0, f"alphacut {version()}\n")


@pytest.mark.parametrize("model", MODELS)
def test_a_sample_checks_and_a_blank_template_does_not(run, ask, tmp_path, model):
    path = tmp_path / "case.xlsx"
    assert run("template", model, "-o", path, "--sample")[0] == 0
    assert ask("check", path) == (0, {"status": "ok", "problems": [], "model": model})
    assert run("template", model, "-o", path)[0] == 0
    assert ask("check", path)[0] == 2


@pytest.mark.parametrize(
    ("model", "name"), [("nonesuch", "a.xlsx"), ("perishable", "a.csv"), ("perishable", "no/a.xlsx")]
)
def test_template_refuses_a_bad_model_or_path(run, tmp_path, model, name):
    status, _, error = run("template", model, "-o", tmp_path / name)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert error.startswith("Error: ")


@pytest.mark.parametrize("command", ["check", "solve", "pareto"])
def test_a_bad_cell_is_located(ask, command):
    status, answer = ask(command, TESTS / "messy" / "share-as-whole-number.xlsx")
    assert (status, answer["status"]) == (2, "invalid")
    assert ("error", "Customers", "C3") in [
        (p["severity"], p["sheet"], p["cell"]) for p in answer["problems"]
    ]


def test_check_lists_warnings_and_still_passes(run, ask):
    path = TESTS / "messy" / "titles-and-notes.xlsx"
    status, answer = ask("check", path)
    assert (status, {problem["severity"] for problem in answer["problems"]}) == (0, {"warning"})
    assert answer["problems"][0]["message"] in run("check", path)[1]


def test_solve_applies_its_options_and_gives_the_plan(ask):
    options = (
        "--rule jimenez --alpha 0.6 --alpha demand=0.9 --method weighted --weights cost=3,social=1 "
        "--cap cost=9e6"
    )
    status, answer = ask("solve", DRINKS, *options.split())
    expected = {
        "rule": "jimenez",
        "alpha": 0.6,
        "alpha_by_group": {"demand": 0.9},
        "method": "weighted",
        "weights": {"cost": 0.75, "impact": 0, "social": 0.25},
        "caps": {"cost": 9e6},
    }
    assert (status, answer["status"]) == (0, "optimal")
    assert {key: answer["settings"][key] for key in expected} == expected
    assert answer["score"] == pytest.approx(
        0.75 * answer["satisfaction"]["cost"] + 0.25 * answer["satisfaction"]["social"]
    )
    assert answer["payoff"]["cost"]["cost"] <= answer["objectives"]["cost"] * (1 + 1e-4)
    opening = sum(row["fixed_cost"] for row in answer["tables"]["sites"] if row["open"] is True)
    assert opening == pytest.approx(answer["components"]["cost"]["opening sites"])


def test_one_objective_gives_its_row_and_a_missing_number_is_null(ask):
    _, answer = ask("solve", TESTS / "cases" / "engine-oil-unlimited.xlsx", "--objective", "cost", "--gap", 0)
    assert answer["objectives"] == pytest.approx({"cost": 1319290, "pollution": 4.44, "employment": 27.17})
    assert not answer.keys() & {"score", "satisfaction", "payoff"}
    assert answer["tables"]["spend"][0]["budget"] is None


def test_pareto_recommends_one_point(ask):
    status, answer = ask("pareto", DRINKS, "--grid", 3, "--method", "augmecon")
    assert status == 0
    assert answer.keys() >= {"status", "points", "payoff", "metrics", "solves"}
    assert sorted(point["recommended"] for point in answer["points"])[-2:] == [False, True]
    assert answer["points"][0].keys() == {"objectives", "gap", "recommended"}


def test_text_shows_names_as_typed_and_the_report_is_written(run, tmp_path):
    report = tmp_path / "plan.xlsx"
    status, out, _ = run(
        "solve", TESTS / "messy" / "odd-names.xlsx", "--objective", "cost", "--report", report
    )
    assert status == 0
    assert "1,530,810" in out
    assert "![x](logo.png) <b>&" in out
    assert "Orders" in load_workbook(report).sheetnames


def test_no_plan_names_its_causes(run, ask):
    path = TESTS / "cases" / "engine-oil-printed.xlsx"
    status, answer = ask("solve", path)
    assert (status, answer["status"], answer["highest_feasible_alpha"]) == (3, "infeasible", None)
    assert [(cause["sheet"], cause["cell"]) for cause in answer["causes"]] == [
        ("Budgets", "C4"),
        ("Budgets", "C5"),
    ]
    assert answer["causes"][0]["suggested"] > 100_000
    status, out, _ = run("solve", path)
    assert (status, "Why there is no plan" in out) == (3, True)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("solve {} --nonesuch", "--nonesuch"),
        ("solve", "CASE"),
        ("nonesuch {}", "nonesuch"),
        ("solve nonesuch.xlsx", "nonesuch.xlsx"),
        ("solve {} --weights cost", "--weights"),
        ("solve {} --weights cost=1,cost=2", "twice"),
        ("solve {} --weights price=1", "price"),
        ("solve {} --cap cost=90,000", "Commas"),
        ("solve {} --alpha nan", "--alpha"),
        ("solve {} --alpha 0.5 --alpha 0.6", "--alpha"),
        ("solve {} --alpha nonesuch=0.5", "nonesuch"),
        ("solve {} --gamma much", "--gamma"),
        ("solve {} --gap 2%", "a plain number"),
        ("solve {} --workers 1.5", "a whole number"),
        ("{}", "A command comes first"),
        ("solve {} --time-limit 0", "--time-limit"),
        ("solve {} --objective nonesuch", "nonesuch"),
        ("pareto {} --grid 2.5", "--grid"),
        ("pareto {} --method nonesuch", "nonesuch"),
    ],
)
def test_a_usage_error_is_invalid_input(ask, words, named):
    status, answer = ask(*(word.format(DRINKS) for word in words.split()))
    assert (status, answer["status"]) == (2, "invalid")
    assert named in answer["problems"][0]["message"]


@pytest.mark.parametrize("name", ["no/plan.pdf", "plan.txt", "case.xlsx"])
def test_a_bad_report_path_is_refused_before_solving(ask, monkeypatch, tmp_path, name):
    case = Path(shutil.copy(DRINKS, tmp_path / "case.xlsx"))
    monkeypatch.setattr(api, "solve", failing(AssertionError("solved")))
    assert ask("solve", case, "--report", tmp_path / name)[0] == 2
    assert case.read_bytes() == DRINKS.read_bytes()


@pytest.mark.parametrize(
    ("error", "code", "word"),
    [
        (NoPlanInTime("Too slow."), 4, "timeout"),
        (AuditFailed("Withheld."), 1, "error"),
        (ZeroDivisionError("Oops."), 1, "error"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_a_failure_is_told_without_a_traceback(run, ask, monkeypatch, error, code, word):
    monkeypatch.setattr(api, "solve", failing(error))
    status, answer = ask("solve", DRINKS)
    assert (status, answer["status"]) == (code, word)
    assert str(error) in answer["message"]
    assert run("solve", DRINKS) == (code, "", answer["message"] + "\n")


def test_a_report_that_fails_at_the_end_does_not_cost_the_plan(run, ask, monkeypatch, tmp_path):
    folder, solve = tmp_path / "reports", api.solve
    monkeypatch.setattr(api, "solve", lambda *given, **more: folder.rmdir() or solve(*given, **more))
    words = ("solve", DRINKS, "--objective", "cost", "--report", folder / "plan.pdf")
    folder.mkdir()
    status, answer = ask(*words)
    assert (status, answer["status"], "sites" in answer["tables"]) == (2, "invalid", True)
    folder.mkdir()
    status, out, error = run(*words)
    assert (status, "Recommendation" in out, "cannot be written" in error) == (2, True, True)


def test_time_spent_reading_comes_off_the_limit(ask, monkeypatch):
    limits, solve = [], api.solve
    monkeypatch.setattr(
        api, "solve", lambda case, options, **more: limits.append(options.time_limit) or solve(case)
    )
    ask("solve", DRINKS, "--time-limit", 500)
    assert 0 < limits[0] < 500


def test_ctrl_c_keeps_what_was_found(ask, monkeypatch):
    solve, handler = api.solve, signal.getsignal(signal.SIGINT)

    def interrupted(case, options, objective, watch):
        found = solve(case, options)
        signal.raise_signal(signal.SIGINT)
        assert watch.stop.is_set()
        return found

    monkeypatch.setattr(api, "solve", interrupted)
    status, answer = ask("solve", DRINKS)
    assert (status, "tables" in answer) == (0, True)
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.parametrize("command", ["solve", "pareto --grid 2"])
def test_json_needs_no_heavy_library(command):
    words = [sys.executable, "-X", "importtime", "-m", "engine.cli", *command.split(), DRINKS, "--json"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert "highspy" in imported
    assert not imported & {
        "pandas",
        "plotly",
        "matplotlib",
        "openpyxl",
        "rich",
        "streamlit",
        "jinja2",
        "typst",
    }
    assert json.loads(done.stdout)["status"] == "optimal"


@pytest.mark.skipif(os.name != "posix", reason="only here does Streamlit take over the process")
def test_no_command_starts_a_private_dashboard_from_any_folder(run, monkeypatch, tmp_path):
    started = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("STREAMLIT_SERVER_ADDRESS", raising=False)
    monkeypatch.setattr(os, "execve", lambda _, *how: started.extend(how) or sys.exit(0))
    with pytest.raises(SystemExit):
        run()
    command, environment = started
    assert Path(command[command.index("run") + 1]).is_file()
    assert {"--browser.gatherUsageStats=false", "--server.showEmailPrompt=false"} <= set(command)
    assert environment["STREAMLIT_SERVER_ADDRESS"] == "localhost"
