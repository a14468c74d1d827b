"""What must hold of a run for it to be stored."""

from collections.abc import Callable, Collection

from netcouple.errors import InputError
from netcouple.runs import Run
from netcouple.store import model
from netcouple_importers.sides import SIDES, UPSTREAM


def check_types(run: Run) -> None:
    """Raise a ValueError or the like if `run` has a type that the store cannot rely on."""
    for name in (run.id, run.created, *run.names, run.method):
        model.check_name(name)
    demands = run.demands or []
    figures = [run.c_max, *(amount for _, _, amount in demands), *(run.link_loads or ())]
    for by_label in (run.loads, run.capacities or {}, run.weights or {}):
        figures += by_label.values()
    quoted = (run.link_km, run.link_costs, run.link_capacities, run.link_lengths)
    figures += [value for values in quoted for value in values or () if value is not None]
    former = run.former_attributes or []
    figures += [value for *_, value in former if value is not None]
    if run.bottleneck_link is not None:
        figures += [run.bottleneck_link["load"], run.bottleneck_link["capacity"]]
    links = [*run.links, *run.kept, run.bottleneck_ends, *(demand[:2] for demand in demands)]
    links += [[network, name, *ids] for network, name, ids, _ in former]
    links += [[row["from"], row["to"]] for row in run.circuit_loads or ()]
    mappings = [run.options, run.baselines, run.analyses, run.fingerprints]
    mappings += run.failures or ()
    if not (
        all(isinstance(figure, int | float) for figure in figures)
        and all(isinstance(mapping, dict) for mapping in mappings)
        and all(isinstance(node, str) for link in links for node in link)
        and isinstance(run.bottleneck, str)
        and all(len(ids) in (1, 2) for _, _, ids, _ in former)
        and isinstance(run.length, str)
        and len(run.names) <= len(SIDES)
        and isinstance(run.borrowed, dict | None)
        and (run.labelled or len(run.names) == 2)
        and isinstance(run.upstream, str | None)
        and isinstance(run.places, list | None)
        and isinstance(run.survive, list | None)
        and isinstance(run.worst_link_loads, list | None)
    ):
        raise ValueError(f"run {run.id} holds a value of the wrong type")


def check_problem(run: Run) -> None:
    """Have the model and the question of `run` check themselves."""
    if run.problem is not None:
        run.model, run.question  # noqa: B018


def check_nodes(
    run: Run, ids_of: Callable[[str], Collection[str]], has_all_ases: Callable[[str], bool]
) -> None:
    """Refuse a `run` that does not fit its networks, which `ids_of` and `has_all_ases` describe."""
    labels = {
        side: {f"{side}:{node}" for node in ids_of(name)} for side, name in run.networks.items()
    }
    for country, ids in (run.borrowed or {}).items():
        labels[UPSTREAM] |= {f"{UPSTREAM}:{node}" for node in set(ids) & set(ids_of(country))}
    sides = SIDES[: len(run.names)]
    needed = {run.bottleneck, *(label for link in run.links for label in run.ends(link))}
    senders = {*(run.weights or ()), *(end for demand in run.demands or () for end in demand[:2])}
    own = set().union(*(labels[side] for side in sides))
    routed = {*run.loads, *run.bottleneck_ends}
    routed.update(row[end] for row in run.circuit_loads or () for end in ("from", "to"))
    if unknown := ((needed | senders) - own) | (routed - own - labels.get("u", set())):
        raise InputError(
            f"run {run.id} names the node {min(unknown)!r}, which is not in {run.title}"
        )
    for side in sides:
        # Of a country with all its ASes, shortest paths use only the largest component.
        if not has_all_ases(run.networks[side]):
            needed |= labels[side]
    if missing := needed - run.loads.keys():
        raise InputError(f"run {run.id} has no load for the node {min(missing)!r}")
    if run.capacity is None and (missing := (own & run.loads.keys()) - set(run.capacities or ())):
        raise InputError(f"run {run.id} has no capacity for the node {min(missing)!r}")
