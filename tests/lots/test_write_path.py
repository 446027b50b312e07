"""The short cuts that make saving quick change no answer, and its work does not grow with the lot."""

import random
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from inspections.gauges.services import save_gauge, strike_out_calibration
from inspections.lots import grid_data, rows, services
from inspections.lots.assessment import assess, progress
from inspections.lots.checklist import checklist_of
from inspections.lots.entries import Entry
from inspections.lots.models import Inspection, Reading
from inspections.lots.readings import record_each, record_readings
from tests.shop import refused


def afresh(lot):
    return Inspection.objects.get(pk=lot.pk)


def any_entry(chance, sent):
    """A pass, a failure, a correction, a withdrawal, a void test, a retry or a mistake."""
    if sent and chance.random() < 0.1:
        return chance.choice(sent)
    [what] = chance.choices(
        [{"value": "10.01"}, {"value": "10.2"}, {"value": "x"}, {"withdraw": True}, {"void": True}],
        weights=[40, 2, 1, 2, 2],
    )
    key, place = chance.choice([("size", 1), ("size", 2), ("size#2", 1), ("size#3", 1)])
    return Entry(piece=chance.randint(1, 3), characteristic=key, place=place, reason="Again", **what)


@pytest.mark.parametrize("seed", range(3))
def test_the_running_verdict_is_always_the_one_assessed_from_scratch(shop, seed):
    changes = {
        "size": {"places": 2},
        "size#2": {"sampling": "fixed:2", "criticality": "critical"},
        "size#3": {"sampling": "fixed:1", "destructive": True},
    }
    lot = shop.lot(shop.plan("10 ±0.1\n" * 3, sampling="all", changes=changes), 2)
    chance, sent, verdicts = random.Random(seed), [], set()
    holders = [lot, afresh(lot)]  # each is out of date after the other's turn
    for turn in range(60):
        if turn == 30:
            services.change_inspection(by=shop.supervisor, inspection=lot, quantity=3)
        entries = [any_entry(chance, sent) for _ in range(chance.randrange(12))]
        sent += entries
        record_each(by=shop.inspector, inspection=chance.choice(holders), entries=entries)
        stored = afresh(lot)
        expected = assess(stored)
        assert (progress(stored), stored.verdict) == (expected, expected.verdict)
        verdicts.add(stored.verdict)
    assert verdicts == {"incomplete", "pass", "fail"}


def test_submission_counts_the_readings_and_never_trusts_the_running_count(shop):
    lot = shop.lot()
    Inspection.objects.update(measured={"fixed:3": 3}, verdict="pass")
    with refused("Readings still to take: 3"):
        shop.submit(lot)


def test_each_reading_is_stored_as_it_is_returned(shop, monkeypatch):
    monkeypatch.setattr(rows, "ROWS_A_STATEMENT", 4)
    lot, gauge = shop.lot(shop.plan("Tr40x7-7e")), shop.gauge(uncertainty="0.0020")
    given = [
        (1, "d", {"value": "39.9"}),
        (2, "d", {"value": "39.90"}),
        (3, "d", {"value": "39.900"}),
        (1, "d", {"value": "39.9000"}),
        (1, "d2", {"value": "40.823", "wire": "3.623", "gauge": gauge.pk}),
        (2, "d2", {"value": "1.4268", "in_inches": True, "reason": "100% 'sạch' %s"}),
        (3, "d2", {"value": "0.00000001"}),
        (2, "d", {"withdraw": True}),
        (1, "ring_gauge", {"value": "pass"}),
    ]
    entries = [Entry(piece=piece, characteristic=key, **fields) for piece, key, fields in given]
    returned = record_each(by=shop.inspector, inspection=lot, entries=entries)

    def columns(reading):
        return {field.name: str(getattr(reading, field.name)) for field in Reading._meta.fields}

    assert list(map(columns, lot.readings.all())) == list(map(columns, returned))
    assert [str(reading) for reading in lot.readings.all()[:4]] == ["39.9", "39.90", "39.900", "39.9000"]
    assert lot.readings.filter(value="0.00000001").count() == 1


@pytest.mark.parametrize(("field", "cause"), [("gauge", "no such gauge"), ("piece", "has no piece")])
def test_a_number_too_large_for_the_database_is_refused_like_any_other(shop, field, cause):
    with refused(cause):
        shop.enter(shop.fill(shop.lot()), "10", **{field: 2**70})


