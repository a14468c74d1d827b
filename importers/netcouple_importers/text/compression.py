"""gzip, bzip2, xz and Zstandard, unpacked within the size limit."""

import bz2
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable
from typing import Any

from netcouple_importers import limits

_CHUNK = 2**16


class Unreadable(Exception):
    """Packing that cannot be taken off. The message is the cause, without the file's name."""


def check_size(size: int) -> None:
    """Refuse `size` bytes if that is past the limit."""
    if size > limits.most_bytes():
        limit = f"{limits.most_bytes() // 2**20:,} MiB"
        raise Unreadable(f"too large: past the limit of {limit}, packed or unpacked")


def zstd_module() -> Any:
    """Python's own from 3.14 on, and its backport before."""
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd


def _zstd() -> Any:
    return zstd_module().ZstdDecompressor()


_STREAMS: list[tuple[str, re.Pattern[bytes], Callable[[], Any]]] = [
    ("gzip", re.compile(rb"\x1f\x8b"), lambda: zlib.decompressobj(wbits=31)),
    ("bzip2", re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P|.{0,5}\Z)", re.S), bz2.BZ2Decompressor),
    ("xz", re.compile(rb"\xfd7zX"), lambda: lzma.LZMADecompressor(memlimit=2 * limits.BYTES)),
    ("Zstandard", re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"), _zstd),
]


def decompress(data: bytes) -> bytes | None:
    """What `data` holds, or None if it is not compressed."""
    for kind, magic, decompressor in _STREAMS:
        if magic.match(data):
            return _inflate(data, kind, decompressor)
    return None


def _inflate(data: bytes, kind: str, decompressor: Callable[[], Any]) -> bytes:
    """Unpack every stream. `bz2.open` and `lzma.open` would pass over a damaged later one."""
    unpacked, stream = io.BytesIO(), decompressor()
    for start in range(0, len(data), _CHUNK):
        chunk = data[start : start + _CHUNK]
        while chunk:
            if stream.eof:
                chunk = chunk.lstrip(b"\0")
                if not chunk:
                    break
                stream = decompressor()
            try:
                piece = stream.decompress(chunk, limits.most_bytes() + 1 - unpacked.tell())
            except MemoryError:
                raise
            except Exception as error:  # each library has a class of its own
                raise Unreadable(f"the {kind} archive is damaged ({error})") from None
            check_size(unpacked.tell() + len(piece))
            unpacked.write(piece)
            chunk = stream.unused_data
    if not stream.eof:
        raise Unreadable(f"the {kind} archive is truncated; download it again")
    return unpacked.getvalue()
