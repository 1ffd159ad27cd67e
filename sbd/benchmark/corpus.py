"""The annotated text that a benchmark runs on."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sbd import languages
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.corpora.views import VIEWS, view
from sbd.errors import InputError, OptionError
from sbd.files.reading import name_of
from sbd.files.shipped import CASES

_SAMPLED_DOCUMENTS = 100


@dataclass(frozen=True)
class Corpus:
    name: str
    lang: str
    documents: list[Document]

    @cached_property
    def views(self) -> dict[str, list[Document]]:
        """The documents that have sentences, in each view. A view with no text left is omitted."""
        labelled = [document for document in self.documents if document.sentences]
        views = {name: [view(document, name) for document in labelled] for name in VIEWS}
        return {name: documents for name, documents in views.items() if any(d.text for d in documents)}


def own_cases(lang: str) -> list[Path]:
    paths = [
        path for path in sorted(CASES.glob("*.txt"), reverse=True) if lang in (languages.AUTO, path.stem)
    ]
    if not paths:
        raise OptionError(f"sbd has no test cases of its own for {lang!r:.40}: name an annotated file")
    return paths


def read_corpora(paths: Sequence[Path], lang: str, encoding: str | None) -> Iterator[Corpus]:
    """A corpus for each file or folder."""
    stems = [_stem(path) for path in paths]
    for path, stem in zip(paths, stems, strict=True):
        documents = [
            d for d in read_documents([path], encoding) if d.text.strip() and (d.sentences or d.tokens)
        ]
        if not documents:
            raise InputError(f"{name_of(path)}: no document has sentences or tokens to compare with")
        sample = " ".join(document.text for document in documents[:_SAMPLED_DOCUMENTS])
        name = stem if stem and stems.count(stem) == 1 else name_of(path)
        yield Corpus(name, language_of(path, sample) if lang == languages.AUTO else lang, documents)


def language_of(path: Path, sample: str) -> str:
    """The language that starts the file's name, as in `ru-news.jsonl`, or else that of its text."""
    named = re.split("[-_.]", path.name)[0]
    if named not in languages.codes():
        return languages.detect(sample)
    # `my-notes.txt` is seldom Burmese, so the name does not hold against a text that is plainly otherwise.
    return languages.identifier().paragraph(sample[: languages.SAMPLE_REACH], named, named)


def _stem(path: Path) -> str:
    return Path(name_of(path).removesuffix(".gz")).stem
