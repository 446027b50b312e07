"""Whether certified inspections and their PDFs are still what they were."""

import hashlib
from collections.abc import Iterator

from cryptography import x509
from django.db.models import Exists, OuterRef, Q

from inspections.certificates import signature, signing
from inspections.certificates.models import Certificate
from inspections.certificates.snapshot import public_data
from inspections.lots.models import Inspection, Status
from inspections.review.digest import digest

Finding = tuple[str, str]  # what was checked, and what is wrong with it if anything


def inspections() -> Iterator[Finding]:
    lots = Inspection.objects.annotate(
        certified=Exists(Certificate.objects.filter(inspection=OuterRef("pk")))
    ).filter(Q(status=Status.APPROVED) | Q(certified=True) | Q(digest__isnull=False))
    rows = lots.order_by("pk").values_list(
        "pk", "lot_number", "certified", "digest__recipe", "digest__sha256"
    )
    for pk, number, certified, recipe, sha256 in rows:
        if sha256 is None:
            fault = "it has no digest"
        elif not _matches(pk, recipe, sha256):
            fault = "its lot, limits or readings have changed since it was certified"
        else:
            fault = "" if certified else "its certificate is gone"
        yield f"Inspection {pk}, lot {number}", fault


def _matches(inspection: int, recipe: int, sha256: str) -> bool:
    try:
        return digest(inspection, recipe) == sha256
    except (ArithmeticError, LookupError, ValueError):  # a column holds what was never stored in it
        return False


def pdfs() -> Iterator[Finding]:
    made = Certificate.objects.filter(Q(status=Certificate.Status.READY) | ~Q(sha256=""))
    keys = signing.key_ring().public()
    for certificate in made.order_by("pk").iterator(chunk_size=10):
        yield f"Certificate {certificate.number}", _fault_of(certificate, keys)


def _fault_of(certificate: Certificate, keys: list[x509.Certificate]) -> str:
    file = certificate.file
    if not file.name or not file.storage.exists(file.name):
        return f"its PDF is missing ({file.name})"
    try:
        with file.open("rb"):
            pdf = file.read()
        if hashlib.sha256(pdf).hexdigest() != certificate.sha256:
            return f"its PDF has changed ({file.name})"
        signed = signature.verify(pdf, keys)
    except OSError as error:
        return f"its PDF cannot be read ({error})"
    except signature.NotVerified:
        return "its PDF is not signed by a key in the data folder"
    if any(signed.get(name) != value for name, value in public_data(certificate.snapshot).items()):
        return "its record differs from the data in its PDF"
    if certificate.standing == Certificate.Standing.SUPERSEDED and not certificate.successor:
        return "the certificate that replaced it is gone"
    return ""
