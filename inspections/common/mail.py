"""An email is a row first. The worker words it, sends it, and tries again with back-off."""

import logging
import smtplib
from collections.abc import Callable, Iterable
from datetime import timedelta
from email.utils import formataddr, make_msgid
from typing import Any, Self

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import models
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from inspections.common import jobs
from inspections.common.models import Job

logger = logging.getLogger(__name__)

# The wait after each attempt. While it lasts, no other worker sends the same row.
WAITS = [timedelta(minutes=minutes) for minutes in (1, 4, 16, 64, 256, 1)]


class Mail(Job):
    class Status(models.TextChoices):
        PENDING = "pending", _("Being sent")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Failed")

    to = models.EmailField()
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING, db_index=True)
    due_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.to

    @classmethod
    def owed(cls) -> models.QuerySet[Self]:
        return cls._default_manager.filter(status=cls.Status.PENDING, due_at__lte=timezone.now())


class Obsolete(Exception):
    """The address was changed while the email waited, so it must not go out."""


def send(model: type[Mail], pk: int, compose: Callable[[Any], EmailMessage]) -> None:
    """Make one attempt, if one is due."""
    if (mail := model.owed().filter(pk=pk).first()) is None:
        return
    row, claim = model._default_manager.filter(pk=pk), model.owed().filter(pk=pk, due_at=mail.due_at)
    if mail.attempts == len(WAITS):  # the last attempt ended with its worker
        claim.update(status=Mail.Status.FAILED)
        return
    if not claim.update(attempts=mail.attempts + 1, due_at=timezone.now() + WAITS[mail.attempts]):
        return
    try:
        message = compose(mail)
        message.to = [mail.to]
        with get_connection() as server:
            # Once it has answered, a server may take long to check the message (RFC 5321, 4.5.3.2).
            if smtp := getattr(server, "connection", None):
                smtp.sock.settimeout(120)
            server.send_messages([message])
    except Exception as error:
        logger.warning("Email to %s was not sent: %r", mail.to, error)
        hopeless = mail.attempts + 1 == len(WAITS) or _is_permanent(error)
        status = Mail.Status.FAILED if hopeless else Mail.Status.PENDING
        row.update(status=status, error=_describe(error), queued_at=None)
        if isinstance(error, TimeoutError | smtplib.SMTPServerDisconnected):
            # Each would wait out its own time-out, with every certificate queued behind them.
            model.owed().update(due_at=timezone.now() + WAITS[0])
    else:
        mail.status, mail.attempts, mail.sent_at, mail.error = (
            Mail.Status.SENT,
            mail.attempts + 1,
            timezone.now(),
            "",
        )
        mail.save()  # which puts the row back, if it was called off too late


def _describe(error: Exception) -> str:
    """The mail server's own reply, where it gave one."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        [(code, reply)] = error.recipients.values()
    elif isinstance(error, smtplib.SMTPResponseException):
        code, reply = error.smtp_code, error.smtp_error  # type: ignore[assignment]
    else:
        return jobs.describe(error)
    return f"{code} {reply.decode(errors='replace') if isinstance(reply, bytes) else reply}"


def _is_permanent(error: Exception) -> bool:
    """A 5xx reply says that the same request will fail again (RFC 5321, 4.2.1)."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(code >= 500 for code, _reply in error.recipients.values())
    if isinstance(error, smtplib.SMTPResponseException):
        return error.smtp_code >= 500
    return isinstance(error, Obsolete)


def letter(sender: str, languages: Iterable[str], words: Callable[[], list[str]]) -> EmailMessage:
    """Plain text in each language in turn. `words` gives the subject, then the paragraphs."""
    subjects, bodies = [], []
    for code in languages:
        with translation.override(code):
            subject, *paragraphs = words()
        subjects.append(subject)
        bodies.append("\n\n".join([*filter(None, paragraphs), sender]))
    address = settings.DEFAULT_FROM_EMAIL
    return EmailMessage(
        subject=_one_line(" / ".join(subjects)),
        body="\n\n――――――\n\n".join(bodies) + "\n",
        from_email=formataddr((_one_line(sender)[:60], address)),
        headers={
            "Message-ID": make_msgid(domain=address.rpartition("@")[2]),
            "Auto-Submitted": "auto-generated",
        },
    )


def _one_line(text: str) -> str:
    return " ".join(text.replace("=?", "= ?").split())  # or a name could pass for an encoded word
