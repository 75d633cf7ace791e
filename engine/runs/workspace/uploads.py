"""Reading uploaded files as a case, and telling a faulty template from a planner's own tables."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from io import BytesIO
from itertools import filterfalse
from pathlib import Path
from zipfile import ZipFile

from engine import api
from engine.case.case import Book, Case
from engine.case.schema import SETTINGS, is_required
from engine.core.errors import InvalidInput, Problem
from engine.core.options import Watch
from engine.models.network.checks.lanes import GIVE_COORDINATES
from engine.models.registry import BOOKS
from engine.planning.crisp_case import check_size
from engine.runs.workspace.coordinates import Points, placed, unplaced
from engine.runs.workspace.editing import edited, rows_of
from engine.workbook.files.delimited import is_sheet
from engine.workbook.files.source import load_grids
from engine.workbook.layout.headings import find_header
from engine.workbook.layout.sheets import match_sheets, recognise, settings_grid
from engine.workbook.problems import ProblemList
from engine.workbook.reader import UnknownModel, read_case


class LacksCoordinates(InvalidInput):
    """A workbook that would be sound if its places had coordinates, which their names may give."""

    def __init__(self, problems: Iterable[Problem], unfinished: Case) -> None:
        super().__init__(problems)
        self._case = replace(unfinished, book=replace(unfinished.book, check=BOOKS[unfinished.model].check))
        self.names = unplaced(self._case.book, rows_of(self._case))

    def case_with(self, points: Points) -> Case:
        """Raises `InvalidInput` if that is not enough."""
        case = edited(self._case, placed(self._case.book, rows_of(self._case), points))
        check_size(case)
        # What was doubtful in the file is no longer so in the rows that were read from it.
        warnings = {warning.message: warning for warning in (*case.warnings, *self._case.warnings)}
        return replace(case, warnings=tuple(warnings.values()))


def read_upload(files: Mapping[str, bytes], watch: Watch) -> Case | None:
    """None where the files fit no template, and so have to be imported. Raises `InvalidInput`."""
    delimited = all(map(is_sheet, files))
    if delimited != (len(files) > 1):
        return None
    name, data = ("The upload", _zipped(files)) if delimited else next(iter(files.items()))

    def titled(case: Case) -> Case:
        return case.with_entry(
            SETTINGS, "title", 0, case.word("title") or ("" if delimited else Path(name).stem)
        )

    watch.progress(0.0, f"Opening {'the files' if delimited else name}")
    try:
        return titled(api.load_case(data, name=name, watch=watch))
    except InvalidInput as error:
        if all(_wants_coordinates(problem) for problem in error.problems if problem.severity == "error"):
            books = {model: _without_need_of_coordinates(book) for model, book in BOOKS.items()}
            unfinished = read_case(data, books, name=name, progress=watch.progress)
            raise LacksCoordinates(error.problems, titled(unfinished)) from None
        if isinstance(error, UnknownModel) or not _is_template(data, name):
            return None
        raise


def _wants_coordinates(problem: Problem) -> bool:
    return GIVE_COORDINATES in problem.message


def _without_need_of_coordinates(book: Book) -> Book:
    return replace(book, check=lambda case: filterfalse(_wants_coordinates, book.check(case)))


def _zipped(files: Mapping[str, bytes]) -> bytes:
    stream = BytesIO()
    with ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def _is_template(data: bytes, name: str) -> bool:
    """Whether it has a Settings sheet, or else a model's required sheets with their required headings."""
    grids = load_grids(data, name, ProblemList())
    if settings_grid(grids):
        return True
    book, has_every_sheet = recognise(grids, BOOKS.values())
    if not (book and has_every_sheet):
        return False
    for (sheet, matrix), grid in match_sheets(grids, book, ProblemList()).items():
        columns = book.by_name[sheet].columns
        header = find_header(grid, columns)
        required = {name for name, column in columns.items() if is_required(column)}
        if not (matrix or grid.is_empty or required <= (header.names if header else set())):
            return False
    return True
