"""The entry grid, as an inspector uses it."""

from playwright.sync_api import expect

from tests.processes import eventually
from tests.shop import text_in


def saved(page):
    expect(page.locator("#saving")).to_have_text("✓ All saved")


def cells(page, state):
    return page.locator(f"#table [data-state={state}]")


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")


def test_a_caliper_fills_and_submits_the_lot_with_no_mouse_and_never_waits(visit, new_lot):
    lot = new_lot(["A: 10 ±0.1", "B: 20 ±0.1", "Clean: go/no-go"], quantity=10)
    page, held = lot.open(visit("inspector")), []
    page.route("**/sync/*", lambda route: held.append(route))  # the server answers nothing meanwhile
    for n in range(10):
        page.keyboard.type(f"10.0{n}\n\n20,0{n}\n" + ("fail\n" if n == 4 else ("p", "P\n", "Pass\n")[n % 3]))
    expect(cells(page, "saving")).to_have_count(30)
    for route in held:
        route.continue_()
    page.unroute("**/sync/*")
    saved(page)
    assert lot.values() == [
        cell
        for n in range(10)
        for cell in [
            (n + 1, "size", f"10.0{n}"),
            (n + 1, "size#2", f"20.0{n}"),
            (n + 1, "check", "fail" if n == 4 else "pass"),
        ]
    ]
    expect(cells(page, "fail")).to_have_count(1)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("Submitted")


def test_advancing_by_characteristic_arrow_keys_places_and_serial_numbers(visit, new_lot):
    lot = new_lot(quantity=2, places=2)
    page = lot.open(visit("inspector"))
    page.select_option("#advance", "down")
    page.check("#serials")
    page.keyboard.type("SN-1\nSN-2\n10.01\n10.02\n10.03\n10.04\n")
    page.keyboard.press("ArrowDown")
    page.keyboard.type("20.02")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Delete")
    saved(page)
    assert lot.values() == [
        (1, "size", "10.01"),
        (2, "size", "10.03"),
        (2, "size", "10.04"),
        (2, "size#2", "20.02"),
    ]
    assert [piece["serial"] for piece in lot.api(f"inspections/{lot.id}/pieces/")["results"]] == [
        "SN-1",
        "SN-2",
    ]


def test_a_pasted_block_is_entered_judged_and_printed_and_a_bad_cell_is_named(visit, new_lot):
    lot = new_lot([f"F{c}: {100 + c} ±0.5" for c in range(10)], quantity=2000, sampling="iso2859:II:1.0")
    rows = [[f"{100 + c}.{n:03d}" for c in range(10)] for n in range(1, 126)]
    block = "".join("\t".join(row) + "\r\n" for row in rows[:80])
    page = lot.open(visit("inspector"))
    paste(page, block * 2)
    expect(page.locator("#notice")).to_contain_text("Nothing was pasted: row 126, column 1")
    paste(page, block.replace("103.012", "n/a"))
    expect(cells(page, "pass")).to_have_count(799)
    expect(page.locator("#questions")).to_contain_text(
        "Piece 12 · 4. F3: n/a (row 12, column 4 of the pasted block)"
    )
    page.locator("#questions a").click()
    page.keyboard.type("103.012\n")
    paste(page, "\n".join("\t".join(row) for row in rows[80:]))
    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator("h1")).to_contain_text("Submitted")

    lot.api(f"inspections/{lot.id}/approve/", {})
    [certificate] = eventually(lambda: lot.api(f"certificates/?inspection={lot.id}&status=ready")["results"])
    assert {value for row in rows for value in row} <= set(
        text_in(lot.api(f"certificates/{certificate['id']}/pdf/")).split()
    )


def test_a_dropped_network_shows_blocks_submitting_and_is_retried_without_duplicates(visit, new_lot):
    lot = new_lot(quantity=1)
    page = lot.open(visit("inspector"))
    # The worst kind of drop: the server stores the cells, and its answer is lost.
    page.route("**/sync/*", lambda route: (route.fetch(), route.abort()))
    page.keyboard.type("10.01\n20.01\n")
    expect(cells(page, "unsaved")).to_have_count(2)
    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator("#notice")).to_contain_text("not saved yet")
    page.unroute_all(behavior="wait")
    saved(page)
    assert lot.values(history=True) == [(1, "size", "10.01"), (1, "size#2", "20.01")]
    assert lot.api(f"inspections/{lot.id}/")["status"] == "open"


def test_thirty_cells_survive_a_closed_tab_though_none_reached_the_server(visit, new_lot):
    lot = new_lot(quantity=16)
    page = lot.open(visit("inspector"))
    page.context.set_offline(True)
    page.keyboard.type("10.01\n20.01\n" * 15 + "10.0")
    expect(cells(page, "unsaved")).to_have_count(30)
    page.close()
    assert lot.values() == []
    page.context.set_offline(False)
    page = lot.open(page.context.new_page())
    expect(cells(page, "pass")).to_have_count(30)
    page.keyboard.type("7\n")
    saved(page)
    assert lot.values(history=True)[29:] == [(15, "size#2", "20.01"), (16, "size", "10.07")]


