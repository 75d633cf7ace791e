"""Sets up .venv and runs one task: run, test, quick or lint. `make`, run.cmd and test.cmd all come here."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST, NEWEST = (3, 11), (3, 14)

PYTEST = ["-m", "pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"]
TASKS = {
    "run": [["-m", "engine.cli"]],
    "test": [PYTEST],
    "quick": [[*PYTEST, "-m", "quick and not slow"]],
    "lint": [
        ["-m", "ruff", "check", "."],
        ["-m", "ruff", "format", "--check", "."],
        ["-m", "mypy"],
        ["-c", "from importlinter.cli import lint_imports_command as check; check()"],
    ],
}


def main(task: str = "", *words: str) -> int:
    if task not in TASKS:
        sys.exit(f"Name a task: {', '.join(TASKS)}.")
    if task in ("test", "quick"):
        # The tests read their own files as UTF-8, which is not the default on Windows.
        os.environ.setdefault("PYTHONUTF8", "1")
    try:
        set_up("requirements.txt" if task == "run" else "requirements-dev.txt")
        for command in TASKS[task]:
            # Files named on the command line are looked for where it was typed.
            folder = None if task == "run" and words else ROOT
            subprocess.run([str(PYTHON), *command, *words], cwd=folder, check=True)
    except subprocess.CalledProcessError as error:
        return error.returncode
    except KeyboardInterrupt:
        return 130
    return 0


def set_up(requirements: str) -> None:
    """Installs once, and again whenever what is required changes."""
    if not PYTHON.exists():
        if not OLDEST <= sys.version_info[:2] <= NEWEST:
            sys.exit(
                f"Alphacut needs Python {OLDEST[0]}.{OLDEST[1]} to {NEWEST[0]}.{NEWEST[1]}, and this is "
                f"{sys.version.split()[0]}. Install one of those from python.org. "
                "With make, name it: make run PYTHON=python3.13"
            )
        subprocess.run([sys.executable, "-m", "venv", str(VENV)], check=True)
    sources = (requirements, "requirements.txt", "pyproject.toml")
    wanted = hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in sources)).hexdigest()
    stamp = VENV / f"{requirements}.done"
    if not stamp.exists() or stamp.read_text() != wanted:
        print("Installing what Alphacut needs. The first time, this takes a few minutes.", file=sys.stderr)
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements]
        try:
            subprocess.run([str(PYTHON), *install], cwd=ROOT, check=True)
        finally:
            _spell_path_in_ascii()
        stamp.write_text(wanted)


def _spell_path_in_ascii() -> None:
    """Before 3.12.4, Python on Windows reads a .pth file in the ANSI code page, and loses other letters."""
    for link in VENV.glob("Lib/site-packages/*alphacut*.pth"):
        link.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n", encoding="ascii")


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
