"""Results as JSON, in the one shape that the command line and the service share."""

import json
from typing import Any

import orjson

from sbd.results import Sentence, Token
from sbd.tokens.norm import analyse, norms

Json = dict[str, Any]


def sentence_json(
    sentence: Sentence, *, with_text: bool = True, lang: str | None = None, markup: bool = False
) -> Json:
    """`lang` is that of the whole text. A sentence states its own only if it differs."""
    shape: Json = {
        "start": sentence.start,
        "end": sentence.end,
        "text": sentence.text,
        "score": int(sentence.score * 10_000 + 0.5) / 10_000,  # several times faster than round()
    }
    if not with_text:
        del shape["text"]
    if lang is not None and sentence.lang != lang:
        shape["lang"] = sentence.lang
    if markup:
        shape["kind"], shape["plain"] = sentence.kind, sentence.plain
    shape["tokens"] = tokens_json(sentence.tokens, with_text=with_text) if sentence.tokens else []
    return shape


def tokens_json(tokens: list[Token], *, with_text: bool = True) -> list[Json]:
    # Most tokens have only a norm, and working those out together is far faster than analysing each.
    texts = [token.text for token in tokens if token._analyser is analyse]
    if len(texts) == len(tokens):
        shapes = [
            {"start": token.start, "end": token.end, "text": token.text, "kind": token.kind, "norm": norm}
            for token, norm in zip(tokens, norms(texts), strict=True)
        ]
    else:
        shapes = [_analysed(token) for token in tokens]
    if not with_text:
        for shape in shapes:
            del shape["text"]
    return shapes


def _analysed(token: Token) -> Json:
    norm, lemma, tag, stop, _ = token.analysis
    shape = {"start": token.start, "end": token.end, "text": token.text, "kind": token.kind, "norm": norm}
    known = {"lemma": lemma, "tag": tag, "stop": stop}
    return shape | {name: value for name, value in known.items() if value is not None}


def dumps(value: object) -> bytes:
    try:
        return orjson.dumps(value)
    except orjson.JSONEncodeError:  # a lone surrogate, which only an escape can carry, or a very long id
        return json.dumps(value, separators=(",", ":")).encode()
