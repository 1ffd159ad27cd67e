"""The annotated text that a benchmark runs on."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sbd import languages
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.corpora.views import ALL_VIEWS, VIEWS, view
from sbd.errors import InputError, OptionError
from sbd.files.reading import name_of
from sbd.files.shipped import CASES

_SAMPLED_DOCUMENTS = 100


@dataclass(frozen=True)
class Corpus:
    name: str
    lang: str
    documents: list[Document]
    view_names: Sequence[str] = ALL_VIEWS

    @cached_property
    def views(self) -> dict[str, list[Document]]:
        """The documents that have sentences, in each view. A view with no text left is omitted."""
        labelled = [document for document in self.documents if document.sentences]
        views = {name: [view(document, name) for document in labelled] for name in self.view_names}
        return {name: documents for name, documents in views.items() if any(d.text for d in documents)}


def chosen_views(names: str | None) -> Sequence[str]:
    """The views of a comma-separated list, or all."""
    wanted = ALL_VIEWS if names is None else [name.strip().lower() for name in names.split(",")]
    if unknown := [name for name in wanted if name not in ALL_VIEWS]:
        raise OptionError(f"unknown view {unknown[0]!r:.40}: choose from {', '.join(ALL_VIEWS)}")
    return list(dict.fromkeys(wanted))


def usual_views(present: Collection[str]) -> list[str]:
    """Those that sums and plots cover. Errors in `spaced` and `joined` would drown all others."""
    return [name for name in present if name in VIEWS] or list(present)


def own_cases(lang: str) -> list[Path]:
    """Without a language, the Russian and English ones."""
    codes = ("ru", "en") if lang == languages.AUTO else (lang,)
    paths = [path for code in codes if (path := CASES / f"{code}.txt").is_file()]
    if not paths:
        raise OptionError(f"sbd has no test cases of its own for {lang!r:.40}: name an annotated file")
    return paths


def read_corpora(
    paths: Sequence[Path], lang: str, encoding: str | None, views: Sequence[str] = ALL_VIEWS
) -> Iterator[Corpus]:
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
        yield Corpus(name, language_of(path, sample) if lang == languages.AUTO else lang, documents, views)


def language_of(path: Path, sample: str) -> str:
    """The language that starts the file's name, as in `ru-news.jsonl`, or else that of its text."""
    named = re.split("[-_.]", path.name)[0]
    if named not in languages.codes():
        return languages.detect(sample)
    # `my-notes.txt` is seldom Burmese, so the name does not hold against a text that is plainly otherwise.
    return languages.identifier().paragraph(sample[: languages.SAMPLE_REACH], named, named)


def _stem(path: Path) -> str:
    return Path(name_of(path).removesuffix(".gz")).stem
