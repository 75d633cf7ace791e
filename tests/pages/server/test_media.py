from pathlib import Path

from pages.server import media
from pages.widgets.navigation import PAGES

FOLDER = Path(media.__file__).parents[1]


def test_a_permit_is_for_one_browser_and_one_file_until_it_is_revoked_or_lapses(monkeypatch):
    permits = media.Permits()
    permits.grant("mine", b"report")
    permits.grant("theirs", b"template")
    asked = [("mine", b"report"), ("mine", b"template"), ("theirs", b"report"), (None, b"report")]
    assert [permits.allow(*pair) for pair in asked] == [True, False, False, False]
    permits.revoke("mine")
    assert (permits.allow("mine", b"report"), permits.allow("theirs", b"template")) == (False, True)
    monkeypatch.setattr(media, "PERMIT_SECONDS", 0)
    permits.grant("mine", b"report")
    assert not permits.allow("mine", b"report")


def test_every_download_asks_for_a_permit():
    direct = [path.name for path in FOLDER.rglob("*.py") if ".download_button(" in path.read_text("utf-8")]
    assert direct == ["downloads.py"]


def test_every_file_that_streamlit_can_serve_as_a_page_is_one_whose_gate_is_tested():
    assert {path.stem for path in FOLDER.glob("*.py")} == {"__init__", *PAGES}
