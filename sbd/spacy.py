"""A spaCy component that sets sentence starts: `nlp.add_pipe("sbd", first=True)`. Needs the extra `spacy`."""

from sbd.integrations.spacy import SentenceStarts, make_component

__all__ = ["SentenceStarts", "make_component"]
