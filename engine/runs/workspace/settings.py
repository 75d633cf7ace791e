"""What pages need to offer the planner's settings and sweeps."""

from engine.analysis.results import ABOUT_THE_PLAN
from engine.analysis.sweeps import designs
from engine.analysis.sweeps.parameters import has_estimates, parameters_of
from engine.analysis.sweeps.ready_made import ReadyStudy, ready_study
from engine.fuzzy.defuzzify import RULES
from engine.models.registry import model_of
from engine.planning.choices import choose

__all__ = [
    "ABOUT_THE_PLAN",
    "RULES",
    "ReadyStudy",
    "choose",
    "designs",
    "has_estimates",
    "model_of",
    "parameters_of",
    "ready_study",
]
