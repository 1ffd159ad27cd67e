"""The languages, one folder of `rules/` each, and the choice among them by script."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from sbd.errors import OptionError
from sbd.files.shipped import RULES

AUTO = "auto"
SAMPLE_REACH = 16_384
"""`auto` looks only this far, so that a stream can choose as the whole text would."""
_SAMPLE_SIZE = 1024
_GLANCE_SIZE = 48
_FALLBACK = "en"


@dataclass(frozen=True)
class Language:
    """A `language.toml`. `settings` is the whole file, for the stages that read more of it."""

    code: str
    settings: Mapping[str, Any]


@cache
def codes() -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in RULES.glob("*/language.toml")))


def check(code: str) -> None:
    if code not in codes():
        raise OptionError(f"unknown language {code!r:.40}: choose from {', '.join((AUTO, *codes()))}")


@cache
def language(code: str) -> Language:
    """A shipped language, or a bare one for a model that was trained for some other."""
    if code not in codes():
        return Language(code, {})
    return Language(code, tomllib.loads((RULES / code / "language.toml").read_text(encoding="utf-8")))


@cache
def _scripts() -> list[tuple[str, re.Pattern[str], float]]:
    scripts = ((code, language(code).settings["script"]) for code in codes())
    return [(code, re.compile(f"(?:{script['letters']})+"), script["weight"]) for code, script in scripts]


def detect(text: str) -> str:
    """The language whose letters weigh most in an even sample of the text's beginning."""
    sample = text[: SAMPLE_REACH : 1 + min(len(text), SAMPLE_REACH) // _SAMPLE_SIZE]
    if sample.isascii():
        return _FALLBACK
    # A glance settles a text that is mostly in one script. Latin letters are shared, so they settle nothing.
    glance = sample[:: 1 + len(sample) // _GLANCE_SIZE]
    for code, letters, _ in _scripts():
        if code != _FALLBACK and 2 * len("".join(letters.findall(glance))) > len(glance):
            return code
    weights = {code: weight * len("".join(letters.findall(sample))) for code, letters, weight in _scripts()}
    return max(weights, key=lambda code: (weights[code], code == _FALLBACK))
