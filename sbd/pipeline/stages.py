"""The stages that split one language under a splitter's options."""

import warnings
from functools import cached_property, lru_cache

from sbd.boundaries import cutting
from sbd.boundaries.model import Model, load_model
from sbd.boundaries.stream import Filter
from sbd.boundaries.words import extended
from sbd.engine.base import Piece, end_of
from sbd.pipeline.options import Options, model_of
from sbd.results import Sentence, Span
from sbd.tokens.tokenizer import Tokenizer, dictionary_id

_shared_tokenizer = lru_cache(maxsize=256)(Tokenizer)


class Stages:
    def __init__(self, lang: str, options: Options) -> None:
        self._options = options
        self.model = model = _prepared_model(lang, options)
        self._lexicon = next((each for each in options.lexicons if each.lang == model.lang), None)

    @cached_property
    def tokenizer(self) -> Tokenizer:
        """Built when first used, as spans need none."""
        options = self._options
        # A model that was made for this splitter should be freed with it.
        make = Tokenizer if options.additions or options.abbreviations else _shared_tokenizer
        return make(self.model, options.style, self._lexicon, options.segmentation)

    @cached_property
    def id(self) -> str:
        return self.model.id + dictionary_id(self.model.lang, self._lexicon)

    def spans(self, text: str) -> list[Span]:
        if self._options.max_length:
            return [(start, end) for start, end, _ in self.pieces(text)]
        return self.model.engine.spans(text, self.model.threshold)

    def sentences(self, text: str, pieces: list[Piece]) -> list[Sentence]:
        return self.tokenizer.sentences(text, pieces)

    def pieces(self, text: str, keep: Filter | None = None, offset: int = 0) -> list[Piece]:
        """The sentences of a whole text. `keep` is told that it starts at `offset`."""
        model, max_length = self.model, self._options.max_length
        if not (max_length or keep):
            return model.engine.pieces(text, model.threshold)
        candidates = keep(model.engine.scan(text), offset) if keep else model.engine.scan(text)
        return cutting.pieces(text, 0, [*candidates, end_of(text)], model.threshold, max_length)


def _prepared_model(lang: str, options: Options) -> Model:
    model = options.model or model_of(lang, options.own_models) or load_model(lang)
    if options.additions:
        model = extended(model, options.additions)
    # These two need the compiler, which is slow to import.
    if options.abbreviations:
        from sbd.boundaries.taught import with_abbreviations

        model = with_abbreviations(model, options.abbreviations)
    if options.unmarked:
        from sbd.boundaries.unmarked import has_unmarked, with_unmarked

        if options.model or has_unmarked(model):
            return with_unmarked(model)
        warnings.warn(f"the language {lang} lacks unmarked, so it is cut only at marks", stacklevel=1)
    return model
