"""The installed package works from any folder, with no checkout beside it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import alphacut
import engine

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    offline = ["--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check"]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", *offline, "--target", folder, ROOT], check=True
    )
    return folder


def test_the_installed_package_solves_reports_and_shows_its_dashboard(site, tmp_path):
    def run(*command):
        environment = {**os.environ, "PYTHONPATH": str(site), "ALPHACUT_HOME": str(tmp_path)}
        return subprocess.check_output([sys.executable, *command], cwd=tmp_path, env=environment, text=True)

    assert {path.name for path in site.iterdir() if "dist-info" not in path.name} == {
        "alphacut",
        "engine",
        "bin",
    }
    [command] = (site / "bin").glob("alphacut*")
    run(command, "template", "depots", "--sample", "-o", "case.xlsx")
    answer = json.loads(run(command, "solve", "case.xlsx", "--json", "--report", "plan.pdf"))
    assert answer["status"] == "optimal"
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")

    script = """
from streamlit import config
from streamlit.testing.v1 import AppTest
# A server takes this from the settings beside the script, and AppTest starts none.
config.set_option("server.address", "localhost")
from engine.core.locations import dashboard_folder
page = AppTest.from_file(str(dashboard_folder() / "app.py"), default_timeout=120).run()
print(dashboard_folder(), len(page.exception) + len(page.error), len(page.button) >= 5, sep="\\n")
"""
    assert run("-c", script).splitlines() == [str(site / "engine/dashboard"), "0", "True"]


def test_every_export_is_there_and_documented():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert alphacut.__all__ == engine.__all__
    for name in engine.__all__:
        assert getattr(alphacut, name) is getattr(engine, name)
        assert getattr(engine, name).__doc__
        assert f"`{name}" in manual
