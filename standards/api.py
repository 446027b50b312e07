"""Limits and the calculators over HTTP. The serializers only describe the answers, for the schema."""

from typing import Any

from django.urls import path
from django.utils.translation import get_language
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from standards import calculators
from standards.designation import resolve
from standards.errors import DesignationError, InputError
from standards.specification import Kind
from standards.tcvn4243.torque import Load
from standards.text import Text, translate


def _text(help_text: str = "", *, null: bool = False) -> serializers.CharField:
    return serializers.CharField(help_text=help_text or None, allow_null=null)


def _texts() -> serializers.ListField:
    return serializers.ListField(child=_text())


def _rating(name: str) -> Any:
    fields: dict[str, Any] = {
        "diameter": _text("mm"),
        "K": _text("MPa"),
        "stress": _text("Permissible torsional stress, MPa"),
        "torque": _text("N·m"),
        "source": _text(),
        "unconfirmed": serializers.BooleanField(),
        "notes": _texts(),
    }
    return inline_serializer(name, fields, allow_null=True)


_DESIGNATION = OpenApiParameter("designation", required=True, description="Such as `M12-6AZ` or `25H7/g6`.")
_REFUSAL = inline_serializer("LimitsRefusal", {"detail": _text(), "suggestions": _texts()})
_CHARACTERISTICS = inline_serializer(
    "LimitsCharacteristic",
    {
        "key": _text(),
        "name": _text(),
        "kind": _text(f"One of: {', '.join(Kind)}."),
        "unit": _text(),
        **{name: _text(null=True) for name in ("nominal", "lower", "upper")},
        "source": _text(),
        "unconfirmed": serializers.BooleanField(),
        "notes": _texts(),
    },
    many=True,
)
_LIMITS = inline_serializer(
    "Limits",
    {"designation": _text(), "standard": _text(), "notes": _texts(), "characteristics": _CHARACTERISTICS},
)
_WIRES = inline_serializer(
    "OverWires",
    {
        "key": _text(),
        "internal": serializers.BooleanField(help_text="If so, sizes are between balls."),
        "best_wire": _text(),
        "wire": _text(),
        "basic": _text("Size over wires at the basic pitch diameter."),
        "lower": _text("Least size over wires, rounded up.", null=True),
        "upper": _text("Greatest size over wires, rounded down.", null=True),
        "unconfirmed": serializers.BooleanField(),
        "pitch_diameter": _text(null=True),
        "verdict": _text("pass, fail or unjudged.", null=True),
    },
)
_TORQUE = inline_serializer(
    "Torque", {"permissible": _rating("PermissibleTorque"), "smallest": _rating("SmallestShaftEnd")}
)


class _RefusingView(APIView):
    takes: tuple[str, ...] = ("designation",)

    def initial(self, request: Request, *args: Any, **options: Any) -> None:
        super().initial(request, *args, **options)
        if unknown := sorted({*request.query_params} - {*self.takes, "format"}):
            names = {"name": unknown[0][:40], "names": ", ".join(self.takes)}
            raise InputError(Text("“%(name)s” is not taken here. Use: %(names)s.", **names))

    def handle_exception(self, exc: Exception) -> Response:
        if not isinstance(exc, InputError):
            return super().handle_exception(exc)
        suggestions = exc.suggestions if isinstance(exc, DesignationError) else ()
        return Response({"detail": translate(exc.reason, get_language()), "suggestions": suggestions}, 400)


class LimitsView(_RefusingView):
    @extend_schema(parameters=[_DESIGNATION], responses={200: _LIMITS, 400: _REFUSAL})
    def get(self, request: Request) -> Response:
        """The characteristics of a designation, with their limits and sources."""
        return Response(resolve(request.query_params.get("designation", "")).as_json(get_language()))


class WiresView(_RefusingView):
    takes = ("designation", "key", "wire", "size")

    @extend_schema(
        parameters=[
            _DESIGNATION,
            OpenApiParameter("key", description="Which pitch diameter of a pair: `D2` or `d2`."),
            OpenApiParameter("wire", description="Diameter of the wires or balls, mm. The best by default."),
            OpenApiParameter("size", description="A size measured over the wires or between the balls, mm."),
        ],
        responses={200: _WIRES, 400: _REFUSAL},
    )
    def get(self, request: Request) -> Response:
        """A thread's limits as sizes over wires, and the pitch diameter that a measured size gives."""
        specification = resolve(request.query_params.get("designation", ""))
        return Response(calculators.over_wires(specification, request.query_params))


class TorqueView(_RefusingView):
    takes = ("diameter", "torque", "K", "strength", "hardness", "load", "radial_force")

    @extend_schema(
        parameters=[
            OpenApiParameter("diameter", description="Of the shaft end, mm."),
            OpenApiParameter("torque", description="To be carried, N·m."),
            OpenApiParameter("K", description="The factor of Table 6. Refused beside a material or a load."),
            OpenApiParameter("strength", description="Tensile strength of the shaft, MPa."),
            OpenApiParameter("hardness", description="HB, in place of the strength."),
            OpenApiParameter("load", enum=[load.value for load in Load], default=Load.STEADY.value),
            OpenApiParameter("radial_force", description="At the middle of the shaft end, N."),
        ],
        responses={200: _TORQUE, 400: _REFUSAL},
    )
    def get(self, request: Request) -> Response:
        """The permissible torque of a shaft end, and the smallest shaft end for a torque (TCVN 4243:1986)."""
        return Response(calculators.torque(request.query_params, get_language()))


urlpatterns = [
    path("limits/", LimitsView.as_view(), name="api-limits"),
    path("limits/wires/", WiresView.as_view(), name="api-limits-wires"),
    path("limits/torque/", TorqueView.as_view(), name="api-limits-torque"),
]
