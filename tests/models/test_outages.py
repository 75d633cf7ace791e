"""A plan made again after a loss, against the references with the design written into the case."""

import numpy as np
import pytest
from pytest import approx

from engine import solve
from engine.core.errors import AuditFailed
from engine.core.indexing import rows_of
from engine.methods.lexicographic import Ranking, rank
from engine.models.common.formulation import Formulation
from engine.models.common.outages import DEMANDED, UNCOLLECTED, UNMET
from engine.models.registry import MODELS
from engine.solver.clock import Clock
from engine.solver.compile import compile_draft
from tests.support.judge import exact, reference_of, solvable_problem
from tests.support.sheets import as_case

WITH_SITES = ["supplier-selection", "recycling-network", "repair-network", "scenario-network"]
SET_ASIDE = {"min_employment_rate": 0, "must_repair": "no", "min_service": 0, "cover_expected_demand": "no"}


def replanned(case, caution, plan, lost):
    model, form = MODELS[case.model], Formulation()
    tabulate = model.outages.formulate(case, caution, plan, lost, form)
    compiled = compile_draft(form.draft, {UNMET: 1, UNCOLLECTED: 1, "cost": 1})
    return tabulate(
        compiled.decisions(rank(compiled.program, Ranking([0, 1, 2], np.full(3, np.inf), 0), Clock()).x)
    )


def with_design(sheets, plan, lost):
    """The sheets with the planned design and no lane at the lost site; and the contracts they leave out."""

    def fixed(sheet, is_open):
        return [row | {"status": "open" if is_open(row) else "closed"} for row in sheets[sheet]]

    kept = sheets | {"Settings": sheets["Settings"] | SET_ASIDE, "Outage": {}}
    if "orders" in plan and "sites" not in plan:
        used = set(plan["orders"]["supplier"]) - {lost}
        rows = [
            row | {"status": None if row["supplier"] in used else "closed"} for row in sheets["Suppliers"]
        ]
        return kept | {"Suppliers": rows}, 0
    sites = plan["sites"]
    opened = set(sites["site"][sites["open"]])
    kept["Lanes"] = [row for row in sheets["Lanes"] if lost not in (row["from"], row["to"])]
    for sheet, key in (
        ("Plants", "plant"),
        ("Collection", "centre"),
        ("Repair", "centre"),
        ("Recycling", "centre"),
    ):
        if sheet in sheets:
            kept[sheet] = fixed(sheet, lambda row, key=key: row[key] in opened)
    if "Distribution" in sheets:
        sizes = set(rows_of(sites, "site", "size"))
        kept["Distribution"] = fixed("Distribution", lambda row: (row["centre"], row["size"]) in sizes)
        kept["Outage"] = dict(rows_of(sites, "site", "machines"))
    if "Sites" not in sheets:
        return kept, 0
    kept["Sites"] = fixed(
        "Sites",
        lambda row: row["site"] in opened or (row["level"] == "disposal" and row.get("status") != "closed"),
    )
    for sheet, key in (("Capabilities", ("site", "item")), ("Lanes", ("from", "to", "item"))):
        chosen = set(rows_of(plan[sheet.lower()], *key))
        usable = (
            row
            for row in kept[sheet]
            if tuple(map(row.get, key)) in chosen or not np.any(row.get("fixed_cost") or 0)
        )
        kept[sheet] = [row | {"fixed_cost": 0} for row in usable]
    return kept, plan["capabilities"]["fixed_cost"].sum() + plan["lanes"]["fixed_cost"].sum()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", WITH_SITES)
def test_shortfalls_and_cost_equal_the_reference(name, seed):
    (sheets, options), model = solvable_problem(name, seed), MODELS[name]
    case = as_case(sheets)
    solution = solve(case, options, objective=model.objective_names[1])
    plan, caution = solution.plan.columns, solution.choices.caution
    made, candidates = model.choices_made(case, plan), model.candidates(case)
    assert {kind: list(own) for kind, own in made.items() if own} == {
        kind: list(own) for kind, own in candidates.by_kind.items()
    }
    for lost in (None, *(site for kind in candidates.sites for site, used in made[kind].items() if used)):
        parts = model.outages.auditor(case, caution, plan, lost)(replanned(case, caution, plan, lost))
        found = {goal: sum(own.values()) for goal, own in parts.items()}
        kept, contracts = with_design(sheets, plan, lost)
        reference, limits = reference_of(kept, options), []
        goals = {
            UNMET: reference.short["demand"],
            UNCOLLECTED: reference.short["returns"],
            "cost": reference.loss("cost") + contracts,
        }
        for goal, expression in goals.items():
            best = reference.least(expression, limits)
            assert found[goal] == approx(best, rel=1e-4, abs=1e-3), f"{goal} without {lost}"
            limits.append((expression, best + 1e-7))
        assert found[UNMET] <= found[DEMANDED]


@pytest.mark.parametrize("name", WITH_SITES)
def test_the_audit_refuses_work_at_a_lost_site_and_a_changed_design(name):
    model = MODELS[name]
    case = model.generate(3, 0)
    cheap, other = (
        solve(case, exact(gap=0.05), objective=goal) for goal in ("cost", model.objective_names[-1])
    )
    plan, caution = cheap.plan.columns, cheap.choices.caution
    lost = (plan["flows"]["from"] if "flows" in plan else plan["orders"]["supplier"])[0]
    assert model.outages.auditor(case, caution, plan, None)(plan)
    with pytest.raises(AuditFailed, match=r"lost site|other suppliers"):
        model.outages.auditor(case, caution, plan, lost)(plan)
    if "sites" in plan:
        with pytest.raises(AuditFailed, match="design is kept"):
            model.outages.auditor(case, caution, plan, None)(other.plan.columns)
