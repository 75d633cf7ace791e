"""Results from a separate implementation."""

import json

import pytest
from pytest import approx

from engine import NoPlan, load_case, solve
from tests.support.judge import exact
from tests.support.sheets import CASES

EXPECTED = json.loads((CASES / "expected.json").read_text())


def label(entry):
    return f"{entry['case'].removesuffix('.xlsx')}-{entry['rule']}-{entry['alpha']}"


def options_for(entry, **more):
    return exact(
        rule=entry["rule"], alpha=entry["alpha"], alpha_by_group=entry.get("alpha_by_group", {}), **more
    )


@pytest.mark.parametrize("entry", [entry for entry in EXPECTED if "payoff" in entry], ids=label)
def test_payoff_table_and_compromise(entry):
    case, wanted = load_case(CASES / entry["case"]), entry.get("compromise")
    if wanted:
        controls = {name: wanted[name] for name in ("method", "weights", "gamma") if name in wanted}
        assert solve(case, options_for(entry, **controls)).score == approx(wanted["score"], abs=1e-3)
    for first, row in entry["payoff"].items():
        plan = solve(case, options_for(entry), objective=first).plan
        assert plan.status == "optimal"
        assert plan.objectives[first] == approx(row[first], rel=1e-6, abs=1e-6)
        assert plan.objectives == approx(row, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("entry", [entry for entry in EXPECTED if "payoff" not in entry], ids=label)
def test_cases_without_a_plan(entry):
    with pytest.raises(NoPlan):
        solve(load_case(CASES / entry["case"]), options_for(entry))
