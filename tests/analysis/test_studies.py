from io import BytesIO
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader
from xlsxwriter import Workbook

from inspections.analysis.studies import services
from inspections.files.formats import FileError
from inspections.files.formats.study import read_study
from tests.shop import refused, text_in
from tests.statistics import published

LONG = "part,appraiser,trial,value\n1,An,1,1.0\n1,An,2,3\n2,An,1,7\n2,An,2,9\n"
LONG += "1,Bình,1,-3\n1,Bình,2,-1\n2,Bình,1,11\n2,Bình,2,13\n"
VALUES = [[[1, 3], [7, 9]], [[-3, -1], [11, 13]]]


def workbook(text):
    with Workbook(output := BytesIO()) as book:
        sheet = book.add_worksheet()
        for at, line in enumerate(text.splitlines()):
            sheet.write_row(at, 0, line.split(","))
    return output.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        LONG.encode(),
        LONG.encode("utf-16"),
        workbook(LONG),
        "Khảo sát\n\nNgười đo;Mẫu;Số đo\nAn;2;7,0\nAn;1;1\nAn;1;3\nAn;2;9\n"
        "Bình;1;-3\nBình;1;-1\nBình;2;11\nBình;2;13".encode(),
        "Operator,Part no.,Trial 1,Trial 2,Range\nAn,1,1,3,2\n,2,7,9,2\nBình,1,-3,-1,2\n,2,11,13,2".encode(),
        "Appraiser,Trial,1,2,Average\nAn,1,1,7,4\n,2,3,9,6\n,Average,2,8,5\nBình,1,-3,11,4\n,2,-1,13,6".encode(),
        "part,appraiser,1 (µm),2 (µm)\n1,An,1000,3000\n2,An,7000,9 mm\n"
        "1,Bình,-3000,-1000\n2,Bình,11000,13000".encode(),
    ],
    ids=range(7),
)
def test_the_shapes_of_a_file(data):
    sheet = read_study(data, "mm")
    assert (sheet.appraisers, sheet.pieces, sheet.values) == (["An", "Bình"], ["1", "2"], VALUES)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LONG.replace(",9\n", ",nine\n"), "Row 5, column D: “nine” is not a number"),
        (LONG.replace(",9\n", ",\n"), "Row 5, column D: No value"),
        (LONG.replace(",9\n", ",9,5\n"), "Row 5: This row has more cells"),
        (LONG.replace(",9\n", ",9 kN\n"), "kN cannot be read as mm"),
        (LONG.replace("2,An,2,9\n", ""), "An has no trial 2 of piece 2"),
        (LONG + "1,An,1,5", "Row 10, column D: This trial .* is given twice"),
        (LONG.replace("1,An,1", "1,,1"), "Row 2, column B: This cell must not be blank"),
        ("part,sample,appraiser,value\n", "same meaning"),
        ("part,appraiser,Trial 1,Trial 2,Trail 3\n1,An,1,2,3", "Row 1, column E: This column holds figures"),
        ("part,appraiser,1,,3\n1,An,1,2,3", "Row 1, column D: This column holds figures"),
        ("a,b\n1,2", "No row of headings"),
        ("part,appraiser,value\n", "no readings"),
    ],
)
def test_a_file_that_cannot_be_used_says_why_and_where(text, cause):
    with pytest.raises(FileError, match=cause):
        read_study(text.encode(), "mm")


@pytest.mark.parametrize("name", ["Tòng", "Tống", "Nguyễn Trung Bình", "LÊ TRUNG BÌNH"])
def test_an_appraiser_is_not_taken_for_a_total_or_a_mean(name):
    totals = "1,Trung bình,1,-1\n1,Tổng,1,-2\n1,Average,1,-1\n,Trung Bình,,5\n"
    sheet = read_study((LONG.replace("Bình", name) + totals).encode(), "mm")
    assert (sheet.appraisers, sheet.values) == (["An", name], VALUES)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("part,appraiser,1,2,unit\n1,An,1000,3000,um\n2,An,7,9,mm", "mm"),
        ("part,appraiser,1,2\n1,An,1 mm,3000 µm\n2,An,7,9", ""),
    ],
)
def test_a_file_is_read_in_one_unit(text, unit):
    assert read_study(text.encode(), unit).values == VALUES[:1]


@pytest.fixture
def imported(shop, api):
    def post(data, **fields):
        fields = {
            "gauge": shop.gauge().pk,
            "feature": "<b>Ø25</b>",
            "file": SimpleUploadedFile("rr.csv", data),
            **fields,
        }
        return api(shop.supervisor).post("/api/v1/studies/from-file/", fields, format="multipart").json()

    return post


@published.needed
def test_aiags_study_from_its_file_to_the_pdf(imported, api, inspector):
    study = imported((published.FOLDER / "aiag_grr.csv").read_bytes(), tolerance="6")
    results = study["results"]
    assert (results["anova"]["ndc"], results["average_and_range"]["ndc"], results["rating"]) == (
        4,
        5,
        "unacceptable",
    )
    text = text_in(api(inspector).get(f"/api/v1/studies/{study['id']}/pdf/").getvalue())
    assert "0.3024 27.86 30.24" in text
    assert "26.68" in text


@pytest.mark.parametrize(
    ("tolerance", "rating"), [("250", "acceptable"), ("100", "marginal"), ("80", "unacceptable")]
)
def test_the_rating_follows_the_share_of_tolerance(imported, tolerance, rating):
    results = imported(LONG.encode(), tolerance=tolerance)["results"]
    assert results["anova"]["components"][2]["percent_of_tolerance"] == pytest.approx(
        600 * 17**0.5 / int(tolerance)
    )
    assert results["rating"] == rating


