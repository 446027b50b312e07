from datetime import timedelta

import pytest

from inspections.accounts.models import today
from inspections.gauges import services
from inspections.gauges.models import Gauge
from inspections.lots.gauging import obvious_gauge
from tests.shop import picture, printed, refused

GUARDED = {"decision_rule": "guarded"}


def test_an_overdue_gauge_is_refused_takes_a_calibration_and_then_works(shop, signed_in):
    gauge, lot = shop.gauge(calibrated=-400, due_in=-1), shop.lot()
    with refused("cannot be used: Overdue"):
        shop.enter(lot, "10", gauge=gauge.pk)
    calibration = shop.calibrate(gauge, on=-2, due_in=0)
    shop.approved(lot, gauge=gauge.pk)

    shop.calibrate(gauge)
    assert {reading.calibration for reading in lot.readings.all()} == {calibration}
    assert (
        f"calibrated {today() - timedelta(2)}" in signed_in(shop.inspector).get(lot.get_absolute_url()).text
    )


def test_a_withdrawn_failed_or_uncalibrated_gauge_is_refused(shop):
    failed = shop.gauge()
    shop.calibrate(failed, passed=False)
    new = services.save_gauge(by=shop.supervisor, number="NEW", name="Caliper", kind="caliper")
    for gauge, cause in (
        (shop.gauge(withdrawn=True), "Withdrawn"),
        (failed, "Failed"),
        (new, "Not calibrated"),
    ):
        with refused(cause):
            shop.enter(shop.lot(), "10", gauge=gauge.pk)


def test_the_required_kind_is_enforced_once_the_shop_has_one(shop):
    lot = shop.lot(shop.plan(changes={"size": {"gauge_kind": "micrometer"}}))
    assert shop.enter(lot, "10").verdict == "pass"
    shop.gauge("micrometer")
    with refused("Choose the gauge"):
        shop.enter(lot, "10", piece=2)
    with refused("requires this kind of gauge: Micrometer"):
        shop.enter(lot, "10", piece=2, gauge=shop.gauge("caliper").pk)
    with refused("does not measure in mm"):
        shop.enter(lot, "10", piece=2, gauge=shop.gauge(unit="kN").pk)


@pytest.mark.parametrize(
    ("figures", "warned"),
    [
        ({"resolution": "0.02"}, ""),
        ({"resolution": "0.05"}, "coarser than a tenth"),
        ({"range_from": "25"}, "outside the range"),
    ],
)
def test_a_doubtful_gauge_is_warned_of_in_the_grid_the_review_and_the_api(
    shop, signed_in, api, figures, warned
):
    gauge, lot, client = shop.gauge(**figures), shop.lot(), signed_in(shop.supervisor)
    entry = {"piece": 1, "characteristic": "size", "value": "10", "gauge": gauge.pk}
    answers = [
        api(shop.inspector).post(f"/api/v1/inspections/{lot.pk}/readings/", entry).json()["warnings"],
        client.get(f"/inspections/{lot.pk}/").context["findings"].warnings,
        client.get(f"/inspections/{lot.pk}/grid/").context["grid"]["characteristics"][0]["gauges"][0][
            "warning"
        ],
    ]
    for answer in answers:
        assert warned in str(answer) if warned else not answer


def test_what_falls_due(shop, api):
    due, overdue = shop.gauge(due_in=30), shop.gauge(calibrated=-9, due_in=-1)
    shop.gauge(due_in=31), shop.gauge(due_in=1, withdrawn=True)
    assert services.falling_due() == [overdue, due]
    found = api(shop.inspector).get("/api/v1/gauges/?due=true").json()["results"]
    assert [gauge["status"] for gauge in found] == ["due", "overdue"]


