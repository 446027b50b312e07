"""What a certificate says in sentences, in the active language. It says only what the snapshot shows."""

from itertools import groupby
from operator import itemgetter
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inspections.certificates.snapshot import Snapshot, replacement
from inspections.common.text import localized
from inspections.lots.models import Disposition, Status

FATES: dict[str, Any] = {
    Disposition.Kind.SCRAP: gettext_lazy("Scrapped"),
    Disposition.Kind.RETURN: gettext_lazy("Returned to the supplier"),
    Disposition.Kind.REWORK: gettext_lazy("To be reworked"),
    Disposition.Kind.SORT: gettext_lazy("To be sorted"),
    Disposition.Kind.CONFORMING: gettext_lazy("Certified as conforming"),
    Disposition.Kind.USE_AS_IS: gettext_lazy("Released under concession"),
}


def statement(snapshot: Snapshot) -> str:
    lot = snapshot["lot"]
    figures = {
        "quantity": lot["certified_quantity"],
        "lot": lot["number"],
        "concession": snapshot["concession"],
    }
    if snapshot["concession"]:
        return (
            _(
                "This is not a statement of conformity. Lot %(lot)s was rejected. A quantity of %(quantity)s "
                "is released as it is, under the customer's concession %(concession)s."
            )
            % figures
        )
    if all(group["size"] == lot["quantity"] for group in snapshot["sampling"]):
        basis = _("Every piece was inspected.")
    else:
        basis = _("This rests on the samples stated here.")
    if failed := len(lot["nonconforming_pieces"]):
        basis += " " + _("Pieces found nonconforming, which are not in this quantity: %(count)s.") % {
            "count": failed
        }
    if own := snapshot["statement"]:
        scope = _(
            "This statement covers the quantity of %(quantity)s from lot %(lot)s, "
            "in the characteristics listed here and no others."
        )
        return f"{localized(own)} {scope % figures} {basis}"
    claim = _(
        "We certify that the quantity of %(quantity)s from lot %(lot)s conforms to the requirements "
        "listed here. This statement covers those characteristics and no others."
    )
    return f"{claim % figures} {basis}"


def not_a_certificate() -> str:
    return _("Not a certificate")


def report_statement(snapshot: Snapshot) -> str:
    lot = snapshot["lot"]
    disclaimer = _("This report is not a certificate, and states no conformity. It shows what was measured.")
    status = _("Status of the inspection: %(status)s.") % {"status": Status(lot["status"]).label}
    reason = lot["reason"] if lot["status"] in {Status.RETURNED, Status.CANCELLED} else ""
    return f"{disclaimer} {status} {reason}"


def remarks(snapshot: Snapshot) -> list[str]:
    """The same number of them in each language, so that they can be set side by side."""
    found = [_decision_rule(snapshot), *_lot_remarks(snapshot)]
    if snapshot["lot"]["certified_quantity"] is not None:
        found += _withdrawals(snapshot)
    if snapshot["replaces"]:
        found.insert(0, replacement(snapshot))
    if left_out := snapshot["left_out"]:
        names = "; ".join(
            f"{designation}: {', '.join(localized(item['name']) for item in items)}"
            for designation, items in groupby(left_out, itemgetter("designation"))
        )
        found.append(_("Required by the cited standard, but not inspected: %(names)s.") % {"names": names})
    for result in snapshot["results"]:
        if departure := result["departs_from"]:
            message = _("The limits of “%(name)s” are the drawing's, and depart from %(standard)s.")
            found.append(message % {"name": localized(result["name"]), "standard": departure["standard"]})
        cited = f"{localized(result['name'])}, {localized(result['source'])}"
        found += [f"{cited}: {localized(caveat)}" for caveat in result["caveats"]]
        if result["confirmed_by"]:
            message = _(
                "The limits of “%(name)s” rest on an unconfirmed figure, and were confirmed by %(person)s."
            )
            found.append(message % {"name": localized(result["name"]), "person": result["confirmed_by"]})
    if untraced := [r["balloon"] for r in snapshot["results"] if _lacks_gauge(r)]:
        found.append(_("No gauge is recorded for: %(names)s.") % {"names": ", ".join(untraced)})
    if any(group["unconfirmed"] for group in snapshot["sampling"]):
        found.append(
            _("The plan for reduced inspection comes from an unconfirmed table, and a supervisor chose it.")
        )
    if any(result["critical"] for result in snapshot["results"]):
        found.append(_("◆ marks a critical characteristic: its acceptance number is 0, whatever the sample."))
    if snapshot["lot"]["certified_quantity"] is not None and not snapshot["four_eyes"]:
        found.append(_("This company does not require approval by a second person."))
    if snapshot["verification"] and not snapshot["verification"]["address"]:
        command = f"gaugebook verify {snapshot['number']}.pdf --key key.pem"
        found.append(" ".join([_("To verify this file, get the issuer's public key and run:"), command]))
    return found


def _lacks_gauge(result: dict[str, Any]) -> bool:
    return not all(reading["gauge"] for reading in result["readings"])


def _decision_rule(snapshot: Snapshot) -> str:
    if snapshot["decision_rule"] == "guarded":
        return _(
            "Decision rule: guarded acceptance. A reading passes if it is inside its limits by at least the "
            "expanded uncertainty U (k = 2) of its gauge. An inconclusive reading counts as nonconforming."
        )
    return _(
        "Decision rule: simple acceptance. A reading passes if it is within its limits, the limits included. "
        "Readings are not rounded, and no allowance is made for measurement uncertainty."
    )


def _lot_remarks(snapshot: Snapshot) -> list[str]:
    lot, found = snapshot["lot"], []
    if lot["earlier_nonconformance"]:
        message = _(
            "These pieces were inspected again after rework or sorting, under nonconformance %(number)s."
        )
        found.append(message % {"number": lot["earlier_nonconformance"]})
    if lot["nonconformance"]:
        message = _("The lot was rejected under nonconformance %(number)s: %(reason)s")
        found.append(message % {"number": lot["nonconformance"], "reason": lot["reason"]})
    if len(lot["dispositions"]) > 1 and lot["certified_quantity"] is not None:
        shares = "; ".join(f"{FATES[share['kind']]}: {share['quantity']}" for share in lot["dispositions"])
        message = _(
            "The lot was divided. %(shares)s. The annex lists the pieces inspected, whatever became of them."
        )
        found.append(message % {"shares": shares})
    return found


def _withdrawals(snapshot: Snapshot) -> list[str]:
    """How the certified quantity comes about. A report certifies none."""
    lot, found = snapshot["lot"], []
    if lot["nonconformance"] and not snapshot["concession"]:
        found.append(_("Every piece was measured, and only conforming ones are certified."))
    if lot["nonconforming_pieces"] and not snapshot["concession"]:
        serials = snapshot["serials"]
        pieces = ", ".join(f"#{n} {serials.get(str(n), '')}".strip() for n in lot["nonconforming_pieces"])
        message = _("Nonconforming pieces, withdrawn from the certified quantity: %(pieces)s.")
        found.append(message % {"pieces": pieces})
    if lot["destroyed_quantity"]:
        message = _("Pieces destroyed by testing, withdrawn from the certified quantity: %(count)s.")
        found.append(message % {"count": lot["destroyed_quantity"]})
    return found