def test_a_study_is_kept_with_its_gauge_and_printed_with_embedded_fonts(imported, signed_in, inspector):
    study, client = imported(LONG.replace("An", "<i>An").encode()), signed_in(inspector)
    page = f"/gauges/studies/{study['id']}/"
    assert page in client.get(f"/gauges/{study['gauge']}/studies/").text
    text = client.get(page).text
    assert (text.count("<svg"), "<i>" in text, "<b>" in text) == (4, False, False)
    pdf = client.get(f"{page}pdf/").getvalue()
    assert all(
        words in text_in(pdf) for words in ("<b>Ø25</b>", "Bình 2 11 13", "<i>An 1 1.0 3", "Độ lặp lại")
    )
    fonts = [
        font.get_object()
        for each in PdfReader(BytesIO(pdf)).pages
        for font in each["/Resources"]["/Font"].values()
    ]
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_a_gauge_that_shows_no_variation_is_not_called_acceptable(imported, signed_in, inspector):
    study = imported(b"part,appraiser,1,2\n1,A,5,5\n2,A,5,5", tolerance="1")
    assert study["results"]["rating"] == "unknown"
    assert "too coarse" in signed_in(inspector).get(f"/gauges/studies/{study['id']}/").text
    assert "too coarse" in text_in(signed_in(inspector).get(f"/gauges/studies/{study['id']}/pdf/").getvalue())


def test_the_import_page_keeps_nothing_of_a_bad_file(shop, signed_in):
    gauge, client = shop.gauge(), signed_in(shop.supervisor)
    for data, cause in (
        (b"part,appraiser,value\n1,A,5\n2,A,6", "2 to 5 trials"),
        (b"part,appraiser,1,2\n1,A,5,6", "2 to 25 pieces"),
    ):
        fields = {"feature": "Bore", "unit": "mm", "file": SimpleUploadedFile("rr.csv", data)}
        assert cause in client.post(f"/gauges/{gauge.pk}/studies/import/", fields).text
    assert not gauge.studies.exists()


def test_a_study_through_the_api(shop, api):
    supervisor, inspector = api(shop.supervisor), api(shop.inspector)
    fields = {"gauge": shop.gauge().pk, "feature": "Bore", "appraisers": ["An"], "pieces": 2, "trials": 2}
    here = f"/api/v1/studies/{supervisor.post('/api/v1/studies/', fields).json()['id']}/"
    cells = [
        {"appraiser": 1, "piece": p, "trial": t, "value": f"{p},{t}0", "uid": uuid4()}
        for p in (1, 2)
        for t in (1, 2)
    ]

    refusal = inspector.post(f"{here}readings/", [cells[0], cells[1] | {"piece": 3}]).json()
    assert refusal["readings"][0].startswith("Appraiser 1, piece 3, trial 2:")
    assert "still to take: 4" in inspector.post(f"{here}finish/").json()["detail"]
    assert inspector.get(f"{here}pdf/").status_code == 404
    for _ in range(2):
        assert inspector.post(f"{here}readings/", cells).status_code == 201
    assert inspector.post(f"{here}finish/").json()["results"]["anova"]["ndc"] == 14
    withdrawal = [{"appraiser": 1, "piece": 1, "trial": 1, "value": None}]
    assert "finished" in inspector.post(f"{here}readings/", withdrawal).json()["readings"][0]
    assert supervisor.post(f"{here}reopen/", {"reason": "A slip"}).json()["results"] is None
    inspector.post(f"{here}readings/", withdrawal)
    assert "still to take: 1" in inspector.post(f"{here}finish/").json()["detail"]
    assert [r["value"] for r in inspector.get(f"{here}readings/").json()["results"]] == [
        "1.20",
        "2.10",
        "2.20",
    ]
    assert [
        each["value"] for each in inspector.get(f"{here}readings/?superseded=true").json()["results"]
    ] == [
        "1.10",
        "1.20",
        "2.10",
        "2.20",
        None,
    ]
    assert supervisor.delete(here).status_code == 400
    assert (
        supervisor.delete(
            f"/api/v1/studies/{supervisor.post('/api/v1/studies/', fields).json()['id']}/"
        ).status_code
        == 204
    )


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"appraisers": ["An", " An "]}, "each named once"),
        ({"appraisers": [" "]}, "1 to 10 appraisers"),
        ({"appraisers": ["測"]}, "cannot print"),
        ({"tolerance": "0"}, "more than zero"),
        ({"trials": 1}, "greater than or equal to 2"),
    ],
)
def test_a_study_that_could_give_no_result_is_refused(shop, fields, cause):
    with refused(cause):
        services.set_up(
            by=shop.supervisor,
            gauge=shop.gauge(),
            **{"feature": "Bore", "appraisers": ["An"], "pieces": 5, **fields},
        )


def test_a_long_figure_is_never_broken_across_lines_of_the_pdf(imported, api, inspector):
    rows = [f"{p},{a},{t},{10 + p / 100 + t * p / 70000:.5f}" for p in (1, 2) for a in "AB" for t in (1, 2)]
    study = imported("\n".join(["part,appraiser,trial,value", *rows]).encode())
    text = text_in(api(inspector).get(f"/api/v1/studies/{study['id']}/pdf/").getvalue())
    # The two pieces' repeats differ by 0.00002 and 0.00003, for each of two appraisers.
    assert "4 0.0000000013000 0.00000000032500" in text
