"""The models that the service holds, the choice among them, and their reloading."""

import logging
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from sbd import languages
from sbd.boundaries.model import Model, load_model, shipped_models
from sbd.boundaries.words import Additions, extended, read_additions
from sbd.errors import Error, ModelError, OptionError
from sbd.service.metrics import Metrics
from sbd.service.scheduler import leave_event_loop
from sbd.service.schemas import ModelStatus, Options
from sbd.service.settings import Settings
from sbd.splitter import Splitter
from sbd.tokens.lexicon import Lexicon, load_lexicon

_Stamp = tuple[int, int, int, int] | None

_SAMPLE = "Раз, два. One, two."
_log = logging.getLogger("sbd")


class ServedModel:
    """One version of a model. A request keeps the one that it began with."""

    def __init__(self, model: Model, lexicon: Lexicon | None) -> None:
        self.model = model
        self._lexicon = lexicon
        self._warm: dict[str, Splitter] = {}

    def splitter(self, options: Options) -> Splitter:
        if options.tokens not in self._warm:
            leave_event_loop()
            splitter = self._new_splitter(options.tokens, None)
            splitter.split(_SAMPLE)
            self._warm[options.tokens] = splitter
        if options.max_length:
            return self._new_splitter(options.tokens, options.max_length)
        return self._warm[options.tokens]

    def _new_splitter(self, tokens: str, max_length: int | None) -> Splitter:
        style = None if tokens == "none" else tokens
        return Splitter(model=self.model, tokens=style, lexicon=self._lexicon, max_length=max_length)


@dataclass
class _WatchedFile:
    path: Path
    stamp: _Stamp
    stale: bool = False


class Catalogue:
    """The shipped models and the operator's. It is built once and pickled to each worker."""

    def __init__(self, settings: Settings) -> None:
        self._defaults: dict[str, str] = {}
        self._files: dict[str, _WatchedFile] = {}
        models = {name: load_model(name) for name in shipped_models()}
        for source in settings.models:
            name = source if source in shipped_models() else self._watch(Path(source))
            models[name] = load_model(source)
            self._defaults.setdefault(models[name].lang, name)
        # No script points to a language that does not ship, so its model is the one that `auto` must mean.
        self._auto = next((lang for lang in self._defaults if lang not in languages.codes()), None)
        for lang in languages.codes():
            self._defaults.setdefault(lang, lang)
        self._lexicons = _read_lexicons(settings.lexicons, self._defaults)
        self._additions = _read_words(settings.words, models.values())
        self._served = {name: self._serve(model) for name, model in models.items()}

    def _serve(self, model: Model) -> ServedModel:
        grown = extended(model, self._additions) if self._additions else model
        return ServedModel(grown, self._lexicons.get(model.lang))

    def _watch(self, path: Path) -> str:
        if path.stem in self._files:
            raise OptionError(f"two model files are named {path.stem!r}: rename one")
        self._files[path.stem] = _WatchedFile(path.absolute(), _stamp(path))
        return path.stem

    def choose(self, options: Options, text: str) -> ServedModel:
        lang, name = options.lang, options.model
        if lang != languages.AUTO and lang not in self._defaults:
            known = ", ".join([languages.AUTO, *sorted(self._defaults)])
            raise OptionError(f"unknown language {lang[:40]!r}: choose from {known}")
        if name is None:
            if lang == languages.AUTO:
                lang = self._auto or languages.detect(text)
            return self._served[self._defaults[lang]]
        if name not in self._served:
            raise OptionError(f"no model {name[:40]!r} is loaded: choose from {', '.join(self._served)}")
        served = self._served[name]
        if lang not in (languages.AUTO, served.model.lang):
            raise OptionError(f"the model {name!r} is for the language {served.model.lang}, not {lang}")
        return served

    def statuses(self) -> list[ModelStatus]:
        return [
            ModelStatus(
                name=name,
                lang=served.model.lang,
                default=name in self._defaults.values(),
                stale=name in self._files and self._files[name].stale,
            )
            for name, served in self._served.items()
        ]

    def refresh(self, metrics: Metrics) -> None:
        """Swaps in each model file that has changed, once it has proved that it can split."""
        for name, file in self._files.items():
            if (stamp := _stamp(file.path)) == file.stamp:
                continue
            file.stamp = stamp
            try:
                self._served[name] = self._reloaded(self._served[name], file.path)
            except (Error, OSError) as error:
                _log.warning("the model %s stays as it was: %s", name, error)
                file.stale = True
            else:
                _log.info("the model %s is now %s", name, self._served[name].model.id)
                file.stale = False
            metrics.count_reload(not file.stale)

    def _reloaded(self, old: ServedModel, path: Path) -> ServedModel:
        new = self._serve(load_model(path))
        if new.model.lang != old.model.lang:
            raise ModelError(f"{path} is now for the language {new.model.lang}, not {old.model.lang}")
        new.splitter(Options())
        return new


def _read_lexicons(paths: Sequence[Path], served: Collection[str]) -> dict[str, Lexicon]:
    lexicons: dict[str, Lexicon] = {}
    for path in paths:
        lexicon = load_lexicon(path)
        if lexicon.lang in lexicons or lexicon.lang not in served:
            raise OptionError(f"{path}: the language {lexicon.lang} already has a lexicon, or has no model")
        lexicons[lexicon.lang] = lexicon
    return lexicons


def _read_words(words: Mapping[str, Path], models: Collection[Model]) -> Additions:
    for name in words:
        if not any(name in model.rules.entries for model in models):
            raise OptionError(f"no word list is named {name!r} in any model")
    return read_additions(words)


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
