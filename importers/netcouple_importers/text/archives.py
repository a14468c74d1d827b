"""zip and tar archives, read in memory, and which of their files holds the data."""

import io
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from netcouple_importers.text.compression import Unreadable, check_size
from netcouple_importers.wording import listed

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_TAR = re.compile(rb"(?s).{257}ustar(\x00|  \x00)")
_CLUTTER = re.compile(r"__MACOSX/|(.*/)?(\.|readme|licen[cs]e|thumbs\.db)[^/]*$", re.I)
# Among several files, the network is the only one that matches the first of these to match any.
_NETWORKS = [
    re.compile(r".*\.(edges|edgelist|gml|graphml|gexf|net|paj)", re.I),
    re.compile(r"out\..*|edges\.csv|.*\.(mpx|graph)", re.I),  # KONECT's and Netzschleuder's
    re.compile(r".*\.mtx", re.I),
    re.compile(r".*spans.*\.geojson", re.I),  # the Open Fibre Data Standard's, beside its nodes
]
_FAULTS = (zipfile.BadZipFile, tarfile.TarError, zlib.error, EOFError, ValueError, RuntimeError)


class Archive:
    """The archive in `data`. `sizes` has its files, by their paths in it."""

    def __init__(self, data: bytes) -> None:
        self.kind = "zip" if data.startswith(_ZIP) else "tar"
        self._file: zipfile.ZipFile | tarfile.TarFile
        with self._reading():
            self.sizes = self._open_zip(data) if self.kind == "zip" else self._open_tar(data)

    def read(self, path: str) -> bytes:
        """The content of the file at `path`."""
        check_size(self.sizes[path])
        with self._reading():
            if isinstance(self._file, zipfile.ZipFile):
                return self._file.open(path).read(self.sizes[path] + 1)
            file = self._file.extractfile(path)
            return file.read() if file else b""

    def data_files(self) -> list[str]:
        """The paths of the files, without READMEs, licences and hidden files."""
        return [path for path in self.sizes if not _CLUTTER.match(path)]

    def choose(self) -> str:
        """The path of the only data file, or of the only one that is named like a network."""
        paths = self.data_files()
        if not paths:
            raise Unreadable(f"the {self.kind} archive holds no data")
        named = (
            [path for path in paths if pattern.fullmatch(PurePosixPath(path).name)]
            for pattern in _NETWORKS
        )
        chosen = next(filter(None, named), paths)
        if len(chosen) > 1:
            held = f"holds several files ({listed(paths)})"
            raise Unreadable(f"the {self.kind} archive {held}; unpack one")
        return chosen[0]

    def _open_zip(self, data: bytes) -> dict[str, int]:
        self._file = zipfile.ZipFile(io.BytesIO(data))
        members = [member for member in self._file.infolist() if not member.filename.endswith("/")]
        if any(member.flag_bits & 1 for member in members):
            raise Unreadable("the zip archive is encrypted; unpack it first")
        # zipfile unpacks the other methods with no bound on the output.
        if any(member.compress_type not in (0, zipfile.ZIP_DEFLATED) for member in members):
            raise Unreadable("the zip archive uses another method than deflate; unpack it first")
        return {member.filename: member.file_size for member in members}

    def _open_tar(self, data: bytes) -> dict[str, int]:
        self._file = tarfile.TarFile(fileobj=io.BytesIO(data), errors="replace")
        sizes = {member.name: member.size for member in self._file if member.isfile()}
        # tarfile takes a missing or damaged header for the end, which is a block of zeros.
        if data[self._file.offset :][: tarfile.BLOCKSIZE] != bytes(tarfile.BLOCKSIZE):
            raise EOFError
        return sizes

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (*_FAULTS, OverflowError):
            raise Unreadable(f"the {self.kind} archive is truncated or damaged") from None


def is_archive(data: bytes) -> bool:
    """Whether `data` starts like a zip or a tar archive."""
    return data.startswith(_ZIP) or bool(_TAR.match(data))
