"""The limits on a file's size. Each is checked before the memory that it guards is spent."""

from engine.case.table import address
from engine.core.errors import InvalidInput, Problem

MEGABYTE = 1024 * 1024
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 500 * MEGABYTE
ROWS = 1_000_000
# A sheet is held as a full rectangle from A1, so one far-away cell costs as much as a full sheet.
CELLS = 20_000_000


def check_file_size(size: int) -> None:
    if size > FILE_BYTES:
        raise InvalidInput(
            f"The file is larger than the limit of {FILE_BYTES // MEGABYTE} MB. "
            "Delete pictures and unused sheets, or split the case."
        )


class Allowance:
    """What is left of the limits as a file's sheets are measured."""

    def __init__(self) -> None:
        self._bytes = self._text = self._rows = self._cells = 0

    def unpack(self, size: int) -> None:
        self._bytes += size
        self._check_unpacked(self._bytes)

    def add_text(self, size: int) -> None:
        """Count text each time that a cell shows it, since a file may store it only once."""
        self._text += size
        self._check_unpacked(self._text)

    def _check_unpacked(self, size: int) -> None:
        if size > UNPACKED_BYTES:
            raise InvalidInput(
                f"Unpacked, the file is larger than the limit of {UNPACKED_BYTES // MEGABYTE} MB. "
                "Delete unused sheets, or split the case."
            )

    def check(self, sheet: str | None, height: int, width: int) -> None:
        """Refuse a sheet that is known to reach at least this far."""
        if self._rows + height > ROWS:
            found = f"The sheets have more rows than the limit of {ROWS:,} in all"
        elif self._cells + height * width > CELLS:
            found = f"The sheets span more cells than the limit of {CELLS:,} in all"
        else:
            return
        reach = f"; this one reaches at least {address(height - 1, max(width, 1) - 1)}" if sheet else ""
        message = f"{found}{reach}. Delete any stray cells far from the table, or split the case."
        raise InvalidInput([Problem("error", sheet, None, message)])

    def take(self, sheet: str, height: int, width: int) -> None:
        self.check(sheet, height, width)
        self._rows += height
        self._cells += height * width
