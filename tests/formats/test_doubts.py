"""Labels and cells that may be taken for something else."""

from decimal import Decimal

import pytest

from inspections.files import formats
from inspections.files.formats import Layout
from tests.formats.makers import document, limits, problems, readings


def blocking(found):
    return [each.blocking for each in found.problems]


@pytest.mark.parametrize(
    ("text", "pieces", "are_serials"),
    [
        ("serial,D\n2,1.5\n#3,1.5", ["2", "#3"], True),
        ("S/N,name,value\n2.0,D,1.5", ["2.0"], True),
        ("piece,serial,D\n1,7,1.5", ["1"], False),
        ("piece,D\nMẫu 1,1.5\nSample 2,1.5\n#3,1.5\n4.0,1.5\n５,1.5", list("12345"), False),
        ("piece,D\nSD-1,1.5\nSIGMA-002,1.5\nX3,1.5", ["SD-1", "SIGMA-002", "X3"], False),
        ("K2002/1 D\nK0001/1 1.5\nK0014/1 2", ["2"], True),
        ("K2002/1 D\nK0001/1 1.5\nK0014/1 2\nK0009/1 piece 1, place 1", ["1"], False),
        ("K2002/1 D\nK0001/1 1.5", ["1"], False),
    ],
)
def test_how_pieces_are_named(text, pieces, are_serials):
    found = document(text)
    assert (found.pieces, found.pieces_are_serials, problems(found)) == (pieces, are_serials, [])


@pytest.mark.parametrize(
    "text",
    [
        "Characteristic,LSL,USL,Value,Result\nBore,24.9,25.1,25.01,OK\nGauge,,,,NG",
        "Characteristic,LSL,USL,1,Result\nBore,24.9,25.1,25.01,OK\nGauge,,,,Reject",
        "piece,name,value,verdict\n1,Bore,25.01,OK\n1,Gauge,-,NG",
    ],
)
def test_a_verdict_with_no_value_is_a_check(text):
    found = document(text)
    assert (readings(found), problems(found)) == (["1 Bore 25.01", "1 Gauge False"], [])


@pytest.mark.parametrize(
    ("verdict", "blocks"), [("NG", True), ("Không đạt", True), ("X", True), ("OK", False)]
)
@pytest.mark.parametrize(
    "text",
    [
        "Characteristic,LSL,USL,1,2,Result\nBore,24.9,25.1,25.01,25.02,OK\nAppearance,,,,,",
        "Thông số;Yêu cầu;1;2;Kết quả\nLỗ;25 ±0,1;25,01;25,02;Đạt\nNgoại quan;Không xước;-;-;",
        "piece,name,value,verdict\n1,Bore,25.01,OK\n,Gauge,,",
        "piece,name,upper,value,verdict\n1,Bore,26,25.01,OK\n2,Bore,26,,",
    ],
)
def test_a_verdict_that_cannot_be_a_reading_is_reported(text, verdict, blocks):
    found = [each for each in document(text + verdict).problems if "has no reading" in each.message]
    assert [(each.row, each.blocking) for each in found] == [(3, blocks)]


@pytest.mark.parametrize("name", ["Total", "Deviation", "TB", "SD", "PP", "CA", "ID", "Max"])
def test_a_column_with_limits_or_an_expected_name_holds_readings(name):
    plain = f"piece,OD,{name}\n1,25.01,10"
    for found in (
        document(f"piece,OD,{name}\nLSL,24,9\nUSL,26,11\n1,25.01,10"),
        document(plain, Layout(expected=[name.lower()])),
    ):
        assert (readings(found), problems(found)) == (["1 OD 25.01", f"1 {name} 10"], [])
    assert readings(document(plain, Layout(expected=[name], roles={name: "ignore"}))) == ["1 OD 25.01"]


@pytest.mark.parametrize("label", ["piece", "STT", "serial"])
def test_id_beside_the_pieces_holds_readings(label):
    assert readings(document(f"{label},OD,ID\n1,25.01,10")) == ["1 OD 25.01", "1 ID 10"]


