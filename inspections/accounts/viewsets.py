"""What the API of every stage is built on."""

from typing import Any, cast

from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ReadOnlyModelViewSet

from inspections.accounts import audit
from inspections.accounts.access import Roles
from inspections.accounts.models import STAFF, AuditEntry, User
from inspections.common.api import PAGING, Localized, RecordSerializer, filtered, refuse_unknown, validated


class ChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    before = Localized()
    after = Localized()


class AuditEntrySerializer(RecordSerializer):
    by = serializers.CharField(read_only=True)
    changes = ChangeSerializer(many=True, read_only=True)

    class Meta:
        model = AuditEntry
        fields = ["at", "by", "action", "about", "reason", "changes"]


class RowViewSet(ReadOnlyModelViewSet[Any]):
    """Rows that are read here, and written by services."""

    roles: Roles = ()
    write_roles: Roles = ()
    lookup_value_regex = r"\d{1,18}"

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def filter_queryset(self, queryset: Any) -> Any:
        if self.detail:
            return queryset
        if filterset := DjangoFilterBackend().get_filterset_class(self, queryset):
            return filtered(filterset, self.request, queryset, *PAGING)
        refuse_unknown(self.request.query_params, PAGING)
        return queryset

    def fields(self) -> Any:
        """The request's body, checked for shape."""
        serializer_class: Any = self.get_serializer_class()
        return validated(serializer_class, self.request, partial=self.request.method == "PATCH")

    def respond(self, record: Any, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=record.pk)).data, status)

    def paged(self, rows: Any, serializer_class: type[serializers.Serializer[Any]], *taken: str) -> Response:
        refuse_unknown(self.request.query_params, [*taken, *PAGING])
        return self.get_paginated_response(serializer_class(self.paginate_queryset(rows), many=True).data)


class RecordViewSet(RowViewSet):
    """Rows that have an audit trail."""

    @extend_schema(responses=AuditEntrySerializer(many=True))
    @action(detail=True, roles=STAFF, filter_backends=[])
    def history(self, request: Request, pk: str) -> Response:
        """The audit trail, newest first."""
        return self.paged(audit.trail(self.get_object()), AuditEntrySerializer)
