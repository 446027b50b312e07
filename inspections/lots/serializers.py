from functools import cache
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from inspections.common.api import Localized, RecordSerializer
from inspections.common.text import language
from inspections.lots.assessment import assess
from inspections.lots.entries import Entry
from inspections.lots.models import Inspection, LotVerdict, Note, Piece, Reading, Severity
from inspections.plans.models import Part

MAX_ENTRIES = 10_000


class EntrySerializer(serializers.Serializer[Any]):
    piece = serializers.IntegerField(min_value=0, max_value=10**9)
    characteristic = serializers.CharField(max_length=40, help_text="Its key in the plan, such as `D2`.")
    place = serializers.IntegerField(required=False, min_value=0, max_value=10**4)
    value = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="`11.250`, `11,250`, `pass` or `fail`."
    )
    in_inches = serializers.BooleanField(required=False)
    wire = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=200,
        help_text="The value is a size over wires, or between balls, of this diameter in mm.",
    )
    gauge = serializers.IntegerField(required=False, allow_null=True)
    withdraw = serializers.BooleanField(required=False, help_text="Empty the cell.")
    void = serializers.BooleanField(required=False, help_text="A destructive test that must be repeated.")
    reason = serializers.CharField(required=False, allow_blank=True, max_length=2000)
    uid = serializers.UUIDField(required=False, help_text="Send the same one again, and nothing is added.")
    seen = serializers.ListField(
        child=serializers.UUIDField(),
        required=False,
        help_text="Refuse if the cell holds a reading whose uid is not among these.",
    )
    ask_if_far = serializers.BooleanField(required=False, help_text="Refuse a value far from its band.")

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and "unit" in data:  # ignored, it would turn inches into millimetres
            raise serializers.ValidationError(
                {"unit": [_("A value is in its characteristic's unit, or else in_inches.")]}
            )
        return super().to_internal_value(data)


def ignored_fields(data: Any) -> list[str]:
    """A verdict that comes with a reading is never used. Neither it nor a misspelt field goes unmentioned."""
    names = {name for row in (data if isinstance(data, list) else [data]) for name in row}
    unknown = sorted(names - EntrySerializer().fields.keys())
    return [_("The field “%(name)s” was ignored.") % {"name": name} for name in unknown]


def entries_in(data: Any) -> list[Entry]:
    """The entries of a request: a list of them, or one alone."""
    rows = data if isinstance(data, list) else [data]
    return [Entry(**fields) for fields in _entries_field(language()).run_validation(rows)]


@cache
def _entries_field(language: str) -> serializers.ListSerializer[Any]:
    """Making it takes longer than using it. It keeps its messages in the language of their first use."""
    return serializers.ListSerializer(child=EntrySerializer(), max_length=MAX_ENTRIES)


class ReadingSerializer(RecordSerializer):
    characteristic = serializers.CharField(source="characteristic.key")
    entered_by = serializers.CharField()
    recalled = serializers.BooleanField(default=False, help_text="Its gauge has since failed a calibration.")

    class Meta:
        model = Reading
        exclude = ["inspection"]


class RecordedReadingsSerializer(serializers.Serializer[Any]):
    verdict = serializers.ChoiceField(LotVerdict.choices, help_text="The lot's.")
    readings = ReadingSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


class PieceSerializer(RecordSerializer):
    class Meta:
        model = Piece
        fields = ["number", "serial"]
        extra_kwargs = {"serial": {"required": True}}


class NoteSerializer(RecordSerializer):
    by = serializers.CharField(read_only=True)

    class Meta:
        model = Note
        fields = ["id", "piece", "text", "photo", "by", "at"]


class SamplingGroupSerializer(serializers.Serializer[Any]):
    rule = serializers.CharField()
    size = serializers.IntegerField(source="sample.size")
    accept = serializers.IntegerField(source="sample.accept")
    reject = serializers.IntegerField(source="sample.reject")
    unconfirmed = serializers.BooleanField(source="sample.unconfirmed")
    characteristics = serializers.SerializerMethodField()
    nonconforming_pieces = serializers.SerializerMethodField()
    missing = serializers.IntegerField()
    verdict = serializers.ChoiceField(LotVerdict.choices)

    def get_nonconforming_pieces(self, group: Any) -> list[int]:
        return sorted(group.nonconforming)

    def get_characteristics(self, group: Any) -> list[str]:
        return [characteristic.key for characteristic in group.characteristics]


class AssessmentSerializer(serializers.Serializer[Any]):
    groups = SamplingGroupSerializer(many=True)
    missing = serializers.IntegerField()
    destroyed_quantity = serializers.IntegerField()
    conforming_quantity = serializers.IntegerField()


class InspectionSerializer(RecordSerializer):
    part = serializers.IntegerField(source="plan.part_id", read_only=True)
    revision = serializers.CharField(source="plan.revision", read_only=True)
    severity = serializers.ChoiceField(["", *Severity.values], read_only=True)
    severity_reason = Localized()
    inspector = serializers.SerializerMethodField(help_text="The id that lists are filtered by.")
    opened_by = serializers.CharField(read_only=True)
    submitted_by = serializers.CharField(read_only=True, allow_null=True)
    decided_by = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = Inspection
        read_only_fields = [
            *("plan", "origin", "status", "verdict", "reason"),
            *("opened_at", "submitted_at", "decided_at"),
        ]
        fields = [
            *("id", "part", "revision", "customer", "order", "lot_number", "quantity"),
            *("material", "heat_number", *read_only_fields),
            *("severity", "severity_reason", "inspector", "opened_by", "submitted_by", "decided_by"),
        ]

    def get_inspector(self, inspection: Inspection) -> int:
        return inspection.submitted_by_id or inspection.opened_by_id


class AssessedInspectionSerializer(InspectionSerializer):
    assessment = AssessmentSerializer(read_only=True)

    class Meta(InspectionSerializer.Meta):
        fields = [*InspectionSerializer.Meta.fields, "assessment"]

    def to_representation(self, instance: Any) -> Any:
        instance.assessment = assess(instance)
        return super().to_representation(instance)


class NewInspectionSerializer(RecordSerializer):
    part = serializers.PrimaryKeyRelatedField(queryset=Part.objects.all())

    class Meta:
        model = Inspection
        fields = ["part", "customer", "order", "lot_number", "quantity", "material", "heat_number"]
