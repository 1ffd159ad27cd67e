"""The rules through which any model obeys a user's words, whether they were listed or learned."""

from collections.abc import Iterable
from enum import Enum
from functools import lru_cache

import regex

from sbd.boundaries.model import Model
from sbd.errors import OptionError
from sbd.files.shipped import RULES
from sbd.rulelang.reader import restore_rules
from sbd.rulelang.ruleset import ENTRY_FILE, RuleSet
from sbd.rulelang.wordlists import fold, tidy

PREFIX = "TAUGHT_"

_FILE = RULES / "common" / "taught.rules"
_LISTED = "## the dot follows one of the listed abbreviations\nTAUGHT_LISTED := Forbid() <- TAUGHT_IS_LISTED"
_TITLE = regex.compile(r"\p{Lu}[\p{Ll}\p{M}]+\Z")
_SUFFIX = regex.compile(r"\w['’°/]\p{L}\Z")
_INNER_DOT = regex.compile(r"\.(?= )")


class Case(Enum):
    """How a word is written, as the rules in taught.rules tell it from the last letters."""

    LOWER, TITLE, UPPER = range(3)

    @classmethod
    def of(cls, word: str) -> "Case":
        return cls.UPPER if word[-1].isupper() else cls.TITLE if _TITLE.search(word) else cls.LOWER

    def list_of(self, words: str) -> str:
        """The name of this case's list of ABBREVIATIONS or of LAST_WORDS."""
        return PREFIX + words if self is Case.LOWER else f"{PREFIX}{self.name}_{words}"


@lru_cache(maxsize=16)
def with_abbreviations(model: Model, words: tuple[str, ...]) -> Model:
    """The model with an override by which a sentence goes on after these words. Their dots are optional."""
    return model.with_rules(with_listed_words(model.rules, words)) if words else model


def with_listed_words(rules: RuleSet, words: Iterable[str]) -> RuleSet:
    """A lower-case word also holds when it is capitalised. Any other holds only as it is written."""
    return with_statements(with_taught_rules(rules), _LISTED).with_entries(_listed(words, rules.windows[0]))


def without_listed_words(rules: RuleSet, words: Iterable[str]) -> RuleSet:
    """The inverse of `with_listed_words`, for rules that have those of taught.rules."""
    lists = _listed(words, rules.windows[0])
    return rules.with_entries({name: dict.fromkeys(entries, 0) for name, entries in lists.items()})


def _listed(words: Iterable[str], longest: int) -> dict[str, dict[str, int]]:
    lists: dict[Case, dict[str, int]] = {case: {} for case in Case}
    for word in (part for each in words for part in _dotted_parts(each, longest)):
        for case in {Case.of(word), Case.TITLE} if word.islower() else {Case.of(word)}:
            lists[case][fold(word)] = 1 + bool(_SUFFIX.search(word))
    return {f"TAUGHT_LISTED_{case.name}": entries for case, entries in lists.items()}


def with_taught_rules(rules: RuleSet) -> RuleSet:
    """The rules with those of taught.rules, which change nothing until a tree or an override uses them."""
    if Case.UPPER.list_of("ABBREVIATIONS") in rules.statements:
        return rules
    lookups = (
        f"## the model's own Words(R, {role})\n"
        f"TAUGHT_{role.upper()} := Rule() <- {list_for(rules, role) or 0}\n"
        for role in ("initial", "lower")
    )
    grown = with_statements(rules, _FILE.read_text(encoding="utf-8") + "".join(lookups))
    return grown.with_entries(_by_case(rules)) if "TAUGHT_ONLY_TITLES" in rules.entries else grown


def with_statements(rules: RuleSet, text: str) -> RuleSet:
    """The rules with the statements of a text, which come first and replace any of the same name."""
    new = restore_rules({ENTRY_FILE: text})
    return RuleSet({**new.statements, **rules.statements, **new.statements}, {**rules.entries, **new.entries})


def list_for(rules: RuleSet, role: str) -> str | None:
    """The name of the list that is declared with this role, as in Words(L, never_final)."""
    return next((rule.name for rule in rules.of_kind("Words") if rule.arguments[1:] == (role,)), None)


def _by_case(rules: RuleSet) -> dict[str, dict[str, int]]:
    """The lists of a model from the first release, whose words held in any case unless marked as titles."""
    titles = rules.entries["TAUGHT_ONLY_TITLES"]
    return {
        case.list_of(words): {
            word: value
            for word, value in rules.entries[PREFIX + words].items()
            if not (titles.get(word) and case is Case.LOWER and words == "ABBREVIATIONS")
        }
        for case in Case
        for words in ("ABBREVIATIONS", "LAST_WORDS")
    }


def _dotted_parts(abbreviation: str, longest: int) -> list[str]:
    """What stands before each of its dots that a space follows: `z. B.` gives `z` and `z. B`."""
    word = tidy(abbreviation).removesuffix(".").rstrip()
    if not regex.fullmatch(r"\w(?:.*\w)?", word) or len(word) >= longest:
        raise OptionError(
            f"{abbreviation!r:.40} is no abbreviation: it must start and end with a letter or a digit, "
            f"apart from its dot, and have fewer than {longest} characters"
        )
    return [*(word[: dot.start()] for dot in _INNER_DOT.finditer(word)), word]
