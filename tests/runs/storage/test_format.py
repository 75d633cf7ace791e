"""Every release must open the saved runs of every earlier format.

The files are never made again, and a new format adds one. format-1.sqlite, from Alphacut 1.0.0, holds a run
of each model's sample, named after the model, and a workspace with a case that has no plan. format-2.sqlite
holds one person's three runs of network samples, their workspace and a blob.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from engine.analysis.results import Stress, Sweep
from engine.core.results import Front, Solution
from engine.models.registry import model_of
from engine.planning.choices import choose
from engine.reports import sections_of
from engine.runs.access import workspace_of
from engine.runs.storage import database
from engine.runs.storage.blobs import owner_blobs
from engine.runs.storage.database import Database, StoreUnusable
from engine.runs.storage.store import Store
from engine.runs.workspace.compare import compare, side_of
from engine.runs.workspace.job_results import results_of

MODELS = ["supplier-selection", "perishable", "recycling-network", "repair-network", "scenario-network"]
OWNER = "planner@example.com"


def copy_of(number, folder):
    return Path(shutil.copy(Path(__file__).with_name(f"format-{number}.sqlite"), folder))


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    opened = Store(copy_of(1, tmp_path_factory.mktemp("old")))
    with closing(opened.database):
        yield opened


@pytest.fixture(scope="module")
def runs(store):
    return {run.name: run for run in store.saved_runs()}


def rows_of(path):
    with closing(sqlite3.connect(path)) as file:
        tables = [name for (name,) in file.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {table: file.execute(f"SELECT * FROM {table}").fetchall() for table in tables}


def test_bringing_format_1_up_to_date_changes_no_stored_byte(tmp_path):
    path = copy_of(1, tmp_path)
    before = rows_of(path)
    with closing(Database(path)) as opened:
        assert opened.read("PRAGMA foreign_key_check") == []
        after = rows_of(path)
        opened.write("DELETE FROM workspaces")
        assert opened.read("SELECT count(*) FROM jobs WHERE run IS NULL") == [(0,)]
    after["desks"] = after["workspaces"]
    for table in ("cases", "desks", "runs", "jobs", "outcomes"):
        assert [row[: len(before[table][0])] for row in after[table]] == before[table]


def test_a_migration_that_fails_at_its_last_step_leaves_format_1_as_it_was(tmp_path, monkeypatch):
    path = copy_of(1, tmp_path)
    before = path.read_bytes()
    monkeypatch.setattr(database, "MIGRATIONS", (*database.MIGRATIONS, ("nonsense",)))
    with pytest.raises(StoreUnusable):
        Database(path)
    assert path.read_bytes() == before


def test_runs_from_before_there_were_owners_are_there_for_everyone(store):
    assert [sorted(run.name for run in store.saved_runs(person)) for person in (None, OWNER)] == [
        sorted(MODELS)
    ] * 2


def test_the_published_plan_is_still_there(runs):
    run = runs["perishable"]
    assert (run.version, run.options.alpha, round(run.objectives["profit"])) == ("1.0.0", 1, 5_104_438)


@pytest.mark.parametrize("model", MODELS)
def test_a_saved_plan_passes_todays_audit_and_can_be_told(store, runs, model):
    check_plan(store, runs[model])


def check_plan(store, run):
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


def test_unsaved_work_is_still_on_its_workspace(store):
    contents, [job] = store.contents("unfinished"), store.jobs("unfinished")
    assert (store.case(contents.case_key).model, contents.plan_job) == ("supplier-selection", job.id)
    assert [cause.cell for cause in store.outcome(job).diagnosis.causes] == ["C4", "C5"]


@pytest.fixture(scope="module")
def team_store(tmp_path_factory):
    opened = Store(copy_of(2, tmp_path_factory.mktemp("team")))
    with closing(opened.database):
        yield opened


def test_format_2_keeps_its_owners(team_store):
    seen = [
        [run.name for run in team_store.saved_runs(person)] for person in (OWNER, "buyer@example.com", None)
    ]
    assert seen == [["shared", "pinned", "private"], ["shared"], []]
    assert team_store.case(team_store.contents(workspace_of(OWNER)).case_key).model == "network"
    assert owner_blobs(team_store, workspace_of(OWNER)).get("note") == b"kept"


def test_format_2_keeps_pins_targets_and_every_result(team_store):
    shared, pinned, private = team_store.saved_runs(OWNER)
    assert (pinned.options.pins, round(pinned.objectives["cost"])) == ({"Hamburg depot": True}, 4_230_523)
    assert shared.options.targets.keys() == {"cost", "defects", "late"}
    kinds = []
    for run in (shared, pinned, private):
        check_plan(team_store, run)
        for result in results_of(team_store, run.jobs, run.options):
            assert sections_of(team_store.case(run.case_key), result)[0].exhibits
            kinds.append(type(result))
    assert kinds == [Solution, Front, Solution, Solution, Sweep, Sweep, Sweep, Stress]
