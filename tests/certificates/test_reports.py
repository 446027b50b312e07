from io import BytesIO

from pypdf import PdfReader

from inspections.lots import services as lots
from inspections.review import services as review
from tests.shop import text_in


def test_a_rejected_lots_report_cannot_be_mistaken_for_a_certificate(shop, signed_in):
    lot = shop.rejected(shop.lot(shop.plan(sampling="all"), 120), {(2, "size"): "10.2"})
    pdf = signed_in(shop.inspector).get(f"/inspections/{lot.pk}/report/").content
    reader, text = PdfReader(BytesIO(pdf)), text_in(pdf)
    for words in ("Inspection report", "Fail / Không đạt", f"{lot.nonconformance}: Burrs", "2 ✗ 10.2"):
        assert words in text
    for words in ("We certify", "ertified", "Approved by", "GB-", "Certificate of", "erify"):
        assert words not in text
    assert len(reader.pages) > 1
    assert all("NOT A CERTIFICATE" in page.extract_text() for page in reader.pages)
    assert not reader.get_fields()
    assert not reader.attachments


def test_any_lot_has_both_reports_even_with_nothing_measured(shop, api):
    returned = review.return_to_inspector(
        by=shop.supervisor, inspection=shop.submitted(), reason="再 measure"
    )
    for lot, words in (
        (shop.lot(), "Incomplete"),
        (returned, "[U+518D] measure"),
        (shop.approved(), "Approved."),
    ):
        for name in ("report", "first-article"):
            assert words in text_in(api(shop.inspector).get(f"/api/v1/inspections/{lot.pk}/{name}/").content)


def test_a_first_article_report_has_a_row_for_each_balloon(shop, signed_in):
    changes = {
        "size": {"balloon": "10", "places": 2},
        "size#2": {"balloon": "9"},
        "size#3": {"balloon": "11", "kind": "reference"},
    }
    plan = shop.plan("Length: 40 ±0.2\nBore: 12 ±0.1\nChamfer: 1 ±0.5", changes=changes)
    gauge = shop.gauge("caliper")
    lot = shop.lot(plan)
    lots.set_serials(by=shop.inspector, inspection=lot, serials={2: "SN-2"})
    shop.rejected(lot, {(2, "size"): "40.15", (2, "size#2"): "12.11"}, gauge=gauge.pk)
    client, address = signed_in(shop.inspector), f"/inspections/{lot.pk}/first-article/"
    text = text_in(client.get(address, {"piece": 2}).content)
    assert "SN-2" in text
    assert (
        f"9 Bore 11.9 … 12.1 mm Drawing / Bản vẽ ✗ 12.11 ✗ Fail Không đạt {gauge.number} "
        f"{lot.nonconformance} Nonconforming in the sample: 1/3 Sản phẩm không phù hợp: 1/3 "
        f"10 Length 39.8 … 40.2 mm Drawing / Bản vẽ 40.15 40.15 ✓ Pass Đạt {gauge.number} – "
        "11 Chamfer 0.5 … 1.5 mm Drawing / Bản vẽ For reference"
    ) in text
    assert "The sample has no piece 4." in client.get(address, {"piece": 4}, follow=True).text
