"""Dictionaries that dependencies carry, read from where they are installed."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from sbd.errors import MissingPackageError, needing

_SAME_INITIAL = re.compile(r"(.).*\n(?:\1.*\n)*")
_WHOLE = {"nr", "nrt", "nrfg", "i"}  # people's names, and idioms
_WHOLE_UNLESS_COMPOUND = {"ns", "nz"}  # names of places and things
_QUANTITIES = {"m", "mq", "q"}
_COUNTED = re.compile("[一二两三四五六七八九十百千万数几多][^一二三四五六七八九十百千万亿]")  # 两|座, 五|月


class JiebaDictionary:
    """jieba's `word frequency tag` lines, parsed an initial at a time: all at once takes a second."""

    _TOTAL = 60_101_967

    def __init__(self) -> None:
        with needing("cutting Chinese into words"):
            import opencc
        self._simplify: Callable[[str], str] = opencc.OpenCC("t2s").convert
        spec = find_spec("jieba")
        if spec is None or spec.origin is None:
            raise MissingPackageError(
                "cutting Chinese into words needs the package jieba: install sbd-splitter"
            )
        self._blocks: dict[str, str] = {}
        data = Path(spec.origin).with_name("dict.txt").read_bytes()
        for block in _SAME_INITIAL.finditer(data.decode()):
            self._blocks[block[1]] = self._blocks.get(block[1], "") + block[0]

    def key(self, character: str) -> str:
        """A traditional character is looked up as the simplified one that the dictionary has."""
        return self._simplify(character)

    def words(self, initial: str) -> dict[str, float]:
        """Probabilities of the words that start so, less the compounds that treebanks cut (`资本|主义`)."""
        rows = map(str.split, self._blocks.get(initial, "").splitlines())
        return {word: int(count) / self._TOTAL for word, count, tag in rows if self._is_one_word(word, tag)}

    def _is_one_word(self, word: str, tag: str) -> bool:
        if tag in _QUANTITIES and _COUNTED.fullmatch(word):
            return False
        if len(word) <= 2 or tag in _WHOLE:
            return True
        if tag not in _WHOLE_UNLESS_COMPOUND:
            return False
        return not (self._lists(word[:-1]) or (self._lists(word[:2]) and self._lists(word[2:])))

    def _lists(self, word: str) -> bool:
        block = self._blocks.get(word[0], "")
        return block.startswith(f"{word} ") or f"\n{word} " in block


BASES: Mapping[str, Callable[[], JiebaDictionary]] = {"jieba": cache(JiebaDictionary)}
