import gzip
import io

import pytest
from PIL import Image
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.lib.utils import ImageReader, simpleSplit
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Frame, PageTemplate, Paragraph, SimpleDocTemplate, Table

SUBJECTS = ["The miller", "Our neighbour", "A young doctor", "The old ferryman", "Her cousin", "The teacher"]
DEEDS = [
    "walked along the river to Oxford and came back only after dark",
    "wrote a long letter about the harvest, which nobody in the village ever read",
    "bought three sacks of flour at the market",
    "told Mr. Brown that the bridge would not be mended before the winter came",
    "sat by the window",
]
SENTENCES = [f"{subject} {deed}." for deed in DEEDS for subject in SUBJECTS]
PARAGRAPHS = [" ".join(SENTENCES[start::7]) for start in range(7)]
IN_ORDER = [sentence for start in range(7) for sentence in SENTENCES[start::7]]


def drawn(*pages, **settings):
    """A page is a list of (x, y, text), or of (x, y, text, size) for a size other than 10."""
    file = io.BytesIO()
    canvas = Canvas(file, **settings)
    for page in pages:
        for x, y, text, *size in page:
            canvas.setFont("Helvetica", *size or [10])
            canvas.drawString(x, y, text)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def column(*lines, top=700):
    return [(72, top - 12 * number, line) for number, line in enumerate(lines)]


@pytest.fixture
def sentences(sbd_command):
    return lambda pdf: [text for (text,) in sbd_command.fields("text", "--lang en", stdin=pdf)]


@pytest.mark.parametrize("columns", [1, 2, 3])
@pytest.mark.parametrize("justified", [False, True])
def test_sentences_cross_columns_and_pages_without_headers(sentences, columns, justified):
    def margins(canvas, document):
        canvas.drawString(40, 270, "Tales of the valley")
        canvas.drawRightString(560, 270, SUBJECTS[document.page % 6])
        canvas.drawCentredString(300, 15, f"Page {document.page}")

    file, style = io.BytesIO(), getSampleStyleSheet()["BodyText"]
    style.alignment, style.allowOrphans = 4 * justified, True
    frames = [Frame(40 + 520 / columns * number, 50, 520 / columns, 190) for number in range(columns)]
    document = BaseDocTemplate(
        file, pagesize=(600, 300), pageTemplates=[PageTemplate(frames=frames, onPage=margins)]
    )
    document.build([Paragraph(text, style) for text in PARAGRAPHS * 2])
    assert sentences(file.getvalue()) == IN_ORDER * 2


