"""Stored tables are little-endian on every machine."""

import sys
from array import array


def little_endian(numbers: "array[int]") -> "array[int]":
    """To or from the machine's own order."""
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers
