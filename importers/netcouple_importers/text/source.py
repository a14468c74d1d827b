"""The bytes of a file or a URL, unpacked. Packing is known by content, never by name."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from netcouple_importers import limits
from netcouple_importers.errors import ImporterError
from netcouple_importers.text import downloads
from netcouple_importers.text.archives import Archive, is_archive
from netcouple_importers.text.compression import Unreadable, check_size, decompress
from netcouple_importers.text.downloads import PathLike
from netcouple_importers.wording import shown

_AS_CSV = "save its table as CSV"
_UNREAD = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as xlsx or CSV",
    rb"7z\xbc\xaf": "a 7z archive; unpack it first",
    rb"Rar!\x1a": "a RAR archive; unpack it first",
    rb"%PDF-\d": "a PDF document, not data",
    rb"\{\\rtf": "a rich text document; save it as plain text",
    rb"version https://git-lfs": "a Git LFS pointer, not the data; fetch it with 'git lfs pull'",
    rb"\x80[\x02-\x05]|c(copy_reg|networkx[\w.]*|igraph)\n\w+\n": "a Python pickle, which is never "
    "loaded, as it can run code; save a network as GraphML and a table as CSV",
    rb"MATLAB \d\.\d MAT-file": "a MATLAB MAT-file; load the matrix with scipy.io.loadmat and "
    "save it with scipy.io.mmwrite",
    rb"\xe2\x9b\xbe gt": "in graph-tool's gt format; download or save it as GraphML or GML",
    rb"RD[XAB][23]\n|X\n\0\0\0[\x02\x03]": f"an R data file; {_AS_CSV}",
    rb"PAR1[\x15\0]": f"a Parquet file; {_AS_CSV}",
    rb"ARROW1\0|FEA1\0": f"an Arrow or Feather file; {_AS_CSV}",
    rb"\x89HDF": f"an HDF5 file; {_AS_CSV}",
    rb"SQLite format 3\0": f"an SQLite database; {_AS_CSV}",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0": f"a Stata file; {_AS_CSV}",
}


@dataclass
class Source:
    """One file being read, and what there is to say about it."""

    name: str
    sha256: str
    data: bytes
    is_workbook: bool = False
    notes: list[str] = field(default_factory=list)
    path: Path | None = None  # on this machine; for a URL, of its copy in the cache
    url: str = ""  # without any secret that it had
    archive: Archive | None = None  # the one that held the data, or that is the data
    member: str = ""  # the path of the data in the archive
    first_links: list[tuple[str, str, int | None]] = field(default_factory=list)  # ends and line

    @property
    def data_name(self) -> str:
        """The name of the file that holds the data, inside any archive."""
        return PurePosixPath(self.member).name or self.name

    def beside(self, name: str) -> "Source | None":
        """The file called `name` in the same folder, of the archive or the disk, if it is there."""
        path = str(PurePosixPath(self.member or ".").parent / name)
        if self.archive and path in self.archive.sizes:
            try:
                data = self.archive.read(path)
                return Source(f"{self.name}: {name}", self.sha256, data, path=self.path)
            except Unreadable as error:
                raise self.error(str(error)) from None
        if self.path and self.path.with_name(name).is_file():
            return load(self.path.with_name(name))
        return None

    def error(self, cause: str, line: int | None = None) -> ImporterError:
        """An error that names this file, the `line` and the `cause`."""
        error = ImporterError(self._placed(cause, line))
        error.file = self.path
        return error

    def too_large(self, limit: int, unit: str, line: int | None = None) -> ImporterError:
        """The error for passing `limit` of some `unit`, at `line`."""
        return self.error(f"too large: past the limit of {limit:,} {unit}", line)

    def note(self, remark: str, line: int | None = None) -> None:
        """Keep a `remark` about `line` for the user."""
        self.notes.append(self._placed(remark, line))

    def _placed(self, text: str, line: int | None) -> str:
        unit = "row" if self.is_workbook else "line"
        return f"{self.name}, {unit} {line}: {text}" if line else f"{self.name}: {text}"


def load(path: PathLike) -> Source:
    """The unpacked content of `path`, a file or an http(s) URL.

    Read it inside `downloads.vetting()`, so that a download that is refused is not kept.
    """
    url = downloads.public_url(path) if downloads.is_url(path) else ""
    local = downloads.local_path(path)
    try:
        with open(local if url else path, "rb") as file:
            data = file.read(limits.most_bytes() + 1)
    except FileNotFoundError:
        raise ImporterError(f"{url or os.fspath(path)}: no such file") from None
    except OSError as error:
        raise ImporterError(f"{url or os.fspath(path)}: {str(error.strerror).lower()}") from None
    # A name in another encoding than the system's must still be text that a database takes.
    name = os.fsencode(local.name).decode(errors="replace")
    source = Source(name, hashlib.sha256(data).hexdigest(), data, path=local, url=url)
    try:
        _unpack(source)
    except Unreadable as error:
        raise source.error(str(error)) from None
    source.is_workbook |= is_xls(source.data)
    for magic, kind in _UNREAD.items():
        if re.match(magic, source.data) and not source.is_workbook:
            raise source.error(f"is {kind}")
    # Packing marks its own end.
    if url and source.data is data and not source.archive and downloads.is_unchecked(local):
        source.note("the server did not give its length, so a cut-off download would not show")
    return source


def is_xls(data: bytes) -> bool:
    """Whether `data` is an old Office file that holds a workbook, as the name of a part shows."""
    return data.startswith(b"\xd0\xcf\x11\xe0") and "Workbook\0".encode("utf-16-le") in data


def _unpack(source: Source) -> None:
    for _ in range(4):
        check_size(len(source.data))
        if (inflated := decompress(source.data)) is not None:
            source.data = inflated
        elif not (is_archive(source.data) and _take_member(source, Archive(source.data))):
            return
    raise Unreadable("is packed more than three times over")


def _take_member(source: Source, archive: Archive) -> bool:
    """False for a workbook or NumPy's npz, which are zip archives that are read whole."""
    source.archive, paths = archive, set(archive.sizes)
    source.is_workbook = "xl/workbook.xml" in paths
    is_npz = archive.kind == "zip" and len(paths) > 1 and all(p.endswith(".npy") for p in paths)
    if source.is_workbook or is_npz:
        check_size(sum(archive.sizes.values()))
        return False
    if paths & {"mimetype", "[Content_Types].xml"}:
        raise Unreadable("is an office document other than xlsx; save it as xlsx or CSV")
    source.member = archive.choose()
    source.data = archive.read(source.member)
    if len(archive.data_files()) > 1:
        source.note(f"took {shown(source.member)} from the archive")
    return True
