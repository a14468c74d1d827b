"""The file that `dump` writes and `restore` reads: one versioned JSON document."""

import gzip
import json
import os
import zlib
from pathlib import Path
from typing import Any

from netcouple.errors import InputError
from netcouple.store import model, runs
from netcouple.store.changes import Contents
from netcouple.store.engine import Record
from netcouple.store.errors import StoreError
from netcouple.store.files import put_in_place
from netcouple.store.networks import Fan, Network, from_graph, to_graph
from netcouple.store.studies import Study

FORMAT = "netcouple-dump"
VERSION = 1
LARGEST = 2**31  # bytes, unpacked; the whole Internet takes 15 MB


def write(path: Path, contents: Contents) -> None:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "networks": [_network_document(network) for network in contents.networks],
        "observed": contents.observed,
        "runs": [vars(run) for run in contents.runs],
        "studies": [vars(study) for study in contents.studies],
    }
    data = (model.to_json(document) + "\n").encode()
    if len(data) > LARGEST:
        raise StoreError(f"the dump would pass the limit of {LARGEST // 2**30} GiB")
    if path.suffix == ".gz":
        data = gzip.compress(data, compresslevel=6, mtime=0)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device must not be renamed over
            return
        try:
            draft.write_bytes(data)
            put_in_place(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise StoreError(f"cannot write {path}: {error.strerror}") from None


def _network_document(network: Network) -> Record:
    return {
        "name": network.name,
        "source": network.source,
        "sha256": network.sha256,
        "notes": network.notes,
        "nodes": list(network.nodes.items()),
        "links": [
            (source, target, relationship)
            for source, relationship, targets in network.fans
            for target in targets
        ],
    }


def read(path: Path) -> Contents:
    document = _load(path)
    version = document.get("version")
    if version != VERSION:
        raise InputError(
            f"{path} is a dump of version {version!r:.20}, and this netcouple reads version "
            f"{VERSION}: if it is newer, upgrade netcouple"
        )
    try:
        contents = Contents(
            networks=[_network(network) for network in document["networks"]],
            observed=[_observed(*link) for link in document["observed"]],
            runs=[runs.from_fields(run) for run in document["runs"]],
            studies=[Study(**study) for study in document["studies"]],
        )
        _check(contents)
    except KeyError as error:
        raise InputError(f"{path} is damaged: {error} is missing") from None
    except (TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{path} is damaged: {error}") from None
    return contents


def _load(path: Path) -> Record:
    data = bytearray()
    try:
        with path.open("rb") as file:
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


def _network(document: Record) -> Network:
    nodes = dict(document["nodes"])
    fans: list[Fan] = []
    for source, target, relationship in document["links"]:
        if source not in nodes or target not in nodes:
            raise ValueError(f"the link {source!r:.40} to {target!r:.40} names an unknown node")
        if fans and fans[-1][:2] == (source, relationship):
            fans[-1][2].append(target)
        else:
            fans.append((source, relationship, [target]))
    header = (document[key] for key in ("name", "source", "sha256", "notes"))
    # By way of a graph, so that a file gets the checks that an import gets.
    return from_graph(document["name"], to_graph(Network(*header, nodes, fans)))  # type: ignore[call-arg]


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
        for name in (run.id, run.created, run.a, run.b, run.method):
            model.check_name(name)
        figures = [run.c_max, *run.loads.values(), *(run.capacities or {}).values()]
        mappings = (run.options, run.baselines, run.analyses, run.fingerprints)
        if not (
            all(isinstance(figure, int | float) for figure in figures)
            and all(isinstance(mapping, dict) for mapping in mappings)
            and all(isinstance(node, str) for link in run.links + run.kept for node in link)
            and isinstance(run.bottleneck, str)
        ):
            raise ValueError(f"run {run.id} holds a value of the wrong type")
    for study in contents.studies:
        model.check_name(study.name)
        if not all(isinstance(item, dict) for item in (study.spec, *study.trials)):
            raise ValueError(f"study {study.name} holds a value of the wrong type")
