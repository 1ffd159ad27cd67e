"""A spaCy component that sets sentence starts: `nlp.add_pipe("sbd", first=True)`. Needs the extra `spacy`."""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

from sbd import languages
from sbd.boundaries.model import Model, load_model, shipped_models
from sbd.errors import Error, ModelError, OptionError, needing
from sbd.files.decoding import read_text
from sbd.splitter import Splitter

with needing("the spaCy component", "sbd-splitter[spacy]"):
    import srsly
    from spacy.language import Language
    from spacy.tokens import Doc

_FORMAT = 1
_MODEL_FILE, _WORDS_FILE = "model.sbd", "words.json"

Words = dict[str, list[str]]


class SentenceStarts:
    """spaCy's tokens are kept, so a boundary inside one of them moves to the next.

    A user's model and word lists are read once, and what was read is saved with the pipeline.
    """

    def __init__(self, lang: str, model: str | None, max_length: int | None, **options: Any) -> None:
        self._lang, self._model_source = lang, model
        self._word_sources: dict[str, str | list[str]] = options.pop("words", None) or {}
        self._options: dict[str, Any] = options | {"max_length": max_length}
        # A saved pipeline is constructed with its old paths, and only then given its own copy of the files.
        for name in "_own_model", "_words":
            with suppress(Error):
                getattr(self, name)

    @cached_property
    def _own_model(self) -> Model | None:
        source = self._model_source
        return None if source is None or source in shipped_models() else load_model(source)

    @cached_property
    def _words(self) -> Words:
        return {
            name: read_text(Path(source)).splitlines() if isinstance(source, str) else list(source)
            for name, source in self._word_sources.items()
        }

    @cached_property
    def _splitter(self) -> Splitter:
        model = self._own_model or self._model_source
        return Splitter(self._lang, model, None, words=self._words, **self._options)

    def __call__(self, doc: Doc) -> Doc:
        if len(doc) > 1 and doc.has_annotation("DEP"):
            raise OptionError('sbd must run before the parser: nlp.add_pipe("sbd", first=True)')
        words = [token for token in doc if not token.is_space]
        offsets = [word.idx for word in words]
        ends = [word.idx + len(word) for word in words]
        # The first token that reaches into a sentence and has nothing of the one before.
        firsts = (
            max(bisect_left(offsets, end), bisect_right(ends, start))
            for (_, end), (start, _) in pairwise(self._splitter.spans(doc.text))
        )
        starts = {0, *(words[first].i for first in firsts if first < len(words))}
        # One array, since setting `is_sent_start` rescans the document for each token.
        flags = doc.to_array("SENT_START").astype("int64")
        flags[:] = -1
        flags[[start for start in starts if start < len(doc)]] = 1
        return doc.from_array(["SENT_START"], flags.astype("uint64"))  # type: ignore[arg-type]

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        model = self._own_model.data if self._own_model else None
        data: bytes = srsly.msgpack_dumps({"format": _FORMAT, "model": model, "words": self._words})
        return data

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "SentenceStarts":
        return self._restore(srsly.msgpack_loads(data))

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(exist_ok=True)
        Path(path, _WORDS_FILE).write_text(json.dumps({"format": _FORMAT, "words": self._words}), "ascii")
        if self._own_model:
            self._own_model.save(Path(path, _MODEL_FILE))
        else:
            Path(path, _MODEL_FILE).unlink(missing_ok=True)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "SentenceStarts":
        model, words = Path(path, _MODEL_FILE), Path(path, _WORDS_FILE)
        saved = json.loads(words.read_bytes()) if words.is_file() else {"format": _FORMAT, "words": {}}
        return self._restore(saved | {"model": model.read_bytes() if model.is_file() else None})

    def _restore(self, saved: dict[str, Any]) -> "SentenceStarts":
        if saved["format"] > _FORMAT:
            raise ModelError("the pipeline was saved by a newer release of sbd")
        if saved["model"] is not None:
            self._own_model = Model(saved["model"], "the pipeline's model")
        self._words = saved["words"]
        vars(self).pop("_splitter", None)
        return self


@Language.factory(
    "sbd",
    default_config={
        "lang": None,
        "model": None,
        "max_length": None,
        "words": None,
        "abbreviations": None,
        "unmarked": False,
        "markup": None,
    },
    assigns=["token.is_sent_start", "doc.sents"],
)
def make_component(
    nlp: Language,
    name: str,
    lang: str | None,
    model: str | None,
    max_length: int | None,
    words: dict[str, str | list[str]] | None = None,
    abbreviations: list[str] | None = None,
    unmarked: bool = False,
    markup: str | None = None,
) -> SentenceStarts:
    """Without `lang` or `model` the pipeline's language is used, if sbd has it."""
    own = nlp.lang if nlp.lang in languages.codes() and model is None else None
    options = {"words": words, "abbreviations": abbreviations, "unmarked": unmarked, "markup": markup}
    return SentenceStarts(lang or own or languages.AUTO, model, max_length, **options)
