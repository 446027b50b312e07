"""All that a certificate prints, copied out of the record as plain JSON: see docs/certificate-data.md."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.accounts.models import Company, Languages, User
from inspections.certificates.models import Certificate
from inspections.common.font import validate_printable
from inspections.common.text import Wording, in_every_language
from inspections.gauges.models import Calibration
from inspections.lots.assessment import Group, assess
from inspections.lots.models import Disposition, Inspection, Reading
from inspections.lots.results import Result, results
from standards.numbers import digits

Snapshot = dict[str, Any]


def take_snapshot(
    inspection: Inspection, *, approver: User | None, quantity: int | None = None, concession: str = ""
) -> Snapshot:
    """Of the conforming quantity, or of the `quantity` that a disposition releases."""
    company, plan, assessment = Company.current(), inspection.plan, assess(inspection)
    found, head = results(inspection), heading(inspection, concession)
    readings = [reading for result in found for reading in result.readings]
    characteristics = list(plan.characteristics.all())
    dispositions = Disposition.objects.filter(nonconformance__inspection=inspection)
    return {
        "format": "gaugebook-certificate",
        "version": 1,
        "kind": str(Certificate.Kind.CONCESSION if concession else Certificate.Kind.CONFORMITY),
        "number": "",
        "verification": None,
        "replaces": None,
        **head,
        "order": inspection.order,
        "designations": list(dict.fromkeys(item.designation for item in characteristics if item.standard)),
        "lot": {
            "number": inspection.lot_number,
            "material": inspection.material,
            "heat_number": inspection.heat_number,
            "quantity": inspection.quantity,
            "certified_quantity": assessment.conforming_quantity if quantity is None else quantity,
            "sample": assessment.sample_size,
            "nonconforming_pieces": sorted(assessment.nonconforming),
            "destroyed_quantity": assessment.destroyed_quantity,
            "verdict": str(assessment.verdict),
            "status": str(inspection.status),
            "reason": inspection.reason,
            "nonconformance": str(getattr(inspection, "nonconformance", "")),
            "dispositions": list(dispositions.values("kind", "quantity")),
            "earlier_nonconformance": str(getattr(inspection.origin, "nonconformance", "")),
        },
        "concession": concession,
        "severity": inspection.severity,
        "sampling": [_group(group) for group in assessment.groups],
        "decision_rule": plan.decision_rule,
        "gauges": _gauges(readings),
        "results": [_result(result) for result in found],
        "references": [
            _result(Result(item, [], 0)) | {"verdict": None}
            for item in characteristics
            if item.included and item.balloon and not item.is_judged
        ],
        "left_out": [
            {"key": item.key, "name": in_every_language(item.__str__), "designation": item.designation}
            for item in characteristics
            if item.is_left_out
        ],
        "serials": {str(piece.number): piece.serial for piece in inspection.pieces.exclude(serial="")},
        "inspected_by": sorted({reading.entered_by.name for reading in readings}),
        "inspected_on": sorted(
            {timezone.localdate(at, company.zone).isoformat() for at in {r.entered_at for r in readings}}
        ),
        "approved_by": approver.name if approver else "",
        "approved_at": head["issued_at"] if approver else "",
        "four_eyes": company.four_eyes,
    }


def heading(inspection: Inspection, concession: str) -> Snapshot:
    """The names and words that may change after an approval, and that a reissue takes afresh."""
    company, customer, part = Company.current(), inspection.customer, inspection.plan.part
    if concession:  # the company's own words would claim conformity
        title, statement = in_every_language(lambda: _("Release under concession")), None
    else:
        title = _own(company.title, company.title_vi) or in_every_language(
            lambda: _("Certificate of conformity")
        )
        statement = _own(company.statement, company.statement_vi)
    return {
        "issued_at": timezone.localtime(timezone=company.zone).isoformat(timespec="seconds"),
        "languages": Languages(customer.language).codes,
        "title": title,
        "statement": statement,
        "company": issuer(company),
        "customer": {"name": customer.name, "address": customer.address},
        "part": {"number": part.number, "name": part.name, "revision": inspection.plan.revision},
    }


def issuer(company: Company) -> dict[str, str]:
    return {"name": company.name, "address": company.address, "logo": company.logo.name or ""}


def _own(english: str, vietnamese: str) -> Wording | None:
    return {"en": english or vietnamese, "vi": vietnamese or english} if english or vietnamese else None


def _worded(record: object, name: str) -> Wording:
    return in_every_language(partial(getattr, record, name))


def _group(group: Group) -> dict[str, Any]:
    return {
        "rule": group.rule,
        "description": _worded(group, "description"),
        "size": group.sample.size,
        "accept": group.sample.accept,
        "unconfirmed": group.sample.unconfirmed,
        "nonconforming_count": len(group.nonconforming),
        "balloons": [item.balloon for item in group.characteristics],
    }


def _uncertainties(readings: Iterable[Reading]) -> list[str | None]:
    return [digits(u) for u in sorted({reading.uncertainty for reading in readings if reading.uncertainty})]


def _gauges(readings: list[Reading]) -> list[dict[str, Any]]:
    """One for each calibration that was in force when a reading was taken."""
    taken: dict[Calibration, list[Reading]] = defaultdict(list)
    for reading in readings:
        if reading.calibration:
            taken[reading.calibration].append(reading)
    return [
        {
            "number": calibration.gauge.number,
            "name": calibration.gauge.name,
            "calibrated_on": str(calibration.calibrated_on),
            "due_on": str(calibration.due_on),
            "calibration_certificate": calibration.certificate_number,
            "uncertainties": _uncertainties(its_readings),
            "unit": calibration.gauge.unit,
            "balloons": list(dict.fromkeys(r.characteristic.balloon for r in its_readings)),
        }
        for calibration, its_readings in taken.items()
    ]


def _result(result: Result) -> dict[str, Any]:
    item = result.characteristic
    return {
        "key": item.key,
        "symbol": item.symbol,
        "balloon": item.balloon,
        "name": _worded(item, "label"),
        "kind": item.kind,
        "unit": item.unit,
        "designation": item.designation,
        "nominal": digits(item.nominal),
        "lower": digits(item.lower),
        "upper": digits(item.upper),
        "requirement": _worded(item, "requirement"),
        "source": _worded(item, "source"),
        "departs_from": {
            "standard": item.standard,
            "lower": digits(item.standard_lower),
            "upper": digits(item.standard_upper),
        }
        if item.standard and item.departs and (item.standard_lower, item.standard_upper) != (None, None)
        else None,
        "caveats": [] if item.departs else item.standard_caveats,
        "critical": item.is_critical,
        "confirmed_by": item.confirmed_by.name if item.unconfirmed and item.confirmed_by else "",
        "sample": result.expected // item.places,
        "places": item.places,
        "least": digits(result.least),
        "greatest": digits(result.greatest),
        "verdict": result.verdict,
        "uncertainties": _uncertainties(result.readings),
        "readings": [
            {
                "piece": r.piece,
                "place": r.place,
                "value": digits(r.value),
                "entered": digits(r.entered),
                "in_inches": r.in_inches,
                "wire": digits(r.wire),
                "gauge": r.gauge.number if r.gauge else "",
                "uncertainty": digits(r.uncertainty),
                "verdict": r.verdict,
            }
            for r in result.readings
        ],
    }


def replacement(snapshot: Snapshot) -> str:
    """It names every forerunner, as the customer may hold any of them."""
    if (replaces := snapshot["replaces"]) is None:
        return ""
    message = _("It replaces %(numbers)s, no longer valid. Reason: %(reason)s")
    return message % {"numbers": ", ".join(replaces["numbers"]), "reason": replaces["reason"]}


def public_data(snapshot: Snapshot) -> Snapshot:
    """Without the name under which the logo is stored."""
    return snapshot | {"company": {k: v for k, v in snapshot["company"].items() if k != "logo"}}


def unprintable(snapshot: Snapshot) -> list[str]:
    """What would come out as an empty box."""
    problems = []
    for text in dict.fromkeys(_texts(public_data(snapshot))):
        try:
            validate_printable(text)
        except ValidationError as problem:
            problems += problem.messages
    return problems


def _texts(node: object) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from _texts(child)
