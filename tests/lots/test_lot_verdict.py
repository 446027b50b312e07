import pytest

from inspections.lots import services
from inspections.lots.assessment import assess
from tests.shop import picture, printed, refused

TWO = "10 ±0.1\n25H7"
SAMPLED = {"sampling": "iso2859:II:1.0"}  # a lot of 500 gives n 50, Ac 1


def test_nothing_unmeasured_is_submitted(shop):
    lot = shop.lot()
    with refused("Readings still to take: 3"):
        shop.submit(lot)
    shop.enter(shop.fill(lot), piece=3, withdraw=True)
    with refused("Readings still to take: 1"):
        shop.submit(lot)
    with refused("not been submitted"):
        shop.approve(lot)
    assert (lot.verdict, lot.certificates.count()) == ("incomplete", 0)


def test_a_lot_that_has_already_failed_may_be_submitted_unfinished_but_not_approved(shop):
    lot = shop.lot()
    shop.enter(lot, "10.2")
    with refused("The lot has failed"):
        shop.approve(shop.submit(lot))


@pytest.mark.parametrize(
    ("sampling", "quantity", "expected"),
    [
        ("all", 7, (7, 0, 1)),
        ("fixed:5", 100, (5, 0, 1)),
        ("fixed:5", 2, (2, 0, 1)),
        ("iso2859:II:1.0", 500, (50, 1, 2)),
        ("iso2859:II:1.0", 2000, (125, 3, 4)),
        ("zero:1.0", 500, (29, 0, 1)),
    ],
)
def test_the_size_of_the_lot_gives_n_ac_and_re(shop, api, sampling, quantity, expected):
    lot = shop.lot(shop.plan(sampling=sampling), quantity)
    [group] = api(shop.inspector).get(f"/api/v1/inspections/{lot.pk}/").json()["assessment"]["groups"]
    assert (group["size"], group["accept"], group["reject"]) == expected


@pytest.mark.parametrize(
    ("failures", "verdict"),
    [
        ({(4, "size"): "10.2"}, "pass"),
        ({(4, "size"): "10.2", (4, "D"): "25.1"}, "pass"),
        ({(4, "size"): "10.2", (5, "D"): "25.1"}, "fail"),
    ],
)
def test_a_group_counts_nonconforming_pieces_not_readings(shop, failures, verdict):
    assert shop.fill(shop.lot(shop.plan(TWO, **SAMPLED), 500), failures).verdict == verdict


@pytest.mark.parametrize(
    "change", [{"criticality": "critical"}, {"sampling": "fixed:50"}, {"sampling": "all"}]
)
def test_ac_is_zero_for_critical_characteristics_and_for_fixed_and_whole_samples(shop, change):
    plan = shop.plan(TWO, changes={"D": change}, **SAMPLED)
    assert shop.fill(shop.lot(plan, 500), {(4, "D"): "25.1"}).verdict == "fail"
    assert shop.fill(shop.lot(plan, 500), {(4, "size"): "10.2"}).verdict == "pass"


def test_one_place_out_of_three_fails_the_piece(shop):
    lot = shop.fill(shop.lot(shop.plan(changes={"size": {"places": 3}})))
    assert (lot.readings.count(), lot.verdict) == (9, "pass")
    shop.enter(lot, "10.11", piece=2, place=3)
    assert (lot.verdict, assess(lot).nonconforming) == ("fail", {2})


def test_a_failing_piece_of_an_accepted_sample_is_withdrawn_and_the_certificate_says_so(shop):
    lot = shop.lot(shop.plan(**SAMPLED), 500)
    services.set_serials(by=shop.inspector, inspection=lot, serials={4: "SN-0042"})
    text = printed(shop.approved(lot, {(4, "size"): "10.2"}))
    assert "the quantity of 499 from lot" in text
    assert "withdrawn from the certified quantity: #4 SN-0042" in text
    assert "4 SN-0042 ✗ 10.2" in text


