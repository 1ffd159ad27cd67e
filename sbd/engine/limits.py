"""How far the engines look. Bounded sight keeps time linear and lets a stream agree with the whole text."""

LONGEST_MARK = 256
LONGEST_TOKEN = 4096
LONGEST_LINE = 400
NEARBY_LINES = 4
LINES_REACH = NEARBY_LINES * LONGEST_LINE
PAIR_REACH = 300
LIST_REACH = 300

REACH = LINES_REACH + LONGEST_LINE + 2 * LONGEST_MARK
"""No decision depends on text further than this from its mark."""
