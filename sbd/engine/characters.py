"""The sets of characters that the engines themselves tell apart, in `regex` syntax."""

SPACE = r"[\s\x1c-\x1f]"
"""What str.isspace accepts."""
SOLID = r"[^\s\x1c-\x1f]"
WORD = r"[\p{L}\p{N}]"
LOWER = r"\p{Ll}"
FLAG_HALF = r"\p{GCB=Regional_Indicator}"

JOINS = (
    (SOLID, r"[\p{GCB=Extend}\p{GCB=ZWJ}\p{GCB=SpacingMark}]"),
    (r"\p{GCB=Prepend}", SOLID),
    (r"\p{GCB=L}", r"[\p{GCB=L}\p{GCB=V}\p{GCB=LV}\p{GCB=LVT}]"),
    (r"[\p{GCB=LV}\p{GCB=V}]", r"[\p{GCB=V}\p{GCB=T}]"),
    (r"[\p{GCB=LVT}\p{GCB=T}]", r"\p{GCB=T}"),
    (r"\p{GCB=ZWJ}", r"\p{Extended_Pictographic}"),
    (r"[\p{InCB=Linker}\p{InCB=Extend}]", r"\p{InCB=Consonant}"),
)
"""Neighbours that may share a grapheme cluster, and so are never parted.

These are the rules of Unicode's UAX #29 made pairwise, which errs only towards joining. The halves of flags
pair up by counting.
"""
