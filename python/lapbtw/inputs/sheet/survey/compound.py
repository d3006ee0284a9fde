"""A stream of a compound file (MS-CFB), the small file system that holds an ``.xls`` workbook."""

from __future__ import annotations

from collections.abc import Sequence
from struct import unpack, unpack_from

_LAST_SECTOR = 0xFFFFFFFA
"""Greater numbers mark the end of a chain, or a sector that is in none."""

_HEADER_BYTES, _ENTRY_BYTES, _MINI_SECTOR_BYTES = 512, 128, 64

_MINI_STREAM_BYTES = 4096
"""A stream shorter than this lies in small sectors, within the stream of the root entry."""


def stream(data: bytes, *names: str) -> bytes:
    """Return the stream with the first of `names` that there is, or raise `ValueError`."""
    size = 4096 if unpack_from("<H", data, 30)[0] == 12 else 512
    sectors, table = data[size:], _allocation_table(data, size)
    directory = _chain(sectors, size, table, unpack_from("<I", data, 48)[0])
    offsets = range(0, len(directory) - _ENTRY_BYTES + 1, _ENTRY_BYTES)
    entries = [_entry(directory[at : at + _ENTRY_BYTES]) for at in offsets]
    found = [entry for name in names for entry in entries if entry[0].lower() == name.lower()]
    if not found:
        raise ValueError("it is protected by a password, or is another kind of Office document")
    _, start, length = found[0]
    if length < _MINI_STREAM_BYTES:
        mini_table = _numbers(_chain(sectors, size, table, unpack_from("<I", data, 60)[0]))
        mini_sectors = _chain(sectors, size, table, entries[0][1])
        return _chain(mini_sectors, _MINI_SECTOR_BYTES, mini_table, start)[:length]
    return _chain(sectors, size, table, start)[:length]


def _entry(record: bytes) -> tuple[str, int, int]:
    """Return the name, the first sector and the length in bytes of a directory's entry."""
    start, length = unpack_from("<II", record, 116)
    return record[:64].decode("utf-16-le", "replace").partition("\0")[0], start, length


def _allocation_table(data: bytes, size: int) -> Sequence[int]:
    """Return for each sector the next one of its chain."""

    def sector(number: int) -> bytes:
        return data[(number + 1) * size : (number + 2) * size]

    places, (following,) = list(_numbers(data[76:_HEADER_BYTES])), unpack_from("<I", data, 68)
    seen = set()
    while following <= _LAST_SECTOR:
        if following in seen:
            raise ValueError("its sectors form a loop")
        seen.add(following)
        *more, following = _numbers(sector(following))
        places += more
    used = [place for place in places if place <= _LAST_SECTOR]
    if len(used) > max(len(data) // size, _HEADER_BYTES):
        raise ValueError("it lists more sectors than it has")
    return _numbers(b"".join(map(sector, used)))


def _chain(sectors: bytes, size: int, table: Sequence[int], number: int) -> bytes:
    """Return the content of the sectors that follow one another from the one with this number."""
    pieces: dict[int, bytes] = {}
    while number <= _LAST_SECTOR:
        if number in pieces:
            raise ValueError("its sectors form a loop")
        pieces[number] = sectors[number * size : (number + 1) * size]
        number = table[number]
    return b"".join(pieces.values())


def _numbers(data: bytes) -> Sequence[int]:
    return unpack(f"<{len(data) // 4}I", data[: len(data) // 4 * 4])
