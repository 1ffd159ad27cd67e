"""A sentence table and a token table, as CSV and as the sheets of a workbook."""

from collections.abc import Iterable
from pathlib import Path

from sbd.files.spreadsheet import BOM, csv_writer, guard
from sbd.formats.writers.base import Writer
from sbd.results import Sentence

WORKBOOK = "tables.xlsx"


class TablesWriter(Writer):
    needs_tokens = True
    files = ("sentences.csv", "tokens.csv")

    def begin(self) -> None:
        header = ["ID", "Start", "End", "Text"] + ["Document"] * self.several_texts
        for output in self.outputs:
            output.write(BOM)
            csv_writer(output).writerow(header)

    def write(self, text_id: str | int, sentences: Iterable[Sentence]) -> None:
        sentence_table, token_table = map(csv_writer, self.outputs)
        document = [guard(str(text_id))] * self.several_texts
        for number, sentence in enumerate(sentences, 1):
            sentence_table.writerow([number, sentence.start, sentence.end, guard(sentence.text), *document])
            token_table.writerows(
                [f"{number}-{place}", token.start, token.end, guard(token.text), *document]
                for place, token in enumerate(sentence.tokens, 1)
            )

    def finish_folder(self, folder: Path) -> None:
        from sbd.formats.workbook import write_workbook

        write_workbook([folder / name for name in self.files], folder / WORKBOOK)
