"""Sentences as JSON bytes, in pieces that each take little time and memory. shapes.py defines the shape."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from operator import itemgetter

from sbd.engine import ENGINE
from sbd.engine.base import Piece
from sbd.engine.lexing import TokenMaker
from sbd.formats.shapes import Json, dumps, sentence_json, token_json
from sbd.pipeline.passages import Passage
from sbd.results import Sentence, Token

LONG_SENTENCE = 16_384
"""A longer sentence is written in pieces."""

_EXTRA_UNITS = {"codepoint": (), "utf16": (0x10000,), "utf8": (0x80, 0x800, 0x10000)}
"""From each of these code points on, a character takes one more unit."""


class Encoder:
    """Writes the sentences of one text as JSON objects with commas between them, for one thread at a time.

    Args:
        text: the whole text. It is read only to convert offsets, so for code points it may be empty.
        lang: the text's language. A sentence states its own only if it differs.
        unit: what offsets count: "codepoint", "utf16" or "utf8". A lone surrogate counts as U+FFFD would.
        with_text: whether sentences and tokens have their `text`.
        markup: whether sentences have `kind` and `plain`.
    """

    def __init__(
        self,
        text: str = "",
        *,
        lang: str | None = None,
        unit: str = "codepoint",
        with_text: bool = True,
        markup: bool = False,
    ) -> None:
        self._lang, self._with_text, self._markup = lang, with_text, markup
        self._writer = _Writer(text, lang, _EXTRA_UNITS[unit], with_text, markup)

    def offset(self, offset: int) -> int:
        """Convert an offset from code points. It costs as much as the distance from the last one."""
        return self._writer.offset(offset)

    def sentences(self, sentences: Iterable[Sentence]) -> bytes:
        return self._writer.sentences(sentences)

    def encode(self, passage: Passage) -> bytes:
        """Write a passage's sentences, most often without making them or their tokens."""
        tokenizer = passage.stages.tokenizer
        if passage.page or self._markup or tokenizer.needs_context:
            return self.sentences(passage.sentences())
        return self._writer.encode(tokenizer.maker, passage.text, passage.pieces, passage.offset)

    def pieces(self, passages: Iterable[Passage]) -> Iterator[bytes]:
        """Yield the sentences of all the passages. An empty piece lets the caller take a turn."""
        comma = b""
        for passage in passages:
            if not passage.pieces:
                yield b""
            for group in _groups(passage.pieces):
                start, end, _ = group[0]
                if end - start > LONG_SENTENCE:
                    yield comma
                    yield from self._long(passage._replace(pieces=group))
                else:
                    yield comma + self.encode(passage._replace(pieces=group))
                comma = b","

    def long_sentence(self, sentence: Sentence, batches: Iterable[list[Token]]) -> Iterator[bytes]:
        """Yield one sentence in pieces, with these tokens in place of its own."""
        shape = sentence_json(sentence, with_text=self._with_text, lang=self._lang, markup=self._markup)
        shape["start"], shape["end"] = self.offset(sentence.start), self.offset(sentence.end)
        del shape["tokens"]
        for number, (name, value) in enumerate(shape.items()):
            yield (b"," if number else b"{") + dumps(name) + b":"
            yield from string_pieces(value) if isinstance(value, str) else [dumps(value)]
        yield b',"tokens":['
        comma = b""
        for batch in batches:
            yield comma + self._writer.tokens(batch) if batch else b""
            comma = b"," if batch else comma
        yield b"]}"

    def _long(self, passage: Passage) -> Iterator[bytes]:
        tokenizer, page = passage.stages.tokenizer, passage.page
        (sentence,) = tokenizer.without_tokens(passage.text, passage.pieces, passage.offset)
        batches = tokenizer.batches(sentence.text, sentence.start)
        if page:
            return self.long_sentence(page.sentence(sentence), map(page.tokens, batches))
        return self.long_sentence(sentence, batches)


def _groups(pieces: list[Piece]) -> Iterator[list[Piece]]:
    """Group neighbours that together span at most LONG_SENTENCE. A longer sentence is a group by itself."""
    first = 0
    while first < len(pieces):
        stop = bisect_right(pieces, pieces[first][0] + LONG_SENTENCE, first + 1, key=itemgetter(1))
        yield pieces[first:stop]
        first = stop


def string_pieces(text: str) -> Iterator[bytes]:
    yield b'"'
    for start in range(0, len(text), LONG_SENTENCE):
        yield dumps(text[start : start + LONG_SENTENCE])[1:-1]
    yield b'"'


class ReferenceWriter:
    """What the kernel's JsonWriter does, by way of the shapes."""

    def __init__(
        self, text: str, lang: str | None, extra_units: tuple[int, ...], with_text: bool, markup: bool
    ) -> None:
        self._text, self._extra_units = text, extra_units
        self._lang, self._with_text, self._markup = lang, with_text, markup
        self._position = self._extra = 0

    def encode(self, maker: TokenMaker, window: str, pieces: list[Piece], shift: int) -> bytes:
        return self.sentences(maker.sentences(window, pieces, shift))

    def sentences(self, sentences: Iterable[Sentence]) -> bytes:
        return self._dump(
            sentence_json(sentence, with_text=self._with_text, lang=self._lang, markup=self._markup)
            for sentence in sentences
        )

    def tokens(self, tokens: list[Token]) -> bytes:
        return self._dump(token_json(token, with_text=self._with_text) for token in tokens)

    def offset(self, offset: int) -> int:
        passed = self._text[min(self._position, offset) : max(self._position, offset)]
        extra = sum(ord(character) >= least for least in self._extra_units for character in passed)
        self._extra += extra if offset > self._position else -extra
        self._position = offset
        return offset + self._extra

    def _dump(self, shapes: Iterable[Json]) -> bytes:
        listed = list(shapes)
        for shape in listed:
            for span in shape, *shape.get("tokens", ()):
                span["start"], span["end"] = self.offset(span["start"]), self.offset(span["end"])
        return dumps(listed)[1:-1]


if ENGINE == "native":
    from sbd.engine.kernel import JsonWriter as _Writer
else:
    _Writer = ReferenceWriter  # type: ignore[assignment, misc]
