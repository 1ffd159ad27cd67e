"""Counting tokens and listed words into a lexicon."""

import logging
import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from unicodedata import normalize

from sbd import languages
from sbd.errors import InputError, OptionError
from sbd.files.wordtables import Row
from sbd.learn.lexicons.sources import Source
from sbd.tokens.lexicon.contents import EDGE, Entry, Lexicon
from sbd.tokens.lexicon.script import dictionary_languages, script

_SAMPLED_FORMS = 2000
_LETTER_OR_SPACE = re.compile(r"[\w\s]")
_log = logging.getLogger("sbd")


def build_lexicon(sources: Iterable[Source], lang: str = languages.AUTO) -> Lexicon:
    """Adds up the counts of the sources. With `auto`, their script decides the language."""
    gathered = list(sources)
    if not any(map(_forms, gathered)):
        raise InputError("the files hold no words")
    lang = _detect(gathered) if lang == languages.AUTO else lang
    counted = Lexicon(lang)
    for source in gathered:
        if isinstance(source, list):
            _count(source, counted)
    lexicon = sum((source for source in gathered if isinstance(source, Lexicon)), counted)
    if not any(script(lang).is_run(entry.form) for entry in lexicon.entries):
        raise InputError(f"the files hold no word in the script of {lang}: check the language and --encoding")
    _warn_of_other_scripts(gathered, lang)
    return lexicon


def _warn_of_other_scripts(sources: Sequence[Source], lang: str) -> None:
    """Punctuation and foreign words are normal in a text, but in a word list they are usually a mistake."""
    is_run = script(lang).is_run
    listed = (row.form for rows in sources if isinstance(rows, list) for row in rows if not row.in_text)
    foreign = [form for form in listed if not all(map(is_run, [form, *_LETTER_OR_SPACE.findall(form)]))]
    if foreign:
        message = "%d of the listed words, such as %.40r, cut no text: they are not in the script of %s alone"
        _log.warning(message, len(foreign), foreign[0], lang)


def warn_of_mistyped_tags(lexicon: Lexicon) -> None:
    """Tags are free text, so `noun` beside `NOUN` is kept, but it is most often a slip."""
    spellings: dict[str, str] = {}
    for tag in sorted({entry.tag for entry in lexicon.entries if entry.tag}):
        plain = normalize("NFKC", tag).casefold().rstrip(".")
        if (other := spellings.setdefault(plain, tag)) != tag:
            _log.warning("%.40r and %.40r count as different tags", other, tag)


def _forms(source: Source) -> list[str]:
    if isinstance(source, list):
        return [row.form for row in source[:_SAMPLED_FORMS]]
    return [entry.form for entry in islice(source.entries, _SAMPLED_FORMS)]


def _detect(sources: Sequence[Source]) -> str:
    forms = list(islice(chain.from_iterable(map(_forms, sources)), _SAMPLED_FORMS))
    votes = {lang: sum(bool(script(lang).is_run(form)) for form in forms) for lang in dictionary_languages()}
    if not any(votes.values()):
        raise OptionError(
            f"lexicons are for {', '.join(votes)}, and these words are in none of their scripts"
        )
    return max(votes, key=votes.__getitem__)


def _count(rows: list[Row], lexicon: Lexicon) -> None:
    """Counts each row's reading, and the transitions from the previous word and its tag to this tag."""
    writing = script(lexicon.lang)
    no_tag = writing.settings.get("no_tag")
    before: tuple[str | None, ...] = (EDGE,)
    is_open = False
    for row in rows:
        text, tag = _one_line(row.form), None if row.tag == no_tag else _one_line(row.tag)
        if not text:
            continue
        form = writing.form(text, after_open=is_open)
        lexicon.entries[Entry(form, _one_line(row.lemma), tag)] += row.frequency
        if row.in_text and writing.is_run(text):
            lexicon.pairs.update((first, tag) for first in before if first and tag)
            before, is_open = (tag, form), writing.is_open(text)
        else:
            before, is_open = (EDGE,), False


def _one_line(field: str | None) -> str | None:
    return " ".join(normalize("NFC", field or "").encode(errors="replace").decode().split()) or None
