"""Words, lemmas and tags for the languages whose `language.toml` has a `[words]` table.

A language's own module is imported when that language is first used.
"""

from functools import lru_cache
from importlib import import_module
from typing import Any

from sbd.errors import OptionError
from sbd.languages import Language
from sbd.results import Analyser, Stage
from sbd.tokens.lexicon import Lexicon, load_lexicon
from sbd.tokens.morphology.dictionary import METHODS
from sbd.tokens.morphology.segmenter import Segmenter
from sbd.tokens.morphology.tagging import Tagger
from sbd.tokens.morphology.vocabulary import Vocabulary


def analyser(language: Language, default: Analyser) -> Analyser:
    """The language's own analyser, built on the default one, if it names one."""
    name = language.settings.get("words", {}).get("analyser")
    return _named(name)(language, default) if name else default


def stage(
    language: Language, lexicon: Lexicon | None, segmentation: str | None, analyser: Analyser
) -> Stage | None:
    """What cuts runs of letters into words and tags them. With no segmentation it only tags."""
    if segmentation is not None and segmentation not in METHODS:
        raise OptionError(f"unknown segmentation {segmentation!r:.40}: choose from {', '.join(METHODS)}")
    if "unit" not in language.settings.get("words", {}):
        return None
    if not (lexicon := lexicon_in_use(language, lexicon)):
        from sbd.tokens.morphology import icu

        return icu.stage(language.code, analyser) if segmentation else None
    kind = language.settings["words"].get("vocabulary", "vocabulary.Vocabulary")
    vocabulary = _vocabulary(kind, lexicon)
    if segmentation:
        return Segmenter(vocabulary, METHODS[segmentation], analyser)
    return Tagger(vocabulary, analyser) if vocabulary.has_readings else None


def lexicon_in_use(language: Language, given: Lexicon | None) -> Lexicon | None:
    """The given lexicon if it is of this language, else the shipped one, if there is one."""
    if given and given.lang == language.code:
        return given
    shipped = language.settings.get("words", {}).get("lexicon")
    return load_lexicon(shipped) if shipped else None


@lru_cache(8)
def _vocabulary(kind: str, lexicon: Lexicon) -> Vocabulary:
    vocabulary: Vocabulary = _named(kind)(lexicon)
    return vocabulary


def _named(name: str) -> Any:
    """`module.attribute`, in this package."""
    module, attribute = name.split(".")
    return getattr(import_module(f"{__name__}.{module}"), attribute)
