"""What a planner waits for in a real browser: a moved weight on each sample, and cancelling a long run.

Run as `python -m benchmarks.dashboard [WORKBOOK ...]`, with Chromium on PATH. Each workbook that is named is
also timed from its upload, through an edit, to its first plan, and cancelled.
It exits with 1 if a target is missed.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from engine.models.network.opening_questions import QUESTIONS
from engine.models.registry import MODELS
from engine.workbook.writing.writer import write_case
from tests.browser.harness import Planner, Server, launch

PREVIEW_SECONDS, SOLVED_SECONDS, CANCEL_SECONDS = 0.2, 2.0, 2.0
# Where along its track the first goal's slider is clicked.
MOVES = (0.15, 0.9, 0.55, 0.25, 0.7)
FIRST_PLAN_MS = 150_000

# What was timed, its seconds in each try, and the target for their median.
Timing = tuple[str, list[float], float | None]


def seconds(wait: Callable[[], object]) -> float:
    start = time.monotonic()
    wait()
    return time.monotonic() - start


def moved_weights(planner: Planner, sample: str) -> Iterator[Timing]:
    """Timed inside the page, from letting go of the slider to the badge above the plan."""
    page = planner.page
    planner.open_sample(sample)
    planner.make_plan()
    page.evaluate("addEventListener('pointerup', () => window.released = performance.now(), true)")
    track = page.locator("[class*=st-key-weight-]").first
    previews, plans = [], []
    for place in MOVES:
        # A planner reads the answer before moving on, and meanwhile its charts are drawn.
        page.wait_for_timeout(1500)
        planner.note_badges()
        box = track.bounding_box()
        page.mouse.click(box["x"] + place * box["width"], box["y"] + box["height"] - 20)
        page.wait_for_function("badges.Solved > badges.Preview")
        preview, plan = page.evaluate("[badges.Preview - released, badges.Solved - released]")
        previews.append(preview / 1000)
        plans.append(plan / 1000)
    yield f"{sample}: preview", previews, PREVIEW_SECONDS
    yield f"{sample}: solved plan", plans, SOLVED_SECONDS


def cancelled(planner: Planner) -> float:
    planner.press("Cancel")
    return seconds(lambda: planner.page.wait_for_function("document.body.innerText.includes('Cancelled')"))


def long_run(planner: Planner, path: Path) -> Iterator[Timing]:
    planner.open_workbook(path)
    planner.go("Trade-offs")
    tries = []
    for _ in range(3):
        planner.start_long_run()
        tries.append(cancelled(planner))
    yield "cancel a front", tries, CANCEL_SECONDS


def edited(planner: Planner) -> float:
    """From entering a new title until the whole case has been checked again and the page shows it."""
    planner.show_sheet("Settings")
    planner.fill("Title", "Edited")
    return seconds(lambda: planner.sees("1 change since it was opened"))


def workbook(planner: Planner, path: Path) -> Iterator[Timing]:
    yield f"{path.stem}: open", [seconds(lambda: planner.open_workbook(path))], None
    yield f"{path.stem}: edit", [edited(planner)], None
    planner.press("Make a plan")
    yield (
        f"{path.stem}: first plan",
        [seconds(lambda: planner.figures().first.wait_for(timeout=FIRST_PLAN_MS))],
        None,
    )
    if planner.button("Cancel").is_visible():
        yield f"{path.stem}: cancel", [cancelled(planner)], CANCEL_SECONDS


def timings(browser: Browser, server: Server, paths: list[Path]) -> Iterator[Timing]:
    generated = server.home / "long.xlsx"
    generated.write_bytes(write_case(MODELS["recycling-network"].generate(50, 1)))
    samples = [*QUESTIONS, *(name for name, model in MODELS.items() if not model.book.grows)]
    trials = [*((moved_weights, sample) for sample in samples), (long_run, generated)]
    for trial, subject in [*trials, *((workbook, path) for path in paths)]:
        planner = Planner(browser, server)
        planner.visit()
        yield from trial(planner, subject)
        planner.context.close()


def main() -> int:
    missed = False
    print(f"{'seconds':36}{'median':>8}{'worst':>8}{'target':>8}")
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        server = Server(home).start()
        try:
            for name, tries, target in timings(launch(playwright), server, list(map(Path, sys.argv[1:]))):
                median = statistics.median(tries)
                late = target is not None and median > target
                missed |= late
                print(
                    f"{name:36}{median:8.2f}{max(tries):8.2f}{target or '':>8}{'  missed' * late}", flush=True
                )
        finally:
            server.kill()
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
