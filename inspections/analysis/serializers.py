from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from inspections.analysis.forms import BaselineForm
from inspections.analysis.models import Baseline
from inspections.analysis.process import Stage
from inspections.common.api import RecordSerializer, Size
from inspections.lots.serializers import InspectionSerializer
from inspections.statistics.capability import Caution
from inspections.statistics.control import Kind

MEASURED_CHARTS = [kind.value for kind in Kind if kind != Kind.P]


class PlaceQuery(serializers.Serializer[Any]):
    place = serializers.IntegerField(required=False, min_value=1, max_value=1000)


class ScopeQuery(serializers.Serializer[Any]):
    weeks = serializers.ChoiceField([1, 4, 13, 52], default=13)
    start = serializers.DateField(required=False)
    end = serializers.DateField(required=False)
    customer = serializers.IntegerField(required=False)
    inspector = serializers.IntegerField(required=False)


class DashboardQuery(ScopeQuery):
    part = serializers.IntegerField(required=False)


class ChartQuery(ScopeQuery, PlaceQuery):
    chart = serializers.ChoiceField(MEASURED_CHARTS, required=False)


class NewBaselineSerializer(PlaceQuery):
    start = serializers.DateField(validators=BaselineForm.base_fields["start"].validators)
    end = serializers.DateField(validators=BaselineForm.base_fields["end"].validators)
    chart = serializers.ChoiceField(MEASURED_CHARTS, required=False)


class BaselineSerializer(RecordSerializer):
    chart = serializers.ChoiceField([kind.value for kind in Kind], source="kind")
    by = serializers.CharField()

    class Meta:
        model = Baseline
        exclude = ["id", "characteristic", "kind"]


class SeriesSerializer(serializers.Serializer[Any]):
    part = serializers.IntegerField(source="characteristic.plan.part_id")
    characteristic = serializers.CharField(source="characteristic.key")
    characteristic_id = serializers.IntegerField(source="characteristic.pk")
    name = serializers.CharField(source="characteristic.label")
    lower = Size(source="characteristic.lower", allow_null=True)
    upper = Size(source="characteristic.upper", allow_null=True)
    place = serializers.IntegerField()
    revisions = serializers.ListField(child=serializers.CharField())
    page = serializers.CharField(source="get_absolute_url")


class EarlyWarningSerializer(serializers.Serializer[Any]):
    series = SeriesSerializer()
    side = serializers.IntegerField(source="drift.side", help_text="1 if rising, -1 if falling.")
    slope = serializers.FloatField(
        source="drift.slope", help_text="For each lot, or each piece if `within_lot`."
    )
    remaining = serializers.IntegerField(source="drift.remaining")
    within_lot = serializers.BooleanField(source="drift.within_lot")
    heading = serializers.CharField()
    message = serializers.CharField()


class CapabilitySerializer(serializers.Serializer[Any]):
    """The same fields as `gaugebook judge` gives."""

    n = serializers.IntegerField()
    mean = serializers.CharField()
    sd = serializers.CharField(allow_null=True)
    cp = serializers.FloatField(allow_null=True)
    cpk = serializers.FloatField(allow_null=True)
    pp = serializers.FloatField(allow_null=True)
    ppk = serializers.FloatField(allow_null=True)
    intervals = serializers.DictField(
        child=serializers.ListField(child=serializers.FloatField(), allow_null=True)
    )
    chart = serializers.ChoiceField(MEASURED_CHARTS)
    warnings = serializers.ListField(child=serializers.ChoiceField([caution.value for caution in Caution]))

    def to_representation(self, instance: Any) -> Any:
        return instance.as_json()


class ChartPlaceSerializer(serializers.Serializer[Any]):
    inspection = serializers.IntegerField(source="sample.lot")
    piece = serializers.IntegerField(allow_null=True)


class ChartValueSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField(allow_null=True)
    centre = serializers.FloatField()
    lower = serializers.FloatField()
    upper = serializers.FloatField()


class ChartPointSerializer(ChartPlaceSerializer):
    location = ChartValueSerializer()
    spread = ChartValueSerializer(allow_null=True)


class ChartSignalSerializer(serializers.Serializer[Any]):
    chart = serializers.ChoiceField(["location", "spread"])
    rule = serializers.IntegerField()
    first = ChartPlaceSerializer()
    last = ChartPlaceSerializer()
    message = serializers.CharField()


class SeriesCapabilitySerializer(serializers.Serializer[Any]):
    series = SeriesSerializer()
    capability = CapabilitySerializer(allow_null=True)


class ControlChartSerializer(SeriesCapabilitySerializer):
    chart = serializers.ChoiceField([kind.value for kind in Kind], source="kind")
    baseline = BaselineSerializer(allow_null=True)
    cpm = serializers.FloatField(allow_null=True)
    signals = ChartSignalSerializer(many=True, source="findings")
    points = serializers.SerializerMethodField()

    @extend_schema_field(ChartPointSerializer(many=True))
    def get_points(self, stage: Stage) -> list[dict[str, Any]]:
        location, spread = stage.control.location, stage.control.spread
        return [
            {
                "inspection": spot.sample.lot,
                "piece": spot.piece,
                "location": location.points[at]._asdict(),
                "spread": spread and spread.points[at]._asdict(),
            }
            for at, spot in enumerate(stage.spots)
        ]


class StatisticsSerializer(serializers.Serializer[Any]):
    statistics = ControlChartSerializer(
        source="stage", allow_null=True, help_text="Null if the period has no readings."
    )
    places = SeriesSerializer(many=True)
    tolerances = SeriesSerializer(many=True)


class ToDoSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    count = serializers.IntegerField(source="number")
    page = serializers.CharField(source="address")


class PeriodSerializer(serializers.Serializer[Any]):
    start = serializers.DateField(source="scope.start")
    end = serializers.DateField(source="scope.end")
    approved = serializers.IntegerField()
    rejected = serializers.IntegerField()
    first_inspections = serializers.IntegerField()
    approved_first_time = serializers.IntegerField()
    first_pass_yield = serializers.FloatField(allow_null=True, help_text="Percent.")


class FrequentFailureSerializer(serializers.Serializer[Any]):
    part = serializers.IntegerField(source="characteristic.plan.part_id")
    characteristic = serializers.CharField(source="characteristic.key")
    lots = serializers.IntegerField()
    readings = serializers.IntegerField()
    cumulative_percent = serializers.IntegerField()


class DashboardSerializer(serializers.Serializer[Any]):
    to_do = ToDoSerializer(many=True)
    waiting = InspectionSerializer(many=True, help_text="The eight that have waited longest.")
    drifting = EarlyWarningSerializer(many=True)
    period = PeriodSerializer()
    periods = PeriodSerializer(many=True)
    failures = FrequentFailureSerializer(many=True)
    least_capable = SeriesCapabilitySerializer(many=True)
