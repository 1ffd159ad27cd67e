"""Other splitters, each called as its own documentation shows. Each is imported only when it takes part."""

import logging
from collections.abc import Callable, Sequence
from typing import cast

from sbd.benchmark.system import Cutter, Output, System, UnavailableError, timed

_PUNKT_MODELS = {
    "cs": "czech", "da": "danish", "de": "german", "el": "greek", "en": "english", "es": "spanish",
    "et": "estonian", "fi": "finnish", "fr": "french", "it": "italian", "nb": "norwegian", "nl": "dutch",
    "pl": "polish", "pt": "portuguese", "ru": "russian", "sl": "slovene", "sv": "swedish", "tr": "turkish",
}  # fmt: skip


def _razdel(lang: str) -> System:
    import razdel

    return System(
        timed(lambda text: [sentence.text for sentence in razdel.sentenize(text)]),
        timed(lambda text: [token.text for token in razdel.tokenize(text)]),
    )


def _rusenttokenize(lang: str) -> System:
    from rusenttokenize import ru_sent_tokenize

    # It warns through the root logger of each text that has no final mark.
    def quietly(text: str) -> list[str]:
        logging.root.addFilter(_nothing)
        try:
            return list(ru_sent_tokenize(text))
        finally:
            logging.root.removeFilter(_nothing)

    return System(timed(quietly))


def _nothing(_: logging.LogRecord) -> bool:
    return False


def _punkt(lang: str) -> System:
    import punkt

    if lang not in _PUNKT_MODELS:
        raise UnavailableError(f"has no model for {lang}")
    return System(timed(punkt.PunktSentenceTokenizer(punkt.load_model(_PUNKT_MODELS[lang])).tokenize))


def _pysbd(lang: str) -> System:
    import pysbd

    if lang not in pysbd.languages.LANGUAGE_CODES:
        raise UnavailableError(f"has no rules for {lang}")
    return System(timed(pysbd.Segmenter(language=lang, clean=False).segment))


def _blingfire(lang: str) -> System:
    import blingfire

    return System(
        timed(lambda text: blingfire.text_to_sentences(text).split("\n")),
        timed(lambda text: blingfire.text_to_words(text).split()),
    )


def _sentencex(lang: str) -> System:
    import sentencex

    return System(timed(lambda text: sentencex.segment(lang, text)))


def _moses(lang: str) -> System:
    from sentence_splitter import SentenceSplitter, SentenceSplitterException

    try:
        return System(timed(SentenceSplitter("no" if lang == "nb" else lang).split))
    except SentenceSplitterException:
        raise UnavailableError(f"has no list for {lang}") from None


def _icu(lang: str) -> System:
    from icu4py.breakers import SentenceBreaker

    # The keyword turns on ICU's lists of abbreviations.
    return System(timed(lambda text: SentenceBreaker(text, f"{lang}@ss=standard")))


def _yasbd(lang: str) -> System:
    import yasbd

    if lang not in yasbd.get_supported_langs():
        raise UnavailableError(f"has no rules for {lang}")
    return System(timed(yasbd.BoundaryDetector(lang).segment))


def _nupunkt(lang: str) -> System:
    import nupunkt

    if lang != "en":
        raise UnavailableError(f"has no model for {lang}")
    return System(timed(cast("Callable[[str], list[str]]", nupunkt.sent_tokenize)))


def _sakurs(lang: str) -> System:
    import sakurs

    if lang not in sakurs.supported_languages():
        raise UnavailableError(f"has no rules for {lang}")
    return System(timed(sakurs.load(lang, execution_mode="sequential").split))


def _spacy(lang: str) -> System:
    import spacy

    try:
        tokenizer = spacy.blank(lang).tokenizer
    except ImportError:
        raise UnavailableError(f"has no rules for {lang}") from None
    return System(tokens=timed(lambda text: [token.text for token in tokenizer(text)]))


def _jieba(lang: str) -> System:
    if lang != "zh":
        return System()
    import jieba

    jieba.setLogLevel(logging.WARNING)
    return System(tokens=timed(jieba.lcut))


PEERS: dict[str, Callable[[str], System]] = {
    "razdel": _razdel,
    "rusenttokenize": _rusenttokenize,
    "punkt": _punkt,
    "pysbd": _pysbd,
    "blingfire": _blingfire,
    "sentencex": _sentencex,
    "moses": _moses,
    "icu": _icu,
    "yasbd": _yasbd,
    "nupunkt": _nupunkt,
    "sakurs": _sakurs,
    "spacy": _spacy,
    "jieba": _jieba,
}


def peer(name: str, lang: str) -> System:
    try:
        system = PEERS[name](lang)
    except ImportError:
        extra = "spacy" if name == "spacy" else "benchmark"
        raise UnavailableError(f"is not installed (pip install 'sbd-splitter[{extra}]')") from None
    except OSError as error:
        raise UnavailableError(f"cannot be loaded: {error}") from None
    return System(system.sentences and _guarded(system.sentences), system.tokens and _guarded(system.tokens))


def _guarded(cut: Cutter) -> Cutter:
    """A peer may raise anything on a text that it dislikes, and that must not cost the user the whole run."""

    def guarded(texts: Sequence[str]) -> Output:
        try:
            return cut(texts)
        except Exception as error:
            raise UnavailableError(f"failed ({type(error).__name__}: {error!s:.80})") from error

    return guarded
