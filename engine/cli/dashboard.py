"""Opens the dashboard."""

import gc
import os
import runpy
import sys

from engine.core.locations import dashboard_folder

USUAL_GC_THRESHOLD = 700


def open_dashboard() -> int:
    """Streamlit takes over this process, so that whatever ends the command ends the server itself."""
    arguments = ["run", str(dashboard_folder() / "app.py")]
    arguments += ["--browser.gatherUsageStats=false", "--server.showEmailPrompt=false"]
    # A default rather than a flag, so that whoever serves a team can set another address.
    environment = {"STREAMLIT_SERVER_ADDRESS": "localhost", **os.environ}
    if os.name == "posix":
        # -P keeps the current folder off the path, where a folder named `engine` or `pages` would hide ours.
        os.execve(sys.executable, [sys.executable, "-P", "-m", "streamlit", *arguments], environment)
    # On Windows exec starts a second process, which would outlive this one.
    os.environ.update(environment)
    sys.argv[1:] = arguments
    gc.set_threshold(USUAL_GC_THRESHOLD)
    runpy.run_module("streamlit", run_name="__main__", alter_sys=True)
    return 0
