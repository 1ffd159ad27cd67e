import codecs
import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sbd.errors import InputError, OptionError
from sbd.files.decoding import read_chunks, read_lines, read_text
from sbd.files.reading import BLOCK_SIZE, find_files

TEXT = "Поезд ушёл в семь утра.\r\nСледующий будет только вечером, и билетов на него уже нет."


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "input.txt").write_bytes(content)
        return tmp_path / "input.txt"

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_byte_order_mark_settles_the_encoding(saved, caplog, encoding):
    assert read_text(saved(("\ufeff" + TEXT).encode(encoding))) == TEXT
    assert not caplog.records


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT, "windows-1251"),
        (TEXT, "koi8-r"),
        (TEXT, "cp866"),
        (TEXT.upper(), "windows-1251"),
        (TEXT.upper(), "koi8-r"),
        (TEXT.lower(), "koi8-r"),
        (TEXT, "utf-16-le"),
        (TEXT, "utf-16-be"),
        ("Раз. Два!", "koi8-r"),
        ("It’s a café. Yes.", "windows-1252"),
        ("今天天气很好。我们一起去公园散步吧。", "gb18030"),
        ("今日は天気がいいので、公園を散歩しましょう。", "cp932"),
        ("今日は天気がいいので、公園を散歩しましょう。", "euc_jis_2004"),
        ("今日は天気がいいので、公園を散歩しましょう。", "iso2022_jp_2"),
        ("コンピューターとインターネット", "cp932"),
        ("오늘은 날씨가 좋아서 공원에 산책하러 갑니다.", "cp949"),
        ("今天天氣很好，我們一起去公園散步吧。", "big5hkscs"),
        ("Včera večer jsme šli přes řeku a už jsme se nevrátili.", "windows-1250"),
        ("Wczoraj wieczorem poszliśmy nad rzekę i już stąd nie wrócą.", "iso8859-2"),
        ("Dün akşam nehrin kıyısına gittik ve çok geç döndüğümüz için üşüdük.", "windows-1254"),
        ("Vakar vakare ėjome prie upės ir grįžome labai vėlai.", "windows-1257"),
        ("Χθες το βράδυ πήγαμε στο ποτάμι και γυρίσαμε αργά.", "windows-1253"),
        ("אתמול בערב הלכנו אל הנהר וחזרנו מאוחר מאוד.", "windows-1255"),
        ("ذهبنا مساء أمس إلى النهر وعدنا في وقت متأخر.", "windows-1256"),
        ("Учора ввечері ми пішли до річки і повернулися дуже пізно.", "koi8-u"),
        ("Кеше кешке біз өзенге барып, үйге өте кеш қайттық.", "kz1048"),
        ("Երեկ երեկոյան մենք գնացինք գետի մոտ ու շատ ուշ վերադարձանք տուն։", "armscii-8"),
        ("Die Bäume an der Straße blühen früh, und die Vögel hören wir täglich.", "cp850"),
        ("Lui è qui, ma lei non è ancora arrivata.", "windows-1252"),
        pytest.param("plain words " * BLOCK_SIZE + TEXT, "cp866", id="late"),
    ],
)
def test_a_guess_is_right_and_announced(saved, caplog, text, encoding):
    assert read_text(saved(text.encode(encoding))) == text
    assert f"guessed the encoding {encoding}" in caplog.text


def test_a_given_or_declared_encoding_is_not_a_guess(saved, caplog):
    assert read_text(saved(TEXT.encode("iso8859-5")), "iso8859-5") == TEXT
    assert read_text(saved(codecs.BOM_UTF8 + TEXT.encode()), "utf-8") == TEXT
    xml = '<?xml version="1.0" encoding="koi8-r"?><a>я</a>'
    assert read_text(saved(xml.encode("koi8-r"))) == xml
    assert not caplog.records


@pytest.mark.parametrize("encoding", ["klingon", "base64", ""])
def test_an_unknown_encoding_is_refused(saved, encoding):
    with pytest.raises(OptionError, match="unknown encoding"):
        read_text(saved(b"text"), encoding)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TEXT.encode() + b"\n\xff" + TEXT.encode(), "input.txt:3: byte 0xFF is not valid utf-8"),
        (TEXT.encode()[:-2], "input.txt:2: the file ends in the middle"),
        (bytes(range(256)) * 4, "binary data"),
        (b"%PDF-1.7\n1 0 obj", "this is a PDF"),
        ((TEXT + "\0 ").encode(), "NUL characters"),
        (gzip.compress(TEXT.encode())[:-9], "gzip data is damaged"),
        (gzip.compress(TEXT.encode()) + b"trailing", "gzip data is damaged"),
    ],
    ids=["damaged", "cut", "binary", "pdf", "NUL", "cut gzip", "gzip and more"],
)
def test_unreadable_content_names_the_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_text(saved(content))


def test_joined_gzip_files_are_read_in_small_pieces(saved):
    long = TEXT * 20_000
    chunks = list(read_chunks(saved(gzip.compress(long.encode()) + gzip.compress(b"end") + b"\0\0")))
    assert "".join(chunks) == long + "end"
    assert max(map(len, chunks)) <= 2 * BLOCK_SIZE


@given(tail=st.text("я😀a\r\n\u2028", max_size=8), shift=st.integers(0, 6))
def test_a_block_may_end_anywhere(tmp_path_factory, tail, shift):
    text = "a" * (BLOCK_SIZE - shift) + tail
    path = tmp_path_factory.getbasetemp() / "blocks.txt"
    path.write_bytes(text.encode())
    assert read_text(path) == text
    with path.open(encoding="utf-8") as file:
        assert list(read_lines(path)) == list(file)


def test_a_folder_gives_its_visible_files_in_order(tmp_path):
    for name in ["b.txt", "a/z.txt", ".git/config", ".hidden", "Thumbs.db"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert find_files([tmp_path]) == [tmp_path / "a/z.txt", tmp_path / "b.txt"]


def test_a_missing_file_or_an_empty_folder_is_an_error(tmp_path):
    with pytest.raises(InputError, match="holds no files"):
        find_files([tmp_path])
    with pytest.raises(InputError, match="absent: no such file"):
        find_files([tmp_path / "absent"])
