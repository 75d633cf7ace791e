"""Starting the server with settings that are wrong, or unsafe."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from pages.server import set_up, start
from pages.server.shared import close_servers
from tests.browser.harness import Server
from tests.support.sign_in import write_sign_in

ROOT = Path(__file__).parents[3]
# Windows has no exec, so there the command runs Streamlit in its own process.
AS_ON_WINDOWS = """
import os, types
from engine.cli import dashboard, main
dashboard.os = types.SimpleNamespace(name="nt", environ=os.environ)
raise SystemExit(main())
"""
COMMANDS = {
    "alphacut": ["-m", "engine.cli"],
    "alphacut on Windows": ["-c", AS_ON_WINDOWS],
    "streamlit run": ["-m", "streamlit", "run", "app.py"],
}


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("ALPHACUT_HOME", str(tmp_path))
    set_up.sign_in.cache_clear()
    yield tmp_path
    set_up.sign_in.cache_clear()
    close_servers()


@pytest.fixture
def listening_everywhere(monkeypatch):
    """Only the setting: nothing listens in these tests."""
    option = st.get_option
    monkeypatch.setattr(
        st, "get_option", lambda name: "0.0.0.0" if name == "server.address" else option(name)
    )


def refusal_of(command, **variables):
    environment = {
        **os.environ,
        "STREAMLIT_SERVER_HEADLESS": "true",
        "STREAMLIT_SERVER_PORT": "0",
        **variables,
    }
    done = subprocess.run(
        [sys.executable, *COMMANDS[command]],
        cwd=ROOT,
        env=environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (done.returncode, "Traceback" in done.stderr, "URL" in done.stdout) == (2, False, False), done
    return done.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_a_half_finished_set_up_refuses_to_start_and_says_what_is_missing(home, command):
    write_sign_in(home, client_secret=None, allowed=None)
    said = refusal_of(command)
    assert all(text in said for text in (str(home), "client_secret is missing", "allowed is missing"))


def test_streamlit_secrets_that_cannot_be_read_are_not_taken_for_no_sign_in(home):
    (home / "elsewhere.toml").write_text("[auth]\nclient_id = unquoted", encoding="utf-8")
    assert "cannot be read" in refusal_of(
        "streamlit run", STREAMLIT_SECRETS_FILES=str(home / "elsewhere.toml")
    )


@pytest.mark.skipif(os.name != "posix", reason="Windows has no signal to send to one process")
def test_ctrl_c_is_an_ordinary_end(tmp_path):
    server = Server(tmp_path).start()
    try:
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(120) == 0
    finally:
        server.kill()
    assert f"URL: {server.url}" in server.log.read_text()
    assert "WARNING" not in server.log.read_text()


def test_a_page_that_is_run_without_the_server_does_not_fall_back_to_open_access(home):
    write_sign_in(home, allowed=None)
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120).run()
    assert ("partly set up" in page.error[0].value, list(page.button), list(home.glob("*.sqlite"))) == (
        True,
        [],
        [],
    )


@pytest.mark.parametrize(
    ("address", "local"),
    [("localhost", True), ("127.0.0.1", True), ("::1", True), ("0.0.0.0", False), ("::", False)]
    + [(address, False) for address in ("192.0.2.1", "planning.example.com", "", None)],
)
def test_which_addresses_are_this_computers_alone(address, local):
    assert set_up.is_local(address) == local


def test_listening_beyond_localhost_without_sign_in_warns_at_the_start_and_on_the_page(
    home, listening_everywhere, capsys
):
    start.announce()
    assert "WARNING: Alphacut is listening beyond this computer" in capsys.readouterr().err
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120).run()
    assert "listening beyond this computer" in page.error[0].value


@pytest.mark.parametrize(("scheme", "warned"), [("https", False), ("http", True)])
def test_with_sign_in_only_plain_http_is_warned_of(home, listening_everywhere, capsys, scheme, warned):
    write_sign_in(home, redirect_uri=f"{scheme}://planning.example.com/oauth2callback")
    start.announce()
    said = capsys.readouterr()
    assert f"URL: {scheme}://planning.example.com\n  Sign-in is on, for @example.com." in said.out
    assert ("not HTTPS" in said.err, bool(said.err)) == (warned, warned)
