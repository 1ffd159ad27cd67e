"""The decision at each candidate of a document, by the model of the stretch that holds it."""

from collections.abc import Iterator
from dataclasses import replace

from sbd.boundaries.explain import explain
from sbd.markup import Page
from sbd.pipeline.passages import Pipeline
from sbd.results import Explanation


def explanations(pipeline: Pipeline, document: str | Page) -> Iterator[Explanation]:
    """Code is never cut, so its marks are no candidates."""
    text = document if isinstance(document, str) else document.text
    for stages, (start, end, kind, _, _) in pipeline.units(document):
        for found in explain(stages.model, text[start:end]) if kind != "code" else ():
            moved = replace(found, start=start + found.start, end=start + found.end) if start else found
            if isinstance(document, str):
                yield moved
            elif not document.has_code(moved.end, moved.end):
                yield document.explanation(moved)
