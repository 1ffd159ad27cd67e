"""The public calls: a text becomes visible text, runs of one language, sentences, tokens and chunks."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache, partial
from typing import Any

from sbd import chunking
from sbd.boundaries.words import WordSource
from sbd.chunking import Chunk, Length
from sbd.languages import AUTO, identifier
from sbd.markup import Page
from sbd.pipeline.chunks import Chunker
from sbd.pipeline.explanations import explanations
from sbd.pipeline.live import Live
from sbd.pipeline.many import map_texts
from sbd.pipeline.options import LexiconSource, ModelSource, Options, read_options
from sbd.pipeline.passages import Pipeline
from sbd.pipeline.stages import Stages
from sbd.results import Explanation, Sentence, Span

_WHOLE = 1 << 62
"""As a passage size, it scans each run of one language in one go."""


class Splitter:
    """Splits texts with one choice of options. It is thread-safe, and pickles with a user's files inside.

    Args:
        lang: a language's code, "auto" to identify it, or codes to choose from, as in "de,fr,en".
        model: a shipped model's name or a model file. It brings its own language.
        tokens: "treebank", "search", or "none" or None for sentences alone.
        lexicon: a lexicon file, for a script that is written without spaces.
        segmentation: how a lexicon cuts words: "probable" or "maxmatch".
        words: more entries for the model's word lists: a file or the entries, by the list's name.
        max_length: cut longer sentences at the best candidate or word gap.
        markup: "html" or "markdown". Offsets still point into the source.
        unmarked: also find boundaries that have no mark, such as the end of a headline.
        abbreviations: words after whose dot a sentence goes on, or a file with one a line.
    """

    def __init__(
        self,
        lang: str = AUTO,
        model: ModelSource | None = None,
        tokens: str | None = "treebank",
        *,
        lexicon: LexiconSource | None = None,
        segmentation: str = "probable",
        words: Mapping[str, WordSource] | None = None,
        max_length: int | None = None,
        markup: str | None = None,
        unmarked: bool = False,
        abbreviations: WordSource | None = None,
    ) -> None:
        options = read_options(
            lang, model, tokens, lexicon, segmentation, words, max_length, markup, unmarked, abbreviations
        )
        self._pipeline = Pipeline(options)
        if options.model:
            self._pipeline.stages(options.model.lang)  # an option that the model lacks should fail here

    def spans(self, text: str | Page) -> list[Span]:
        """Return the start and end of each sentence. This is the fastest call."""
        document = self._pipeline.read(text)
        if isinstance(document, str) and (stages := self._pipeline.sole_stages(document)):
            return stages.spans(document)
        found = [
            piece[:2] for passage in self._pipeline.passages(document, _WHOLE) for piece in passage.pieces
        ]
        return found if isinstance(document, str) else [document.span(*span) for span in found]

    def split(self, text: str | Page) -> list[Sentence]:
        """Return the sentences, with their tokens."""
        document = self._pipeline.read(text)
        if isinstance(document, str) and (stages := self._pipeline.sole_stages(document)):
            return stages.tokenizer.sentences(document, stages.pieces(document))
        return [each for passage in self._pipeline.passages(document, _WHOLE) for each in passage.sentences()]

    def spans_many(self, texts: Sequence[str], threads: int = 1) -> list[list[Span]]:
        """Return `spans` of each text. The whole batch is scanned without the GIL, by this many threads."""

        def together(stages: Stages, group: list[str]) -> list[list[Span]]:
            return stages.model.engine.spans_many(group, stages.model.threshold)

        return map_texts(self._pipeline, texts, threads, together, self.spans)

    def split_many(self, texts: Sequence[str], threads: int = 1) -> list[list[Sentence]]:
        """Return `split` of each text. Tokens are Python objects, so threads gain less here."""

        def together(stages: Stages, group: list[str]) -> list[list[Sentence]]:
            found = stages.model.engine.pieces_many(group, stages.model.threshold)
            return list(map(stages.tokenizer.sentences, group, found))

        return map_texts(self._pipeline, texts, threads, together, self.split)

    def chunks(
        self, text: str | Page, size: int = 800, overlap: int = 0, length: Length = len
    ) -> list[Chunk]:
        """Pack whole sentences into chunks of at most `size`, as a function or a tokenizer measures it."""
        document = self._pipeline.read(text)
        if isinstance(document, str) and (stages := self._pipeline.sole_stages(document)):
            sentences = partial(stages.sentences, document)
            found = chunking.iterate(document, stages.pieces(document), sentences, size, overlap, length)
        else:
            found = Chunker(self._pipeline, document).chunks(size, overlap, length, _WHOLE)
        return [chunk for chunk, _ in found]

    def stream(self, chunks: Iterable[str]) -> Iterator[Sentence]:
        """Yield exactly the sentences of the joined chunks, in constant memory but some pages late."""
        for passage in self._pipeline.stream(chunks):
            yield from passage.sentences()

    def live(self) -> Live:
        """Start a text that arrives in small pieces, and whose sentences are wanted at once."""
        return Live(self._pipeline)

    def explain(self, text: str | Page) -> list[Explanation]:
        """Return each candidate that has text on both sides, with its score and the rules that decided."""
        return list(explanations(self._pipeline, self._pipeline.read(text)))

    def identify(self, text: str | Page) -> tuple[str, str]:
        """Return the text's main language and the id of what splits it. Reindex when the id changes."""
        stages = self._pipeline.stages(self._pipeline.main_language(self._pipeline.read(text)))
        return stages.model.lang, stages.id

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_pipeline": self._pipeline.options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        options = state.pop("_pipeline", None) or _first_release_options(state)
        vars(self).update(state, _pipeline=Pipeline(options))


