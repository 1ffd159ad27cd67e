"""CoNLL-U, the format of Universal Dependencies."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from sbd.corpora.document import Document
from sbd.corpora.readers.builder import PARAGRAPH_BREAK, DocumentBuilder, Word, locate
from sbd.files.records import Place

_COLUMNS = 10
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|.)")
_ESCAPED = {"s": " ", "t": "\t", "r": "\r", "n": "\n", "p": "|"}


@dataclass
class _Token:
    """A token as written. A multiword token has `parts`, one for each of its word `numbers`."""

    word: Word
    numbers: range
    gap: str | None
    """The white space after it, where the file says."""
    parts: list[Word] = field(default_factory=list)

    def words(self) -> list[Word]:
        """Parts that do not spell the token (French `du` is `de le`) have no spans of their own."""
        return self.parts if "".join(part.form for part in self.parts) == self.word.form else [self.word]


@dataclass
class _Sentence:
    comments: dict[str, str] = field(default_factory=dict)
    tokens: list[_Token] = field(default_factory=list)


def read(lines: Iterable[str], name: str) -> Iterator[Document]:
    builder = DocumentBuilder(name)
    documents = 0
    has_paragraphs = False
    for sentence in _sentences(lines, name):
        if "newdoc" in sentence.comments:
            yield from builder.finish()
            documents += 1
            builder = DocumentBuilder(sentence.comments["newdoc"] or f"{name}#{documents}")
        if "newpar" in sentence.comments:
            builder.gap = builder.gap if builder.gap.count("\n") > 1 else PARAGRAPH_BREAK
            has_paragraphs = True
        words = [word for token in sentence.tokens for word in token.words()]
        text = _text(sentence, words)
        builder.add(text, words, locate(words, text))
        if (gap := sentence.tokens[-1].gap) is not None:
            builder.gap = gap
        elif has_paragraphs:
            builder.gap = " "
    yield from builder.finish()


def _text(sentence: _Sentence, words: list[Word]) -> str:
    """The tokens with their gaps, which can hold line breaks, unless the `text` comment knows better."""
    spelt = "".join(token.word.form + (" " if token.gap is None else token.gap) for token in sentence.tokens)
    stated = sentence.comments.get("text", "")
    if stated.split() != spelt.split() and len(locate(words, stated)) == len(words):
        return stated
    return spelt.strip()


def _sentences(lines: Iterable[str], name: str) -> Iterator[_Sentence]:
    sentence = _Sentence()
    for number, line in enumerate(lines, 1):
        if line.startswith("#"):
            key, _, value = line[1:].partition("=")
            sentence.comments[key.strip().removesuffix(" id")] = value.strip()
        elif not line.isspace():
            _add_row(sentence.tokens, line.rstrip().split("\t"), Place(name, number))
        elif sentence.tokens:
            yield sentence
            sentence = _Sentence()
    if sentence.tokens:
        yield sentence


def _add_row(tokens: list[_Token], row: list[str], place: Place) -> None:
    if len(row) != _COLUMNS:
        raise place.error(f"a CoNLL-U row has {_COLUMNS} columns with tabs between them, not {len(row)}")
    if not (numbers := _ID.fullmatch(row[0])):
        raise place.error(f"{row[0]!r:.40} is not a word number")
    if numbers[2] == ".":  # an empty node is not in the text
        return
    form, lemma, tag = row[1].strip(), row[2], row[3]
    if not form:
        raise place.error("the word form is empty")
    word = Word(form, None if tag == "_" else tag, None if lemma == "_" else lemma)
    first, previous = int(numbers[1]), tokens[-1].numbers if tokens else range(0)
    if first >= previous.stop:
        tokens.append(_Token(word, range(first, int(numbers[3] or first) + 1), _gap(row[-1])))
    elif len(previous) > 1 and first == previous.start + len(tokens[-1].parts):
        tokens[-1].parts.append(word)
    else:
        raise place.error(f"word {first} follows word {previous.stop - 1}: is a blank line missing?")


def _gap(misc: str) -> str | None:
    for item in sorted(misc.split("|"), reverse=True):  # SpacesAfter says more than SpaceAfter
        key, _, value = item.partition("=")
        if key == "SpacesAfter":
            return _ESCAPE.sub(_unescape, value)
        if item == "SpaceAfter=No":
            return ""
    return None


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _ESCAPED.get(code, code)
