"""A comparison as rows of text, and as data."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from sbd.benchmark.run import Comparison, Score, Section

FORMAT = 1
HEADER = ("system", "extra", "missed", "precision", "recall", "F1", "95% interval", "M char/s")
OWN_CASES = (
    "These are sbd's own test cases. They are model-labelled, hard on purpose and too short to time well, "
    "so they favour sbd: run it on your own annotations too."
)


def rows(scores: Mapping[str, Score]) -> list[tuple[str, ...]]:
    """The fewest errors first."""
    return [
        _row(name, scores[name]) for name in sorted(scores, key=lambda name: scores[name].accuracy.errors)
    ]


def _row(name: str, score: Score) -> tuple[str, ...]:
    found = score.accuracy
    shares = (f"{share:.2f}" for share in (found.precision, found.recall, found.f1))
    interval = "{:.1f}–{:.1f}".format(*found.interval)
    return name, str(found.extra), str(found.missed), *shares, interval, speed_text(score.speed)


def speed_text(speed: float) -> str:
    return f"{speed:.0f}" if speed >= 10 else f"{speed:.2g}"


def word_rows(section: Section) -> list[tuple[str, str]]:
    return [
        (label, f"{value:.2f}" if "%" in label else f"{value:,.0f}") for label, value in section.words.items()
    ]


def as_data(comparison: Comparison) -> dict[str, Any]:
    return {"format": FORMAT, "notes": comparison.notes, "corpora": list(map(_data, comparison.sections))}


def _data(section: Section) -> dict[str, Any]:
    return {
        "name": section.name,
        "lang": section.lang,
        "model": section.model,
        "parts": [corpus.name for corpus in section.corpora],
        "scores": {
            view: {name: {**asdict(score.accuracy), "speed": score.speed} for name, score in scores.items()}
            for view, scores in section.scores.items()
        },
        "words": section.words,
    }
