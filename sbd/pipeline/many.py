"""Many texts in one call. Those of a language go through the engine together, without the GIL."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain, pairwise
from typing import TypeVar

from sbd.errors import OptionError
from sbd.pipeline.passages import Pipeline
from sbd.pipeline.stages import Stages

_Result = TypeVar("_Result")
_FEWEST_FOR_THREADS = 256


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
    found = _sole_languages(pipeline, texts, threads)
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


def _sole_languages(pipeline: Pipeline, texts: list[str], threads: int) -> Sequence[str | None]:
    if not (identifier := pipeline.identifier):
        return [pipeline.main_language("")] * len(texts)
    if threads == 1 or len(texts) < _FEWEST_FOR_THREADS:
        return identifier.sole_languages(texts)
    from concurrent.futures import ThreadPoolExecutor

    edges = [len(texts) * share // threads for share in range(threads + 1)]
    with ThreadPoolExecutor(threads) as pool:
        shares = pool.map(identifier.sole_languages, (texts[start:end] for start, end in pairwise(edges)))
        return list(chain.from_iterable(shares))
