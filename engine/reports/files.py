"""Writing a file where the planner asked, with a plain reason when that cannot be done."""

from collections.abc import Collection
from pathlib import Path
from tempfile import TemporaryFile

from engine.errors import InvalidInput
from engine.wording import listing


def check_writable(path: Path, suffixes: Collection[str]) -> None:
    """Refuse a path that could not be written, leaving it as it is."""
    if path.suffix.lower() not in suffixes:
        raise InvalidInput(
            f"{path} cannot be written: its name must end in {listing(suffixes, joiner='or')}."
        )
    try:
        if not path.parent.is_dir():
            raise InvalidInput(f"{path} cannot be written: there is no folder {path.parent}.")
        with path.open("r+b") if path.exists() else TemporaryFile(dir=path.parent):
            pass
    except OSError as error:
        raise _refusal(path, error) from error


def save(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise _refusal(path, error) from error


def _refusal(path: Path, error: OSError) -> InvalidInput:
    hint = " If it is open in another program, close it." if isinstance(error, PermissionError) else ""
    return InvalidInput(f"{path} cannot be written: {(error.strerror or str(error)).lower()}.{hint}")
