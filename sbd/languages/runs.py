"""Dividing a text, whole or in chunks, into runs of paragraphs that are in one language."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from sbd.engine.profiles import PARAGRAPH_REACH, SAMPLE_REACH
from sbd.languages.identification import Identifier


def runs(identifier: Identifier, text: str) -> list[tuple[str, int, int]]:
    """Each run's language, start and end."""
    main = identifier.detect(text)
    edges = [(0, main), *identifier.switches(text, main, main, True), (len(text), main)]
    return [(lang, start, end) for (start, lang), (end, _) in pairwise(edges) if start < end or not text]


def label_chunks(identifier: Identifier, chunks: Iterable[str]) -> Iterator[tuple[str, str]]:
    """The same text in other chunks, each after its language. The runs are those of the whole text."""
    main = current = context = ""
    waiting: list[str] = []
    waiting_size = 0
    for chunk in chain(chunks, [None]):
        if chunk is not None:
            waiting.append(chunk)
            waiting_size += len(chunk)
            if waiting_size < (2 * PARAGRAPH_REACH if main else SAMPLE_REACH):
                continue
        text, opens_text = "".join([context, *waiting]), not main
        if opens_text:
            main = current = identifier.detect(text)
        position = len(context)
        horizon = len(text) if chunk is None else len(text) - PARAGRAPH_REACH
        for offset, lang in identifier.switches(text, main, current, opens_text):
            if offset < horizon:
                if offset > position:
                    yield current, text[position:offset]
                position, current = offset, lang
        yield current, text[position:horizon]
        context, waiting, waiting_size = _ending(text[:horizon]), [text[horizon:]], len(text) - horizon


def _ending(text: str) -> str:
    """All of a text's end that tells whether a paragraph starts after it."""
    solid = text.rstrip()
    return solid[-1:] + "".join(end * min(2, text.count(end, len(solid))) for end in "\r\n\u2029")