def test_a_gauge_and_its_calibration_certificate_through_the_api(supervisor, api):
    client = api(supervisor)
    gauge = client.post(
        "/api/v1/gauges/", {"number": "M1", "name": "Mic", "kind": "micrometer", "resolution": "0,0010"}
    ).json()
    assert (gauge["resolution"], gauge["status"]) == ("0.0010", "uncalibrated")
    address = f"/api/v1/gauges/{gauge['id']}/calibrations/"
    assert "due_on" in client.post(address, {"calibrated_on": today()}).json()
    assert "future" in client.post(address, {"calibrated_on": today() + timedelta(1)}).text
    fields = {"calibrated_on": today(), "due_on": today() + timedelta(365), "certificate": picture()}
    calibration = client.post(address, fields, format="multipart").json()
    assert calibration["passed"]
    assert client.get(f"{address}{calibration['id']}/certificate/").getvalue() == picture().read()


@pytest.mark.parametrize(
    "figures", [{"uncertainty": "0"}, {"resolution": "-1"}, {"range_from": "5", "range_to": "5"}]
)
def test_senseless_figures_are_refused(shop, figures):
    with refused("must"):
        shop.gauge(**figures)
    assert not Gauge.objects.exists()


@pytest.mark.parametrize(
    ("value", "verdict"),
    [("10.08", "pass"), ("10.081", "inconclusive"), ("10.12", "inconclusive"), ("10.121", "fail")],
)
def test_guarded_acceptance_uses_the_uncertainty_of_the_gauge(shop, value, verdict):
    gauge = shop.gauge(uncertainty="0.02")
    assert shop.enter(shop.lot(shop.plan(**GUARDED)), value, gauge=gauge.pk).verdict == verdict


def test_simple_acceptance_ignores_it(shop):
    assert shop.enter(shop.lot(), "10.1", gauge=shop.gauge(uncertainty="0.02").pk).verdict == "pass"


def test_guarded_acceptance_needs_a_gauge_with_an_uncertainty(shop):
    with refused("Register one first"):
        shop.plan(**GUARDED)
    shop.gauge(uncertainty="0.02")
    lot = shop.lot(shop.plan(**GUARDED))
    with refused("Choose the gauge"):
        shop.enter(lot, "10")
    with refused("no stated uncertainty"):
        shop.enter(lot, "10", gauge=shop.gauge().pk)


def test_an_inconclusive_reading_counts_as_a_failure_until_a_better_gauge_measures_it(shop):
    coarse, fine = shop.gauge(uncertainty="0.02"), shop.gauge(uncertainty="0.002")
    lot = shop.fill(shop.lot(shop.plan(**GUARDED)), {(1, "size"): "10.09"}, gauge=coarse.pk)
    assert lot.verdict == "fail"
    with refused("smaller uncertainty"):
        shop.enter(lot, "10.07", gauge=coarse.pk, reason="Again")
    assert shop.enter(lot, "10.09", gauge=fine.pk).verdict == "pass"
    text = printed(shop.approve(shop.submit(lot)))
    assert "Decision rule: guarded acceptance" in text
    assert "U = 0.002, 0.02" in text


def test_a_gauge_is_offered_only_if_no_other_can_have_been_used(shop):
    overdue, good = shop.gauge(calibrated=-100, due_in=-1), shop.gauge()
    [item] = shop.plan(changes={"size": {"gauge_kind": "micrometer"}}).judged
    assert obvious_gauge(item, list(services.register())) is None
    services.save_gauge(by=shop.supervisor, gauge=overdue, withdrawn=True)
    assert obvious_gauge(item, list(services.register())) == good


def test_the_reviewer_is_told_of_an_uncertainty_that_has_since_been_raised(shop, signed_in):
    gauge = shop.gauge(uncertainty="0.002")
    address = shop.submitted(shop.lot(shop.plan(decision_rule="guarded")), gauge=gauge.pk).get_absolute_url()
    assert "more than these readings allow" not in signed_in(shop.supervisor).get(address).text
    services.save_gauge(by=shop.supervisor, gauge=gauge, uncertainty="0.02")
    assert "is now 0.02, more than these readings allow" in signed_in(shop.supervisor).get(address).text
