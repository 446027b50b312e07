"""The entry grid at 315 pieces by 30 characteristics, with all but the last five pieces measured."""

import tempfile
import time

from playwright.sync_api import sync_playwright

from benchmarks.figures import spread
from benchmarks.plant import open_lot
from tests.processes import Server, chromium, running

PIECES, CHARACTERISTICS = 315, 30
# From each Enter to the frame after it.
WATCH = """() => {
  window.delays = [];
  addEventListener("keydown", (event) => event.key === "Enter" && requestAnimationFrame(
    () => setTimeout(() => delays.push(performance.now() - event.timeStamp))), true);
}"""


def nearly_full_lot(server: Server) -> int:
    api = server.api("supervisor")
    lot, keys = open_lot(api, ["10 ±0.1"] * CHARACTERISTICS, PIECES)
    cells = [
        {"piece": n, "characteristic": key, "value": "10.012"} for n in range(1, PIECES - 4) for key in keys
    ]
    api(f"inspections/{lot}/readings/", cells)
    return lot


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        running(folder, "demo") as server,
        sync_playwright() as driver,
    ):
        lot = nearly_full_lot(server)
        browser = driver.chromium.launch(executable_path=chromium())
        page = browser.new_page(base_url=server.url, viewport={"width": 1366, "height": 900})
        page.goto("/")
        with page.expect_navigation():
            page.click("button[value=inspector]")

        loads, saves = [], []
        for _ in range(5):
            start = time.perf_counter()
            page.goto(f"/inspections/{lot}/grid/")
            page.wait_for_function("() => document.activeElement.id === 'editor'")
            loads.append(1000 * (time.perf_counter() - start))
        page.evaluate(WATCH)
        for _ in range(100):
            page.keyboard.type("10.034")
            start = time.perf_counter()
            page.keyboard.press("Enter")
            page.wait_for_function("() => document.getElementById('saving').classList.contains('good')")
            saves.append(1000 * (time.perf_counter() - start))
        print("Open the grid:", spread(loads))
        print("Enter to the next cell:", spread(page.evaluate("delays")))
        print("Enter to the verdict:", spread(saves))


if __name__ == "__main__":
    main()
