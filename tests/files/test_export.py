import csv
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from python_calamine import CalamineWorkbook

from inspections.files import formats, services
from inspections.lots import services as lots
from inspections.plans import revisions
from inspections.plans import services as plans
from tests.shop import pdf_of

FORMULA = '=HYPERLINK("x")'


def record(lot):
    readings = {
        (*reading.cell, str(reading), reading.verdict) for reading in lot.readings.filter(is_current=True)
    }
    return readings, list(lot.pieces.values_list("number", "serial"))


def rows_of(workbook):
    return CalamineWorkbook.from_filelike(BytesIO(workbook)).get_sheet_by_index(0).to_python()


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "dfq"])
def test_an_export_reads_back_to_the_same_readings(shop, api, suffix):
    changes = {"d2": {"places": 2}, "D1": {"sampling": "fixed:1"}}
    plan = shop.plan(f"M12-6H/6g\n{FORMULA}: 10 ±0.1\nĐộ đảo: max 0.05\nmin 17.8 kN", changes=changes)
    values = {
        (1, "D2"): "11.00",
        (2, "D2"): "11.5",
        (3, "ring_gauge"): "fail",
        (1, "size#2"): "0",
        (2, "size#2"): "0.0100",
    }
    lot = shop.fill(shop.lot(plan), values)
    lots.set_serials(by=shop.inspector, inspection=lot, serials={1: "2", 2: "007", 3: "=1+1"})
    data = api(shop.inspector).get(f"/api/v1/inspections/{lot.pk}/readings.{suffix}").getvalue()

    copy = shop.lot(plan)
    imported = services.upload(
        by=shop.inspector, inspection=copy, files=[SimpleUploadedFile(f"x.{suffix}", data)]
    )
    assert imported.report["problems"]["lines"] == []
    assert not any(column["other_limits"] for column in imported.report["columns"])
    services.confirm(by=shop.inspector, record=imported)
    assert record(copy) == record(lot)


def test_a_feature_dropped_from_a_later_revision_still_exports(shop, api):
    plan = shop.plan("10 ±0.1\n25H7")
    lot = shop.approved(shop.lot(plan), {(2, "D"): "25.017"})
    draft = revisions.start_revision(by=shop.supervisor, plan=plan, reason="No bore")
    plans.remove_designation(by=shop.supervisor, characteristic=draft.characteristics.get(key="D"))
    plans.release_plan(by=shop.supervisor, plan=draft)
    assert b"25.017" in api(shop.inspector).get(f"/api/v1/inspections/{lot.pk}/readings.csv").getvalue()


def test_blank_sheets_for_a_plan_and_a_lot(shop, api):
    lot = shop.lot(shop.plan("M12-6AZ"), lot_number="L-55")
    for address in (f"plans/{lot.plan_id}/blank.xlsx", f"inspections/{lot.pk}/blank.xlsx"):
        cells = str(rows_of(api(shop.inspector).get(f"/api/v1/{address}").getvalue()))
        assert "Pitch diameter" in cells
        assert "11.198" in cells
    assert "L-55" in cells


def test_a_list_exports_what_its_filter_shows_and_no_formula(shop, api):
    shop.rejected(shop.lot(lot_number=FORMULA))
    shop.approved()
    client = api(shop.inspector)
    text = client.get("/api/v1/exports/inspections.csv?status=rejected").getvalue().decode("utf-8-sig")
    headings, row = csv.reader(text.splitlines())
    assert (headings[0], row[0].lstrip("'"), row[-1]) == ("Lot number", FORMULA, "Rejected")
    assert not row[0].startswith("=")
    assert client.get("/api/v1/exports/inspections.csv?status=lost").status_code == 400


@pytest.mark.parametrize("name", ["inspections", "nonconformances", "certificates", "gauges", "parts"])
def test_each_list_exports_and_a_customer_gets_only_their_certificates(
    shop, api, customer, other_customer, name
):
    shop.gauge(resolution="0.001"), shop.rejected()
    pdf_of(shop.approved().certificates.get())
    address = f"/api/v1/exports/{name}.xlsx"
    assert len(rows_of(api(shop.inspector).get(address).getvalue())) > 1
    if name == "certificates":
        assert [len(rows_of(api(user).get(address).getvalue())) for user in (customer, other_customer)] == [
            2,
            1,
        ]
    else:
        assert api(customer).get(address).status_code == 403


@pytest.mark.parametrize(("language", "word"), [("en", "Inconclusive"), ("vi", "Chưa kết luận")])
def test_an_inconclusive_reading_is_exported_as_one_and_reads_back_as_not_passing(shop, api, language, word):
    gauge = shop.gauge(uncertainty="0.004")
    lot = shop.lot(shop.plan("8 h7", decision_rule="guarded"))
    shop.enter(lot, "7.999", characteristic="d", gauge=gauge.pk)
    address = f"/api/v1/inspections/{lot.pk}/readings.csv"
    data = api(shop.inspector).get(address, headers={"Accept-Language": language}).getvalue()
    assert data.decode().endswith(f",7.985,8.000,{word}\r\n")
    assert [each.passed_in_file for each in formats.read({"x.csv": data}).measurements] == [False]
