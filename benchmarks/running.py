"""What the solver's benchmarks share: naming their cases, and timing a fresh process."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from engine.models.registry import MODELS
from engine.workbook.writing.writer import write_case

ROOT = Path(__file__).resolve().parent.parent
CASE_HELP = """A case is a workbook's path, or MODEL:SIZE for generated ones, with the generator's further
settings after it, as in network:15:products=5:periods=12. Add @0.01 to either for a gap of 1%."""


@dataclass(frozen=True)
class Timed:
    answer: dict
    seconds: float
    megabytes: float
    cpu: float


def workbooks(entries: Sequence[str], seeds: int, folder: Path) -> Iterator[tuple[Path, str | None]]:
    """Each workbook with its gap, if it has one. A generated case gives one for each seed."""
    for entry in entries:
        name, gap = entry.rsplit("@", 1) if "@" in Path(entry).name else (entry, None)
        model, *settings = name.split(":")
        if model not in MODELS:
            yield Path(name).resolve(), gap
            continue
        more = {key: int(value) for key, value in (setting.split("=") for setting in settings[1:])}
        for seed in range(seeds):
            path = folder / f"{name.replace(':', '-')}-seed{seed}.xlsx"
            path.write_bytes(write_case(MODELS[model].generate(int(settings[0]), seed, **more)))
            yield path, gap


def timed(command: list[object], folder: Path, answer: Path | None = None) -> Timed:
    """Runs a command that prints its answer as JSON, or writes it to `answer`."""
    printed, started = folder / "printed.json", time.monotonic()
    with printed.open("w") as output, (folder / "log").open("w") as log:
        process = subprocess.Popen(
            list(map(str, command)),
            stdout=output,
            stderr=log,
            cwd=folder,
            env={**os.environ, "PYTHONPATH": str(ROOT)},
        )
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.monotonic() - started
    if status:
        sys.exit(f"{command} failed:\n{printed.read_text()}{(folder / 'log').read_text()}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Timed(
        json.loads((answer or printed).read_text()), seconds, megabytes, usage.ru_utime + usage.ru_stime
    )
