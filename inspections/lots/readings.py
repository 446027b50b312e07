"""Recording readings: the one way in, for the grid, the API and imports."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property

from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.accounts.models import User, today
from inspections.common.text import language, nfc
from inspections.common.transactions import in_turn
from inspections.gauges.models import Gauge
from inspections.gauges.services import gauges_by_id
from inspections.lots import gauging, rows
from inspections.lots.assessment import progress
from inspections.lots.checklist import checklist_of
from inspections.lots.entries import EntriesRefused, Entry, Refusal, measure
from inspections.lots.models import MEASURED, Inspection, Reading, ReadingVerdict
from inspections.lots.questions import ask_about
from inspections.lots.services import require_editable
from inspections.plans.models import Characteristic
from standards import ReadingError


@in_turn()
def record_readings(*, by: User, inspection: Inspection, entries: Sequence[Entry]) -> list[Reading]:
    """Store every entry, or none."""
    batch = _locked_batch(inspection, by, entries)
    readings, refusals = {}, {}
    for index, outcome in enumerate(batch.outcomes):
        if isinstance(outcome, Reading) and (cell := outcome.cell) not in readings:
            readings[cell] = outcome
        else:
            refusals[index] = (
                outcome if isinstance(outcome, Refusal) else Refusal(_("This cell is given twice."))
            )
    if refusals:
        raise EntriesRefused(entries, refusals)
    batch.save()
    return list(readings.values())


@in_turn()
def record_each(*, by: User, inspection: Inspection, entries: Sequence[Entry]) -> list[Reading | Refusal]:
    """Store the entries that can be stored, and say of each other one why not."""
    batch = _locked_batch(inspection, by, entries)
    batch.save()
    return batch.outcomes


def _locked_batch(inspection: Inspection, by: User, entries: Sequence[Entry]) -> "Batch":
    rows.lock(inspection)
    require_editable(inspection)
    return Batch(inspection, by, entries)


class Batch:
    """What some entries would do to an inspection. `save()` does it, under the inspection's lock."""

    def __init__(self, inspection: Inspection, by: User, entries: Sequence[Entry]) -> None:
        self.inspection, self.checklist = inspection, checklist_of(inspection.plan)
        self.blank = Reading(inspection=inspection, entered_by=by, entered_at=timezone.now())
        self.gauges = gauges_by_id(entry.gauge for entry in entries if entry.gauge)
        self.register = Gauge.objects.all()  # read only if a required gauge is not named
        known = self._known(entries) if inspection.measured else []
        self.by_uid = {reading.uid: reading for reading in known}
        self.current = {reading.cell: reading for reading in known if reading.is_current}
        self.added: list[Reading] = []
        self.superseded: list[Reading] = []
        self.outcomes = [self._outcome(entry) for entry in entries]

    def save(self) -> None:
        if stored := [old.pk for old in self.superseded if old.pk]:
            Reading.objects.filter(pk__in=stored).update(is_current=False)
        rows.insert(self.added)
        measured = self.inspection.measured
        for step, readings in ((1, self.added), (-1, self.superseded)):
            for reading in readings:
                rule = self.checklist.rule_of[reading.characteristic_id]
                measured[rule] = measured.get(rule, 0) + step * (reading.verdict in MEASURED)
        self.inspection.verdict = progress(self.inspection).verdict
        rows.store_progress(self.inspection)

    def _known(self, entries: Sequence[Entry]) -> list[Reading]:
        """The stored readings that the entries may repeat or replace."""
        columns, last = self.checklist.by_key, self.inspection.last_piece
        return rows.known(
            self.inspection,
            uids=[entry.uid for entry in entries],
            pieces={entry.piece for entry in entries if 1 <= entry.piece <= last},
            characteristics={columns[key].id for key in columns.keys() & {e.characteristic for e in entries}},
        )

    @cached_property
    def day(self) -> date:
        return today()

    def _outcome(self, entry: Entry) -> Reading | Refusal:
        try:
            return self._enter(entry)
        except ReadingError as error:
            return Refusal(error.message(language()))
        except Refusal as refusal:
            return refusal

    def _enter(self, entry: Entry) -> Reading:
        characteristic = self._characteristic(entry)
        reading = self.blank.copy_for(
            characteristic,
            uid=entry.uid,
            piece=entry.piece,
            place=entry.place,
            reason=nfc(entry.reason),
        )
        cell = reading.cell
        previous, retried = self.current.get(cell), self.by_uid.get(entry.uid)
        if entry.withdraw or entry.void:
            _empty(reading, entry, previous)
        else:
            if retried:  # its gauge may have fallen due since
                reading.calibration_id, reading.uncertainty = retried.calibration_id, retried.uncertainty
            else:
                self._attach_gauge(reading, characteristic, entry)
            measure(reading, entry)
        if retried:
            if not _same(retried, reading):
                raise Refusal(_("This uid belongs to another reading."))
            return retried
        if previous and not entry.void and _same(previous, reading):
            return previous
        ask_about(reading, entry, previous)

        if previous:
            previous.is_current = False
            self.superseded.append(previous)
        self.current[cell] = self.by_uid[entry.uid] = reading
        self.added.append(reading)
        return reading

    def _characteristic(self, entry: Entry) -> Characteristic:
        if (characteristic := self.checklist.by_key.get(entry.characteristic)) is None:
            raise Refusal(
                _("The plan judges only these: %(keys)s.") % {"keys": ", ".join(self.checklist.by_key)}
            )
        sample = self.inspection.samples[self.checklist.rule_of[characteristic.id]]
        if not 1 <= entry.piece <= sample["size"]:
            raise Refusal(_("The sample has no piece %(piece)s.") % {"piece": entry.piece})
        if not 1 <= entry.place <= characteristic.places:
            raise Refusal(_("This characteristic has no place %(place)s.") % {"place": entry.place})
        return characteristic

    def _attach_gauge(self, reading: Reading, characteristic: Characteristic, entry: Entry) -> None:
        if entry.gauge is None:
            if gauging.is_required(characteristic, self.register):
                raise Refusal(_("Choose the gauge that you used."), "gauge")
            return
        if (gauge := self.gauges.get(entry.gauge)) is None:
            raise Refusal(_("There is no such gauge."), "gauge")
        if objection := gauging.objection(gauge, characteristic, self.day):
            raise Refusal(objection, "gauge")
        reading.gauge, reading.calibration, reading.uncertainty = gauge, gauge.calibration, gauge.uncertainty


def _empty(reading: Reading, entry: Entry, previous: Reading | None) -> None:
    if entry.value or (entry.withdraw and entry.void):
        raise Refusal(_("Give a value, a withdrawal or a void test, but only one of them."))
    if entry.void and not reading.characteristic.destructive:
        raise Refusal(_("Only a test that destroys the piece can be void. Withdraw the reading."))
    if entry.withdraw and previous is None and entry.seen is None:
        raise Refusal(_("There is no reading to withdraw."))
    reading.verdict = ReadingVerdict.VOID if entry.void else ReadingVerdict.WITHDRAWN


def _same(one: Reading, other: Reading) -> bool:
    facts = ("cell", "verdict", "value", "entered", "wire", "calibration_id", "uncertainty")
    return all(str(getattr(one, name)) == str(getattr(other, name)) for name in facts)