def test_a_reading_rests_on_its_own_gauges_latest_calibration_that_is_not_struck_out(shop):
    lot, one, other = shop.lot(), shop.gauge(calibrated=-9), shop.gauge(calibrated=-1)
    latest = shop.calibrate(one, on=-5)
    shop.calibrate(one, on=-7)
    strike_out_calibration(by=shop.supervisor, calibration=shop.calibrate(one), reason="Another gauge's")
    new = save_gauge(by=shop.supervisor, number="New", name="Gauge", kind="caliper")
    entries = [
        Entry(piece=piece, characteristic="size", value="10", gauge=gauge.pk)
        for piece, gauge in enumerate((one, other, new), 1)
    ]
    first, second, third = record_each(by=shop.inspector, inspection=lot, entries=entries)
    assert (first.calibration, second.calibration) == (latest, other.calibrations.get())
    assert third.message == "Gauge New cannot be used: Not calibrated."


def test_a_malformed_entry_is_explained_in_each_requests_own_language(shop, api):
    address, client = f"/api/v1/inspections/{shop.lot().pk}/readings/", api(shop.inspector)
    english, vietnamese = (
        client.post(address, {"piece": -1, "characteristic": "size"}, headers={"Accept-Language": code}).text
        for code in ("en", "vi")
    )
    assert "greater than or equal to 0" in english
    assert "greater than" not in vietnamese


def test_a_plan_that_gets_the_id_of_one_rolled_back_is_judged_by_its_own_limits(shop):
    with transaction.atomic():
        assert shop.enter(shop.lot(shop.plan("10 ±0.1")), "10").verdict == "pass"
        transaction.set_rollback(True)
    assert shop.enter(shop.lot(shop.plan("20 ±0.1")), "10").verdict == "fail"


def test_a_draft_is_never_remembered(shop):
    draft = shop.draft("10 ±0.1")
    checklist_of(draft)
    shop.change(draft, "size", upper="10.3")
    assert str(checklist_of(type(draft).objects.get(pk=draft.pk)).by_key["size"].upper) == "10.3"


@pytest.mark.parametrize("count", [1, 100])
def test_new_readings_take_five_statements_however_many_they_are(shop, count):
    lot = shop.lot(shop.plan(sampling="all"), 101)
    shop.enter(lot, "10", piece=101)
    entries = [Entry(piece=n + 1, characteristic="size", value="10.01") for n in range(count)]
    with CaptureQueriesContext(connection) as queries:
        record_readings(by=shop.inspector, inspection=lot, entries=entries)
    verbs = [query["sql"].split()[0] for query in queries if "SAVEPOINT" not in query["sql"]]
    assert verbs == ["SELECT", "SELECT", "INSERT", "SELECT", "UPDATE"]


@pytest.mark.skipif(connection.vendor != "sqlite", reason="counts the steps of SQLite's virtual machine")
def test_saving_a_cell_goes_through_no_more_rows_in_a_large_lot(shop):
    changes = {"size#2": {"sampling": "fixed:1", "destructive": True}}
    plan, gauge = shop.plan("10 ±0.1\n10 ±0.1", sampling="all", changes=changes), shop.gauge()

    def steps(quantity):
        lot, counted = shop.fill(shop.lot(plan, quantity), gauge=gauge.pk), []
        after = lot.readings.last().pk
        connection.connection.set_progress_handler(lambda: counted.append(1), 1)
        shop.enter(lot, "10.01", gauge=gauge.pk)
        assert len(grid_data.state(lot, grid_data.pages(lot)[0], after)["readings"]) == 1
        connection.connection.set_progress_handler(None, 1)
        return len(counted)

    assert steps(500) < steps(5) + 250


@pytest.mark.django_db(transaction=True)
def test_inspectors_writing_to_one_lot_at_once_are_all_counted(shop):
    lot = shop.lot(shop.plan(sampling="all"), 24)

    def enter(piece):
        with closing(connection):
            shop.enter(afresh(lot), "10.01", piece=piece)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(enter, range(1, 25)))
    assert (afresh(lot).measured, afresh(lot).verdict) == ({"all": 24}, "pass")


@pytest.mark.django_db(transaction=True)
def test_a_transaction_under_way_does_not_queue_behind_one_that_waits_for_it(shop):
    lot, asking = shop.lot(), Event()

    def wait_for_the_lock():
        with closing(connection), connection.execute_wrapper(lambda run, *query: asking.set() or run(*query)):
            shop.enter(lot, "10.02", piece=2)

    with ThreadPoolExecutor(1) as pool, transaction.atomic():
        lot.lock()
        waiter = pool.submit(wait_for_the_lock)
        assert asking.wait(10)
        shop.enter(afresh(lot), "10.01")
    waiter.result()
    assert [str(reading) for reading in lot.readings.all()] == ["10.01", "10.02"]
