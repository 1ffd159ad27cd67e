"""From the bytes of a request to checked options. A refusal names its cause and quotes only a little."""

import json
from collections.abc import Mapping
from email.message import Message
from functools import lru_cache
from typing import Any, TypeVar
from urllib.parse import parse_qsl

import orjson
from pydantic import BaseModel, ValidationError

from sbd.errors import OptionError
from sbd.files import encodings
from sbd.service.refusal import Refusal
from sbd.service.schemas import Options

_Shape = TypeVar("_Shape", bound=BaseModel)

_PLAIN = "text/plain"
# `curl -d` labels any body as a form.
_JSON = ("application/json", "application/x-www-form-urlencoded")
_MOST_KEYS = 32


def parse(shape: type[_Shape], body: bytes, content_type: str, query: bytes) -> _Shape:
    """Options may come in the query; those in a JSON body win."""
    media_type, charset = _media_type(content_type)
    if media_type == _PLAIN and "text" in shape.model_fields:
        fields = {"text": _decode(body, charset)}
    elif media_type in _JSON or media_type.endswith("+json"):
        fields = _load(body, charset)
    else:
        raise Refusal(415, f"the content type {media_type!r:.60} is not taken here: send application/json")
    if query and isinstance(fields, dict):
        fields = _query_options(query) | fields
    return validate(shape, fields)


def validate(shape: type[_Shape], fields: object, strict: bool = True) -> _Shape:
    if not isinstance(fields, dict):
        raise OptionError(f"expected a JSON object with the fields {', '.join(shape.model_fields)}")
    if len(fields) > _MOST_KEYS:  # pydantic would build an error for each
        raise OptionError(f"too many fields: choose from {', '.join(shape.model_fields)}")
    try:
        return shape.model_validate(fields, strict=strict)
    except ValidationError as error:
        problems = error.errors(include_url=False, include_input=False)[:3]
        raise OptionError("; ".join(_describe(problem, shape) for problem in problems)) from None


def _describe(problem: Mapping[str, Any], shape: type[BaseModel]) -> str:
    name = f"{problem['loc'][0]!r:.40}" if problem["loc"] else "a field name"
    if problem["type"] == "extra_forbidden":
        return f"unknown field {name}: choose from {', '.join(shape.model_fields)}"
    return f"{name}: {problem['msg']}"


def _query_options(query: bytes) -> dict[str, Any]:
    pairs = parse_qsl(query.decode("latin-1"), keep_blank_values=True)
    if len(dict(pairs)) < len(pairs):
        raise OptionError("an option is given twice in the query")
    return validate(Options, dict(pairs), strict=False).model_dump(exclude_unset=True)


@lru_cache(64)
def _media_type(content_type: str) -> tuple[str, str | None]:
    header = Message()
    header["content-type"] = content_type or _JSON[0]
    return header.get_content_type(), header.get_content_charset()


def _decode(body: bytes, charset: str | None) -> str:
    encoding = encodings.marked(body) or charset or "utf-8"
    try:
        encodings.check(encoding)
        return body.decode(encoding).removeprefix("\ufeff")
    except OptionError as error:
        raise Refusal(415, str(error)) from None
    except UnicodeError as error:
        where = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        advice = "send UTF-8, or name the charset in Content-Type"
        raise Refusal(400, f"the body is not valid {encoding:.40}{where}: {advice}") from None


def _load(body: bytes, charset: str | None) -> Any:
    if charset in (None, "utf-8"):
        try:
            return orjson.loads(body)
        except orjson.JSONDecodeError:
            pass  # the standard parser also takes a lone surrogate, and words its errors better
    try:
        return json.loads(_decode(body, charset))
    except json.JSONDecodeError as error:
        advice = f"for raw text send Content-Type: {_PLAIN}"
        raise Refusal(400, f"the body is not valid JSON: {error}; {advice}") from None
    except (RecursionError, ValueError):
        raise Refusal(400, "the JSON is nested too deeply or holds too long a number") from None
