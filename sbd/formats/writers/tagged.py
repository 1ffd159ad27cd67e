"""Formats for tagged text: a table to correct by hand, vertical text, XML, and `word/TAG` lines."""

import re
from html import escape

from sbd.files.spreadsheet import BOM, csv_writer, guard
from sbd.formats.splitting import SplitText
from sbd.formats.writers.base import Writer, write_line
from sbd.results import Token, single_spaced

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPACES_IN_ATTRIBUTE = str.maketrans({"\t": "&#9;", "\n": "&#10;", "\r": "&#13;"})


class CsvWriter(Writer):
    """A token a row. `sbd.files.wordtables` reads it back."""

    needs_tokens = True

    def begin(self) -> None:
        self.output.write(BOM)
        header = ["Document", "Sentence", "Start", "End", "Form", "Lemma", "Tag", "Other readings"]
        csv_writer(self.output).writerow(header)

    def write(self, text: SplitText) -> None:
        table, document = csv_writer(self.output), guard(str(text.id))
        for number, (_, tokens) in enumerate(text.sentences(), 1):
            for token in tokens:
                _, lemma, tag, _, readings = token.analysis
                others = " ".join(f"{other.lemma or ''}/{other.tag or ''}" for other in readings[1:])
                cells = map(guard, (token.text, lemma or "", tag or "", others))
                table.writerow([document, number, token.start, token.end, *cells])


class VerticalWriter(Writer):
    """Word, tag and lemma a line, between the structural tags that corpus managers index."""

    needs_tokens = True

    def write(self, text: SplitText) -> None:
        self.output.write(f"<doc{_attributes(id=text.id)}>\n")
        for _, tokens in text.visible_sentences():
            self.output.write("<s>\n")
            self.output.writelines(map(self._line, tokens))
            self.output.write("</s>\n")
        self.output.write("</doc>\n")

    @staticmethod
    def _line(token: Token) -> str:
        columns = (single_spaced(value or "_") for value in (token.text, token.tag, token.lemma))
        return escape("\t".join(columns), quote=False) + "\n"


class XmlWriter(Writer):
    needs_tokens = True

    def begin(self) -> None:
        self.output.write('<?xml version="1.0" encoding="UTF-8"?>\n<corpus format="1">\n')

    def write(self, text: SplitText) -> None:
        self.output.write(f"  <document{_attributes(id=text.id)}>\n")
        for sentence, tokens in text.sentences():
            self.output.write(f"    <sentence{_attributes(start=sentence.start, end=sentence.end)}>\n")
            self.output.writelines(map(self._element, tokens))
            self.output.write("    </sentence>\n")
        self.output.write("  </document>\n")

    def end(self) -> None:
        self.output.write("</corpus>\n")

    @staticmethod
    def _element(token: Token) -> str:
        norm, lemma, tag, _, readings = token.analysis
        attributes = _attributes(
            start=token.start, end=token.end, kind=token.kind, norm=norm, lemma=lemma, tag=tag
        )
        others = "".join(
            f"<reading{_attributes(lemma=other.lemma, tag=other.tag)}/>" for other in readings[1:]
        )
        return f"      <token{attributes}>{_xml(token.text)}{others}</token>\n"


class NltkWriter(Writer):
    """A sentence a line, as NLTK's `TaggedCorpusReader` takes it."""

    needs_tokens = True

    def write(self, text: SplitText) -> None:
        for _, tokens in text.visible_sentences():
            write_line(self.output, map(self._item, tokens))

    @staticmethod
    def _item(token: Token) -> str:
        # NLTK cuts at the last slash, so an untagged word that has one needs another after it.
        item = f"{token.text}/{token.tag or ''}" if token.tag or "/" in token.text else token.text
        return "_".join(item.split())


def _attributes(**values: str | int | None) -> str:
    return "".join(f' {name}="{_xml(str(value))}"' for name, value in values.items() if value is not None)


def _xml(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text)).translate(_SPACES_IN_ATTRIBUTE)
