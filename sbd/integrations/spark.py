"""Sentence spans as a column of a PySpark DataFrame. Needs the extra `spark`."""

import pickle
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import pyarrow as pa
from pyspark.sql import Column, functions

from sbd.splitter import Splitter

_SPARK_TYPE = "array<struct<start: int, end: int>>"
_ARROW_TYPE = pa.list_(pa.struct([("start", pa.int32()), ("end", pa.int32())]))


def spans(column: Column | str, lang: str = "auto", model: Any = None, **options: Any) -> Column:
    """An array of `start` and `end` for each text, in code points as Spark's `substr` counts; null for null.

    The other arguments are those of `sbd.Splitter`. Files are read on the driver and travel with the job.
    """
    packed = pickle.dumps(Splitter(lang, model, None, **options))

    def sbd_spans(batches: Iterator[pa.Array]) -> Iterator[pa.Array]:
        splitter = _unpack(packed)
        for batch in batches:
            # As bytes, because a Spark string may hold invalid UTF-8.
            texts = (raw if raw is None else raw.decode(errors="replace") for raw in batch.to_pylist())
            yield pa.array([None if text is None else splitter.spans(text) for text in texts], _ARROW_TYPE)

    texts = functions.col(column) if isinstance(column, str) else column
    udf = functions.arrow_udf(sbd_spans, _SPARK_TYPE)  # type: ignore[attr-defined]  # its stubs lack it
    result: Column = udf(texts.cast("string").cast("binary"))
    return result


@lru_cache(8)
def _unpack(packed: bytes) -> Splitter:
    """Spark reuses its Python workers, so each unpacks a model once, however many tasks it runs."""
    splitter: Splitter = pickle.loads(packed)
    return splitter
