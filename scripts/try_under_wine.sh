#!/usr/bin/env bash
# Runs Windows's Python under Wine on a copy of the checkout: run.cmd, a solve, a PDF, test.cmd and the dashboard.
# Needs Debian's wine, wine64 and gcc-mingw-w64-x86-64, micromamba, Chromium, and `make test` run once.
# Usage: scripts/try_under_wine.sh [WORK_FOLDER]
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=${1:-$(mktemp -d)}
# Wine 8 lacks CopyFile2, without which Python 3.13 makes no virtual environment.
version=3.11
python=$work/python
# A name outside the ANSI code page, as many planners' folders have.
project="$work/برنامه فروش/alphacut"
export LC_ALL=C.UTF-8 WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=;ucrtbase=n,b"
export WINEPATH="Z:$python;Z:$python/Library/bin" ALPHACUT_HOME="Z:$work/home"
trap 'wineserver -k || true' EXIT

if [ ! -d "$python" ]; then
    micromamba create --quiet -y -p "$python" -c conda-forge --platform win-64 "python=$version"
    # Wine 8 has no working WMI, nor the random-number call that libraries written in Rust make.
    rm -f "$python/DLLs/_wmi.pyd"
    x86_64-w64-mingw32-gcc -shared -x c -o "$python/bcryptprimitives.dll" - -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG size);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T size) { return SystemFunction036(buffer, size); }
C
fi

# Windows's wheels are fetched out here, so that pip under Wine needs no network.
{ grep -h == "$checkout"/requirements*.txt; printf '%s\n' colorama tzdata hatchling editables; } >"$work/wheels.txt"
"$checkout/.venv/bin/python" -m pip download --quiet -r "$work/wheels.txt" -d "$work/wheels" \
    --platform win_amd64 --python-version "$version" --only-binary=:all:
export PIP_NO_INDEX=1 PIP_FIND_LINKS="Z:$work/wheels" PIP_NO_COMPILE=1 PIP_CONFIG_FILE=nul

mkdir -p "$project"
git -C "$checkout" ls-files -z | (cd "$checkout" && xargs -0 cp --parents -t "$project")
cd "$project"
# Wine's Python needs every standard stream to be a pipe.
windows() { : | wine cmd /c "$@" 2>&1 | cat; }

windows run.cmd solve sample_data/depots.xlsx --report plan.pdf | tee solve.txt
grep -q "CO₂" solve.txt
[ "$(head -c 4 plan.pdf)" = "%PDF" ]

# The tests of what differs on Windows: processes, clocks, files and the terminal.
windows test.cmd tests/cli tests/runs/jobs/test_{jobs,priority}.py tests/runs/storage tests/solver/test_clock.py \
    tests/workbook/files

port=$("$checkout/.venv/bin/python" -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
STREAMLIT_SERVER_PORT=$port STREAMLIT_SERVER_HEADLESS=true windows run.cmd >dashboard.txt &
"$checkout/.venv/bin/python" - "$port" "$work/plan.png" <<'PYTHON'
import shutil, socket, sys, time
from playwright.sync_api import sync_playwright

port, picture = sys.argv[1:]
for _ in range(300):
    with socket.socket() as probe:
        if probe.connect_ex(("127.0.0.1", int(port))) == 0:
            break
    time.sleep(1)
with sync_playwright() as playwright:
    page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
    page.set_default_timeout(300_000)
    page.goto(f"http://localhost:{port}")
    page.get_by_role("button", name="sample").first.click()
    page.get_by_role("button", name="plan").first.click()
    page.get_by_text("Solved", exact=False).first.wait_for()
    page.locator(".js-plotly-plot").first.wait_for()
    page.screenshot(path=picture)
PYTHON
echo "The solve, the PDF, the tests and the dashboard worked. The Plan page is in $work/plan.png."
