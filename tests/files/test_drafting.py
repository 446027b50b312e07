import csv
import os
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.files import services
from inspections.files.drafting import draft_from_file
from inspections.files.tasks import run_import
from inspections.plans import services as plans
from inspections.plans.models import Part
from tests.files.uploads import file
from tests.shop import refused


def test_a_file_with_limits_starts_a_draft_plan(supervisor, api):
    text = "characteristic,unit,nominal,upper tol,lower tol,1\n"
    text += "Bore,mm,25,+0.021,0,25.01\nStep,in,0.5,0.001,-0.001,0.5\nNote,mm,7,,,7.1\n"
    client, fields = api(supervisor), {"files": file(text), "number": "F-1"}
    part = client.post("/api/v1/parts/from-file/", fields, format="multipart").json()
    assert part["warnings"] == ["Read as inches, and converted to mm: Step."]
    plan = client.get(f"/api/v1/plans/{part['draft_plan']}/").json()
    found = [
        (item["name"], item["kind"], item["upper"] and Decimal(item["upper"]))
        for item in plan["characteristics"]
    ]
    assert found == [
        ("Bore", "measured", Decimal("25.021")),
        ("Step", "measured", Decimal("12.7254")),
        ("Note", "reference", None),
    ]
    assert plan["status"] == "draft"


def test_a_fit_in_the_file_keeps_its_source(supervisor):
    plan, _ = draft_from_file(
        by=supervisor, files=[file("characteristic,spec,1\nJournal,25g6,24.99\n")], number="F-1"
    )
    [journal] = plan.characteristics.all()
    assert (journal.name, journal.requirement) == ("Journal", "24.980 … 24.993 mm")
    assert "ISO 286" in journal.source


def test_a_plain_tolerance_in_inches_is_converted_and_unusable_limits_are_reported(supervisor):
    text = "characteristic,spec,lower,upper,1\nBore,1.000 ±0.005,,,1.001\nLength,,2.1,1.9,2\n"
    plan, warnings = draft_from_file(by=supervisor, files=[file(text)], number="F-1", unit="in")
    bore, length = plan.characteristics.all()
    assert (bore.lower, bore.upper, length.kind) == (Decimal("25.273"), Decimal("25.527"), "reference")
    assert warnings[0].startswith("Row 3")
    assert "converted to mm: Bore" in warnings[-1]


def test_a_file_without_limits_starts_nothing(supervisor):
    with refused("carries no limits"):
        draft_from_file(by=supervisor, files=[file("piece,A\n1,10\n")], number="F-1")
    assert not Part.objects.exists()


@pytest.mark.skipif(
    "GAUGEBOOK_REFERENCE_DATA" not in os.environ, reason="GAUGEBOOK_REFERENCE_DATA is not set."
)
@pytest.mark.parametrize(
    "name", ["nist-incoming-box.qif", "nist-checkmate-plate.xlsx", "three-characteristics.dfq"]
)
def test_a_public_file_starts_a_plan_and_then_imports_with_its_published_counts(shop, name):
    folder, by = Path(os.environ["GAUGEBOOK_REFERENCE_DATA"], "formats"), shop.supervisor
    rows = csv.DictReader((folder / "expected.csv").read_text(encoding="utf-8").splitlines())
    expected = next(row for row in rows if row["file"].endswith(name))
    files = [SimpleUploadedFile(name, next(folder.rglob(name)).read_bytes())]
    plan, _ = draft_from_file(by=by, files=files, number="F-1", unit="mm")
    plans.change_plan(by=by, plan=plan, sampling="all")
    lot = shop.lot(plans.release_plan(by=by, plan=plan), int(expected["pieces"]))

    record = services.upload(by=by, inspection=lot, files=files)
    run_import(record.pk)
    run_import(services.confirm(by=by, record=record).pk)
    counts = lot.readings.count(), lot.readings.filter(verdict="fail").count()
    assert counts == (int(expected["readings"]), int(expected["failing"]))