def test_cells_survive_an_expired_sign_in(visit, new_lot):
    lot = new_lot()
    page = lot.open(visit("inspector"))
    page.context.clear_cookies(name="gaugebook_demo_session")
    page.keyboard.type("10.01\n")
    page.locator("#signed-out a").click()
    page.click("button[value=inspector]")
    expect(cells(page, "pass")).to_have_text(["10.01"])
    assert lot.values() == [(1, "size", "10.01")]


def test_two_inspectors_share_a_lot_and_are_told_when_they_collide(visit, new_lot):
    lot = new_lot()
    first, second = lot.open(visit("inspector")), lot.open(visit("supervisor"))
    second.context.set_offline(True)
    first.keyboard.type("10.01\n")
    saved(first)
    second.keyboard.type("10.02\n20.02\n")
    second.context.set_offline(False)
    expect(second.locator("#questions")).to_contain_text(
        "Demo Inspector entered 10.01 in this cell meanwhile."
    )
    second.get_by_role("button", name="Use 10.02").click()
    expect(cells(first, "pass")).to_have_text(["10.02", "20.02"])


def test_a_question_waits_while_typing_goes_on_and_is_answered_by_keyboard(visit, new_lot):
    lot = new_lot()
    page = lot.open(visit("inspector"))
    page.keyboard.type("100.5\n")
    expect(page.locator("#questions")).to_contain_text("Did you mean 10.05?")
    page.keyboard.type("20.15\n")
    expect(cells(page, "fail")).to_have_text(["20.15"])
    page.keyboard.press("F2")
    page.keyboard.press("Enter")
    expect(cells(page, "pass")).to_have_text(["10.05"])

    cells(page, "fail").click()
    page.keyboard.type("20.05\n")
    expect(page.locator("#questions")).to_contain_text("20.15 did not pass")
    page.keyboard.press("F2")
    page.keyboard.type("Burr removed\n")
    saved(page)
    history = [(reading["value"], reading["reason"]) for reading in lot.readings(history=True)]
    assert history == [("20.15", ""), ("10.05", ""), ("20.05", "Burr removed")]


def test_on_a_tablet_by_touch_with_a_gauge_wires_and_inches(visit, new_lot):
    lot = new_lot(["Tr40x7-7e"], quantity=2, gauge_kind="micrometer")
    page = lot.open(
        visit("inspector", viewport={"width": 768, "height": 1024}, has_touch=True, is_mobile=True)
    )
    page.select_option("#unit", "in")
    page.keyboard.insert_text("1.5700")
    page.tap("#next")
    page.fill("#wire", "3.623")
    page.locator("#table [role=row]").nth(2).locator("[aria-colindex='4']").tap()
    page.keyboard.insert_text("40.823")
    page.locator("#table [role=row]").nth(1).locator("[aria-colindex='6']").tap()
    page.tap("#fail")
    page.locator("#table [role=row]").nth(2).locator("[aria-colindex='6']").tap()
    page.once("dialog", lambda dialog: dialog.accept())
    page.tap("#pass-rest")
    saved(page)
    inches, wires, *checks = lot.readings()
    assert (inches["entered"], inches["value"], bool(inches["calibration"])) == ("1.5700", "39.87800", True)
    assert (wires["entered"], wires["wire"], wires["value"][:7]) == ("40.823", "3.623", "36.2399")
    assert [check["verdict"] for check in checks] == ["fail", "pass"]


def test_a_colleagues_reading_that_arrives_under_my_cursor_is_not_overwritten(visit, new_lot):
    lot = new_lot()
    first, second = lot.open(visit("inspector")), lot.open(visit("supervisor"))
    first.keyboard.type("10.01\n20.01\n")
    expect(cells(second, "pass")).to_have_count(2)
    second.keyboard.type("10.02\n10.03\n")
    second.get_by_role("button", name="Keep theirs").click()
    saved(second)
    assert lot.values(history=True) == [(1, "size", "10.01"), (1, "size#2", "20.01"), (2, "size", "10.03")]


def test_a_caliper_is_heard_wherever_the_focus_is_and_never_overwrites(visit, new_lot):
    lot = new_lot(quantity=2)
    page = lot.open(visit("inspector"))
    page.keyboard.type("10.01\n20.01\n")
    page.click("#about")
    page.keyboard.type("10.02\n")
    cells(page, "pass").first.click()
    page.keyboard.type("10.05\n20.02\n20.09\n")
    expect(page.locator("#notice")).to_contain_text("Every cell here is filled")
    saved(page)
    assert sorted(lot.values()) == [
        (1, "size", "10.05"),
        (1, "size#2", "20.01"),
        (2, "size", "10.02"),
        (2, "size#2", "20.02"),
    ]


def test_a_very_large_sample_is_shown_a_page_at_a_time(visit, new_lot):
    lot = new_lot(quantity=1002)
    page = lot.open(visit("inspector"))
    with page.expect_navigation():
        page.get_by_role("link", name="Later pieces").click()
    page.keyboard.type("10.01\n")
    expect(cells(page, "pass")).to_have_count(1)
    assert lot.values() == [(1001, "size", "10.01")]


def test_serial_numbers_push_no_characteristic_out_of_sight(visit, new_lot):
    page = new_lot([f"{name}: 10 ±0.1" for name in "ABCD"]).open(visit("inspector"))
    page.check("#serials")
    expect(page.get_by_role("columnheader").last).to_be_in_viewport(ratio=0.99)
