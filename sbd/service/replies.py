"""Replies as pieces of JSON. Each piece is little work, so a large reply takes turns with the others."""

from collections.abc import Callable, Iterator
from itertools import chain

from sbd import chunking
from sbd.boundaries.unmarked import has_unmarked
from sbd.engine.base import Piece
from sbd.errors import OptionError
from sbd.formats.encoder import Encoder, string_pieces
from sbd.formats.shapes import Json, dumps
from sbd.markup import Page
from sbd.pipeline.chunks import Chunker
from sbd.pipeline.passages import PASSAGE_SIZE, Passage, Pipeline
from sbd.pipeline.stages import Stages
from sbd.service.memory import check_markup
from sbd.service.schemas import MAX_CHUNK_SIZE, ChunkRequest, Options, SplitRequest
from sbd.service.worker import Worker


def split(request: SplitRequest, worker: Worker) -> Iterator[bytes]:
    pipeline, text = worker.pipelines.get(request), request.text
    if len(text) <= PASSAGE_SIZE and not request.markup_name and (stages := pipeline.sole_stages(text)):
        return iter([short_reply(stages, text, stages.pieces(text), request, {})])
    return long_reply(pipeline, text, request, {})


def short_reply(stages: Stages, text: str, pieces: list[Piece], options: Options, head: Json) -> bytes:
    """The usual case in one step: a short plain text in one language. `head` has any further fields."""
    sentences = _encoder(text, stages, options).encode(Passage(stages, text, 0, pieces))
    return b"%b%b]}" % (_opening(stages, options, head, "sentences"), sentences)


def long_reply(pipeline: Pipeline, text: str, options: Options, head: Json) -> Iterator[bytes]:
    """Raises at once for a text that cannot be read, and does the rest of the work when iterated."""
    document, stages = _read(pipeline, text)
    sentences = _encoder(text, stages, options).pieces(pipeline.passages(document))
    return chain([_opening(stages, options, head, "sentences")], sentences, [b"]}"])


def chunk(request: ChunkRequest, worker: Worker) -> Iterator[bytes]:
    chunking.check(request.size, request.overlap)
    length = request.length or ("tokens" if worker.catalogue.count_tokens else "characters")
    measure = _in_tokens(worker.catalogue.count_tokens) if length == "tokens" else len
    pipeline = worker.pipelines.get(request)
    document, stages = _read(pipeline, request.text)
    chunker, encoder = Chunker(pipeline, document), _encoder(request.text, stages, request)
    yield _opening(stages, request, {"length": length}, "chunks")
    for number, (found, pieces) in enumerate(chunker.chunks(request.size, request.overlap, measure)):
        start, end = encoder.offset(found.start), encoder.offset(found.end)
        yield b'%b{"start":%d,"end":%d' % (b"," if number else b"", start, end)
        if request.include_text:
            yield from chain([b',"text":'], string_pieces(found.text))
        if request.markup_name:
            yield from chain([b',"plain":'], string_pieces(found.plain))
            yield b',"headings":' + dumps(found.headings)
        yield from chain([b',"sentences":['], encoder.pieces(chunker.passages(pieces)), [b"]}"])
    yield b"]}"


def _in_tokens(count: Callable[[str], int] | None) -> Callable[[str], int]:
    """A tokenizer needs a hundred bytes for each character, so a very long text is taken not to fit."""
    if count is None:
        raise OptionError("this service cannot count tokens: it was started without --tokenizer")
    return lambda text: count(text) if len(text) <= MAX_CHUNK_SIZE else len(text)


def _read(pipeline: Pipeline, text: str) -> tuple[str | Page, Stages]:
    """The document, and the stages of its main language."""
    check_markup(text, pipeline.options.markup)
    document = pipeline.read(text)
    return document, pipeline.stages(pipeline.main_language(document))


def _opening(stages: Stages, options: Options, head: Json, array: str) -> bytes:
    """A reply up to the inside of its last field, which is an array."""
    fields = {**head, "lang": stages.model.lang, "model": stages.id, "offsets": options.offsets}
    if options.unmarked and not has_unmarked(stages.model):
        fields["warning"] = f"the language {stages.model.lang} lacks unmarked, so it is cut only at marks"
    fields[array] = ()
    return dumps(fields)[:-2]


def _encoder(text: str, stages: Stages, options: Options) -> Encoder:
    return Encoder(
        text,
        lang=stages.model.lang,
        unit=options.offsets,
        with_text=options.include_text,
        markup=bool(options.markup_name),
    )
