"""From the verdicts of readings to the verdict of the lot."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from django.db.models import Count, QuerySet

from inspections.lots import rows
from inspections.lots.checklist import Checklist, checklist_of
from inspections.lots.models import Inspection, LotVerdict, Reading, ReadingVerdict
from inspections.plans.models import Characteristic, describe_sampling
from standards.sampling import SamplingPlan
from standards.sampling.rules import Rule


@dataclass
class Group:
    """Characteristics that share a sampling rule. It counts nonconforming pieces, not readings."""

    rule: str
    sample: SamplingPlan
    characteristics: list[Characteristic] = field(default_factory=list)
    nonconforming: set[int] = field(default_factory=set)
    critical_failure: bool = False
    missing: int = 0

    @property
    def description(self) -> str:
        return describe_sampling(Rule.parse(self.rule))

    @property
    def has_critical(self) -> bool:
        return any(characteristic.is_critical for characteristic in self.characteristics)

    @property
    def verdict(self) -> LotVerdict:
        if self.critical_failure or len(self.nonconforming) > self.sample.accept:
            return LotVerdict.FAIL
        return LotVerdict.INCOMPLETE if self.missing else LotVerdict.PASS


@dataclass
class Assessment:
    quantity: int
    groups: list[Group]
    destroyed: set[int]
    voided: int  # each void test destroyed a further piece

    @property
    def verdict(self) -> LotVerdict:
        verdicts = {group.verdict for group in self.groups}
        if LotVerdict.FAIL in verdicts:
            return LotVerdict.FAIL
        return LotVerdict.PASS if verdicts == {LotVerdict.PASS} else LotVerdict.INCOMPLETE

    @property
    def missing(self) -> int:
        return sum(group.missing for group in self.groups)

    @property
    def sample_size(self) -> int:
        return max(group.sample.size for group in self.groups)

    @property
    def nonconforming(self) -> set[int]:
        return set().union(*(group.nonconforming for group in self.groups))

    @property
    def destroyed_quantity(self) -> int:
        return min(len(self.destroyed) + self.voided, self.quantity)

    @property
    def conforming_quantity(self) -> int:
        """The lot, less the pieces that were found nonconforming or were destroyed."""
        return max(self.quantity - self.destroyed_quantity - len(self.nonconforming - self.destroyed), 0)


def assess(inspection: Inspection) -> Assessment:
    """From the stored plan and readings alone. Submission, approval and certificates rest on this."""
    checklist, measured = Checklist(inspection.plan), Counter[str]()
    counts = inspection.readings.in_force().order_by().values_list("characteristic").annotate(Count("pk"))
    for characteristic, count in counts:
        measured[checklist.rule_of[characteristic]] += count
    return _assess(inspection, checklist, measured)


def progress(inspection: Inspection) -> Assessment:
    """The same for a freshly read inspection, by its running count: passing readings cost it nothing."""
    return _assess(inspection, checklist_of(inspection.plan), inspection.measured)


def _assess(inspection: Inspection, checklist: Checklist, measured: Mapping[str, int]) -> Assessment:
    groups = {}
    for rule, characteristics in checklist.by_rule.items():
        sample = SamplingPlan(**inspection.samples[rule])
        cells = sample.size * sum(characteristic.places for characteristic in characteristics)
        groups[rule] = Group(rule, sample, list(characteristics), missing=cells - measured.get(rule, 0))

    for piece, characteristic in rows.nonconforming(inspection):
        group = groups[checklist.rule_of[characteristic]]
        group.nonconforming.add(piece)
        group.critical_failure |= checklist.by_pk[characteristic].is_critical

    assessment = Assessment(inspection.quantity, list(groups.values()), destroyed=set(), voided=0)
    if checklist.destructive:
        tests = inspection.readings.filter(characteristic__in=checklist.destructive)
        assessment.destroyed = set(tests.in_force().order_by().values_list("piece", flat=True))
        # Every verdict is named, so that the index leads straight to these characteristics.
        assessment.voided = _void_tests(tests.filter(verdict__in=ReadingVerdict.values))
    return assessment


def _void_tests(history: QuerySet[Reading]) -> int:
    """A void test that was itself withdrawn never took place."""
    steps = history.order_by("characteristic", "piece", "place", "pk").values_list(
        "characteristic", "piece", "place", "verdict"
    )
    return sum(
        row[3] == ReadingVerdict.VOID and after != (*row[:3], ReadingVerdict.WITHDRAWN)
        for row, after in pairwise([*steps, None])
        if row
    )
