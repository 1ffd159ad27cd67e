"""CoNLL-U, the format of Universal Dependencies, with the spacing that its MISC column records."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from sbd.corpora.document import Document
from sbd.corpora.readers.builder import PARAGRAPH_BREAK, DocumentBuilder, Word, locate
from sbd.files.records import Place
from sbd.results import Span

_COLUMNS = 10
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|.)")
_ESCAPED = {"s": " ", "t": "\t", "r": "\r", "n": "\n", "p": "|"}


@dataclass
class _Token:
    """A token as written. A multiword token has `parts`, one for each of its word `numbers`."""

    word: Word
    numbers: range
    misc: dict[str, str]
    parts: list[Word] = field(default_factory=list)

    @property
    def written(self) -> str:
        """The form with the tabs and line breaks that its column cannot hold."""
        return self.misc.get("SpacesInToken") or self.word.form

    @property
    def gap(self) -> str | None:
        """What follows it, where the file says."""
        return self.misc.get("SpacesAfter", "" if self.misc.get("SpaceAfter") == "No" else None)

    @property
    def starts_paragraph(self) -> bool:
        return self.misc.get("NewPar") == "Yes"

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
        first, last = sentence.tokens[0], sentence.tokens[-1]
        words = [word for token in sentence.tokens for word in token.words()]
        text, spans = _spell(sentence.tokens)
        leading, trailing = text[: len(text) - len(text.lstrip())], text[len(text.rstrip()) :]
        text, spans = text.strip(), [(start - len(leading), end - len(leading)) for start, end in spans]
        if stated := _better_text(sentence, text, words):
            text, spans = stated, locate(words, stated)
        if builder.is_empty:
            builder.before = leading
        builder.gap += leading
        if "newpar" in sentence.comments or first.starts_paragraph:
            builder.gap = _paragraph_gap(builder.gap)
            has_paragraphs = True
        builder.add(text, words, spans)
        builder.after = trailing
        if last.gap is not None:
            builder.gap = trailing
        elif has_paragraphs:
            builder.gap = " "
    yield from builder.finish()


def is_paragraph_break(gap: str) -> bool:
    return "\u2029" in gap or len(f"{gap}.".splitlines()) > 2


def _paragraph_gap(gap: str) -> str:
    return gap if is_paragraph_break(gap) else gap.strip() + PARAGRAPH_BREAK


def _spell(tokens: list[_Token]) -> tuple[str, list[Span]]:
    """The tokens with all that stands around them, and the span of each word."""
    text, spans = "", []
    for previous, token in zip([None, *tokens], tokens, strict=False):
        gap = "" if previous is None else " " if previous.gap is None else previous.gap
        gap += token.misc.get("SpacesBefore", "")
        text += _paragraph_gap(gap) if previous and token.starts_paragraph else gap
        words = token.words()
        for form in [word.form for word in words] if len(words) > 1 else [token.written]:
            spans.append((len(text), len(text) + len(form)))
            text += form
    return text + (tokens[-1].gap or ""), spans


def _better_text(sentence: _Sentence, spelt: str, words: list[Word]) -> str | None:
    """The `text` comment, if the rows say too little of the spacing to spell it."""
    stated = sentence.comments.get("text", "")
    is_spelt = " ".join(stated.split()) in " ".join(spelt.split())
    return None if is_spelt or len(locate(words, stated)) < len(words) else stated


def _sentences(lines: Iterable[str], name: str) -> Iterator[_Sentence]:
    sentence = _Sentence()
    for number, line in enumerate(lines, 1):
        if line.startswith("#"):
            key, _, value = line[1:].partition("=")
            sentence.comments[key.strip().removesuffix(" id")] = value.strip()
        elif not line.isspace():
            _add_row(sentence.tokens, line.rstrip(" \t\n").split("\t"), Place(name, number))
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
        tokens.append(_Token(word, range(first, int(numbers[3] or first) + 1), _misc(row[-1])))
    elif len(previous) > 1 and first == previous.start + len(tokens[-1].parts):
        tokens[-1].parts.append(word)
    else:
        raise place.error(f"word {first} follows word {previous.stop - 1}: is a blank line missing?")


def _misc(column: str) -> dict[str, str]:
    items = (item.partition("=") for item in column.split("|"))
    return {key: _ESCAPE.sub(_unescape, value) for key, _, value in items}


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _ESCAPED.get(code, code)
