from django.db.models import Exists, OuterRef
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.accounts.models import STAFF
from inspections.accounts.viewsets import RecordViewSet
from inspections.common.api import FILE, PAGING, RecordSerializer, filtered, validated
from inspections.common.text import language
from inspections.common.uploads import file_response
from inspections.lots import serializers as shapes
from inspections.lots import services
from inspections.lots.filters import InspectionFilter, ReadingFilter
from inspections.lots.gauging import recalled, warnings_about
from inspections.lots.models import SeverityDecision
from inspections.lots.readings import record_readings
from inspections.lots.severity import decide_severity, severity_of
from inspections.plans import api as plans
from standards.text import translate


class InspectionViewSet(RecordViewSet):
    """Inspections of lots."""

    roles = write_roles = STAFF
    queryset = services.listed()
    filterset_class = InspectionFilter

    def get_serializer_class(self) -> type[shapes.InspectionSerializer]:
        return shapes.InspectionSerializer if self.action == "list" else shapes.AssessedInspectionSerializer

    @extend_schema(request=shapes.NewInspectionSerializer)
    def create(self, request: Request) -> Response:
        """Open a lot under the part's released plan."""
        fields = validated(shapes.NewInspectionSerializer, request)
        return self.respond(services.open_inspection(by=self.user, **fields), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.respond(
            services.change_inspection(by=self.user, inspection=self.get_object(), **self.fields())
        )

    @extend_schema(
        responses=shapes.ReadingSerializer(many=True),
        parameters=[
            OpenApiParameter("piece", int),
            OpenApiParameter("characteristic", description="Its key."),
            OpenApiParameter("superseded", bool, description="Include replaced and withdrawn readings."),
        ],
    )
    @action(detail=True, filter_backends=[])
    def readings(self, request: Request, pk: str) -> Response:
        """The readings in force."""
        readings = self.get_object().readings.select_related("characteristic", "entered_by")
        readings = filtered(ReadingFilter, request, readings, "superseded", *PAGING)
        if not serializers.BooleanField().to_internal_value(request.query_params.get("superseded", "false")):
            readings = readings.in_force()
        suspects = recalled(readings).filter(pk=OuterRef("pk"))
        return self.paged(
            readings.annotate(recalled=Exists(suspects)), shapes.ReadingSerializer, *request.query_params
        )

    @extend_schema(
        request=shapes.EntrySerializer(many=True), responses={201: shapes.RecordedReadingsSerializer}
    )
    @readings.mapping.post
    def record(self, request: Request, pk: str) -> Response:
        """Record, replace or withdraw readings: all of them, or none. The verdicts are the server's."""
        inspection, begun = self.get_object(), timezone.now()
        readings = record_readings(
            by=self.user, inspection=inspection, entries=shapes.entries_in(request.data)
        )
        if retried := [reading for reading in readings if reading.gauge_id and reading.entered_at < begun]:
            suspects = set(recalled(inspection.readings.filter(pk__in=[reading.pk for reading in retried])))
            for reading in retried:
                vars(reading)["recalled"] = reading in suspects
        recorded = {
            "verdict": inspection.verdict,
            "readings": readings,
            "warnings": shapes.ignored_fields(request.data) + warnings_about(readings),
        }
        return Response(shapes.RecordedReadingsSerializer(recorded).data, 201)

    @extend_schema(responses=shapes.PieceSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def pieces(self, request: Request, pk: str) -> Response:
        """Serial numbers."""
        return self.paged(self.get_object().pieces.all(), shapes.PieceSerializer)

    @extend_schema(request=shapes.PieceSerializer(many=True), responses={204: None})
    @pieces.mapping.post
    def set_serials(self, request: Request, pk: str) -> Response:
        """Give pieces their serial numbers: all of them, or none."""
        inspection, pieces = self.get_object(), validated(shapes.PieceSerializer, request, many=True)
        serials = {piece["number"]: piece["serial"] for piece in pieces}
        services.set_serials(by=self.user, inspection=inspection, serials=serials)
        return Response(status=204)

    @extend_schema(responses=shapes.NoteSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def notes(self, request: Request, pk: str) -> Response:
        """Notes and photos."""
        return self.paged(self.get_object().notes.select_related("by"), shapes.NoteSerializer)

    @extend_schema(request=shapes.NoteSerializer, responses={201: shapes.NoteSerializer})
    @notes.mapping.post
    def add_note(self, request: Request, pk: str) -> Response:
        """Add a note; with a photo, as multipart form data."""
        inspection, fields = self.get_object(), validated(shapes.NoteSerializer, request)
        note = services.add_note(by=self.user, inspection=inspection, **fields)
        return Response(shapes.NoteSerializer(note).data, 201)

    @extend_schema(responses=FILE)
    @action(detail=True, url_path=r"notes/(?P<note>\d{1,18})/photo")
    def photo(self, request: Request, pk: str, note: int) -> FileResponse:
        """The photo of a note."""
        return file_response(get_object_or_404(self.get_object().notes, pk=note).photo)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        """Hand the lot to a supervisor."""
        return self.respond(services.submit(by=self.user, inspection=self.get_object()))


class SeveritySerializer(RecordSerializer):
    discontinued = serializers.BooleanField(read_only=True)

    class Meta:
        model = SeverityDecision
        fields = ["severity", "reason", "discontinued"]


class PartViewSet(plans.PartViewSet):
    __doc__ = plans.PartViewSet.__doc__

    @extend_schema(request=SeveritySerializer, responses=SeveritySerializer)
    @action(detail=True, methods=["get", "post"])
    def severity(self, request: Request, pk: str) -> Response:
        """The severity of ISO 2859-1 inspection for the part's next lot, and why. A supervisor can set it."""
        part = self.get_object()
        if request.method == "POST":
            decide_severity(by=self.user, part=part, **validated(SeveritySerializer, request))
        state = severity_of(part)
        reason = translate(state.reason, language())
        return Response({"severity": state.severity, "reason": reason, "discontinued": state.discontinued})
