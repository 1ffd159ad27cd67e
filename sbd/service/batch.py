"""The reply of `/split/batch`. Neighbouring short documents go through the engine together."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sbd.engine.base import Piece
from sbd.errors import InputError, OptionError
from sbd.formats.shapes import dumps
from sbd.pipeline.many import map_texts
from sbd.pipeline.passages import PASSAGE_SIZE, Pipeline
from sbd.pipeline.stages import Stages
from sbd.service.parsing import validate
from sbd.service.replies import long_reply, short_reply
from sbd.service.schemas import BatchRequest, Document, Options
from sbd.service.worker import Worker

_MOST_IN_GROUP = 128


class _Job(NamedTuple):
    document: Document
    options: Options
    pipeline: Pipeline


def split_batch(request: BatchRequest, worker: Worker) -> Iterator[bytes]:
    pipeline = worker.pipelines.get(request)  # a wrong option of the whole batch is not a document's fault
    yield b'{"results":['
    for number, pieces in enumerate(_results(request, pipeline, worker)):
        yield b"," if number else b""
        yield from pieces
    yield b"]}"


def _results(request: BatchRequest, pipeline: Pipeline, worker: Worker) -> Iterator[Iterable[bytes]]:
    group: list[_Job] = []
    size = 0
    for fields in request.documents:
        try:
            job = _job(validate(Document, fields), request, pipeline, worker)
        except OptionError as error:
            yield from _split_together(group)
            yield _failure(fields.get("id") if isinstance(fields, dict) else None, error)
            group, size = [], 0
            continue
        length = len(job.document.text)
        is_full = size + length > PASSAGE_SIZE or len(group) == _MOST_IN_GROUP
        if group and (is_full or job.pipeline is not group[0].pipeline):
            yield from _split_together(group)
            group, size = [], 0
        group.append(job)
        size += length
    yield from _split_together(group)


def _job(document: Document, request: BatchRequest, pipeline: Pipeline, worker: Worker) -> _Job:
    if own := document.model_dump(include={"lang", "model", "markup"}, exclude_none=True):
        options = request.model_copy(update=own)
        return _Job(document, options, worker.pipelines.get(options))
    return _Job(document, request, pipeline)


def _split_together(group: list[_Job]) -> Iterator[Iterable[bytes]]:
    """As `Splitter.split_many` does, but with JSON written straight from the pieces."""
    texts = [job.document.text for job in group]
    found = map_texts(group[0].pipeline, texts, 1, _pieces, lambda _: None) if len(group) > 1 else [None]
    for (document, options, pipeline), scanned in zip(group, found, strict=False):
        head = {"id": document.id}
        if scanned:
            yield [short_reply(scanned[0], document.text, scanned[1], options, head)]
            continue
        try:
            yield long_reply(pipeline, document.text, options, head)
        except InputError as error:
            yield _failure(document.id, error)


def _pieces(stages: Stages, texts: list[str]) -> list[tuple[Stages, list[Piece]] | None]:
    return [(stages, pieces) for pieces in stages.model.engine.pieces_many(texts, stages.model.threshold)]


def _failure(given_id: object, error: Exception) -> list[bytes]:
    return [dumps({"id": given_id if type(given_id) in (str, int) else None, "error": str(error)})]
