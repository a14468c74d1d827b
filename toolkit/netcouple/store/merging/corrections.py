"""A country's record of corrections, which has a part for each import that amended it.

An import's corrections live on in its observed links, so a later one with other partners adds to
the record.
"""

from collections.abc import Container, Sequence
from typing import Any

from netcouple.store.records.network_record import NetworkRecord

Part = dict[str, Any]


def standing_parts(
    corrections: dict[str, Any], given: Sequence[NetworkRecord], stored: Container[str]
) -> list[Part]:
    """Those of the stored `corrections` with links that the `given` networks do not bring anew."""
    names = {one.name for one in given}
    ases = {node for one in given if not one.upstream_of for node in one.nodes}
    return [
        part | {"added_links": [link for link in part["added_links"] if link[1] not in ases]}
        for part in corrections.get("imports", ())
        if any(name in stored and name not in names for name in part["networks"])
    ]


def provenance(network: NetworkRecord, standing: list[Part]) -> dict[str, Any]:
    """The `source`, `notes` and `corrections` of `network`, with the `standing` parts."""
    own = network.corrections.get("imports", [])
    others = [one for one in standing if all(one["networks"] != new["networks"] for new in own)]
    # In an order of their own, so that the same import again changes nothing.
    parts = sorted([*others, *own], key=lambda part: part["networks"])
    corrections = {
        "files": {name: sha256 for one in parts for name, sha256 in one["files"].items()},
        "added_links": [link for one in parts for link in one["added_links"]],
        "imports": parts,
    }
    source = network.source.removesuffix("".join(part["origin"] for part in own))
    notes = [note for part in others for note in part["notes"] if note not in network.notes]
    return {
        "source": source + "".join(part["origin"] for part in parts),
        "notes": [*dict.fromkeys(notes), *network.notes],
        "corrections": corrections if parts else network.corrections,
    }
