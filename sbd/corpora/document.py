"""An annotated text, whatever format it was read from."""

from dataclasses import dataclass, field

from sbd.results import Span


@dataclass
class Document:
    """A layer that the source does not label is None. `tags` and `lemmas` run parallel to `tokens`."""

    id: str
    text: str
    sentences: list[Span] | None = None
    tokens: list[Span] | None = None
    tags: list[str | None] | None = None
    lemmas: list[str | None] | None = None
    labels: dict[int, bool] = field(default_factory=dict)
    """Single labelled candidates: the offset just after a mark, and whether a sentence ends there."""
    real_layout: bool = True
    """False if the source kept its sentences apart, so that the line breaks between them are made up."""
