"""The pipeline: choose a model, score the candidates, cut the sentences, find their tokens."""

import os
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING

from sbd import languages
from sbd.boundaries import stream
from sbd.boundaries.cutting import end_of, pieces
from sbd.boundaries.model import Model, load_model, shipped_models
from sbd.engine.base import Engine, Piece
from sbd.errors import OptionError
from sbd.languages import AUTO
from sbd.results import Explanation, Sentence, Span, Token
from sbd.tokens.tokenizer import Tokenizer

if TYPE_CHECKING:
    from sbd.boundaries.words import Additions, WordSource
    from sbd.tokens.lexicon import Lexicon

_STYLES = ("treebank", "search")
_SEGMENTATIONS = ("probable", "maxmatch")
_tokenizer = lru_cache(maxsize=32)(Tokenizer)


class Splitter:
    """Splits texts with one choice of options. It is thread-safe, and pickles with a user's files inside.

    Args:
        lang: a language's code, or "auto" to choose by script for each text. A model brings its own.
        model: a shipped model's name or a model file.
        tokens: "treebank", "search", or None for sentences alone.
        lexicon: a lexicon file, for a script that is written without spaces.
        segmentation: how a lexicon cuts words: "probable" or "maxmatch".
        words: more entries for the model's word lists: a file or the entries, by the list's name.
        max_length: cut longer sentences at the best candidate or word gap.
    """

    def __init__(
        self,
        lang: str = AUTO,
        model: str | os.PathLike[str] | Model | None = None,
        tokens: str | None = "treebank",
        *,
        lexicon: "str | os.PathLike[str] | Lexicon | None" = None,
        segmentation: str = "probable",
        words: "Mapping[str, WordSource] | None" = None,
        max_length: int | None = None,
    ) -> None:
        if tokens is not None and tokens not in _STYLES:
            raise OptionError(f"unknown token style {tokens!r:.40}: choose from {', '.join(_STYLES)} or None")
        if segmentation not in _SEGMENTATIONS:
            raise OptionError(
                f"unknown segmentation {segmentation!r:.40}: choose from {', '.join(_SEGMENTATIONS)}"
            )
        if max_length is not None and (not isinstance(max_length, int) or max_length < 1):
            raise OptionError(f"max_length must be a whole number from 1, not {max_length!r:.40}")
        self._style, self._segmentation, self._max_length = tokens, segmentation, max_length
        self._model = _choose_model(lang, model)
        self._lexicon = _open_lexicon(lexicon, self._model)
        self._additions = _read_words(words, self._model) if words else ()

    def spans(self, text: str) -> list[Span]:
        """The start and end of each sentence: the fastest way."""
        model = self._model_for(text)
        if self._max_length:
            return [(start, end) for start, end, _ in self._pieces(model, text)]
        return model.engine.spans(text, model.threshold)

    def split(self, text: str) -> list[Sentence]:
        model = self._model_for(text)
        return self._sentences(model, text, 0, self._pieces(model, text))

    def stream(self, chunks: Iterable[str]) -> Iterator[Sentence]:
        """The sentences of the joined chunks, wherever those are cut, in constant memory."""
        rest, head = stream.bites(chunks), ""
        while not self._model and len(head) < languages.SAMPLE_REACH and (chunk := next(rest, None)):
            head += chunk
        model = self._model_for(head)
        for text, offset, found in stream.batches(model, chain([head], rest), self._max_length):
            yield from self._sentences(model, text, offset, found)

    def explain(self, text: str) -> list[Explanation]:
        """Each candidate that has text on both sides: its context, its score and the rules that decided."""
        from sbd.boundaries.explain import explain

        return explain(self._model_for(text), text)

    def identify(self, text: str) -> tuple[str, str]:
        """The language and the identity of what would split this text. Reindex when the identity changes."""
        model = self._model_for(text)
        if self._lexicon and self._lexicon.lang == model.lang:
            return model.lang, f"{model.id}+{self._lexicon.id}"
        return model.lang, model.id

    def _model_for(self, text: str) -> Model:
        if not isinstance(text, str):
            raise _not_text(text)
        model = self._model or load_model(languages.detect(text))
        if self._additions:
            from sbd.boundaries.words import extended

            return extended(model, self._additions)
        return model

    def _pieces(self, model: Model, text: str) -> list[Piece]:
        if not self._max_length:
            return model.engine.pieces(text, model.threshold)
        return pieces(text, 0, [*model.engine.scan(text), end_of(text)], model.threshold, self._max_length)

    def _sentences(self, model: Model, text: str, offset: int, found: list[Piece]) -> list[Sentence]:
        tokens: list[list[Token]]
        if self._style:
            tokenize = _tokenizer(model, self._style, self._lexicon, self._segmentation)
            tokens = tokenize(text, found, offset)
        else:
            tokens = [[] for _ in found]
        return model.engine.sentences(text, found, tokens, offset)


def spans(text: str, lang: str = AUTO) -> list[Span]:
    """The start and end of each sentence: the fastest way."""
    if not isinstance(text, str):
        raise _not_text(text)
    # For a short text, the calls of a Splitter would be much of the time.
    engine, threshold = _shipped_engine(languages.detect(text) if lang == AUTO else lang)
    return engine.spans(text, threshold)


def split(text: str, lang: str = AUTO, tokens: str | None = "treebank") -> list[Sentence]:
    """The sentences, with tokens in the style "treebank" or "search", or without for None."""
    return _shipped(lang, tokens).split(text)


@lru_cache(maxsize=64)
def _shipped(lang: str, tokens: str | None) -> Splitter:
    return Splitter(lang, tokens=tokens)


@lru_cache(maxsize=64)
def _shipped_engine(lang: str) -> tuple[Engine, float]:
    languages.check(lang)
    model = load_model(lang)
    return model.engine, model.threshold


def _not_text(text: object) -> TypeError:
    return TypeError(f"text must be str, not {type(text).__name__}")


def _choose_model(lang: str, source: str | os.PathLike[str] | Model | None) -> Model | None:
    if source is None:
        if lang == AUTO:
            return None
        languages.check(lang)
        return load_model(lang)
    model = source if isinstance(source, Model) else load_model(source)
    if lang not in (AUTO, model.lang):
        raise OptionError(f"the model is for the language {model.lang}, not {lang!r:.40}")
    return model


def _open_lexicon(source: "str | os.PathLike[str] | Lexicon | None", model: Model | None) -> "Lexicon | None":
    if source is None:
        return None
    from sbd.tokens.lexicon import Lexicon, load_lexicon

    lexicon = source if isinstance(source, Lexicon) else load_lexicon(source)
    if model and lexicon.lang != model.lang:
        raise OptionError(f"the lexicon is for the language {lexicon.lang}, not {model.lang}")
    return lexicon


def _read_words(words: "Mapping[str, WordSource]", model: Model | None) -> "Additions":
    from sbd.boundaries.words import read_additions

    lists: dict[str, object] = {}
    for each in [model] if model else map(load_model, shipped_models()):
        lists |= each.rules.entries
        if words.keys() <= lists.keys():
            return read_additions(words)
    unknown = next(name for name in words if name not in lists)
    raise OptionError(f"no word list is named {unknown!r:.40}: choose from {', '.join(lists)}")
