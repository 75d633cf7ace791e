"""Opens a source, whatever kind of file it is. The content decides, since names are often wrong."""

from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from engine.case.table import address
from engine.core.errors import InvalidInput
from engine.workbook.files.delimited import is_sheet, read_delimited
from engine.workbook.files.grid import BLANK, Grid
from engine.workbook.files.ods import read_ods
from engine.workbook.files.size_limits import FILE_BYTES, Allowance, check_file_size
from engine.workbook.files.survey import chunks
from engine.workbook.files.xlsx import read_xlsx
from engine.workbook.problems import ProblemList

_ZIP = b"PK"
_COMPOUND = b"\xd0\xcf\x11\xe0"
_ACCEPTED = "Use an .xlsx, .xlsm, .xls or .ods file, or a zip or folder with one CSV file for each sheet."
_LOCKED = "{} is protected by a password. Save a copy without one, and load that."


def load_grids(
    source: Path | str | bytes, name: str, problems: ProblemList, allowance: Allowance | None = None
) -> list[Grid]:
    """Files that share an `allowance` keep to the limits together."""
    allowance = allowance or Allowance()
    if not isinstance(source, bytes):
        path = Path(source)
        name = name or path.name
        try:
            if path.is_dir():
                return _folder(path, allowance, problems)
            source = _content(path)
        except FileNotFoundError as error:
            raise InvalidInput(f"There is no file {path}. Check its name and folder.") from error
        except OSError as error:
            raise InvalidInput(f"{error.filename or path} cannot be opened: {error.strerror}.") from error
    check_file_size(len(source))
    name = name or "The file"
    try:
        return _file(source, name, allowance, problems)
    except (InvalidInput, ImportError, MemoryError):
        raise
    except BaseException as error:
        # Each library fails on damage in ways of its own, and a panic in calamine is not even an Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        if "encrypted" in str(error) or "password" in str(error).lower():
            raise InvalidInput(_LOCKED.format(name)) from error
        raise InvalidInput(
            f"{name} is damaged, or is not a workbook. Open it in a spreadsheet, and save it as .xlsx."
        ) from error


def _content(path: Path) -> bytes:
    with path.open("rb") as stream:
        data = stream.read(FILE_BYTES + 1)
    check_file_size(len(data))
    return data


def _folder(folder: Path, allowance: Allowance, problems: ProblemList) -> list[Grid]:
    paths = sorted(path for path in folder.iterdir() if is_sheet(path.name) and path.is_file())
    if not paths:
        raise InvalidInput(f"The folder {folder} holds no CSV files. {_ACCEPTED}")
    allowance.unpack(sum(path.stat().st_size for path in paths))
    return read_delimited({path.name: _content(path) for path in paths}, allowance, problems)


def _file(data: bytes, name: str, allowance: Allowance, problems: ProblemList) -> list[Grid]:
    if not data:
        raise InvalidInput(f"{name} is empty. {_ACCEPTED}")
    if data.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InvalidInput(_LOCKED.format(name))
        from engine.workbook.files.xls import read_xls

        return read_xls(data, allowance)
    if data.startswith(_ZIP):
        with ZipFile(BytesIO(data)) as archive:
            return _archive(data, archive, name, allowance, problems)
    if is_sheet(name):
        raise InvalidInput(f"{name} holds a single sheet, and a case needs several. {_ACCEPTED}")
    raise InvalidInput(f"{name} is not a workbook. {_ACCEPTED}")


def _archive(
    data: bytes, archive: ZipFile, name: str, allowance: Allowance, problems: ProblemList
) -> list[Grid]:
    members = archive.namelist()
    allowance.unpack(sum(member.file_size for member in archive.infolist()))
    lowered = {member.lower() for member in members}
    if "xl/workbook.bin" in lowered:
        raise InvalidInput(f"{name} is a binary Excel workbook (.xlsb). Save it as .xlsx.")
    if "_rels/.rels" in lowered or "content.xml" in lowered:
        if archive.testzip():  # a part that understates its size would slip past the limit
            raise ValueError("a part fails its checksum")
        if "META-INF/manifest.xml" in members and b"encryption-data" in next(
            chunks(archive, "META-INF/manifest.xml")
        ):
            raise InvalidInput(_LOCKED.format(name))
        grids = (read_xlsx if "_rels/.rels" in lowered else read_ods)(data, archive, allowance)
        for grid in grids:
            _clear_totals(grid, problems)
        return grids
    if "encrypted-package" in lowered:
        raise InvalidInput(_LOCKED.format(name))
    sheets = [member for member in archive.infolist() if is_sheet(member.filename)]
    if not sheets:
        raise InvalidInput(
            f"{name} is a zip that holds no CSV files. If a workbook is in it, unpack that first."
        )
    files = {}
    for member in sheets:
        with archive.open(member) as stream:
            files[member.filename] = stream.read(member.file_size)
    return read_delimited(files, allowance, problems)


def _clear_totals(grid: Grid, problems: ProblemList) -> None:
    for row, left, _, right in grid.totals:
        filled = (
            [column for column in grid.line(row) if left <= column <= right] if row < len(grid.rows) else []
        )
        for column in filled:
            grid.put(row, column, BLANK)
        if filled:
            message = "This is the totals row of an Excel table, so it was skipped."
            problems.warn((grid.name, address(row, filled[0])), message)
