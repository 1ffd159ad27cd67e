"""One model's tokens in one style."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from sbd.boundaries.model import Model
from sbd.engine.base import Piece
from sbd.languages import language
from sbd.results import Analyser, Sentence, Stage, Token
from sbd.tokens import norm

if TYPE_CHECKING:
    from sbd.tokens.lexicon import Lexicon
    from sbd.tokens.phrases import Phrases


class Tokenizer:
    def __init__(self, model: Model, style: str | None, lexicon: "Lexicon | None", segmentation: str) -> None:
        self._engine, self._style, self._lang = model.engine, style, model.lang
        self._stages: list[Stage] = []
        self._phrases: Phrases | None = None
        spoken = language(model.lang)
        self._analyser: Analyser = norm.analyse
        if style and "words" in spoken.settings:
            from sbd.tokens import morphology

            self._analyser = morphology.analyser(spoken, self._analyser)
            if stage := morphology.stage(spoken, lexicon, segmentation, self._analyser):
                self._stages.append(stage)
        if style == "search":
            from sbd.tokens import phrases, search

            lists = model.rules.entries
            self._stages.append(search.stage(lists, self._analyser))
            if lists.get("phrases"):
                self._phrases = phrases.Phrases(lists["phrases"], self._analyser)

    def sentences(self, text: str, pieces: list[Piece], shift: int = 0) -> list[Sentence]:
        """Make the sentences, with their tokens and language, and with `shift` added to their offsets."""
        return [
            Sentence(shift + start, shift + end, text[start:end], score, tokens, self._lang)
            for (start, end, score), tokens in zip(pieces, self(text, pieces, shift), strict=True)
        ]

    def batches(self, sentence: str, shift: int = 0) -> Iterator[list[Token]]:
        """Yield the tokens of one sentence in batches."""
        yield from filter(None, self(sentence, [(0, len(sentence), 1.0)], shift))

    def __call__(self, text: str, pieces: list[Piece], shift: int) -> list[list[Token]]:
        """The tokens of each sentence, with `shift` added to their offsets."""
        if not self._style:
            return [[] for _ in pieces]
        sentences = self._engine.tokens(text, pieces, self._style, self._analyser, shift)
        for stage in self._stages:
            sentences = [stage(tokens) for tokens in sentences]
        if self._phrases:
            sentences = [self._phrases.join(tokens, text, shift) for tokens in sentences]
        return sentences
