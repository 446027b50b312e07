"""The database refuses to rewrite history, and `gaugebook recheck` shows what got past it."""

import hashlib
import json
from datetime import UTC, datetime
from unittest.mock import patch

import pytest
from django.db import IntegrityError, connection, transaction

from inspections.lots.models import Inspection
from inspections.plans.revisions import start_revision
from inspections.plans.services import release_plan
from inspections.review import recheck
from inspections.review.digest import digest
from inspections.review.dispositions import dispose
from qa_site.guards import lift_guards
from tests.shop import pdf_of

CHANGED = "its lot, limits or readings have changed since it was certified"


def execute(statement):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def faults():
    return [fault for _subject, fault in recheck.inspections()]


def test_the_database_refuses_to_change_or_delete_history(shop):
    lot = shop.fill(shop.lot())
    shop.enter(lot, "10.05", reason="Measured again")
    shop.approve(shop.submit(lot))
    connection.check_constraints()
    statements = [
        "UPDATE inspections_reading SET value = '10.00' WHERE value = '10.0'",
        "UPDATE inspections_reading SET value = NULL",
        "UPDATE inspections_reading SET uncertainty = '0.1'",
        "UPDATE inspections_reading SET is_current = false, verdict = 'fail'",
        "UPDATE inspections_reading SET is_current = true WHERE NOT is_current",
        "UPDATE inspections_auditentry SET reason = 'None'",
        "UPDATE inspections_auditentry SET changes = '[1]'",
        "UPDATE inspections_digest SET sha256 = ''",
    ]
    for table in ("inspections_reading", "inspections_auditentry", "inspections_digest"):
        replace = f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}"
        statements += [
            f"DELETE FROM {table}",
            replace if connection.vendor == "sqlite" else f"TRUNCATE {table}",
        ]
    for statement in statements:
        with pytest.raises(IntegrityError, match="is never changed or deleted"):
            execute(statement)
    assert faults() == [""]


def test_the_first_recipe_is_the_one_in_the_manual(shop):
    with patch("django.utils.timezone.now", return_value=datetime(2030, 1, 2, 3, 4, 5, tzinfo=UTC)):
        lot = shop.approved(
            shop.lot(shop.plan(sampling="all"), 1, lot_number="Lô 1"), {(1, "size"): "10,020"}
        )
    at, item, reading = '"2030-01-02T03:04:05.000000+00:00"', lot.plan.judged[0], lot.readings.get()
    text = (
        f'[{lot.pk},{lot.plan_id},{lot.plan.part_id},"A","all","simple",{lot.customer_id},"PO-77",'
        f'"L\\u00f4 1","","",1,null,"approved","pass","",SAMPLES,{shop.supervisor.pk},{at}]\n\n'
        f'[{item.pk},"size","1","Size",true,"measured","mm","10","9.9","10.1",false,"major",1,"",false,'
        '"10 \\u00b10.1"]\n\n'
        "\n"
        f'[{reading.pk},{item.pk},1,1,"10.020",null,false,null,"pass",null,null,null,"",true,'
        f"{shop.inspector.pk},{at}]\n\n"
        "\n"
    ).replace("SAMPLES", json.dumps(lot.samples, sort_keys=True, separators=(",", ":")))
    assert digest(lot.pk, 1) == hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE inspections_reading SET value = '10.00'",
        "UPDATE inspections_reading SET value = 'ten'",
        "UPDATE inspections_reading SET is_current = false WHERE piece = 2",
        "DELETE FROM inspections_reading WHERE piece = 3",
        "UPDATE inspections_characteristic SET upper = '10.2'",
        "UPDATE inspections_inspection SET quantity = 1000",
        "UPDATE inspections_inspection SET status = 'open'",
    ],
)
def test_a_change_behind_the_products_back_shows(shop, statement):
    shop.approved()
    connection.check_constraints()
    lift_guards()
    execute(statement)
    assert faults() == [CHANGED]


def test_a_disposition_that_certifies_is_digested_and_ordinary_work_changes_no_digest(shop):
    plan = shop.plan(sampling="all")
    lots = [shop.rejected(shop.lot(plan, 4), {(1, "size"): "10.2"}) for _ in range(2)]
    for lot, quantities in zip(
        lots, ({"conforming": 2, "use_as_is": 1, "rework": 1}, {"scrap": 4}), strict=True
    ):
        dispose(
            by=shop.supervisor,
            nonconformance=lot.nonconformance,
            cause="Wear",
            quantities=quantities,
            concession="C",
        )
    shop.approved(lots[0].reinspections.get())
    draft = start_revision(by=shop.supervisor, plan=plan, reason="Tighter")
    shop.change(draft, "size", upper="10.05")
    release_plan(by=shop.supervisor, plan=draft)
    assert faults() == ["", ""]


def test_recheck_lists_each_fault_and_fails(plant, shop):
    _sound, altered, undigested, scratched, lost = lots = [shop.approved() for _ in range(5)]
    for lot in lots:
        pdf_of(lot.certificates.get())
    Inspection.objects.filter(pk=altered.pk).update(order="PO-78")
    lift_guards()
    undigested.digest.delete()
    scratched, lost = scratched.certificates.get(), lost.certificates.get()
    with (plant.files / scratched.file.name).open("ab") as file:
        file.write(b"\n")
    (plant.files / lost.file.name).unlink()

    result = plant.run("recheck")
    assert result.returncode == 1
    assert result.stdout.splitlines() == [
        f"Inspection {altered.pk}, lot {altered}: {CHANGED}.",
        f"Inspection {undigested.pk}, lot {undigested}: it has no digest.",
        f"Certificate {scratched}: its PDF has changed ({scratched.file.name}).",
        f"Certificate {lost}: its PDF is missing ({lost.file.name}).",
        "Inspections checked: 5. PDFs checked: 5. Faults: 4.",
    ]


def test_a_certificates_record_is_held_against_its_signed_file(shop):
    certificate = shop.certificate()
    assert [fault for _, fault in recheck.pdfs()] == [""]
    certificate.snapshot["lot"]["certified_quantity"] += 1
    certificate.save()
    assert [fault for _, fault in recheck.pdfs()] == ["its record differs from the data in its PDF"]
