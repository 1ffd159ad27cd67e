"""The registry of languages, and telling them apart."""

from sbd.languages.identification import SAMPLE_REACH, detect, identifier
from sbd.languages.registry import AUTO, UNDETERMINED, Language, canonical, check, choices, codes, language

__all__ = [
    "AUTO",
    "SAMPLE_REACH",
    "UNDETERMINED",
    "Language",
    "canonical",
    "check",
    "choices",
    "codes",
    "detect",
    "identifier",
    "language",
]
