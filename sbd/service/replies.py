"""Replies as pieces of JSON. Each piece is little work, so a large reply takes turns with the others."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sbd.errors import OptionError
from sbd.formats.shapes import Json, dumps, sentence_json, tokens_json
from sbd.results import Sentence
from sbd.service.catalogue import Catalogue
from sbd.service.offsets import offset_table
from sbd.service.parsing import validate
from sbd.service.schemas import BatchRequest, Document, Options, SplitRequest
from sbd.splitter import Splitter

PIECE = 16_384
"""Characters of text, or tokens of one endless sentence, that go into a piece."""


class Reply:
    """The answer for one text. `head` holds any fields that precede the usual ones."""

    def __init__(self, splitter: Splitter, text: str, options: Options, head: Json | None = None) -> None:
        self._splitter = splitter
        self._text = text
        self._with_text = options.include_text
        self._offsets = offset_table(text, options.offsets)
        lang, model = splitter.identify(text)
        self._head = {**(head or {}), "lang": lang, "model": model, "offsets": options.offsets}

    def whole(self) -> bytes:
        return dumps(self._head | {"sentences": self._sentences(self._splitter.split(self._text))})

    def pieces(self) -> Iterator[bytes]:
        if len(self._text) <= PIECE:
            yield self.whole()
            return
        yield dumps(self._head | {"sentences": []}).removesuffix(b"]}")
        chunks = (self._text[start : start + PIECE] for start in range(0, len(self._text), PIECE))
        for number, run in enumerate(_runs(self._splitter.stream(chunks))):
            if number:
                yield b","
            yield from (
                self._endless(run[0]) if len(run[0].tokens) > PIECE else [dumps(self._sentences(run))[1:-1]]
            )
        yield b"]}"

    def _sentences(self, sentences: Iterable[Sentence]) -> list[Json]:
        shapes = [sentence_json(sentence, with_text=self._with_text) for sentence in sentences]
        if self._offsets:
            self._convert([*shapes, *(token for shape in shapes for token in shape["tokens"])])
        return shapes

    def _endless(self, sentence: Sentence) -> Iterator[bytes]:
        (shape,) = self._sentences([replace(sentence, tokens=[])])
        yield dumps(shape).removesuffix(b"]}")
        # Tokens are dropped as they go: freeing millions at once would hold up the other requests.
        rest = sentence.tokens
        rest.reverse()
        while rest:
            tokens = tokens_json(rest[-PIECE:][::-1], with_text=self._with_text)
            del rest[-PIECE:]
            self._convert(tokens)
            yield dumps(tokens)[1:-1] + b"," * bool(rest)
        yield b"]}"

    def _convert(self, shapes: list[Json]) -> None:
        if offsets := self._offsets:
            for shape in shapes:
                shape["start"], shape["end"] = offsets[shape["start"]], offsets[shape["end"]]


def split(request: SplitRequest, catalogue: Catalogue) -> Iterator[bytes]:
    return Reply(catalogue.choose(request, request.text).splitter(request), request.text, request).pieces()


def batch(request: BatchRequest, catalogue: Catalogue) -> Iterator[bytes]:
    catalogue.choose(request, "")  # a wrong option of the whole batch is not a document's fault
    yield b'{"results":['
    for number, fields in enumerate(request.documents):
        if number:
            yield b","
        try:
            document = validate(Document, fields)
            options = request.model_copy(
                update=document.model_dump(include={"lang", "model"}, exclude_none=True)
            )
            splitter = catalogue.choose(options, document.text).splitter(options)
        except OptionError as error:
            given = fields.get("id") if isinstance(fields, dict) else None
            yield dumps({"id": given if type(given) in (str, int) else None, "error": str(error)})
        else:
            yield from Reply(splitter, document.text, options, {"id": document.id}).pieces()
    yield b"]}"


def _runs(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    """Neighbours that together span at most a piece. A longer sentence is a run by itself."""
    run: list[Sentence] = []
    for sentence in sentences:
        if run and sentence.end - run[0].start > PIECE:
            yield run
            run = []
        run.append(sentence)
    if run:
        yield run
