"""A dump as a stream. A collector's table unpacks to gigabytes, so it is never held whole."""

import bz2
import gzip
import io
import lzma
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from netcouple_importers.text.compression import zstd_module
from netcouple_importers.text.source import Source

_PACKINGS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]": bz2.open,
    rb"\xfd7zX": lzma.open,
    rb"\x28\xb5\x2f\xfd": lambda file: zstd_module().open(file),
}


class Dump:
    """The content of `source`, read from `file`. `cut_off` is known once all of it is read."""

    def __init__(self, source: Source, file: io.BufferedReader) -> None:
        self.source, self.cut_off = source, False
        for _ in range(2):  # a browser may pack a download again
            start = file.peek(4)
            for magic, unpack in _PACKINGS.items():
                if re.match(magic, start):
                    file = io.BufferedReader(_Unpacked(self, unpack(file)), 2**16)
        self.content = file


class _Unpacked(io.RawIOBase):
    """Gives all that a truncated archive holds, where Python's readers raise an error."""

    def __init__(self, dump: Dump, archive: io.BufferedIOBase) -> None:
        self._dump, self._archive = dump, archive

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return self._archive.readinto1(buffer)
        except EOFError:
            self._dump.cut_off = True
            return 0
        except Exception as error:  # each library has a class of its own
            raise self._dump.source.error(f"the archive is damaged ({error})") from None


@contextmanager
def open_dump(source: Source) -> Iterator[Dump]:
    """The dump at the path of `source`."""
    try:
        with open(str(source.path), "rb") as file:
            yield Dump(source, file)
    except FileNotFoundError:
        raise source.error("no such file") from None
    except OSError as error:
        raise source.error(str(error.strerror).lower()) from None
