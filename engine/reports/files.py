"""Writing a file where the planner asked, with a plain reason when that cannot be done."""

import os
from collections.abc import Collection
from pathlib import Path

from engine.core.errors import InvalidInput
from engine.text.wording import listing


def check_writable(path: Path, suffixes: Collection[str]) -> None:
    """Refuse a path that could not be written, leaving it as it is."""
    if path.suffix.lower() not in suffixes:
        raise InvalidInput(
            f"{path} cannot be written: its name must end in {listing(suffixes, joiner='or')}."
        )
    try:
        if not path.parent.is_dir():
            raise InvalidInput(f"{path} cannot be written: there is no folder {path.parent}.")
        # Not a TemporaryFile: on Windows that tries 2³¹ names in a folder that may not be written.
        is_new = not os.path.lexists(path)
        path.open("xb" if is_new else "ab").close()
        if is_new:
            path.unlink()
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
