"""A pipeline for each request's options, made of parts that are loaded once and off the event loop."""

from collections import OrderedDict
from dataclasses import replace
from threading import Lock
from weakref import WeakValueDictionary

from sbd.boundaries.model import Model
from sbd.boundaries.unmarked import UnmarkedModel
from sbd.pipeline.options import Options, model_of
from sbd.pipeline.passages import Pipeline
from sbd.pipeline.stages import Stages
from sbd.service import schemas
from sbd.service.catalogue import Catalogue
from sbd.service.limits import overloaded
from sbd.service.scheduler import slow_step

_MOST_PIPELINES = 256
_RECENT_COMPILED = 16
_MOST_COMPILED = 44
"""Models with a request's abbreviations that may exist at once, cached or in use. Each takes 5 MB."""
_MOST_WAITING_LISTS = 8
_SAMPLE = "One, two. Раз, два."


class Pipelines:
    """Thread-safe."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._loading = Lock()
        self._pipelines: dict[object, Pipeline] = {}
        self._stages: dict[object, Stages] = {}
        self._abbreviated = _AbbreviatedModels()

    def get(self, request: schemas.Options) -> Pipeline:
        """A request keeps its pipeline, and so its models, when a model file is reloaded."""
        pipelines = self._pipelines
        key = (
            request.lang,
            request.model,
            request.tokens,
            request.max_length,
            request.markup,
            request.unmarked,
        )
        if (pipeline := pipelines.get(key)) is None:
            with slow_step(self._loading):
                pipeline = _SharingPipeline(self._catalogue.options(request, None), self)
            if fixed := pipeline.options.model:
                pipeline.stages(fixed.lang)  # a language that lacks an option fails before the reply begins
            if len(pipelines) >= _MOST_PIPELINES:
                pipelines.clear()
            pipelines[key] = pipeline
        if request.abbreviations:
            return _SharingPipeline(self._catalogue.options(request, request.abbreviations), self)
        return pipeline

    def forget(self) -> None:
        """Drops all that was made from the catalogue's earlier models."""
        self._pipelines, self._stages = {}, {}

    def stages(self, lang: str, options: Options) -> Stages:
        source = options.model or model_of(lang, options.own_models) or lang
        # A language that lacks `unmarked` is an error only if it was named, so that is part of the key.
        key, loaded = (source, options.style, options.unmarked, bool(options.model)), self._stages
        if key not in loaded:
            with slow_step(self._loading):
                if key not in loaded:
                    loaded[key] = _warmed(Stages(lang, replace(options, abbreviations=())))
        model = usual = loaded[key].model
        if options.abbreviations:
            model = self._abbreviated.get(source, lang, replace(options, unmarked=False))
            if isinstance(usual, UnmarkedModel):  # the library's cache of these would keep each one alive
                model = UnmarkedModel(model, usual.gaps)
        stages = Stages(lang, replace(options, model=model, additions=(), abbreviations=(), unmarked=False))
        stages.tokenizer = loaded[key].tokenizer
        return stages


class _SharingPipeline(Pipeline):
    def __init__(self, options: Options, pipelines: Pipelines) -> None:
        super().__init__(options)
        self._pipelines = pipelines

    def stages(self, lang: str) -> Stages:
        if lang not in self._stages:
            self._stages[lang] = self._pipelines.stages(lang, self.options)
        return self._stages[lang]


class _AbbreviatedModels:
    """Each new list of abbreviations is compiled into a model. That is slow, so one is compiled at a time."""

    def __init__(self) -> None:
        self._compiling, self._guard = Lock(), Lock()
        self._waiting: list[tuple[str, ...]] = []
        self._alive: WeakValueDictionary[object, Model] = WeakValueDictionary()
        self._recent: OrderedDict[object, Model] = OrderedDict()

    def get(self, source: Model | str, lang: str, options: Options) -> Model:
        key = source, options.abbreviations
        model = self._alive.get(key) or self._compile(key, lang, options)
        with self._guard:
            self._recent[key] = model
            self._recent.move_to_end(key)
            if len(self._recent) > _RECENT_COMPILED:
                self._recent.popitem(last=False)
        return model

    def _compile(self, key: object, lang: str, options: Options) -> Model:
        words = options.abbreviations
        with self._guard:
            if len({words, *self._waiting}) > _MOST_WAITING_LISTS or len(self._alive) >= _MOST_COMPILED:
                raise overloaded("too many different lists of abbreviations are in work")
            self._waiting.append(words)
        try:
            with slow_step(self._compiling):
                if (model := self._alive.get(key)) is None:
                    model = Stages(lang, options).model
                    model.engine.spans(_SAMPLE, model.threshold)
                    self._alive[key] = model
                return model
        finally:
            with self._guard:
                self._waiting.remove(words)


def _warmed(stages: Stages) -> Stages:
    """Whatever the stages load at their first use is loaded now."""
    stages.tokenizer.sentences(_SAMPLE, stages.pieces(_SAMPLE))
    _ = stages.id
    return stages
