"""Results as JSON, in the one shape that the command line and the service share."""

import json
from collections.abc import Iterable
from typing import Any

import orjson

from sbd.results import Sentence, Token

Json = dict[str, Any]


def sentence_json(sentence: Sentence, *, with_text: bool = True) -> Json:
    shape = {
        "start": sentence.start,
        "end": sentence.end,
        "text": sentence.text,
        "score": round(sentence.score, 4),
        "tokens": tokens_json(sentence.tokens, with_text=with_text),
    }
    if not with_text:
        del shape["text"]
    return shape


def tokens_json(tokens: Iterable[Token], *, with_text: bool = True) -> list[Json]:
    shapes = []
    for token in tokens:
        norm, lemma, tag, stop, _ = token.analysis
        shape = {"start": token.start, "end": token.end, "text": token.text, "kind": token.kind, "norm": norm}
        if not with_text:
            del shape["text"]
        if lemma is not None:
            shape["lemma"] = lemma
        if tag is not None:
            shape["tag"] = tag
        if stop is not None:
            shape["stop"] = stop
        shapes.append(shape)
    return shapes


def dumps(value: object) -> bytes:
    try:
        return orjson.dumps(value)
    except orjson.JSONEncodeError:  # a lone surrogate, which only an escape can carry, or a very long id
        return json.dumps(value, separators=(",", ":")).encode()
