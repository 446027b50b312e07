from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.accounts.api import CustomerSerializer
from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.accounts.viewsets import RecordViewSet
from inspections.certificates import reports
from inspections.certificates.api import CertificateSerializer
from inspections.common.api import FILE, ReasonSerializer, RecordSerializer, validated, validated_query
from inspections.gauges import api as gauges
from inspections.lots import api as lots
from inspections.lots.models import Disposition, Inspection, Nonconformance
from inspections.lots.serializers import InspectionSerializer
from inspections.review import dispositions, services
from inspections.review.filters import NonconformanceFilter
from inspections.review.recall import recall


class FirstArticleSerializer(serializers.Serializer[Any]):
    piece = serializers.IntegerField(default=1, min_value=1)


class ObstaclesSerializer(serializers.Serializer[Any]):
    obstacles = serializers.ListField(child=serializers.CharField())


class InspectionViewSet(lots.InspectionViewSet):
    __doc__ = lots.InspectionViewSet.__doc__

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], write_roles=SUPERVISORS)
    def approve(self, request: Request, pk: str) -> Response:
        """Approve the lot and issue its certificate: see `certificates/?inspection=`."""
        return self.respond(services.approve(by=self.user, inspection=self.get_object()))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], write_roles=SUPERVISORS, url_path="return", url_name="return")
    def return_to_inspector(self, request: Request, pk: str) -> Response:
        """Send the lot back to the inspector."""
        return self._with_reason(services.return_to_inspector)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], write_roles=SUPERVISORS)
    def reject(self, request: Request, pk: str) -> Response:
        """Reject the lot and open a nonconformance: see `nonconformances/?inspection=`."""
        return self._with_reason(services.reject)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], write_roles=SUPERVISORS)
    def cancel(self, request: Request, pk: str) -> Response:
        """Cancel an inspection that was opened by mistake."""
        return self._with_reason(services.cancel)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """An inspection report of the lot as it stands, as a PDF. It is not a certificate."""
        return reports.inspection_report(self.get_object())

    @extend_schema(parameters=[FirstArticleSerializer], responses=FILE)
    @action(detail=True, url_path="first-article")
    def first_article(self, request: Request, pk: str) -> HttpResponse:
        """A first-article report of one piece, as a PDF."""
        query = validated_query(FirstArticleSerializer, request)
        return reports.first_article_report(self.get_object(), **query)

    @extend_schema(responses=ObstaclesSerializer)
    @action(detail=True, roles=SUPERVISORS)
    def obstacles(self, request: Request, pk: str) -> Response:
        """What would keep you from approving the lot as it stands."""
        return Response({"obstacles": services.obstacles_to_approval(self.get_object(), self.user)})

    @extend_schema(responses=FILE)
    @action(detail=True, roles=SUPERVISORS)
    def preview(self, request: Request, pk: str) -> HttpResponse:
        """The certificate that approval would issue, watermarked; 404 unless it is submitted with a pass."""
        return reports.preview(self.get_object())

    def _with_reason(self, decide: Callable[..., Inspection]) -> Response:
        inspection = self.get_object()
        return self.respond(
            decide(by=self.user, inspection=inspection, **validated(ReasonSerializer, self.request))
        )


class DispositionSerializer(RecordSerializer):
    class Meta:
        model = Disposition
        fields = ["kind", "quantity", "concession", "reinspection", "lost_in_rework"]


class NonconformanceSerializer(RecordSerializer):
    dispositions = DispositionSerializer(many=True)
    closed_by = serializers.CharField(allow_null=True)

    class Meta:
        model = Nonconformance
        exclude = ["search"]


class DisposalSerializer(serializers.Serializer[Any]):
    cause = serializers.CharField()
    quantities = serializers.DictField(
        child=serializers.IntegerField(min_value=0),
        help_text=f"Pieces by disposition, adding up to the lot: {', '.join(Disposition.Kind.values)}.",
    )
    concession = serializers.CharField(required=False, allow_blank=True)


class NonconformanceViewSet(RecordViewSet):
    """The records of rejected lots."""

    roles, write_roles = STAFF, SUPERVISORS
    queryset = Nonconformance.objects.select_related("closed_by").prefetch_related(
        "dispositions__reinspection"
    )
    serializer_class = NonconformanceSerializer
    filterset_class = NonconformanceFilter

    @extend_schema(request=DisposalSerializer)
    @action(detail=True, methods=["post"])
    def dispose(self, request: Request, pk: str) -> Response:
        """State the cause, account for every piece, and close the record."""
        record, fields = self.get_object(), validated(DisposalSerializer, request)
        return self.respond(dispositions.dispose(by=self.user, nonconformance=record, **fields))


class RecallSerializer(serializers.Serializer[Any]):
    failed = gauges.CalibrationSerializer()
    last_good = gauges.CalibrationSerializer(allow_null=True)
    inspections = InspectionSerializer(many=True)
    certificates = CertificateSerializer(many=True)
    customers = CustomerSerializer(many=True)


class GaugeViewSet(gauges.GaugeViewSet):
    __doc__ = gauges.GaugeViewSet.__doc__

    @extend_schema(responses=RecallSerializer)
    @action(detail=True, url_path=r"calibrations/(?P<calibration>\d{1,18})/recall")
    def recall(self, request: Request, pk: str, calibration: int) -> Response:
        """All that the gauge touched between its last good calibration and this failed one."""
        failed = get_object_or_404(self.get_object().calibrations, pk=calibration, passed=False)
        return Response(RecallSerializer(recall(failed)).data)
