from io import BytesIO
from typing import Any, cast

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.text import get_valid_filename
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inspections.accounts.access import require
from inspections.accounts.models import EVERYONE, STAFF, SUPERVISORS, User
from inspections.accounts.viewsets import RowViewSet
from inspections.common.api import FILE, filtered, validated, validated_query
from inspections.common.uploads import file_response
from inspections.files import exports, lists, services
from inspections.files import serializers as shapes
from inspections.files.drafting import draft_from_file
from inspections.files.models import Import
from inspections.lots.models import Inspection
from inspections.plans.api import PartSerializer
from inspections.plans.models import Plan


class ImportViewSet(RowViewSet):
    """Files of readings. A large one is `checking` or `importing` for a while: ask again."""

    roles = write_roles = STAFF
    queryset = Import.objects.select_related("by")
    serializer_class = shapes.ImportSerializer
    filterset_fields = ["inspection", "status"]

    @extend_schema(request={"multipart/form-data": shapes.NewImportSerializer})
    def create(self, request: Request) -> Response:
        """Upload a file, and get its preview in `report`. Nothing is imported until `confirm/`."""
        return self.respond(
            services.upload(by=self.user, **validated(shapes.NewImportSerializer, request)), 201
        )

    @extend_schema(request=shapes.ImportChoicesSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Correct how the file is read and matched."""
        record, choices = self.get_object(), validated(shapes.ImportChoicesSerializer, request, partial=True)
        return self.respond(services.choose(by=self.user, record=record, **choices))

    def destroy(self, request: Request, pk: str) -> Response:
        """Discard a file that has not been imported."""
        services.discard(record=self.get_object())
        return Response(status=204)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        """Import every reading of the preview, or none."""
        return self.respond(services.confirm(by=self.user, record=self.get_object()))

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("companion", bool)])
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The original file, or the second of a pair."""
        record = self.get_object()
        file = record.companion if request.query_params.get("companion") == "true" else record.file
        return file_response(file, download_as=file.name.rpartition("/")[2])


class DraftView(APIView):
    write_roles = SUPERVISORS
    parser_classes = [MultiPartParser]

    @extend_schema(request=shapes.PartFileSerializer, responses={201: shapes.DraftedPartSerializer})
    def post(self, request: Request) -> Response:
        """Create a part whose draft plan has the limits in a file."""
        plan, warnings = draft_from_file(
            by=cast(User, request.user), **validated(shapes.PartFileSerializer, request)
        )
        return Response({**PartSerializer(plan.part).data, "warnings": warnings}, 201)


def _download(data: bytes, name: str) -> FileResponse:
    kind = "text/csv; charset=utf-8" if name.endswith(".csv") else None
    return FileResponse(
        BytesIO(data), as_attachment=True, filename=get_valid_filename(name), content_type=kind
    )


class ReadingsExport(APIView):
    roles = STAFF

    @extend_schema(operation_id="inspections_export", responses=FILE)
    def get(self, request: Request, pk: int, suffix: str) -> FileResponse:
        """An inspection's readings as `xlsx`, `csv` or `dfq` (Q-DAS)."""
        inspection = get_object_or_404(Inspection, pk=pk)
        if suffix not in ("xlsx", "csv", "dfq"):
            raise Http404
        name = f"{inspection.plan.part.number}_{inspection}.{suffix}"
        return _download(exports.inspection_file(inspection, suffix), name)


class LotSheet(APIView):
    roles = STAFF

    @extend_schema(operation_id="inspections_blank_sheet", responses=FILE)
    def get(self, request: Request, pk: int) -> FileResponse:
        """A blank sheet for this lot's sample, to fill in and import."""
        lot = get_object_or_404(Inspection, pk=pk)
        sheet = exports.blank_sheet(lot.plan, lot.sample_size, lot=lot.lot_number, order=lot.order)
        return _download(sheet, f"{lot.plan.part.number}_{lot}_blank.xlsx")


class PlanSheet(APIView):
    roles = STAFF

    class QuantitySerializer(serializers.Serializer[Any]):
        quantity = serializers.IntegerField(min_value=1, default=50, help_text="Of the lot.")

    @extend_schema(operation_id="plans_blank_sheet", responses=FILE, parameters=[QuantitySerializer])
    def get(self, request: Request, pk: int) -> FileResponse:
        """A blank sheet for this plan, to fill in and import."""
        plan, query = get_object_or_404(Plan, pk=pk), validated_query(self.QuantitySerializer, request)
        sheet = exports.blank_sheet(plan, lambda item: item.rule.plan(query["quantity"]).size)
        return _download(sheet, f"{plan.part.number}_{plan.revision}_blank.xlsx")


class ListExport(APIView):
    roles = EVERYONE

    @extend_schema(operation_id="exports_retrieve", responses=FILE)
    def get(self, request: Request, name: str, suffix: str) -> FileResponse:
        """`inspections`, `nonconformances`, `certificates`, `gauges` or `parts` as `xlsx` or `csv`.

        It takes the filters of that list.
        """
        if name not in lists.LISTS or suffix not in ("xlsx", "csv"):
            raise Http404
        listed = lists.LISTS[name]
        require(request.user, listed.roles)
        rows = filtered(listed.filterset, request, listed.rows(cast(User, request.user)))
        return _download(listed.write(rows, suffix), f"{name}.{suffix}")


urlpatterns = [
    path("parts/from-file/", DraftView.as_view(), name="api-part-from-file"),
    path("plans/<int:pk>/blank.xlsx", PlanSheet.as_view(), name="api-plan-sheet"),
    path("inspections/<int:pk>/blank.xlsx", LotSheet.as_view(), name="api-inspection-sheet"),
    path(
        "inspections/<int:pk>/readings.<slug:suffix>", ReadingsExport.as_view(), name="api-inspection-export"
    ),
    path("exports/<slug:name>.<slug:suffix>", ListExport.as_view(), name="api-export"),
]
