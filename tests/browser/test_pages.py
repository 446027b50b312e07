"""Every kind of page, on a tablet in Vietnamese, and a customer's on a phone."""

from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import pytest
from django.urls import resolve
from playwright.sync_api import expect

from tests.browser.steps import barriers
from tests.site.test_access import routes

TABLET = {"viewport": {"width": 768, "height": 1024}, "has_touch": True, "locale": "vi"}
PHONE = {**TABLET, "viewport": {"width": 390, "height": 800}}

# A route that is in none of these is a page, and the crawl must reach it.
FILES = """
    healthz logo public-keys photo plan-drawing calibration-certificate study-pdf
    certificate-pdf certificates-zip certificate-preview inspection-report first-article
"""
ACTIONS = """
    language sign-out token-revoke submit approve dispose import-discard certificate-retry certificate-send
    plan-add plan-release plan-discard characteristic-tick characteristic-confirm characteristic-remove
    baseline-remove study-finish study-discard
"""
PARTS_OF_PAGES = """
    grid-sync study-sync notes severity studies plan-preview limits-suggestions
    certificate-status import-progress
"""
REDIRECTS = "home part"
ELSEWHERE = "setup"  # it needs an empty plant: see test_main_job.py
NOT_CRAWLED = set(f"{FILES} {ACTIONS} {PARTS_OF_PAGES} {REDIRECTS} {ELSEWHERE}".split())
PAGES = {route.name for route in routes() if not route.name.startswith("api-")} - NOT_CRAWLED

IS_MISFIT = "document.documentElement.scrollWidth > innerWidth || document.documentElement.lang != 'vi'"
# Links, and the addresses that are offered to be copied.
ADDRESSES = (
    "[...document.querySelectorAll('a[href]:not(svg a), .copy input')].map(node => node.href ?? node.value)"
)


def crawl(page, demo, *starts, axe=True):
    """Open one page of each route that links lead to, and return the names of those routes."""
    problems = []
    page.on("response", lambda response: response.status >= 400 and problems.append(response.url))
    page.on("request", lambda request: request.url.startswith(demo.url) or problems.append(request.url))
    page.on("console", lambda message: "Security Policy" in message.text and problems.append(message.text))
    waiting, seen = [*starts, page.url], set()
    while waiting:
        address = waiting.pop(0)
        name = resolve(urlsplit(address).path).url_name
        if name not in PAGES or (name in seen and address not in starts):
            continue
        page.goto(address)
        seen.add(resolve(urlsplit(page.url).path).url_name)
        page.wait_for_function("() => !document.querySelector('.htmx-request')")
        if page.evaluate(IS_MISFIT):
            problems.append(address)
        problems += barriers(page) if axe else []
        waiting += page.evaluate(ADDRESSES)
    assert not problems
    return seen


def test_every_page_is_whole_fits_a_tablet_and_passes_axe(visit, demo, new_lot):
    api, page = demo.api("supervisor"), visit("administrator", **TABLET)
    lot = new_lot(["M12-6AZ"], quantity=5)
    page.goto(f"/inspections/{lot.id}/import/")
    with page.expect_navigation():
        page.set_input_files("[name=files]", Path(__file__).parents[2] / "examples/nut-M12-6AZ.csv")
    expect(page.locator("[name=confirm]")).to_be_visible()
    draft = api("parts/", {"number": uuid4().hex, "designations": ["16B-1"]})["draft_plan"]
    oldest = {
        "/inspections/": "inspections/?status=submitted",
        "/nonconformances/": "nonconformances/?status=open",
        "/plans/": "plans/?part=1&status=released",
    }
    starts = [f"{folder}{api(query)['results'][-1]['id']}/" for folder, query in oldest.items()]
    starts += [
        f"/inspections/{lot.id}/grid/",
        f"/plans/{draft}/",
        "/gauges/2/",
        "/gauges/3/",
        "/certificates/1/",
        "/sign-in/",
    ]
    assert crawl(page, demo, *starts, "/limits/", "/limits/?designation=M12-6AZ") == PAGES


def test_the_lists_above_name_no_route_that_is_gone():
    assert {route.name for route in routes()} >= NOT_CRAWLED


def test_an_inspector_is_offered_no_link_that_is_forbidden(visit, demo):
    assert crawl(visit("inspector", **TABLET), demo, axe=False) >= {"work", "grid", "plan", "certificate"}


def test_a_customer_s_pages_fit_a_phone(visit, demo):
    page = visit("customer", **PHONE)
    assert crawl(page, demo) >= {"certificates", "certificate", "verification"}
    page.goto("/limits/?designation=M12-6AZ")
    limit = page.get_by_role("cell", name="11.398")
    limit.evaluate("node => scrollTo(0, node.getBoundingClientRect().top - 100)")
    expect(limit).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize(("address", "status"), [("/nothing/", 404), ("/dashboard/", 403)])
def test_an_error_page_passes_axe_and_leads_home(visit, address, status):
    page = visit("customer", **PHONE)
    assert page.goto(address).status == status
    assert not barriers(page)
    page.locator("main a").click()
    expect(page.locator("h1")).to_contain_text("Chứng nhận")


def test_the_api_docs_work_offline(visit, demo):
    page, elsewhere = visit("inspector"), []
    page.on("request", lambda request: request.url.startswith(demo.url) or elsewhere.append(request.url))
    page.goto("/api/v1/docs/")
    page.locator("#operations-tag-inspections").wait_for()
    assert not barriers(page)
    page.click("#operations-tag-inspections")
    page.get_by_text("/api/v1/inspections/{id}/approve/").wait_for()
    assert not elsewhere
