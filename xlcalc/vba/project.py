"""The source text in a vbaProject.bin, as Microsoft's [MS-OVBA] lays it out.

pyopenvba can do this too, but importing it would add a sixth to the time of `xlcalc check`.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass

# Many times what our own modules need, even once Excel has added its compiled copies.
_MAX_PROJECT = 4_000_000
_MAX_TEXT = 500_000
_MAX_MODULES = 1_000

# The kinds of record in the project's directory
_VERSION, _PROJECT_REFERENCE, _END, _REFERENCE_NAME, _TEXT_OFFSET, _STREAM_NAME = 0x09, 0x0E, 0x10, 0x16, 0x31, 0x32


@dataclass(frozen=True)
class Project:
    modules: dict[str, str]
    linked_projects: list[str]  # Other files' projects, which Excel opens with this one
    has_forms: bool


def read_project(data: bytes) -> Project:
    """Raises ValueError for a project that is damaged, or too large to be ours."""
    import olefile

    if len(data) > _MAX_PROJECT:
        raise ValueError("The VBA project is too large.")
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as storage:
            offsets, linked = _directory(_decompress(storage.openstream("VBA/dir").read(), _MAX_TEXT))
            modules, room = {}, _MAX_TEXT
            for name, offset in offsets.items():
                text = _decompress(storage.openstream(["VBA", name]).read()[offset:], room)
                modules[name], room = text.decode("latin-1"), room - len(text)
            folders = storage.listdir(streams=False, storages=True)
    except Exception as error:  # olefile raises all kinds on a damaged file
        raise ValueError("The VBA project can't be read.") from error
    return Project(modules, linked, has_forms=any(folder[0].upper() != "VBA" for folder in folders))


def _directory(stream: bytes) -> tuple[dict[str, int], list[str]]:
    """Where each module's text starts in its stream, and the names of the linked projects."""
    offsets: dict[str, int] = {}
    linked, name = [], ""
    for kind, body in _records(stream):
        if kind == _REFERENCE_NAME:
            name = body.decode("latin-1")
        elif kind == _PROJECT_REFERENCE:
            linked.append(name)
        elif kind == _STREAM_NAME:
            name = body.decode("utf-16-le")
        elif kind == _TEXT_OFFSET:
            if name in offsets or len(offsets) == _MAX_MODULES:
                raise ValueError("A module is listed twice, or there are too many.")
            offsets[name] = int.from_bytes(body, "little")
    return offsets, linked


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while True:
        kind, size = struct.unpack_from("<HI", stream, at)
        if kind == _END:
            return
        size = 6 if kind == _VERSION else size  # The one record that misstates its size
        yield kind, stream[at + 6 : at + 6 + size]
        at += 6 + size


def _decompress(stream: bytes, limit: int) -> bytes:
    if stream[:1] != b"\x01":
        raise ValueError("Not compressed text.")
    text, at = bytearray(), 1
    while at < len(stream):
        header = int.from_bytes(stream[at : at + 2], "little")
        end = at + 3 + (header & 0x0FFF)
        text += _expand(stream[at + 2 : end]) if header & 0x8000 else stream[at + 2 : end]
        if len(text) > limit:
            raise ValueError("Too much text.")
        at = end
    return bytes(text)


def _expand(chunk: bytes) -> bytearray:
    """Each flag byte says which of the next eight items are single bytes, and which repeat earlier text."""
    text, at = bytearray(), 0
    while at < len(chunk):
        flags, at = chunk[at], at + 1
        for bit in range(8):
            if at >= len(chunk):
                break
            if not flags >> bit & 1:
                text.append(chunk[at])
                at += 1
                continue
            token, at = chunk[at] | chunk[at + 1] << 8, at + 2
            length_bits = 16 - max(4, (len(text) - 1).bit_length())
            back, length = (token >> length_bits) + 1, (token & ((1 << length_bits) - 1)) + 3
            if back > len(text) or len(text) + length > 4096:
                raise ValueError("A repeat reaches outside its chunk.")
            text += (text[-back:] * (length // back + 1))[:length]
    return text
