"""Code point offsets in the units that other languages index strings by."""

from collections.abc import Sequence

import numpy as np

from sbd.service.schemas import Unit

_CONTINUATIONS = bytes(range(0x80, 0xC0))
# How many units a character takes, by the first byte of its UTF-8.
_WIDTHS = {
    "utf8": bytes(1 + (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0) for byte in range(256)),
    "utf16": bytes(1 + (byte >= 0xF0) for byte in range(256)),
}


def offset_table(text: str, unit: Unit) -> Sequence[int] | None:
    """The offset in this unit for each in code points, or None where the unit changes nothing.

    A lone surrogate counts as the U+FFFD that would replace it: one UTF-16 unit, three bytes of UTF-8.
    """
    if unit == "codepoint" or text.isascii():
        return None
    data = text.encode(errors="surrogatepass")
    widths = data.translate(_WIDTHS[unit], _CONTINUATIONS)
    if widths.count(1) == len(text):
        return None
    return np.frombuffer(b"\0" + widths, np.uint8).cumsum(dtype=np.min_scalar_type(len(data))).data
