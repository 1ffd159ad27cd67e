"""The labelling loop with a person answering: a queue of questions, their answers, and retraining."""

import json
import secrets
import threading
from collections import deque
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from sbd.boundaries.model import Model, load_model
from sbd.boundaries.tables import MANIFEST
from sbd.boundaries.unmarked import with_unmarked
from sbd.corpora import scorer
from sbd.corpora.document import Document
from sbd.errors import InputError, OptionError
from sbd.learn import questions
from sbd.learn.adapt import Adapter
from sbd.learn.labels import Answer, LabelsFile
from sbd.learn.questions import Question
from sbd.learn.review import changed_boundaries
from sbd.learn.train import Source
from sbd.learn.unmarked import teach_gaps


class StaleError(InputError):
    """The request is about a question that is no longer the current one."""


class Annotation:
    """Thread-safe. The rounds are kept in the record of the saved model, so that both resume together."""

    def __init__(
        self,
        base: Model,
        texts: Sequence[str],
        labels: Path,
        saved: Path,
        dev: Sequence[Document] = (),
        unmarked: bool = False,
    ) -> None:
        self._base, self._texts, self._saved, self._dev = base, texts, saved, dev
        self._unmarked = unmarked
        self._model = _resumed(base, saved)
        self._labels = LabelsFile(labels)
        self._suspects = questions.suspected_abbreviations(base, texts)
        self._lock, self._retraining = threading.RLock(), threading.Lock()
        self._turn = secrets.randbelow(1 << 48)  # a page left open from an earlier run must not match
        self._learned: list[str] = []
        self._warnings: list[str] = []
        self._start_queue()

    def state(self) -> dict[str, Any]:
        with self._lock:
            labels = [answer.label for answer in self._labels.answers]
            return {
                "turn": self._turn,
                "question": question._asdict() if (question := self._current()) else None,
                "counts": {
                    "yes": labels.count(True),
                    "no": labels.count(False),
                    "skipped": labels.count(None),
                },
                "rounds": self._rounds(),
                "abbreviations": self._learned,
                "warnings": self._warnings,
                "labels": str(self._labels.path),
                "model": None if self._model is self._base else str(self._saved),
            }

    def answer(self, turn: int, label: bool | None) -> None:
        with self._lock:
            if turn != self._turn or not (question := self._current()):
                raise StaleError("that question is no longer open")
            self._labels.add(Answer(question, label))
            self._next.popleft()
            self._turn += 1

    def undo(self, turn: int) -> None:
        with self._lock:
            if turn != self._turn or not self._labels.answers:
                raise StaleError("there is nothing to undo")
            self._next.appendleft(self._labels.undo().question)
            self._turn += 1

    def retrain(self) -> None:
        """Adapts the base model to all the labels so far. Questions can be answered meanwhile."""
        with self._retraining:
            with self._lock:
                documents = [
                    each.answered(label) for each, label in self._labels.answers if label is not None
                ]
            if not documents:
                raise InputError("answer a few questions first")
            taught = self._adapter.teach(documents, self._adapter.extract(documents))
            new = self._adapter.model(taught, [Source(self._labels.path.name, documents)])
            if gaps := teach_gaps(new, documents):
                new = gaps.model
            before, after = (
                scorer.tally(self._as_used(m), self._dev or documents) for m in (self._base, new)
            )
            earlier = [each for each in self._rounds() if each["labels"] < len(documents)]
            latest = {
                "changed": changed_boundaries(
                    self._as_used(self._model), self._as_used(new), self._texts
                ).total(),
                "labels": len(documents),
                "before": before.errors,
                "after": after.errors,
                "on_dev": bool(self._dev),
            }
            model = _with_record(new, rounds=[*earlier, latest])
            model.save(self._saved)
            with self._lock:
                self._model, self._learned = model, taught.words.abbreviations
                self._warnings = [each.why_withheld() for each in taught.withheld]
                self._start_queue(showing=self._current())

    @cached_property
    def _adapter(self) -> Adapter:
        return Adapter(self._base)

    def _as_used(self, model: Model) -> Model:
        return with_unmarked(model) if self._unmarked else model

    def _rounds(self) -> list[dict[str, Any]]:
        return [] if self._model is self._base else list(self._model.record["rounds"])

    def _start_queue(self, showing: Question | None = None) -> None:
        """The question on the screen stays there."""
        self._next = deque([showing] if showing else [])
        asked = [*(answer.question for answer in self._labels.answers), *self._next]
        places = questions.undecided(self._as_used(self._model), self._texts)
        self._queue = questions.most_useful(self._model, self._texts, places, asked, self._suspects)

    def _current(self) -> Question | None:
        if not self._next and (place := next(self._queue, None)):
            self._next.append(place.question(self._texts))
        return self._next[0] if self._next else None


def _with_record(model: Model, **more: object) -> Model:
    manifest = json.loads(model.files[MANIFEST]) | {"record": model.record | more}
    return Model({**model.files, MANIFEST: json.dumps(manifest, indent=1).encode()})


def _resumed(base: Model, saved: Path) -> Model:
    if not saved.exists():
        return base
    model = load_model(saved)
    if "rounds" not in model.record or model.id == base.id:
        raise OptionError(f"retraining would replace the model {saved}: give --save another name")
    return model if model.record.get("base", {}).get("id") == base.id else base
