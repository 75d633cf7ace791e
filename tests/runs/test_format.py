"""Every release must open the saved runs of every earlier format.

format-1.sqlite was written by Alphacut 1.0.0 and is never made again. It holds a run of each model's sample,
named after the model, and a desk with a case that has no plan. A new format adds a file beside it.
"""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from engine.analysis.results import Stress, Sweep
from engine.models.registry import model_of
from engine.planning.choices import choose
from engine.reports import sections_of
from engine.results import Front, Solution
from engine.runs.compare import compare, side_of
from engine.runs.desk import results_of
from engine.runs.store import Store

MODELS = ["supplier-selection", "perishable", "recycling-network", "repair-network", "scenario-network"]


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    copy = shutil.copy(Path(__file__).with_name("format-1.sqlite"), tmp_path_factory.mktemp("old"))
    opened = Store(Path(copy))
    with closing(opened.database):
        yield opened


@pytest.fixture(scope="module")
def runs(store):
    return {run.name: run for run in store.saved_runs()}


def test_the_published_plan_is_still_there(runs):
    run = runs["perishable"]
    assert (run.version, run.options.alpha, round(run.objectives["profit"])) == ("1.0.0", 1, 5_104_438)


@pytest.mark.parametrize("model", MODELS)
def test_a_saved_plan_passes_todays_audit_and_can_be_told(store, runs, model):
    run = runs[model]
    case, (solution, *_) = store.case(run.case_key), results_of(store, run.jobs, run.options)
    parts = model_of(case).auditor(case, choose(case, run.options).caution)(solution.plan.columns)
    assert {name: sum(part.values()) for name, part in parts.items()} == pytest.approx(run.objectives)
    assert sections_of(case, solution)[0].exhibits
    assert "The data is the same" in compare(side_of(store, run), side_of(store, run))[0].exhibits[0].text


def test_every_kind_of_result_can_be_told(store, runs):
    run = runs["recycling-network"]
    results = results_of(store, run.jobs, run.options)
    assert [type(result) for result in results] == [Solution, Front, *[Sweep] * 5, Stress]
    assert [sweep.kind for sweep in results[2:-1]] == [
        "alpha",
        "weights",
        "parameter",
        "tornado",
        "factorial",
    ]
    assert len(results[-1].trial.share_met) == 50
    for result in results:
        assert sections_of(store.case(run.case_key), result)[0].exhibits


def test_unsaved_work_is_still_on_its_desk(store):
    papers, [job] = store.papers("unfinished"), store.jobs("unfinished")
    assert (store.case(papers.case_key).model, papers.plan_job) == ("supplier-selection", job.id)
    assert [cause.cell for cause in store.outcome(job).diagnosis.causes] == ["C4", "C5"]
