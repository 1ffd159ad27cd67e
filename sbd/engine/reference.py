"""The engine that defines the results: `regex` for the rules and LightGBM for the trees."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator

import numpy as np
import regex

from sbd.engine.base import Candidate, Engine
from sbd.engine.booster import Predictor
from sbd.engine.forest import Forest, probability
from sbd.engine.layout import Lines, Pairs, earlier_items
from sbd.engine.limits import LINES_REACH, LONGEST_LINE, LONGEST_MARK, PAIR_REACH
from sbd.engine.plain import ALIASES, PlainText
from sbd.engine.reference_lexer import ReferenceLexer, cluster_end
from sbd.engine.words import phrases_at
from sbd.rulelang import expression
from sbd.rulelang.pattern import DIALECT
from sbd.rulelang.ruleset import EXPRESSION_KINDS, RuleSet
from sbd.rulelang.wordlists import fold


class ReferenceEngine(Engine):
    def __init__(self, rules: RuleSet, forest: Forest, *, every_rule: bool = False) -> None:
        self._rules = rules
        self._predict = Predictor(forest, rules.features)
        self._reported = {*(rules.features if every_rule else forest.gains), *rules.overrides}
        self._needed = rules.needed(name for name in rules.columns if name in self._reported)
        marks = "|".join(f"(?:{rules.pattern(s.name)})" for s in rules.of_kind("Candidate"))
        self._marks = regex.compile(DIALECT + (marks or r"[^\s\S]"))
        self._lexers: dict[str, ReferenceLexer] = {}
        self._patterns = {
            s.name: regex.compile(DIALECT + rules.pattern(s.name)) for s in rules.of_kind("RegEx")
        }
        self._expressions = {s.name: rules.expression(s.name) for s in rules.of_kind(*EXPRESSION_KINDS)}
        self._cutoffs = {s.name: rules.cutoffs(s.name) for s in rules.of_kind("Measure")}
        self._lists = {
            s.name: {fold(entry): value for entry, value in rules.entries[s.name].items()}
            for s in rules.of_kind("Words")
        }

    def scan(self, text: str, resume: int = 0, values: bytearray | None = None) -> list[Candidate]:
        plain = PlainText(text)
        found = self._scan_plain(plain.text, plain.plain_offset(resume), values)
        return [(plain.raw_offset(start), plain.raw_offset(end), score) for start, end, score in found]

    def lexer(self, style: str) -> ReferenceLexer:
        if style not in self._lexers:
            self._lexers[style] = ReferenceLexer(self._rules, style)
        return self._lexers[style]

    def _scan_plain(self, text: str, resume: int, values: bytearray | None) -> list[Candidate]:
        margin = len(text) - len(text.lstrip())
        text = text.strip().translate(ALIASES)
        lines, pairs = Lines(text), Pairs(text, *self._rules.pairs)
        marks, rows = [], array("b")
        for after, start, cut, end in self._find_marks(text, max(0, resume - margin)):
            known = self._evaluate(*self._contexts_and_quantities(text, lines, pairs, after, start, cut, end))
            rows.extend(known[name] if name in self._reported else 0 for name in self._rules.columns)
            marks.append((margin + start, margin + end))
        if values is not None:
            values += rows.tobytes()
        table = np.array(rows, dtype=np.int8).reshape(len(marks), len(self._rules.columns))
        return [(start, end, score) for (start, end), score in zip(marks, self._scores(table), strict=True)]

    def _scores(self, table: np.typing.NDArray[np.int8]) -> Iterator[float]:
        features, overrides = np.hsplit(table, [len(self._rules.features)])
        for log_odds, fired in zip(self._predict(features).tolist(), overrides.tolist(), strict=True):
            forced = (
                forces for forces, value in zip(self._rules.overrides.values(), fired, strict=True) if value
            )
            yield float(next(forced, probability(log_odds)))

    def _find_marks(self, text: str, after: int) -> Iterator[tuple[int, int, int, int]]:
        """For each candidate: where the mark before it ended, and its own start, cut and end."""
        position = after
        while position < len(text):
            # The search is bounded too, or a long run of marks would be read again for each of its pieces.
            near = self._marks.search(text, position, position + 2 * LONGEST_MARK)
            if not near or near.start() >= position + LONGEST_MARK:
                position += LONGEST_MARK
                continue
            start = near.start()
            if not (found := self._marks.match(text, start, start + LONGEST_MARK)):
                position = start + 1
                continue
            end = cluster_end(text, found.end(), after)
            cut = after + len(text[after:end].rstrip())
            if cut > after and end < len(text):
                yield (
                    after,
                    after + len(text[after:start].rstrip()) if text[start].isspace() else start,
                    cut,
                    end,
                )
            position = after = end

    def _contexts_and_quantities(
        self, text: str, lines: Lines, pairs: Pairs, after: int, start: int, cut: int, end: int
    ) -> tuple[dict[str, str], dict[str, int]]:
        left, right = self._rules.windows
        opener, closer = pairs.around(end)
        earlier, _ = pairs.around(start)
        closed = 0 if earlier is None or (opener or 0) > earlier or opener == earlier else end - earlier
        since = cut - len(text[after:cut].lstrip())
        contexts = {
            "L": text[max(0, start - left) : start],
            "R": text[end : end + right],
            "M": text[start:end],
            "LINE": lines.context(cut),
            "SINCE": text[since : since + right] if cut - since <= LINES_REACH else "",
            "OPEN": "" if opener is None else text[max(0, opener + 1 - left) : opener + 1],
            "CLOSE": "" if closer is None else text[closer : closer + right],
        }
        quantities = {
            "since": min(cut - since, LONGEST_LINE),
            "column": min(cut - lines.start(cut), LONGEST_LINE),
            "opened": 0 if opener is None else end - opener,
            "closes": 0 if closer is None else closer + 1 - end,
            "closed": closed if closed <= PAIR_REACH else 0,
            "earlier_items": earlier_items(text, start, end),
        }
        return contexts, quantities | lines.wrapping(cut)

    def _evaluate(self, contexts: dict[str, str], quantities: dict[str, int]) -> dict[str, int]:
        phrases = {side: phrases_at(contexts[side], side) for side in "LR"}
        known: dict[str, int] = {}
        for rule in self._needed:
            name = rule.name
            if rule.kind == "RegEx":
                known[name] = bool(self._patterns[name].search(contexts[rule.arguments[0]]))
            elif rule.kind == "Words":
                entries = self._lists[name]
                known[name] = next(
                    (entries[p] for p in reversed(phrases[rule.arguments[0]]) if p in entries), 0
                )
            elif rule.kind == "Measure":
                known[name] = bisect_right(self._cutoffs[name], quantities.get(rule.arguments[0], 0))
            else:
                known[name] = expression.evaluate(self._expressions[name], known)
        return known
