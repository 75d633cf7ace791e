"""Time and memory of reading large workbooks, and of refusing those past a limit.

Run as `python benchmarks/reading.py`. Each file is read in a fresh process, for its own peak memory.
"""

import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from io import BytesIO
from itertools import chain, islice, product
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from engine.case.table import address
from engine.core.errors import InvalidInput
from engine.models.recycling.sheets import BOOK
from engine.workbook.files import size_limits
from engine.workbook.reader import read_case

Rows = Iterable[Sequence[str | float]]
PLANTS = 100
XMLNS = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'


def network(lanes: int) -> dict[str, Rows]:
    """A recycling network with this many lanes, each with its own fuzzy cost typed in one cell."""
    chance = random.Random(0)
    plants = [f"Plant {number}" for number in range(PLANTS)]
    customers = [f"Customer {number}" for number in range(lanes // PLANTS)]

    def estimate() -> str:
        likely = chance.uniform(1, 900)
        return f"({0.9 * likely:.2f}, {likely:.2f}, {1.2 * likely:.2f})"

    return {
        "Plants": [("plant", "fixed_cost", "capacity"), *((name, estimate(), estimate()) for name in plants)],
        "Customers": [("customer", "demand"), *((name, estimate()) for name in customers)],
        "Lanes": chain(
            [("from", "to", "cost", "impact")],
            ((*ends, estimate(), round(chance.random(), 3)) for ends in product(plants, customers)),
        ),
    }


def sheet_xml(rows: Rows) -> Iterator[str]:
    letters = [address(0, column)[:-1] for column in range(8)]
    yield f"<worksheet {XMLNS}><sheetData>"
    for number, row in enumerate(rows, start=1):
        cells = (
            f'<c r="{letter}{number}" t="inlineStr"><is><t>{cell}</t></is></c>'
            if isinstance(cell, str)
            else f'<c r="{letter}{number}"><v>{cell}</v></c>'
            for letter, cell in zip(letters, row, strict=False)
        )
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def write_zip(path: Path, members: Mapping[str, Iterable[str]]) -> None:
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, parts in members.items():
            with archive.open(name, "w") as stream:
                rest = iter(parts)
                while text := "".join(islice(rest, 100)):
                    stream.write(text.encode())


def write_xlsx(path: Path, sheets: Mapping[str, Iterable[str]]) -> None:
    """openpyxl would take minutes over a million rows, so it makes only the frame around the sheets' XML."""
    workbook, frame = Workbook(write_only=True), BytesIO()
    for name in sheets:
        workbook.create_sheet(name)
    workbook.save(frame)
    with ZipFile(frame) as archive:
        members: dict[str, Iterable[str]] = {
            name: [archive.read(name).decode()] for name in archive.namelist()
        }
    for number, xml in enumerate(sheets.values(), start=1):
        members[f"xl/worksheets/sheet{number}.xml"] = xml
    write_zip(path, members)


def lanes_xlsx(lanes: int) -> Callable[[Path], None]:
    return lambda path: write_xlsx(path, {name: sheet_xml(rows) for name, rows in network(lanes).items()})


def lanes_csv(lanes: int) -> Callable[[Path], None]:
    return lambda path: write_zip(
        path,
        {
            f"{name}.csv": ("\t".join(map(str, r)) + "\n" for r in rows)
            for name, rows in network(lanes).items()
        },
    )


def large_file(path: Path) -> None:
    path.write_bytes(b"PK" + bytes(size_limits.FILE_BYTES))


def large_unpacked(path: Path) -> None:
    write_xlsx(
        path,
        {"Lanes": [" " * size_limits.MEGABYTE] * (size_limits.UNPACKED_BYTES // size_limits.MEGABYTE + 1)},
    )


def far_cell(path: Path) -> None:
    cells = '<row r="1"><c r="A1"><v>1</v></c></row><row r="900000"><c r="XFD900000"><v>1</v></c></row>'
    write_xlsx(path, {"Lanes": [f"<worksheet {XMLNS}><sheetData>{cells}</sheetData></worksheet>"]})


def repeated_rows(path: Path) -> None:
    cell = (
        '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="999"/>'
    )
    row = f'<table:table-row table:number-rows-repeated="{size_limits.ROWS + 1}">{cell}</table:table-row>'
    write_zip(path, {"content.xml": [f'<table:table table:name="Lanes">{row}</table:table>']})


FILES = {
    "45,000 rows, xlsx": lanes_xlsx(45_000),
    "450,000 rows, xlsx": lanes_xlsx(450_000),
    "45,000 rows, CSV": lanes_csv(45_000),
    "450,000 rows, CSV": lanes_csv(450_000),
    "past the file size": large_file,
    "past the unpacked size": large_unpacked,
    "past the rows, xlsx": lanes_xlsx(size_limits.ROWS),
    "past the rows, CSV": lanes_csv(size_limits.ROWS),
    "past the rows, ods repeats": repeated_rows,
    "past the cells, one far cell": far_cell,
}


def measure(path: Path) -> dict[str, object]:
    start, working = time.perf_counter(), time.process_time()
    try:
        outcome = f"{len(read_case(path, {BOOK.model: BOOK})['Lanes']):,} lanes read"
    except InvalidInput as refusal:
        outcome = refusal.problems[0].message.split(". ")[0]
    seconds, working = time.perf_counter() - start, time.process_time() - working
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return {
        "seconds": seconds,
        "working": working,
        "megabytes": peak / size_limits.MEGABYTE,
        "outcome": outcome,
    }


def main() -> None:
    print("| file | seconds | CPU seconds | peak MB | outcome |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case")
        for title in FILES:
            # A child inherits its parent's peak memory, so the files are made elsewhere too.
            subprocess.run([sys.executable, __file__, str(path), title], check=True)
            figures = json.loads(subprocess.check_output([sys.executable, __file__, str(path)]))
            line = "| {title} | {seconds:.2f} | {working:.2f} | {megabytes:.0f} | {outcome} |"
            print(line.format(title=title, **figures), flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case [file, title]:
            FILES[title](Path(file))
        case [file]:
            print(json.dumps(measure(Path(file))))
        case _:
            main()
