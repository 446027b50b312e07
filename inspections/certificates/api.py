from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.accounts.models import EVERYONE, STAFF, SUPERVISORS
from inspections.accounts.viewsets import RecordViewSet
from inspections.certificates import archive, delivery, services
from inspections.certificates.filters import CertificateFilter
from inspections.certificates.models import Certificate, Delivery
from inspections.certificates.snapshot import public_data
from inspections.common.api import FILE, ReasonSerializer, RecordSerializer, validated
from inspections.common.uploads import file_response


class CertificateSerializer(RecordSerializer):
    class Meta:
        model = Certificate
        fields = [
            *("id", "number", "code", "kind", "status", "issued_on", "inspection", "customer"),
            *("order", "lot_number", "part_number", "part_name"),
            *("certified_quantity", "nonconforming_count", "sha256"),
            *("standing", "ended_on", "reason", "replaces"),
        ]


class DeliverySerializer(RecordSerializer):
    class Meta:
        model = Delivery
        fields = ["to", "is_revocation", "status", "attempts", "sent_at", "error"]


class SendSerializer(serializers.Serializer[Any]):
    to = serializers.EmailField(required=False, help_text="One of the customer's contacts; or else all.")


class ReissueSerializer(ReasonSerializer):
    order = serializers.CharField(max_length=60, required=False, allow_blank=True)
    material = serializers.CharField(max_length=100, required=False, allow_blank=True)
    heat_number = serializers.CharField(max_length=60, required=False, allow_blank=True)


class CertificateViewSet(RecordViewSet):
    """Certificates. A customer sees only their own, and only once they are ready."""

    roles, write_roles = EVERYONE, SUPERVISORS
    serializer_class = CertificateSerializer
    filterset_class = CertificateFilter

    def get_queryset(self) -> QuerySet[Certificate]:
        return services.visible_to(self.user) if self.user.is_authenticated else Certificate.objects.none()

    @extend_schema(responses=FILE)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        """The PDF; 404 until the certificate's status is `ready`."""
        certificate = self.get_object()
        return file_response(certificate.file, download_as=certificate.file_name)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def data(self, request: Request, pk: str) -> Response:
        """All that the certificate says, in the format that its PDF embeds."""
        return Response(public_data(self.get_object().snapshot))

    @extend_schema(responses=FILE, filters=True)
    @action(detail=False)
    def zip(self, request: Request) -> FileResponse:
        """The PDFs of the certificates that match the filters, 500 at most."""
        return archive.zip_response(self.filter_queryset(self.get_queryset()))

    @extend_schema(responses=DeliverySerializer(many=True))
    @action(detail=True, roles=STAFF, filter_backends=[])
    def deliveries(self, request: Request, pk: str) -> Response:
        """Its emails."""
        return self.paged(self.get_object().deliveries.all(), DeliverySerializer)

    @extend_schema(request=SendSerializer)
    @action(detail=True, methods=["post"])
    def send(self, request: Request, pk: str) -> Response:
        """Email it again, or if it is revoked, the news of that."""
        certificate, fields = self.get_object(), validated(SendSerializer, request)
        return self.respond(delivery.send_certificate(by=self.user, certificate=certificate, **fields))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        """Revoke it, and tell the customer."""
        certificate, fields = self.get_object(), validated(ReasonSerializer, request)
        return self.respond(services.revoke_certificate(by=self.user, certificate=certificate, **fields))

    @extend_schema(request=ReissueSerializer, responses={201: CertificateSerializer})
    @action(detail=True, methods=["post"])
    def reissue(self, request: Request, pk: str) -> Response:
        """Replace it with a new certificate, which is returned."""
        certificate, fields = self.get_object(), validated(ReissueSerializer, request)
        return self.respond(
            services.reissue_certificate(by=self.user, certificate=certificate, **fields), 201
        )

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Render a failed certificate again."""
        return self.respond(services.retry_certificate(certificate=self.get_object()))
