"""OpenCorpora XML. A word takes the lemma and part of speech of its first reading."""

from collections.abc import Iterable, Iterator
from xml.parsers import expat

from sbd.corpora.document import Document
from sbd.corpora.readers.builder import PARAGRAPH_BREAK, DocumentBuilder, Word, locate
from sbd.files.records import Place

_ROOTS = ("annotation", "text")


def read(lines: Iterable[str], name: str) -> Iterator[Document]:
    reader = _Reader(name)
    for line in lines:
        yield from reader.feed(line)
    yield from reader.feed("", last=True)


class _Reader:
    """Expat rather than ElementTree, because only it knows the line that it is on."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._finished: list[Document] = []
        self._builder = DocumentBuilder(name)
        self._open: list[str] = []
        self._source: list[str] = []
        self._words: list[Word] = []
        self._places: list[Place] = []
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters

    def feed(self, xml: str, last: bool = False) -> list[Document]:
        try:
            self._parser.Parse(xml, last)
        except expat.ExpatError as error:
            raise Place(self._name, error.lineno).error(
                f"bad XML: {expat.ErrorString(error.code)}"
            ) from error
        finished, self._finished = self._finished, []
        return finished

    def _place(self) -> Place:
        return Place(self._name, self._parser.CurrentLineNumber)

    def _start(self, element: str, attributes: dict[str, str]) -> None:
        if not self._open and element not in _ROOTS:
            raise self._place().error(f"not OpenCorpora XML: the root is <{element:.40}>, not <annotation>")
        self._open.append(element)
        match element:
            case "text":
                self._builder = DocumentBuilder(attributes.get("id") or str(self._place()))
            case "paragraph":
                self._builder.gap = PARAGRAPH_BREAK
            case "sentence":
                self._source, self._words, self._places = [], [], []
            case "token":
                if not (form := attributes.get("text", "").strip()):
                    raise self._place().error("a <token> has no text")
                self._words.append(Word(form, None, None))
                self._places.append(self._place())
            case "l" if self._words and self._words[-1].lemma is None:
                self._words[-1] = self._words[-1]._replace(lemma=attributes.get("t"))
            case "g" if self._words and self._words[-1].tag is None:
                self._words[-1] = self._words[-1]._replace(tag=attributes.get("v"))

    def _characters(self, text: str) -> None:
        if self._open[-1] == "source":
            self._source.append(text)

    def _end(self, element: str) -> None:
        self._open.pop()
        if element == "sentence":
            self._add_sentence()
        elif element == "text":
            self._finished += self._builder.finish()

    def _add_sentence(self) -> None:
        if not (source := "".join(self._source).strip()):
            raise self._place().error("a <sentence> has no <source>")
        spans = locate(self._words, source)
        if (found := len(spans)) < len(self._words):
            raise self._places[found].error(
                f"the token {self._words[found].form!r:.40} is not in its <source>"
            )
        self._builder.add(source, self._words, spans)
