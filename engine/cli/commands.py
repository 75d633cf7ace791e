"""The list of commands, and the one place where every outcome becomes an exit status."""

import atexit
import gc
import inspect
import io
import os
import re
import sys
import time
from collections.abc import Sequence
from importlib import import_module
from keyword import iskeyword
from pathlib import Path
from typing import Annotated

import typer

from engine.cli import output
from engine.cli.dashboard import open_dashboard
from engine.core.errors import InvalidInput
from engine.core.locations import version

# Each names a file here, and the function in it. One with an `invocation` gets the shared options.
COMMANDS = ("template", "import", "check", "solve", "pareto", "sweep", "stress")
_NUMBERS = {"number": ": it needs a plain number, such as 0.5.", "integer": ": it needs a whole number."}


def alphacut(
    context: typer.Context,
    show_version: Annotated[
        bool, typer.Option("--version", metavar="", help="Show the version and stop.")
    ] = False,
) -> None:
    """Supply-chain decisions when the numbers are only estimates. With no command, opens the dashboard."""
    if show_version:
        print(f"alphacut {version()}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        raise typer.Exit(open_dashboard())


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return its exit status."""
    started = time.monotonic()
    if arguments is None:
        # The time limit covers starting Python too, which is nearly all computing.
        started -= time.process_time()
        # Collecting garbage while importing, and again on the way out, would be a fifth of a short run.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # Redirected output on Windows would be in the ANSI code page, which lacks CO₂ and Persian.
                chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
                stream.reconfigure(encoding=None if chosen else "utf-8", errors="replace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        status = _run(words, started)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    watched = sys.modules.get("engine.solver.stoppable_highs")
    if arguments is None and watched and watched.is_winding_down():
        # The answer is out. A search that has not yet heard the stop would hold the prompt for seconds.
        sys.stderr.flush()
        os._exit(status)
    return status


def _app(words: Sequence[str]) -> typer.Typer:
    """Only the commands that these words can reach are imported: the solver takes a while to load."""
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
    app.callback(invoke_without_command=True)(alphacut)
    if not words or words[0] == "--version":
        return app
    from engine.cli.invocation import with_shared_options

    for name in words[:1] if words[0] in COMMANDS else COMMANDS:
        own = f"{name}_" if iskeyword(name) else name
        command = getattr(import_module(f"engine.cli.{own}"), own)
        app.command(name)(
            with_shared_options(command) if "invocation" in inspect.signature(command).parameters else command
        )
    return app


def _run(words: list[str], started: float) -> int:
    # Read from the words, because a usage error comes before any option is parsed.
    as_json = "--json" in words
    try:
        status = typer.main.get_command(_app(words)).main(
            words, "alphacut", standalone_mode=False, obj=started
        )
        if status == output.INTERRUPTED:
            raise KeyboardInterrupt
    except BrokenPipeError:
        raise
    except typer.TyperException as error:
        return output.fail(InvalidInput(_usage_message(error.format_message(), words)), as_json)
    except (Exception, KeyboardInterrupt) as error:
        return output.fail(error, as_json)
    return int(status or 0)


def _usage_message(reason: str, words: Sequence[str]) -> str:
    first = words[0] if words else ""
    if first not in COMMANDS and (first.startswith("-") or Path(first).suffix):
        return f"A command comes first, as in: alphacut solve CASE. Choose from: {', '.join(COMMANDS)}."
    reason = re.sub(r": Input should be a valid (number|integer).*", lambda kind: _NUMBERS[kind[1]], reason)
    helper = f"alphacut {first} --help" if first in COMMANDS else "alphacut --help"
    return f"{reason if reason.endswith(('.', '?')) else reason + '.'} See {helper}."
