"""Lexicons: word forms with their lemmas, tags and frequencies."""

from sbd.lexicon.contents import Entry, Lexicon
from sbd.lexicon.storage import load_lexicon, save_lexicon

__all__ = ["Entry", "Lexicon", "load_lexicon", "save_lexicon"]
