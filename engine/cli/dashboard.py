"""Opens the dashboard."""

import os
import subprocess
import sys

from engine.locations import dashboard_folder


def open_dashboard() -> int:
    """Streamlit takes over this process where the system allows, so that a signal stops the server itself."""
    # -P keeps the current folder off the path, where a folder named `engine` or `pages` would hide ours.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(dashboard_folder() / "app.py")]
    command += ["--browser.gatherUsageStats=false", "--server.showEmailPrompt=false"]
    # A default rather than a flag, so that whoever serves a team can set another address.
    environment = {"STREAMLIT_SERVER_ADDRESS": "localhost", **os.environ}
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    try:
        return subprocess.call(command, env=environment)
    except KeyboardInterrupt:
        return 0
