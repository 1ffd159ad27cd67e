"""Text that is already cut into words: a sentence a line, and white space between the tokens."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from sbd import languages
from sbd.errors import OptionError
from sbd.results import Analyser, Sentence, Stage, Token
from sbd.tokens import morphology, norm
from sbd.tokens.lexicon import Lexicon, load_lexicon

_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
_TOKEN = re.compile(r"\S+")
_KINDS = {"L": "word", "N": "number", "P": "punct"}


class SegmentedReader:
    """Used in place of a splitter. It keeps the given tokens, and only analyses and tags them."""

    def __init__(self, lang: str = languages.AUTO, lexicon: Path | None = None) -> None:
        self.lexicon = load_lexicon(lexicon) if lexicon else None
        self.lang = self.lexicon.lang if self.lexicon and lang == languages.AUTO else lang
        if self.lang != languages.AUTO:
            languages.check(self.lang)
        if self.lexicon and self.lexicon.lang != self.lang:
            raise OptionError(f"{lexicon} is a lexicon for {self.lexicon.lang}, not for {lang}")

    def stream(self, chunks: Iterable[str]) -> Iterator[Sentence]:
        rest, head, lang = iter(chunks), "", self.lang
        if lang == languages.AUTO:
            while len(head) < languages.SAMPLE_REACH and (chunk := next(rest, None)) is not None:
                head += chunk
            lang = languages.detect(head)
        analyser, tagging = analysis_of(lang, self.lexicon)
        for offset, block in _whole_lines(chain([head], rest)):
            for line in _LINE.finditer(block):
                tokens = [
                    Token(offset + word.start(), offset + word.end(), word[0], kind_of(word[0]), analyser)
                    for word in _TOKEN.finditer(block, *line.span())
                ]
                yield Sentence(tokens[0].start, tokens[-1].end, line[0], 1.0, tagging(tokens))


def analysis_of(lang: str, lexicon: Lexicon | None) -> tuple[Analyser, Stage]:
    """Return the language's analyser, and the stage that tags tokens without cutting them."""
    language = languages.language(lang)
    analyser = morphology.analyser(language, norm.analyser(lang))
    return analyser, morphology.tagger(language, lexicon, analyser) or list


def kind_of(text: str) -> str:
    categories = {unicodedata.category(character)[0] for character in text}
    return next((kind for category, kind in _KINDS.items() if category in categories), "symbol")


def _whole_lines(chunks: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yield blocks that end at a line's end, each with its offset."""
    offset = 0
    unfinished: list[str] = []
    for chunk in chunks:
        if cut := max(chunk.rfind("\n"), chunk.rfind("\r")) + 1:
            block = "".join([*unfinished, chunk[:cut]])
            yield offset, block
            offset += len(block)
            unfinished.clear()
        unfinished.append(chunk[cut:])
    yield offset, "".join(unfinished)
