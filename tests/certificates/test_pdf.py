from datetime import timedelta
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

import standards
from inspections.accounts import services as accounts
from inspections.accounts.models import Company, Customer, today
from inspections.certificates.pdf import certificate_pdf
from inspections.certificates.reports import first_article_report, inspection_report
from inspections.common.font import validate_printable
from inspections.lots import services as lots
from inspections.plans.models import Part
from inspections.review.dispositions import dispose
from tests.shop import pdf_of, picture, printed, text_in


def test_a_certificate_says_all_that_a_customer_needs(shop):
    plan = shop.plan("M12-6AZ", name="Hex nut", changes={"D": {"included": False}})
    lot = shop.approved(shop.lot(plan, 500, lot_number="L-88"), {(1, "D2"): "11.20", (3, "D2"): "11.398"})
    text = printed(lot)
    for expected in (
        "Test Works 1 Test Road Biên Hòa",
        f"Certificate of conformity Giấy chứng nhận phù hợp GB-{today().year}-00001",
        "Công ty Cơ khí Đức Thắng Hải Phòng",
        "Đơn hàng PO-77",
        f"{plan.part.number} Hex nut",
        "Plan revision / Phiên bản kế hoạch A",
        "Số lô L-88",
        "Số lượng lô 500",
        "Pitch diameter (D2) Đường kính trung bình 11.198 … 11.398 mm "
        "TCVN 4683-5:2008, Table 2 / Bảng 2 3 11.20 11.398 ✓ Pass",
        "3 per lot",
        "We certify that the quantity of 500 from lot L-88 conforms",
        "Decision rule: simple acceptance",
        "not inspected: M12-6AZ: Major diameter (D).",
        "Người kiểm tra Test Inspector",
        "Người duyệt Test Supervisor",
        "1 11.20 10.6085 ✓ 2 11.298 10.6085 ✓ 3 11.398 10.6085 ✓",
        "Page 1 of 2 / Trang 1/2",
        "Page 2 of 2 / Trang 2/2",
    ):
        assert expected in text


def test_names_print_and_extract_as_typed(shop, signed_in):
    name = "<b>Müller</b> Ø25 ±0,01 µm & <img src='x'/>"
    lot = shop.approved(shop.lot(shop.plan(f"{name}: 10 ±0.1", name=name)))
    assert printed(lot).count(name) >= 2
    assert (
        "&lt;b&gt;Müller&lt;/b&gt; Ø25 ±0,01 µm"
        in signed_in(shop.supervisor).get(lot.get_absolute_url()).text
    )


def test_the_limit_shown_is_the_limit_used(shop, signed_in):
    plan = shop.plan("max 0.035", sampling="iso2859:II:1.0")
    lot = shop.approved(shop.lot(plan, 500), {(1, "size"): "0.038"})
    assert lot.readings.get(piece=1).verdict == "fail"
    assert "≤ 0.035 mm" in signed_in(shop.supervisor).get(lot.get_absolute_url()).text
    assert "≤ 0.035 mm Drawing / Bản vẽ 50 0.035 0.038 ✗ Fail" in printed(lot)


def test_it_is_rendered_from_what_stood_at_approval(shop):
    lot = shop.approved()
    for model in (Company, Customer, Part):
        model.objects.update(name="Renamed")
    assert "Renamed" not in printed(lot)


def test_every_font_is_embedded_and_the_logo_is_there(shop, administrator):
    accounts.save_company(by=administrator, logo=picture())
    reader = PdfReader(BytesIO(pdf_of(shop.approved().certificates.get())))
    fonts = [font.get_object() for page in reader.pages for font in page["/Resources"]["/Font"].values()]
    assert fonts
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)
    assert len(reader.pages[0].images) == 1


def test_the_longest_names_and_a_wide_long_sample_all_print(shop):
    Company.objects.update(name="W" * 200, address="Line\n" * 80)
    Customer.objects.update(name="W" * 200, address="Line\n" * 80)
    lines = "\n".join(f"{'Long name ' * 19}{n}: 50..150" for n in range(10))
    lot = shop.lot(shop.plan(lines, name="W" * 200, sampling="all"), 260, lot_number="W" * 60, order="W" * 60)
    lots.set_serials(by=shop.inspector, inspection=lot, serials={1: "W" * 100})
    values = {
        (n, item.key): f"{100 + c}.{n:03d}" for c, item in enumerate(lot.plan.judged) for n in range(1, 261)
    }
    assert set(values.values()) <= set(printed(shop.approved(lot, values)).split())


