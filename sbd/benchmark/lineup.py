"""The systems of a benchmark, by name."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sbd import languages
from sbd.benchmark import baselines, opennlp
from sbd.benchmark.corpus import Corpus
from sbd.benchmark.peers import PEERS, peer
from sbd.benchmark.system import Cutter, System, UnavailableError, timed
from sbd.boundaries.model import Model, load_model
from sbd.boundaries.unmarked import with_unmarked
from sbd.errors import InputError, OptionError
from sbd.learn.student import student
from sbd.splitter import Splitter

OURS = "sbd"
_BASELINES = {
    "maxent": baselines.maxent,
    "tree": baselines.tree,
    "heuristic": baselines.heuristic,
    "naive": baselines.naive,
}
OTHERS = (*PEERS, "opennlp")
NAMES = (OURS, "student", "maxmatch", *_BASELINES, *OTHERS)


def chosen(names: str | None) -> list[str]:
    """The systems of a comma-separated list, or all."""
    wanted = NAMES if names is None else [name.strip().lower() for name in names.split(",")]
    if unknown := [name for name in wanted if name not in NAMES]:
        raise OptionError(f"unknown system {unknown[0]!r:.40}: choose from {', '.join(NAMES)}")
    return list(dict.fromkeys(wanted))


@dataclass
class Lineup:
    """Makes each system once for a language."""

    model: Model | None = None
    lexicon: Path | None = None
    training: Sequence[Corpus] = ()
    """For OpenNLP, which needs text where the baselines need only the model's training rows."""
    raw: Sequence[str] = ()
    """For the student."""
    unmarked: bool = False
    _made: dict[tuple[str, str], System] = field(default_factory=dict)

    def model_for(self, lang: str) -> Model:
        return self.model or load_model(lang)

    def system(self, name: str, corpus: Corpus) -> System:
        if not corpus.views and name in ("student", "opennlp", *_BASELINES):
            return System()
        if name == "opennlp":
            opennlp.check_installed()
            if not any(each.lang == corpus.lang for each in self.training):
                cutter = opennlp.cross_validated([d for d in corpus.documents if d.sentences], corpus.lang)
                return System(cutter, note="cuts each half of a corpus after training on the other half")
        if (name, corpus.lang) not in self._made:
            self._made[name, corpus.lang] = self._make(name, corpus.lang)
        return self._made[name, corpus.lang]

    def _make(self, name: str, lang: str) -> System:
        model = self.model_for(lang)
        if name == OURS:
            finder = with_unmarked(model) if self.unmarked else model
            return System(baselines.sentences_of(finder).sentences, self._tokens(model, "probable"))
        if name == "maxmatch":
            has_lexicon = self.lexicon or "lexicon" in languages.language(lang).settings.get("words", {})
            note = "is sbd taking the longest word of the lexicon first"
            return System(tokens=self._tokens(model, "maxmatch"), note=note) if has_lexicon else System()
        if name == "student":
            texts = [text for text in self.raw if self.model or languages.detect(text) == lang]
            note = "is a small maximum-entropy model that learns from sbd's decisions, not from labels"
            try:
                return baselines.sentences_of(student(model, texts), note)
            except InputError as error:
                raise UnavailableError(f"has {error}") from None
        if name == "opennlp":
            documents = (d for corpus in self.training if corpus.lang == lang for d in corpus.documents)
            return System(opennlp.train(documents, lang), note="is trained on the training files")
        return _BASELINES[name](model) if name in _BASELINES else peer(name, lang)

    def _tokens(self, model: Model, segmentation: str) -> Cutter:
        split = Splitter(model=model, lexicon=self.lexicon, segmentation=segmentation).split
        return timed(lambda text: [token.text for sentence in split(text) for token in sentence.tokens])
