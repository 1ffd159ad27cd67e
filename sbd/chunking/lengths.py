"""The ways to measure a chunk: a function, or a tokenizer of Hugging Face or tiktoken."""

import os
from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, Protocol

from sbd.errors import InputError, OptionError, needing

Measure = Callable[[str], int]


class _Tokenizer(Protocol):
    @property
    def encode(self) -> Callable[..., Any]: ...


Length = Measure | _Tokenizer | str | os.PathLike[str]


def measure(length: Length) -> Measure:
    """A function that gives a text's length. With a tokenizer, that is all that the model would receive."""
    if length is len:
        return len
    if isinstance(length, str | os.PathLike):
        return _from_file(Path(length))
    # Tokenizers are told by their attributes, so that none of their packages has to be imported.
    if hasattr(length, "encode_ordinary"):
        return partial(_count_tiktoken, length)
    if hasattr(length, "model_max_length"):
        return partial(_count_transformers, length)
    if hasattr(length, "no_truncation"):
        return partial(_count_tokenizers, _unlimited(length))
    if callable(length):
        return length
    raise OptionError(
        "length must be a function, a Hugging Face or tiktoken tokenizer, or the path of a tokenizer.json, "
        f"not {type(length).__name__}"
    )


def _from_file(path: Path) -> Measure:
    path = path / "tokenizer.json" if path.is_dir() else path
    try:
        return _load(path, path.stat().st_mtime_ns)
    except OSError as error:
        raise InputError(f"cannot read the tokenizer {path}: {error.strerror}") from error


@lru_cache(maxsize=4)
def _load(path: Path, modified: int) -> Measure:
    with needing("a tokenizer file"):
        from tokenizers import Tokenizer

    data = path.read_bytes()
    try:
        tokenizer = Tokenizer.from_str(data.decode("utf-8-sig"))
    except Exception as error:  # The library raises nothing narrower.
        raise InputError(f"{path} is not a Hugging Face tokenizer.json: {error}") from error
    tokenizer.no_truncation()
    tokenizer.no_padding()
    return partial(_count_tokenizers, tokenizer)


def _unlimited(tokenizer: Any) -> Any:
    """Many tokenizers come set to truncate and pad, and would give every text the same length."""
    return _unlimited_copy(tokenizer) if tokenizer.truncation or tokenizer.padding else tokenizer


@lru_cache(maxsize=4)
def _unlimited_copy(tokenizer: Any) -> Any:
    from tokenizers import Tokenizer

    copy = Tokenizer.from_str(tokenizer.to_str())
    copy.no_truncation()
    copy.no_padding()
    return copy


def _count_tiktoken(encoding: Any, text: str) -> int:
    return len(encoding.encode_ordinary(text))


def _count_transformers(tokenizer: Any, text: str) -> int:
    return len(tokenizer.encode(_encodable(text), truncation=False, padding=False, verbose=False))


def _count_tokenizers(tokenizer: Any, text: str) -> int:
    # Unlike `encode`, this call releases the GIL.
    return len(tokenizer.encode_batch_fast([_encodable(text)])[0])


def _encodable(text: str) -> str:
    """Hugging Face's tokenizers refuse a lone surrogate."""
    return text.encode(errors="replace").decode()
