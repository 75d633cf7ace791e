import time

from engine.runs.access import workspace_of
from engine.runs.storage.blobs import owner_blobs, workspace_blobs
from engine.runs.storage.upkeep import DAY, WORKSPACE_KEPT_DAYS, prune

PLANNER, BUYER = workspace_of("planner@example.com"), workspace_of("buyer@example.com")


def test_blobs_are_written_listed_and_dropped(store):
    blobs = workspace_blobs(store, "mine")
    for name, data in [("file/b", b"old"), ("file/a", b"\x00\xff"), ("notes", b""), ("file/b", b"new")]:
        blobs.put(name, data)
    assert {name: blobs.get(name) for name in blobs.names("file/")} == {
        "file/a": b"\x00\xff",
        "file/b": b"new",
    }
    blobs.drop(*blobs.names("file/"))
    assert (blobs.names(), blobs.get("notes"), blobs.get("file/a")) == (["notes"], b"", None)


def test_blobs_reach_nobody_else(store):
    for blobs_of in (workspace_blobs, owner_blobs):
        blobs_of(store, PLANNER).put("costs", b"1")
        for other in (BUYER, "browser"):
            blobs_of(store, other).drop("costs")
            assert (blobs_of(store, other).names(), blobs_of(store, other).get("costs")) == ([], None)
        assert blobs_of(store, PLANNER).get("costs") == b"1"


def test_without_sign_in_lasting_blobs_serve_every_browser_and_outlive_unfinished_work(store, monkeypatch):
    owner_blobs(store, "one").put("mapping", b"1")
    workspace_blobs(store, "one").put("file", b"2")
    later = time.time() + WORKSPACE_KEPT_DAYS * DAY + 1
    monkeypatch.setattr(time, "time", lambda: later)
    prune(store.database)
    assert (owner_blobs(store, "two").names(), workspace_blobs(store, "one").names()) == (["mapping"], [])
