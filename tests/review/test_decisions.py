import pytest
from django.core.exceptions import PermissionDenied
from django.db.models import ProtectedError

from inspections.accounts import audit
from inspections.accounts.models import Company, Customer
from inspections.certificates.models import Certificate
from inspections.review import services
from tests.shop import printed, refused

FOUR_EYES = "You entered a reading of this lot, so a second person must approve it."


def test_whoever_entered_a_reading_cannot_approve_on_the_page_or_in_the_api(shop, supervisor, signed_in, api):
    lot = shop.lot()
    shop.enter(lot, "10.01", by=supervisor)  # it counts even once someone else has replaced it
    shop.submitted(lot)
    assert FOUR_EYES in signed_in(supervisor).get(f"/inspections/{lot.pk}/").text
    assert FOUR_EYES in signed_in(supervisor).post(f"/inspections/{lot.pk}/approve/", follow=True).text
    response = api(supervisor).post(f"/api/v1/inspections/{lot.pk}/approve/")
    assert (response.status_code, response.json()) == (400, {"detail": FOUR_EYES})
    assert not Certificate.objects.exists()


def test_a_one_person_shop_can_switch_that_off_and_its_certificates_say_so(shop):
    remark = "does not require approval by a second person"
    assert remark not in printed(shop.approved())
    Company.objects.update(four_eyes=False)
    shop.inspector = shop.supervisor
    assert remark in printed(shop.approved())


def test_an_inspector_cannot_approve_even_through_the_service(shop, colleague):
    with pytest.raises(PermissionDenied):
        services.approve(by=colleague, inspection=shop.submitted())


@pytest.mark.parametrize(
    ("decision", "status"), [("return", "returned"), ("reject", "rejected"), ("cancel", "cancelled")]
)
def test_any_other_decision_needs_a_reason_and_gives_no_certificate(shop, signed_in, api, decision, status):
    by_page, by_api, client = shop.submitted(), shop.submitted(), signed_in(shop.supervisor)
    for send, address in (
        (client.post, f"/inspections/{by_page.pk}/{decision}/"),
        (api(shop.supervisor).post, f"/api/v1/inspections/{by_api.pk}/{decision}/"),
    ):
        assert "required" in send(address, {}).text
        send(address, {"reason": "Rust and burrs"})
    for lot in (by_page, by_api):
        lot.refresh_from_db()
        assert (lot.status, audit.trail(lot)[0].reason) == (status, "Rust and burrs")
        assert "Rust and burrs" in client.get(lot.get_absolute_url()).text
    assert not Certificate.objects.exists()


def test_a_returned_lot_is_corrected_and_comes_back_with_its_whole_trail(shop, signed_in):
    lot = shop.submitted()
    with refused("is submitted"):
        shop.enter(lot, "10.01")
    services.return_to_inspector(by=shop.supervisor, inspection=lot, reason="Measure piece 1 again")
    assert "Measure piece 1 again" in signed_in(shop.inspector).get("/work/").text
    shop.enter(lot, "10.01")
    shop.approve(shop.submit(lot))
    actions = [entry.action for entry in audit.trail(lot).reverse()]
    assert actions == ["opened", "submitted", "returned", "submitted", "approved", "issued"]


def test_an_approved_inspection_does_not_change_by_form_or_api(shop, administrator, signed_in, api):
    lot = shop.approved()
    page, program = signed_in(administrator), api(administrator)
    address, entry = (
        f"/api/v1/inspections/{lot.pk}/",
        {"piece": 1, "characteristic": "size", "value": "10.01"},
    )
    before = [program.get(address + tail).json() for tail in ("", "readings/?superseded=true", "history/")]

    details = {"customer": lot.customer_id, "lot_number": "OTHER", "quantity": 5}
    assert "is approved, so it cannot be changed" in page.post(f"/inspections/{lot.pk}/edit/", details).text
    sync = {"user": administrator.pk, "after": 0, "entries": [entry]}
    assert page.post(f"/inspections/{lot.pk}/grid/sync/", sync, "application/json").json()["refusals"]
    assert program.patch(address, details).status_code == 400
    assert program.delete(address).status_code == 405
    bodies = {"readings": entry, "pieces": {"number": 1, "serial": "X"}, "notes": {"text": "X"}}
    for action in (*bodies, "submit", "approve", "return", "reject", "cancel"):
        assert program.post(f"{address}{action}/", bodies.get(action, {"reason": "X"})).status_code == 400

    assert [
        program.get(address + tail).json() for tail in ("", "readings/?superseded=true", "history/")
    ] == before


