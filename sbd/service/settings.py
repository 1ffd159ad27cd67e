"""What the operator decides. It is light to import, so that `sbd --help` can show the defaults."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

MIB = 1 << 20


@dataclass(frozen=True)
class Settings:
    models: Sequence[str] = ()
    lexicons: Sequence[Path] = ()
    words: Mapping[str, Path] = field(default_factory=dict)
    api_key: str | None = field(default=None, repr=False)
    max_body: int = 16 * MIB
    max_in_flight: int = 64 * MIB
    """Bytes of request bodies that one worker holds at a time."""
    timeout: float = 60
    """Seconds that a client may take to send its body, or to accept the next piece of a reply."""
