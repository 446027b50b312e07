from typing import Any

from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.accounts import services, tokens
from inspections.accounts.access import VISITOR, Roles
from inspections.accounts.filters import NameFilter
from inspections.accounts.models import ADMINISTRATORS, EVERYONE, STAFF, Customer, Token, User
from inspections.accounts.viewsets import RecordViewSet, RowViewSet
from inspections.common.api import RecordSerializer, validated


class CustomerSerializer(RecordSerializer):
    contacts = serializers.ListField(
        child=serializers.EmailField(), required=False, help_text="Certificates are emailed to these."
    )

    class Meta:
        model = Customer
        fields = ["id", "name", "address", "language", "contacts", "is_active"]
        extra_kwargs = {"name": {"validators": []}, "is_active": {"default": True}}


class CustomerViewSet(RecordViewSet):
    """The companies that lots are made for."""

    roles, write_roles = STAFF, ADMINISTRATORS
    queryset = Customer.objects.all()
    serializer_class = CustomerSerializer
    filterset_class = NameFilter

    def create(self, request: Request) -> Response:
        return self.respond(services.save_customer(by=self.user, **self.fields()), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.respond(services.save_customer(by=self.user, customer=self.get_object(), **self.fields()))


class CredentialsSerializer(serializers.Serializer[Any]):
    username = serializers.CharField(write_only=True)
    password = serializers.CharField(write_only=True, trim_whitespace=False)
    name = serializers.CharField(write_only=True, default="", max_length=100, help_text="What it is for.")
    id = serializers.IntegerField(read_only=True)
    token = serializers.CharField(read_only=True)


class TokenSerializer(RecordSerializer):
    username = serializers.CharField(source="user.username")

    class Meta:
        model = Token
        fields = ["id", "name", "username", "created_at"]


class TokenViewSet(RowViewSet):
    """Your API tokens, or for an administrator everyone's."""

    roles: Roles = EVERYONE
    write_roles: Roles = EVERYONE
    serializer_class = TokenSerializer

    def initialize_request(self, request: Any, *args: Any, **options: Any) -> Request:
        if request.method == "POST":  # the password vouches for it, whatever stale token comes along
            self.authentication_classes, self.write_roles = [], {VISITOR}
        return super().initialize_request(request, *args, **options)

    def get_queryset(self) -> QuerySet[Token]:
        return tokens.revocable_by(self.user) if self.user.is_authenticated else Token.objects.none()

    @extend_schema(request=CredentialsSerializer, responses={200: CredentialsSerializer}, auth=[])
    def create(self, request: Request) -> Response:
        """Trade a username and password for a token, to be sent as `Authorization: Token …`."""
        fields = validated(CredentialsSerializer, request)
        name = fields.pop("name")
        if not isinstance(user := authenticate(request, **fields), User):
            raise ValidationError(_("The username or password is wrong."))
        token = tokens.issue_token(user, name)
        return Response({"id": Token.objects.get(digest=tokens.digest(token)).pk, "token": token})

    def destroy(self, request: Request, pk: str) -> Response:
        """Revoke the token."""
        tokens.revoke_token(by=self.user, token=self.get_object())
        return Response(status=204)
