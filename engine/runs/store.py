"""Cases, jobs, desks and saved runs, in and out of the database."""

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

from engine.models.registry import BOOKS
from engine.options import Options
from engine.runs.codec import pack, unpack
from engine.runs.database import Database, StoreUnusable
from engine.runs.records import Job, Outcome, Papers, Request, SavedRun, State
from engine.workbook.case import Case
from engine.workbook.store import case_from_json, case_to_json

DAY = 24 * 3600
DESK_KEPT_DAYS = 30
JOBS_KEPT_PER_KIND = 20
SILENT_SECONDS = 8

JOBS = """SELECT id, case_key, title, request, state, share, activity, revision, started
    FROM jobs JOIN cases ON key = case_key"""


class Store:
    def __init__(self, path: Path) -> None:
        self.database = Database(path)
        self.case = lru_cache(16)(self._case)
        # One slot for each job, so that a large front is held once however often it has grown.
        self._slot: Callable[[int], dict[int, Outcome]] = lru_cache(64)(lambda job: {})

    def put_case(self, case: Case) -> str:
        """Store a case under a key made from its content, and return the key."""
        text = json.dumps(case_to_json(case)).encode()
        key = hashlib.sha256(text).hexdigest()
        self.database.write(
            "INSERT INTO cases VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET used = excluded.used",
            *(key, case.model, case.title, time.time(), zlib.compress(text, 1)),
        )
        return key

    def _case(self, key: str) -> Case:
        with self._readable():
            data = self.database.read("SELECT data FROM cases WHERE key = ?", key)[0][0]
            return case_from_json(json.loads(zlib.decompress(data)), BOOKS)

    def papers(self, desk: str) -> Papers:
        rows = self.database.read("SELECT papers FROM desks WHERE token = ?", desk)
        with self._readable():
            return unpack(rows[0][0], Papers) if rows else Papers()

    def put_papers(self, desk: str, papers: Papers) -> None:
        self.database.write(
            """INSERT INTO desks VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET used = excluded.used,
            case_key = excluded.case_key, original_key = excluded.original_key, papers = excluded.papers""",
            *(desk, time.time(), papers.case_key, papers.original_key, pack(papers)),
        )

    def add_job(self, desk: str, case_key: str, request: Request) -> int:
        """Record a job as running, and let go of this desk's oldest of the same kind."""
        now = time.time()
        with self.database.transaction():
            job = self.database.write(
                "INSERT INTO jobs (desk, case_key, kind, request, state, started, heartbeat) "
                "VALUES (?, ?, ?, ?, 'running', ?, ?)",
                *(desk, case_key, request.kind, pack(request), now, now),
            ).lastrowid
            self.database.write(
                "DELETE FROM jobs WHERE id IN "
                "(SELECT id FROM jobs WHERE desk = ? AND kind = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
                *(desk, request.kind, JOBS_KEPT_PER_KIND),
            )
        assert job is not None
        return job

    def job(self, job: int) -> Job | None:
        return next(iter(self._jobs("id = ?", job)), None)

    def jobs(self, desk: str) -> list[Job]:
        """A desk's own jobs, newest first."""
        return self._jobs("desk = ? ORDER BY id DESC", desk)

    def jobs_beside(self, job: int) -> list[Job]:
        """All the jobs of this one's desk, newest first."""
        return self._jobs("desk = (SELECT desk FROM jobs WHERE id = ?) ORDER BY id DESC", job)

    def _jobs(self, where: str, value: object) -> list[Job]:
        rows = self.database.read(f"{JOBS} WHERE {where}", value)
        with self._readable():
            return [Job(row[0], row[1], row[2], _request(row[3]), *row[4:]) for row in rows]

    def outcome(self, job: Job) -> Outcome:
        slot = self._slot(job.id)
        if (found := slot.get(job.revision)) is None:
            found = self._read_outcome(job.id) if job.revision else Outcome()
            slot.clear()
            slot[job.revision] = found
        return found

    def _read_outcome(self, job: int) -> Outcome:
        rows = self.database.read("SELECT data FROM outcomes WHERE job = ?", job)
        with self._readable():
            return unpack(rows[0][0], Outcome) if rows else Outcome()

    def report_progress(self, job: int, share: float, activity: str) -> None:
        self.database.write(
            "UPDATE jobs SET share = ?, activity = ? WHERE id = ? AND state = 'running'", share, activity, job
        )

    def update_job(self, job: int, state: State, outcome: Outcome | None = None) -> None:
        """Move a running job on. Without an outcome it keeps what it had; an ended job is left alone."""
        data = None if outcome is None else pack(outcome)
        with self.database.transaction():
            changed = self.database.write(
                "UPDATE jobs SET state = ?, revision = revision + ? WHERE id = ? AND state = 'running'",
                *(state, data is not None, job),
            ).rowcount
            if changed and data is not None:
                self.database.write("INSERT OR REPLACE INTO outcomes VALUES (?, ?)", job, data)

    def drop_job(self, desk: str, job: int) -> None:
        self.database.write("DELETE FROM jobs WHERE id = ? AND desk = ?", job, desk)

    def roll_call(self, alive: Collection[int]) -> None:
        """Vouch for these jobs, and mark as interrupted those that no server has vouched for lately."""
        now = time.time()
        for job in alive:
            self.database.write("UPDATE jobs SET heartbeat = ? WHERE id = ?", now, job)
        self.database.write(
            "UPDATE jobs SET state = 'interrupted' WHERE state = 'running' AND heartbeat < ?",
            now - SILENT_SECONDS,
        )

    def save_run(
        self, name: str, case_key: str, options: Options, objectives: Mapping[str, float], jobs: Iterable[Job]
    ) -> int:
        with self.database.transaction():
            run = self.database.write(
                "INSERT INTO runs (name, saved, version, case_key, options, objectives) "
                "VALUES (?, ?, ?, ?, ?, ?)",
                *(name, time.time(), version("alphacut"), case_key, pack(options), pack(objectives)),
            ).lastrowid
            self._copy(jobs, desk=None, run=run)
        assert run is not None
        return run

    def copy_to_desk(self, desk: str, jobs: Iterable[Job]) -> None:
        with self.database.transaction():
            self._copy(jobs, desk=desk, run=None)

    def _copy(self, jobs: Iterable[Job], desk: str | None, run: int | None) -> None:
        for job in sorted(jobs, key=lambda job: job.id):
            copy = self.database.write(
                """INSERT INTO jobs (desk, run, case_key, kind, request, state, revision, started)
                SELECT ?, ?, case_key, kind, request, state, revision, started FROM jobs
                WHERE id = ? AND state != 'running'""",
                *(desk, run, job.id),
            )
            if copy.rowcount:
                self.database.write(
                    "INSERT INTO outcomes SELECT ?, data FROM outcomes WHERE job = ?", copy.lastrowid, job.id
                )

    def saved_runs(self) -> list[SavedRun]:
        """Every saved run, newest first."""
        rows = self.database.read(
            """SELECT id, name, saved, version, model, title, case_key, options, objectives
            FROM runs JOIN cases ON key = case_key ORDER BY id DESC"""
        )
        with self._readable():
            return [self._saved_run(*row) for row in rows]

    def _saved_run(self, *row: Any) -> SavedRun:
        run, name, saved, product, model, title, case_key, options, objectives = row
        held = (unpack(options, Options), unpack(objectives, dict))
        jobs = tuple(self._jobs("run = ? ORDER BY id", run))
        return SavedRun(run, name, saved, product, model, title, case_key, *held, jobs)

    def rename_run(self, run: int, name: str) -> None:
        self.database.write("UPDATE runs SET name = ? WHERE id = ?", name, run)

    def delete_run(self, run: int) -> None:
        self.database.write("DELETE FROM runs WHERE id = ?", run)

    def prune(self) -> None:
        """Forget desks that were left long ago, and cases that nothing refers to any more."""
        now = time.time()
        with self.database.transaction():
            self.database.write("DELETE FROM desks WHERE used < ?", now - DESK_KEPT_DAYS * DAY)
            # A new case is stored a moment before anything refers to it, so only older ones may go.
            self.database.write(
                """DELETE FROM cases WHERE used < ?
                AND NOT EXISTS (SELECT 1 FROM desks WHERE key IN (case_key, original_key))
                AND key NOT IN (SELECT case_key FROM jobs UNION SELECT case_key FROM runs)""",
                now - DAY,
            )

    @contextmanager
    def _readable(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError, LookupError, zlib.error) as error:
            raise StoreUnusable(f"An entry in {self.database.path} is damaged and cannot be read.") from error


@lru_cache(1024)
def _request(packed: str | bytes) -> Request:
    return unpack(packed, Request)
