"""The SQLite file: where it is, its format, and bringing an older one up to date."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from threading import RLock
from typing import Any

from platformdirs import user_data_path

from engine.core.errors import AlphacutError

APPLICATION_ID = int.from_bytes(b"ACUT")
SETTINGS = ("journal_mode = WAL", "journal_size_limit = 4000000", "synchronous = NORMAL", "foreign_keys = ON")

# Step n takes a file from format n to n + 1. Add steps; never change one that has been released.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        "CREATE TABLE cases (key TEXT PRIMARY KEY, model TEXT, title TEXT, used REAL, data BLOB)",
        """CREATE TABLE desks (
            token TEXT PRIMARY KEY, used REAL, case_key TEXT, original_key TEXT, papers BLOB)""",
        """CREATE TABLE runs (
            id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, saved REAL, version TEXT,
            case_key TEXT NOT NULL REFERENCES cases, options BLOB, objectives BLOB)""",
        """CREATE TABLE jobs (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            desk TEXT REFERENCES desks ON DELETE CASCADE, run INTEGER REFERENCES runs ON DELETE CASCADE,
            case_key TEXT NOT NULL REFERENCES cases, kind TEXT, request BLOB, state TEXT,
            share REAL DEFAULT 0, activity TEXT DEFAULT '', revision INTEGER DEFAULT 0,
            started REAL, heartbeat REAL, CHECK ((desk IS NULL) != (run IS NULL)))""",
        # Apart from the job, so that a heartbeat does not rewrite megabytes.
        "CREATE TABLE outcomes (job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE, data BLOB)",
        "CREATE INDEX jobs_by_desk ON jobs (desk)",
        "CREATE INDEX jobs_by_run ON jobs (run)",
    ),
    (
        "ALTER TABLE desks RENAME TO workspaces",
        "ALTER TABLE workspaces RENAME COLUMN papers TO contents",
        "ALTER TABLE jobs RENAME COLUMN desk TO workspace",
        "DROP INDEX jobs_by_desk",
        "CREATE INDEX jobs_by_workspace ON jobs (workspace)",
        "ALTER TABLE jobs ADD COLUMN waiting INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE runs ADD COLUMN owner TEXT",
        "ALTER TABLE runs ADD COLUMN shared INTEGER NOT NULL DEFAULT 0",
        """CREATE TABLE blobs (
            holder TEXT NOT NULL, lasting INTEGER NOT NULL, name TEXT NOT NULL, written REAL, data BLOB,
            PRIMARY KEY (holder, lasting, name))""",
    ),
)


class StoreUnusable(AlphacutError):
    """The saved-runs file cannot be read or written."""


def default_path() -> Path:
    home = os.environ.get("ALPHACUT_HOME")
    folder = Path(home).expanduser() if home else user_data_path("alphacut", appauthor=False)
    return folder.resolve() / "runs.sqlite"


class Database:
    """One connection, which threads take in turns. Other processes may have the file open too."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._turn = RLock()
        with self._explained():
            path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(
                path, timeout=30, isolation_level=None, check_same_thread=False
            )
            try:
                self._bring_up_to_date()
            except Exception:
                self._connection.close()
                raise

    def close(self) -> None:
        with self._turn:
            self._connection.close()

    def read(self, query: str, *values: object) -> list[Any]:
        with self._turn, self._explained():
            return self._connection.execute(query, values).fetchall()

    def write(self, statement: str, *values: object) -> sqlite3.Cursor:
        with self._turn, self._explained():
            return self._connection.execute(statement, values)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self._turn, self._explained(), self._connection:
            self._connection.execute("BEGIN IMMEDIATE")
            yield

    def checkpoint(self) -> None:
        """Move the log into the file, with every writer kept out meanwhile.

        SQLite's own checkpoints are off: up to 3.51.2, one that coincides with another process's write can
        corrupt the file (https://sqlite.org/wal.html#the_wal_reset_bug).
        """
        with self.transaction(), closing(sqlite3.connect(self.path)) as other:
            other.execute("PRAGMA wal_checkpoint(PASSIVE)")

    def check(self) -> None:
        """Read every page, so that damage is found before anything is written on top of it."""
        if (verdict := self.read("PRAGMA quick_check(1)")[0][0]) != "ok":
            raise self._damaged(verdict.splitlines()[-1])

    def _steps_due(self) -> Sequence[tuple[str, ...]]:
        found, owner, tables = self.read(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id"
        )[0]
        if tables and owner != APPLICATION_ID:
            raise self._damaged("it holds another program's data")
        if found > len(MIGRATIONS):
            raise StoreUnusable(
                f"The saved runs in {self.path} are in format {found}, from a newer Alphacut. "
                f"This one reads up to format {len(MIGRATIONS)}. "
                "Update Alphacut, or set ALPHACUT_HOME to another folder."
            )
        return MIGRATIONS[found:]

    def _bring_up_to_date(self) -> None:
        self.read("PRAGMA wal_autocheckpoint = 0")
        if self._steps_due():
            with self.transaction():
                # Asked again under the lock: another process may have got here first.
                for step in self._steps_due():
                    for statement in step:
                        self.write(statement)
                self.write(f"PRAGMA user_version = {len(MIGRATIONS)}")
        for setting in SETTINGS:
            self.read(f"PRAGMA {setting}")

    def _damaged(self, reason: str) -> StoreUnusable:
        return StoreUnusable(
            f"The saved-runs file {self.path} is damaged or is not Alphacut's ({reason}). "
            "Restore it from a backup, or move it away to start an empty one."
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.OperationalError) as error:
            raise StoreUnusable(
                f"The saved-runs file {self.path} cannot be used ({error}). "
                "Check that its folder can be written to and that the disk has room."
            ) from error
        except sqlite3.DatabaseError as error:
            if type(error) is not sqlite3.DatabaseError:
                raise
            raise self._damaged(str(error)) from error