def test_destroyed_pieces_are_withdrawn_and_a_void_test_is_repeated(shop, signed_in):
    lot = shop.fill(shop.lot(shop.plan("16B-1"), 10))
    with refused("why the test is void"):
        shop.enter(lot, characteristic="tensile", void=True)
    shop.enter(lot, characteristic="tensile", void=True, reason="Broke at the shackle")
    assert lot.verdict == "incomplete"
    shop.enter(lot, "66.2", characteristic="tensile")
    shop.approve(shop.submit(lot))
    assert lot.certificates.get().certified_quantity == 8
    assert "Pieces destroyed by testing, withdrawn from the certified quantity: 2" in printed(lot)
    assert "Broke at the shackle" in signed_in(shop.supervisor).get(lot.get_absolute_url()).text


def test_a_lot_with_no_piece_left_is_not_approved(shop):
    with refused("No piece is left"):
        shop.approved(shop.lot(shop.plan("16B-1"), 1))


def test_the_sample_follows_a_corrected_quantity_but_never_drops_a_reading(shop):
    lot = shop.fill(shop.lot(shop.plan(sampling="all"), 3))
    assert services.change_inspection(by=shop.inspector, inspection=lot, quantity=4).verdict == "incomplete"
    with refused("More pieces are measured"):
        services.change_inspection(by=shop.inspector, inspection=lot, quantity=2)


def test_a_lot_is_not_opened_twice_nor_again_after_its_rejection(shop):
    plan = shop.plan()
    lot = shop.lot(plan, lot_number="LÔ-1")
    with refused("already has an inspection"):
        shop.lot(plan, lot_number="lô-1")
    shop.rejected(lot)
    with refused("through its nonconformance"):
        shop.lot(plan, lot_number="lô-1", order="PO-78")


def test_a_lot_needs_a_released_plan_a_quantity_and_a_grid_of_bounded_size(shop):
    with refused("no released plan"):
        shop.lot(shop.draft())
    with refused("greater than or equal to 1"):
        shop.lot(quantity=0)
    with refused("split the lot"):
        shop.lot(shop.plan(sampling="all"), 50_001)


def test_a_serial_number_belongs_to_one_piece(shop, api):
    address, client = f"/api/v1/inspections/{shop.lot().pk}/pieces/", api(shop.inspector)
    client.post(address, [{"number": 1, "serial": "A7"}])
    assert "Piece 1 has this serial" in client.post(address, [{"number": 2, "serial": "A7"}]).json()["detail"]
    assert client.get(address).json()["results"] == [{"number": 1, "serial": "A7"}]


def test_notes_and_photos(shop, api, signed_in):
    lot, client = shop.lot(), api(shop.inspector)
    address = f"/api/v1/inspections/{lot.pk}/notes/"
    assert client.post(address, {"piece": 1}).status_code == 400
    note = client.post(address, {"text": "Scratch", "photo": picture()}, format="multipart").json()
    assert client.get(f"{address}{note['id']}/photo/").getvalue() == picture().read()
    assert "Scratch" in signed_in(shop.supervisor).get(f"/inspections/{lot.pk}/notes/").text


def test_scanning_a_lot_number_opens_its_grid(shop, signed_in):
    lot, client = shop.lot(lot_number="L-2612"), signed_in(shop.inspector)
    assert client.get("/work/?q=l-2612").url == f"/inspections/{lot.pk}/grid/"
    assert "Open L-9 as a new lot" in client.get("/work/?q=L-9").text


def test_an_inspector_cannot_rename_a_failed_lot_to_measure_it_afresh(shop):
    lot = shop.fill(shop.lot(), {(1, "size"): "10.2"})
    with refused("only a supervisor"):
        services.change_inspection(by=shop.inspector, inspection=lot, lot_number="junk")
    assert str(services.change_inspection(by=shop.supervisor, inspection=lot, lot_number="L-9")) == "L-9"


def test_a_destructive_result_is_withdrawn_or_voided_so_that_the_destroyed_count_is_known(shop):
    lot = shop.fill(shop.lot(shop.plan("16B-1"), 10))
    with refused("Withdraw the earlier result"):
        shop.enter(lot, "66", characteristic="tensile")
    counts = []
    for step in ("void", "void", "withdraw"):
        shop.enter(lot, characteristic="tensile", reason="Slipped", **{step: True})
        counts.append(assess(lot).destroyed_quantity)
    assert counts == [1, 2, 1]
