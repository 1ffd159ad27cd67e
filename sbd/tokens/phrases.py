"""Fixed expressions, joined into one token each in the `search` style."""

import re
from collections.abc import Iterable, Iterator

from sbd.results import Analyser, Token

_BETWEEN_WORDS = re.compile(r"[\s\-‐‑]+")


class Phrases:
    """Phrases match by norm, longest first, across white space and hyphens but not across punctuation."""

    def __init__(self, entries: Iterable[str], analyser: Analyser, normalizer: Analyser) -> None:
        self._analyser, self._normalizer = analyser, normalizer
        self._phrases = {self._words(entry) for entry in entries}
        self._prefixes = {words[:size] for words in self._phrases for size in range(1, len(words) + 1)}
        self._longest = max(map(len, self._phrases))

    def join(self, batches: Iterable[list[Token]], sentence: str, shift: int) -> Iterator[list[Token]]:
        """Join the phrases in the tokens of a sentence that starts at `shift` in the text."""
        pending: list[Token] = []
        for batch in batches:
            # A phrase that starts among the last few tokens may go on in the next batch.
            pending += batch
            yield self._take(pending, len(pending) - self._longest, sentence, shift)
        yield self._take(pending, len(pending), sentence, shift)

    def _take(self, tokens: list[Token], limit: int, sentence: str, shift: int) -> list[Token]:
        """Remove and return the tokens and phrases that start before the index `limit`."""
        result = []
        first = 0
        while first < limit:
            last = self._last_of_phrase(tokens, first, sentence, shift)
            if last == first:
                result.append(tokens[first])
            else:
                start, end = tokens[first].start, tokens[last].end
                result.append(
                    Token(start, end, sentence[start - shift : end - shift], "word", self._analyser)
                )
            first = last + 1
        del tokens[:first]
        return result

    def _last_of_phrase(self, tokens: list[Token], first: int, sentence: str, shift: int) -> int:
        last = first
        words = self._words(tokens[first].text)
        for at in range(first + 1, len(tokens)):
            gap = tokens[at - 1].end - shift, tokens[at].start - shift
            if words not in self._prefixes or (
                gap[0] < gap[1] and not _BETWEEN_WORDS.fullmatch(sentence, *gap)
            ):
                break
            words += self._words(tokens[at].text)
            if words in self._phrases:
                last = at
        return last

    def _words(self, text: str) -> tuple[str, ...]:
        return tuple(_BETWEEN_WORDS.split(self._normalizer(text).norm))
