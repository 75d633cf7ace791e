"""Named bytes that one workspace or one owner keeps in the saved-runs file, such as uploaded files."""

import time
from dataclasses import dataclass

from engine.runs.access import owner_of
from engine.runs.storage.database import Database
from engine.runs.storage.store import Store


@dataclass(frozen=True)
class Blobs:
    database: Database
    holder: str
    lasting: bool

    def put(self, name: str, data: bytes) -> None:
        self.database.write(
            "INSERT OR REPLACE INTO blobs VALUES (?, ?, ?, ?, ?)",
            *(self.holder, self.lasting, name, time.time(), data),
        )

    def get(self, name: str) -> bytes | None:
        rows = self.database.read(
            "SELECT data FROM blobs WHERE holder = ? AND lasting = ? AND name = ?",
            *(self.holder, self.lasting, name),
        )
        return rows[0][0] if rows else None

    def names(self, prefix: str = "") -> list[str]:
        """Those that start with the prefix, in the order in which they were last written."""
        rows = self.database.read(
            "SELECT name FROM blobs WHERE holder = ? AND lasting = ? ORDER BY rowid",
            self.holder,
            self.lasting,
        )
        return [name for (name,) in rows if name.startswith(prefix)]

    def drop(self, *names: str) -> None:
        with self.database.transaction():
            for name in names:
                self.database.write(
                    "DELETE FROM blobs WHERE holder = ? AND lasting = ? AND name = ?",
                    *(self.holder, self.lasting, name),
                )


def workspace_blobs(store: Store, workspace: str) -> Blobs:
    """For unfinished work. Only this workspace sees them, and each is cleared away when it is old."""
    return Blobs(store.database, workspace, lasting=False)


def owner_blobs(store: Store, workspace: str) -> Blobs:
    """Kept until dropped, for the workspace's owner. Without sign-in all browsers share them, like runs."""
    return Blobs(store.database, owner_of(workspace) or "", lasting=True)
