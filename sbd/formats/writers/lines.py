"""One sentence a line: its visible text, or its tokens with spaces between them."""

from sbd.formats.splitting import SplitText
from sbd.formats.writers.base import Writer, one_line, write_line
from sbd.results import single_spaced


class LinesWriter(Writer):
    default_tokens = "none"

    def write(self, text: SplitText) -> None:
        tidy = single_spaced if text.source.markup else one_line
        for sentence, tokens in text.visible_sentences():
            if not (tokens and write_line(self.output, (token.text for token in tokens))):
                self.output.write(tidy(sentence.text) + "\n")
