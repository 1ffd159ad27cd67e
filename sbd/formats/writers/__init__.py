"""The output formats of `sbd split`."""

from sbd.formats.writers.base import Writer
from sbd.formats.writers.conllu import ConlluWriter
from sbd.formats.writers.jsonl import JsonlWriter
from sbd.formats.writers.lines import LinesWriter
from sbd.formats.writers.tables import TablesWriter
from sbd.formats.writers.tagged import CsvWriter, NltkWriter, VerticalWriter, XmlWriter

WRITERS: dict[str, type[Writer]] = {
    "lines": LinesWriter,
    "jsonl": JsonlWriter,
    "conllu": ConlluWriter,
    "tables": TablesWriter,
    "csv": CsvWriter,
    "vertical": VerticalWriter,
    "xml": XmlWriter,
    "nltk": NltkWriter,
}
