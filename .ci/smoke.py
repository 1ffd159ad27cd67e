"""What an installed distribution must do outside the checkout. --core adds the checks of the core one."""

import sys
from collections.abc import Callable
from importlib.metadata import distributions

import sbd
import sbd.engine
from sbd.languages import codes

NEED_DICTIONARIES = {"ja", "my", "zh"}
MOST_CORE_BYTES = 40_000_000


def refuses(call: Callable[[], object]) -> bool:
    try:
        call()
    except sbd.MissingPackageError as error:
        return "install sbd-splitter" in str(error)
    return False


assert sbd.engine.ENGINE == "native"
assert sbd.spans("Он жил в г. Омске. Потом уехал.") == [(0, 18), (19, 31)]
assert sbd.split("Die Messe beginnt am 14. Oktober in Leipzig.")[0].lang == "de"
assert len(sbd.spans("Ask the Abt. Leiter now. He knows.", abbreviations=["Abt."])) == 2
assert len(sbd.spans("Council approves new bridge The vote was close.", unmarked=True)) == 2
assert [chunk.text for chunk in sbd.chunks("It is late. We left.", size=12)] == ["It is late.", "We left."]
for lang in codes():
    assert sbd.spans("One\n\nTwo!", lang)[-1][1] == 9
    for style in () if lang in NEED_DICTIONARIES else ("treebank", "search"):
        assert sbd.split("Well-known words", lang, style)[0].tokens[-1].norm == "words"

if "--core" in sys.argv:
    installed = [each for each in distributions() if each.name not in ("pip", "setuptools")]
    size = sum(file.locate().stat().st_size for each in installed for file in each.files)
    print(f"core: {', '.join(each.name for each in installed)}; {size / 1e6:.1f} MB")
    assert len(installed) <= 3 and size <= MOST_CORE_BYTES
    assert refuses(lambda: sbd.split("他特别喜欢北京烤鸭。")) and len(sbd.spans("下雨了。我们走吧。")) == 2
    assert refuses(lambda: sbd.split("これはペンです。", "ja"))
    assert refuses(lambda: sbd.spans("<p>One.</p>", markup="html"))
