"""The file that `dump` writes and `restore` reads: one versioned JSON document."""

import gzip
import json
import zlib
from pathlib import Path
from typing import Any

from netcouple.errors import InputError
from netcouple.files import replacing
from netcouple.store import dump_networks, model
from netcouple.store.engine import Record
from netcouple.store.errors import StoreError
from netcouple.store.records import additions, run_checks, runs
from netcouple.store.records.changes import Contents
from netcouple.store.records.studies import StudyRecord
from netcouple_importers.errors import ImporterError
from netcouple_importers.text.downloads import is_url, local_copy, public_url

FORMAT = "netcouple-dump"
LARGEST = 2**31  # bytes, unpacked; the whole Internet takes 15 MB


def write(path: Path, contents: Contents) -> None:
    """Write `contents` to `path`, whole or not at all; gzipped if its name ends in .gz."""
    document = {
        "format": FORMAT,
        "version": model.SCHEMA_VERSION,
        "networks": [dump_networks.to_document(network) for network in contents.networks],
        "observed": contents.observed,
        "runs": [vars(run) for run in contents.runs],
        "studies": [vars(study) for study in contents.studies],
    }
    if contents.additions:
        document["additions"] = additions.to_document(contents.additions)
    data = (model.to_json(document) + "\n").encode()
    if len(data) > LARGEST:
        raise StoreError(f"the dump would pass the limit of {LARGEST // 2**30} GiB")
    if path.suffix == ".gz":
        data = gzip.compress(data, compresslevel=6, mtime=0)
    with replacing(path, error=StoreError) as file:
        file.write(data)


def read(source: str | Path) -> Contents:
    """The contents of the dump at `source`, a path or a URL, of any version up to ours."""
    path = shown_as(source)
    try:
        with local_copy(source) as local:
            return _contents(_load(local, path), path)
    except ImporterError as error:
        raise InputError(str(error)) from None


def _contents(document: Record, path: str) -> Contents:
    version = document.get("version")
    if not model.is_known_version(version):
        raise InputError(
            f"{path} is a dump of version {version!r:.20}, and this netcouple reads versions 1 "
            f"to {model.SCHEMA_VERSION}: if it is newer, upgrade netcouple"
        )
    try:
        contents = Contents(
            networks=[dump_networks.from_document(network) for network in document["networks"]],
            observed=[_observed(*link) for link in document["observed"]],
            runs=[runs.from_fields(run) for run in document["runs"]],
            studies=[StudyRecord(**study) for study in document["studies"]],
            additions=additions.from_document(document.get("additions", {})),
        )
        _check(contents)
    except KeyError as error:
        raise InputError(f"{path} is damaged: {error} is missing") from None
    except (TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{path} is damaged: {error}") from None
    return contents


def shown_as(source: str | Path) -> str:
    """The path or URL `source` for messages: without any password."""
    return public_url(str(source)) if is_url(source) else str(source)


def _load(local: Path, path: str) -> Record:
    data = bytearray()
    try:
        with local.open("rb") as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            data += stream.read(4096)
            if not data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
                hint = "; it is a database, so open it with --db" if data[:4] == b"LBUG" else ""
                raise InputError(f"{path} is not a netcouple dump or rescue file{hint}")
            while chunk := stream.read(2**24):
                data += chunk
                if len(data) > LARGEST:
                    raise InputError(f"{path} passes the limit of {LARGEST // 2**30} GiB")
        document = json.loads(data)
    except InputError:
        raise
    except (EOFError, gzip.BadGzipFile, zlib.error, ValueError, RecursionError):
        raise InputError(f"{path} is cut short or damaged: it is not whole JSON") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if document.get("format") != FORMAT:
        raise InputError(f"{path} is not a netcouple dump or rescue file")
    return document


def _observed(*link: Any) -> Any:
    if len(link) != 5 or not all(isinstance(part, str) for part in link[:4]):
        raise ValueError(f"{link!r:.80} is not an observed link")
    return link


def _check(contents: Contents) -> None:
    """Types that the store relies on; it checks the rest against the networks."""
    for named in (contents.networks, contents.studies):
        if len({item.name for item in named}) < len(named):
            raise ValueError("a name is used twice")
    for run in contents.runs:
        run_checks.check_types(run)
        run_checks.check_problem(run)
    for study in contents.studies:
        model.check_name(study.name)
        if not all(isinstance(item, dict) for item in (study.spec, *study.trials)):
            raise ValueError(f"study {study.name} holds a value of the wrong type")
