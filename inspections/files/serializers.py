from typing import Any

from rest_framework import serializers

from inspections.common.api import RecordSerializer, Upload
from inspections.files import formats
from inspections.files.matching import LENGTH_UNITS
from inspections.files.models import Import
from inspections.lots.models import Inspection
from inspections.plans.api import PartSerializer


class FilesSerializer(serializers.Serializer[Any]):
    files = serializers.ListField(child=Upload(), help_text="One file, or two that belong together.")


class NewImportSerializer(FilesSerializer):
    inspection = serializers.PrimaryKeyRelatedField(queryset=Inspection.objects.all())
    again = serializers.BooleanField(
        default=False, help_text="Preview it anew, though it is imported already."
    )


class PartFileSerializer(FilesSerializer):
    number = serializers.CharField(
        required=False, help_text="The part number; by default the one in the file."
    )
    name = serializers.CharField(required=False)
    unit = serializers.ChoiceField(["mm", "in"], required=False, help_text="Where the file states none.")


class SheetLayoutSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField(required=False, allow_blank=True, trim_whitespace=False)
    heading_row = serializers.IntegerField(required=False, min_value=0, max_value=10**6)
    shape = serializers.ChoiceField(list(formats.SHAPES), required=False)
    roles = serializers.DictField(child=serializers.ChoiceField(list(formats.ROLES)), required=False)


class ImportChoicesSerializer(serializers.Serializer[Any]):
    layout = SheetLayoutSerializer(required=False)
    columns = serializers.DictField(
        child=serializers.CharField(allow_blank=True),
        required=False,
        help_text="By a column's `id`: the key of a characteristic, or `-` to leave it out.",
    )
    gauges = serializers.DictField(
        child=serializers.IntegerField(allow_null=True), required=False, help_text="By key."
    )
    units = serializers.DictField(
        child=serializers.ChoiceField(LENGTH_UNITS),
        required=False,
        help_text="By `id`, where `unit_in_doubt`.",
    )
    leave_out_rest = serializers.BooleanField(required=False)
    unit = serializers.ChoiceField(["", "mm", "in"], required=False, help_text="Where the file states none.")
    first_piece = serializers.IntegerField(required=False, allow_null=True, min_value=1, max_value=10**6)
    reason = serializers.CharField(required=False, allow_blank=True, max_length=2000)


class ImportColumnSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField()
    key = serializers.CharField(help_text="`-` if it is left out, and empty while it is not matched.")
    unit = serializers.CharField()
    unit_in_doubt = serializers.BooleanField()
    gauge = serializers.IntegerField(allow_null=True)
    other_limits = serializers.CharField(help_text="The file's own, where they are not the plan's.")
    verdicts = serializers.DictField(child=serializers.IntegerField())


class ImportListingSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    lines = serializers.ListField(child=serializers.CharField(), help_text="The first 1,000.")


class ImportReportSerializer(serializers.Serializer[Any]):
    format = serializers.CharField()
    notes = serializers.ListField(child=serializers.CharField())
    layout = SheetLayoutSerializer(source="table.layout", allow_null=True, help_text="How a sheet was read.")
    pieces = serializers.DictField(child=serializers.IntegerField(), help_text="count, first, last")
    counts = serializers.DictField(
        child=serializers.IntegerField(), help_text="new, replaced, unchanged, left_out"
    )
    columns = ImportColumnSerializer(many=True)
    problems = ImportListingSerializer()
    warnings = ImportListingSerializer()
    failures = ImportListingSerializer()

    def get_attribute(self, record: Import) -> Any:
        return record.report or None


class DraftedPartSerializer(PartSerializer):
    warnings = serializers.ListField(child=serializers.CharField(), help_text="What to check in the plan.")

    class Meta(PartSerializer.Meta):
        fields = [*PartSerializer.Meta.fields, "warnings"]


class ImportSerializer(RecordSerializer):
    by = serializers.CharField()
    choices = ImportChoicesSerializer()
    report = ImportReportSerializer(allow_null=True)

    class Meta:
        model = Import
        fields = [
            *("id", "inspection", "file", "companion", "sha256", "by", "uploaded_at"),
            *("status", "percent", "error", "choices", "report"),
        ]
