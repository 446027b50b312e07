from decimal import Decimal
from uuid import uuid4

import pytest

from inspections.lots.entries import Entry
from inspections.lots.models import Reading
from inspections.lots.readings import record_each, record_readings
from tests.shop import printed, refused


def post(api, shop, lot, language="en", **fields):
    entry = {"piece": 1, "characteristic": "size", **fields}
    address = f"/api/v1/inspections/{lot.pk}/readings/"
    return api(shop.inspector).post(address, entry, headers={"Accept-Language": language})


def question(shop, lot, by=None, **fields):
    entry = Entry(**{"piece": 1, "characteristic": "size", **fields})
    return record_each(by=by or shop.inspector, inspection=lot, entries=[entry])[0]


@pytest.mark.parametrize(
    ("value", "verdict"),
    [("9.9", "pass"), ("10.1", "pass"), ("10.1001", "fail"), ("9.89999999999999999", "fail")],
)
def test_limits_are_inclusive_and_nothing_is_rounded(shop, value, verdict):
    assert shop.enter(shop.lot(), value).verdict == verdict


@pytest.mark.parametrize("language", ["en", "vi"])
def test_either_decimal_mark_gives_the_same_reading_in_either_language(shop, api, language):
    lot = shop.lot(shop.plan("25 ±0.1"))
    for piece, typed in enumerate(("24,985", "24.985"), 1):
        assert (
            post(api, shop, lot, language, piece=piece, value=typed).json()["readings"][0]["value"]
            == "24.985"
        )
    assert post(api, shop, lot, language, value="1.234,5,6").status_code == 400


def test_a_reading_keeps_its_digits(shop):
    shop.enter(shop.lot(), "10.00")
    assert str(Reading.objects.get().value) == "10.00"


@pytest.mark.parametrize("value", ["abc", "NaN", "Infinity", "1e999", "", None, "pass"])
def test_what_is_not_a_number_is_refused_and_nothing_is_stored(shop, api, value):
    assert post(api, shop, shop.lot(), value=value).status_code == 400
    assert not Reading.objects.exists()


def test_a_runout_of_zero_is_measured_and_passes(shop):
    lot = shop.lot(shop.plan("sprocket 16B-1 z19", changes={"ha": {"included": False}}))
    shop.approved(lot, {(piece, "radial_runout"): "0" for piece in (1, 2, 3)})
    assert "TCVN 6374:1998, 4.6 3 0 0 ✓ Pass" in printed(lot)


def test_the_verdict_is_the_servers_whatever_is_posted(shop, api):
    response = post(api, shop, shop.lot(), value="10.2", verdict="pass", passed=True).json()
    assert (response["verdict"], response["readings"][0]["verdict"]) == ("fail", "fail")
    assert response["warnings"] == ["The field “passed” was ignored.", "The field “verdict” was ignored."]


def test_a_unit_that_would_be_ignored_is_refused(shop, api):
    assert "in_inches" in post(api, shop, shop.lot(), value="0.3937", unit="in").text


@pytest.mark.parametrize(("number", "verdict"), [("10.100000000000000001", "fail"), ("10.10", "pass")])
def test_a_json_number_never_passes_through_a_float(shop, api, number, verdict):
    body = f'{{"piece": 1, "characteristic": "size", "value": {number}}}'
    address = f"/api/v1/inspections/{shop.lot().pk}/readings/"
    [reading] = api(shop.inspector).post(address, body, content_type="application/json").json()["readings"]
    assert (reading["value"], reading["verdict"]) == (number, verdict)


def test_a_batch_is_stored_whole_or_not_at_all_and_names_each_problem(shop):
    cells = [(1, "size", "10"), (2, "size", "x"), (4, "size", "10"), (3, "D2", "10")]
    entries = [Entry(piece=piece, characteristic=key, value=value) for piece, key, value in cells]
    with refused(
        "Piece 2, size: “x” is not a number.*has no piece 4.*Piece 3, D2: The plan judges only these: size"
    ):
        record_readings(by=shop.inspector, inspection=shop.lot(), entries=entries)
    assert not Reading.objects.exists()


def test_a_withdrawn_failure_leaves_the_cell_unmeasured_and_stays_in_the_history(shop, api, signed_in):
    lot = shop.fill(shop.lot(), {(1, "size"): "10.27"})
    assert lot.verdict == "fail"
    with refused("Say why"):
        shop.enter(lot, withdraw=True)
    shop.enter(lot, withdraw=True, reason="Wrong part")
    assert lot.verdict == "incomplete"

    address, client = f"/api/v1/inspections/{lot.pk}/readings/", api(shop.inspector)
    assert [reading["piece"] for reading in client.get(address).json()["results"]] == [2, 3]
    history = [
        (r["value"], r["verdict"])
        for r in client.get(address + "?superseded=true").json()["results"]
        if r["piece"] == 1
    ]
    assert history == [("10.27", "fail"), (None, "withdrawn")]
    review = signed_in(shop.supervisor).get(f"/inspections/{lot.pk}/").text
    assert "10.27" in review
    assert "Wrong part" in review


def test_only_a_failure_needs_a_reason_to_be_replaced(shop):
    lot = shop.lot()
    shop.enter(lot, "10.0")
    shop.enter(lot, "10.2")
    assert question(shop, lot, value="10.05").code == "reason"
    shop.enter(lot, "10.05", reason="Dirt on the anvil")
    assert [(str(r), r.is_current) for r in lot.readings.all()] == [
        ("10.0", False),
        ("10.2", False),
        ("10.05", True),
    ]


