from typing import Any

import django_filters
from django.http import FileResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.accounts.viewsets import RecordViewSet
from inspections.analysis.studies import services
from inspections.analysis.studies.models import MAX_PIECES, Study, StudyReading
from inspections.analysis.studies.report import report
from inspections.analysis.studies.results import RATINGS, Results
from inspections.common.api import FILE, ReasonSerializer, RecordSerializer, Upload, validated
from inspections.common.filters import id_filter


class VariationComponentSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(help_text="ev, av, grr, pv or tv")
    sd = serializers.FloatField()
    percent_of_total = serializers.FloatField(allow_null=True)
    percent_of_tolerance = serializers.FloatField(allow_null=True)


class StudyMethodSerializer(serializers.Serializer[Any]):
    components = VariationComponentSerializer(many=True)
    ndc = serializers.IntegerField(allow_null=True)


class AnovaLineSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    df = serializers.IntegerField()
    ss = serializers.FloatField()
    ms = serializers.FloatField(allow_null=True)
    f = serializers.FloatField(allow_null=True)
    p = serializers.FloatField(allow_null=True)
    f_over_interaction = serializers.FloatField(allow_null=True)


class StudyResultsSerializer(serializers.Serializer[Any]):
    rating = serializers.ChoiceField(list(RATINGS))
    warnings = serializers.ListField(child=serializers.CharField(), source="cautions")
    anova = StudyMethodSerializer()
    average_and_range = StudyMethodSerializer()
    anova_table = AnovaLineSerializer(many=True, source="lines")
    is_pooled = serializers.BooleanField()


class StudySerializer(RecordSerializer):
    appraisers = serializers.ListField(child=serializers.CharField())
    pieces = serializers.ListField(child=serializers.CharField())
    results = serializers.SerializerMethodField()

    class Meta:
        model = Study
        exclude = ["opened_by", "finished_by"]

    @extend_schema_field(StudyResultsSerializer(allow_null=True))
    def get_results(self, study: Study) -> Any:
        return StudyResultsSerializer(Results(study)).data if study.finished_at else None


class NewStudySerializer(RecordSerializer):
    appraisers = serializers.ListField(child=serializers.CharField())
    pieces = serializers.IntegerField(min_value=2, max_value=MAX_PIECES, default=10)

    class Meta:
        model = Study
        fields = ["gauge", "feature", "unit", "tolerance", "appraisers", "pieces", "trials"]


class StudyFileSerializer(RecordSerializer):
    file = Upload()

    class Meta:
        model = Study
        fields = ["gauge", "feature", "unit", "tolerance", "file"]


class StudyReadingSerializer(RecordSerializer):
    uid = serializers.UUIDField(required=False, help_text="Send the same one again, and nothing is added.")
    entered_by = serializers.CharField(read_only=True)

    class Meta:
        model = StudyReading
        exclude = ["id", "study"]
        extra_kwargs = {"value": {"required": True, "help_text": "Null empties the cell."}}


class StudyFilter(django_filters.FilterSet):  # type: ignore[misc]
    gauge = id_filter("gauge_id")


class StudyViewSet(RecordViewSet):
    """Gauge R&R studies. A finished one has `results`."""

    roles, write_roles = STAFF, SUPERVISORS
    queryset = Study.objects.prefetch_related("readings")
    serializer_class = StudySerializer
    filterset_class = StudyFilter

    @extend_schema(request=NewStudySerializer, responses={201: StudySerializer})
    def create(self, request: Request) -> Response:
        return self.respond(services.set_up(by=self.user, **validated(NewStudySerializer, request)), 201)

    def destroy(self, request: Request, pk: str) -> Response:
        """Discard a study that has no readings."""
        services.discard(by=self.user, study=self.get_object())
        return Response(status=204)

    @extend_schema(request=StudyFileSerializer, responses={201: StudySerializer})
    @action(detail=False, methods=["post"], url_path="from-file")
    def from_file(self, request: Request) -> Response:
        """Import a whole study."""
        return self.respond(
            services.import_study(by=self.user, **validated(StudyFileSerializer, request)), 201
        )

    @extend_schema(
        responses=StudyReadingSerializer(many=True), parameters=[OpenApiParameter("superseded", bool)]
    )
    @action(detail=True, filter_backends=[], write_roles=STAFF)
    def readings(self, request: Request, pk: str) -> Response:
        """The readings in force; with `superseded`, every reading, oldest first."""
        readings = list(self.get_object().readings.select_related("entered_by"))
        if not serializers.BooleanField().to_internal_value(request.query_params.get("superseded", "false")):
            readings = [
                last for last in {each.cell: each for each in readings}.values() if last.value is not None
            ]
        return self.paged(readings, StudyReadingSerializer, "superseded")

    @extend_schema(request=StudyReadingSerializer(many=True), responses={201: StudySerializer})
    @readings.mapping.post
    def record(self, request: Request, pk: str) -> Response:
        """Record readings: all of them, or none. Appraisers, pieces and trials count from 1."""
        study = self.get_object()
        entries = validated(StudyReadingSerializer, request, many=True, max_length=study.size)
        services.record_all(by=self.user, study=study, entries=entries)
        return self.respond(study, 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], write_roles=STAFF)
    def finish(self, request: Request, pk: str) -> Response:
        """Close the study, and work out its results."""
        return self.respond(services.finish(by=self.user, study=self.get_object()))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def reopen(self, request: Request, pk: str) -> Response:
        """Open a finished study for corrections."""
        study = self.get_object()
        return self.respond(
            services.reopen(by=self.user, study=study, **validated(ReasonSerializer, request))
        )

    @extend_schema(responses=FILE)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        """The report; 404 until the study is finished."""
        return report(self.get_object())
