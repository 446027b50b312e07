"""Make the README's pictures from the demo. Needs Chromium and poppler's pdftoppm."""

import subprocess
import tempfile
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.processes import chromium, running

FOLDER = Path(__file__).resolve().parent.parent / "docs/pictures"
MADE_UP = {
    ("D2", "THR-01"): "11.238 11.231 11.244 11.226 11.235 11.229 11.240",
    ("D1", "CAL-01"): "10.61 10.58 10.66 10.55 10.62 10.70",
    ("plug_gauge", "PLG-01"): "pass pass pass pass pass pass",
    ("size", "CAL-01"): "17.84 17.79 17.88 17.61 17.82 17.91",
}


def keep(name: str, png: bytes) -> None:
    Image.open(BytesIO(png)).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(
        FOLDER / f"{name}.png", optimize=True
    )


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as data, running(data, "demo") as server, sync_playwright() as driver:
        api = server.api("supervisor")
        lot = api("inspections/?status=open&search=nut")["results"][0]
        gauges = {gauge["number"]: gauge["id"] for gauge in api("gauges/")["results"]}
        readings = [
            {"piece": piece, "characteristic": key, "value": value, "gauge": gauges[gauge]}
            for (key, gauge), values in MADE_UP.items()
            for piece, value in enumerate(values.split(), 1)
        ]
        server.api("inspector")(f"inspections/{lot['id']}/readings/", readings)
        browser = driver.chromium.launch(executable_path=chromium())
        for name, user, path, height in (
            ("grid", "inspector", f"/inspections/{lot['id']}/grid/", 720),
            ("dashboard", "supervisor", "/dashboard/", 1400),
        ):
            page = browser.new_page(base_url=server.url, viewport={"width": 1280, "height": height})
            page.goto("/")
            with page.expect_navigation():
                page.click(f"button[value={user}]")
            page.goto(path, wait_until="networkidle")
            keep(name, page.screenshot())
        certificate = api("certificates/?search=nut+duc")["results"][0]
        pdf = api(f"certificates/{certificate['id']}/pdf/")
        first_page = ["pdftoppm", "-png", "-r", "100", "-singlefile", "-"]
        keep("certificate", subprocess.run(first_page, input=pdf, capture_output=True, check=True).stdout)


if __name__ == "__main__":
    main()
