import subprocess
import sys

import pytest

SCRIPT = """
import os, threading
from engine.runs.jobs.priority import lower_priority
lowered = threading.Event()
solver = threading.Thread(target=lambda: lowered.wait() and print(os.getpriority(os.PRIO_PROCESS, 0)))
solver.start()
lower_priority()
lowered.set()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has one priority for the whole process")
def test_threads_that_are_already_at_work_give_way_too():
    assert int(subprocess.check_output([sys.executable, "-c", SCRIPT])) >= 10


@pytest.mark.skipif(sys.platform != "win32", reason="Only Windows has priority classes")
def test_on_windows_the_whole_process_gives_way():
    script = (
        "import psutil; from engine.runs.jobs.priority import lower_priority; "
        "lower_priority(); print(psutil.Process().nice().name)"
    )
    said = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert said.strip() == "BELOW_NORMAL_PRIORITY_CLASS"


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has a priority for each thread")
def test_the_thread_that_writes_can_keep_its_priority():
    script = (
        "import os, threading; from engine.runs.jobs.priority import lower_priority; before = os.nice(0); "
        "lower_priority(but=threading.get_native_id()); print(os.nice(0) - before)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "0"


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has an idle scheduling policy")
def test_a_core_that_runs_only_lowered_work_counts_as_free():
    script = (
        "import os; from engine.runs.jobs.priority import lower_priority; "
        "lower_priority(); print(os.sched_getscheduler(0) == os.SCHED_IDLE)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "True"
