"""Chromium, against a real demo server with its real worker."""

import os
from dataclasses import dataclass
from uuid import uuid4

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.processes import chromium

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    """Not for the session: Django refuses queries while Playwright's event loop runs."""
    if (path := chromium()) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "Chromium is not on PATH or in GAUGEBOOK_CHROMIUM."
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def new_page(browser):
    """new_page(url) is a page with cookies and storage of its own. An error in a script fails the test."""
    contexts, errors = [], []

    def open_page(url, **options):
        contexts.append(
            browser.new_context(base_url=url, **{"viewport": {"width": 1366, "height": 900}, **options})
        )
        contexts[-1].on("weberror", lambda error: errors.append(error.error))
        return contexts[-1].new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def visit(new_page, demo):
    """visit("inspector") is a page on which that demo user has signed in."""

    def sign_in(username, **options):
        page = new_page(demo.url, **options)
        page.goto("/")
        with page.expect_navigation():
            page.click(f"button[value={username}]")
        return page

    return sign_in


@dataclass
class Lot:
    api: object
    id: int

    def open(self, page):
        page.goto(f"/inspections/{self.id}/grid/")
        expect(page.locator("#editor")).to_be_focused()
        return page

    def readings(self, history=False):
        return self.api(f"inspections/{self.id}/readings/?page_size=1000&superseded={history}")["results"]

    def values(self, history=False):
        return [(r["piece"], r["characteristic"], r["value"] or r["verdict"]) for r in self.readings(history)]


@pytest.fixture(scope="session")
def new_lot(demo):
    api = demo.api("supervisor")

    def make(designations=("A: 10 ±0.1", "B: 20 ±0.1"), quantity=3, sampling="all", **first):
        part = api("parts/", {"number": uuid4().hex, "designations": designations})
        plan = api(f"plans/{part['draft_plan']}/", {"sampling": sampling}, "PATCH")
        api(f"characteristics/{plan['characteristics'][0]['id']}/", first, "PATCH")
        api(f"plans/{plan['id']}/release/", {})
        lot = {"part": part["id"], "customer": 1, "lot_number": "T-1", "quantity": quantity}
        return Lot(api, api("inspections/", lot)["id"])

    return make
