"""Ready-made sweeps for the sample workbooks, read from the file that lies beside them."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.locations import sample_path
from engine.models.model import Model
from engine.options import Options


@dataclass(frozen=True)
class SampleStudy:
    """Run it on the model's sample with `sweep(case, options=study.options, **study.arguments)`."""

    title: str
    about: str
    options: Options
    arguments: Mapping[str, Any]


def studies_of(model: Model) -> tuple[SampleStudy, ...]:
    listed = tomllib.loads(sample_path(model).with_name("studies.toml").read_text(encoding="utf-8"))
    return tuple(
        SampleStudy(study["title"], study["about"], Options(**study.get("options", {})), study["sweep"])
        for study in listed.get(model.sample, ())
    )
