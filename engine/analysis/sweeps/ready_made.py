"""Ready-made sweeps for each model, read from the file that lies beside the samples."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.analysis.sweeps.parameters import parameters_of
from engine.case.case import Case
from engine.core.locations import sample_path
from engine.models.registry import model_of


@dataclass(frozen=True)
class ReadyStudy:
    """`sweep` holds keywords of `engine.sweep`, and `options` those of the Options that the study sets."""

    title: str
    about: str
    sweep: Mapping[str, Any]
    options: Mapping[str, Any]


def ready_study(case: Case) -> ReadyStudy | None:
    """The study of this case's model, unless the case lacks a figure that it moves."""
    listed = sample_path(model_of(case).sample).with_name("studies.toml").read_text(encoding="utf-8")
    if entry := tomllib.loads(listed).get(case.model):
        study = ReadyStudy(**{"options": {}, **entry})
        if set(study.sweep.get("vary", ())) <= {parameter.name for parameter in parameters_of(case)}:
            return study
    return None