def test_a_preview_is_marked_and_takes_no_number(shop, signed_in):
    lot = shop.submitted()
    text = text_in(signed_in(shop.supervisor).get(f"/inspections/{lot.pk}/preview/").content)
    assert "PREVIEW XEM TRƯỚC" in text
    assert "GB-" not in text
    assert shop.approve(lot).certificates.get().number.endswith("-00001")


def test_it_names_material_gauges_uncertainty_and_each_departure_from_the_standard(shop):
    gauge = shop.gauge("other", calibrated=-20, due_in=40, uncertainty="0.004")
    shop.calibrate(gauge, on=-10, due_in=50, certificate_number="LAB-7")
    plan = shop.plan(
        "M12-6AZ", decision_rule="guarded", changes={"D2": {"upper": "11.35"}, "D": {"included": False}}
    )
    lot = shop.approved(shop.lot(plan, material="C45E", heat_number="H 2291"), gauge=gauge.pk)
    shop.calibrate(gauge)
    text = printed(lot)
    for expected in (
        "Material / Vật liệu C45E Heat number / Số mẻ luyện H 2291",
        f"{gauge.number} Gauge 1, 2, 3 {today() - timedelta(10)} LAB-7 {today() + timedelta(50)} 0.004 mm",
        "Decision rule: guarded acceptance",
        "U = 0.004",
        "11.198 … 11.35 mm Drawing, in place of 11.198 … 11.398 mm",
        "The limits of “Pitch diameter” are the drawing's, and depart from TCVN 4683-5:2008.",
    ):
        assert expected in text


@pytest.mark.parametrize(
    ("language", "present", "absent"),
    [("en", "Lot number", "Số lô"), ("vi", "Số lô", "Lot number"), ("vi", "Trang 1/", "Pitch diameter")],
)
def test_each_customer_has_their_own_language(shop, language, present, absent):
    accounts.save_customer(by=shop.supervisor, customer=shop.buyer, language=language)
    text = printed(shop.approved(shop.lot(shop.plan("M12-6AZ"))))
    assert (present in text, absent in text) == (True, False)


def test_the_companys_own_words_never_widen_the_statement_or_reach_a_concession(shop):
    words = {"title": "Inspection certificate 3.1", "statement": "The goods meet the order (100 %)."}
    accounts.save_company(by=shop.supervisor, **words, statement_vi="Hàng đúng đơn.")
    text = printed(shop.approved())
    assert all(own in text for own in (*words.values(), "Hàng đúng đơn.", "listed here and no others"))
    lot = shop.rejected()
    dispose(
        by=shop.supervisor,
        nonconformance=lot.nonconformance,
        cause="Wear",
        quantities={"use_as_is": 100},
        concession="C-9",
    )
    text = printed(lot)
    assert "concession C-9" in text
    assert not any(own in text for own in words.values())


def test_five_thousand_readings_are_all_there_and_nothing_leaves_the_page(shop):
    lot = shop.lot(shop.plan("\n".join(f"Size {n}: 50..150" for n in range(10)), sampling="all"), 500)
    values = {
        (n, item.key): f"{146 + c}.{n:03d}" for c, item in enumerate(lot.plan.judged) for n in range(1, 501)
    }
    pdf = inspection_report(shop.rejected(lot, values)).content
    found = []
    for page in PdfReader(BytesIO(pdf)).pages:
        page.extract_text(
            visitor_text=lambda text, cm, tm, *_: found.extend((w, *tm[4:]) for w in text.split())
        )
    wanted = set(values.values())
    assert wanted <= {word for word, _, _ in found}
    assert all(40 < x < 550 and 50 < y < 810 for word, x, y in found if word in wanted)


def test_a_remark_longer_than_a_page_runs_on(shop):
    snapshot = shop.approved().certificates.get().snapshot
    snapshot["lot"]["nonconforming_pieces"] = list(range(1, 2001))
    assert text_in(certificate_pdf(snapshot)).count("#") == 2 * 2000


def test_a_long_number_is_never_split(shop):
    lot = shop.lot(shop.plan("125 ±0.1", changes={"size": {"balloon": "12.10"}}))
    shop.approved(lot, {(1, "size"): "124.987654321"})
    assert " 12.10 Size" in printed(lot)
    assert "3 124.987654321 125.0 ✓" in printed(lot)
    text = text_in(first_article_report(lot).content)
    assert (" 12.10 Size" in text, " 124.987654321 " in text) == (True, True)


def test_the_font_has_every_letter_of_the_standards_notes():
    """A certificate prints their caveats, and one missing glyph would stop its approval."""
    catalogue = Path(standards.__file__).parent / "locale/vi/LC_MESSAGES/django.po"
    errata = Path(standards.__file__).parent.glob("*/errata.csv")
    for path in (catalogue, *errata):
        validate_printable(" ".join(path.read_text(encoding="utf-8").split()))
