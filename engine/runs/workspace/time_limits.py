"""How long the dashboard's jobs run when the planner sets no time limit."""

from dataclasses import replace

from engine.core.options import Options
from engine.planning.run import FRONT_SECONDS, PLAN_SECONDS
from engine.runs.storage.records import Kind

__all__ = ["FRONT_SECONDS", "PLAN_SECONDS", "limited"]


def limited(options: Options, kind: Kind) -> Options:
    """The engine ends a plan and a front by itself. The other studies get as long as a front."""
    if options.time_limit is None and kind in ("sweep", "stress"):
        return replace(options, time_limit=FRONT_SECONDS)
    return options
