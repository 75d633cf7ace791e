import re
import tomllib
from pathlib import Path

import pytest

from engine.runs.workspace.sign_in import BadSetUp, read_sign_in
from tests.support.sign_in import SETTINGS, sign_in_text, write_sign_in


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("ALPHACUT_HOME", str(tmp_path))
    return tmp_path


def test_with_nothing_set_up_there_is_no_sign_in(home, monkeypatch):
    assert read_sign_in() is None
    monkeypatch.setenv("ALPHACUT_HOME", str(home / "not yet made"))
    assert read_sign_in() is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("heading", ["", "[auth]\n"])
def test_the_settings_are_read_as_windows_and_streamlits_guides_write_them(home, encoding, heading):
    text = heading + sign_in_text(allowed=["Example.com", " Kim@example.org", "@example.net"])
    (home / "sign-in.toml").write_text(text, encoding=encoding, newline="\r\n")
    team = read_sign_in()
    assert (team.allowed, team.url) == (
        ("@example.com", "kim@example.org", "@example.net"),
        "http://localhost:8501",
    )
    assert team.auth.keys() == SETTINGS.keys() - {"allowed"}
    assert SETTINGS["client_secret"] not in repr(team)


@pytest.mark.parametrize("name", SETTINGS)
@pytest.mark.parametrize("value", [None, "", 5])
def test_each_setting_that_is_missing_is_named(home, name, value):
    write_sign_in(home, **{name: value})
    with pytest.raises(BadSetUp) as refusal:
        read_sign_in()
    assert re.findall(r"^- (\w+)", str(refusal.value), re.MULTILINE) == [name]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("allowed", []),
        ("allowed", "example.com"),
        ("allowed", ["*"]),
        ("allowed", ["@"]),
        ("allowed", ["a@example.com, b@example.com"]),
        ("alowed", ["example.com"]),
        ("cookie_secret", "short"),
        ("redirect_uri", "https://planning.example.com"),
        ("redirect_uri", "planning.example.com/oauth2callback"),
        ("server_metadata_url", "http://[broken"),
        (
            "server_metadata_url",
            "https://login.microsoftonline.com/common/v2.0/.well-known/openid-configuration",
        ),
    ],
)
def test_a_setting_that_cannot_work_is_refused(home, name, value):
    write_sign_in(home, **{name: value})
    with pytest.raises(BadSetUp, match=f"- {name} "):
        read_sign_in()


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("sign-in.toml", "", "allowed is missing"),
        ("sign-in.toml", "client_id = unquoted", "cannot be read.*line 1"),
        ("sign-in.toml.txt", sign_in_text(), "Rename it"),
        ("signin.toml", sign_in_text(), "Rename it"),
        ("secrets.toml", sign_in_text(), "Rename it"),
    ],
    ids=range(5),
)
def test_a_file_gone_wrong_is_never_taken_for_no_sign_in(home, name, text, reason):
    (home / name).write_text(text, encoding="utf-8")
    with pytest.raises(BadSetUp, match=reason):
        read_sign_in()


def test_streamlits_own_auth_section_counts_and_needs_the_list_too(home):
    assert read_sign_in(SETTINGS).allowed == ("@example.com",)
    for section in (tomllib.loads(sign_in_text(allowed=None)), {}):
        with pytest.raises(BadSetUp, match=r"(?s)secrets\.toml.*allowed is missing"):
            read_sign_in(section)


def test_the_manuals_example_lacks_only_what_it_says_to_fill_in(home):
    manual = (Path(__file__).parents[3] / "docs/serving.md").read_text(encoding="utf-8")
    example = re.search(r"(?s)```toml\n(.*?)```", manual)[1]
    (home / "sign-in.toml").write_text(example, encoding="utf-8")
    with pytest.raises(BadSetUp, match="cookie_secret"):
        read_sign_in()
    (home / "sign-in.toml").write_text(re.sub("<.*?>", "x" * 32, example), encoding="utf-8")
    assert read_sign_in().url == "https://planning.example.com"
