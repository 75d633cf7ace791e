import sqlite3
import time
from contextlib import closing
from importlib.metadata import version

import pytest

from engine.case.stored import fingerprint
from engine.core.options import Options
from engine.runs.storage import database
from engine.runs.storage.database import Database, StoreUnusable, default_path
from engine.runs.storage.records import JobRequest, JobResult, WorkspaceContents
from engine.runs.storage.store import JOBS_KEPT_PER_KIND, SILENT_SECONDS, Store
from engine.runs.storage.upkeep import DAY, WORKSPACE_KEPT_DAYS, hand_over, prune

SOLVE = JobRequest("solve", Options(alpha=0.7))


def add_job(store, case, workspace="mine", state=None):
    key = store.put_case(case)
    store.put_contents(workspace, WorkspaceContents(key, key))
    job = store.add_job(workspace, key, SOLVE)
    if state:
        store.update_job(job, state, JobResult(failure="noted"))
    return store.job(job)


def later(monkeypatch, seconds):
    now = time.time() + seconds
    monkeypatch.setattr(time, "time", lambda: now)


def test_the_home_folder_can_be_chosen(monkeypatch, tmp_path):
    monkeypatch.setenv("ALPHACUT_HOME", str(tmp_path / "team"))
    assert default_path() == tmp_path / "team" / "runs.sqlite"
    monkeypatch.delenv("ALPHACUT_HOME")
    assert default_path().parent.name == "alphacut"


def test_a_saved_run_is_whole_in_another_process(store, drinks):
    job = add_job(store, drinks, state="finished")
    store.save_run("Robert'); DROP TABLE runs;--", job.case_key, SOLVE.options, {"cost": 1.5}, [job])
    store.drop_job("mine", job.id)

    other = Store(store.database.path)
    [run] = other.saved_runs()
    assert (run.name, run.version) == ("Robert'); DROP TABLE runs;--", version("alphacut"))
    assert (run.options, run.objectives) == (SOLVE.options, {"cost": 1.5})
    assert fingerprint(other.case(run.case_key)) == fingerprint(drinks)
    assert other.outcome(run.jobs[0]).failure == "noted"


def test_unsaved_work_belongs_to_one_workspace(store, drinks):
    job = add_job(store, drinks)
    assert (store.jobs("theirs"), store.contents("theirs"), store.saved_runs()) == (
        [],
        WorkspaceContents(),
        [],
    )
    store.drop_job("theirs", job.id)
    assert store.jobs("mine") == [job]


def test_renaming_and_deleting_touch_one_run(store, drinks):
    job = add_job(store, drinks, state="finished")
    first, second = (store.save_run(name, job.case_key, Options(), {}, [job]) for name in "ab")
    store.rename_run(first, "c")
    store.delete_run(second)
    assert [(run.name, len(run.jobs)) for run in store.saved_runs()] == [("c", 1)]
    assert store.database.read("SELECT count(*) FROM outcomes") == [(2,)]


def test_an_ended_job_cannot_be_overwritten(store, drinks):
    job = add_job(store, drinks, state="cancelled")
    store.update_job(job.id, "running", JobResult(failure="late"))
    assert store.job(job.id) == job


def test_a_job_that_nobody_vouches_for_is_interrupted_and_keeps_its_findings(store, drinks, monkeypatch):
    orphan, watched = add_job(store, drinks, state="running"), add_job(store, drinks)
    store.roll_call([])
    assert store.job(orphan.id).running
    later(monkeypatch, SILENT_SECONDS + 1)
    store.roll_call([watched.id])
    assert [store.job(job.id).state for job in (orphan, watched)] == ["interrupted", "running"]
    assert store.outcome(store.job(orphan.id)).failure == "noted"


def test_a_workspace_keeps_only_its_newest_jobs(store, drinks):
    jobs = [add_job(store, drinks).id for _ in range(JOBS_KEPT_PER_KIND + 2)]
    assert [job.id for job in store.jobs("mine")] == jobs[:1:-1]


