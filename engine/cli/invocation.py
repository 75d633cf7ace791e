"""What every command that solves has in common: the case, the clock, Ctrl-C, the report and the output."""

import inspect
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import typer

from engine import api
from engine.cli import output
from engine.cli.flags import Shared
from engine.cli.progress import Progress
from engine.core.errors import InvalidInput, Problem
from engine.core.options import Options, Watch
from engine.core.results import NoPlan

# A report is given this share of the time limit, up to so many seconds. A search always gets a moment.
_REPORT_SHARE, _REPORT_SECONDS, _LEAST_SECONDS = 0.25, 4.0, 0.001
# Excel's takes longer, because it repeats the input.
_ROWS_A_SECOND = 10_000


class Invocation:
    """A command calls the engine with `case`, `options()` and `watch`, then hands the result to `finish`."""

    def __init__(self, shared: Shared, started: float, progress: Progress, watch: Watch) -> None:
        self._shared, self._started, self._progress, self.watch = shared, started, progress, watch
        self._options = shared.options()
        if shared.report is not None:
            _check_report(shared.report, shared.case)
        self.case = api.load_case(shared.case, model=shared.model)
        output.warn(self.case.warnings)

    def options(self, method: str | None = None) -> Options:
        """The options, with as much of the time limit as is left now."""
        limit = self._options.time_limit
        if limit is not None:
            reserve = min(_REPORT_SHARE * limit, self._report_seconds())
            limit = max(limit - reserve - (time.monotonic() - self._started), _LEAST_SECONDS)
        return replace(self._options, method=method, time_limit=limit)

    def finish(self, result: object, answer: Mapping[str, Any]) -> None:
        """Write the report, then print `answer` as JSON or the result for people."""
        self._progress.clear()
        unwritten = self._write_report(result)
        if self._shared.as_json:
            output.print_json(
                {**answer, **output.problems_json("invalid", unwritten)} if unwritten else answer
            )
        else:
            from engine.cli.terminal import show
            from engine.reports import sections_of

            show(self.case.title, sections_of(self.case, result))
            output.warn(unwritten)
        if unwritten:
            raise typer.Exit(output.BAD_INPUT)

    def _report_seconds(self) -> float:
        if (report := self._shared.report) is None:
            return 0
        rows = sum(map(len, self.case.tables.values())) if report.suffix.lower() == ".xlsx" else 0
        return _REPORT_SECONDS + rows / _ROWS_A_SECOND

    def _write_report(self, result: object) -> Sequence[Problem]:
        """A file that was locked or moved during a long search must not cost the result."""
        if self._shared.report is not None:
            try:
                api.write_report(self._shared.report, self.case, result)
            except InvalidInput as refusal:
                return refusal.problems
            output.note(f"Wrote {self._shared.report}")
        return ()


def with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """Turn `command(job, its own options)` into a command that takes the shared options too."""

    def run(context: typer.Context, **given: Any) -> None:
        shared = Shared(**{field.name: given.pop(field.name) for field in fields(Shared)})
        with Progress() as progress, _stopped_by_ctrl_c() as stop:
            invocation = Invocation(shared, context.obj, progress, Watch(progress=progress, stop=stop))
            try:
                command(invocation, **given)
            except NoPlan as refusal:
                invocation.finish(refusal.diagnosis, output.diagnosis_json(refusal.diagnosis))
                raise typer.Exit(output.NO_PLAN) from refusal

    context = inspect.signature(run).parameters["context"]
    case, *common = inspect.signature(Shared).parameters.values()
    _, *own = inspect.signature(command).parameters.values()
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (context, case, *own, *common)]
    # Typer reads a command's options from its signature.
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    run.__name__, run.__doc__ = command.__name__, command.__doc__
    return run


def _check_report(report: Path, case: Path) -> None:
    from engine.reports import FORMATS
    from engine.reports.files import check_writable

    check_writable(report, FORMATS)
    if report.exists() and case.exists() and report.samefile(case):
        raise InvalidInput(f"The report would overwrite the case, {case}. Give it another name.")


@contextmanager
def _stopped_by_ctrl_c() -> Iterator[threading.Event]:
    """The first Ctrl-C asks the search to stop and hand over what it has. The second gives up."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        stop.set()
        # Not `print`, which the signal may have interrupted.
        os.write(2, b"\nStopping with what has been found. Press Ctrl-C again to give that up.\n")
        signal.signal(signal.SIGINT, signal.default_int_handler)

    if threading.current_thread() is not threading.main_thread():
        yield stop
        return
    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)
