from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.accounts.viewsets import ChangeSerializer, RecordViewSet, RowViewSet
from inspections.common.api import FILE, ReasonSerializer, RecordSerializer, validated
from inspections.common.uploads import file_response
from inspections.plans import revisions, services
from inspections.plans.filters import PartFilter
from inspections.plans.models import Characteristic, Part, Plan


class Lines(serializers.ListField):
    """Designations, such as `M12-6AZ`, `Height: 10.8 0/-0.43` or `No burrs: go/no-go`."""

    child = serializers.CharField()

    def to_internal_value(self, data: Any) -> Any:
        return "\n".join(super().to_internal_value([data] if isinstance(data, str) else data))


class DesignationsSerializer(serializers.Serializer[Any]):
    designations = Lines(help_text=Lines.__doc__)


class CharacteristicSerializer(RecordSerializer):
    tolerance = serializers.CharField(
        write_only=True, required=False, help_text="Sets both limits: `0/-0.3`, `h11`."
    )
    unconfirmed = serializers.BooleanField(read_only=True)
    confirmed_by = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = Characteristic
        read_only_fields = ["plan", "key", "designation", "unit", "confirmed_at"]
        fields = [
            *("id", *read_only_fields, *revisions.CHARACTERISTIC_FIELDS),
            *("tolerance", "source", "notes", "unconfirmed", "confirmed_by"),
        ]


class PlanSerializer(RecordSerializer):
    characteristics = CharacteristicSerializer(many=True, read_only=True)
    released_by = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = Plan
        read_only_fields = ["part", "revision", "status", "released_at"]
        fields = ["id", *read_only_fields, "released_by", "reason", *revisions.PLAN_FIELDS, "characteristics"]


class PartSerializer(RecordSerializer):
    draft_plan = serializers.IntegerField(source="draft_plan.pk", read_only=True, allow_null=True)
    released_plan = serializers.IntegerField(source="released_plan.pk", read_only=True, allow_null=True)

    class Meta:
        model = Part
        fields = ["id", "number", "name", "draft_plan", "released_plan"]


class NewPartSerializer(PartSerializer):
    designations = Lines(required=False, help_text=Lines.__doc__)

    class Meta(PartSerializer.Meta):
        fields = ["number", "name", "designations"]


class DifferenceSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    action = serializers.CharField()
    changes = ChangeSerializer(many=True)


class PartViewSet(RecordViewSet):
    """Parts. Each has at most one released plan and one draft."""

    roles, write_roles = STAFF, SUPERVISORS
    queryset = Part.objects.prefetch_related("plans")
    serializer_class = PartSerializer
    filterset_class = PartFilter

    @extend_schema(request=NewPartSerializer)
    def create(self, request: Request) -> Response:
        """Create a part, and the draft of its first plan."""
        return self.respond(
            services.create_part(by=self.user, **validated(NewPartSerializer, request)).part, 201
        )

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.respond(services.change_part(by=self.user, part=self.get_object(), **self.fields()))


class PlanViewSet(RecordViewSet):
    """Revisions of inspection plans. Only a draft can be changed or deleted."""

    roles, write_roles = STAFF, SUPERVISORS
    queryset = Plan.objects.select_related("released_by").prefetch_related("characteristics__confirmed_by")
    serializer_class = PlanSerializer
    filterset_fields = ["part", "status"]

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.respond(services.change_plan(by=self.user, plan=self.get_object(), **self.fields()))

    def destroy(self, request: Request, pk: str) -> Response:
        services.discard_draft(by=self.user, plan=self.get_object())
        return Response(status=204)

    @extend_schema(request=DesignationsSerializer)
    @action(detail=True, methods=["post"])
    def characteristics(self, request: Request, pk: str) -> Response:
        """Add the characteristics of these designations."""
        plan, fields = self.get_object(), validated(DesignationsSerializer, request)
        return self.respond(services.add_characteristics(by=self.user, plan=plan, **fields))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def release(self, request: Request, pk: str) -> Response:
        """Freeze this draft and put it in force."""
        return self.respond(services.release_plan(by=self.user, plan=self.get_object()))

    @extend_schema(request=ReasonSerializer, responses={201: PlanSerializer})
    @action(detail=True, methods=["post"])
    def revise(self, request: Request, pk: str) -> Response:
        """Start the part's next revision from this plan."""
        plan, fields = self.get_object(), validated(ReasonSerializer, request)
        return self.respond(revisions.start_revision(by=self.user, plan=plan, **fields), 201)

    @extend_schema(request=PartSerializer, responses={201: PlanSerializer})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        """Create a part whose first draft starts from this plan."""
        plan, fields = self.get_object(), validated(PartSerializer, request)
        return self.respond(revisions.copy_plan(by=self.user, plan=plan, **fields), 201)

    @extend_schema(responses=DifferenceSerializer(many=True))
    @action(detail=True, url_path=r"compare/(?P<other>\d{1,18})", filter_backends=[])
    def compare(self, request: Request, pk: str, other: int) -> Response:
        """What changed from this plan to the other."""
        differences = revisions.compare(self.get_object(), get_object_or_404(Plan, pk=other))
        return self.paged(differences, DifferenceSerializer)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def drawing(self, request: Request, pk: str) -> FileResponse:
        """The attached drawing."""
        return file_response(self.get_object().drawing)


class CharacteristicViewSet(RowViewSet):
    """The characteristics of plans. Their changes are in the plan's history."""

    roles, write_roles = STAFF, SUPERVISORS
    queryset = Characteristic.objects.select_related("confirmed_by").order_by("plan", "line", "pk")
    serializer_class = CharacteristicSerializer
    filterset_fields = ["plan", "key"]

    def partial_update(self, request: Request, pk: str) -> Response:
        found = self.get_object()
        return self.respond(
            services.change_characteristic(by=self.user, characteristic=found, **self.fields())
        )

    def destroy(self, request: Request, pk: str) -> Response:
        """Remove all the characteristics of its designation. To drop one, set `included` to false."""
        services.remove_designation(by=self.user, characteristic=self.get_object())
        return Response(status=204)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        """Confirm an unconfirmed value."""
        return self.respond(services.confirm_characteristic(by=self.user, characteristic=self.get_object()))
