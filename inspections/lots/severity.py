"""Normal, tightened or reduced inspection, by the history of a part."""

from dataclasses import replace

from django.db import transaction

from inspections.accounts import audit
from inspections.accounts.models import Action, User
from inspections.lots.models import Inspection, SeverityDecision, Status
from inspections.plans.models import Part
from standards.sampling import Severity
from standards.sampling.switching import Switch, switch


def severity_of(part: Part) -> Switch:
    """Only first submissions under ISO 2859-1 count, and only those since a supervisor last chose."""
    lots = Inspection.objects.filter(
        plan__part=part, origin=None, status__in=(Status.APPROVED, Status.REJECTED)
    )
    start, reason = Severity.NORMAL, ""
    if decision := part.severity_decisions.order_by("pk").last():
        lots = lots.filter(decided_at__gt=decision.at)
        start, reason = Severity(decision.severity), f"{decision.by}: {decision.reason}"
    decided = lots.exclude(severity="").order_by("decided_at", "pk")
    history: dict[str, tuple[str, str, bool]] = {}
    for number, had, status in decided.values_list("lot_number", "severity", "status"):
        # A lot that was inspected for several orders counts once, and as rejected from when it was.
        if status == Status.REJECTED and history.get(number.casefold(), (False,))[-1]:
            del history[number.casefold()]
        history.setdefault(number.casefold(), (number, had, status == Status.APPROVED))
    state = switch(history.values(), start)
    return replace(state, reason=state.reason or reason)


@transaction.atomic
def decide_severity(*, by: User, part: Part, severity: str, reason: str) -> Part:
    decision = SeverityDecision(part=part, severity=severity, reason=reason, by=by).store()
    audit.log(part, Action.CHANGED, by, about=str(decision), reason=decision.reason)
    return part
