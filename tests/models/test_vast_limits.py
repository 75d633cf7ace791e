"""A limit typed as a huge figure is no limit, and demands of very different sizes are all met."""

import numpy as np
import pytest
from pytest import approx

from engine import NoPlan, solve, stress, sweep
from engine.fuzzy.defuzzify import Caution
from engine.models.registry import MODELS
from engine.planning.crisp_case import CrispCase
from tests.support.judge import PAPERS, exact, reference_of, solvable_problem
from tests.support.sheets import as_case, as_sheets

OPTIONS = exact(rule="jimenez", alpha=0.8)


def lifted(sheets, figure, columns=None):
    """Every cell of these columns, or of every upper limit, set to one figure."""
    limits = MODELS[sheets["Settings"]["model"]].limits
    sheets = dict(sheets)
    for entry in columns or [entry for entry, direction in limits.items() if direction > 0]:
        sheet, column = entry.split(".")
        rows = sheets.get(sheet, [])
        sheets[sheet] = (
            rows | {column: figure} if sheet == "Settings" else [row | {column: figure} for row in rows]
        )
    return sheets


def check_best_values(name, seed):
    sheets, options = solvable_problem(name, seed)
    for columns in (None, *([entry] for entry, direction in MODELS[name].limits.items() if direction > 0)):
        reference, case = (
            reference_of(lifted(sheets, 4000, columns), options),
            as_case(lifted(sheets, 1e15, columns)),
        )
        for first, sign in reference.signs.items():
            found = solve(case, options, objective=first).plan
            best = sign * reference.least(reference.loss(first))
            assert (found.status, found.objectives[first]) == ("optimal", approx(best, rel=1e-6, abs=1e-6)), (
                columns
            )


@pytest.mark.parametrize("name", PAPERS)
def test_a_vast_limit_is_as_good_as_an_ample_one(name):
    check_best_values(name, 0)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 25))
@pytest.mark.parametrize("name", PAPERS)
def test_many_more_vast_limits(name, seed):
    check_best_values(name, seed)


@pytest.mark.parametrize("name", PAPERS)
def test_no_vast_figure_reaches_the_solver(name):
    case = as_case(lifted(as_sheets(MODELS[name].generate(4, 0)), 1e15))
    program = CrispCase(case, Caution("jimenez", 0.8)).program
    figures = np.hstack(
        [program.matrix.data, program.links.data, program.row_lower, program.row_upper, program.upper]
    )
    assert np.abs(figures[np.isfinite(figures)]).max() < 1e7


@pytest.mark.parametrize("name", PAPERS)
def test_stress_tests_sweeps_and_summaries_take_a_vast_limit(name):
    model, sheets = MODELS[name], as_sheets(MODELS[name].generate(2, 4))
    first, (ample, vast) = model.objective_names[0], (as_case(lifted(sheets, size)) for size in (1e6, 1e15))
    tested = [stress(case, OPTIONS, objective=first, draws=20).trial for case in (ample, vast)]
    assert tested[1].means == approx(tested[0].means, rel=1e-6)
    assert tested[1].mean_share_met == approx(tested[0].mean_share_met)
    limit = next(iter(model.limits))
    steps = sweep(vast, "parameter", OPTIONS, vary=[limit], values=[0.5, 2], objective=first).steps
    solution = solve(vast, OPTIONS, objective=first)
    assert [step.objectives[first] for step in steps] == approx(
        [solution.plan.objectives[first]] * len(steps)
    )
    summary = model.summary(vast, solution.choices.caution, solution.plan)
    shown = [
        column.values for table in summary.tables for column in table.columns if column.format == "number"
    ]
    shown += [series.values for chart in summary.charts for series in getattr(chart, "series", ())]
    assert np.nanmax(np.hstack(shown)) < 1e9


@pytest.mark.parametrize(
    ("name", "tight"),
    [
        ("supplier-selection", "Budgets.budget"),
        ("recycling-network", "Recyclers.capacity"),
        ("repair-network", "Distribution.volume"),
        ("scenario-network", "Lanes.limit"),
    ],
)
def test_a_diagnosis_looks_past_vast_limits(name, tight):
    sheets = as_sheets(MODELS[name].generate(1, 0))
    sheets = lifted(lifted(sheets, 1e15), 1, [tight])
    with pytest.raises(NoPlan) as refusal:
        solve(as_case(sheets), OPTIONS)
    diagnosis = refusal.value.diagnosis
    assert diagnosis.verified and {".".join(cause.entry[:2]) for cause in diagnosis.causes} == {tight}


@pytest.mark.parametrize("name", PAPERS)
def test_a_tiny_demand_beside_a_huge_one_is_met(name):
    sheets = lifted(as_sheets(MODELS[name].generate(2, 1)), 1e15)
    sheet = "Customers" if name == "recycling-network" else "Demand"
    sheets["Settings"] |= {"perishable": {"min_cover": 1}, "scenario-network": {"min_service": 1}}.get(
        name, {}
    )
    first = MODELS[name].objective_names[0]

    def best(tiny):
        rows = [sheets[sheet][0] | {"demand": tiny}, *(row | {"demand": 1e9} for row in sheets[sheet][1:])]
        case = as_case(sheets | {sheet: rows})
        assert any("billionth" in warning.message for warning in case.warnings) == bool(tiny)
        return solve(case, OPTIONS, objective=first).plan.objectives[first]

    # The audit holds the tiny demand to a thousandth of itself, and beside the rest it costs next to nothing.
    assert best(1e-3) == approx(best(0), rel=1e-6)