def test_expected_names_leave_a_row_per_reading_alone():
    text = "piece,name,place,value,unit\n1,Place,1,2.5,mm"
    assert document(text, Layout(expected=["Place", "Unit", "Name"])) == document(text)


@pytest.mark.parametrize(("name", "cell"), [("Total", "3"), ("Visual", "X"), ("Visual", "Crack")])
def test_a_column_that_is_left_out_is_warned_of(name, cell):
    found = document(f"piece,OD,{name}\n1,25.01,{cell}")
    assert (blocking(found), name in problems(found)[0]) == ([False], True)


def test_an_expected_column_of_unknown_words_blocks():
    assert blocking(document("piece,OD,Visual\n1,25.01,Crack", Layout(expected=["Visual"]))) == [True]


@pytest.mark.parametrize(
    "label", ["Avg (n=4)", "Avg of 4", "3 sigma", "6σ", "Mean value", "Max of 4", "Best 2", "Worst"]
)
@pytest.mark.parametrize("text", ["characteristic,1,2,{}\nD,1.1,1.2,1.3", "piece,D\n1,1.1\n2,1.2\n{},1.3"])
def test_a_summary_is_left_out_or_blocks(text, label):
    found = document(text.format(label))
    if label in ("Best 2", "Worst"):
        assert blocking(found) == [True]
    else:
        assert (found.pieces, any(blocking(found))) == (["1", "2"], False)


def test_a_characteristic_may_have_a_summary_word_in_its_name():
    for text in ("piece,Mean diameter\n1,1.5", "name,1\nMean diameter,1.5"):
        assert readings(document(text)) == ["1 Mean diameter 1.5"]


@pytest.mark.parametrize(
    "text",
    [
        "piece,D\nUL,1.4\nUR,1.2\nLL,1.1\nLR,1.3",
        "characteristic,UL,UR,LL,LR\nD,1.4,1.2,1.1,1.3",
        "piece,name,value\nUL,D,1.4\nUR,D,1.2\nLL,D,1.1\nLR,D,1.3",
    ],
)
def test_corners_are_not_limits(text):
    found = document(text)
    assert (found.pieces, limits(found)) == (["UL", "UR", "LL", "LR"], {"D": "None..None"})


def test_mixed_decimal_marks_are_warned_of():
    found = document('piece,Load\n1,"1,250"\n2,980.5')
    assert (readings(found), blocking(found)) == (["1 Load 1.250", "2 Load 980.5"], [False])
    assert problems(found)[0].startswith("Row 2, column B: Decimal commas and points are mixed")


def test_a_row_that_begins_1_2_3_is_not_the_headings():
    rows = [f"1,2,{balloon},D{balloon},10.2,10.0,9.9,10.4" for balloon in range(1, 25)]
    found = document("\n".join(["piece,serial,balloon,name,value,nominal,lower,upper", *rows]))
    assert (len(found.measurements), problems(found)) == (24, [])


@pytest.mark.parametrize(
    ("heading", "limit", "unit", "limits"),
    [
        ("spec", "120 ±12", "N", (108, 132)),
        ("spec", "220 +30/0", "HB", (220, 250)),
        ("spec", "2.500 ±0.005", "g", (Decimal("2.495"), Decimal("2.505"))),
        ("spec", "min 17,800", "N", (None, None)),
        ("lower", "17,800 N", "", (None, None)),
    ],
)
def test_limits_are_read_in_the_sheets_unit_and_thousands_are_doubted(heading, limit, unit, limits):
    document = formats.read(
        {"a.csv": f"characteristic;{heading};unit;1;2\nTest;{limit};{unit};120;121\n".encode()}
    )
    assert (document.features[0].lower, document.features[0].upper) == limits
    assert any("thousands" in problem.message for problem in document.problems) == (limits == (None, None))
