"""What a lexicon holds."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple

EDGE = "^"
"""In `Lexicon.pairs`, the start of a run of words."""


class Entry(NamedTuple):
    """One reading of one form. The form of an affix fused to its syllable starts with a hyphen."""

    form: str
    lemma: str | None = None
    tag: str | None = None


@dataclass(frozen=True, eq=False)
class Lexicon:
    """`pairs` counts the tags that follow a tag or a form. `base` names a dictionary that adds its words."""

    lang: str
    entries: Counter[Entry] = field(default_factory=Counter, repr=False)
    pairs: Counter[tuple[str, str]] = field(default_factory=Counter, repr=False)
    base: str | None = None

    def commonest_first(self) -> list[tuple[Entry, int]]:
        """Ties are broken by spelling, so that equal lexicons behave alike."""
        return sorted(
            self.entries.items(), key=lambda e: (-e[1], e[0].form, e[0].tag or "", e[0].lemma or "")
        )

    def records(self) -> list[str]:
        """The contents as tab-separated lines, in an order that does not depend on how they were gathered."""
        return [
            f"lang\t{self.lang}",
            *([f"base\t{self.base}"] if self.base else []),
            *sorted(f"pair\t{first}\t{second}\t{n}" for (first, second), n in self.pairs.items()),
            *sorted(f"word\t{e.form}\t{e.lemma or ''}\t{e.tag or ''}\t{n}" for e, n in self.entries.items()),
        ]

    @cached_property
    def id(self) -> str:
        """A short hash of the contents."""
        return sha256("\n".join(self.records()).encode()).hexdigest()[:8]

    def __add__(self, other: "Lexicon") -> "Lexicon":
        return Lexicon(self.lang, self.entries + other.entries, self.pairs + other.pairs, self.base)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lexicon) and self.id == other.id

    def __hash__(self) -> int:
        return hash(self.id)
