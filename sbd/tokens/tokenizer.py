"""One model's tokens in one style: the patterns first, then the steps that the style and the language add."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING

from sbd.boundaries.model import Model
from sbd.engine import ENGINE
from sbd.engine.base import Piece
from sbd.engine.lexing import Lexer, Refiner
from sbd.languages import language
from sbd.results import Sentence, Token
from sbd.tokens import norm
from sbd.tokens.hyphens import HYPHENS, Hyphens
from sbd.tokens.phrases import Phrases

if ENGINE == "native":
    from sbd.engine.kernel import TokenMaker
else:
    from sbd.engine.lexing import TokenMaker  # type: ignore[assignment]

if TYPE_CHECKING:
    from sbd.tokens.lexicon import Lexicon
    from sbd.tokens.terms import Terms

BATCH = 4096
"""How many characters of a long sentence give one batch of tokens."""


class Tokenizer:
    """With no style it makes sentences without tokens. `maker` gives tokens before terms and phrases."""

    def __init__(self, model: Model, style: str | None, lexicon: "Lexicon | None", segmentation: str) -> None:
        self._terms: Terms | None = None
        self._phrases: Phrases | None = None
        self._analyser = normalizer = norm.analyser(model.lang)
        lexer = model.engine.lexer(style) if style else None
        segment: Refiner | None = None
        triggers: str | None = ""
        if lexer and "words" in (spoken := language(model.lang)).settings:
            from sbd.tokens import morphology

            self._analyser = morphology.analyser(spoken, normalizer)
            segment = morphology.segmenter(spoken, lexicon, segmentation, self._analyser)
            triggers = morphology.triggers(spoken, segment) if segment else ""
        refine = segment
        if lexer and style == "search":
            keep, clitics, phrases = (
                model.rules.entries.get(name, ()) for name in ("keep", "clitics", "phrases")
            )
            refine = _one_after_another(segment, Hyphens(keep, clitics, self._analyser, normalizer))
            triggers = None if triggers is None else triggers + HYPHENS
            if broken := [entry for entry in keep if segment or not _is_plain_word(lexer, entry)]:
                from sbd.tokens import terms

                self._terms = terms.Terms(broken, lexer, segment is not None)
            if phrases:
                self._phrases = Phrases(phrases, self._analyser, normalizer)
        self.maker = TokenMaker(lexer, model.lang, self._analyser, refine, triggers)
        self._bare = TokenMaker(None, model.lang, self._analyser)

    @property
    def needs_context(self) -> bool:
        """Whether there are terms or phrases, so that the tokens of `maker` are not the final ones."""
        return bool(self._terms or self._phrases)

    def sentences(self, text: str, pieces: list[Piece], shift: int = 0) -> list[Sentence]:
        """Make a sentence of each piece of the text, with `shift` added to all offsets."""
        if self._terms is None and self._phrases is None:
            return self.maker.sentences(text, pieces, shift)
        sentences = self.without_tokens(text, pieces, shift)
        for sentence in sentences:
            for batch in self.batches(sentence.text, sentence.start):
                sentence.tokens += batch
        return sentences

    def without_tokens(self, text: str, pieces: list[Piece], shift: int = 0) -> list[Sentence]:
        return self._bare.sentences(text, pieces, shift)

    def batches(self, sentence: str, shift: int = 0) -> Iterator[list[Token]]:
        """Yield the tokens of one sentence in batches that each take little time. A batch may be empty."""
        batches = self._batches(sentence, shift)
        return self._phrases.join(batches, sentence, shift) if self._phrases else batches

    def _batches(self, sentence: str, shift: int) -> Iterator[list[Token]]:
        start = 0
        while start < len(sentence):
            limit = min(start + BATCH, len(sentence))
            term, limit = self._terms.find(sentence, start, limit) if self._terms else (None, limit)
            tokens, start = self.maker.tokens(sentence, start, limit, shift)
            if term:
                first, start = term
                # What is left of a token that ran into the term.
                tokens += self.maker.tokens(sentence[limit:first], 0, first - limit, shift + limit)[0]
                tokens.append(
                    Token(shift + first, shift + start, sentence[first:start], "word", self._analyser)
                )
            yield tokens


def dictionary_id(lang: str, lexicon: "Lexicon | None") -> str:
    """Return what a language's words depend on besides sbd and the model, as a suffix for the model's id."""
    words = language(lang).settings.get("words", {})
    if lexicon and lexicon.lang == lang:
        return f"+{lexicon.id}{_versions(*words.get('packages', ())) if lexicon.base else ''}"
    return _versions(*words.get("packages", ()))


@cache
def _versions(*packages: str) -> str:
    """A package that is not installed cuts no words, and is left out."""
    if not packages:
        return ""
    from importlib.metadata import distributions

    return "".join(
        f"+{name}{found.version}" for name in packages for found in islice(distributions(name=name), 1)
    )


def _is_plain_word(lexer: Lexer, text: str) -> bool:
    """Tell whether the patterns leave this text whole in any context."""
    if not text.replace("-", "").isalnum():
        return False
    return [lexeme[:2] for lexeme in lexer.lex(text, 0, len(text))[0]] == [(0, len(text))]


def _one_after_another(first: Refiner | None, second: Refiner) -> Refiner:
    if first is None:
        return second
    return lambda token: second(parts[0]) if len(parts := first(token)) == 1 else parts
