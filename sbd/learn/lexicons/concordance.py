"""The tokens of texts to search: as they are labelled, or else as sbd finds them."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from sbd import languages
from sbd.corpora.readers import read_documents
from sbd.files.decoding import read_text
from sbd.files.reading import name_of, suffix_of
from sbd.files.wordtables import Row, has_header, read_rows
from sbd.learn.lexicons.sources import data_files, is_annotated, rows_of
from sbd.results import Reading, Token
from sbd.splitter import Splitter
from sbd.tokens.segmented import analysis_of, kind_of


def read_tokens(
    paths: Iterable[Path], lang: str, lexicon: Path | None, encoding: str | None
) -> Iterator[tuple[str, Iterable[Token]]]:
    """Each text's name and tokens."""
    splitter = Splitter(lang, lexicon=lexicon)

    def split(text: str) -> Iterable[Token]:
        return chain.from_iterable(sentence.tokens for sentence in splitter.stream([text]))

    for path in data_files(paths):
        if is_annotated(path):
            for document in read_documents([path], encoding):
                yield (
                    document.id,
                    _labelled(rows_of(document), lang) if document.tokens else split(document.text),
                )
            continue
        text, name = read_text(path, encoding), name_of(path)
        is_table = suffix_of(path) in (".csv", ".tsv") and has_header(text)
        yield name, _labelled(list(read_rows(text, name)), lang) if is_table else split(text)


def _labelled(rows: list[Row], lang: str) -> Iterator[Token]:
    """A row has no place in a text, so each token starts at 0."""
    if lang == languages.AUTO:
        lang = languages.detect(" ".join(row.form for row in rows))
    analyser, _ = analysis_of(lang, None)
    for row in rows:
        reading = Reading(row.lemma, row.tag)
        analysis = analyser(row.form)._replace(lemma=row.lemma, tag=row.tag, readings=(reading,))
        yield Token(0, len(row.form), row.form, kind_of(row.form), analysis)
