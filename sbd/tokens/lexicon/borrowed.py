"""Dictionaries that dependencies carry, read from where they are installed."""

import re
from collections.abc import Callable, Container, Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from sbd.engine import ENGINE
from sbd.errors import MissingPackageError, needing
from sbd.tokens.lexicon.counts import WordCounts

_PURPOSE = "cutting Chinese into words"
_TOTAL = 60_101_967
_WHOLE = {"nr", "nrt", "nrfg", "i"}  # people's names, and idioms
_WHOLE_UNLESS_COMPOUND = {"ns", "nz"}  # names of places and things
_QUANTITIES = {"m", "mq", "q"}
_COUNTED = re.compile("[一二两三四五六七八九十百千万数几多][^一二三四五六七八九十百千万亿]")  # 两|座, 五|月


class JiebaDictionary:
    """jieba's words, less the compounds that treebanks cut (`资本|主义`).

    `key` gives the simplified character that the dictionary has for a traditional one.
    """

    def __init__(self, native: bool = ENGINE == "native") -> None:
        with needing(_PURPOSE):
            from opencc import OpenCC
        spec = find_spec("jieba")
        if spec is None or spec.origin is None:
            raise MissingPackageError(f"{_PURPOSE} needs the package jieba: install sbd-splitter")
        self.key: Callable[[str], str] = OpenCC("t2s").convert
        text = Path(spec.origin).with_name("dict.txt").read_bytes().decode()
        self.counts = _counts_type(native)(text, _TOTAL, _keeps_kind, _keeps_word)


def _counts_type(native: bool) -> type[WordCounts]:
    if not native:
        return WordCounts
    from sbd.engine import kernel

    return kernel.WordCounts


def _keeps_kind(tag: str, length: int) -> bool | None:
    if length <= 2:
        return None if tag in _QUANTITIES else True
    return None if tag in _WHOLE_UNLESS_COMPOUND else tag in _WHOLE


def _keeps_word(word: str, tag: str, listed: Container[str]) -> bool:
    if tag in _QUANTITIES:
        return not _COUNTED.fullmatch(word)
    return not (word[:-1] in listed or (word[:2] in listed and word[2:] in listed))


BASES: Mapping[str, Callable[[], JiebaDictionary]] = {"jieba": cache(JiebaDictionary)}
