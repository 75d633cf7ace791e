"""Alphacut's engine. The names in `__all__` are its promise; every module under it is private."""

from importlib import import_module
from typing import TYPE_CHECKING

from engine.core.errors import AlphacutError, InvalidInput, NoPlanInTime
from engine.core.options import Options, Watch
from engine.core.results import NoPlan

if TYPE_CHECKING:
    from engine.api import import_case, load_case, pareto, solve, stress, sweep, write_report

__all__ = [
    "AlphacutError",
    "InvalidInput",
    "NoPlan",
    "NoPlanInTime",
    "Options",
    "Watch",
    "import_case",
    "load_case",
    "pareto",
    "solve",
    "stress",
    "sweep",
    "write_report",
]


def __getattr__(name: str) -> object:
    # The solver's libraries take half a second to load, which `alphacut --help` should not wait for.
    if name in __all__:
        return getattr(import_module("engine.api"), name)
    raise AttributeError(f"module 'engine' has no attribute {name!r}")
