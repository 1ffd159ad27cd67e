"""The container of a model: a zip file of plain data, byte for byte the same for the same contents.

A shipped file may leave out members that another shipped file, its donor, has too. `shared.json` names the
donor and lists their checksums.
"""

import io
import json
import re
import threading
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache

from sbd.files.shipped import MODELS

Files = Mapping[str, bytes]

SUFFIX = ".sbd"
POOLED = "und"
"""The name of the shipped model that was trained on many languages at once."""
FAST, SMALL = 1, 9
"""Levels of compression."""

_SHARED = "shared.json"
_SHIPPED_NAME = re.compile(r"(?:\w+/)?[\w-]+")
_LARGEST_CONTENTS = 1 << 29


class Archive(Files):
    """The members of a zip file. Each is unpacked when it is asked for, and is not kept."""

    def __init__(self, data: bytes) -> None:
        with _unzipping():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._lock = threading.Lock()
        self._members = {member.filename: member for member in self._zip.infolist()}
        if sum(member.file_size for member in self._members.values()) > _LARGEST_CONTENTS:
            raise ValueError(f"it unpacks to more than {_LARGEST_CONTENTS >> 20} MiB")
        self._shared: dict[str, str] = {}
        """The donor's name for each member that is left out."""
        if _SHARED in self._members:
            self._donor, self._shared = _find_shared(**json.loads(self[_SHARED]))
            del self._members[_SHARED]

    @property
    def is_whole(self) -> bool:
        return not self._shared

    def verify(self) -> None:
        """Raises ValueError if a member does not match its checksum."""
        for name in self._members:
            self[name]

    def names_by_checksum(self) -> dict[str, str]:
        return {_checksum(member.CRC, member.file_size): name for name, member in self._members.items()}

    def __getitem__(self, name: str) -> bytes:
        if name in self._shared:
            return self._donor[self._shared[name]]
        with self._lock, _unzipping():
            return self._zip.read(self._members[name])

    def __contains__(self, name: object) -> bool:
        return name in self._members or name in self._shared

    def __iter__(self) -> Iterator[str]:
        return iter([*self._members, *self._shared])

    def __len__(self) -> int:
        return len(self._members) + len(self._shared)


class Selection(Files):
    """The members of other files whose names start with a prefix, or with `exclude` all the rest."""

    def __init__(self, files: Files, prefix: str | tuple[str, ...], *, exclude: bool = False) -> None:
        self._files = files
        self._names = dict.fromkeys(name for name in files if name.startswith(prefix) != exclude)

    def __getitem__(self, name: str) -> bytes:
        if name not in self._names:
            raise KeyError(name)
        return self._files[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


@cache
def shipped_archive(name: str) -> Archive:
    return Archive((MODELS / f"{name}{SUFFIX}").read_bytes())


def pack(files: Files, level: int = FAST) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED, level)
    return buffer.getvalue()


def without_shared(files: Files, donor: str) -> Files:
    """The members that the shipped model `donor` lacks, and a list of the others."""
    theirs = shipped_archive(donor)
    names = theirs.names_by_checksum()
    own, shared = {}, {}
    for name, data in files.items():
        checksum = _checksum(zlib.crc32(data), len(data))
        if checksum in names and theirs[names[checksum]] == data:
            shared[name] = checksum
        else:
            own[name] = data
    return own | {_SHARED: json.dumps({"donor": donor, "members": shared}, sort_keys=True).encode()}


def _find_shared(donor: str, members: dict[str, str]) -> tuple[Archive, dict[str, str]]:
    if not _SHIPPED_NAME.fullmatch(donor):
        raise ValueError(f"{donor!r:.40} is no name of a shipped model")
    try:
        theirs = shipped_archive(donor)
        names = theirs.names_by_checksum()
        return theirs, {name: names[checksum] for name, checksum in dict(members).items()}
    except (KeyError, OSError):
        raise ValueError(f"it needs parts of a {donor}{SUFFIX} other than the one installed") from None


def _checksum(crc: int, size: int) -> str:
    return f"{crc:08x}-{size}"


@contextmanager
def _unzipping() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise ValueError(error) from None
