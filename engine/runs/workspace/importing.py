"""A workspace's import. Its files and mapping are in the store, so that a reload loses nothing."""

import hashlib
from collections.abc import Iterator
from collections.abc import Mapping as ByName
from contextlib import contextmanager, suppress
from copy import deepcopy
from threading import Lock
from weakref import WeakKeyDictionary

from engine.core.errors import InvalidInput
from engine.core.options import Watch
from engine.importing import edits, reuse, summary
from engine.importing.finding.sources import Sources, find_tables
from engine.importing.finding.tables import SourceTable
from engine.importing.mapping import Entry, Feed, Mapping
from engine.importing.mapping_file import read_mapping, write_mapping
from engine.importing.questions import Interview, Question
from engine.importing.run import Reading, read_sources
from engine.importing.towns import locate, towns_map, towns_table
from engine.runs.storage.blobs import owner_blobs, workspace_blobs
from engine.runs.workspace.background import Task
from engine.runs.workspace.workspace import Workspace
from engine.workbook.files.size_limits import check_file_size

__all__ = [
    "Entry",
    "Feed",
    "Import",
    "Interview",
    "Question",
    "Reading",
    "SourceTable",
    "edits",
    "import_of",
    "locate",
    "summary",
    "towns_map",
    "towns_table",
]

_ALL, _FILE, _MAPPING, _REUSED = "import/", "import/file/", "import/mapping", "import/reused"
_KEPT, _MOST_KEPT = "mapping/", 50


class Import:
    def __init__(self, workspace: Workspace) -> None:
        self._own = workspace_blobs(workspace.store, workspace.token)
        self._kept = owner_blobs(workspace.store, workspace.token)
        self._lock = Lock()
        self._sources: Sources | None = None
        self._task: Task[Reading] | None = None
        self.latest: Reading | None = None

    @property
    def file_names(self) -> list[str]:
        """None unless an import is under way."""
        return [name.removeprefix(_FILE) for name in self._own.names(_FILE)]

    @property
    def reused(self) -> bool:
        """Whether it started from the mapping of an earlier import."""
        return self._own.get(_REUSED) is not None

    def _files(self) -> dict[str, bytes]:
        return {name: self._own.get(_FILE + name) or b"" for name in self.file_names}

    def begin(self, files: ByName[str, bytes]) -> None:
        self.end()
        self.add_files(files)

    def add_files(self, files: ByName[str, bytes]) -> None:
        """One that has the name of an earlier file takes its place."""
        check_file_size(sum(map(len, {**self._files(), **files}.values())))
        for name, data in files.items():
            self._own.put(_FILE + name, data)
        self._restart()
        with self._lock:
            self._sources = self.latest = None

    def end(self) -> None:
        self._restart()
        self._own.drop(*self._own.names(_ALL))
        self._sources = self.latest = None

    def _restart(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None

    @property
    def task(self) -> Task[Reading]:
        """Reads the files by the present mapping."""
        self._task = self._task or Task(self._read)
        return self._task

    def _read(self, watch: Watch) -> Reading:
        with self._lock:
            watch.progress(0.0, "Opening the files")
            sources = self._sources or find_tables(self._files(), watch)
            watch.progress(0.8, "Working out what the tables hold")
            self._sources = sources
            if self._own.get(_MAPPING) is None:
                self._own.put(_MAPPING, write_mapping(self._earlier(sources)).encode())
            reading = read_sources(sources, self.mapping, watch)
            watch.progress(1.0, "")
            self.latest = reading
            return reading

    def _earlier(self, sources: Sources) -> Mapping:
        for name in reversed(self._kept.names(_KEPT)):
            with suppress(InvalidInput):
                mapping = read_mapping(self._kept.get(name) or b"")
                if reuse.is_for(mapping, sources.tables(mapping.layouts)):
                    self._own.put(_REUSED, b"yes")
                    return mapping
        return Mapping()

    @property
    def mapping(self) -> Mapping:
        text = self._own.get(_MAPPING)
        mapping = read_mapping(text) if text else Mapping()
        return reuse.fitted(mapping, self.latest.tables) if self.latest else mapping

    def use(self, mapping: Mapping) -> None:
        self._own.put(_MAPPING, write_mapping(mapping).encode())
        self._restart()

    def start_afresh(self, model: str = "") -> None:
        self._own.drop(_REUSED)
        self.use(Mapping(model))

    def load_mapping(self, text: bytes) -> None:
        self.use(read_mapping(text))

    def answer(self, key: str, answer: str | None) -> None:
        mapping = self.mapping
        mapping.answers[key] = answer or ""
        self.use(mapping)

    def set_give_or_take(self, name: str, lower: float, higher: float) -> None:
        mapping = self.mapping
        mapping.give_or_take[name] = (lower, higher)
        mapping.give_or_take = {field: ends for field, ends in mapping.give_or_take.items() if any(ends)}
        self.use(mapping)

    def set_layout(self, block: str, layout: str) -> None:
        assert self.latest
        mapping = self.mapping
        parts = [name for name, table in self.latest.tables.items() if table.block == block]
        mapping.feeds = [feed for feed in mapping.feeds if feed.table not in parts]
        mapping.tables = {name: own for name, own in mapping.tables.items() if name not in parts}
        mapping.layouts[block] = (
            "matrix" if layout == "matrix" else "sideways" if layout == "sideways" else "list"
        )
        self.use(mapping)

    def feeds_of(self, table: str) -> list[Feed]:
        mapping = self.mapping
        feeds = mapping.feeds if table in mapping.tables or self.latest is None else self.latest.feeds
        return deepcopy([feed for feed in feeds if feed.table == table])

    @contextmanager
    def editing(self, table: str) -> Iterator[list[Feed]]:
        """A table's feeds, to be changed in place. From then on they are the planner's, and not proposed."""
        assert self.latest
        feeds, mapping = self.feeds_of(table), self.mapping
        yield feeds
        mapping.tables[table] = reuse.headings_of(self.latest.tables[table])
        mapping.feeds = [feed for feed in mapping.feeds if feed.table != table] + feeds
        self.use(mapping)

    def finish(self, workspace: Workspace, reading: Reading) -> None:
        """Open the case, and keep the mapping for the next files like these."""
        assert reading.case
        workspace.open_case(reading.case)
        headings = sorted(map(sorted, map(reuse.headings_of, reading.tables.values())))
        self._kept.put(
            _KEPT + hashlib.sha256(repr(headings).encode()).hexdigest(), reading.mapping_text().encode()
        )
        self._kept.drop(*self._kept.names(_KEPT)[:-_MOST_KEPT])
        self.end()


_IMPORTS: WeakKeyDictionary[Workspace, Import] = WeakKeyDictionary()


def import_of(workspace: Workspace) -> Import:
    return _IMPORTS.get(workspace) or _IMPORTS.setdefault(workspace, Import(workspace))
