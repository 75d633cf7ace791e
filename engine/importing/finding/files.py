"""Opens the planner's files, however many and of whatever kinds, under one set of limits."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile

from engine.core.errors import InvalidInput
from engine.core.options import Watch
from engine.workbook.files.delimited import SUFFIXES, read_delimited
from engine.workbook.files.grid import Grid
from engine.workbook.files.size_limits import FILE_BYTES, Allowance, check_file_size
from engine.workbook.files.source import load_grids
from engine.workbook.problems import ProblemList

_KINDS = (*SUFFIXES, ".xlsx", ".xlsm", ".xls", ".ods")
_ACCEPTED = "Use workbooks (.xlsx, .xlsm, .xls, .ods), CSV files, or a zip or folder of them."


def files_at(paths: Iterable[Path | str]) -> dict[str, bytes]:
    """These files, and those in these folders, by name."""
    files: dict[str, bytes] = {}
    for given in map(Path, paths):
        try:
            inside = (
                sorted(p for p in given.iterdir() if _holds_tables(p.name)) if given.is_dir() else [given]
            )
            if not inside:
                raise InvalidInput(f"The folder {given} holds no tables. {_ACCEPTED}")
            for path in inside:
                with path.open("rb") as stream:
                    files[path.as_posix() if path.name in files else path.name] = stream.read(FILE_BYTES + 1)
                check_file_size(sum(map(len, files.values())))
        except FileNotFoundError as error:
            raise InvalidInput(f"There is no file {given}. Check its name and folder.") from error
        except OSError as error:
            raise InvalidInput(f"{error.filename or given} cannot be opened: {error.strerror}.") from error
    return files


def _holds_tables(name: str) -> bool:
    path = PurePosixPath(name.replace("\\", "/"))
    return path.suffix.lower() in _KINDS and not path.name.startswith((".", "~$")) and "__MACOSX" not in name


def read_files(files: Mapping[str, bytes], problems: ProblemList, watch: Watch) -> list[tuple[str, Grid]]:
    """Every sheet that holds anything, with the name of its file."""
    check_file_size(sum(map(len, files.values())))
    allowance = Allowance()
    files = dict(pair for name, data in files.items() for pair in _unpacked(name, data, allowance))
    sheets: list[tuple[str, Grid]] = []
    texts = {name: data for name, data in files.items() if _is_text(name, data)}
    size, done = sum(map(len, files.values())) or 1, 0
    for name, data in files.items():
        if name not in texts:
            watch.progress(0.6 * done / size, f"Reading {name}")
            with _in_file(name):
                sheets += [(name, grid) for grid in load_grids(data, name, problems, allowance=allowance)]
            done += len(data)
    if texts:
        watch.progress(0.6 * done / size, f"Reading {next(iter(texts))}")
        allowance.unpack(sum(map(len, texts.values())))
        sheets += zip(texts, read_delimited(texts, allowance, problems), strict=True)
    return [(name, grid) for name, grid in sheets if not grid.is_empty]


def _is_text(name: str, data: bytes) -> bool:
    return name.lower().endswith(SUFFIXES) and not data.startswith((b"PK\x03", b"\xd0\xcf"))


def _unpacked(name: str, data: bytes, allowance: Allowance) -> Iterator[tuple[str, bytes]]:
    if not name.lower().endswith(".zip"):
        yield name, data
        return
    try:
        with ZipFile(BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if _holds_tables(member.filename)]
            if not members:
                raise InvalidInput(f"{name} holds no tables. {_ACCEPTED}")
            allowance.unpack(sum(m.file_size for m in members if not m.filename.lower().endswith(SUFFIXES)))
            Allowance().unpack(sum(member.file_size for member in members))
            for member in members:
                with archive.open(member) as stream:
                    yield member.filename, stream.read(member.file_size)
    except (BadZipFile, RuntimeError, OSError, EOFError) as error:
        raise InvalidInput(f"{name} is damaged, or protected by a password. Unpack it first.") from error


@contextmanager
def _in_file(name: str) -> Iterator[None]:
    try:
        yield
    except InvalidInput as refusal:
        named = (replace(p, sheet=f"{name} › {p.sheet}") if p.sheet else p for p in refusal.problems)
        raise InvalidInput(named) from refusal