@pytest.mark.parametrize("columns", [2, 3])
def test_columns_that_are_drawn_row_by_row(sentences, columns):
    lines = simpleSplit(" ".join(SENTENCES), "Helvetica", 10, 160)
    height = len(lines) // columns + 1
    page = [(40 + 180 * (n // height), 700 - 12 * (n % height), line) for n, line in enumerate(lines)]
    title = (40, 740, "Tales of the valley, as they were told to us", 18)
    assert sentences(drawn([title, *sorted(page, key=lambda line: -line[1])])) == [title[2], *SENTENCES]


def test_a_sentence_has_the_page_that_it_starts_on(sbd_command, tmp_path):
    first = column("It was late. The miller walked along the river and came back to")
    pdf = drawn(first, [], column("the village after dark. Nobody saw him."))
    found = sbd_command.fields(
        "page start end", "a.pdf.gz --extracted-text out", {"a.pdf.gz": gzip.compress(pdf)}
    )
    text = (tmp_path / "out/a.pdf.gz.txt").read_text("utf-8")
    assert [(page, text[start:end]) for page, start, end in found] == [
        (1, "It was late."),
        (1, "The miller walked along the river and came back to the village after dark."),
        (3, "Nobody saw him."),
    ]


def test_a_footnote_does_not_interrupt_a_sentence(sentences):
    first = [
        (72, 112, "It was late."),
        (121, 116, "1", 6),
        (127, 112, "The miller walked along the river and came"),
        (72, 100, "back to the village, where all the lamps were already"),
        (72, 73, "1", 5),
        (76, 70, "Ten by the church clock.", 8),
    ]
    assert sentences(drawn(first, column("put out for the night."))) == [
        "It was late.",
        "The miller walked along the river and came back to the village, where all the lamps were already "
        "put out for the night.",
        "Ten by the church clock.",
    ]


def test_a_hyphen_stays_only_if_the_word_has_it(sentences):
    lines = [
        "The well-known miller was an old and quite extra-",
        "ordinary man, whose mill was so old and so well-",
        "known that it was shown in many books on Anglo-",
        "Saxon crafts and in all the guides to the pre-",
        "and post-war valley, such as https://example.org/a-",
        "guide.html and others. It was extraordinary.",
    ]
    assert sentences(drawn(column(*lines)))[0] == (
        "The well-known miller was an old and quite extraordinary man, whose mill was so old and so "
        "well-known that it was shown in many books on Anglo-Saxon crafts and in all the guides to the "
        "pre- and post-war valley, such as https://example.org/a-guide.html and others."
    )


def test_a_short_line_ends_a_paragraph_and_a_full_one_does_not(sentences):
    lines = [
        "The road to the mill",
        "The miller walked along the river all the way to",
        "Oxford and came back with three sacks of flour",
        "for the winter",
        "Nobody saw him.",
    ]
    assert sentences(drawn(column(*lines))) == [lines[0], " ".join(lines[1:4]), lines[4]]


def test_headings_items_cells_and_code(sbd_command):
    file, styles = io.BytesIO(), getSampleStyleSheet()
    SimpleDocTemplate(file).build(
        [
            Paragraph("The mill", styles["Heading1"]),
            Paragraph(
                f"{SENTENCES[6]} It covers 40 m<super rise=4 size=6>2</super> or so.", styles["BodyText"]
            ),
            Paragraph("flour", styles["Bullet"], bulletText="•"),
            Paragraph("bran", styles["Bullet"], bulletText="•"),
            Table([["Sort", "Price"]], 100),
            Paragraph("a = 1. B = 2<br/>print(a)", styles["Code"]),
        ]
    )
    assert sbd_command.fields("kind text", "--lang en", stdin=file.getvalue()) == [
        ("heading", "The mill"),
        ("text", SENTENCES[6]),
        ("text", "It covers 40 m² or so."),
        ("item", "flour"),
        ("item", "bran"),
        ("text", "Sort"),
        ("text", "Price"),
        ("code", "a = 1. B = 2\nprint(a)"),
    ]


def test_short_pages_that_look_alike_lose_nothing(sentences):
    pages = [[(72, 800, f"Chapter {n}", 18), (72, 760, f"This is the text of page {n}.")] for n in (1, 2, 3)]
    assert sentences(drawn(*pages)) == [line[2] for page in pages for line in page]


def test_a_page_that_is_turned(sentences):
    file = io.BytesIO()
    canvas = Canvas(file)
    canvas.rotate(90)
    for number, line in enumerate(simpleSplit(PARAGRAPHS[0], "Helvetica", 12, 300)):
        canvas.drawString(100, -200 - 14 * number, line)
    canvas.save()
    assert sentences(file.getvalue()) == SENTENCES[::7]


def test_a_scan_and_an_encrypted_file_say_what_to_do(sbd_command):
    def scan(with_text):
        file = io.BytesIO()
        canvas = Canvas(file)
        canvas.drawImage(ImageReader(Image.new("L", (8, 8))), 0, 0, 500, 800)
        canvas.showPage()
        if with_text:
            canvas.drawString(72, 500, "It was late.")
        canvas.save()
        return file.getvalue()

    assert "scan.pdf: this PDF has no text layer" in sbd_command.error(
        "split scan.pdf", {"scan.pdf": scan(False)}
    )
    done = sbd_command("split", stdin=scan(True))
    assert done.stdout == "It was late.\n" and "page 1: images but no text" in done.stderr
    locked = drawn(column("It was late."), encrypt="secret")
    assert "a.pdf: this PDF is encrypted" in sbd_command.error("split a.pdf", {"a.pdf": locked})
