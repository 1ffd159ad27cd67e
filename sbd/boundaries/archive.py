"""The container of a model: a zip file of plain data, byte for byte the same for the same contents."""

import io
import sys
import zipfile
import zlib
from array import array

from sbd.engine.native import Tables

Files = dict[str, bytes]

_LARGEST_CONTENTS = 1 << 29
_TABLES = "tables/"


def pack(files: Files, compress: bool = True) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(
                zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
            )
    return buffer.getvalue()


def unpack(data: bytes) -> Files:
    """Every member is read now, so that its checksum is verified before the model is used."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _LARGEST_CONTENTS:
                raise ValueError(f"it unpacks to more than {_LARGEST_CONTENTS >> 20} MiB")
            return {name: archive.read(name) for name in archive.namelist()}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise ValueError(error) from None


def table_files(tables: Tables) -> Files:
    return {
        f"{_TABLES}{name}/{part}.{numbers.typecode}": _little_endian(numbers).tobytes()
        for name, table in tables.items()
        for part, numbers in table.items()
    }


def stored_tables(files: Files) -> Tables:
    tables: Tables = {}
    for path, data in files.items():
        if path.startswith(_TABLES):
            _, name, part, typecode = path.replace(".", "/").split("/")
            tables.setdefault(name, {})[part] = _little_endian(array(typecode, data))
    return tables


def _little_endian(numbers: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers
