"""The OpenAPI description of routes that parse their own bodies."""

from typing import Any

from pydantic import BaseModel

from sbd.service.parsing import TEXT_TYPES, options_of
from sbd.service.schemas import Failure

_FAILURES = {
    400: "The body is cut short, cannot be decoded or is not JSON.",
    401: "The API key is missing or wrong.",
    408: "The body arrived too slowly.",
    413: "The body, once decompressed, is over the size limit.",
    415: "The content type, charset or content encoding is not supported.",
    422: "A field or option is unknown or has a wrong value, or the markup is nested too deeply.",
    503: "Too much work is in flight. Retry after the seconds in `Retry-After`.",
}
LIVE = """\
The WebSocket `/split/live`, which OpenAPI cannot describe, takes the options of `/split` in its query.
Send `{"text": "a piece"}` for each piece, and `{"flush": true}` at the end of a text. Each complete sentence
comes back as one `Sentence`, and `{"flushed": true}` follows the last of a flush. After an error comes a
`Failure`, and the close code is 4000 plus the HTTP status."""
SECURITY_SCHEMES = {"bearer": {"type": "http", "scheme": "bearer"}}


def describe(request: type[BaseModel], reply: type[BaseModel]) -> dict[str, Any]:
    """Arguments for a route's decorator."""
    content: dict[str, Any] = {"application/json": {"schema": request.model_json_schema()}}
    if "text" in request.model_fields:
        content |= {media_type: {"schema": {"type": "string"}} for media_type in TEXT_TYPES}
    options = options_of(request).model_json_schema()["properties"]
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
