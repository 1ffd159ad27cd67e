"""The OpenAPI description of routes that parse their own bodies."""

from typing import Any

from pydantic import BaseModel

from sbd.service.schemas import Failure, Options

_FAILURES = {
    400: "The body cannot be decoded or is not JSON.",
    401: "The API key is missing or wrong.",
    408: "The body arrived too slowly.",
    413: "The body is over the size limit.",
    415: "The content type, charset or content encoding is not supported.",
    422: "A field or option is unknown or has a wrong value.",
    503: "Too much work is in flight. Retry after the seconds in `Retry-After`.",
}
SECURITY_SCHEMES = {"bearer": {"type": "http", "scheme": "bearer"}}


def describe(request: type[BaseModel], reply: type[BaseModel]) -> dict[str, Any]:
    """Arguments for a route's decorator."""
    content: dict[str, Any] = {"application/json": {"schema": request.model_json_schema()}}
    if "text" in request.model_fields:
        content["text/plain"] = {"schema": {"type": "string"}}
    options = Options.model_json_schema()["properties"]
    return {
        "response_model": reply,
        "responses": {status: {"model": Failure, "description": text} for status, text in _FAILURES.items()},
        "openapi_extra": {
            "requestBody": {"required": True, "content": content},
            "parameters": [
                {"name": name, "in": "query", "schema": _never_null(options[name])} for name in options
            ],
        },
    }


def require_key(schema: dict[str, Any], paths: tuple[str, ...]) -> None:
    schema["components"]["securitySchemes"] = SECURITY_SCHEMES
    for path in schema["paths"].keys() & paths:
        for operation in schema["paths"][path].values():
            operation["security"] = [{name: []} for name in SECURITY_SCHEMES]


def _never_null(schema: dict[str, Any]) -> dict[str, Any]:
    """A query has no way to say null."""
    if "anyOf" not in schema:
        return schema
    return {**schema["anyOf"][0], "description": schema["description"]}
