"""Emailing a certificate, or the news of its revocation, to the customer's contacts."""

from datetime import timedelta
from functools import partial

from celery import shared_task
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.models import Action, Languages, User
from inspections.certificates.models import Certificate, Delivery
from inspections.certificates.snapshot import replacement
from inspections.common import jobs, mail
from inspections.common.text import localized

Standing = Certificate.Standing


def has_news(certificate: Certificate) -> bool:
    """Of a superseded certificate the customer hears through its successor."""
    return certificate.status == Certificate.Status.READY and certificate.standing != Standing.SUPERSEDED


def announce(certificate: Certificate) -> None:
    if settings.EMAIL_URL and has_news(certificate):
        _owe(certificate, recipients(certificate))


def recipients(certificate: Certificate) -> list[str]:
    """The customer's contacts; and of a revocation, also whoever was sent it or one that it replaced."""
    if certificate.is_valid:
        return list(certificate.customer.contacts)
    line = Delivery.objects.filter(
        certificate__inspection=certificate.inspection_id, certificate__kind=certificate.kind
    )
    holders = line.exclude(sent_at=None).values_list("to", flat=True)
    return list(dict.fromkeys([*certificate.customer.contacts, *holders]))


def call_off(certificate: Certificate) -> None:
    """A certificate that no longer stands must not go out after all."""
    _drop(certificate.deliveries.all())


def _drop(deliveries: QuerySet[Delivery]) -> None:
    """The record that an email was once sent stays."""
    deliveries.filter(sent_at=None).delete()
    deliveries.update(status=Delivery.Status.SENT, error="")


@transaction.atomic
def send_certificate(*, by: User, certificate: Certificate, to: str = "") -> Certificate:
    """Email it, or its revocation, now: to one of the customer's contacts, or else to all of them."""
    certificate.lock()
    contacts = recipients(certificate)
    if not settings.EMAIL_URL:
        raise ValidationError(_("No mail server is set, so nothing is emailed."))
    if not has_news(certificate):
        raise ValidationError(_("Only a certificate that is ready, and not superseded, can be sent."))
    if not contacts or (to and to not in contacts):
        raise ValidationError(_("Add the address to the customer's contacts first."))
    _drop(certificate.deliveries.exclude(to__in=contacts))
    addresses = [to] if to else contacts
    _owe(certificate, addresses)
    audit.log(certificate, Action.SENT, by, about=", ".join(addresses))
    return certificate


def _owe(certificate: Certificate, addresses: list[str]) -> None:
    afresh = {"status": Delivery.Status.PENDING, "attempts": 0, "due_at": timezone.now(), "error": ""}
    for address in addresses:
        certificate.deliveries.update_or_create(
            is_revocation=not certificate.is_valid, to=address, defaults=afresh
        )
    jobs.queue_on_commit(deliver, Delivery.owed().filter(certificate=certificate))


@shared_task(name="gaugebook.send_certificate")
def deliver(pk: int) -> None:
    mail.send(Delivery, pk, _compose)


def _compose(delivery: Delivery) -> EmailMessage:
    certificate = delivery.certificate
    if not (delivery.is_revocation or certificate.is_valid):
        raise mail.Obsolete("The certificate no longer stands.")
    if delivery.to not in recipients(certificate):
        raise mail.Obsolete("The address is no longer among the customer's contacts.")
    words = partial(_revocation if delivery.is_revocation else _cover_note, certificate)
    message = mail.letter(certificate.issuer, Languages(certificate.customer.language).codes, words)
    if not delivery.is_revocation:
        with certificate.file.open("rb") as file:
            message.attach(certificate.file_name, file.read(), "application/pdf")
    return message


def _cover_note(certificate: Certificate) -> list[str]:
    name = f"{localized(certificate.snapshot['title'])} {certificate.number}"
    return [name, _("Attached: %(name)s.") % {"name": name}, *_particulars(certificate)]


def _revocation(certificate: Certificate) -> list[str]:
    figures = {"number": certificate.number, "reason": certificate.reason}
    return [
        _("Certificate %(number)s is revoked") % figures,
        _("Please no longer rely on %(number)s. Reason: %(reason)s") % figures,
        *_particulars(certificate),
    ]


def _particulars(certificate: Certificate) -> list[str]:
    facts = {
        _("Order"): certificate.order,
        _("Part"): certificate.part,
        _("Lot number"): certificate.lot_number,
        _("Quantity"): certificate.certified_quantity,
        _("Verify"): certificate.verification_address,
    }
    return [
        replacement(certificate.snapshot),
        "\n".join(f"{label}: {value}" for label, value in facts.items() if value),
    ]


jobs.keep_queued(deliver, Delivery.owed, patience=timedelta(seconds=30))
