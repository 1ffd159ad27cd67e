"""Finding those entries of the `keep` list that the patterns would take apart, such as `TCP/IP` or `A*`."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby

from sbd.engine.lexing import Lexeme, Lexer
from sbd.engine.limits import LONGEST_TOKEN
from sbd.engine.reference_lexer import cluster_end
from sbd.results import Span

_WIDEST_GAP = 32
_SPELLINGS = {"е": "[её]", "ё": "[её]", " ": rf"\s{{1,{_WIDEST_GAP}}}"}
_SPELLINGS |= dict.fromkeys("-‐‑", "[-‐‑]") | dict.fromkeys("'’ʼ", "['’ʼ]")
_UNSPACED = "\u0e00-\u0fff\u1000-\u109f\u3040-\u30ff\u3400-\u9fff\U00020000-\U0003ffff"
_WORD_CHARACTER = rf"[^\W_{_UNSPACED}]"
_DEEPEST_BRANCH = 4


class Terms:
    """The longest term wins. It matches in any case, but not inside a longer token such as an address.

    With `segmented`, a lexeme of the kind `word` is a whole run of words, so a term may be inside it.
    """

    def __init__(self, entries: Iterable[str], lexer: Lexer, segmented: bool) -> None:
        self._lexer, self._segmented = lexer, segmented
        spellings = {unicodedata.normalize(form, entry) for entry in entries for form in ("NFC", "NFD")}
        terms = sorted({tuple(map(_pattern, spelling)) for spelling in spellings})
        inside_word = f"(?<={_WORD_CHARACTER})(?={_WORD_CHARACTER})"
        self._pattern = re.compile(f"(?!{inside_word}){_any_of(terms, 0)}(?!{inside_word})", re.IGNORECASE)

    def find(self, sentence: str, start: int, limit: int) -> tuple[Span | None, int]:
        """Look for the first term that the tokens from `start` up to `limit` could run into.

        Return it, if there is one, and how far the lexer may go without running into it.
        """
        found = self._pattern.search(sentence, start, limit + 2 * LONGEST_TOKEN)
        if not found or found.start() >= limit + LONGEST_TOKEN:
            return None, limit
        first, last = found.span()
        cuts_cluster = any(cut > start and cluster_end(sentence, cut, start) != cut for cut in (first, last))
        reaching = [each for each in self._lexer.lex(sentence, start, first + 1)[0] if each[1] > first]
        if cuts_cluster or (reaching and self._encloses(reaching[0], first, last)):
            return None, first + 1
        return (first, last), reaching[0][0] if reaching else first

    def _encloses(self, lexeme: Lexeme, first: int, last: int) -> bool:
        start, end, kind = lexeme
        return end >= last and end - start > last - first and not (self._segmented and kind == "word")


def _pattern(character: str) -> str:
    lower = character.lower() if len(character.lower()) == 1 else character
    return _SPELLINGS.get(lower) or re.escape(lower)


def _any_of(terms: list[tuple[str, ...]], depth: int) -> str:
    """Return a pattern for sorted terms. It branches as a trie does, since `re` tries options one by one."""
    if depth == _DEEPEST_BRANCH:
        options = ["".join(term[depth:]) for term in sorted(terms, key=len, reverse=True)]
    else:
        longer = groupby((term for term in terms if len(term) > depth), lambda term: term[depth])
        options = [first + _any_of(list(group), depth + 1) for first, group in longer]
        options += [""] * (len(terms[0]) == depth)
    return f"(?:{'|'.join(options)})"
