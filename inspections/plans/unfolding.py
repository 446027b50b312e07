"""Lines that a supervisor types, unfolded into characteristics."""

import re
from unicodedata import normalize

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

import standards
from inspections.common.text import fold, frozen, language
from inspections.plans.models import Characteristic
from standards.sources import DRAWING
from standards.specification import attribute
from standards.tables import THIN_EVIDENCE

MAX_LINES = 200
# The colon in "TCVN 6374:1998" names nothing.
_NAMED = re.compile(r"(?P<name>[^:]+):(?!\s*(?:19|20)\d\d\s*(?:$|[A-Za-z]\w*=))\s*(?P<designation>.+)")
_GO_NO_GO = {"go/no-go", "go/nogo", "pass/fail", "dat/khongdat"}


def unfold(designations: str) -> list[Characteristic]:
    """Unsaved characteristics of lines like `M12-6AZ`, `Height: 10.8 0/-0.43` or `No burrs: go/no-go`."""
    lines = normalize("NFC", designations).splitlines()
    if len(lines) > MAX_LINES:
        raise ValidationError(
            {"designations": _("Add at most %(most)s lines at a time.") % {"most": MAX_LINES}}
        )
    characteristics, problems = [], []
    for number, line in enumerate(lines, 1):
        try:
            characteristics += _unfold_line(number, line.strip()) if line.strip() else []
        except standards.DesignationError as error:
            place = {"number": number, "line": line.strip()[:60], "cause": error.message(language())}
            problems.append(_("Line %(number)s, “%(line)s”: %(cause)s") % place)
    if problems:
        raise ValidationError({"designations": problems})
    return characteristics


def _unfold_line(number: int, line: str) -> list[Characteristic]:
    named = _NAMED.fullmatch(line)
    name, designation = (named["name"].strip(), named["designation"]) if named else ("", line)
    if name and fold(designation).replace(" ", "") in _GO_NO_GO:
        return [from_drawing(attribute("check", name, DRAWING), number)]
    specification = standards.resolve(designation)
    return [_frozen(number, name, specification, item) for item in specification.characteristics]


def from_drawing(item: standards.Characteristic, line: int = 1) -> Characteristic:
    """An unsaved characteristic whose limits no designation gave."""
    specification = standards.Specification(designation=item.name, standard="", characteristics=(item,))
    return _frozen(line, "", specification, item)


def _caveats(item: standards.Characteristic) -> list[str]:
    """For a certificate. The drawing's own limits settle a doubt, though they may equal the table's."""
    if item.replaces:
        return [note for note in item.replaces.caveats if not note.startswith("Unconfirmed")]
    return [note for note in item.caveats if note != THIN_EVIDENCE]


def _frozen(
    line: int, name: str, specification: standards.Specification, item: standards.Characteristic
) -> Characteristic:
    names, tabled = frozen(item.name), item.replaces or item
    if name:
        names = {code: name if len(specification) == 1 else f"{name}: {own}" for code, own in names.items()}
    characteristic = Characteristic(
        line=line,
        key=item.key,
        name=names["en"],
        name_vi=names["vi"] if names["vi"] != names["en"] else "",
        kind=item.kind.value,
        unit=item.unit,
        nominal=item.nominal,
        lower=item.lower,
        upper=item.upper,
        sampling="all" if item.every_piece else "fixed:1" if item.destructive else "",
        destructive=item.destructive,
        designation=specification.designation,
        designation_notes=[frozen(note) for note in specification.notes],
        standard=specification.standard,
        standard_source=frozen(tabled.source),
        standard_notes=[frozen(note) for note in item.notes],
        standard_caveats=[frozen(note) for note in _caveats(item)],
        standard_kind=tabled.kind.value,
        standard_lower=tabled.lower,
        standard_upper=tabled.upper,
        standard_unconfirmed=item.unconfirmed,
        from_unconfirmed_size=bool(item.replaces) and item.unconfirmed,
        natural_zero=item.natural_zero,
        every_piece=item.every_piece,
    )
    characteristic.thread_form = item.thread
    return characteristic
