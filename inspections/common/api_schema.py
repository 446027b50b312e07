"""What the OpenAPI description says of every route."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ResolvedComponent

REFUSAL = {
    "type": "object",
    "description": "Messages under the field that they concern, or else under `detail`.",
    "properties": {
        "detail": {"type": "string"},
        "entries": {
            "type": "array",
            "description": "Of readings: why each entry was refused.",
            "items": {
                "type": "object",
                "properties": {
                    "index": {"type": "integer"},
                    "code": {"type": "string", "enum": ["invalid", "gauge", "reason", "far", "collision"]},
                    "message": {"type": "string"},
                    "suggestion": {"type": "string"},
                },
            },
        },
    },
    "additionalProperties": {"type": "array", "items": {"type": "string"}},
}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **options: Any) -> Any:
        if operation := super().get_operation(*args, **options):
            refusal = ResolvedComponent("Refusal", ResolvedComponent.SCHEMA, REFUSAL, object="Refusal")
            self.registry.register_on_missing(refusal)
            content = {"application/json": {"schema": refusal.ref}}
            operation["responses"]["4XX"] = {"description": "Refused.", "content": content}
        return operation
