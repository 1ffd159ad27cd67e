"""The tokens of texts to search: as they are labelled, or else as sbd finds them."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from sbd import languages
from sbd.corpora.readers import read_documents
from sbd.files.decoding import read_chunks, read_text
from sbd.files.reading import name_of, suffix_of
from sbd.files.wordtables import Row, has_header, read_rows
from sbd.formats import splitting
from sbd.formats.texts import Options
from sbd.learn.lexicons.sources import data_files, is_annotated, rows_of
from sbd.results import Reading, Token
from sbd.splitter import Splitter
from sbd.tokens.segmented import analysis_of, kind_of


def read_tokens(
    paths: Iterable[Path], lang: str, lexicon: Path | None, reading: Options
) -> Iterator[tuple[str, Iterable[Token]]]:
    """Each text's name and tokens."""
    splitter = Splitter(lang, lexicon=lexicon)
    for path in data_files(paths):
        with reading.skipping("this file"):
            if _is_corpus(path, reading):
                for document in read_documents([path], reading.encoding):
                    yield (
                        document.id,
                        _labelled(rows_of(document), lang)
                        if document.tokens
                        else _split(document.text, splitter),
                    )
            elif rows := _corrected_table(path, reading):
                yield name_of(path), _labelled(rows, lang)
            else:
                yield from splitting.read_tokens([path], splitter, reading)


def _is_corpus(path: Path, reading: Options) -> bool:
    """A JSON array holds raw records, and so does any file for which a flag describes them."""
    if (
        reading.text_field
        or reading.id_field
        or reading.input_format
        or reading.markup
        or not is_annotated(path)
    ):
        return False
    return suffix_of(path) != ".json" or not next(
        read_chunks(path, reading.encoding), ""
    ).lstrip().startswith("[")


def _corrected_table(path: Path, reading: Options) -> list[Row]:
    if suffix_of(path) not in (".csv", ".tsv") or reading.text_field or reading.input_format:
        return []
    text = read_text(path, reading.encoding)
    return list(read_rows(text, name_of(path))) if has_header(text) else []


def _split(text: str, splitter: Splitter) -> Iterable[Token]:
    return chain.from_iterable(sentence.tokens for sentence in splitter.stream([text]))


def _labelled(rows: list[Row], lang: str) -> Iterator[Token]:
    """A row has no place in a text, so each token starts at 0."""
    if lang == languages.AUTO:
        lang = languages.detect(" ".join(row.form for row in rows))
    analyser, _ = analysis_of(lang, None)
    for row in rows:
        reading = Reading(row.lemma, row.tag)
        analysis = analyser(row.form)._replace(lemma=row.lemma, tag=row.tag, readings=(reading,))
        yield Token(0, len(row.form), row.form, kind_of(row.form), analysis)
