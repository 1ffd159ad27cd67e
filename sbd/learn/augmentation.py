"""Hard cases among other sentences, so that the trees learn the case and not its one neighbour."""

import random
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from sbd.corpora.document import Document
from sbd.corpora.views import PUNCTUATED, rewrapped

_FILLER_LENGTHS = range(15, 160)


class Mixer:
    def __init__(self, documents: Iterable[Document], chance: random.Random) -> None:
        self._chance = chance
        self._fillers: dict[str, list[str]] = defaultdict(list)
        for document in documents:
            for start, end in document.sentences or ():
                sentence = document.text[start:end]
                plain = sentence[0].isupper() and sentence[-1] in ".?!" and sentence[-5:-1].isalpha()
                if plain and "\n" not in sentence and len(sentence) in _FILLER_LENGTHS:
                    self._fillers[_script(sentence)].append(sentence)

    def remix(self, case: Document) -> Document:
        """The case with plain sentences around and between its own, and now and then wrapped."""
        fillers = self._fillers[_script(case.text)]
        if not (fillers and case.sentences):
            return case
        # In a case of several lines the layout is the point, so nothing goes between its sentences.
        laid_out = "\n" in case.text
        joint = self._chance.choice(("\n", "\n\n")) if laid_out else " "
        pieces = [(self._chance.choice(fillers), joint) for _ in range(self._chance.randrange(2))]
        following = [start for start, _ in case.sentences[1:]] + [len(case.text)]
        for (start, end), next_start in zip(case.sentences, following, strict=True):
            sentence, gap, last = case.text[start:end], case.text[end:next_start], end == len(case.text)
            pieces.append((sentence, joint if last else gap))
            between = gap == " " and not laid_out and self._chance.random() < 0.6
            if (last or between) and PUNCTUATED.search(sentence):
                pieces.append((self._chance.choice(fillers), joint))

        text, spans = "", []
        for sentence, gap in pieces:
            spans.append((len(text), len(text) + len(sentence)))
            text += sentence + gap
        mixed = Document(case.id, text, spans)
        return rewrapped(mixed, self._chance) if not laid_out and self._chance.random() < 0.3 else mixed


def _script(text: str) -> str:
    return next((unicodedata.name(char, "").split(" ")[0] for char in text if char.isalpha()), "")
