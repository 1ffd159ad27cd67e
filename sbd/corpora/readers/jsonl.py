"""JSON Lines: a record is a document with its spans, or a single labelled candidate."""

import json
import logging
from collections.abc import Iterable, Iterator

from sbd.corpora.document import Document
from sbd.errors import InputError
from sbd.files.decoding import CutShortError
from sbd.files.records import Place, Record, parse_record, record_id, string_field
from sbd.results import Span

CANDIDATE_FORMAT = 1


def read(lines: Iterable[str], name: str) -> Iterator[Document]:
    # Labels are appended one by one, so a crash may leave the last one unfinished, which is harmless.
    # An unfinished document is an error, since it means that the file was cut short.
    only_candidates = True
    try:
        for number, line in enumerate(lines, 1):
            if line.isspace():
                continue
            place = Place(name, number)
            try:
                record = parse_record(line, place)
            except InputError as error:
                if line.endswith("\n") or not only_candidates or '"text"' in line:
                    raise
                skip_unfinished_line(error)
                return
            if "mark" in record and "sentences" not in record:
                yield from _candidate(record, place)
            else:
                only_candidates = False
                yield _document(record, place)
    except CutShortError as error:
        if not only_candidates:
            raise
        skip_unfinished_line(error)


def skip_unfinished_line(error: InputError) -> None:
    logging.getLogger("sbd").warning("%s; this unfinished last line is passed over", error)


def _candidate(record: Record, place: Place) -> Iterator[Document]:
    version = record.get("format", CANDIDATE_FORMAT)
    if type(version) is not int or version < 1:
        raise place.error("the field 'format' must be a whole number from 1")
    if version > CANDIDATE_FORMAT:
        raise place.error(f"format {version} is newer than this sbd reads ({CANDIDATE_FORMAT}): upgrade sbd")
    left, mark, right = (string_field(record, key, place) for key in ("left", "mark", "right"))
    if not mark:
        raise place.error("the field 'mark' is empty")
    label = record.get("label", "missing")
    if not isinstance(label, bool | None):
        raise place.error("the field 'label' must be true, false or null")
    if label is not None:
        yield Document(str(place), left + mark + right, labels={len(left + mark): label})


def _document(record: Record, place: Place) -> Document:
    text = string_field(record, "text", place)
    tokens = _spans(record, "tokens", len(text), place)
    return Document(
        str(record_id(record, "id", place)),
        text,
        _spans(record, "sentences", len(text), place),
        tokens,
        _token_values(record, "tags", len(tokens or ()), place),
        _token_values(record, "lemmas", len(tokens or ()), place),
    )


def _spans(record: Record, key: str, length: int, place: Place) -> list[Span] | None:
    if (items := record.get(key)) is None:
        return None
    if not isinstance(items, list):
        raise place.error(f"{key!r} must be a list of [start, end] pairs")
    spans = []
    reached = 0
    for item in items:
        match item:
            case [int(start), int(end)] if reached <= start < end <= length:
                spans.append((start, end))
                reached = end
            case [int(start), int(end)] if 0 <= start < end <= length:
                raise place.error(f"{key!r}: {item} overlaps the span before it or is out of order")
            case [int(), int()]:
                raise place.error(f"{key!r}: {item} is empty or outside the text of {length} characters")
            case _:
                raise place.error(f"{key!r}: {json.dumps(item):.40} is not a [start, end] pair")
    return spans


def _token_values(record: Record, key: str, count: int, place: Place) -> list[str | None] | None:
    if (values := record.get(key)) is None:
        return None
    if not isinstance(values, list) or not all(value is None or isinstance(value, str) for value in values):
        raise place.error(f"{key!r} must be a list of strings and nulls")
    if len(values) != count:
        raise place.error(f"{len(values)} {key} for {count} tokens")
    return values
