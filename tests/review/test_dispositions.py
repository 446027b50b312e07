import pytest

from inspections.accounts.models import today
from inspections.certificates.models import Certificate
from inspections.certificates.reports import first_article_report
from inspections.review import services
from inspections.review.dispositions import dispose
from tests.shop import pdf_of, printed, refused, text_in

THREE_BAD = {(piece, "size"): "10.2" for piece in (5, 50, 99)}


def decide(shop, lot, concession="", **quantities):
    record = lot.nonconformance
    return dispose(
        by=shop.supervisor,
        nonconformance=record,
        cause="Worn tool",
        quantities=quantities,
        concession=concession,
    )


@pytest.fixture
def screened(shop):
    """A hundred pieces, each measured, three of them bad."""
    return shop.rejected(shop.lot(shop.plan(sampling="all"), 100), THREE_BAD)


def test_each_rejection_opens_a_numbered_record(shop):
    numbers = [shop.rejected().nonconformance.number for _ in range(2)]
    assert numbers == [f"NC-{today().year}-00001", f"NC-{today().year}-00002"]


def test_dispositions_add_up_and_no_certificate_covers_the_scrap(shop, screened, signed_in):
    address, client = f"/nonconformances/{screened.nonconformance.pk}/dispose/", signed_in(shop.supervisor)
    assert "add up to 3, but the lot has 100" in client.post(address, {"cause": "Tool", "scrap": 3}).text
    assert (
        "found to conform: 97" in client.post(address, {"cause": "Tool", "scrap": 2, "conforming": 98}).text
    )
    client.post(address, {"cause": "Tool", "scrap": 3, "conforming": 97})
    assert Certificate.objects.get().certified_quantity == 97
    text = printed(screened)
    assert "the quantity of 97 from lot" in text
    assert "withdrawn from the certified quantity: #5, #50, #99" in text
    assert f"rejected under nonconformance {screened.nonconformance}: Burrs" in text
    with refused("is closed"):
        decide(shop, screened, scrap=100)


def test_scrapped_and_returned_pieces_get_no_certificate(shop):
    assert decide(shop, shop.rejected(), scrap=40, **{"return": 60}).closed_by == shop.supervisor
    assert not Certificate.objects.exists()


def test_conforming_pieces_are_not_certified_alone_on_a_sample_or_a_failed_destructive_test(shop):
    chains = shop.lot(shop.plan("16B-1", sampling="all"), 100)
    for lot in (shop.rejected(), shop.rejected(chains, {(1, "tensile"): "55"})):
        with refused("found to conform: 0"):
            decide(shop, lot, conforming=2, scrap=98)


def test_reworked_and_sorted_pieces_are_certified_through_their_reinspections(shop, api):
    lot = shop.rejected(values={(1, "size"): "10.2"})
    body = {"cause": "Tool", "quantities": {"rework": 30, "sort": 65, "scrap": 5}}
    record = (
        api(shop.supervisor).post(f"/api/v1/nonconformances/{lot.nonconformance.pk}/dispose/", body).json()
    )
    assert not Certificate.objects.exists()
    reworked = lot.reinspections.get(pk=record["dispositions"][0]["reinspection"])
    assert sorted(again.quantity for again in lot.reinspections.all()) == [30, 65]
    with refused("cannot be cancelled"):
        services.cancel(by=shop.supervisor, inspection=reworked, reason="Lost")
    text = printed(shop.approved(reworked))
    assert f"the quantity of 30 from lot {lot}" in text
    assert f"after rework or sorting, under nonconformance {record['number']}" in text


def test_a_concession_is_printed_as_one_and_never_as_conformity(shop):
    lot = shop.rejected(values={(1, "size"): "10.2"})
    with refused("customer's concession"):
        decide(shop, lot, use_as_is=100)
    decide(shop, lot, "CON-9", use_as_is=100)
    text = printed(lot)
    assert "Release under concession" in text
    assert "under the customer's concession CON-9" in text
    assert "✗ 10.2" in text
    for claim in ("Certificate of conformity", "We certify", "Giấy chứng nhận phù hợp", "ertified"):
        assert claim not in text


def test_a_certificate_from_a_disposition_needs_four_eyes_and_every_reading(shop):
    lot = shop.lot()
    shop.enter(lot, "10.2", by=shop.supervisor)
    services.reject(by=shop.supervisor, inspection=lot, reason="Oversize")
    with refused("second person.*Readings still to take: 2"):
        decide(shop, lot, "CON-9", use_as_is=100)


def test_a_destroyed_piece_cannot_be_reworked(shop):
    with refused("must be scrapped or returned: 1"):
        decide(shop, shop.rejected(shop.lot(shop.plan("16B-1"), 10)), rework=10)


def test_an_unknown_disposition_is_refused(shop):
    with refused("not a disposition"):
        decide(shop, shop.rejected(), ship=100)


def test_what_a_sort_finds_or_was_known_to_be_bad_is_not_certified(shop, signed_in):
    lot = shop.rejected(values={(1, "size"): "10.2", (2, "size"): "10.2"})
    with refused("another disposition than sorting: 2"):
        decide(shop, lot, sort=99, scrap=1)
    record, client = decide(shop, lot, sort=98, scrap=2), signed_in(shop.inspector)
    again = lot.reinspections.get()
    assert "at most 98" in client.post(f"/inspections/{again.pk}/edit/", {"quantity": 99}).text
    client.post(f"/inspections/{again.pk}/edit/", {"quantity": 61})
    again.refresh_from_db()
    assert shop.approved(again).certificates.get().certified_quantity == 61
    assert "Scrap: 37" in client.get(record.get_absolute_url()).text


def test_a_lot_rejected_for_rust_is_not_certified_whole(shop):
    lot = shop.rejected(shop.lot(quantity=3))
    with refused("found to conform: 2"):
        decide(shop, lot, conforming=3)


def test_a_destructive_test_that_failed_for_another_order_speaks_for_this_one(shop):
    tensile = {"size#2": {"destructive": True, "sampling": "fixed:1"}}
    plan = shop.plan("10 ±0.1\nmin 17 kN", sampling="all", changes=tensile)
    weak, twin = (shop.lot(plan, 5, lot_number="Y", order=order) for order in ("1", "2"))
    shop.rejected(weak, {(1, "size#2"): "12"})
    with refused("found to conform: 0"):
        decide(shop, shop.rejected(twin), scrap=2, conforming=3)


def test_each_document_says_how_the_whole_lot_was_divided(shop, screened):
    decide(shop, screened, concession="C-1", conforming=95, use_as_is=1, scrap=4)
    for certificate in screened.certificates.all():
        shares = {each["kind"]: each["quantity"] for each in certificate.snapshot["lot"]["dispositions"]}
        assert shares == {"conforming": 95, "use_as_is": 1, "scrap": 4}
        assert "Scrapped: 4" in text_in(pdf_of(certificate))
    assert "was divided" not in text_in(first_article_report(screened).content)  # it has no annex
