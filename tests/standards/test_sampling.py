import csv
import os
from pathlib import Path

import pytest

from standards.sampling import AQLS, SamplingError, iso2859, zero_acceptance
from standards.sampling.rules import Rule
from standards.sampling.switching import switch


@pytest.mark.parametrize(
    ("lot", "aql", "level", "severity", "expected"),
    [
        (500, "1.0", "II", "normal", (50, 1, 2)),
        (501, "1.0", "II", "normal", (80, 2, 3)),
        (500, "1,00", "II", "tightened", (80, 1, 2)),
        (3200, 2.5, "II", "normal", (125, 7, 8)),
        (35000, "0.65", "II", "normal", (315, 5, 6)),
        (10**7, "4.0", "S-1", "normal", (13, 1, 2)),
        (10, "1.0", "II", "normal", (10, 0, 1)),  # the table asks for 13
        (5, "10", "II", "normal", (5, 0, 1)),  # 5/1 is every piece, so nothing may fail
        (1, "6.5", "II", "normal", (1, 0, 1)),
    ],
)
def test_iso_2859_1(lot, aql, level, severity, expected):
    plan = iso2859(lot_size=lot, aql=aql, level=level, severity=severity)
    assert (plan.size, plan.accept, plan.reject) == expected
    assert not plan.unconfirmed


def test_the_reduced_table_is_unconfirmed():
    assert iso2859(500, "1.0", severity="reduced").unconfirmed


@pytest.mark.parametrize(
    ("lot", "aql", "size"), [(500, "1.0", 29), (1200, "2.5", 19), (8, "0.65", 8), (3, "2.5", 3)]
)
def test_zero_acceptance(lot, aql, size):
    plan = zero_acceptance(lot, aql)
    assert (plan.size, plan.accept) == (size, 0)


@pytest.mark.skipif(
    "GAUGEBOOK_REFERENCE_DATA" not in os.environ, reason="GAUGEBOOK_REFERENCE_DATA is not set."
)
def test_every_cell_of_the_reference_tables_at_both_ends_of_each_lot_range():
    def rows(name):
        path = Path(os.environ["GAUGEBOOK_REFERENCE_DATA"], "statistics/sampling", name)
        return list(csv.DictReader(path.read_text().splitlines()))

    plans = rows("iso2859-1_single_plans.csv")
    for letters, zero in zip(rows("iso2859-1_code_letters.csv"), rows("zero_acceptance.csv"), strict=True):
        for lot in (int(letters.pop("lot_min")), int(letters.pop("lot_max") or 10**8)):
            for aql in AQLS:
                assert zero_acceptance(lot, aql).size == min(lot, int(zero[aql].replace("all", str(lot))))
                for level, row in (
                    (level, row) for level in letters for row in plans if row["letter"] == letters[level]
                ):
                    plan = iso2859(lot, aql, level, row["severity"])
                    whole = int(row[aql].split("/")[0]) >= lot
                    assert f"{plan.size}/{plan.accept}" == (f"{lot}/0" if whole else row[aql])


@pytest.mark.parametrize(
    "arguments", [(0, "1.0"), (500, "1.1"), (500, "x"), (500, "1.0", "IV"), (500, "1.0", "II", "lax")]
)
def test_what_the_tables_lack_is_refused(arguments):
    with pytest.raises(SamplingError):
        iso2859(*arguments)


def test_a_rule_reads_back_from_its_text():
    texts = ["all", "fixed:5", "iso2859:S-3:4.0", "zero:0.010"]
    assert [str(Rule.parse(text)) for text in texts] == texts
    assert Rule.parse("iso2859:II:1") == Rule.parse("iso2859:II:1.0")
    for text in ("", "fixed:0", "fixed", "all:1", "iso2859:II"):
        with pytest.raises(SamplingError):
            Rule.parse(text)


@pytest.mark.parametrize(
    ("history", "severity", "discontinued"),
    [
        ("", "normal", False),
        ("RR", "tightened", False),
        ("RAAAR", "tightened", False),
        ("RAAAAR", "normal", False),
        ("RR AAAA", "tightened", False),
        ("RR AAAAA", "normal", False),
        ("RR AAAARAAAA", "tightened", False),
        ("RR AAAAA R", "normal", False),
        ("RR RARARAR", "tightened", False),
        ("RR RARARARAR", "tightened", True),
    ],
)
def test_switching(history, severity, discontinued):
    lots = []
    for letter in history.replace(" ", ""):
        lots.append((str(len(lots)), switch(lots).severity, letter == "A"))
    assert (switch(lots).severity, switch(lots).discontinued) == (severity, discontinued)


def test_lots_accepted_under_the_normal_plan_do_not_end_tightened_inspection():
    assert switch([("1", "normal", False)] * 2 + [("2", "normal", True)] * 5).severity == "tightened"
