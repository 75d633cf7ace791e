"""What all visitors share: the saved-runs file, the worker processes, and the workspaces now in use."""

import atexit
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from weakref import WeakValueDictionary

from engine.runs.workspace.jobs_and_runs import Pool, Store, StoreUnusable, default_path, hand_over
from engine.runs.workspace.workspace import Workspace


@dataclass
class Server:
    """Where the saved runs cannot be opened, `refusal` says why."""

    pool: Pool
    refusal: str = ""
    scratch: TemporaryDirectory[str] | None = None
    workspaces: WeakValueDictionary[str, Workspace] = field(default_factory=WeakValueDictionary)
    lock: Lock = field(default_factory=Lock)

    def workspace(self, token: str, earlier: tuple[str, ...] = ()) -> Workspace:
        """A token that has no work yet takes over that of the visitor's `earlier` tokens."""
        with self.lock:
            if (found := self.workspaces.get(token)) is None:
                for old in earlier:
                    hand_over(self.pool.store.database, old, token)
                found = self.workspaces[token] = Workspace(token, self.pool)
            return found


# Not in Streamlit's cache, which any visitor can clear, signed in or not.
_servers: dict[Path, Server] = {}
_opening = Lock()


def server() -> Server:
    path = default_path()
    with _opening:
        if path not in _servers:
            _servers[path] = _open(path)
        return _servers[path]


def _open(path: Path) -> Server:
    try:
        store = Store(path)
        store.database.check()
        return Server(Pool(store))
    except StoreUnusable as error:
        # Planning goes on in a scratch file, and the real one is left as it is.
        scratch = TemporaryDirectory(prefix="alphacut-", ignore_cleanup_errors=True)
        return Server(Pool(Store(Path(scratch.name) / "runs.sqlite")), str(error), scratch)


@atexit.register
def close_servers() -> None:
    with _opening:
        while _servers:
            _, opened = _servers.popitem()
            opened.pool.close()
            opened.pool.store.database.close()
            if opened.scratch:
                opened.scratch.cleanup()
