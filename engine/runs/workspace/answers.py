"""What pages need to show results: their types, sections, charts and reports."""

from engine.analysis.diagnosis.run import apply_causes
from engine.analysis.results import Stress, Sweep
from engine.charts.interactive import CONFIG, figure
from engine.charts.palette import palette
from engine.core.results import Diagnosis, Front, Payoff, Plan, Solution
from engine.reports import FORMATS, report_bytes
from engine.reports.diagnosis import diagnosis_sections
from engine.reports.goals import SAME, Goal, goals_of, payoff_section
from engine.reports.plan import plan_sections, solution_sections
from engine.reports.proof import is_proven
from engine.reports.settings import settings_section
from engine.reports.stress import stress_sections
from engine.reports.sweep import sweep_sections
from engine.reports.what_if import answer_sections

__all__ = [
    "CONFIG",
    "FORMATS",
    "SAME",
    "Diagnosis",
    "Front",
    "Goal",
    "Payoff",
    "Plan",
    "Solution",
    "Stress",
    "Sweep",
    "answer_sections",
    "apply_causes",
    "diagnosis_sections",
    "figure",
    "goals_of",
    "is_proven",
    "palette",
    "payoff_section",
    "plan_sections",
    "report_bytes",
    "settings_section",
    "solution_sections",
    "stress_sections",
    "sweep_sections",
]
