"""Checks the code signature without which a Mac with an Apple processor kills a program at its start."""

from __future__ import annotations

import hashlib
import struct
from pathlib import Path

from release.project import PackagingError

MACH_O_64 = 0xFEEDFACF
HEADER_BYTES = 32
LOAD_CODE_SIGNATURE = 0x1D
CODE_DIRECTORY = 0xFADE0C02
HASHES = {1: "sha1", 2: "sha256"}


def check(file: Path) -> None:
    """Fail unless the file is signed, and every page of it has the hash that the signature gives."""
    content = file.read_bytes()
    start = signature_start(content)
    directories = [] if start is None else code_directories(content, start)
    if not directories:
        raise PackagingError(f"{file.name} has no code signature, so macOS would not start it")
    if not all(pages_match(content[:start], content[directory:]) for directory in directories):
        raise PackagingError(f"{file.name} was changed after it was signed, so macOS would not start it")


def signature_start(content: bytes) -> int | None:
    magic, _, _, _, commands = struct.unpack_from("<5I", content)
    place = HEADER_BYTES
    for _ in range(commands if magic == MACH_O_64 else 0):
        command, size, offset = struct.unpack_from("<3I", content, place)
        if command == LOAD_CODE_SIGNATURE:
            return int(offset)
        place += size
    return None


def code_directories(content: bytes, start: int) -> list[int]:
    _, _, count = struct.unpack_from(">3I", content, start)
    blobs = [start + struct.unpack_from(">2I", content, start + 12 + 8 * index)[1] for index in range(count)]
    return [blob for blob in blobs if struct.unpack_from(">I", content, blob)[0] == CODE_DIRECTORY]


def pages_match(code: bytes, directory: bytes) -> bool:
    first_hash, _, _, pages, limit, hash_bytes, hash_kind, _, page_bits = struct.unpack_from(">5I4B", directory, 16)
    page = 1 << page_bits
    found = [hashlib.new(HASHES[hash_kind], code[at : at + page]).digest() for at in range(0, len(code), page)]
    return bool(limit == len(code) and b"".join(found) == directory[first_hash : first_hash + pages * hash_bytes])
