from unittest.mock import patch

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.accounts import audit
from inspections.common import jobs
from inspections.files import services, tasks
from inspections.files.models import Import
from inspections.lots.readings import Batch
from tests.files.uploads import CLEAN, PLAN, file, lines, values
from tests.shop import picture, refused


def test_a_file_that_is_too_large_is_told_the_true_limit(shop, lot):
    large = file(CLEAN)
    large.size = 51 * 2**20
    with refused("larger than 50 MB"):
        services.upload(by=shop.inspector, inspection=lot, files=[large])


def test_preview_then_confirm_through_the_api(shop, lot, api):
    client = api(shop.inspector)
    record = client.post(
        "/api/v1/imports/", {"inspection": lot.pk, "files": file(CLEAN)}, format="multipart"
    ).json()
    columns = [(column["name"], column["key"], column["verdicts"]) for column in record["report"]["columns"]]
    assert columns == [("Length", "size", {"pass": 2, "fail": 1}), ("Bore", "D", {"pass": 3})]
    assert "Piece 2, Length: 10.20" in record["report"]["failures"]["lines"][0]
    assert not lot.readings.exists()

    address = f"/api/v1/imports/{record['id']}/"
    assert client.post(address + "confirm/").json()["status"] == "imported"
    assert values(lot)[:3] == [(1, "size", "10.00"), (1, "D", "25.010"), (2, "size", "10.20")]
    assert (audit.trail(lot)[0].action, audit.trail(lot)[0].about) == ("imported", "readings.csv")
    assert client.get(f"/api/v1/inspections/{lot.pk}/").json()["verdict"] == "fail"
    assert client.get(address + "file/").getvalue() == CLEAN.encode()
    assert client.delete(address).status_code == 400


def test_importing_the_same_file_again_adds_nothing_and_undoes_no_correction(
    shop, lot, upload, confirm, signed_in
):
    confirm(upload(lot, CLEAN))
    shop.enter(lot, "10.01")
    page = signed_in(shop.inspector).post(
        f"/inspections/{lot.pk}/import/", {"files": file(CLEAN, "copy.csv")}, follow=True
    )
    assert "already imported. Nothing was added." in page.text
    assert (Import.objects.count(), lot.readings.count(), values(lot)[0][2]) == (1, 7, "10.01")


def test_a_reading_a_gap_and_a_true_zero(shop, upload, confirm):
    lot = shop.lot(shop.plan("A: max 0.05\nB: max 0.05\nC: max 0.05"))
    confirm(upload(lot, "piece,A,B,C\n1,0.015,,0\n"))
    assert values(lot) == [(1, "size", "0.015"), (1, "size#3", "0")]


def test_a_word_that_is_neither_pass_nor_fail_is_an_error_and_nothing_is_imported(shop, upload, confirm):
    lot = shop.lot(shop.plan("Clean: go/no-go"))
    record = upload(lot, "piece,Clean\n1,PASS\n2,pass\n3,maybe\n")
    assert record.report["columns"][0]["verdicts"] == {"pass": 2}
    assert "maybe" in lines(record)
    assert "4" in lines(record)
    with refused("while the preview shows a problem"):
        confirm(record)
    assert not lot.readings.exists()


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("piece,Length,Colour\n1,10,3\n", "“Colour” matches nothing"),
        ("piece,Length\n1,10\n4,10\n", "The sample has no piece 4"),
        ("piece,Length (kN)\n1,10\n", "is in kN, but the plan's size is in mm"),
        ("piece,characteristic,value\n1,Length,10\n1,Length,10.01\n", "has no place 2"),
        ("piece,Length\n1,10\n01,10.01\n", ""),
        ("piece,Length\n1,10\n2,10\n3*,10.01\n", ""),
        ("serial,Length\nA,10\nB,10\nC,10\nD,10\n", "The sample has no piece 4"),
    ],
)
def test_nothing_is_dropped_in_silence(lot, upload, text, problem):
    record = upload(lot, text)
    assert record.report["problems"]["count"]
    assert problem in lines(record)


def test_d2_against_both_d2_and_capital_d2_is_matched_by_case_or_else_asked(shop, upload):
    lot = shop.lot(shop.plan("M12-6H/6g"))
    assert [column["key"] for column in upload(lot, "piece,d2,D2\n1,10.7,10.9\n").report["columns"]] == [
        "d2",
        "D2",
    ]
    assert "could be any of D2, d2" in lines(upload(lot, "piece,Pitch diameter\n1,10.7\n"))


def test_a_corrected_mapping_is_remembered_for_that_part(shop, lot, upload, confirm):
    record = upload(lot, "piece,L1,Temp\n1,10.05,20\n")
    length, temperature = (column["id"] for column in record.report["columns"])
    record = upload(lot, "piece,L1,Temp\n1,10.05,20\n", columns={length: "size", temperature: "-"})
    assert record.report["counts"] == {"new": 1, "replaced": 0, "unchanged": 0, "left_out": 1}
    confirm(record)

    next_lot, text = shop.lot(lot.plan), "piece,Temp,L1\n1,21,9.95\n"
    confirm(upload(next_lot, text))
    assert values(next_lot) == [(1, "size", "9.95")]
    assert upload(shop.lot(shop.plan(PLAN)), text).report["problems"]["count"] == 2


