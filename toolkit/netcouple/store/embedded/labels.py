"""The labels that netcouple's nodes have on Neo4j, for the interpreter to show on a file too."""

from typing import Any

from netcouple.interpreter.labelling import Labelling
from netcouple.store import model


def _labels(table: str, ours: Any, network: Any) -> list[str]:
    if ours is not True or table not in model.LABELS:
        return [table]
    networks = [f"Net_{network}"] if table == "Node" else []
    return [f"Netcouple{table}", table, *networks]


def _may_give(name: str) -> bool:
    return name.startswith("Net_") or name.removeprefix("Netcouple") in model.LABELS


def _shown(labels: list[str], _: Any, network: Any) -> list[str]:
    return model.shown_labels(labels, network)


AS_ON_NEO4J = Labelling(("netcouple", "network"), _labels, _may_give, _shown)
