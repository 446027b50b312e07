"""Units, places and columns that are in doubt, and correcting a matching afterwards."""

from decimal import Decimal
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from xlsxwriter import Workbook

from inspections.files import services
from inspections.files.models import Import
from tests.files.uploads import CLEAN, PLAN, lines, values
from tests.shop import refused

ROUNDNESS = "Bore: 25 ±0.1\nRoundness: max 2 µm"


@pytest.mark.parametrize(
    "text",
    [
        "piece,Bore,Roundness (mm)\n1,25.01,0.012\n",
        "piece,Bore,Roundness\n1,25.01,0.012 mm\n",
        "K0100 2\nK2002/1 Bore\nK2142/1 mm\nK2002/2 Roundness\nK2142/2 mm\nK0001/1 25.01\nK0001/2 0.012\n",
        "characteristic,USL,1\nBore,25.1,25.01\nRoundness,0.002,0.012\n",  # its limit is the plan's, in mm
    ],
)
@pytest.mark.parametrize("unit", ["", "mm"])
def test_millimetres_in_a_file_are_never_taken_for_micrometres(shop, upload, confirm, text, unit):
    lot = shop.lot(shop.plan(ROUNDNESS))
    confirm(upload(lot, text, unit=unit))
    assert [(reading.value, reading.verdict) for reading in lot.readings.all()][1] == (12, "fail")


@pytest.mark.parametrize(
    ("plan", "text", "unit", "value"),
    [
        (ROUNDNESS, "piece,Bore,Roundness\n1,25.01,0.012\n", "mm", "12"),
        (ROUNDNESS, "Unit: mm\npiece,Bore,Roundness\n1,25.01,0.8\n", "µm", "0.8"),
        ("Bore: 25.4 ±0.1\nRoundness: max 0.05", "piece,Bore (in),Roundness\n1,1,0.003\n", "in", "0.0762"),
    ],
)
def test_a_unit_that_is_in_doubt_is_asked_for_once(shop, upload, confirm, signed_in, plan, text, unit, value):
    lot, client = shop.lot(shop.plan(plan)), signed_in(shop.inspector)
    record = upload(lot, text)
    assert "“Roundness” states no unit" in lines(record)
    form = client.get(record.get_absolute_url()).context["form"]
    shown = {field.name: field.value() for field in form if field.value() not in (None, False)}
    client.post(record.get_absolute_url(), shown | {"unit1": unit})
    confirm(record)
    confirm(upload(next_lot := shop.lot(lot.plan), text))
    assert [each.readings.last().value for each in (lot, next_lot)] == [Decimal(value)] * 2


def test_the_unit_in_a_title_block_is_not_that_of_a_hardness(shop, upload):
    lot = shop.lot(shop.plan("Bore: 25 ±0.1\nCore: 28..32 HRC"))
    record = upload(lot, "Unit: mm\npiece,Bore,Core\n1,25.01,30\n")
    assert [(c["unit"], c["verdicts"]) for c in record.report["columns"]] == [
        ("mm", {"pass": 1}),
        ("HRC", {"pass": 1}),
    ]


@pytest.mark.parametrize(("limit", "key"), [("", ""), ("0.02", ""), ("0.05", "size")])
def test_a_number_alone_matches_another_name_only_if_the_limits_agree(shop, upload, limit, key):
    lot = shop.lot(shop.plan("Flatness: max 0.05\nParallelism: max 0.02"))
    record = upload(lot, f"K0100 1\nK2001/1 1\nK2002/1 PAR_B\nK2111/1 {limit}\nK2142/1 mm\nK0001/1 0.04\n")
    assert record.report["columns"][0]["key"] == key
    assert ("only its number, 1, in common with Flatness" in lines(record)) == (not key)


@pytest.mark.parametrize(
    "text",
    [
        "piece,Bore,Bore,Bore\n1,25.01,,25.03\n",
        "characteristic,1,2\nBore,25.01,25\nBore,,25\nBore,25.03,25\n",
        "characteristic,1,2\nBore,25.01,25\nBore,,\nBore,25.03,25\n",
        "piece,characteristic,value\n1,Bore,25.01\n1,Bore,\n1,Bore,25.03\n",
        "piece,Bore\n1,25.01\n1,\n1,25.03\n",
    ],
)
def test_a_blank_among_places_leaves_the_later_ones_their_numbers(shop, upload, confirm, text):
    lot = shop.lot(shop.plan("Bore: 25 ±0.1", changes={"size": {"places": 3}}))
    confirm(upload(lot, text))
    assert [(r.place, str(r)) for r in lot.readings.filter(piece=1)] == [(1, "25.01"), (3, "25.03")]


