"""An API client that holds each answer to the OpenAPI description, so that every API test checks that too."""

import re
from functools import cache

from drf_spectacular.generators import SchemaGenerator
from jsonschema import Draft7Validator
from rest_framework.test import APIClient


def as_json_schema(node):
    """Strictly: an answer holds no key that the description lacks."""
    if isinstance(node, list):
        return [as_json_schema(each) for each in node]
    if not isinstance(node, dict):
        return node
    node = {key: as_json_schema(value) for key, value in node.items()}
    if node.get("type") == "object" and "properties" in node:
        node.setdefault("additionalProperties", False)
    return {"anyOf": [{"type": "null"}, node]} if node.pop("nullable", False) else node


@cache
def description():
    return as_json_schema(SchemaGenerator().get_schema(public=True))


def check(method, path, status, body):
    paths = description()["paths"]
    found = (
        [path] if path in paths else [p for p in paths if re.fullmatch(re.sub(r"{\w+}", r"\\w+", p), path)]
    )
    if not found or status == 405:
        return
    responses = paths[found[0]][method.lower()]["responses"]
    schema = (responses.get(str(status)) or responses[f"{status // 100}XX"])["content"]["application/json"][
        "schema"
    ]
    Draft7Validator(schema | {"components": description()["components"]}).validate(body)


class Client(APIClient):
    def request(self, **request):
        response = super().request(**request)
        if response.get("Content-Type") == "application/json":
            check(request["REQUEST_METHOD"], request["PATH_INFO"], response.status_code, response.json())
        return response
