"""Sweeps and stress tests on the command line, in reports and in the store."""

import json
from functools import cache
from io import BytesIO

import pytest
from openpyxl import load_workbook
from pytest import approx

from engine import Options, stress, sweep
from engine.analysis.sweeps.designs import KINDS
from engine.charts.compose import compose
from engine.charts.palette import LIGHT
from engine.cli import main
from engine.exhibits import Bars, Chart, Table
from engine.reports import report_bytes, sections_of
from engine.runs.storage.codec import pack, unpack
from tests.analysis.cases import one_chain, one_factory, one_lorry, one_supplier, two_plants
from tests.support.sheets import CASES

DRINKS = CASES / "soft-drinks.xlsx"
SMALL = {
    "supplier": one_supplier(capacity=125),
    "perishable": one_lorry(),
    "recycling": two_plants(large=25),
    "repair": one_factory(volume=125),
    "scenario": one_chain(capacity=125),
    "no plan": one_supplier(capacity=5),
}
NO_ANSWER = {"no plan": ("stress", "limits", "outage", "sites"), "perishable": ("outage", "sites")}


@pytest.fixture
def ask(capsys):
    def ask(*words):
        status = main([*map(str, words), "--json"])
        return status, json.loads(capsys.readouterr().out, parse_constant=pytest.fail)

    return ask


@cache
def result_of(name, kind):
    if kind == "stress":
        return stress(SMALL[name], Options(alpha=0.2), draws=50, alphas=[0, 0.2, 1])
    vary = {"tornado": ["demand"], "factorial": ["demand", "capacity" if name != "repair" else "Lanes.cost"]}
    grid, values = {"alpha": 2, "weights": 3, "pair": 2}.get(kind), [0, 1] if kind == "pair" else []
    return sweep(SMALL[name], kind, vary=vary.get(kind, []), values=values, grid=grid)


def test_sweep_needs_only_its_kind(ask):
    status, answer = ask("sweep", DRINKS, "alpha")
    assert (status, answer["status"]) == (0, "optimal")
    assert [run["settings"] for run in answer["runs"]] == [{"alpha": n / 5} for n in range(6)]
    assert answer["runs"][4]["best"]["cost"] == approx(157_274.16, rel=1e-4)
    assert {"kind": "plant", "name": "Shiraz plant", "share": 1, "verdict": "always"} in answer[
        "stable_decisions"
    ]


def test_a_run_without_a_plan_is_a_result(ask):
    status, answer = ask(
        "sweep", DRINKS, "parameter", "--vary", "demand", "--values", "2", "--objective", "cost"
    )
    assert status == 0
    assert [(run["status"], bool(run["objectives"])) for run in answer["runs"]] == [
        ("optimal", True),
        ("infeasible", False),
    ]


def test_stress_adds_to_what_solve_prints(ask):
    _, solved = ask("solve", DRINKS)
    status, answer = ask("stress", DRINKS, "--draws", 100, "--levels", "0.5,1", "--chance", 0.9)
    assert status == 0
    assert all(answer[key] == solved[key] for key in solved if key != "seconds")
    assert (answer["draws"], answer["chance_demand_met"], answer["mean_share_met"]) == (100, 1, 1)
    assert list(answer["percentiles"]["cost"]) == ["p5", "p50", "p95"]
    assert ([level["alpha"] for level in answer["price_of_caution"]], answer["recommended_alpha"]) == (
        [0.5, 1],
        0.5,
    )


@pytest.mark.parametrize(
    ("words", "outcome"),
    [
        (["sweep", DRINKS], (2, "invalid")),
        (["sweep", DRINKS, "tornado", "--values", "20%"], (2, "invalid")),
        (["stress", DRINKS, "--draws", "0"], (2, "invalid")),
        (["stress", DRINKS, "--cap", "cost=1"], (3, "infeasible")),
    ],
)
def test_exit_statuses(ask, words, outcome):
    status, answer = ask(*words)
    assert (status, answer["status"]) == outcome


def test_the_terminal_and_the_report_both_open_with_the_finding(capsys, tmp_path):
    assert main(["stress", str(DRINKS), "--draws", "50", "--report", str(tmp_path / "test.xlsx")]) == 0
    finding = "The plan meets all demand in every one of 50 random outcomes."
    assert finding in capsys.readouterr().out.splitlines()[:5]
    assert finding in [row[0] for row in load_workbook(tmp_path / "test.xlsx")["Summary"].values][:6]


@pytest.mark.parametrize(
    ("name", "kind"),
    [(name, kind) for name in SMALL for kind in (*KINDS, "stress") if kind not in NO_ANSWER.get(name, ())],
)
def test_a_result_reads_the_same_from_the_store_and_all_of_it_can_be_drawn(name, kind):
    def shown(result):
        exhibits = [one for section in sections_of(SMALL[name], result) for one in section.exhibits]
        assert all(
            len({len(own.values) for own in one.columns}) == 1 for one in exhibits if isinstance(one, Table)
        )
        assert all(compose(one, LIGHT).layers for one in exhibits if isinstance(one, Chart))
        return repr(exhibits).replace("np.float64(", "").replace(")", "")

    result = result_of(name, kind)
    assert shown(result) == shown(unpack(pack(result), type(result)))


def test_a_tornado_names_the_figures_that_leave_no_plan():
    case = two_plants(100, large=0)
    charts = sections_of(case, sweep(case, "tornado", objective="cost"))[1].exhibits
    assert isinstance(charts[0], Bars)
    bars = dict(zip(charts[0].categories, charts[0].series[0].values, strict=True))
    assert bars["Demand: no plan at +20%"] == approx(-40 / 300)
    assert "Capacity: no plan at -20%" in bars


def test_one_report_holds_every_kind():
    results = [result_of("recycling", kind) for kind in (*KINDS, "stress")]
    sheets = load_workbook(BytesIO(report_bytes(".xlsx", SMALL["recycling"], *results))).sheetnames
    assert sum(name.startswith("Runs (") for name in sheets) == 6
    assert {"Limits worth easing", "Each loss", "The best plan for each number"} <= set(sheets)
    page = report_bytes(".html", SMALL["recycling"], *results).decode()
    assert all(result.findings[0] in page for result in results)
    assert report_bytes(".pdf", SMALL["recycling"], *results[3:]).startswith(b"%PDF")
