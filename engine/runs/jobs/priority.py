"""Letting this process give way to others."""

import os
import sys
from contextlib import suppress
from pathlib import Path

NICENESS = 19
BELOW_NORMAL_PRIORITY_CLASS = 0x4000


def lower_priority(but: int | None = None) -> None:
    """For good: outside Windows, only an administrator can raise it again. Linux spares the thread `but`."""
    if sys.platform == "win32":
        import ctypes

        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, BELOW_NORMAL_PRIORITY_CLASS)
    else:
        # Linux keeps a priority for each thread, and a new thread takes that of its maker.
        threads = [int(task.name) for task in Path("/proc/self/task").glob("*")]
        for thread in set(threads or [0]) - {but}:
            with suppress(OSError):  # It has ended, or is lower already.
                os.setpriority(os.PRIO_PROCESS, thread, NICENESS)
                if sys.platform == "linux":
                    # Only then does a core that runs it count as free, when a plan or a page needs one.
                    os.sched_setscheduler(thread, os.SCHED_IDLE, os.sched_param(0))