def test_the_page_corrects_how_a_sheet_is_read_and_shows_a_change_before_it_imports(
    shop, lot, upload, signed_in
):
    text, client = "piece,Length,Oven\n1,10.05,7\n2,,B\n", signed_in(shop.inspector)
    record = upload(lot, text)

    def press_import(**changes):
        form = client.get(record.get_absolute_url()).context["form"]
        shown = {field.name: field.value() for field in form if field.value() not in (None, False)}
        client.post(record.get_absolute_url(), {**shown, **changes, "confirm": ""})
        record.refresh_from_db()
        return record.status

    assert press_import() == "preview"
    assert press_import(role2="ignore") == "preview"
    assert press_import() == "imported"
    assert values(lot) == [(1, "size", "10.05")]
    assert upload(shop.lot(lot.plan), f"A title\n{text}").report["problems"]["count"] == 0


def test_what_is_remembered_never_moves_a_reading_to_a_namesake(shop, upload, confirm):
    plan = shop.plan("Diameter: 25 ±0.1\nDiameter: 25.05 ±0.2")
    confirm(upload(shop.lot(plan), "balloon,characteristic,1,2\n1,Diameter,25,25\n2,Diameter,25,25\n"))
    assert [
        c["key"]
        for c in upload(shop.lot(plan), "balloon,characteristic,1,2\n2,Diameter,25,25\n").report["columns"]
    ] == ["size#2"]

    rows = ["Diameter,24.9,25.1,25,25\n", "Diameter,24.85,25.25,25,25\n"]
    lot, text = shop.lot(plan), "characteristic,LSL,USL,1,2\n" + "".join(rows)
    first, second = (column["id"] for column in upload(lot, text).report["columns"])
    confirm(upload(lot, text, columns={first: "size", second: "size#2"}))
    reordered = upload(shop.lot(plan), "characteristic,LSL,USL,1,2\n" + "".join(reversed(rows)))
    assert [column["key"] for column in reordered.report["columns"]] == ["size#2", "size"]


def test_a_remembered_leave_out_is_pointed_out_and_a_heading_row_holds_only_for_like_files(
    shop, lot, upload, confirm
):
    text = f"Report\n{CLEAN}"
    bore = upload(lot, text).report["columns"][1]["id"]
    confirm(upload(lot, text, columns={bore: "-"}, layout={"heading_row": 2}))
    record = upload(shop.lot(lot.plan), CLEAN)
    assert "“Bore” looks like D" in lines(record, "warnings")
    assert confirm(record).status == "imported"


def test_piece_numbers_and_numeric_serial_numbers_are_not_confused(lot, upload, confirm):
    confirm(upload(lot, "piece,serial,Length\n1,2,10.01\n2,1,10.02\n"))
    confirm(upload(lot, "piece,Bore\n1,25.001\n"))
    confirm(upload(lot, "Serial number,Bore\n1,25.002\n"))
    assert values(lot) == [(1, "size", "10.01"), (1, "D", "25.001"), (2, "size", "10.02"), (2, "D", "25.002")]
    assert "nearly the known serial number “2”" in lines(upload(lot, "Serial number,Bore\n002,25.002\n"))


def test_a_guess_about_which_piece_is_which_is_said(lot, upload, confirm):
    confirm(upload(lot, "Length,Bore\n10.01,\n"))
    assert "its first becomes piece 2" in lines(upload(lot, "Length,Bore\n10.01,\n10.02,\n"), "warnings")
    assert "“A7” is taken to be piece 1" in lines(upload(lot, "serial,Bore\nA7,25.01\n"), "warnings")


def test_two_files_of_one_name_are_refused(shop, lot):
    with refused("Choose one file"):
        services.upload(by=shop.inspector, inspection=lot, files=[file(CLEAN), file(CLEAN + "\n")])


def test_the_plans_limits_win_and_the_difference_is_shown(shop, lot, upload, signed_in):
    record = upload(lot, "characteristic,LSL,USL,1\nLength,9.5,10.5,10.3\nBore,25,25.021,25.01\n")
    assert [column["other_limits"] for column in record.report["columns"]] == ["9.5 … 10.5 mm", ""]
    assert record.report["columns"][0]["verdicts"] == {"fail": 1}
    assert "The file has 9.5 … 10.5 mm" in signed_in(shop.inspector).get(record.get_absolute_url()).text


def test_a_verdict_of_the_files_own_that_differs_is_reported(lot, upload):
    by_reading = upload(lot, "piece,characteristic,value,verdict\n1,Length,10.2,OK\n")
    assert "own verdict differs" in lines(by_reading, "warnings")
    by_row = upload(lot, "piece,Length,Bore,verdict\n1,10,25.01,NG\n")
    assert "Row 2: Every reading here passes" in lines(by_row, "warnings")


