"""Lexicons: word forms with their lemmas, tags and frequencies."""

from sbd.tokens.lexicon.contents import Entry, Lexicon
from sbd.tokens.lexicon.storage import load_lexicon, save_lexicon

__all__ = ["Entry", "Lexicon", "load_lexicon", "save_lexicon"]
