"""Where the dashboard and the samples are: inside the package once installed, beside it in a checkout."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.models.model import Model


def dashboard_folder() -> Path:
    """The folder that holds app.py, pages/, .streamlit/ and sample_data/."""
    package = Path(__file__).resolve().parent
    installed = package / "dashboard"
    return installed if (installed / "app.py").is_file() else package.parent


def sample_path(model: Model) -> Path:
    return dashboard_folder() / "sample_data" / model.sample


def version() -> str:
    from importlib import metadata

    return metadata.version("alphacut")