def test_a_wrong_matching_is_corrected_after_the_import(shop, lot, upload, confirm, signed_in):
    first = confirm(upload(lot, CLEAN, columns={"Bore": "-"}))
    signed_in(shop.inspector).post(first.get_absolute_url(), {"again": ""})
    services.discard(record=Import.objects.get(status="preview"))
    second = services.repeat(by=shop.inspector, record=first)
    second = confirm(services.choose(by=shop.inspector, record=second, columns={"Bore": "D"}))
    assert second.report["counts"] == {"new": 3, "replaced": 0, "unchanged": 3, "left_out": 0}
    assert first.file.name != second.file.name
    with refused("no column “Bor”"):
        upload(shop.lot(lot.plan), CLEAN, columns={"Bor": "D"})


def test_the_reviewer_is_told_of_a_file_that_belongs_to_another_lot(shop, lot, upload, confirm, signed_in):
    text, other = f"Lot: {lot}\n{CLEAN}", shop.lot(lot.plan)
    for each in (lot, other):
        confirm(upload(each, text))
    pages = [signed_in(shop.supervisor).get(f"/inspections/{each.pk}/").text for each in (lot, other)]
    for warning in (f"The file is for “{lot}”", f"imported into another inspection: {lot}."):
        assert [warning in page for page in pages] == [False, True]


def test_a_row_that_carries_on_from_another_is_no_second_place(lot, upload, confirm):
    confirm(upload(lot, "characteristic,1,2,3\nLength,10.01,10.02,\nLength,,,10.03\n"))
    assert [(r.piece, r.place) for r in lot.readings.all()] == [(1, 1), (2, 1), (3, 1)]


def test_a_corrected_matching_keeps_the_pieces_and_withdraws_what_was_never_measured(shop, upload, confirm):
    lot = shop.lot(shop.plan("Length: 10 ±0.1\nWidth: 10 ±0.1"))
    shop.enter(lot, "10.05")
    first = confirm(upload(lot, "X,Y\n10.01,1.5\n10.02,1.5\n", columns={"X": "size", "Y": "-"}))
    second = services.repeat(by=shop.inspector, record=first)
    second = confirm(services.choose(by=shop.inspector, record=second, columns={"X": "size#2"}))
    assert "gave before, and that are withdrawn: 2" in lines(second, "warnings")
    in_force = [(r.piece, r.characteristic.name, str(r)) for r in lot.readings.in_force()]
    assert in_force == [(1, "Length", "10.05"), (2, "Width", "10.01"), (3, "Width", "10.02")]


def test_what_was_said_of_one_files_units_does_not_settle_another_kind_of_file(shop, upload, confirm):
    plan = shop.plan("Length: 10 ±0.1\nRunout: max 0.05\nRoundness: max 5 µm")
    confirm(upload(shop.lot(plan), "piece,Length,Roundness\n1,10,3\n", units={"Roundness": "µm"}))
    assert "“Roundness” states no unit" in lines(
        upload(shop.lot(plan), "Unit: mm\npiece,Length,Roundness\n1,10,0.008\n")
    )
    assert "“Runout” states no unit" in lines(
        upload(shop.lot(plan), "piece,Runout,Length (in)\n1,0.003,0.394\n", unit="mm")
    )


def test_characteristics_that_take_turns_in_the_rows_each_begin_at_place_1(shop, upload, confirm):
    lot = shop.lot(shop.plan(PLAN, changes={key: {"places": 2} for key in ("size", "D")}))
    confirm(upload(lot, "piece,Bore,Length\n1,25.01,\n1,25.02,\n1,,10.0\n1,,10.05\n"))
    assert [reading.place for reading in lot.readings.all()] == [1, 2, 1, 2]


def test_another_sheet_of_an_imported_workbook_is_added_to_the_first(shop, lot, confirm):
    with Workbook(data := BytesIO()) as book:
        for name, pieces in (("Day", [1, 2]), ("Night", [3])):
            sheet = book.add_worksheet(name)
            for at, row in enumerate([("piece", "Length"), *((n, f"10.0{n}") for n in pieces)]):
                sheet.write_row(at, 0, row)
    files = [SimpleUploadedFile("shifts.xlsx", data.getvalue())]
    day = confirm(services.upload(by=shop.inspector, inspection=lot, files=files))
    night = services.repeat(by=shop.inspector, record=day)
    confirm(services.choose(by=shop.inspector, record=night, layout={"sheet": "Night"}))
    assert values(lot) == [(1, "size", "10.01"), (2, "size", "10.02"), (3, "size", "10.03")]
