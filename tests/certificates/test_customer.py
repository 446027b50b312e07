"""A customer reaches their own certificates, and nothing else."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from django.urls import reverse

from inspections.certificates.services import revoke_certificate
from tests.shop import pdf_of, text_in
from tests.site.test_access import routes


def contents(response):
    """A response as text, with any zip or PDF opened."""
    body = response.getvalue()
    if body.startswith(b"PK"):
        with ZipFile(BytesIO(body)) as archive:
            parts = [archive.read(name) for name in archive.namelist()]
    else:
        parts = [body]
    return " ".join(text_in(p) if p.startswith(b"%PDF") else p.decode(errors="replace") for p in parts)


@pytest.mark.parametrize("case", ["another's", "not ready", "own"])
def test_by_no_route_or_filter_does_a_customer_learn_of_any_but_their_own(
    case, shop, customer, other_customer, signed_in
):
    shop.certificate()  # so that no list is empty
    unapproved = shop.submitted(shop.lot(lot_number="UNAPPROVED"))
    buyer = other_customer.customer if case == "another's" else shop.buyer
    lot = shop.approved(shop.lot(lot_number="WANTED", customer=buyer))
    certificate = lot.certificates.get()
    if case != "not ready":
        pdf_of(certificate)
    query = {"number": certificate.number, "customer": buyer.pk, "inspection": lot.pk}
    client, reached = signed_in(customer), set()
    for route in routes():
        for pk in {certificate.pk, lot.pk, unapproved.pk} if route.pattern.regex.groupindex else [0]:
            kwargs = dict.fromkeys(route.pattern.regex.groupindex, pk)
            if route.name == "api-export":
                kwargs = dict(zip(kwargs, ["certificates", "csv"], strict=True))
            for filters in ({}, query, query | {"status": "pending"}):
                text = contents(response := client.get(reverse(route.name, kwargs=kwargs), filters))
                assert "UNAPPROVED" not in text
                if "WANTED" in text:
                    reached.add(route.name)
                if response.status_code == 403 or route.name == "api-schema":  # neither reads a filter
                    break
    own = {"certificates", "certificate", "certificate-pdf", "certificates-zip", "api-export"}
    own |= {f"api-certificate-{name}" for name in ("list", "detail", "pdf", "data", "zip")}
    assert reached == (own if case == "own" else set())


def test_search_is_by_order_lot_and_part_without_accents(shop, customer, signed_in):
    wanted = shop.certificate(shop.lot(shop.plan(name="Đai ốc"), order="DH-5", lot_number="Lô 9"))
    other = shop.certificate()
    for words in ("dh-5", "lo 9", "dai oc"):
        page = signed_in(customer).get("/certificates/", {"search": words}).text
        assert (wanted.number in page, other.number in page) == (True, False)


def test_those_ticked_come_as_a_zip_of_the_issued_files(shop, customer, signed_in):
    kept, revoked, _ = (shop.certificate() for _ in range(3))
    revoke_certificate(by=shop.supervisor, certificate=revoked, reason="Cracks")
    client = signed_in(customer)
    response = client.get("/certificates/zip/", {"number": [kept.number, revoked.number]})
    with ZipFile(BytesIO(response.getvalue())) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    assert files == {f"{kept}.pdf": pdf_of(kept), f"{revoked}-revoked.pdf": pdf_of(revoked)}
    assert "Choose from 1 to 500" in client.get("/certificates/zip/", follow=True).text


def test_a_failing_reading_in_an_accepted_sample_stays_marked_everywhere(shop, customer, signed_in):
    lot = shop.lot(shop.plan(sampling="iso2859:II:1.0"), 500)
    certificate = shop.certificate(lot, {(7, "size"): "10.13"})
    staff = signed_in(shop.supervisor)
    assert '"fail"' in staff.get(reverse("grid", args=[lot.pk])).text
    assert "</span> Fail<" in staff.get(reverse("inspection", args=[lot.pk])).text
    client = signed_in(customer)
    assert "Nonconforming in the sample: 1" in client.get("/certificates/").text
    page = client.get(certificate.get_absolute_url()).text
    assert all(words in page for words in ("</span> Fail<", "Piece 7: 10.13", "499 / 500"))
    text = text_in(pdf_of(certificate))
    assert "7 ✗ 10.13" in text
    assert text.index("which are not in this quantity: 1.") < text.index("Results")
