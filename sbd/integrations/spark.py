"""Sentence spans as a column of a PySpark DataFrame. Needs the extra `spark`."""

import pickle
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import Any

from sbd.errors import needing
from sbd.results import Span
from sbd.splitter import Splitter

with needing("the Spark column", "sbd-splitter[spark]"):
    import pyarrow as pa
    from pyspark.sql import Column, functions

_SPARK_TYPE = "array<struct<start: int, end: int>>"
_ARROW_TYPE = pa.list_(pa.struct([("start", pa.int32()), ("end", pa.int32())]))
# Spark takes a character's length from its first byte, whatever the bytes after it are.
_SPARK_CHARACTER = re.compile(rb"[\xc2-\xdf].?|[\xe0-\xef].{0,2}|[\xf0-\xf4].{0,3}|.", re.DOTALL)
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")


def spans(column: Column | str, lang: str = "auto", model: Any = None, **options: Any) -> Column:
    """An array of `start` and `end` for each text, in code points as Spark's `substr` counts; null for null.

    The other arguments are those of `sbd.Splitter`. Files are read on the driver and travel with the job.
    """
    packed = pickle.dumps(Splitter(lang, model, None, **options))

    def sbd_spans(batches: Iterator[pa.Array]) -> Iterator[pa.Array]:
        splitter = _unpack(packed)
        for batch in batches:
            yield pa.array(_batch_spans(splitter, batch.to_pylist()), _ARROW_TYPE)

    texts = functions.col(column) if isinstance(column, str) else column
    udf = functions.arrow_udf(sbd_spans, _SPARK_TYPE)  # type: ignore[attr-defined]  # its stubs lack it
    # As bytes, because a Spark string may hold invalid UTF-8.
    result: Column = udf(texts.cast("string").cast("binary"))
    return result


def _batch_spans(splitter: Splitter, rows: list[bytes | None]) -> list[list[Span] | None]:
    texts = [_decode(row or b"") for row in rows]
    found = splitter.spans_many([text for text, _ in texts])
    return [
        None if row is None else spans if valid else _as_spark_counts(spans, row)
        for row, (_, valid), spans in zip(rows, texts, found, strict=True)
    ]


def _decode(row: bytes) -> tuple[str, bool]:
    """The text, with one U+FFFD for each invalid byte, and whether it had none."""
    try:
        return row.decode(), True
    except UnicodeDecodeError:
        return _ESCAPED_BYTE.sub("\ufffd", row.decode(errors="surrogateescape")), False


def _as_spark_counts(spans: list[Span], row: bytes) -> list[Span]:
    """To Spark an invalid byte and the bytes after it may be one character. A span takes all of that one."""
    characters = row.decode(errors="surrogateescape")
    ours = [0, *accumulate(len(each.encode(errors="surrogateescape")) for each in characters)]
    sparks = [found.start() for found in _SPARK_CHARACTER.finditer(row)]
    result: list[Span] = []
    for start, end in spans:
        first = max(bisect_right(sparks, ours[start]) - 1, result[-1][1] if result else 0)
        if first < (last := bisect_left(sparks, ours[end])):
            result.append((first, last))
    return result


@lru_cache(8)
def _unpack(packed: bytes) -> Splitter:
    """Spark reuses its Python workers, so each unpacks a model once, however many tasks it runs."""
    splitter: Splitter = pickle.loads(packed)
    return splitter
