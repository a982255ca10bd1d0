"""Prints how long Chromium takes to open a report and draw its map, as JSON."""

import json
import shutil
import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def seconds(browser: Browser, path: Path) -> float:
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    began = time.perf_counter()
    page.goto(path.as_uri())
    page.wait_for_selector("#sky")
    page.evaluate(TWO_FRAMES)
    taken = time.perf_counter() - began
    page.close()
    return taken


if __name__ == "__main__":
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        times = [seconds(chromium, Path(sys.argv[1])) for _ in range(5)]
    print(json.dumps({"wall_s": statistics.median(times)}))