def test_pruning_clears_old_workspaces_and_spares_saved_runs(store, drinks, monkeypatch):
    kept = add_job(store, drinks, state="finished")
    store.save_run("kept", kept.case_key, Options(), {}, [kept])
    add_job(store, drinks.with_entry("Settings", "title", 0, "Unsaved"))
    later(monkeypatch, WORKSPACE_KEPT_DAYS * DAY + 1)
    recent = add_job(store, drinks.with_entry("Settings", "title", 0, "Recent"), workspace="theirs")
    prune(store.database)
    assert (store.jobs("mine"), store.jobs("theirs")) == ([], [recent])
    assert {title for (title,) in store.database.read("SELECT title FROM cases")} == {drinks.title, "Recent"}
    assert store.outcome(store.saved_runs()[0].jobs[0]).failure == "noted"


def test_a_workspace_is_handed_over_whole_but_never_onto_other_work(store, drinks):
    old, busy = add_job(store, drinks, "old", "finished"), add_job(store, drinks, "busy")
    contents = store.contents("old")
    hand_over(store.database, "old", "busy")
    assert (store.jobs("old"), store.jobs("busy")) == ([old], [busy])
    hand_over(store.database, "old", "new")
    hand_over(store.database, "old", "too late")
    assert (store.jobs("new"), store.contents("new")) == ([old], contents)
    assert [store.contents(token) for token in ("old", "too late")] == [WorkspaceContents()] * 2


def test_no_write_sets_off_a_checkpoint(store):
    for _ in range(2):
        store.database.write("INSERT INTO cases (data) VALUES (zeroblob(5000000))")
    assert store.database.path.stat().st_size < 1_000_000
    store.database.checkpoint()
    assert store.database.path.stat().st_size > 10_000_000
    store.database.write("INSERT INTO cases (data) VALUES (0)")
    assert store.database.path.with_name("runs.sqlite-wal").stat().st_size < 5_000_000


def test_a_checkpoint_never_runs_beside_another_writer(store):
    store.database.read("PRAGMA busy_timeout = 0")
    with (
        closing(Database(store.database.path)) as other,
        other.transaction(),
        pytest.raises(StoreUnusable, match="locked"),
    ):
        store.database.checkpoint()


def test_an_older_format_is_brought_up_to_date(store, drinks, monkeypatch):
    add_job(store, drinks)
    steps = (*database.MIGRATIONS, ("ALTER TABLE jobs ADD COLUMN note TEXT DEFAULT 'new'",))
    monkeypatch.setattr(database, "MIGRATIONS", steps)
    for _ in range(2):
        newer = Database(store.database.path)
        assert newer.read("SELECT note, user_version FROM jobs, pragma_user_version") == [("new", len(steps))]


def test_a_migration_that_fails_changes_nothing(store, monkeypatch):
    before = store.database.read("PRAGMA user_version")
    monkeypatch.setattr(database, "MIGRATIONS", (*database.MIGRATIONS, ("DROP TABLE outcomes", "nonsense")))
    with pytest.raises(StoreUnusable):
        Database(store.database.path)
    assert store.database.read("PRAGMA user_version") == before
    assert store.database.read("SELECT * FROM outcomes") == []


def from_the_future(path):
    Database(path).close()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 99")


def someone_elses(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE recipes (name)")


def scribbled_on(path):
    Database(path).close()
    content = path.read_bytes()
    path.write_bytes(content[:8192] + b"\xff" * (len(content) - 8192))


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (from_the_future, "format 99, from a newer Alphacut"),
        (someone_elses, "another program"),
        (scribbled_on, "damaged"),
        (lambda path: path.write_text("not a database " * 100), "damaged"),
    ],
)
def test_an_unusable_file_is_refused_and_left_as_it_is(tmp_path, spoil, reason):
    path = tmp_path / "runs.sqlite"
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(StoreUnusable, match=reason):
        Database(path).check()
    assert path.read_bytes() == before


def test_a_folder_that_cannot_be_made_is_explained(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreUnusable, match="cannot be used"):
        Database(tmp_path / "file" / "runs.sqlite")


def test_a_damaged_entry_is_explained(store, drinks):
    job = add_job(store, drinks, state="finished")
    store.database.write("UPDATE outcomes SET data = x'00'")
    with pytest.raises(StoreUnusable, match="damaged"):
        store.outcome(job)
