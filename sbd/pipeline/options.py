"""A splitter's options, checked and with their files read."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from sbd import languages, markup
from sbd.boundaries.model import Model, load_model, shipped_models
from sbd.boundaries.words import Additions, WordSource, read_additions
from sbd.errors import OptionError
from sbd.files.decoding import read_text
from sbd.tokens.lexicon import Lexicon, load_lexicon

ModelSource = str | os.PathLike[str] | Model | Sequence[Model]
LexiconSource = str | os.PathLike[str] | Lexicon | Sequence[Lexicon]

_STYLES = ("treebank", "search", "none")
_SEGMENTATIONS = ("probable", "maxmatch")


@dataclass(frozen=True)
class Options:
    """Pickles hold this class, so a new field needs a default."""

    style: str | None = "treebank"
    segmentation: str = "probable"
    max_length: int | None = None
    model: Model | None = None
    """The model of every text. With None, the identifier chooses."""
    among: tuple[str, ...] = ()
    """The languages that the identifier may choose; all, if empty."""
    own_models: tuple[Model, ...] = ()
    """Each replaces the shipped model of its language."""
    lexicons: tuple[Lexicon, ...] = ()
    additions: Additions = ()
    abbreviations: tuple[str, ...] = ()
    markup: str | None = None
    unmarked: bool = False


def read_options(
    lang: str,
    model: ModelSource | None,
    tokens: str | None,
    lexicon: LexiconSource | None,
    segmentation: str,
    words: Mapping[str, WordSource] | None,
    max_length: int | None,
    markup_name: str | None,
    unmarked: bool,
    abbreviations: WordSource | None,
) -> Options:
    """From the arguments of `Splitter`."""
    if tokens is not None and tokens not in _STYLES:
        raise OptionError(f"unknown token style {tokens!r:.40}: choose from {', '.join(_STYLES)}")
    if segmentation not in _SEGMENTATIONS:
        known = ", ".join(_SEGMENTATIONS)
        raise OptionError(f"unknown segmentation {segmentation!r:.40}: choose from {known}")
    if max_length is not None and (not isinstance(max_length, int) or max_length < 1):
        raise OptionError(f"max_length must be a whole number from 1, not {max_length!r:.40}")
    if not isinstance(unmarked, bool):
        raise OptionError(f"unmarked must be True or False, not {unmarked!r:.40}")
    if markup_name not in (None, "none"):
        markup.check(markup_name)
    among = languages.choices(lang)
    own_models = tuple(model) if isinstance(model, list | tuple) else ()
    fixed = _fixed_model(among, model, own_models)
    return Options(
        style=None if tokens == "none" else tokens,
        segmentation=segmentation,
        max_length=max_length,
        model=fixed,
        among=() if fixed else among,
        own_models=() if fixed else own_models,
        lexicons=_lexicons(lexicon, fixed),
        additions=_additions(words, fixed, own_models) if words else (),
        abbreviations=() if abbreviations is None else _abbreviations(abbreviations),
        markup=None if markup_name == "none" else markup_name,
        unmarked=unmarked,
    )


def _fixed_model(among: tuple[str, ...], source: ModelSource | None, own: tuple[Model, ...]) -> Model | None:
    if isinstance(source, str | os.PathLike | Model):
        model = source if isinstance(source, Model) else load_model(source)
        if among and languages.canonical(model.lang) not in among:
            raise OptionError(f"the model is for the language {model.lang}, not {','.join(among)!r:.40}")
        return model
    if len(among) == 1 and (chosen := model_of(among[0], own)):
        return chosen
    for code in among:
        languages.check(code)
    return load_model(among[0]) if len(among) == 1 else None


def model_of(lang: str, models: Iterable[Model]) -> Model | None:
    return next((model for model in models if languages.canonical(model.lang) == lang), None)


def _lexicons(source: LexiconSource | None, model: Model | None) -> tuple[Lexicon, ...]:
    if not isinstance(source, str | os.PathLike | Lexicon):
        return tuple(source or ())
    lexicon = source if isinstance(source, Lexicon) else load_lexicon(source)
    if model and lexicon.lang != model.lang:
        raise OptionError(f"the lexicon is for the language {lexicon.lang}, not {model.lang}")
    return (lexicon,)


def _additions(words: Mapping[str, WordSource], fixed: Model | None, own: tuple[Model, ...]) -> Additions:
    """Shipped models are opened one by one, and English has the lists that are usually meant."""
    lists: dict[str, object] = {}
    for model in [fixed] if fixed else chain(own, map(load_model, ("en", "ru", *shipped_models()))):
        lists |= model.rules.entries
        if words.keys() <= lists.keys():
            return read_additions(words)
    unknown = next(name for name in words if name not in lists)
    raise OptionError(f"no word list is named {unknown!r:.40}: choose from {', '.join(lists)}")


def _abbreviations(source: WordSource) -> tuple[str, ...]:
    if isinstance(source, str) and not os.path.isfile(source):  # noqa: PTH113 (it takes any string)
        raise OptionError(f"abbreviations takes a list of words or a file, and {source!r:.60} is no file")
    if isinstance(source, str | os.PathLike):
        lines = read_text(Path(source)).splitlines()
        source = [line for line in lines if not line.lstrip().startswith("#")]
    words = list(source) if isinstance(source, Iterable) else [source]
    if wrong := [word for word in words if not isinstance(word, str)]:
        raise OptionError(f"abbreviations must be a list of strings, and {wrong[0]!r:.40} is no string")
    return tuple(sorted({word.strip() for word in words} - {""}))
