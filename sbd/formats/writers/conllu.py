"""CoNLL-U, with each token's offsets in the raw text as `TokenRange`."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from sbd.formats.writers.base import Writer, single_spaced
from sbd.results import Sentence, Token

_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}


class ConlluWriter(Writer):
    needs_tokens = True

    def write(self, text_id: str | int, sentences: Iterable[Sentence]) -> None:
        name = "_".join(str(text_id).split())
        opening = f"# newdoc id = {name}\n"
        for number, (sentence, following) in enumerate(pairwise(chain(sentences, [None])), 1):
            if sentence and sentence.tokens:  # the format has no place for a sentence without words
                touches_next = following is not None and following.start == sentence.end
                self.output.write(
                    f"{opening}# sent_id = {name}-{number}\n# text = {single_spaced(sentence.text)}\n"
                    f"{''.join(_rows(sentence, touches_next))}\n"
                )
                opening = ""


def _rows(sentence: Sentence, touches_next: bool) -> Iterator[str]:
    text = sentence.text + ("" if touches_next else " ")
    stops = [token.start - sentence.start for token in sentence.tokens[1:]] + [len(text)]
    for number, (token, stop) in enumerate(zip(sentence.tokens, stops, strict=True), 1):
        yield _row(number, token, text[token.end - sentence.start : stop])


def _row(number: int, token: Token, gap: str) -> str:
    _, lemma, tag, _, _ = token.analysis
    form, lemma, tag = (single_spaced(value) if value else "_" for value in (token.text, lemma, tag))
    misc = f"{_spacing(gap)}TokenRange={token.start}:{token.end}"
    return f"{number}\t{form}\t{lemma}\t{tag}\t_\t_\t_\t_\t_\t{misc}\n"


def _spacing(gap: str) -> str:
    if not gap[:1].isspace():
        return "SpaceAfter=No|"
    if gap == " " or not gap.isspace():
        return ""
    return f"SpacesAfter={''.join(_ESCAPES.get(space) or _code(space) for space in gap)}|"


def _code(character: str) -> str:
    return f"\\u{ord(character):04X}"
