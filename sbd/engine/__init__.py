"""Running rules and trees over text. The native engine and the reference give the same results."""

import os
from importlib import import_module


def _kernel_is_built() -> bool:
    try:
        import_module("sbd.engine.kernel")
    except ImportError:
        return False
    return True


ENGINE = "native" if os.environ.get("SBD_ENGINE") != "reference" and _kernel_is_built() else "reference"
