"""Keeps old pickles opening: they name the classes of a lexicon as `sbd.lexicon.contents`."""

import sys

from sbd.tokens.lexicon import contents

sys.modules[f"{__name__}.contents"] = contents
