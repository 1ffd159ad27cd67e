"""Texts in JSON: one for each line of JSONL, or for each element of an array."""

import io
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from sbd.errors import InputError
from sbd.files.decoding import whole_lines
from sbd.files.records import Place, Record, parse_record
from sbd.formats.readers.base import Options, Text

_SPACE = re.compile(r"[\s\ufeff]*")
_LONGEST_LITERAL = len("-Infinity")


@dataclass(frozen=True)
class JsonLines:
    """A run of lines that is parsed only when iterated, so that a worker process can do it."""

    lines: str
    first: Place
    options: Options

    def __iter__(self) -> Iterator[Text]:
        for number, line in enumerate(io.StringIO(self.lines, newline=None), self.first.line):
            if not line.isspace():
                place = Place(self.first.file, number)
                try:
                    yield from _texts(parse_record(line, place), place, str(place), self.options)
                except InputError as error:
                    self.options.skip(error, "this record")


def read_json_lines(chunks: Iterable[str], name: str, options: Options) -> Iterator[JsonLines]:
    line = 1
    for lines in whole_lines(chunks):
        yield JsonLines(lines, Place(name, line), options)
        line += lines.count("\n") + (lines.count("\r") - lines.count("\r\n") if "\r" in lines else 0)


def read_json(chunks: Iterable[str], name: str, options: Options) -> Iterator[Text]:
    """JSON with any line breaks: an array of records or of strings, or one record after another."""
    for number, (value, place) in enumerate(_Parser(chunks, name).elements(), 1):
        with options.skipping("this record"):
            if not isinstance(value, dict | str | None):
                raise place.error(f"a record must be an object or a string, not {json.dumps(value):.40}")
            if isinstance(value, dict):
                yield from _texts(value, place, f"{name}#{number}", options)
            else:
                yield Text(f"{name}#{number}", [value or ""], options.record_markup)


def has_text(record: Record, options: Options) -> bool:
    field = options.text_field or "text"
    return field in record or field.partition(".")[0] in record


def _texts(record: Record, place: Place, default_id: str, options: Options) -> Iterator[Text]:
    """A path that leads through an array, like `hits.hits._source.body`, gives a text for each element."""
    text_field, id_field = options.text_field or "text", options.id_field or "id"
    text, rest = _follow(record, text_field)
    if rest and isinstance(text, list):
        array = text_field.removesuffix(rest)
        for number, element in enumerate(text, 1):
            # The id is the element's own if its path goes through the same array.
            owner = element if id_field.startswith(array) or not options.id_field else record
            own_id = _id(owner, id_field.removeprefix(array), place, f"{default_id}#{number}", options)
            yield Text(own_id, [_string(element, rest, place)], options.record_markup)
    else:
        text = text if isinstance(text, str) and not rest else _string(record, text_field, place)
        yield Text(_id(record, id_field, place, default_id, options), [text], options.record_markup)


def _follow(value: Any, path: str) -> tuple[Any, str]:
    """The value that a dotted path leads to, and the part of the path that could not be followed."""
    while isinstance(value, dict):
        if path in value:  # a key may itself have dots
            return value[path], ""
        key, _, rest = path.partition(".")
        if key not in value or not rest:
            break
        value, path = value[key], rest
    return value, path


def _string(record: Any, path: str, place: Place) -> str:
    value, rest = _follow(record, path)
    if rest and value is not None:
        raise _no_field(record, path, "--text-field", place)
    if not isinstance(value, str | None):
        raise place.error(f"the field {path!r} must be a string, not {json.dumps(value):.40}")
    return value or ""


def _id(record: Any, path: str, place: Place, default: str, options: Options) -> str | int:
    value, rest = _follow(record, path)
    if rest and options.id_field:
        raise _no_field(record, path, "--id-field", place)
    if rest or value is None:
        return default
    if isinstance(value, str | int):
        return value
    raise place.error(f"the field {path!r} must be a string or a whole number")


def _no_field(record: Any, path: str, flag: str, place: Place) -> InputError:
    return place.error(
        f"no field {path!r}; the record has {list(_paths(record))!r:.300}: name one with {flag}"
    )


def _paths(value: Any, depth: int = 4) -> Iterator[str]:
    if isinstance(value, list) and value:
        value = value[0]
    for key, inner in value.items() if isinstance(value, dict) and depth else ():
        yield from [f"{key}.{path}" for path in _paths(inner, depth - 1)] or [key]


class _Parser:
    """Reads the elements of a top-level array one by one, which `json.load` cannot."""

    def __init__(self, chunks: Iterable[str], name: str) -> None:
        self._chunks, self._name = iter(chunks), name
        self._buffer, self._position, self._line = "", 0, 1
        self._decode = json.JSONDecoder().raw_decode

    def elements(self) -> Iterator[tuple[Any, Place]]:
        while self._peek():
            if not self._take("["):
                yield self._value()
            elif not self._take("]"):
                yield self._value()
                while self._take(","):
                    yield self._value()
                if not self._take("]"):
                    raise Place(self._name, self._line).error("not valid JSON: expecting ',' or ']'")

    def _value(self) -> tuple[Any, Place]:
        self._peek()
        place = Place(self._name, self._line)
        while True:
            try:
                value, end = self._decode(self._buffer, self._position)
            except json.JSONDecodeError as error:
                at_end = error.pos + _LONGEST_LITERAL >= len(self._buffer) or "Unterminated" in error.msg
                if at_end and self._read_more():
                    continue
                self._advance(error.pos)
                problem = error.msg.removesuffix(" at").removesuffix(" starting")
                raise Place(self._name, self._line).error(f"not valid JSON: {problem}") from error
            except (RecursionError, ValueError) as error:
                raise place.error("the JSON is nested too deeply or holds too long a number") from error
            self._advance(end)
            return value, place

    def _peek(self) -> str:
        """The next character that is not white space, or nothing at the end."""
        while True:
            self._advance(_SPACE.match(self._buffer, self._position).end())  # type: ignore[union-attr]
            if self._position < len(self._buffer) or not self._read_more():
                return self._buffer[self._position : self._position + 1]

    def _take(self, character: str) -> bool:
        found = self._peek() == character
        self._position += found
        return found

    def _advance(self, position: int) -> None:
        self._line += self._buffer.count("\n", self._position, position)
        self._position = position

    def _read_more(self) -> bool:
        """Doubles the unread text, so that the attempts at a long value take linear time in all."""
        more, wanted = [], len(self._buffer) - self._position
        while wanted >= 0 and (chunk := next(self._chunks, None)) is not None:
            more.append(chunk)
            wanted -= len(chunk)
        if more:
            self._buffer, self._position = "".join([self._buffer[self._position :], *more]), 0
        return bool(more)
