"""Adding observed links, without changing the data under a stored run in silence."""

from itertools import combinations

from netcouple.errors import InputError
from netcouple.store.edits import Record
from netcouple.store.errors import ConflictError, counted_runs
from netcouple.store.plan import Plan
from netcouple.store.records import observed, run_index, upstream
from netcouple.store.records.changes import Contents
from netcouple.store.records.observed import Observed


def add_observed(plan: Plan, contents: Contents, replace: bool) -> None:
    """Add the observed links of `contents` to `plan`. A pair's other ones go only if `replace`."""
    # An upstream network comes with all links among it and its countries, even where that is none.
    given: dict[tuple[str, str], set[Observed]] = {
        pair: set()
        for network in contents.networks
        for pair in combinations(sorted([network.name, *network.upstream_of]), 2)
    }
    given |= observed.by_pair(contents.observed)
    staying = {name for pair in given for name in pair} - set(plan.changes.networks)
    stored = observed.by_pair(observed.read(plan.writer, staying))
    nodes = {network.name: network.nodes for network in contents.networks}
    for pair, links in given.items():
        had = stored.get(pair, set())
        # A country's largest component says nothing of the links of its other ASes.
        links |= {
            link
            for link in had
            if any(name in nodes and node not in nodes[name] for name, node in _ends(link))
        }
        if links != had:
            _change(plan, pair, had, links, replace)


def _ends(link: Observed) -> tuple[tuple[str, str], tuple[str, str]]:
    return link[0:2], link[2:4]


def _change(
    plan: Plan, pair: tuple[str, str], had: set[Observed], links: set[Observed], replace: bool
) -> None:
    for name, node in (end for link in links for end in _ends(link)):
        if node not in plan.ids(name):
            raise InputError(f"an observed link names {node!r}, which {name} lacks")
    of_pair = [row for row in plan.runs.values() if set(pair) <= _networks_under(plan, row)]
    # A run with an upstream routes over observed links. Others use them only as a baseline.
    routed = [row["id"] for row in of_pair if row["upstream"]]
    if routed or not _fills_a_gap(plan, pair, had, links):
        if not replace:
            outcome = f"deletes {counted_runs(routed)}" if routed else "keeps the runs"
            raise ConflictError(
                f"different observed links are already stored between {pair[0]!r} and "
                f"{pair[1]!r}: choose other names, or give --replace, which {outcome}"
            )
        for row in of_pair:
            if row["upstream"]:
                plan.delete_run(row["id"])
            else:
                _remember(plan, row)
        plan.delete_observed(*pair)
        plan.delete_observed(*reversed(pair))
        plan.changes.deleted_observed_links += len(had)
        had = set()
    observed.add(plan.edit, links - had)
    plan.changes.observed_links += len(links - had)


def _fills_a_gap(
    plan: Plan, pair: tuple[str, str], had: set[Observed], links: set[Observed]
) -> bool:
    """Whether `links` only add what the earlier imports could not have brought."""
    if set(pair) & set(plan.changes.networks):
        return True
    for name, head in plan.headers_before.items():
        if set(pair) <= {name, *head["upstream_of"]}:
            return False
    if not had or not had < links:
        return not had
    # An import of largest components drops the links of other ASes.
    outlying = set()
    for name in pair:
        if plan.header(name)["all_ases"]:
            first, *tied = plan.record(name).largest_components()
            inside = {} if tied else first.nodes
            outlying |= {(name, node) for node in plan.ids(name) if node not in inside}
    return all(outlying.intersection(_ends(link)) for link in links - had)


def _networks_under(plan: Plan, row: Record) -> set[str]:
    """All those whose nodes the run of this `row` of the index used."""
    names, head = run_index.names_of(row), plan.headers.get(row["upstream"])
    return {*names, head["name"], *upstream.lenders(head, names)} if head else set(names)


def _remember(plan: Plan, row: Record) -> None:
    """The links that a run was set against, which are still those that are stored."""
    details, names = plan.details(row["id"]), run_index.names_of(row)
    if details.get("former_observed") is None:
        details["former_observed"] = observed.of_system(names, observed.read(plan.writer, names))
