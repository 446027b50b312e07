from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.accounts.models import STAFF, SUPERVISORS, today
from inspections.accounts.viewsets import RecordViewSet
from inspections.common.api import FILE, ReasonSerializer, RecordSerializer, validated
from inspections.common.uploads import file_response
from inspections.gauges import services
from inspections.gauges.filters import GaugeFilter
from inspections.gauges.forms import CalibrationForm, GaugeForm
from inspections.gauges.models import Calibration, Gauge, GaugeStatus


class CalibrationSerializer(RecordSerializer):
    passed = serializers.BooleanField(default=True)
    recorded_by = serializers.CharField(read_only=True)

    class Meta:
        model = Calibration
        fields = ["id", *CalibrationForm.Meta.fields, "struck_out_reason", "recorded_by", "recorded_at"]
        read_only_fields = ["struck_out_reason"]


class GaugeSerializer(RecordSerializer):
    status = serializers.SerializerMethodField()
    calibrations = CalibrationSerializer(many=True, read_only=True)

    class Meta:
        model = Gauge
        fields = ["id", *GaugeForm.Meta.fields, "status", "calibrations"]

    def get_status(self, gauge: Gauge) -> GaugeStatus:
        return gauge.status(today())


class GaugeViewSet(RecordViewSet):
    """The gauge register."""

    roles, write_roles = STAFF, SUPERVISORS
    queryset = services.register().prefetch_related("calibrations__recorded_by")
    serializer_class = GaugeSerializer
    filterset_class = GaugeFilter

    def create(self, request: Request) -> Response:
        return self.respond(services.save_gauge(by=self.user, **self.fields()), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.respond(services.save_gauge(by=self.user, gauge=self.get_object(), **self.fields()))

    @extend_schema(request=CalibrationSerializer, responses={201: CalibrationSerializer})
    @action(detail=True, methods=["post"])
    def calibrations(self, request: Request, pk: str) -> Response:
        """Record a calibration."""
        gauge, fields = self.get_object(), validated(CalibrationSerializer, request)
        calibration = services.record_calibration(by=self.user, gauge=gauge, **fields)
        return Response(CalibrationSerializer(calibration).data, 201)

    @extend_schema(responses=FILE)
    @action(detail=True, url_path=r"calibrations/(?P<calibration>\d{1,18})/certificate")
    def certificate(self, request: Request, pk: str, calibration: int) -> FileResponse:
        """The file attached to a calibration."""
        return file_response(get_object_or_404(self.get_object().calibrations, pk=calibration).certificate)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], url_path=r"calibrations/(?P<calibration>\d{1,18})/strike-out")
    def strike_out(self, request: Request, pk: str, calibration: int) -> Response:
        """Mark a calibration as entered by mistake."""
        found = get_object_or_404(self.get_object().calibrations, pk=calibration)
        fields = validated(ReasonSerializer, request)
        return self.respond(services.strike_out_calibration(by=self.user, calibration=found, **fields))
