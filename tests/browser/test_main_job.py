"""From an empty `gaugebook serve` to a certificate in a customer's hands."""

import re

from playwright.sync_api import expect

from tests.browser.steps import barriers, fill, follow
from tests.processes import QUICK_PASSWORDS, running
from tests.shop import PASSWORD, text_in


def measure(page, lot_number, **more):
    follow(page, "My work", "Open a lot")
    details = {"part": "NUT-12 Hex nut", "customer": "Công ty Đức Thắng", "order": "PO-9", "quantity": "200"}
    fill(page, "Start measuring", lot_number=lot_number, **details, **more)
    expect(page.locator("#editor")).to_be_focused()
    page.keyboard.type("12.40\n11,25\n")
    expect(page.locator("[data-state=pass]")).to_have_text(["12.40", "11.25"])
    page.keyboard.type("10.6\np10.70\n" + "12.41\n11.30\n10.5\np10.65\n" * 4)
    fill(page, "Submit for review")
    expect(page.locator("h1")).to_contain_text("Submitted")


def test_the_main_job(new_page, tmp_path):
    with running(tmp_path / "plant", "serve", **QUICK_PASSWORDS) as server:
        owner = new_page(server.url)
        owner.goto(re.search(r"http\S+/setup/\S+", server.greeting)[0])
        fill(owner, "Set up", name="Test Works", full_name="Test Owner", username="owner", password=PASSWORD)
        for company in ("Công ty Đức Thắng", "Other Drives"):
            follow(owner, "Settings", "Customers", "New customer")
            fill(owner, "Save", name=company)
        pages = []
        for username, fields in {
            "supervisor": {"role": "Supervisor"},
            "inspector": {"role": "Inspector"},
            "buyer": {"role": "Customer", "customer": "Công ty Đức Thắng"},
            "stranger": {"role": "Customer", "customer": "Other Drives"},
        }.items():
            follow(owner, "Users", "New user")
            fill(owner, "Save", name=f"Test {username}", username=username, password=PASSWORD, **fields)
            pages.append(new_page(server.url))
            pages[-1].goto("/")
            fill(pages[-1], "Sign in", username=username, password=PASSWORD)
        supervisor, inspector, buyer, stranger = pages

        follow(supervisor, "Parts", "New part")
        supervisor.get_by_label("Designations").fill("M12-6AZ")
        expect(supervisor.get_by_text("11.198 … 11.398 mm")).to_be_visible()
        fill(supervisor, "Create the draft plan", number="NUT-12", name="Hex nut")
        fill(supervisor, "Add to the plan", designations="Height: 10.8 0/-0.43")
        supervisor.get_by_label("In the plan: Normal length").uncheck()
        expect(supervisor.get_by_text("Left out")).to_be_visible()
        fill(supervisor, "Release the plan")

        measure(inspector, "L-1", material="C45")
        measure(inspector, "L-2")
        expect(inspector.locator(".page-head")).to_contain_text("C45")

        follow(supervisor, "Dashboard", "L-2", "Reject")
        fill(supervisor, "Reject the lot", reason="Rust")
        follow(supervisor, "Dashboard", "L-1", "Return")
        fill(supervisor, "Return to the inspector", reason="Check the height again")
        follow(inspector, "My work", "L-1")
        expect(inspector.get_by_text("Check the height again")).to_be_visible()
        fill(inspector, "Submit for review")
        follow(supervisor, "Dashboard", "L-1")
        fill(supervisor, "Approve")
        expect(supervisor.get_by_role("link", name="Download the PDF")).to_be_visible()

        buyer.reload()
        link = buyer.get_by_role("link", name="Download the PDF")
        expect(link).to_have_count(1)
        with buyer.expect_download() as download:
            link.click()
        text = text_in(download.value.path().read_bytes())
        assert "the quantity of 200 from lot L-1 conforms" in text
        assert "Height 10.37 … 10.80 mm" in text
        assert stranger.goto(link.get_attribute("href")).status == 404


def press(page, name):
    """Tab to the link or button of this name, as far as that is, and press Enter."""
    target = page.get_by_role("link", name=name).or_(page.get_by_role("button", name=name)).first
    tab_to(page, target)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def tab_to(page, target):
    node = target.element_handle()
    for _ in range(60):
        if node.evaluate("node => node === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}.")


def type_on(page, *values):
    """Into the field that has the focus, and those that follow it."""
    expect(page.locator("main :focus")).to_have_value("")
    page.keyboard.type(values[0])
    for value in values[1:]:
        page.keyboard.press("Tab")
        page.keyboard.type(value)


def test_one_person_gets_a_first_certificate_by_keyboard_alone(new_page, tmp_path):
    with running(tmp_path / "plant", "serve", **QUICK_PASSWORDS) as server:
        page = new_page(server.url, timezone_id="Europe/Berlin")
        page.goto(re.search(r"http\S+/setup/\S+", server.greeting)[0])
        assert not barriers(page)
        type_on(page, "Test Works", "Test Owner", "owner", PASSWORD)
        press(page, "Set up")
        assert not barriers(page)
        press(page, "New part")
        type_on(page, "PIN-8", "Dowel pin", "8m6")
        press(page, "Create the draft plan")
        press(page, "Release the plan")
        press(page, "Open a lot")
        type_on(page, "Other Drives", "L-1", "200")
        press(page, "Start measuring")
        expect(page.locator("#editor")).to_be_focused()
        page.keyboard.type("8.010\n" * 5)
        expect(page.locator("[data-state=pass]")).to_have_count(5)
        press(page, "Submit for review")

        expect(page.get_by_role("button", name="Approve")).to_be_disabled()
        press(page, "switch off")
        expect(page.get_by_label("Time zone")).to_have_value("Europe/Berlin")
        tab_to(page, page.get_by_label("A second person approves"))
        page.keyboard.press("Space")
        press(page, "Save")
        press(page, "Approve")
        tab_to(page, page.get_by_role("link", name="Download the PDF"))
        with page.expect_download() as download:
            page.keyboard.press("Enter")
        assert "the quantity of 200 from lot L-1 conforms" in text_in(download.value.path().read_bytes())
