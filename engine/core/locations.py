"""Where the dashboard and the samples are: inside the package once installed, beside it in a checkout."""

from pathlib import Path


def dashboard_folder() -> Path:
    """The folder that holds app.py, pages/, .streamlit/ and sample_data/."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "dashboard"
    return installed if (installed / "app.py").is_file() else package.parent


def sample_path(name: str) -> Path:
    return dashboard_folder() / "sample_data" / name


def version() -> str:
    from importlib import metadata

    return metadata.version("alphacut")
