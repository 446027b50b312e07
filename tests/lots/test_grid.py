"""The address that the grid's script saves to. The script itself is tested in the browser."""

from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext


@pytest.fixture
def sync(shop, signed_in):
    def send(lot, *entries, **body):
        body = {"user": shop.inspector.pk, "after": 0, "entries": entries, **body}
        return signed_in(shop.inspector).post(f"/inspections/{lot.pk}/grid/sync/", body, "application/json")

    return send


def entry(piece, value):
    return {"uid": str(uuid4()), "piece": piece, "characteristic": "size", "value": value}


def test_a_bad_cell_does_not_hold_up_the_good_ones(shop, sync):
    bad = entry(2, "abc")
    reply = sync(shop.lot(), entry(1, "10.05"), bad).json()
    assert [(cell["value"], cell["verdict"], cell["position"]) for cell in reply["readings"]] == [
        ("10.05", "pass", 0.75)
    ]
    assert list(reply["refusals"]) == [bad["uid"]]


def test_cells_typed_by_one_person_are_not_stored_under_the_next_who_signs_in(shop, sync, colleague):
    lot = shop.lot()
    assert sync(lot, entry(1, "10"), user=colleague.pk).status_code == 403
    assert not lot.readings.exists()


def test_after_submission_a_retry_is_acknowledged_and_a_new_cell_is_refused(shop, sync):
    lot, entries, late = shop.lot(), [entry(piece, "10") for piece in (1, 2, 3)], entry(1, "10.01")
    sync(lot, *entries)
    shop.submit(lot)
    assert list(sync(lot, *entries, late).json()["refusals"]) == [late["uid"]]


@pytest.mark.parametrize(
    "body",
    [{"entries": [{"piece": "x"}]}, {"after": None}, {"entries": 5}, {"after": 2**63}, {"after": 1e999}],
)
def test_a_malformed_request_is_a_400(shop, sync, body):
    assert sync(shop.lot(), **body).status_code == 400


def test_saving_a_cell_takes_as_many_queries_in_a_large_lot_as_in_a_small_one(shop, sync):
    counts, plan = [], shop.plan("10 ±0.1\nM12-6AZ", sampling="all")
    for quantity in (2, 2, 200):  # the first also signs in
        lot = shop.fill(shop.lot(plan, quantity))
        with CaptureQueriesContext(connection) as queries:
            assert sync(lot, entry(1, "10.01")).json()["refusals"] == {}
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_a_serial_number_is_not_overwritten_unseen(shop, sync):
    lot, cell = shop.lot(), {"piece": 1, "characteristic": "#serial", "seen": []}
    [theirs] = sync(lot, {**cell, "value": "A1"}).json()["serials"]
    [refusal] = sync(lot, {**cell, "value": "B2"}).json()["refusals"].values()
    assert refusal["code"] == "collision"
    assert sync(lot, {**cell, "value": "B2", "seen": [theirs["uid"]]}).json()["serials"][0]["value"] == "B2"


def test_a_column_starts_with_my_own_last_gauge_and_never_a_colleagues(shop, colleague, signed_in):
    lot, gauge = shop.lot(), shop.gauge()
    shop.enter(lot, "0.3937", gauge=gauge.pk, in_inches=True)
    setups = [
        signed_in(user).get(lot.get_absolute_url()).context["grid"]["characteristics"][0]["setup"]
        for user in (shop.inspector, colleague)
    ]
    assert [(setup["gauge"], setup["in_inches"]) for setup in setups] == [(gauge.pk, True), (None, False)]
