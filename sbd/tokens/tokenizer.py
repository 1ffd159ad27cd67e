"""One model's tokens in one style."""

from typing import TYPE_CHECKING

from sbd.boundaries.model import Model
from sbd.engine.base import Piece
from sbd.languages import language
from sbd.results import Analyser, Stage, Token
from sbd.tokens import norm

if TYPE_CHECKING:
    from sbd.tokens.lexicon import Lexicon
    from sbd.tokens.phrases import Phrases


class Tokenizer:
    def __init__(self, model: Model, style: str, lexicon: "Lexicon | None", segmentation: str) -> None:
        self._engine, self._style = model.engine, style
        self._stages: list[Stage] = []
        self._phrases: Phrases | None = None
        spoken = language(model.lang)
        self._analyser: Analyser = norm.analyse
        if "words" in spoken.settings:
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

    def __call__(self, text: str, pieces: list[Piece], shift: int) -> list[list[Token]]:
        """The tokens of each sentence, with `shift` added to their offsets."""
        sentences = self._engine.tokens(text, pieces, self._style, self._analyser, shift)
        for stage in self._stages:
            sentences = [stage(tokens) for tokens in sentences]
        if self._phrases:
            sentences = [self._phrases.join(tokens, text, shift) for tokens in sentences]
        return sentences
