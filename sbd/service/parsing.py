"""From the bytes of a request to checked options. A refusal names its cause and quotes only a little."""

import codecs
import json
import re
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
from sbd.service.schemas import ChunkOptions, Options

_Shape = TypeVar("_Shape", bound=BaseModel)

TEXT_TYPES = {"text/plain": None, "text/html": "html", "text/markdown": "markdown"}
"""The content types of a body that is the text itself, and the markup that each implies."""
_SYNONYMS = {
    "application/xhtml+xml": "text/html",
    "text/x-markdown": "text/markdown",
    "application/x-www-form-urlencoded": "application/json",  # `curl -d` labels any body as a form
}
_NOT_CHARSETS = ("idna", "punycode", "raw-unicode-escape", "unicode-escape")
"""Python has these codecs too. Punycode takes quadratic time."""
_MOST_KEYS = 32
_MOST_VALUES = 200_000
_UP_TO_NEXT_VALUE = re.compile(r'(?:[^",\[{]++|"(?:[^"\\]++|\\.)*+")*+[,\[{]', re.DOTALL)


def parse(shape: type[_Shape], body: bytearray, content_type: str, query: bytes) -> _Shape:
    """Options may come in the query. Those in a JSON body win, and the query wins over the content type."""
    media_type, charset = _media_type(content_type)
    options = query_options(options_of(shape), query) if query else {}
    if media_type in TEXT_TYPES and "text" in shape.model_fields:
        options = {"markup": TEXT_TYPES[media_type]} | options
        if not charset and "html" in (TEXT_TYPES[media_type], options["markup"]):
            charset = _declared_charset(body)
        return validate(shape, options | {"text": _decode(body, charset)})
    if media_type == "application/json" or media_type.endswith("+json"):
        fields = load_json(body, charset, advice="for raw text send Content-Type: text/plain")
        return validate(shape, options | fields if options and isinstance(fields, dict) else fields)
    raise Refusal(415, f"the content type {media_type!r:.60} is not taken here: send application/json")


def options_of(shape: type[BaseModel]) -> type[Options]:
    """The part of a request that may come in the query."""
    return ChunkOptions if issubclass(shape, ChunkOptions) else Options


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


def query_options(shape: type[Options], query: bytes) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    try:
        pairs = parse_qsl(query.decode(), keep_blank_values=True, errors="strict")
    except UnicodeError:
        raise Refusal(400, "the query is not valid UTF-8") from None
    for name, value in pairs:
        if name == "abbreviations":
            fields.setdefault(name, []).extend(filter(None, map(str.strip, value.split(","))))
        elif name in fields:
            raise OptionError(f"the option {name!r:.40} is given twice in the query")
        else:
            fields[name] = value
    return validate(shape, fields, strict=False).model_dump(exclude_unset=True)


@lru_cache(64)
def _media_type(content_type: str) -> tuple[str, str | None]:
    header = Message()
    header["content-type"] = content_type or "application/json"
    media_type = header.get_content_type()
    return _SYNONYMS.get(media_type, media_type), header.get_content_charset()


def _declared_charset(page: bytearray) -> str | None:
    """A page that was converted to UTF-8 keeps its old declaration, so valid UTF-8 overrules that."""
    data = bytes(page)
    return None if encodings.is_utf8(data) else encodings.page_charset(data)


def _decode(body: bytearray, charset: str | None) -> str:
    encoding = encodings.marked(bytes(body[:4])) or charset or "utf-8"
    try:
        encodings.check(encoding)
        if codecs.lookup(encoding).name in _NOT_CHARSETS:
            raise OptionError(f"{encoding:.40} is not a charset: send UTF-8")
        return body.decode(encoding).removeprefix("\ufeff")
    except OptionError as error:
        raise Refusal(415, str(error)) from None
    except UnicodeError as error:
        where = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        advice = "send UTF-8, or name the charset in Content-Type"
        raise Refusal(400, f"the body is not valid {encoding:.40}{where}: {advice}") from None


def load_json(body: bytearray, charset: str | None = None, *, advice: str) -> Any:
    if charset in (None, "utf-8") and len(body) <= _MOST_VALUES:
        try:
            return orjson.loads(body)
        except orjson.JSONDecodeError:
            pass  # the standard parser also takes a lone surrogate, and words its errors better
    # A long body also comes here, because orjson first reserves many times its size.
    text = _decode(body, charset)
    _check_value_count(text)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise Refusal(400, f"the body is not valid JSON: {error}; {advice}") from None
    except (RecursionError, ValueError):
        raise Refusal(400, "the JSON is nested too deeply or holds too long a number") from None


def _check_value_count(text: str) -> None:
    """Parsing millions of tiny values would take hundreds of megabytes, and stop all other threads."""
    if len(text) <= _MOST_VALUES or sum(map(text.count, ",[{")) <= _MOST_VALUES:
        return
    position = 0
    for _ in range(_MOST_VALUES):
        if not (found := _UP_TO_NEXT_VALUE.match(text, position)):
            return
        position = found.end()
    raise Refusal(413, f"the JSON holds more than {_MOST_VALUES} values")
