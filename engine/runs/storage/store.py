"""Cases, jobs, workspaces and saved runs, in and out of the database."""

import hashlib
import json
import time
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from engine.case.case import Case
from engine.case.stored import case_from_json, case_to_json
from engine.core.options import Options
from engine.models.registry import BOOKS
from engine.runs.access import NotAllowed, may_change, may_open
from engine.runs.storage.codec import pack, unpack
from engine.runs.storage.database import Database, StoreUnusable
from engine.runs.storage.records import Job, JobRequest, JobResult, SavedRun, State, WorkspaceContents

JOBS_KEPT_PER_KIND = 20
SILENT_SECONDS = 8

JOBS = """SELECT id, case_key, title, request, state, share, activity, revision, started, waiting
    FROM jobs JOIN cases ON key = case_key"""


class Store:
    def __init__(self, path: Path) -> None:
        self.database = Database(path)
        self.case = lru_cache(16)(self._case)
        # One slot for each job, so that a large front is held once however often it has grown.
        self._slot: Callable[[int], dict[int, JobResult]] = lru_cache(64)(lambda job: {})

    def put_case(self, case: Case) -> str:
        """Store a case under a key made from its content, and return the key."""
        text = json.dumps(case_to_json(case)).encode()
        key = hashlib.sha256(text).hexdigest()
        self.database.write(
            "INSERT INTO cases VALUES (?, ?, ?, ?, ?) ON CONFLICT (key) DO UPDATE SET used = excluded.used",
            *(key, case.model, case.title, time.time(), zlib.compress(text, 1)),
        )
        return key

    def _case(self, key: str) -> Case:
        with self._readable():
            data = self.database.read("SELECT data FROM cases WHERE key = ?", key)[0][0]
            return case_from_json(json.loads(zlib.decompress(data)), BOOKS)

    def contents(self, workspace: str) -> WorkspaceContents:
        rows = self.database.read("SELECT contents FROM workspaces WHERE token = ?", workspace)
        with self._readable():
            return unpack(rows[0][0], WorkspaceContents) if rows else WorkspaceContents()

    def put_contents(self, workspace: str, contents: WorkspaceContents) -> None:
        self.database.write(
            """INSERT INTO workspaces VALUES (?, ?, ?, ?, ?) ON CONFLICT (token) DO UPDATE
            SET used = excluded.used, case_key = excluded.case_key, original_key = excluded.original_key,
            contents = excluded.contents""",
            *(workspace, time.time(), contents.case_key, contents.original_key, pack(contents)),
        )

    def add_job(self, workspace: str, case_key: str, request: JobRequest) -> int:
        """Record a job as running, and let go of this workspace's oldest of the same kind."""
        now = time.time()
        with self.database.transaction():
            job = self.database.write(
                "INSERT INTO jobs (workspace, case_key, kind, request, state, started, heartbeat) "
                "VALUES (?, ?, ?, ?, 'running', ?, ?)",
                *(workspace, case_key, request.kind, pack(request), now, now),
            ).lastrowid
            self.database.write(
                "DELETE FROM jobs WHERE id IN "
                "(SELECT id FROM jobs WHERE workspace = ? AND kind = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
                *(workspace, request.kind, JOBS_KEPT_PER_KIND),
            )
        assert job is not None
        return job

    def job(self, job: int) -> Job | None:
        return next(iter(self._jobs("id = ?", job)), None)

    def jobs(self, workspace: str) -> list[Job]:
        """A workspace's own jobs, newest first."""
        return self._jobs("workspace = ? ORDER BY id DESC", workspace)

    def jobs_beside(self, job: int) -> list[Job]:
        """All the jobs of this one's workspace, newest first."""
        return self._jobs("workspace = (SELECT workspace FROM jobs WHERE id = ?) ORDER BY id DESC", job)

    def _jobs(self, where: str, value: object) -> list[Job]:
        rows = self.database.read(f"{JOBS} WHERE {where}", value)
        with self._readable():
            return [Job(row[0], row[1], row[2], _request(row[3]), *row[4:]) for row in rows]

    def outcome(self, job: Job) -> JobResult:
        slot = self._slot(job.id)
        if (found := slot.get(job.revision)) is None:
            found = self._read_outcome(job.id) if job.revision else JobResult()
            slot.clear()
            slot[job.revision] = found
        return found

    def _read_outcome(self, job: int) -> JobResult:
        rows = self.database.read("SELECT data FROM outcomes WHERE job = ?", job)
        with self._readable():
            return unpack(rows[0][0], JobResult) if rows else JobResult()

    def report_progress(self, job: int, share: float, activity: str) -> None:
        self.database.write(
            "UPDATE jobs SET share = ?, activity = ? WHERE id = ? AND state = 'running'", share, activity, job
        )

    def report_waiting(self, job: int, place: int) -> None:
        self.database.write("UPDATE jobs SET waiting = ?, share = 0, activity = '' WHERE id = ?", place, job)

    def report_started(self, job: int) -> None:
        self.database.write("UPDATE jobs SET waiting = 0, started = ? WHERE id = ?", time.time(), job)

    def update_job(self, job: int, state: State, outcome: JobResult | None = None) -> None:
        """Move a running job on. Without an outcome it keeps what it had; an ended job is left alone."""
        data = None if outcome is None else pack(outcome)
        with self.database.transaction():
            changed = self.database.write(
                "UPDATE jobs SET state = ?, revision = revision + ? WHERE id = ? AND state = 'running'",
                *(state, data is not None, job),
            ).rowcount
            if changed and data is not None:
                self.database.write("INSERT OR REPLACE INTO outcomes VALUES (?, ?)", job, data)

    def drop_job(self, workspace: str, job: int) -> None:
        self.database.write("DELETE FROM jobs WHERE id = ? AND workspace = ?", job, workspace)

    def roll_call(self, alive: Collection[int]) -> None:
        """Vouch for these jobs, and mark as interrupted those that no server has vouched for lately."""
        now = time.time()
        with self.database.transaction():
            for job in alive:
                self.database.write("UPDATE jobs SET heartbeat = ? WHERE id = ?", now, job)
            self.database.write(
                "UPDATE jobs SET state = 'interrupted' WHERE state = 'running' AND heartbeat < ?",
                now - SILENT_SECONDS,
            )

    def save_run(
        self,
        name: str,
        case_key: str,
        options: Options,
        objectives: Mapping[str, float],
        jobs: Iterable[Job],
        owner: str | None = None,
    ) -> int:
        with self.database.transaction():
            run = self.database.write(
                "INSERT INTO runs (name, saved, version, case_key, options, objectives, owner) "
                "VALUES (?, ?, ?, ?, ?, ?, ?)",
                *(name, time.time(), version("alphacut"), case_key, pack(options), pack(objectives), owner),
            ).lastrowid
            self._copy(jobs, workspace=None, run=run)
        assert run is not None
        return run

    def copy_to_workspace(self, workspace: str, jobs: Iterable[Job]) -> None:
        with self.database.transaction():
            self._copy(jobs, workspace=workspace, run=None)

    def _copy(self, jobs: Iterable[Job], workspace: str | None, run: int | None) -> None:
        for job in sorted(jobs, key=lambda job: job.id):
            copy = self.database.write(
                """INSERT INTO jobs (workspace, run, case_key, kind, request, state, revision, started)
                SELECT ?, ?, case_key, kind, request, state, revision, started FROM jobs
                WHERE id = ? AND state != 'running'""",
                *(workspace, run, job.id),
            )
            if copy.rowcount:
                self.database.write(
                    "INSERT INTO outcomes SELECT ?, data FROM outcomes WHERE job = ?", copy.lastrowid, job.id
                )

    def saved_runs(self, person: str | None = None) -> list[SavedRun]:
        """The saved runs that this person may open, newest first."""
        rows = self.database.read(
            """SELECT owner, shared, id, name, saved, version, model, title, case_key, options, objectives
            FROM runs JOIN cases ON key = case_key ORDER BY id DESC"""
        )
        with self._readable():
            return [self._saved_run(*row) for row in rows if may_open(person, *row[:2])]

    def _saved_run(self, *row: Any) -> SavedRun:
        owner, shared, run, name, saved, product, model, title, case_key, options, objectives = row
        held = (unpack(options, Options), unpack(objectives, dict))
        jobs = tuple(self._jobs("run = ? ORDER BY id", run))
        return SavedRun(run, name, saved, product, model, title, case_key, *held, jobs, owner, bool(shared))

    def rename_run(self, run: int, name: str, person: str | None = None) -> None:
        self._change_run(run, person, "UPDATE runs SET name = ?", name)

    def share_run(self, run: int, shared: bool, person: str | None) -> None:
        self._change_run(run, person, "UPDATE runs SET shared = ?", shared)

    def delete_run(self, run: int, person: str | None = None) -> None:
        self._change_run(run, person, "DELETE FROM runs")

    def _change_run(self, run: int, person: str | None, statement: str, *values: object) -> None:
        for (owner,) in self.database.read("SELECT owner FROM runs WHERE id = ?", run):
            if not may_change(person, owner):
                raise NotAllowed("Only the owner of a run can change it.")
            self.database.write(f"{statement} WHERE id = ?", *values, run)

    @contextmanager
    def _readable(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError, LookupError, zlib.error) as error:
            raise StoreUnusable(f"An entry in {self.database.path} is damaged and cannot be read.") from error


@lru_cache(1024)
def _request(packed: str | bytes) -> JobRequest:
    return unpack(packed, JobRequest)
