"""Time and memory of turning 500,000 rows of order history into estimates.

Run as `python benchmarks/importing.py`. Each source is imported in a fresh process, for its own peak memory.
"""

import datetime as dt
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import jdatetime
from reading import Rows, sheet_xml, write_xlsx

from engine import import_case
from engine.workbook.files.size_limits import MEGABYTE

ORDERS, CUSTOMERS, PRODUCTS, DEPOTS, DAYS = 500_000, 500, 10, 10, 730
FIRST_DAY = dt.date(2024, 1, 1)


def orders(jalali: bool) -> Iterator[tuple[str | float, ...]]:
    chance = random.Random(0)
    dates = [FIRST_DAY + dt.timedelta(day) for day in range(DAYS)]
    days = [jdatetime.date.fromgregorian(date=d).strftime("%Y/%m/%d") if jalali else str(d) for d in dates]
    yield "Order no", "Order date", "Customer", "Product", "Quantity", "Net value"
    for order in range(ORDERS):
        quantity = chance.randint(1, 400)
        names = f"C{chance.randrange(CUSTOMERS)}", f"P{chance.randrange(PRODUCTS)}"
        yield f"SO{order}", chance.choice(days), *names, quantity, round(quantity * chance.uniform(5, 9), 2)


def tables(jalali: bool) -> dict[str, Rows]:
    pairs = ((depot, customer) for depot in range(DEPOTS) for customer in range(CUSTOMERS))
    return {
        "Orders": orders(jalali),
        "Depots": [("Depot", "Monthly capacity"), *((f"D{depot}", 10**6) for depot in range(DEPOTS))],
        "Rates": [("From", "To", "Cost"), *((f"D{d}", f"C{c}", 1 + d * c % 9) for d, c in pairs)],
    }


def write_csv(folder: Path, jalali: bool) -> None:
    for name, rows in tables(jalali).items():
        (folder / f"{name}.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))


SOURCES: dict[str, Callable[[Path], None]] = {
    "CSV": lambda folder: write_csv(folder, jalali=False),
    "CSV, Jalali dates": lambda folder: write_csv(folder, jalali=True),
    "xlsx": lambda folder: write_xlsx(
        folder / "export.xlsx", {n: sheet_xml(r) for n, r in tables(False).items()}
    ),
}


def measure(folder: Path) -> dict[str, float]:
    start, working = time.perf_counter(), time.process_time()
    imported = import_case(folder)
    seconds, working = time.perf_counter() - start, time.process_time() - working
    assert imported.case, imported.questions
    demand = imported.case["Demand"]["demand"]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    estimates = int((demand[:, 3] > demand[:, 0]).sum())
    return {"seconds": seconds, "working": working, "megabytes": peak / MEGABYTE, "estimates": estimates}


def main() -> None:
    print("| source | seconds | CPU seconds | peak MB | estimates |\n|---|---|---|---|---|")
    for title in SOURCES:
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([sys.executable, __file__, folder, title], check=True)
            figures = json.loads(subprocess.check_output([sys.executable, __file__, folder]))
        line = "| {title} | {seconds:.1f} | {working:.1f} | {megabytes:.0f} | {estimates:,} |"
        print(line.format(title=title, **figures), flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case [folder, title]:
            SOURCES[title](Path(folder))
        case [folder]:
            print(json.dumps(measure(Path(folder))))
        case _:
            main()
