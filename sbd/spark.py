"""Sentence spans as a column of a PySpark DataFrame. Needs the extra `spark`."""

from sbd.integrations.spark import spans

__all__ = ["spans"]
