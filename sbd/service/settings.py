"""What the operator decides. It is light to import, so that `sbd --help` can show the defaults."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

KIB, MIB = 1 << 10, 1 << 20
DEFAULT_PORT = 8000


@dataclass(frozen=True)
class Settings:
    models: Sequence[str] = ()
    lexicons: Sequence[Path] = ()
    words: Mapping[str, Path] = field(default_factory=dict)
    tokenizer: Path | None = None
    api_key: str | None = field(default=None, repr=False)
    max_body: int = 16 * MIB
    max_in_flight: int = 64 * MIB
    """Bytes of request bodies that one worker holds at a time."""
    timeout: float = 60
    """Seconds that a client may take to send its headers or its body, or to read a block of a reply."""


def port_in_environment() -> str | None:
    """Where a Service is named sbd, Kubernetes sets SBD_PORT=tcp://... in every pod. That is ignored."""
    value = os.environ.get("SBD_PORT", "")
    return value if value and "://" not in value else None