def spans(text: str, lang: str = AUTO, **options: Any) -> list[Span]:
    """Return the start and end of each sentence. This is the fastest call. See `Splitter` for options."""
    if not options:
        # On a short text, the calls inside a Splitter would take much of the time.
        sole = _sole_language()(text) if lang == AUTO else lang
        if sole and isinstance(text, str) and (quick := _span_finder(sole)):
            return quick[0](text, quick[1])
    return _splitter(lang, options).spans(text)


def split(text: str, lang: str = AUTO, tokens: str | None = "treebank", **options: Any) -> list[Sentence]:
    """Return the sentences, with tokens in the style "treebank" or "search". See `Splitter` for options."""
    splitter = _splitter(lang, options | {"tokens": tokens}) if options else _plain_splitter(lang, tokens)
    return splitter.split(text)


def chunks(text: str, size: int = 800, overlap: int = 0, length: Length = len, **options: Any) -> list[Chunk]:
    """Pack whole sentences into chunks of at most `size`. See `Splitter` for options."""
    return _splitter(options.pop("lang", AUTO), options).chunks(text, size, overlap, length)


def _splitter(lang: str, options: dict[str, Any]) -> Splitter:
    """One with options is made anew, so that it sees a file as it is now. Compiled models are cached."""
    return Splitter(lang, **options) if options else _plain_splitter(lang, "treebank")


@lru_cache(maxsize=256)
def _plain_splitter(lang: str, tokens: str | None) -> Splitter:
    return Splitter(lang, tokens=tokens)


@cache
def _sole_language() -> Callable[[str], str | None]:
    return identifier().sole_language


@lru_cache(maxsize=256)
def _span_finder(lang: str) -> tuple[Callable[[str, float], list[Span]], float] | None:
    """The engine's own call and its threshold, or None where `lang` names a choice of languages."""
    model = _plain_splitter(lang, None)._pipeline.options.model
    return (model.engine.spans, model.threshold) if model else None


def _first_release_options(state: dict[str, Any]) -> Options:
    """Version 0.1 pickled each option as an attribute."""
    lexicon = state.pop("_lexicon")
    names = ("style", "segmentation", "max_length", "model", "additions")
    return Options(**{name: state.pop(f"_{name}") for name in names}, lexicons=(lexicon,) if lexicon else ())
