"""The operator's models, lexicons and words, and the reloading of model files."""

import logging
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sbd import chunking, languages
from sbd.boundaries.model import Model, load_model, shipped_models
from sbd.errors import Error, ModelError, OptionError
from sbd.pipeline.options import Options, read_options
from sbd.service import schemas
from sbd.service.settings import Settings
from sbd.splitter import Splitter
from sbd.tokens.lexicon import Lexicon, load_lexicon

_Stamp = tuple[int, int, int, int] | None

_LONGEST_LANG = 500
_TRIAL_TEXT = "One, two. Раз, два."
_log = logging.getLogger("sbd")


@dataclass
class _WatchedFile:
    path: Path
    stamp: _Stamp
    stale: bool = False


class Catalogue:
    """What a request may name. It is checked once at start-up, and then pickled to each worker."""

    def __init__(self, settings: Settings) -> None:
        self._own: dict[str, Model] = {}
        self._files: dict[str, _WatchedFile] = {}
        self._defaults: dict[str, str] = {}
        for source in settings.models:
            name = source if source in shipped_models() else self._watch(Path(source))
            self._own[name] = load_model(source)
            self._defaults.setdefault(languages.canonical(self._own[name].lang), name)
        # The identifier cannot name a language that does not ship, so `auto` must mean its model.
        self._auto = next((lang for lang in self._defaults if lang not in languages.codes()), languages.AUTO)
        served = {*languages.codes(), *(model.lang for model in self._own.values())}
        self._lexicons = _read_lexicons(settings.lexicons, served)
        self._additions = read_options(
            languages.AUTO,
            [*self._own.values()],
            None,
            None,
            "probable",
            settings.words,
            None,
            None,
            False,
            None,
        ).additions
        self.count_tokens = chunking.measure(settings.tokenizer) if settings.tokenizer else None

    def _watch(self, path: Path) -> str:
        if path.stem in self._files:
            raise OptionError(f"two model files are named {path.stem!r}: rename one")
        self._files[path.stem] = _WatchedFile(path.absolute(), _stamp(path))
        return path.stem

    def options(self, request: schemas.Options, abbreviations: list[str] | None) -> Options:
        """This may load the shipped model that the request names."""
        if len(lang := request.lang) > _LONGEST_LANG:
            raise OptionError(f"unknown language {lang[:40]!r}: lang has at most {_LONGEST_LANG} characters")
        if request.model is None and not languages.choices(lang):
            lang = self._auto
        options = read_options(
            lang,
            self._models(request.model),
            request.tokens,
            self._lexicons,
            "probable",
            None,
            request.max_length,
            request.markup,
            request.unmarked,
            abbreviations,
        )
        return replace(options, additions=self._additions)

    def _models(self, name: str | None) -> Model | list[Model]:
        """A request's name is never taken for a path."""
        if name is None:
            return [self._own[default] for default in self._defaults.values()]
        if name not in self._own and name not in shipped_models():
            raise OptionError(f"no model is named {name[:40]!r}: GET /health lists them")
        return self._own.get(name) or load_model(name)

    def statuses(self) -> list[schemas.ModelStatus]:
        # A shipped model's name starts with its language, so none has to be loaded for this.
        langs = {name: name.partition("-")[0] for name in shipped_models()}
        langs |= {name: model.lang for name, model in self._own.items()}
        return [
            schemas.ModelStatus(
                name=name,
                lang=lang,
                default=name == self._defaults.get(languages.canonical(lang), lang),
                stale=name in self._files and self._files[name].stale,
            )
            for name, lang in langs.items()
        ]

    def refresh(self) -> list[bool]:
        """Swaps in each model file that has changed, and returns for each whether that succeeded."""
        outcomes = []
        for name, file in self._files.items():
            if (stamp := _stamp(file.path)) == file.stamp:
                continue
            file.stamp = stamp
            try:
                self._own[name] = _reloaded(self._own[name], file.path)
            except (Error, OSError) as error:
                _log.warning("the model %s stays as it was: %s", name, error)
                file.stale = True
            else:
                _log.info("the model %s is now %s", name, self._own[name].id)
                file.stale = False
            outcomes.append(not file.stale)
        return outcomes


def _reloaded(old: Model, path: Path) -> Model:
    new = load_model(path)
    if new.lang != old.lang:
        raise ModelError(f"{path} is now for the language {new.lang}, not {old.lang}")
    Splitter(model=new).split(_TRIAL_TEXT)
    return new


def _read_lexicons(paths: Sequence[Path], served: Collection[str]) -> list[Lexicon]:
    lexicons: dict[str, Lexicon] = {}
    for path in paths:
        lexicon = load_lexicon(path)
        if lexicon.lang in lexicons or lexicon.lang not in served:
            raise OptionError(f"{path}: the language {lexicon.lang} already has a lexicon, or has no model")
        lexicons[lexicon.lang] = lexicon
    return list(lexicons.values())


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
