"""A sentence table and a token table, as CSV and as the sheets of a workbook."""

from pathlib import Path

from sbd.files.atomic import Transaction
from sbd.files.spreadsheet import BOM, csv_writer, guard
from sbd.formats.splitting import SplitText
from sbd.formats.writers.base import Writer

WORKBOOK = "tables.xlsx"


class TablesWriter(Writer):
    needs_tokens = True
    files = ("sentences.csv", "tokens.csv")

    def begin(self) -> None:
        header = ["ID", "Start", "End", "Text"] + ["Document"] * self.several_texts
        for output in self.outputs:
            output.write(BOM)
            csv_writer(output).writerow(header)

    def write(self, text: SplitText) -> None:
        sentence_table, token_table = map(csv_writer, self.outputs)
        document = [guard(str(text.id))] * self.several_texts
        for number, (sentence, tokens) in enumerate(text.sentences(), 1):
            sentence_table.writerow([number, sentence.start, sentence.end, guard(sentence.text), *document])
            token_table.writerows(
                [f"{number}-{place}", token.start, token.end, guard(token.text), *document]
                for place, token in enumerate(tokens, 1)
            )

    def finish_folder(self, folder: Path, transaction: Transaction) -> None:
        from sbd.formats.workbook import write_workbook

        tables = {Path(name).stem: transaction.draft(folder / name) for name in self.files}
        write_workbook(tables, folder / WORKBOOK, transaction)
