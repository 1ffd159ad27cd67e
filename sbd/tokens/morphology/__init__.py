"""Words, lemmas and tags for the languages whose `language.toml` has a `[words]` table.

A language's own module is imported when that language is first used.
"""

import re
from functools import lru_cache
from importlib import import_module
from typing import Any

from sbd.engine.lexing import Refiner
from sbd.errors import OptionError
from sbd.languages import Language
from sbd.results import Analyser, Stage
from sbd.tokens.lexicon import Lexicon, load_lexicon
from sbd.tokens.morphology.dictionary import METHODS
from sbd.tokens.morphology.segmenter import Segmenter
from sbd.tokens.morphology.tagging import Tagger
from sbd.tokens.morphology.vocabulary import Vocabulary


def analyser(language: Language, default: Analyser) -> Analyser:
    """Return the analyser that the language names, which builds on the default one, or else the default."""
    name = language.settings.get("words", {}).get("analyser")
    return _named(name)(language, default) if name else default


def segmenter(language: Language, lexicon: Lexicon | None, method: str, analyser: Analyser) -> Refiner | None:
    """Return what cuts runs of letters into tagged words, if the language is written without spaces."""
    if method not in METHODS:
        raise OptionError(f"unknown segmentation {method!r:.40}: choose from {', '.join(METHODS)}")
    if "letter" not in language.settings.get("words", {}):
        return None
    if vocabulary := _vocabulary_in_use(language, lexicon):
        return Segmenter(vocabulary, method, analyser)
    from sbd.tokens.morphology import icu

    return icu.segmenter(language.code)


def triggers(language: Language, segmenter: Refiner) -> str | None:
    """Return the letters without which a token need not go to the segmenter, or None if it tags them all."""
    if isinstance(segmenter, Segmenter) and segmenter.tags:
        return None
    return "".join(re.findall(language.settings["words"]["letter"], "".join(map(chr, range(0x10000)))))


def tagger(language: Language, lexicon: Lexicon | None, analyser: Analyser) -> Stage | None:
    """Return what tags tokens that are already cut, if there is a lexicon with readings."""
    vocabulary = _vocabulary_in_use(language, lexicon)
    return Tagger(vocabulary, analyser) if vocabulary and vocabulary.has_readings else None


def lexicon_in_use(language: Language, given: Lexicon | None) -> Lexicon | None:
    """Return the given lexicon if it is of this language, else the shipped one, if there is one."""
    if given and given.lang == language.code:
        return given
    shipped = language.settings.get("words", {}).get("lexicon")
    return load_lexicon(shipped) if shipped else None


def _vocabulary_in_use(language: Language, given: Lexicon | None) -> Vocabulary | None:
    if not (lexicon := lexicon_in_use(language, given)):
        return None
    return _vocabulary(language.settings["words"].get("vocabulary", "vocabulary.Vocabulary"), lexicon)


@lru_cache(8)
def _vocabulary(kind: str, lexicon: Lexicon) -> Vocabulary:
    vocabulary: Vocabulary = _named(kind)(lexicon)
    return vocabulary


def _named(name: str) -> Any:
    """Import `module.attribute` from this package."""
    module, attribute = name.split(".")
    return getattr(import_module(f"{__name__}.{module}"), attribute)
