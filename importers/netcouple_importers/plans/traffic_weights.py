"""Node weights: users, addresses, or any other measure of how much a node sends."""

from collections import Counter
from collections.abc import Sequence

from netcouple_importers.plans.node_columns import cell_at
from netcouple_importers.plans.node_tables import NodeTable
from netcouple_importers.plans.traffic_columns import WeightColumns
from netcouple_importers.plans.traffic_rows import RowNotes, read_amount
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.wording import shown

Weights = dict[str, float]


def read_weights(
    named: NodeTable, columns: WeightColumns, countries: Sequence[str | None]
) -> Weights:
    """The weight of each label. `countries` are those of `read_traffic`."""
    table, notes = named.table, RowNotes(named)
    homes = _homes(named, columns.country, countries)
    numbers = NumberReader(table, "weight", (cell_at(row, columns.weight) for row in table.rows))
    shared_id = (
        "gave the weight to both networks on {} with an id of both"
        if named.is_pair
        else "gave the weight to each network that has the id on {} with an id of several"
    )
    given: dict[tuple[str, str], tuple[float, int]] = {}  # by label and country, with the line
    for line, row in table:
        node, cell = cell_at(row, columns.node), cell_at(row, columns.weight)
        network = "" if columns.network is None else cell_at(row, columns.network)
        found = named.matches(node, named.sides(network) if network else named.networks)
        weight = read_amount(numbers, cell, line) if cell or found else 0.0
        country = "" if columns.country is None else cell_at(row, columns.country).upper()
        labels = [f"{side}:{id_}" for side, id_ in found if homes[side] in (None, country)]
        if not found:
            notes.unmatched(f"{network}:{node}" if network else node, line)
        elif not labels:
            notes.count("left out {} with a country other than the node's own", "row", line)
        elif len(labels) > 1:
            notes.count(shared_id, "row", line)
        repeated = False
        for label in labels:
            earlier, earlier_line = given.setdefault((label, country), (weight, line))
            if earlier != weight:
                cause = f"gives {shown(node)} a second, different weight; keep one, or add them up"
                raise table.source.error(cause, line)
            repeated |= earlier_line != line
        if repeated:
            notes.count("dropped {} that said the same as an earlier one", "row", line)
    weights: Weights = {}
    for (label, _), (weight, _) in given.items():
        weights[label] = weights.get(label, 0.0) + weight
    senders = Counter(label[0] for label, weight in weights.items() if weight)
    if senders.total() < 2:
        raise notes.no_traffic("fewer than two nodes have a weight above 0")
    notes.report()
    for side in sorted(named.networks.keys() - senders.keys()):
        name = shown(named.networks[side])
        table.source.note(f"no node of {name} has a weight, so no traffic crosses to or from it")
    return weights


def _homes(
    named: NodeTable, column: int | None, countries: Sequence[str | None]
) -> dict[str, str | None]:
    """What each side's rows have in the country column; None where every row counts."""
    homes: dict[str, str | None] = dict.fromkeys(named.networks)
    if column is None:
        return homes
    present = {cell_at(row, column).upper() for row in named.table.rows}
    given = dict(zip(named.networks, countries, strict=False))
    for side, name in named.networks.items():
        if code := given.get(side) or named.country(side):
            homes[side] = code.upper()
        elif name.upper() in present:
            homes[side] = name.upper()
            named.table.source.note(f"took the name {shown(name)} for that network's country")
        else:
            remark = f"{shown(name)} has no country, so a node's rows of all countries add up"
            named.table.source.note(remark)
    return homes
