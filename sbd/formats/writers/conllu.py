"""CoNLL-U that spells the text exactly, with each token's offsets in the source as `TokenRange`."""

import re
import sys
from collections import deque
from collections.abc import Iterator

from sbd.corpora.readers.conllu import is_paragraph_break
from sbd.formats.splitting import SplitText
from sbd.formats.writers.base import Writer
from sbd.results import Token, single_spaced

_NEEDS_ESCAPE = re.compile(r"[\s|\\]")
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": r"\\"}


class ConlluWriter(Writer):
    needs_tokens = True

    def write(self, text: SplitText) -> None:
        self.output.writelines(_lines(text))


def _lines(text: SplitText) -> Iterator[str]:
    """A token's row waits for the next token, since it records what stands between them.

    The format has no place for a sentence without tokens, so such a one becomes part of a gap.
    """
    name = "_".join(str(text.id).split())
    unwritten = _Unwritten()
    columns, token_range, reached = "", "", 0
    for sentence_number, (sentence, tokens) in enumerate(text.visible_sentences(unwritten.append), 1):
        visible, start = sentence.text, sentence.start
        for number, token in enumerate(tokens, 1):
            if number > 1:
                gap = visible[reached - start : token.start - start]
                yield f"{columns}{_spacing(gap)}{token_range}\n"
                marks = "NewPar=Yes|" if len(gap) > 1 and is_paragraph_break(gap) else ""
            else:
                gap, before = unwritten.cut(reached, start), visible[: token.start - start]
                if columns:
                    starts_paragraph = is_paragraph_break(gap[len(gap.rstrip()) :])
                    yield f"{columns}{_spacing(gap)}{token_range}\n\n" + "# newpar\n" * starts_paragraph
                else:
                    before = gap + before
                    yield f"# newdoc id = {name}\n# newpar\n"
                yield f"# sent_id = {name}-{sentence_number}\n# text = {single_spaced(visible)}\n"
                marks = f"SpacesBefore={_escape(before)}|" if before else ""
            columns, reached = _columns(number, token) + marks, token.end
            first, last = text.page.span(token.start, reached) if text.page else (token.start, reached)
            token_range = f"TokenRange={first}:{last}"
    if columns:
        rest = unwritten.cut(reached, sys.maxsize)
        yield columns + (_spacing(rest) or r"SpacesAfter=\s|") + f"{token_range}\n\n"


class _Unwritten:
    """The text that has been read and not yet written, from which the gaps between sentences are cut."""

    def __init__(self) -> None:
        self._chunks: deque[str] = deque()
        self._offset = 0
        self.append = self._chunks.append

    def cut(self, start: int, end: int) -> str:
        """Forgets what comes before `start`."""
        while self._chunks and self._offset + len(self._chunks[0]) <= start:
            self._offset += len(self._chunks.popleft())
        parts, offset = [], self._offset
        for chunk in self._chunks:
            if offset >= end:
                break
            parts.append(chunk[max(0, start - offset) : end - offset])
            offset += len(chunk)
        return "".join(parts)


def _columns(number: int, token: Token) -> str:
    """The row up to the spacing in its last column."""
    _, lemma, tag, _, _ = token.analysis
    form = single_spaced(token.text) or "_"
    lemma, tag = single_spaced(lemma) if lemma else "_", single_spaced(tag) if tag else "_"
    row = f"{number}\t{form}\t{lemma}\t{tag}\t_\t_\t_\t_\t_\t"
    return row if form == token.text else f"{row}SpacesInToken={_escape(token.text)}|"


def _spacing(after: str) -> str:
    marks = "" if after[:1].isspace() else "SpaceAfter=No|"
    return marks if after in ("", " ") else f"{marks}SpacesAfter={_escape(after)}|"


def _escape(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: _ESCAPES.get(match[0]) or f"\\u{ord(match[0]):04X}", text)
