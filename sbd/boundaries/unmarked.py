"""Boundaries that have no mark. A second model scores gaps between words, and its candidates join the rest.

The gap model is an ordinary model file: a shipped one for a language, or a taught one inside a user's model.
"""

from collections import ChainMap
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from typing import Any

from sbd.boundaries.archive import POOLED, SUFFIX
from sbd.boundaries.model import GAPS, Model, shipped_model
from sbd.engine.merged import MergedEngine, merge, rescaled
from sbd.errors import OptionError
from sbd.files.shipped import MODELS
from sbd.results import Explanation

FOLDER = "unmarked"


class UnmarkedModel(Model):
    """The ordinary model in every way, except that its engine also finds the boundaries at gaps."""

    def __init__(self, ordinary: Model, gaps: Model) -> None:
        vars(self).update(vars(ordinary))
        for own in ("engine", "id"):
            vars(self).pop(own, None)
        self.ordinary, self.gaps = ordinary, gaps

    @cached_property
    def engine(self) -> MergedEngine:
        return MergedEngine(self.ordinary.engine, self.threshold, self.gaps.engine, self.gaps.threshold)

    @cached_property
    def id(self) -> str:
        return f"{self.ordinary.id}+unmarked-{self.gaps.id.rpartition('-')[2]}"

    def merged(self, at_marks: list[Explanation], at_gaps: list[Explanation]) -> list[Explanation]:
        """The explanations of the two models, as the engine merges their candidates."""
        at_gaps = [replace(e, score=rescaled(e.score, self.gaps.threshold, self.threshold)) for e in at_gaps]
        return merge(at_marks, at_gaps, lambda e: (e.start + len(e.mark.rstrip()), e.score))

    def __reduce__(self) -> tuple[Any, ...]:
        return UnmarkedModel, (self.ordinary, self.gaps)


@cache
def unmarked_languages() -> tuple[str, ...]:
    """The languages that have a shipped gap model. The pooled one has no words, and only starts teaching."""
    return tuple(sorted(path.stem for path in (MODELS / FOLDER).glob(f"*{SUFFIX}") if path.stem != POOLED))


def has_unmarked(model: Model) -> bool:
    return GAPS in model.files or model.lang in unmarked_languages()


def gap_model(model: Model) -> Model:
    """The one that this model was taught, or else the shipped one of its language."""
    if GAPS in model.files:
        return Model(model.files[GAPS], f"the part of {model.origin} for unmarked boundaries")
    if not has_unmarked(model):
        raise OptionError(
            f"the language {model.lang} lacks the option unmarked: teach it with `sbd train --unmarked`, "
            f"or choose from {', '.join(unmarked_languages())}"
        )
    return shipped_model(f"{FOLDER}/{model.lang}")


@lru_cache(maxsize=64)
def with_unmarked(model: Model) -> UnmarkedModel:
    return model if isinstance(model, UnmarkedModel) else UnmarkedModel(model, gap_model(model))


def with_gap_model(model: Model, gaps: Model) -> Model:
    """The model with a gap model of its own inside."""
    return Model(ChainMap({GAPS: gaps.data}, model.files))  # type: ignore[arg-type]
