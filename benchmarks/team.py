"""A newcomer's first plan on a busy server, the memory that a queue takes, and what a killed server leaves.

Run as `python -m benchmarks.team [SAMPLE ...]`, with Chromium on PATH. It exits with 1 if a target is missed.
Colleagues start their fronts and then leave, so that only the newcomer's browser shares the cores.
"""

import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import psutil
from playwright.sync_api import Browser, expect, sync_playwright

from engine.models.network.opening_questions import QUESTIONS
from engine.models.registry import MODELS
from engine.runs.jobs.queue import places_here
from engine.runs.storage.store import Store
from engine.workbook.writing.writer import write_case
from tests.browser.harness import Planner, Server, launch
from tests.support.processes import survivors

PLAN_SECONDS = 3.0
TARGET_CROWD = 6
# Customers enough that no front ends while the newcomers are timed.
LONG_CASE = 150
CROWDS = (0, TARGET_CROWD, 18)
SAMPLES = [*QUESTIONS, *(model for model in MODELS if model != "network")]
# For the spare worker to finish its imports.
SETTLING_SECONDS = 10
READING_MS = 2000


def start_front(browser: Browser, server: Server, workbook: Path) -> None:
    colleague = Planner(browser, server)
    colleague.visit()
    colleague.open_workbook(workbook)
    colleague.go("Trade-offs")
    limit = colleague.page.get_by_label("Time limit (seconds)", exact=True)
    colleague.expand("Advanced")
    limit.fill("3600")
    limit.press("Enter")
    colleague.choose("Detail", "Fine")
    colleague.choose("Search", "Exact search")
    colleague.press("Find the trade-offs")
    expect(colleague.button("Cancel")).to_be_visible()
    colleague.context.close()


def first_plan(browser: Browser, server: Server, sample: str) -> float:
    """Seconds from pressing Make a plan to the solved plan, timed inside the page. It is then saved."""
    time.sleep(SETTLING_SECONDS)
    newcomer = Planner(browser, server)
    newcomer.visit()
    newcomer.open_sample(sample)
    # The browser is still loading the Case page's scripts, which takes it a second even on an idle server.
    newcomer.page.wait_for_timeout(READING_MS)
    newcomer.note_badges()
    newcomer.page.evaluate("addEventListener('pointerup', () => window.pressed = performance.now(), true)")
    newcomer.make_plan()
    seconds = newcomer.page.evaluate("badges.Solved - pressed") / 1000
    newcomer.save(sample)
    newcomer.context.close()
    return seconds


def processes_of(server: Server) -> list[psutil.Process]:
    own = psutil.Process(server.process.pid)
    return [own, *own.children(recursive=True)]


def measure(browser: Browser, server: Server, store: Store, samples: list[str]) -> bool:
    workbook = server.home / "long.xlsx"
    workbook.write_bytes(write_case(MODELS["recycling-network"].generate(LONG_CASE, 1)))
    met, started, saved = True, 0, 0
    print(f"{'fronts':>7}{'waiting':>8}{'processes':>10}{'MB':>6}  seconds to a newcomer's plan")
    for crowd in CROWDS:
        for _ in range(crowd - started):
            start_front(browser, server, workbook)
        started = crowd
        timed = samples if crowd == TARGET_CROWD else samples[:1]
        plans = {sample: first_plan(browser, server, sample) for sample in timed}
        saved += len(plans)
        [(fronts, waiting)] = store.database.read(
            "SELECT count(*), total(waiting > 0) FROM jobs WHERE state = 'running'"
        )
        processes = processes_of(server)
        megabytes = sum(process.memory_info().rss for process in processes) / 1e6
        times = ", ".join(f"{sample} {seconds:.1f}" for sample, seconds in plans.items())
        print(f"{fronts:7}{waiting:8.0f}{len(processes):10}{megabytes:6.0f}  {times}", flush=True)
        # Besides the places: the spare, and the server itself.
        met &= max(plans.values()) <= PLAN_SECONDS and len(processes) <= places_here().total + 2
        met &= fronts == crowd
    server.kill()
    left, kept = len(survivors(processes, seconds=5)), len(store.saved_runs())
    store.database.check()
    print(f"Killed: {left} processes left after 5 s, {kept} of {saved} saved runs kept.")
    return met and not left and kept == saved


def main() -> int:
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        store, server = Store(Path(home) / "runs.sqlite"), Server(home).start()
        try:
            with closing(store.database):
                met = measure(launch(playwright), server, store, sys.argv[1:] or SAMPLES)
        finally:
            server.kill()
    print("Every target was met." if met else "A target was missed.")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
