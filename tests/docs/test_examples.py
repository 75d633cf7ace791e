"""Runs each page's `alphacut` lines and Python blocks in order, in a folder that holds the samples."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from engine.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page):
    text = page.read_text(encoding="utf-8")
    for language, block in re.findall(r"^```(sh|python)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            yield block
            continue
        for line in block.replace("\\\n", " ").splitlines():
            words = shlex.split(line, comments=True)
            # With no more words it would open the dashboard, which the browser tests do.
            if words[:1] == ["alphacut"] and words[1:]:
                yield words[1:]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=name_of)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in examples(page):
        if isinstance(example, str):
            exec(compile(example, str(page), "exec"), names)
        else:
            assert main(example) == 0, example


def test_links_lead_somewhere_and_the_readme_reaches_every_page():
    targets = {
        page: {
            (page.parent / link).resolve()
            for link in re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text(encoding="utf-8"))
        }
        for page in PAGES
    }
    assert [target for own in targets.values() for target in own if not target.exists()] == []
    assert {page.resolve() for page in PAGES[1:]} <= targets[PAGES[0]]
