"""Running rules and trees over text. The native engine and the reference give the same results."""

import os
import warnings
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from sbd.errors import needing

if TYPE_CHECKING:
    from sbd.engine.base import Engine
    from sbd.engine.forest import Forest
    from sbd.rulelang.ruleset import RuleSet


def _why_no_kernel() -> str | None:
    try:
        import_module("sbd.engine.kernel")
    except ImportError as error:
        return str(error)
    return None


_CHOSEN = os.environ.get("SBD_ENGINE") == "reference"
_KERNEL_FAILURE = None if _CHOSEN else _why_no_kernel()
ENGINE = "reference" if _CHOSEN or _KERNEL_FAILURE else "native"


def reference_engine(rules: "RuleSet", forest: "Forest", *, every_rule: bool = False) -> "Engine":
    """Warns, the first time, if it stands in for a kernel that could not be loaded."""
    if _KERNEL_FAILURE:
        _warn_of_fallback()
    with needing("the reference engine, which runs when the compiled kernel does not,"):
        from sbd.engine.reference import ReferenceEngine

        return ReferenceEngine(rules, forest, every_rule=every_rule)


@cache
def _warn_of_fallback() -> None:
    warnings.warn(
        f"sbd cannot load its compiled kernel ({_KERNEL_FAILURE}), so it runs the reference engine, which is "
        "hundreds of times slower: install a wheel, or install again with a C compiler",
        RuntimeWarning,
        stacklevel=1,
    )