def test_a_cell_given_twice_is_a_correction_in_the_grid_and_a_mistake_in_one_request(shop):
    lot = shop.lot()
    entries = [Entry(piece=1, characteristic="size", value=value) for value in ("10.01", "10.02")]
    with refused("given twice"):
        record_readings(by=shop.inspector, inspection=lot, entries=entries)
    record_each(by=shop.inspector, inspection=lot, entries=entries)
    assert str(lot.readings.get(is_current=True)) == "10.02"


def test_a_late_retry_adds_nothing_and_undoes_nothing(shop):
    lot, uid = shop.lot(), uuid4()
    shop.enter(lot, "10.01", uid=uid)
    shop.enter(lot, "10.02")
    shop.enter(lot, "10.01", uid=uid)
    shop.enter(lot, "10.02")
    assert [(str(r), r.is_current) for r in lot.readings.all()] == [("10.01", False), ("10.02", True)]


@pytest.mark.parametrize("cell", [{"piece": 2}, {"characteristic": "D"}, {"value": "10.2"}])
def test_a_uid_used_again_for_another_reading_is_refused(shop, cell):
    lot, uid = shop.lot(shop.plan("10 ±0.1\n10H7")), uuid4()
    shop.enter(lot, "10.01", uid=uid)
    with refused("uid"):
        shop.enter(lot, uid=uid, **{"value": "10.01", **cell})


def test_two_inspectors_are_told_when_they_collide(shop, colleague):
    lot = shop.lot()
    theirs = shop.enter(lot, "10.01", by=colleague, seen=[])
    collision = question(shop, lot, value="10.02", seen=[])
    assert (collision.code, collision.message) == (
        "collision",
        "Test Colleague entered 10.01 in this cell meanwhile.",
    )
    assert str(shop.enter(lot, "10.02", seen=[theirs.uid])) == "10.02"


@pytest.mark.parametrize(
    ("key", "value", "asked"),
    [
        ("D2", "112.5", "Did you mean 11.25?"),
        ("D2", "11250", "Did you mean 11.250?"),
        ("D2", "-11.25", "Did you mean 11.25?"),
        ("D2", "10.6", "Did you mean it for Minor diameter (D1)?"),
        ("D1", "11.25", "Did you mean it for Pitch diameter (D2)?"),
        ("D2", "55", "Did you mean it?"),
        ("D", "124.1", "Did you mean 12.41?"),  # it would pass: D has only a minimum
        ("size", "0.3", "Did you mean 0.03?"),
    ],
)
def test_a_far_value_is_asked_about_before_it_is_stored(shop, key, value, asked):
    lot = shop.lot(shop.plan("M12-6AZ\nmax 0.05"))
    assert question(shop, lot, characteristic=key, value=value, ask_if_far=True).message.endswith(asked)
    assert not lot.readings.exists()
    assert str(shop.enter(lot, value, characteristic=key)) == value


def test_an_ordinary_failure_is_stored_without_a_question(shop):
    assert shop.enter(shop.lot(), "10.3", ask_if_far=True).verdict == "fail"


@pytest.mark.parametrize(
    ("inches", "mm", "verdict"), [("1.0000", "25.4", "pass"), ("1.00001", "25.400254", "fail")]
)
def test_inches_are_converted_exactly_and_kept(shop, inches, mm, verdict):
    reading = shop.enter(shop.lot(shop.plan("25.3..25.4")), inches, in_inches=True)
    assert (reading.value, reading.verdict, reading.as_entered) == (Decimal(mm), verdict, f"{inches} in")


def test_a_size_over_wires_is_judged_as_its_pitch_diameter_and_both_are_kept(shop):
    lot = shop.lot(shop.plan("Tr40x7-7e"))
    shop.fill(lot)
    # Wires of 3.623 with their centres 37.2 apart touch a pitch diameter of 36.23997.
    reading = shop.enter(lot, "40.823", characteristic="d2", wire="3.623")
    assert abs(reading.value - Decimal("36.23997")) <= Decimal("0.00001")
    shop.approve(shop.submit(lot))
    assert f"{reading.value} (40.823 ⌀3.623)" in printed(lot)


@pytest.mark.parametrize(
    ("key", "fields", "cause"),
    [
        ("d", {"wire": "3.623"}, "Only a pitch diameter"),
        ("d2", {"wire": "0.1"}, "wire"),
        ("size", {"in_inches": True}, "Only a length"),
        ("d", {"place": 2}, "no place 2"),
        ("d", {"value": "", "void": True, "reason": "Slipped"}, "Only a test that destroys"),
        ("d", {"value": "", "withdraw": True}, "no reading to withdraw"),
        ("d", {"withdraw": True}, "only one of them"),
        ("R1", {"value": "-0.3"}, "cannot be negative"),
        ("ring_gauge", {}, "neither pass nor fail"),
    ],
)
def test_an_entry_that_does_not_fit_its_characteristic_is_refused(shop, key, fields, cause):
    with refused(cause):
        plan = shop.plan("Tr40x7-7e\nmin 17.8 kN", changes={"R1": {"kind": "measured"}})
        shop.enter(shop.lot(plan), characteristic=key, **{"value": "40", **fields})


@pytest.mark.parametrize("designation", ["max 5 µm", "max 2°"])
def test_a_negative_figure_never_passes_a_lone_maximum(shop, designation):
    with refused("cannot be negative"):
        shop.enter(shop.lot(shop.plan(designation)), "-30")