def test_nothing_that_a_certificate_rests_on_can_be_deleted(shop):
    gauge = shop.gauge()
    lot = shop.approved(gauge=gauge.pk)
    records = (
        lot,
        lot.plan,
        lot.plan.part,
        lot.plan.judged[0],
        lot.customer,
        gauge,
        gauge.calibrations.get(),
    )
    for record in (*records, shop.inspector, shop.supervisor):
        with pytest.raises(ProtectedError):
            record.delete()


def test_a_glyph_that_the_font_lacks_is_reported_before_approval(shop, signed_in):
    with refused(r"cannot print 山 \(U\+5C71\)"):
        Customer(name="山").store()
    lot = shop.submitted()
    Customer.objects.update(name="山 Trading")  # past the check above
    assert (
        "cannot print 山 (U+5C71) in “山 Trading”"
        in signed_in(shop.supervisor).get(lot.get_absolute_url()).text
    )
    with refused("cannot print"):
        shop.approve(lot)


def test_the_review_puts_failures_corrections_and_near_limit_readings_first(shop, signed_in):
    lot = shop.fill(shop.lot(), {(1, "size"): "10.2", (2, "size"): "9.919"})
    shop.enter(lot, "10.08", piece=3)
    findings = signed_in(shop.supervisor).get(f"/inspections/{lot.pk}/").context["findings"]
    assert [str(reading) for reading in findings.nonconforming + findings.near_limit] == ["10.2", "9.919"]
    assert [tuple(map(str, pair)) for pair in findings.corrections] == [("10.0", "10.08")]


def test_a_lot_rejected_for_one_order_is_not_approved_for_another(shop, signed_in):
    plan = shop.plan()
    first, second = (shop.lot(plan, lot_number="L-1", order=order) for order in ("PO-1", "PO-2"))
    shop.rejected(first)
    with refused("rejected for another order"):
        shop.approved(second)
    assert signed_in(shop.supervisor).get(f"/inspections/{second.pk}/").context["findings"].same_lot == [
        first
    ]


def test_the_reviewer_is_told_of_readings_with_no_gauge_once_the_shop_has_gauges(shop, signed_in):
    client, address = signed_in(shop.supervisor), shop.submitted().get_absolute_url()
    assert "No gauge is recorded" not in client.get(address).text
    shop.gauge()
    assert "No gauge is recorded for: Size." in client.get(address).text


def test_a_lot_that_has_failed_for_another_order_waits_for_that_decision(shop):
    failed = shop.submitted(shop.lot(lot_number="X"), {(1, "size"): "11"})
    twin = shop.submitted(shop.lot(failed.plan, lot_number="X", order=""))
    with refused("has failed in another inspection"):
        shop.approve(twin)
    services.cancel(by=shop.supervisor, inspection=failed, reason="It was another lot")
    assert shop.approve(twin).status == "approved"


def test_a_rejection_points_to_the_lots_certificates_for_other_orders(shop, signed_in):
    certified = shop.approved(shop.lot(lot_number="X"))
    rejected = shop.rejected(shop.lot(certified.plan, lot_number="X", order="PO-78"))
    page = signed_in(shop.supervisor).get(rejected.nonconformance.get_absolute_url())
    assert certified.certificates.get().number in page.text
