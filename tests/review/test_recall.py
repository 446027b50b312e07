from inspections.certificates.services import reissue_certificate, revoke_certificate
from inspections.review import services
from inspections.review.recall import recall
from qa_site.demo.plant import days_ago
from tests.shop import refused


def test_a_failed_calibration_lists_all_that_the_gauge_touched_since_its_last_good_one(
    shop, other_customer, signed_in, api
):
    with days_ago(60):
        gauge = shop.gauge()
        shop.approved(gauge=gauge.pk)
    with days_ago(30):
        last_good = shop.calibrate(gauge)
        certified = shop.approved(gauge=gauge.pk)
        shop.approved(gauge=shop.gauge().pk)
    still_open = shop.fill(shop.lot(customer=other_customer.customer), gauge=gauge.pk)
    failed = shop.calibrate(gauge, on=-1, passed=False)
    shop.calibrate(gauge)
    shop.approved(gauge=gauge.pk)

    found = api(shop.inspector).get(f"/api/v1/gauges/{gauge.pk}/calibrations/{failed.pk}/recall/").json()
    assert found["last_good"]["id"] == last_good.pk
    assert [lot["id"] for lot in found["inspections"]] == [still_open.pk, certified.pk]
    assert [certificate["inspection"] for certificate in found["certificates"]] == [certified.pk]
    page = signed_in(shop.inspector).get(f"/gauges/calibrations/{failed.pk}/recall/").text
    for name in ("Đức Thắng", "Other Drives", certified.certificates.get().number):
        assert name in page


def test_a_lot_is_not_approved_on_a_recalled_gauge_until_it_is_measured_again(shop, signed_in):
    gauge = shop.gauge()
    lot = shop.submitted(gauge=gauge.pk)
    shop.calibrate(gauge, passed=False)
    with refused("has since failed its calibration"):
        shop.approve(lot)
    shop.calibrate(gauge)
    services.return_to_inspector(by=shop.supervisor, inspection=lot, reason="Gauge repaired")
    cells = signed_in(shop.inspector).get(lot.get_absolute_url()).context["grid"]["state"]["readings"]
    assert [cell["verdict"] for cell in cells] == ["recalled"] * 3
    with refused("Choose the gauge"):
        shop.fill(lot)
    assert shop.approved(lot, gauge=gauge.pk).status == "approved"


def test_a_mistaken_calibration_is_struck_out_unless_readings_rest_on_it(shop, api):
    gauge = shop.gauge()
    lot, good = shop.submitted(gauge=gauge.pk), gauge.calibrations.get()
    statuses = [
        api(shop.supervisor)
        .post(
            f"/api/v1/gauges/{gauge.pk}/calibrations/{calibration.pk}/strike-out/", {"reason": "Wrong gauge"}
        )
        .json()
        .get("status")
        for calibration in (shop.calibrate(gauge, passed=False), good)
    ]
    assert statuses == ["calibrated", None]
    assert shop.approve(lot).status == "approved"


def test_a_pass_on_the_day_of_the_failure_does_not_shorten_the_recall(shop):
    with days_ago(20):
        gauge = shop.gauge()
        lot = shop.approved(gauge=gauge.pk)
    shop.calibrate(gauge, on=-2)  # as left
    assert recall(shop.calibrate(gauge, on=-2, passed=False)).inspections == [lot]  # as found


def test_a_lot_whose_certificate_is_revoked_is_measured_and_certified_anew(shop):
    old = shop.certificate(shop.lot(lot_number="R"))
    with refused("already has an inspection"):
        shop.lot(old.inspection.plan, lot_number="R")
    revoke_certificate(by=shop.supervisor, certificate=old, reason="The gauge was wrong")
    assert shop.certificate(shop.lot(old.inspection.plan, lot_number="R")).is_valid
    with refused("already has a certificate"):
        reissue_certificate(by=shop.supervisor, certificate=old, reason="A second one")


def test_staff_see_on_a_certificate_that_its_gauge_has_since_failed(shop, signed_in, customer):
    gauge = shop.gauge(calibrated=-10)
    address = shop.certificate(gauge=gauge.pk).get_absolute_url()
    shop.calibrate(gauge, passed=False)
    told = ["whether to revoke" in signed_in(user).get(address).text for user in (shop.supervisor, customer)]
    assert told == [True, False]