def test_a_vietnamese_name_that_ends_like_a_unit_keeps_its_name(shop, upload):
    record = upload(shop.lot(shop.plan("Cường độ: min 17.8 kN")), "STT,Cường độ\n1,18\n")
    assert record.report["columns"][0]["verdicts"] == {"pass": 1}


def test_serial_numbers_take_the_next_free_pieces_and_find_them_again(lot, upload, confirm):
    confirm(upload(lot, "serial,Length\n7001,10.01\n7002,10.02\n"))
    confirm(upload(lot, "serial,Bore\n7003,25.003\n7001,25.001\n"))
    assert values(lot) == [(1, "size", "10.01"), (1, "D", "25.001"), (2, "size", "10.02"), (3, "D", "25.003")]
    assert [piece.serial for piece in lot.pieces.all()] == ["7001", "7002", "7003"]


def test_a_machines_file_for_each_piece_goes_to_the_next_piece(lot, upload, confirm):
    for value in ("10.01", "10.02"):
        confirm(upload(lot, f"K0100 1\nK2002/1 Length\nK2142/1 mm\nK0001/1 {value}\n"))
    assert values(lot) == [(1, "size", "10.01"), (2, "size", "10.02")]


def test_inches_and_micrometres_are_converted_exactly(lot, upload, confirm):
    confirm(upload(lot, "piece,Length (in),Bore (µm)\n1,0.3937,25010\n"))
    assert [str(reading.value.normalize()) for reading in lot.readings.all()] == ["9.99998", "25.01"]
    assert lot.readings.first().as_entered == "0.3937 in"


def test_an_import_keeps_the_rules_of_gauges_and_of_replacing_failures(shop, upload, confirm):
    gauges = shop.gauge(), shop.gauge()
    lot = shop.lot(shop.plan(changes={"size": {"gauge_kind": "micrometer"}}))
    shop.enter(lot, "10.2", gauge=gauges[0].pk)
    text = "piece,Size\n1,10.0\n2,10.0\n"
    assert lines(upload(lot, text)) == "size: Choose the gauge that you used."
    assert "10.2 did not pass" in lines(upload(lot, text, gauges={"size": gauges[1].pk}))
    confirm(upload(lot, text, reason="Measured again"))
    assert [(r.gauge, r.reason) for r in lot.readings.filter(is_current=True)] == [
        (gauges[1], "Measured again")
    ] * 2


def test_what_is_confirmed_is_what_was_previewed(shop, lot, upload, confirm, colleague):
    record = upload(lot, CLEAN)
    shop.enter(lot, "10.05", by=colleague)
    record = confirm(record)
    assert (record.status, record.report["counts"]["replaced"], lot.readings.count()) == ("preview", 1, 1)
    assert "has changed since the preview" in record.error


def test_a_lot_that_was_submitted_meanwhile_takes_nothing(shop, lot, upload, confirm):
    record = upload(lot, CLEAN)
    shop.submitted(lot)
    assert "is submitted" in confirm(record).error
    assert lot.readings.count() == 6


@pytest.mark.parametrize("bad", [picture(), SimpleUploadedFile("cut.xlsx", b"PK\x03\x04 cut short")])
def test_a_file_that_cannot_be_read_says_why_and_can_be_discarded(shop, lot, signed_in, bad):
    client = signed_in(shop.inspector)
    page = client.post(f"/inspections/{lot.pk}/import/", {"files": bad}, follow=True)
    record = Import.objects.get()
    assert record.status == "failed"
    assert "Error" not in record.error
    assert 'role="alert"' in page.text
    client.post(f"/inspections/imports/{record.pk}/discard/")
    assert not Import.objects.exists()


def test_a_long_import_is_left_to_the_worker_and_is_all_or_nothing(shop, upload, confirm, signed_in):
    lot = shop.lot(shop.plan(sampling="all"), 4500)
    record = upload(lot, "piece,Size\n" + "".join(f"{n},10.0{n:04d}\n" for n in range(1, 4501)))
    assert record.status == "checking"
    assert "<progress" in signed_in(shop.inspector).get(record.get_absolute_url()).text
    with patch.object(tasks.run_import, "delay", tasks.run_import):
        jobs.sweep(everything=True)
    record.refresh_from_db()
    assert confirm(record).status == "importing"

    save, saves = Batch.save, iter([True, False])

    def die_at_the_second(batch):
        if not next(saves):
            assert record.percent == 44
            raise SystemExit
        save(batch)

    with patch.object(Batch, "save", die_at_the_second), pytest.raises(SystemExit):
        tasks.run_import(record.pk)
    assert not lot.readings.exists()
    tasks.run_import(record.pk)
    tasks.run_import(record.pk)
    lot.refresh_from_db()
    assert (lot.readings.count(), lot.verdict) == (4500, "pass")
