"""JSON Lines records, and errors that point at a line."""

import json
from dataclasses import dataclass
from typing import Any

from sbd.errors import InputError

JSONL_SUFFIXES = (".jsonl", ".ndjson")
Record = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Place:
    """A line of a file."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"

    def error(self, problem: str) -> InputError:
        return InputError(f"{self}: {problem}")


def parse_record(line: str, place: Place) -> Record:
    try:
        # Files that were joined with `cat` keep their byte-order marks.
        record = json.loads(line.strip().removeprefix("\ufeff"))
    except json.JSONDecodeError as error:
        if line.strip() in ("[", "{"):
            raise place.error("this JSON spans several lines: write one object a line (JSONL)") from error
        problem = error.msg.removesuffix(" at")
        raise place.error(f"not a line of JSON: {problem} at column {error.colno}") from error
    except (RecursionError, ValueError) as error:
        raise place.error("the JSON is nested too deeply or holds too long a number") from error
    if not isinstance(record, dict):
        raise place.error("each line must be one JSON object")
    return record


def string_field(record: Record, key: str, place: Place) -> str:
    if key not in record:
        raise place.error(f"no field {key!r}; the record has {list(record)!r:.200}")
    value = record[key]
    if not isinstance(value, str):
        raise place.error(f"the field {key!r} must be a string, not {json.dumps(value):.40}")
    return value


def record_id(record: Record, key: str, place: Place) -> str | int:
    """The record's own id, or else its place."""
    value = record.get(key)
    if value is None:
        return str(place)
    if not isinstance(value, str | int):
        raise place.error(f"the field {key!r} must be a string or a whole number")
    return value
