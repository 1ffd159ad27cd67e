"""The language identifier in Python. It defines what the kernel's identifier computes.

A glance at a few common words settles most texts. Any other is read in short windows that are spread over
it, until one language is well ahead. The letters choose the script, and naive Bayes the language.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import gcd
from typing import NamedTuple

from sbd.engine import profiles
from sbd.engine.profiles import EXCLUDED, PARAGRAPH_REACH, WINDOW, Profiles

Switch = tuple[int, str]
"""The offset from which a language holds."""

_GAP_WITH_LINE_END = re.compile(r"(?<=\S)[^\S\r\n\u2029]*+[\r\n\u2029]\s*+(?=\S)")
_MENTION = re.compile(r"@\S*")


class _Standing(NamedTuple):
    """The evidence so far, in the script that leads."""

    letters: int
    is_dominant: bool
    ranking: list[tuple[int, str]]
    """Costs and languages, the likeliest first."""


class _Glance(NamedTuple):
    """What the first common words of a stretch say."""

    possible: set[str]
    listed_words: int
    language: str | None


class ReferenceIdentifier:
    def __init__(self, tables: Profiles, fallback: str) -> None:
        self._letters, self._scripts, self._fallback = tables.letters, tables.scripts, fallback
        self._common_words, self._word_sets = tables.common_words, tables.word_sets
        self._for_short_texts = tables.languages_for_short_texts()

    def detect(self, text: str) -> str:
        """The main language. A text without letters gets the fallback."""
        end = min(len(text), profiles.SAMPLE_REACH)
        fewest_windows = 1 + (end > 4 * WINDOW) + (end > 8 * WINDOW)
        if glanced := self._glance_around(text[:end]):
            return glanced
        language = self._fallback
        latin_vote = profiles.LATIN_VOTE if any(paragraph_starts(text[: PARAGRAPH_REACH + 1])) else 1
        for windows, (letters, is_dominant, ranking) in enumerate(self._read(text[:end], latin_vote), 1):
            if letters:
                (cost, language), (next_cost, _) = [*ranking, (EXCLUDED, "")][:2]
                if windows >= fewest_windows and is_dominant and next_cost - cost >= profiles.SURE_LEAD:
                    break
        return language

    def switches(self, text: str, main: str, current: str, opens_text: bool) -> list[Switch]:
        """Where the language changes. Unless `opens_text`, the first paragraph has been dealt with."""
        starts = list(paragraph_starts(text))
        if opens_text and starts and starts[0] <= PARAGRAPH_REACH:
            starts.insert(0, 0)
        found = []
        for start, end in pairwise([*starts, len(text)]):
            language = self.paragraph(text[start : min(end, start + PARAGRAPH_REACH)], main, current)
            if language != current:
                found.append((start, current := language))
        return found

    def paragraph(self, text: str, main: str, current: str) -> str:
        """The likelier of `main` and `current`, unless the paragraph is plainly in another language."""
        language = current
        if len(text) < profiles.SHORTEST_PARAGRAPH:
            return language
        glance = self._glance(text, 0, profiles.PARAGRAPH_TELLTALES)
        if current in glance.possible and (glance.listed_words or len(text) < 2 * WINDOW):
            return current
        # A foreign name at the start is common, and a second glance costs less than reading windows.
        if self._glance(text, len(text) // 2, profiles.PARAGRAPH_TELLTALES).language == current:
            return current
        for letters, is_dominant, ranking in self._read(text):
            best_cost, best = ranking[0]
            cost, language = next((each for each in ranking if each[1] in (main, current)), (None, current))
            if not letters:
                language = current
            elif language == best and is_dominant:
                break
            elif letters >= profiles.PLAIN_LETTERS and (
                cost is None or cost - best_cost >= profiles.PLAIN_LEAD
            ):
                language = best
        return language

    def sole_language(self, text: str) -> str | None:
        """The main language, or None if some paragraph is in another."""
        main = self.detect(text)
        return None if self.switches(text, main, main, True) else main

    def sole_languages(self, texts: Sequence[str]) -> list[str | None]:
        return [self.sole_language(text) for text in texts]

    def _glance_around(self, text: str) -> str | None:
        """The language on which two glances at places far apart agree. A short text is seen whole."""
        if len(text) <= profiles.GLANCE_REACH:
            possible, listed_words, _ = self._glance(text, 0, len(text))
            is_sure = len(possible) == 1 and listed_words > 1
            return min(possible) if is_sure and possible <= self._for_short_texts else None
        first = None
        for eighths in profiles.GLANCE_PLACES[: 2 if len(text) <= 8 * WINDOW else None]:
            if language := self._glance(text, len(text) * eighths // 8, profiles.MAIN_TELLTALES).language:
                if first:
                    return language if language == first else None
                first = language
        return None

    def _glance(self, text: str, start: int, wanted_telltales: int) -> _Glance:
        possible = {lang for script in self._scripts for lang in script.languages}
        listed = telltales = 0
        stretch = text[self._word_end(text, start) if start else 0 : start + profiles.GLANCE_REACH]
        for word in profiles.words(self._letters, stretch):
            script, hashed = (word[0] >> profiles.SCRIPT_SHIFT) - 1, profiles.word_hash(word)
            check, number = divmod(self._common_words[profiles.word_slot(hashed)], 1 << profiles.SET_BITS)
            if script:  # Latin words, unlike others, stand in text of any language
                possible &= set(self._scripts[script].languages)
            if number and check == hashed >> profiles.SET_BITS:
                possible &= set(self._word_sets[number])
                listed += 1
                telltales += len(self._word_sets[number]) == 1
            if not possible:
                break
            if listed > 1 and telltales >= wanted_telltales:
                return _Glance(possible, listed, min(possible))
        return _Glance(possible, listed, None)

    def _read(self, text: str, latin_vote: int = 1) -> Iterator[_Standing]:
        """The standing after each window. A user's name after `@` says nothing of the language."""
        weights = [0] * len(self._scripts)
        caution = 1 + (len(text) < profiles.SHORTEST_PARAGRAPH)
        costs = [[caution * handicap for handicap in script.handicaps] for script in self._scripts]
        for window in self._windows(text):
            for word in profiles.words(self._letters, _MENTION.sub(" ", window)):
                number = (word[0] >> profiles.SCRIPT_SHIFT) - 1
                script = self._scripts[number]
                weights[number] += script.weight * len(word) * (1 if number else latin_vote)
                for bucket in profiles.buckets(word, script.bits) if script.costs else ():
                    row = script.costs[bucket * script.width : (bucket + 1) * script.width]
                    costs[number] = [total + cost for total, cost in zip(costs[number], row, strict=False)]
            lead = weights.index(max(weights))
            ranking = sorted(zip(costs[lead], self._scripts[lead].languages, strict=True), key=lambda x: x[0])
            allowed = [each for each in ranking if each[0] < EXCLUDED] or ranking
            yield _Standing(weights[lead], 4 * weights[lead] >= 3 * sum(weights), allowed)

    def _windows(self, text: str) -> Iterator[str]:
        """Steps of about 3/8 of the stretch visit its parts evenly, however few are taken."""
        count = (len(text) + WINDOW - 1) // WINDOW
        step = count * 3 // 8 + 1
        while gcd(step, count) > 1:
            step += 1
        for turn in range(min(count, profiles.MOST_WINDOWS)):
            first = turn * step % count * WINDOW
            last = self._word_end(text, min(first + WINDOW, len(text)))
            yield text[self._word_end(text, first) if turn else first : last]

    def _word_end(self, text: str, offset: int) -> int:
        stop = min(offset + profiles.WORD_SLACK, len(text))
        while offset < stop and ord(text[offset]) < profiles.CODE_POINTS and self._letters[ord(text[offset])]:
            offset += 1
        return offset


def paragraph_starts(text: str) -> Iterator[int]:
    """A paragraph follows an empty line or a line that ends in a mark. It opens with no small letter."""
    for gap in _GAP_WITH_LINE_END.finditer(text):
        before, space = text[gap.start() - 1], gap[0]
        is_apart = "\u2029" in space or max(space.count("\n"), space.count("\r")) > 1
        if not text[gap.end()].islower() and (is_apart or not (before.isalnum() or before in ",-")):
            yield gap.end()
