"""ARMSCII-8, the code page of Armenian, which neither Python nor chardet has."""

import codecs

NAME = "armscii-8"
_FIRST_LETTER = 0xB2
_LETTERS = "".join(chr(code) + chr(code).lower() for code in range(ord("Ա"), ord("Ֆ") + 1))
_UNDEFINED = "\ufffe"
_CHARACTERS = "".join(map(chr, range(0xA1))) + _UNDEFINED + "և։)(»«—.՝,-֊…՜՛՞" + _LETTERS + "՚" + _UNDEFINED
_BYTES = {ord(character): byte for byte, character in reversed(list(enumerate(_CHARACTERS)))}
_FEWEST_LETTERS = 30


def fits(sample: bytes) -> bool:
    """Capitals and small letters alternate in this code page, so nearly all letters are odd bytes."""
    letters = [byte for byte in sample if byte >= _FIRST_LETTER]
    return len(set(letters)) > 12 and len(letters) >= _FEWEST_LETTERS and _odd_share(letters) > 0.9


def _odd_share(letters: list[int]) -> float:
    return sum(byte % 2 for byte in letters) / len(letters)


class _Decoder(codecs.IncrementalDecoder):
    def decode(self, input: bytes, final: bool = False) -> str:  # type: ignore[override]
        return codecs.charmap_decode(input, self.errors, _CHARACTERS)[0]


def find_codec(name: str) -> codecs.CodecInfo | None:
    """The search function for `codecs.register`."""
    if name.replace("_", "") != "armscii8":
        return None
    return codecs.CodecInfo(
        lambda text, errors="strict": codecs.charmap_encode(text, errors, _BYTES),
        lambda data, errors="strict": codecs.charmap_decode(data, errors, _CHARACTERS),
        incrementaldecoder=_Decoder,
        name=NAME,
    )
