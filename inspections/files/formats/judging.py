"""A whole file against a designation, or against its own limits."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

from inspections.files.formats.collector import listed
from inspections.files.formats.designating import in_unit_of, limits_by
from inspections.files.formats.records import Document, Feature, Measurement, Problem, describe
from inspections.files.formats.text import Text
from inspections.files.formats.units import is_length
from inspections.statistics.capability import Capability, Tolerance, capability
from inspections.statistics.control import Kind
from standards import Specification, Verdict
from standards.numbers import digits
from standards.text import translate
from standards.verdict import judge

INCOMPLETE = "incomplete"


class Judged(NamedTuple):
    measurement: Measurement
    against: Feature  # with the name, unit and limits that were used
    value: Decimal | bool  # in that unit
    verdict: Verdict

    @property
    def shown(self) -> str:
        if isinstance(self.value, bool):
            return "pass" if self.value else "fail"
        return f"{self.value:f}"


@dataclass
class Report:
    document: Document  # with what judging added to its problems and notes
    readings: list[Judged] = field(default_factory=list)

    @property
    def verdict(self) -> str:
        verdicts = {reading.verdict for reading in self.readings}
        if Verdict.FAIL in verdicts:
            return Verdict.FAIL
        if not verdicts or any(problem.blocking for problem in self.document.problems):
            return INCOMPLETE
        return Verdict.PASS if verdicts == {Verdict.PASS} else Verdict.UNJUDGED

    def by_characteristic(self) -> dict[str, list[Judged]]:
        groups = defaultdict(list)
        for reading in self.readings:
            groups[reading.against.id].append(reading)
        return groups

    def as_json(self, language: str) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "problems": [translate(describe(problem), language) for problem in self.document.problems],
            "notes": [translate(note, language) for note in self.document.notes],
            "format": self.document.format,
            "pieces": len(self.document.pieces),
            "readings": [
                {
                    "piece": each.measurement.piece,
                    "characteristic": each.against.id,
                    "place": each.measurement.place,
                    "value": each.shown,
                    "unit": each.against.unit,
                    "lower": digits(each.against.lower),
                    "upper": digits(each.against.upper),
                    "verdict": each.verdict,
                }
                for each in self.readings
            ],
            "characteristics": [
                {"characteristic": name, **_statistics(readings)}
                for name, readings in self.by_characteristic().items()
            ],
        }


def capability_of(readings: list[Judged]) -> Capability:
    """Of a measured characteristic, with its readings as individuals in the order of the file."""
    feature = readings[0].against
    tolerance = Tolerance.of(feature.lower, feature.upper, feature.natural_zero)
    return capability(Kind.INDIVIDUALS, [[float(each.value) for each in readings]], tolerance)


def _statistics(readings: list[Judged]) -> dict[str, Any]:
    if isinstance(readings[0].value, bool):
        return {
            "n": len(readings),
            **dict.fromkeys(("mean", "sd", "cp", "cpk", "pp", "ppk", "intervals", "chart")),
            "warnings": [],
        }
    return capability_of(readings).as_json()


def judge_document(document: Document, specification: Specification | None = None, unit: str = "") -> Report:
    """Judge every reading afresh. `unit` is that of the lengths for which the file states none."""
    document = replace(document, problems=list(document.problems), notes=list(document.notes))
    report = Report(document)
    written = {feature.id: feature for feature in document.features}
    limits = written | (limits_by(specification, document, unit) if specification else {})
    stated = {each.unit for each in written.values() if is_length(each.unit) and not each.designation}
    if unit and (others := stated - {unit}):
        message = Text("The file states its own unit, %(unit)s, which was used.", unit=listed(sorted(others)))
        document.problems.append(Problem(message, blocking=False))
    if document.needs_unit and not unit and not specification:
        document.notes.append(
            Text("The file states no unit. Its readings were compared with its own limits.")
        )

    for each in document.measurements:
        against, value = limits[each.feature], each.value
        if isinstance(value, bool):
            verdict = Verdict.PASS if value else Verdict.FAIL
        else:
            if against is not written[each.feature]:
                value = in_unit_of(against.unit, value, written[each.feature], unit) or value
            verdict = judge(value, against.lower, against.upper, natural_zero=against.natural_zero)
        report.readings.append(Judged(each, against, value, verdict))
    document.problems += _omissions(report, list(limits.values())) + _disagreements(report)
    return report


def _omissions(report: Report, features: list[Feature]) -> list[Problem]:
    """Nothing unmeasured passes."""
    document = report.document
    if not report.readings:
        return [Problem(Text("The file holds no readings."))]
    # By name, since a file may change a characteristic's limits from one piece to the next.
    measured: dict[str, Counter[str]] = {
        each.key or each.name: Counter()
        for each in features
        if each.key or each.lower is not None or each.upper is not None
    }
    for each in report.readings:
        measured.setdefault(each.against.key or each.against.name, Counter())[each.measurement.piece] += 1
    problems = []
    for name, counts in measured.items():
        most = max(counts.values(), default=1)
        if short := len(document.pieces) - sum(count == most for count in counts.values()):
            first = next(piece for piece in document.pieces if counts[piece] < most)
            message = Text(
                "%(name)s lacks a reading on %(count)s of %(pieces)s pieces, first on piece %(piece)s.",
                name=name,
                count=short,
                pieces=len(document.pieces),
                piece=first,
            )
            problems.append(Problem(message))
    if document.unread_sheets:
        problems.append(Problem(Text("Save each sheet as a file of its own to judge them all.")))
    if document.unread_columns:
        message = Text(
            "Number these columns if they are pieces, or else delete them: %(names)s.",
            names=listed(document.unread_columns),
        )
        problems.append(Problem(message))
    if unjudged := {each.against.id: None for each in report.readings if each.verdict == Verdict.UNJUDGED}:
        message = Text("Not judged, for want of limits: %(names)s.", names=listed(unjudged))
        problems.append(Problem(message, blocking=False))
    return problems


def _disagreements(report: Report) -> list[Problem]:
    problems = []
    for each in report.readings:
        said, place = each.measurement.passed_in_file, each.measurement
        facts = {"piece": place.piece, "name": each.against.id, "value": each.shown}
        if said is True and each.verdict == Verdict.FAIL:
            message = Text(
                "Piece %(piece)s, %(name)s: %(value)s fails, but the file says it passes.", **facts
            )
        elif said is False and each.verdict == Verdict.PASS:
            message = Text(
                "Piece %(piece)s, %(name)s: %(value)s passes, but the file says it fails.", **facts
            )
        else:
            continue
        problems.append(Problem(message, place.row, place.column, blocking=False))
    not_passing = [each.measurement for each in report.readings if each.verdict != Verdict.PASS]
    return problems + unexplained_failures(report.document, not_passing)


def unexplained_failures(document: Document, not_passing: list[Measurement]) -> list[Problem]:
    """Whole rows and pieces that the file marks as failed, though all their readings pass."""
    problems = []
    for row in sorted(document.failed_rows - {each.row for each in not_passing}):
        message = Text("Every reading here passes, but the file says that the row fails.")
        problems.append(Problem(message, row, blocking=False))
    if pieces := document.failed_pieces - {each.piece for each in not_passing}:
        message = Text(
            "No reading of these pieces fails, but the file says they do: %(names)s.",
            names=listed(sorted(pieces)),
        )
        problems.append(Problem(message, blocking=False))
    return problems
