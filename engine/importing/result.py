"""An import as a program or the command line sees it."""

from collections.abc import Iterable
from collections.abc import Mapping as ByName
from dataclasses import dataclass
from pathlib import Path

from engine.case.case import Case
from engine.core.errors import InvalidInput
from engine.core.options import Watch
from engine.geography.gazetteer import CREDIT
from engine.importing import summary
from engine.importing.finding.files import files_at
from engine.importing.finding.sources import find_tables
from engine.importing.mapping import Mapping
from engine.importing.mapping_file import LONGEST_BYTES, read_mapping
from engine.importing.questions import Question
from engine.importing.run import read_sources

Files = Path | str | Iterable[Path | str] | ByName[str, bytes]


@dataclass(frozen=True)
class Imported:
    """There is a `case` unless there are `questions`. `read` says what was read as what, a line each.

    `mapping` is the text of a mapping file, with any questions in it.
    """

    case: Case | None
    questions: tuple[Question, ...]
    read: tuple[str, ...]
    mapping: str


def import_files(
    files: Files,
    model: str | None,
    mapping_file: Path | str | None,
    answers: ByName[str, object],
    watch: Watch | None,
) -> Imported:
    mapping = Mapping() if mapping_file is None else _mapping_at(Path(mapping_file))
    mapping.model = model or mapping.model
    mapping.answers |= {key: str(answer) for key, answer in answers.items()}
    if not isinstance(files, ByName):
        files = files_at([files] if isinstance(files, Path | str) else files)
    reading = read_sources(find_tables(files, watch), mapping, watch)
    if any(problem.severity == "error" for problem in reading.problems):
        raise InvalidInput(reading.problems)
    towns = [f"{name}: {town.label}" for name, town in reading.towns.items()]
    lines = [*summary.sentences(reading), *summary.feed_lines(reading), *reading.notes]
    lines += [f"{CREDIT}:", *(f"  {town}" for town in towns)] if towns else []
    return Imported(reading.case, tuple(reading.open_questions), tuple(lines), reading.mapping_text())


def _mapping_at(path: Path) -> Mapping:
    try:
        with path.open("rb") as stream:
            return read_mapping(stream.read(LONGEST_BYTES + 1))
    except OSError as error:
        raise InvalidInput(f"The mapping {path} cannot be opened: {error.strerror}.") from error
