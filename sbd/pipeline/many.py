"""Many texts in one call. Those of a language go through the engine together, without the GIL."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, chain, pairwise
from typing import TypeVar

from sbd.errors import OptionError
from sbd.pipeline.passages import Pipeline
from sbd.pipeline.stages import Stages

_Result = TypeVar("_Result")
_SMALLEST_PART = 1 << 17
"""In characters: about a millisecond of work."""
_PARTS_A_THREAD = 8


def map_texts(
    pipeline: Pipeline,
    texts: Sequence[str],
    threads: int,
    together: Callable[[Stages, list[str]], list[_Result]],
    alone: Callable[[str], _Result],
) -> list[_Result]:
    """`alone` takes the texts that need more than one pass of one engine."""
    if not isinstance(threads, int) or threads < 1:
        raise OptionError(f"threads must be a whole number from 1, not {threads!r:.40}")
    if isinstance(texts, str):
        raise TypeError("texts must be a list of str, not one str")
    texts = list(texts)
    if pipeline.options.markup or pipeline.options.max_length:
        return [alone(text) for text in texts]
    if wrong := [text for text in texts if not isinstance(text, str)]:
        raise TypeError(f"text must be str, not {type(wrong[0]).__name__}")
    work = partial(_by_language, pipeline, together, alone)
    if threads == 1 or len(parts := _parts(texts, threads)) < 2:
        return work(texts)
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        return list(chain.from_iterable(pool.map(work, parts)))


def _parts(texts: list[str], threads: int) -> list[list[str]]:
    """Several for each thread, so that one thread scans while another makes Python objects."""
    ends = list(accumulate(map(len, texts)))
    total = ends[-1] if ends else 0
    size = max(_SMALLEST_PART, total // (threads * _PARTS_A_THREAD))
    firsts = {bisect_left(ends, offset) for offset in range(0, total, size)}
    return [texts[first:stop] for first, stop in pairwise([*sorted(firsts), len(texts)])]


def _by_language(
    pipeline: Pipeline,
    together: Callable[[Stages, list[str]], list[_Result]],
    alone: Callable[[str], _Result],
    texts: list[str],
) -> list[_Result]:
    identifier = pipeline.identifier
    found = identifier.sole_languages(texts) if identifier else [pipeline.main_language("")] * len(texts)
    if found and found[0] and found.count(found[0]) == len(found):
        return together(pipeline.stages(found[0]), texts)
    numbers: dict[str | None, list[int]] = defaultdict(list)
    for number, lang in enumerate(found):
        numbers[lang].append(number)
    results: dict[int, _Result] = {}
    for lang, own in numbers.items():
        group = [texts[number] for number in own]
        results.update(
            zip(own, together(pipeline.stages(lang), group) if lang else map(alone, group), strict=True)
        )
    return [results[number] for number in range(len(texts))]
