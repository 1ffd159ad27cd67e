"""A short hash of everything that a model's results depend on."""

import hashlib
import unicodedata
from functools import cache

import regex

from sbd.boundaries.archive import Files
from sbd.boundaries.tables import TABLES
from sbd.engine.tables import TABLES_VERSION
from sbd.rulelang.alphabet import code_points
from sbd.version import VERSION

# These follow from the rules and trees alone, in a layout that depends on a guess at the commonest values.
_LAYOUTS = (f"{TABLES}rules/", f"{TABLES}forest/")
_PLANES_IN_USE = 4


def identity(files: Files, threshold: float) -> str:
    """The tables count beside their sources, since they hold the Unicode data that they were compiled with.

    The installed Unicode data counts too: Python's folds case, and `regex` runs the reference engine.
    """
    setting = VERSION, TABLES_VERSION, threshold, unicodedata.unidata_version, _regex_repertoire()
    digest = hashlib.sha256(repr(setting).encode())
    for name in sorted(files):
        if not name.startswith(_LAYOUTS):
            digest.update(name.encode() + hashlib.sha256(files[name]).digest())
    return digest.hexdigest()[:8]


@cache
def _regex_repertoire() -> int:
    """How many characters `regex` knows. It does not name its Unicode version, but each adds characters."""
    return sum(map(len, regex.findall(r"\P{Cn}+", code_points(_PLANES_IN_USE << 16))))
