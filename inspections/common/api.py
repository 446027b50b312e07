"""The plumbing that API views share."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import QuerySet
from django.http import Http404, QueryDict
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import exception_handler

from inspections.common.models import SizeField
from inspections.common.text import Wording, localized
from standards.numbers import digits

PAGING = ("page", "page_size")
FILE = {(200, "*/*"): OpenApiTypes.BINARY}


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """A service's refusal is a 400: by field where it names one, and otherwise under `detail`."""
    if isinstance(error, serializers.ValidationError):
        error = ValidationError(_by_field(error.detail))
    if not isinstance(error, ValidationError):
        return exception_handler(NotFound() if isinstance(error, Http404) else error, context)
    body: dict[str, Any] = ValidationError(error.update_error_dict({})).message_dict
    if general := body.pop(NON_FIELD_ERRORS, None):
        body["detail"] = " ".join(general)
    return Response(body | getattr(error, "particulars", {}), status=400)


def _by_field(detail: Any, path: tuple[str, ...] = ()) -> dict[str, list[str]]:
    """REST framework nests its messages as the request does. Here a path like `0.piece` names the field."""
    if isinstance(detail, dict):
        branches = [
            ((*path, str(key)) if key != "non_field_errors" else path, value) for key, value in detail.items()
        ]
    elif all(isinstance(each, str) for each in detail):
        messages = [detail] if isinstance(detail, str) else detail
        return {".".join(path) or NON_FIELD_ERRORS: [str(each) for each in messages]} if messages else {}
    else:
        branches = [((*path, str(index)), value) for index, value in enumerate(detail)]
    return {name: found for where, value in branches for name, found in _by_field(value, where).items()}


def refuse_unknown(given: Iterable[str], known: Collection[str]) -> None:
    """Passed over in silence, a misspelt name would leave a limit as it was, or a list unfiltered."""
    if unknown := sorted({*given} - {*known, "csrfmiddlewaretoken", "format"}):
        message = _("“%(name)s” is not taken here. Use: %(names)s.")
        raise ValidationError(message % {"name": ", ".join(unknown)[:200], "names": ", ".join(known)})


def _refuse_unknown_fields(serializer: Any, data: Any) -> None:
    fields = getattr(serializer, "child", serializer).fields
    for row in (row for row in (data if isinstance(data, list) else [data]) if isinstance(row, Mapping)):
        # A form names what is nested like `quantities.scrap`.
        names = [re.split(r"[.[]", name)[0] for name in row] if isinstance(row, QueryDict) else row
        refuse_unknown(names, [name for name, field in fields.items() if not field.read_only])
        for name in row:
            if isinstance(fields.get(name), serializers.Serializer):
                _refuse_unknown_fields(fields[name], row[name])


def validated(serializer_class: type[serializers.Serializer[Any]], request: Request, **options: Any) -> Any:
    serializer = serializer_class(data=request.data, **options)
    _refuse_unknown_fields(serializer, request.data)
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


def validated_query(serializer_class: type[serializers.Serializer[Any]], request: Request) -> Any:
    refuse_unknown(request.query_params, (serializer := serializer_class()).fields)
    return serializer.run_validation(request.query_params)


def filtered(filterset: Any, request: Request, rows: QuerySet[Any], *also: str) -> Any:
    refuse_unknown(request.query_params, [*filterset.base_filters, *also])
    if not (filters := filterset(request.query_params, rows)).is_valid():
        raise ValidationError(filters.errors.as_data())
    return filters.qs


class Size(serializers.CharField):
    def to_representation(self, value: Any) -> Any:
        return digits(value)


@extend_schema_field(str)
class Localized(serializers.ReadOnlyField):
    """Frozen words, in the language of the request."""

    def to_representation(self, value: Wording) -> str:
        return localized(value)


class Upload(serializers.FileField):
    """Written as a file; read as its name. The file itself has a route that checks who asks."""

    def to_representation(self, value: Any) -> Any:
        return value.name.rpartition("/")[2] if value else None


class UploadSchema(OpenApiSerializerFieldExtension):
    target_class = Upload

    def map_serializer_field(self, auto_schema: Any, direction: str) -> dict[str, Any]:
        return {"type": "string", **({"format": "binary"} if direction == "request" else {"nullable": True})}


class RecordSerializer(serializers.ModelSerializer[Any]):
    """Shapes only. Rules, uniqueness among them, are the services'."""

    serializer_field_mapping = {**serializers.ModelSerializer.serializer_field_mapping, SizeField: Size}

    def get_validators(self) -> list[Any]:
        return []

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, options = super().build_standard_field(field_name, model_field)
        if field_class is Size:
            options.pop("model_field", None)
        return (Upload if field_class is serializers.FileField else field_class), options


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=2000)
