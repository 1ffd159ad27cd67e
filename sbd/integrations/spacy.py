"""A spaCy component that sets sentence starts: `nlp.add_pipe("sbd", first=True)`. Needs the extra `spacy`."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc

from sbd import languages
from sbd.boundaries.model import shipped_models
from sbd.errors import OptionError
from sbd.splitter import Splitter

_MODEL_FILE = "model.sbd"


class SentenceStarts:
    """spaCy's tokens are kept, so a boundary inside one of them moves to the next."""

    def __init__(self, lang: str, model: str | None, max_length: int | None) -> None:
        self._lang = lang
        self._model = model
        self._max_length = max_length

    @cached_property
    def _splitter(self) -> Splitter:
        """Built late: a saved pipeline is constructed before `from_disk` says where its model now is."""
        return Splitter(self._lang, self._model, None, max_length=self._max_length)

    def __call__(self, doc: Doc) -> Doc:
        if len(doc) > 1 and doc.has_annotation("DEP"):
            raise OptionError('sbd must run before the parser: nlp.add_pipe("sbd", first=True)')
        words = [token for token in doc if not token.is_space]
        offsets = [word.idx for word in words]
        firsts = (bisect_left(offsets, start) for start, _ in self._splitter.spans(doc.text)[1:])
        starts = {0, *(words[first].i for first in firsts if first < len(words))}
        # One array, since setting `is_sent_start` rescans the document for each token.
        flags = doc.to_array("SENT_START").astype("int64")
        flags[:] = -1
        flags[[start for start in starts if start < len(doc)]] = 1
        return doc.from_array(["SENT_START"], flags.astype("uint64"))  # type: ignore[arg-type]

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """A user's model is saved with the pipeline, which then loads on any machine."""
        if self._model and self._model not in shipped_models():
            Path(path).mkdir(exist_ok=True)
            Path(path, _MODEL_FILE).write_bytes(Path(self._model).read_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "SentenceStarts":
        if Path(path, _MODEL_FILE).is_file():
            self._model = str(Path(path, _MODEL_FILE).absolute())
            vars(self).pop("_splitter", None)
        return self


@Language.factory(
    "sbd",
    default_config={"lang": None, "model": None, "max_length": None},
    assigns=["token.is_sent_start", "doc.sents"],
)
def make_component(
    nlp: Language, name: str, lang: str | None, model: str | None, max_length: int | None
) -> SentenceStarts:
    """Without `lang` or `model` the pipeline's language is used, if sbd has it."""
    own = nlp.lang if nlp.lang in languages.codes() and model is None else None
    return SentenceStarts(lang or own or languages.AUTO, model, max_length)
