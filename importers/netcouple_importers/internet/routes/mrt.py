"""MRT dumps (RFC 6396), parsed by BGPKIT.

BGPKIT would fetch a URL, tells packing by a file's name, and stops in silence at a record that is
cut off. So it is given only scratch files of whole records.
"""

import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path

from netcouple_importers.internet.routes.unpacking import Dump

_HEADER = struct.Struct(">4xHHI")  # after the time: type, subtype and length
_BGP_TYPES = (12, 13, 16, 17)  # TABLE_DUMP, TABLE_DUMP_V2, BGP4MP and BGP4MP_ET
_PEER_INDEX_TABLE = (13, 1)
_LONGEST_RECORD = 2**24
_BATCH_BYTES = 2**24


def is_mrt(start: bytes) -> bool:
    """Whether a file's `start` is that of a record of BGP."""
    if len(start) < _HEADER.size:
        return False
    kind, subtype, length = _HEADER.unpack_from(start)
    return kind in _BGP_TYPES and subtype < 32 and length <= _LONGEST_RECORD


def mrt_entries(dump: Dump) -> Iterator[tuple[str, str]]:
    """The AS path and the prefix of each route that `dump` holds or announces."""
    try:
        from pybgpkit_parser import Parser
    except ImportError:
        raise dump.source.error(
            "is an MRT dump, which needs the extra [mrt]: pip install pybgpkit-parser, or give "
            "the text that `bgpdump -m` makes of it"
        ) from None
    with tempfile.TemporaryDirectory(prefix="netcouple-") as folder:
        scratch = Path(folder, "records.mrt")
        for batch in _batches(dump):
            scratch.write_bytes(batch)
            try:
                for element in Parser(url=str(scratch)):
                    if path := element.as_path:
                        yield path, element.prefix
            except (KeyboardInterrupt, GeneratorExit, SystemExit, MemoryError):
                raise
            except BaseException as error:  # a panic in Rust is no Exception
                raise dump.source.error(f"the MRT dump is damaged ({error})") from None


def _batches(dump: Dump) -> Iterator[bytearray]:
    """Whole records. Each batch starts with the table of peers to which its routes refer."""
    batch, count, peers = bytearray(), 0, b""
    while header := dump.content.read(_HEADER.size):
        count += 1
        kind, subtype, length = _HEADER.unpack(header.ljust(_HEADER.size, b"\0"))
        is_whole = len(header) == _HEADER.size
        if is_whole and (kind not in _BGP_TYPES or length > _LONGEST_RECORD):
            raise dump.source.error(f"the MRT dump is damaged: record {count:,} is not of BGP")
        body = dump.content.read(length) if is_whole else b""
        if not is_whole or len(body) < length:
            dump.cut_off = True
            break
        if (kind, subtype) == _PEER_INDEX_TABLE:
            peers = header + body
        batch += header + body
        if len(batch) > _BATCH_BYTES:
            yield batch
            batch = bytearray(peers)
    yield batch
