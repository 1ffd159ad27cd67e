"""Results as JSON, in the one shape that the command line and the service share."""

import json
from typing import Any

import orjson

from sbd.results import Sentence, Token

Json = dict[str, Any]


def sentence_json(
    sentence: Sentence, *, with_text: bool = True, lang: str | None = None, markup: bool = False
) -> Json:
    """`lang` is that of the whole text. A sentence states its own only if it differs."""
    shape: Json = {
        "start": sentence.start,
        "end": sentence.end,
        "text": sentence.text,
        "score": int(sentence.score * 10_000 + 0.5) / 10_000,
    }
    if not with_text:
        del shape["text"]
    if lang is not None and sentence.lang != lang:
        shape["lang"] = sentence.lang
    if markup:
        shape["kind"], shape["plain"] = sentence.kind, sentence.plain
    shape["tokens"] = [token_json(token, with_text=with_text) for token in sentence.tokens]
    return shape


def token_json(token: Token, *, with_text: bool = True) -> Json:
    norm, lemma, tag, stop, _ = token.analysis
    shape = {"start": token.start, "end": token.end, "text": token.text, "kind": token.kind, "norm": norm}
    if not with_text:
        del shape["text"]
    known = {"lemma": lemma, "tag": tag, "stop": stop}
    return shape | {name: value for name, value in known.items() if value is not None}


def dumps(value: object) -> bytes:
    try:
        return orjson.dumps(value)
    except orjson.JSONEncodeError:  # a lone surrogate, which only an escape can carry, or a very long id
        return json.dumps(value, separators=(",", ":")).encode()
