from typing import Any

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.views import APIView

from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.analysis import forms, process
from inspections.analysis import serializers as shapes
from inspections.analysis.dashboard import dashboard
from inspections.analysis.early_warning import warnings_for
from inspections.analysis.studies.api import StudyViewSet
from inspections.common.api import PAGING, refuse_unknown, validated
from inspections.lots.models import Inspection
from inspections.statistics.control import Kind


def _checked(form_class: type[forms.ScopeForm], request: Request) -> forms.ScopeForm:
    refuse_unknown(request.query_params, form_class.base_fields)
    if not (form := form_class(request.query_params)).is_valid():
        raise ValidationError(form.errors.as_data())
    return form


class DashboardView(APIView):
    roles = SUPERVISORS

    @extend_schema(parameters=[shapes.DashboardQuery], responses=shapes.DashboardSerializer)
    def get(self, request: Request) -> Response:
        """The figures of the supervisor's dashboard."""
        return Response(shapes.DashboardSerializer(dashboard(_checked(forms.ScopeForm, request).scope)).data)


class StatisticsView(APIView):
    roles = STAFF

    @extend_schema(parameters=[shapes.ChartQuery], responses=shapes.StatisticsSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """Control charts and capability, over every revision in which the characteristic has these limits."""
        item, form = get_object_or_404(process.charted(), pk=pk), _checked(forms.ChartForm, request)
        history = process.history(item, form.scope, form.cleaned_data["place"], form.cleaned_data["chart"])
        return Response(shapes.StatisticsSerializer(history).data)


class BaselineView(APIView):
    write_roles = SUPERVISORS

    @extend_schema(request=shapes.NewBaselineSerializer, responses={201: shapes.BaselineSerializer})
    def post(self, request: Any, pk: int) -> Response:
        """Fix the control limits on a period, in place of any earlier baseline."""
        item, fields = (
            get_object_or_404(process.charted(), pk=pk),
            validated(shapes.NewBaselineSerializer, request),
        )
        chart = Kind(fields.pop("chart")) if "chart" in fields else None
        baseline = process.fix_limits(by=request.user, item=item, chart=chart, **fields)
        return Response(shapes.BaselineSerializer(baseline).data, 201)

    @extend_schema(parameters=[shapes.PlaceQuery], responses={204: None})
    def delete(self, request: Any, pk: int) -> Response:
        """Let the control limits follow the readings again."""
        place = _checked(forms.ChartForm, request).cleaned_data["place"]
        process.remove_baseline(
            by=request.user, item=get_object_or_404(process.charted(), pk=pk), place=place
        )
        return Response(status=204)


class WarningsView(GenericAPIView[Any]):
    roles, filter_backends = STAFF, ()

    @extend_schema(responses=shapes.EarlyWarningSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The characteristics of an undecided lot that are drifting toward a limit."""
        lot = get_object_or_404(Inspection.objects.select_related("plan__part"), pk=pk)
        refuse_unknown(request.query_params, PAGING)
        warnings: Any = warnings_for(lot)
        page = self.paginate_queryset(warnings)
        return self.get_paginated_response(shapes.EarlyWarningSerializer(page, many=True).data)


router = SimpleRouter()
router.register("studies", StudyViewSet, "api-study")

urlpatterns = [
    path("dashboard/", DashboardView.as_view(), name="api-dashboard"),
    path("characteristics/<int:pk>/statistics/", StatisticsView.as_view(), name="api-statistics"),
    path("characteristics/<int:pk>/baseline/", BaselineView.as_view(), name="api-baseline"),
    path("inspections/<int:pk>/warnings/", WarningsView.as_view(), name="api-warnings"),
    *router.urls,
]
