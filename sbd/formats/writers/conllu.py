"""CoNLL-U that spells the text exactly, with each token's offsets in the source as `TokenRange`."""

import re
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from sbd.corpora.readers.conllu import is_paragraph_break
from sbd.formats.splitting import SplitText
from sbd.formats.writers.base import Writer, single_spaced
from sbd.results import Sentence, Token

_NEEDS_ESCAPE = re.compile(r"[\s|\\]")
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": r"\\"}


class _Row(NamedTuple):
    """A token, its number in its sentence, and the text between the previous token and it."""

    sentence: Sentence
    sentence_number: int
    number: int
    token: Token
    gap: str


class ConlluWriter(Writer):
    needs_tokens = True

    def write(self, text: SplitText) -> None:
        name = "_".join(str(text.id).split())
        tape = _Tape()
        rows = _rows(text.visible_sentences(tape.append), tape)
        is_first = True
        for row, following in pairwise(chain(rows, [None])):
            assert row
            marks = []
            if row.number == 1:
                self.output.write(_comments(row, name, is_first))
                if before := row.gap if is_first else _own_gap(row):
                    marks.append(f"SpacesBefore={_escape(before)}")
            elif is_paragraph_break(row.gap):
                marks.append("NewPar=Yes")
            after = tape.rest() if following is None else following.gap.removesuffix(_own_gap(following))
            marks += _spacing(after, ends_text=following is None)
            ends_sentence = following is None or following.number == 1
            self.output.write(_line(row, marks, text) + "\n" * ends_sentence)
            is_first = False


class _Tape:
    """The text that has been read and not yet written, from which the gaps between tokens are cut."""

    def __init__(self) -> None:
        self._chunks: deque[str] = deque()
        self._offset = self._reached = 0
        self.append = self._chunks.append

    def gap_before(self, token: Token) -> str:
        gap, self._reached = self._cut(self._reached, token.start), token.end
        return gap

    def rest(self) -> str:
        return self._cut(self._reached, sys.maxsize)

    def _cut(self, start: int, end: int) -> str:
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


def _rows(sentences: Iterable[tuple[Sentence, Iterable[Token]]], tape: _Tape) -> Iterator[_Row]:
    """The format has no place for a sentence without tokens, so such a one becomes part of a gap."""
    for sentence_number, (sentence, tokens) in enumerate(sentences, 1):
        for number, token in enumerate(tokens, 1):
            yield _Row(sentence, sentence_number, number, token, tape.gap_before(token))


def _own_gap(row: _Row) -> str:
    """What a sentence has before its first token: marks that the search style leaves out."""
    return row.sentence.text[: row.token.start - row.sentence.start] if row.number == 1 else ""


def _comments(row: _Row, name: str, is_first: bool) -> str:
    lines = [f"newdoc id = {name}"] if is_first else []
    if is_first or is_paragraph_break(row.gap):
        lines.append("newpar")
    lines += [f"sent_id = {name}-{row.sentence_number}", f"text = {single_spaced(row.sentence.text)}"]
    return "".join(f"# {line}\n" for line in lines)


def _spacing(after: str, ends_text: bool) -> list[str]:
    marks = [] if after[:1].isspace() else ["SpaceAfter=No"]
    if after and (after != " " or ends_text):
        marks.append(f"SpacesAfter={_escape(after)}")
    return marks


def _line(row: _Row, marks: list[str], text: SplitText) -> str:
    token = row.token
    _, lemma, tag, _, _ = token.analysis
    form, lemma, tag = (single_spaced(value or "") or "_" for value in (token.text, lemma, tag))
    if form != token.text:
        marks.append(f"SpacesInToken={_escape(token.text)}")
    start, end = text.page.span(token.start, token.end) if text.page else (token.start, token.end)
    misc = "|".join([*marks, f"TokenRange={start}:{end}"])
    return f"{row.number}\t{form}\t{lemma}\t{tag}\t_\t_\t_\t_\t_\t{misc}\n"


def _escape(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: _ESCAPES.get(match[0]) or f"\\u{ord(match[0]):04X}", text)
