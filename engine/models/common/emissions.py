"""The planner's own unit for a goal of emissions."""

from dataclasses import replace

from engine.case.case import Case
from engine.case.schema import Word
from engine.models.model import Objective

EMISSION_UNIT = Word("emission_unit", "The unit in which emissions are typed, such as kg.", default="")


def emission_unit(case: Case) -> str:
    """As a declared unit, in which braces would be taken for a blank to fill."""
    return case.word(EMISSION_UNIT.name).replace("{", "{{").replace("}", "}}")


def with_emission_unit(objectives: tuple[Objective, ...], goal: str, case: Case) -> tuple[Objective, ...]:
    return tuple(replace(own, unit=emission_unit(case)) if own.name == goal else own for own in objectives)
