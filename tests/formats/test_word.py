import io
import zipfile

import docx
import openpyxl
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls


def saved(document):
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def report():
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "Internal"
    document.add_heading("Harvest", 1)
    paragraph = document.add_paragraph("It rained. The ap")
    paragraph.add_run("ples fell").bold = True
    document.add_heading("Sorts", 2)
    document.add_paragraph("early ones", "List Bullet")
    document.add_paragraph("late ones", "List Number")
    table = document.add_table(2, 2)
    table.cell(0, 0).merge(table.cell(0, 1)).text = "Prices"
    table.cell(1, 0).text, table.cell(1, 1).text = "cheap", "dear"
    document.add_paragraph("That is all.")
    return saved(document)


def test_blocks_keep_their_order_and_kinds(sbd_command):
    assert sbd_command.fields("kind text", "a.docx", {"a.docx": report()}) == [
        ("heading", "Harvest"),
        ("text", "It rained."),
        ("text", "The apples fell"),
        ("heading", "Sorts"),
        ("item", "early ones"),
        ("item", "late ones"),
        ("cell", "Prices"),
        ("cell", "cheap"),
        ("cell", "dear"),
        ("text", "That is all."),
    ]


def test_offsets_refer_to_the_text_that_is_written_out(sbd_command, tmp_path):
    files = {"in/a/report.docx": report(), "in/b/report.docx": report(), "in/c.txt": "Plain."}
    found = sbd_command.fields("id start end text", "in --extracted-text out", files)
    assert len(list((tmp_path / "out").rglob("*.txt"))) == 2
    for name, start, end, text in found[:-1]:
        assert (tmp_path / f"out/{name.removeprefix('in/')}.txt").read_text("utf-8")[start:end] == text


def test_chunks_know_their_headings(sbd_command):
    chunks = sbd_command.records("chunk --size 40", stdin=report())
    assert (chunks[-1]["headings"], chunks[-1]["plain"][-12:]) == (["Harvest", "Sorts"], "That is all.")


def test_the_text_is_what_word_shows(sbd_command):
    document = docx.Document()
    xml = f"""<w:sdt {nsdecls("w")}><w:sdtContent><w:p>
        <w:pPr><w:tabs><w:tab w:val="left" w:pos="1"/></w:tabs></w:pPr>
        <w:r><w:t xml:space="preserve">We </w:t></w:r>
        <w:del><w:r><w:delText>never </w:delText></w:r></w:del>
        <w:ins><w:r><w:t xml:space="preserve">often </w:t></w:r></w:ins>
        <w:r><w:pict><w:txbxContent><w:p><w:r><w:t>A box</w:t></w:r></w:p></w:txbxContent></w:pict></w:r>
        <w:r><w:rPr><w:vanish/></w:rPr><w:t>secretly</w:t></w:r>
        <w:r><w:instrText>HYPERLINK "x"</w:instrText></w:r>
        <w:hyperlink><w:r><w:t>re</w:t><w:noBreakHyphen/><w:t>read it.</w:t></w:r></w:hyperlink>
    </w:p></w:sdtContent></w:sdt>"""
    document.element.body.insert(0, parse_xml(xml))
    assert sbd_command("split", stdin=saved(document)).stdout == "We often re-read it.\nA box\n"


def test_other_zip_files_are_told_apart(sbd_command):
    assert "save the sheet as CSV" in sbd_command.error("split", stdin=saved(openpyxl.Workbook()))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("a.txt", "One.")
    assert "unpack it" in sbd_command.error("split", stdin=file.getvalue())
