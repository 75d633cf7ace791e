"""An audit passes a sound plan, and each of its rules can reject one that was tampered with."""

from dataclasses import replace
from itertools import chain, product

import numpy as np
import pytest
from pytest import approx

from engine import load_case, solve
from engine.core.errors import AuditFailed
from engine.models.common import auditing
from engine.models.registry import MODELS, model_of
from tests.support.judge import PAPERS, exact, solvable_problem
from tests.support.sheets import ROOT, as_case, as_sheets

# The columns that hold a plan's decisions, by table.
DECISIONS = {
    "supplier-selection": {"orders": "quantity"},
    "perishable": {
        "shipments": "shipped",
        "periods": "demand waiting shipped lost_in_transit spoiled_in_store sales stock short",
    },
    "recycling-network": {"flows": "quantity", "sites": "throughput"},
    "repair-network": {"flows": "quantity", "supply": "quantity"},
    "scenario-network": {"flows": "quantity"},
}
# Keeps both balances, so only the rule against stock beside a shortage can object.
HELD_BACK = {"sales": -1, "stock": 1, "short": 1}


def with_cell(tables, table, column, row, value):
    values = tables[table][column].astype(float if isinstance(value, float) else tables[table][column].dtype)
    values[row] = value
    return {**tables, table: {**tables[table], column: values}}


def other_values(value, column):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, str):
        return ["Nobody", *(dict.fromkeys(column.tolist()).keys() - {value})]
    return [value + 0.5, value + 1, value - 1, -1.0, 0.0, 1000.0]


def tampered_tables(tables):
    """Every cell changed, and every row dropped or repeated."""
    for table, columns in tables.items():
        rows = np.arange(len(next(iter(columns.values()))))
        for row in rows:
            for kept in (np.delete(rows, row), np.append(rows, row)):
                yield {**tables, table: {name: values[kept] for name, values in columns.items()}}
            for name, values in columns.items():
                known = np.append(values, tables["sites"]["site"]) if name == "to" else values
                for value in other_values(values.tolist()[row], known):
                    yield with_cell(tables, table, name, row, value)
    if periods := tables.get("periods"):
        last = np.arange(len(periods["sales"])) == len(periods["sales"]) - 1
        held_back = {name: periods[name] + last * step for name, step in HELD_BACK.items()}
        yield {**tables, "periods": periods | held_back}


def other_cases(case):
    """The same names with other figures and statuses, for which the plan was not made."""
    for sheet, table in case.tables.items():
        figures = [pair for pair in table.numbers.items() if pair[0] != "from_quantity"]
        for (column, corners), factor in product(figures, (0.01, 0.8, 100)):
            yield case.with_numbers(sheet, column, np.nan_to_num(corners, nan=1) * factor + factor / 100)
        for (column, about), row in product(table.sheet.columns.items(), range(len(table))):
            for word in getattr(about, "choices", ()) if column not in ("kind", "level") else ():
                yield case.with_entry(sheet, column, row, word)
        if sheet in ("Transport", "Capabilities"):
            text = {column: words[1:] for column, words in table.text.items()}
            numbers = {column: corners[1:] for column, corners in table.numbers.items()}
            yield replace(case, tables={**case.tables, sheet: replace(table, text=text, numbers=numbers)})


def broken_rule(audit, tables):
    try:
        audit(tables)
    except AuditFailed as failure:
        return str(failure).partition("broke: ")[2].removesuffix(".")
    return None


@pytest.mark.parametrize("name", PAPERS)
def test_every_rule_of_the_audit_rejects_some_plan(name, monkeypatch):
    consulted, broken, holds = set(), set(), auditing.holds
    monkeypatch.setattr(auditing, "holds", lambda kept, rule: (consulted.add(rule), holds(kept, rule)))
    generated = as_sheets(MODELS[name].generate(2, 0)), exact()
    problems = chain([generated], (solvable_problem(name, seed) for seed in range(12)))
    for count, (sheets, options) in enumerate(problems):
        case = as_case(sheets)
        solution = solve(case, options, objective=MODELS[name].objective_names[0])
        auditor, caution, tables = MODELS[name].auditor, solution.choices.caution, solution.plan.columns
        audit = auditor(case, caution)
        assert broken_rule(audit, tables) is None
        broken |= {broken_rule(auditor(other, caution), tables) for other in other_cases(case)}
        broken |= {broken_rule(audit, other) for other in tampered_tables(tables)}
        if count >= 1 and consulted <= broken:
            break
    assert len(consulted) >= 10
    assert consulted - broken == set()


@pytest.fixture(scope="module", params=PAPERS)
def sample(request):
    case = load_case(ROOT / "sample_data" / MODELS[request.param].sample)
    solution = solve(case, exact(gap=0.01), objective=model_of(case).objective_names[0])
    return case, model_of(case).auditor(case, solution.choices.caution), solution.plan


def test_no_quantity_in_a_plan_can_be_changed_unnoticed(sample):
    case, audit, plan = sample
    for table, columns in DECISIONS[case.model].items():
        for column in columns.split():
            values = plan.columns[table][column]
            for row in range(0, len(values), 1 + len(values) // 15):
                for value in (values[row] * 1.001 + 0.01, values[row] * 0.999 - 0.01, np.nan):
                    changed = with_cell(plan.columns, table, column, row, float(value))
                    assert broken_rule(audit, changed), f"{column} in row {row} of {table}"


def test_the_figures_in_the_tables_add_up_to_the_audited_ones(sample):
    case, _, plan = sample
    tables, parts = plan.tables, plan.components
    shown, audited = {
        "supplier-selection": lambda: (
            [*tables["orders"][list(parts["cost"])].sum(), tables["spend"]["expected_spend"].sum()],
            [*parts["cost"].values(), plan.objectives["cost"]],
        ),
        "perishable": lambda: (
            [tables["periods"]["price"] @ tables["periods"]["sales"]],
            [parts["profit"]["sales"]],
        ),
        "recycling-network": lambda: (
            [
                *tables["sites"][["fixed_cost", "jobs"]].sum(),
                *tables["flows"][["transport_cost", "transport_impact"]].sum(),
            ],
            [
                parts["cost"]["opening sites"],
                parts["social"]["jobs"],
                parts["cost"]["transport"],
                parts["impact"]["transport"],
            ],
        ),
        "repair-network": lambda: (
            [*tables["flows"][["transport_cost", "co2"]].sum()],
            [parts["cost"]["transport"], plan.objectives["co2"]],
        ),
        "scenario-network": lambda: (
            [
                tables["scenarios"]["probability"] @ tables["scenarios"]["total_cost"],
                tables["service"]["share_filled"].min(),
            ],
            [plan.objectives["cost"], plan.objectives["service"]],
        ),
    }[case.model]()
    assert shown == approx(audited, rel=1e-9)
