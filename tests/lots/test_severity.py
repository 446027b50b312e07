import pytest

from inspections.lots.severity import decide_severity, severity_of
from inspections.review.dispositions import dispose
from tests.shop import printed, refused


@pytest.fixture
def plan(shop):
    return shop.plan(sampling="iso2859:S-3:4.0")  # for a lot of 500: 13/1, 20/1 tightened, 8/1 reduced


def play(shop, plan, history):
    return [(shop.approved if letter == "A" else shop.rejected)(shop.lot(plan, 500)) for letter in history]


def test_two_rejections_tighten_the_next_lot_which_says_why(shop, plan, signed_in):
    first, _, second = play(shop, plan, "RAR")
    lot = shop.lot(plan, 500)
    assert (lot.severity, lot.sample_size(lot.plan.judged[0])) == ("tightened", 20)
    why = f"Two of five or fewer lots in a row were rejected: {first}, {second}."
    for address in (f"/inspections/{lot.pk}/", f"/parts/{plan.part_id}/severity/"):
        assert why in signed_in(shop.inspector).get(address).text
    assert "Tightened inspection" in printed(shop.approved(lot))


def test_five_accepted_lots_end_tightened_inspection(shop, plan):
    assert [lot.severity for lot in play(shop, plan, "RRAAAAAA")][-2:] == ["tightened", "normal"]


def test_only_first_submissions_of_the_same_part_count(shop, plan):
    [lot] = play(shop, plan, "R")
    dispose(by=shop.supervisor, nonconformance=lot.nonconformance, cause="Tool", quantities={"rework": 500})
    shop.rejected(lot.reinspections.get())
    play(shop, shop.plan(sampling=plan.sampling), "R")
    assert severity_of(plan.part).severity == "normal"


def test_sampling_stops_after_five_rejections_on_tightened_until_a_supervisor_resumes(shop, plan, api):
    play(shop, plan, "RRRRRRR")
    with refused("has stopped.*Five lots were rejected"):
        shop.lot(plan, 500)
    decision = {"severity": "tightened", "reason": "New tooling"}
    state = api(shop.supervisor).post(f"/api/v1/parts/{plan.part_id}/severity/", decision).json()
    assert state == {"severity": "tightened", "reason": "Test Supervisor: New tooling", "discontinued": False}
    assert shop.lot(plan, 500).severity == "tightened"


def test_reduced_inspection_is_a_marked_choice_that_ends_with_a_rejection(shop, plan):
    decide_severity(by=shop.supervisor, part=plan.part, severity="reduced", reason="A steady year")
    lots = play(shop, plan, "ARA")
    assert [lot.severity for lot in lots] == ["reduced", "reduced", "normal"]
    assert "comes from an unconfirmed table" in printed(lots[0])


def test_a_lot_that_is_rejected_for_two_orders_counts_once(shop, plan):
    for lot in [shop.lot(plan, 500, lot_number="Z", order=order) for order in ("1", "2")]:
        shop.rejected(lot)
    assert severity_of(plan.part).severity == "normal"


def test_a_late_rejection_for_a_second_order_counts_from_then(shop, plan):
    first, *_ = play(shop, plan, "AAAAAAR")
    shop.rejected(shop.lot(plan, 500, lot_number=first.lot_number, order="Another"))
    assert severity_of(plan.part).severity == "tightened"
