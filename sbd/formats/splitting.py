"""A text on its way to a writer: its sentences as they are found, and a count of its tokens."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, groupby
from pathlib import Path

from sbd.engine.base import Piece
from sbd.errors import InputError
from sbd.formats.encoder import LONG_SENTENCE
from sbd.formats.texts import Options, Text, read_texts
from sbd.markup import Page
from sbd.pipeline.passages import Passage, Pipeline
from sbd.results import Sentence, Token
from sbd.splitter import Splitter
from sbd.tokens.segmented import SegmentedReader

Tokenized = tuple[Sentence, Iterable[Token]]
"""A sentence and its tokens. Those of a long sentence are made as they are iterated, once."""


@dataclass
class TokenCounts:
    tokens: int = 0
    tagged: int = 0

    def add(self, tokens: list[Token]) -> list[Token]:
        if tokens:
            self.tokens += len(tokens)
            self.tagged += sum(1 for token in tokens if token.tag)
        return tokens


class SplitText:
    """A writer calls one of the three methods, once."""

    def __init__(self, source: Text, splitter: Pipeline | SegmentedReader, counts: TokenCounts) -> None:
        self.id, self.source, self.splitter, self.counts = source.id, source, splitter, counts
        self.page: Page | None = source.parse()

    def sentences(self) -> Iterator[Tokenized]:
        """With the offsets and the text of the source."""
        return self._sentences(self.source.chunks, self.page)

    def visible_sentences(self, on_text: Callable[[str], None] | None = None) -> Iterator[Tokenized]:
        """With the offsets and the text of what a reader sees. `on_text` is given that text as it is read."""
        chunks = self.source.chunks
        if on_text and self.page:
            on_text(self.page.text)
        elif on_text:
            chunks = _passing(chunks, on_text)
        return self._sentences(chunks, None)

    def passages(self, chunks: Iterable[str] | None = None) -> Iterator[Passage]:
        """The sentences before any object is made for them. A long sentence is a passage by itself."""
        assert isinstance(self.splitter, Pipeline)
        chunks = chunks or self.source.chunks
        if self.page or isinstance(chunks, list):
            passages = self.splitter.passages(self.page or "".join(chunks))
        else:
            passages = self.splitter.stream(chunks)
        for passage in passages:
            for long, pieces in groupby(passage.pieces, key=is_long):
                for group in ([piece] for piece in pieces) if long else [list(pieces)]:
                    yield passage._replace(pieces=group)

    def _sentences(self, chunks: Iterable[str], page: Page | None) -> Iterator[Tokenized]:
        """With a page, they are moved to its source."""
        if isinstance(self.splitter, SegmentedReader):
            yield from self._whole(self.splitter.stream([self.page.text] if self.page else chunks), page)
            return
        for passage in self.passages(chunks):
            tokenizer, found = passage.stages.tokenizer, (passage.text, passage.pieces, passage.offset)
            if not is_long(passage.pieces[0]):
                yield from self._whole(tokenizer.sentences(*found), page)
                continue
            (sentence,) = tokenizer.without_tokens(*found)
            batches: Iterable[list[Token]] = tokenizer.batches(sentence.text, sentence.start)
            if page:
                sentence, batches = page.sentence(sentence), map(page.tokens, batches)
            yield sentence, chain.from_iterable(map(self.counts.add, batches))

    def _whole(self, sentences: Iterable[Sentence], page: Page | None) -> Iterator[Tokenized]:
        for sentence in map(page.sentence, sentences) if page else sentences:
            yield sentence, self.counts.add(sentence.tokens)


def split_texts(
    texts: Iterable[Text], splitter: Pipeline | SegmentedReader, reading: Options, counts: TokenCounts
) -> Iterator[SplitText]:
    """Markup that is nested too deeply is unreadable, like a damaged file."""
    for text in texts:
        try:
            split = SplitText(text, splitter, counts)
        except InputError as error:
            reading.skip(error, "this text")
        else:
            yield split


def read_tokens(
    paths: Iterable[Path], splitter: Splitter, reading: Options
) -> Iterator[tuple[str, Iterator[Token]]]:
    """The id of each text in these files, and its visible tokens."""
    for text in split_texts(read_texts(paths, **vars(reading)), splitter._pipeline, reading, TokenCounts()):
        yield str(text.id), chain.from_iterable(tokens for _, tokens in text.visible_sentences())


def is_long(piece: Piece) -> bool:
    return piece[1] - piece[0] > LONG_SENTENCE


def _passing(chunks: Iterable[str], on_text: Callable[[str], None]) -> Iterator[str]:
    for chunk in chunks:
        on_text(chunk)
        yield chunk
