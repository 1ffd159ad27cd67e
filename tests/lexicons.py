"""Small lexicons, and a way to write down how a text is cut."""

from collections import Counter

import sbd
from sbd.tokens.lexicon import Entry, Lexicon, save_lexicon


def lexicon_file(folder, lang, words):
    """`words` maps a form, or a (form, lemma, tag), to its frequency."""
    entries = Counter({Entry(*(key if isinstance(key, tuple) else [key])): n for key, n in words.items()})
    path = folder / f"{lang}.lex"
    save_lexicon(Lexicon(lang, entries), path)
    return path


def tokens_of(text, lang, **options):
    return [token for sentence in sbd.Splitter(lang, **options).split(text) for token in sentence.tokens]


def recut(marked, lang, **options):
    """The text with its bars taken out, split, and put together again with a bar between tokens."""
    return "|".join(token.text for token in tokens_of(marked.replace("|", ""), lang, **options))
