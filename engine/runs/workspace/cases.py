"""What pages need to open, show, edit and download a case."""

from engine.case.case import Case
from engine.case.give_or_take import give_or_take
from engine.case.goal_columns import offered_goals
from engine.case.schema import GOALS, SETTINGS, InputColumn, Key, Number, Sheet, Word
from engine.core.errors import AlphacutError, InvalidInput, Problem
from engine.core.locations import sample_path
from engine.models.model import Model
from engine.models.network.from_recycling import as_network, can_convert
from engine.models.network.opening_questions import QUESTIONS, Question
from engine.models.registry import MODELS
from engine.workbook.writing.writer import write_case, write_problems, write_template

__all__ = [
    "GOALS",
    "MODELS",
    "QUESTIONS",
    "SETTINGS",
    "AlphacutError",
    "Case",
    "InputColumn",
    "InvalidInput",
    "Key",
    "Model",
    "Number",
    "Problem",
    "Question",
    "Sheet",
    "Word",
    "as_network",
    "can_convert",
    "give_or_take",
    "offered_goals",
    "sample_path",
    "write_case",
    "write_problems",
    "write_template",
]
