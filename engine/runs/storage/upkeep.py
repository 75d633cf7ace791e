"""What becomes of unsaved work over time: it moves to a new token, or is cleared away."""

import time

from engine.runs.storage.database import Database

DAY = 24 * 3600
WORKSPACE_KEPT_DAYS = 30


def hand_over(database: Database, old: str, new: str) -> None:
    """Move a workspace to another token, unless that has one of its own."""
    with database.transaction():
        moved = database.write(
            """INSERT OR IGNORE INTO workspaces
            SELECT ?, used, case_key, original_key, contents FROM workspaces WHERE token = ?""",
            *(new, old),
        ).rowcount
        if moved:
            database.write("UPDATE jobs SET workspace = ? WHERE workspace = ?", new, old)
            database.write("UPDATE OR IGNORE blobs SET holder = ? WHERE holder = ? AND NOT lasting", new, old)
            database.write("DELETE FROM workspaces WHERE token = ?", old)


def prune(database: Database) -> None:
    """Forget workspaces that were left long ago, and cases that nothing refers to any more."""
    now = time.time()
    long_ago = now - WORKSPACE_KEPT_DAYS * DAY
    with database.transaction():
        database.write("DELETE FROM workspaces WHERE used < ?", long_ago)
        database.write("DELETE FROM blobs WHERE NOT lasting AND written < ?", long_ago)
        # A new case is stored a moment before anything refers to it, so only older ones may go.
        database.write(
            """DELETE FROM cases WHERE used < ?
            AND NOT EXISTS (SELECT 1 FROM workspaces WHERE key IN (case_key, original_key))
            AND key NOT IN (SELECT case_key FROM jobs UNION SELECT case_key FROM runs)""",
            now - DAY,
        )
