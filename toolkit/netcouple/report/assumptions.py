"""What a run assumed, in words: its model, the model's limits, and its settings."""

import re

import numpy as np

from netcouple.coupling import HEURISTICS, PATTERNS
from netcouple.coupling.objectives.registry import DOMESTIC_LIMITS
from netcouple.coupling.question import Question
from netcouple.model.conditions import COUPLING, LINKS, NODES, RiskGroup
from netcouple.model.options import OWN, UNIFORM, Model, unit_of
from netcouple.report.subject import Subject, congesting_nodes
from netcouple.report.units import total_and_origin
from netcouple.report.wording import amount, figure, percent
from netcouple.routing.registry import ROUTINGS
from netcouple_importers.wording import counted, joined_by_and

# Every other declared option is listed under its label.
SAID_ELSEWHERE = (
    *("routing", "tie_seed", "traffic", "capacity", "keep", "links"),
    *("length", "new_link_length", "link_capacity", "new_link_capacity", "missing"),
    *("total_traffic", "allow_unreachable", "anywhere", "at"),
    *("cross_traffic", "bundle", "allow_parallel", "survive", "quotes", "kept_quotes"),
)
POLICY_LIMITS = (
    "Real routes often differ from these. The detour can err either way, mostly too high where "
    "peerings go unobserved; `netcouple validate` compares it with real routes. An AS's country is "
    "where it is registered."
)
PATH_LIMITS = "Any node may carry anyone's traffic: the model knows nothing of routing policy."
OPERATOR_LIMITS = (
    "Each operator routes by its own lengths and keeps its domestic traffic at home, so a coupling "
    "link's length chooses nothing."
)
MOST_NAMED = 8  # nodes in a sentence


def model(subject: Subject) -> str:
    """The `subject`'s model, the share of its traffic that has no route, and the model's limits."""
    run = subject.run
    lost = percent(run.unreachable) if run.unreachable else None
    reach = f"{lost} of it has no route" if lost else "all of it has a route"
    routing = ROUTINGS[run.routing]
    limits = OPERATOR_LIMITS if routing.keeps_traffic_home else PATH_LIMITS
    limits = POLICY_LIMITS if routing.follows_policy else limits
    facts = {
        "Routing": _routing(subject),
        "Lengths": _lengths(subject),
        "Traffic": f"{_traffic(subject)}; {reach}",
        "Link capacity": _link_capacity(subject),
        "Circuits": _circuits(subject),
    }
    said = "".join(f"{heading}: {text}. " for heading, text in facts.items() if text)
    said += "" if subject.nodes_congest else "Nodes never congest. "
    return " ".join([said + limits, *subject.system.notes])


def survives(subject: Subject) -> str | None:
    """A sentence on the failures that the `subject`'s run was to survive, if there are any."""
    kinds = {
        COUPLING: "each coupling link",
        LINKS: "each circuit, new ones too",
        NODES: "each node, with its traffic",
    }
    if subject.alone:
        kinds[COUPLING] = "each new link"
    asked = subject.system.conditions.survive
    each = dict.fromkeys(
        "each risk group"
        if isinstance(one, RiskGroup)
        else kinds.get(one, f"the circuits that share each {one}")
        for one in asked
    )
    return f"Lost in turn: {'; '.join(each)}." if asked else None


def warning(subject: Subject) -> str | None:
    """What the reader must know before trusting the `subject`'s answer, if anything."""
    if not subject.alone or subject.run.detour is None:
        return None
    check = ", and check that the new links do not exist already" if subject.run.links else ""
    return f"{DOMESTIC_LIMITS}{check}."


def settings(subject: Subject) -> list[tuple[str, str]]:
    """What the `subject`'s run asked for, as headings and text. Sites are listed apart."""
    run = subject.run
    search = f"{counted(run.moves, 'move')} in {run.seconds:,.1f} s"
    kept_from = f", from {run.options['keep']}" if run.options.get("keep") else ""
    facts = {
        "Method": run.method
        + (f" by {run.search}" if run.search else "")
        + ("" if run.seed is None else f", seed {run.seed}"),
        "Judged by" if run.method in (*PATTERNS, *HEURISTICS) else "Minimised": run.minimize,
        "Search": run.moves > 1 and search + (", interrupted" if run.interrupted else ""),
        "Routing": _routing(subject),
        "Lengths": _lengths(subject),
        "Traffic": _traffic(subject),
        "Total traffic": total_and_origin(subject.system),
        "May have no route": _allowed_unreachable(subject),
        "Node capacity": subject.nodes_congest and _node_capacity(subject),
        "Link capacity": _link_capacity(subject),
        "Circuits": _circuits(subject),
        "Placed by neighbours": _placed(subject),
        "Failures": survives(subject),
        "Cost": run.cost is not None and f"{amount(run.cost)} for the new links",
        "Kept links": run.kept and f"{len(run.kept):,}{kept_from}",
        **_where(subject),
    }
    given = subject.system.model.as_text() | run.options
    for option in (*Model.options(), *Question.options()):
        value = given.get(option.name)
        if option.name not in SAID_ELSEWHERE and isinstance(value, int | float | str):
            text = f"{value:,.6g}" if isinstance(value, float) else value
            facts[option.label] = f"at most {text}" if option.name.startswith("max_") else f"{text}"
    return [(heading, str(text)) for heading, text in facts.items() if text]


def _where(subject: Subject) -> dict[str, str | None]:
    """Where the new links were allowed to lie."""
    constraints = subject.run.question.constraints
    anywhere = constraints.anywhere and not subject.alone
    return {
        "New links may lie": "inside a network, or between two" if anywhere else None,
        "Parallel links": "a new circuit may run beside a link" * constraints.allow_parallel,
        "One end of each new link": constraints.at and subject.title([constraints.at]),
    }


def _allowed_unreachable(subject: Subject) -> str | None:
    """Only a search heeds it, and only those that recorded their `problem` did."""
    run = subject.run
    if run.minimize is None or run.problem is None:
        return None
    constraints = run.question.constraints
    allowed = constraints.unreachable_allowed(ROUTINGS[run.routing])
    if constraints.allow_unreachable is not None:
        return f"{percent(allowed)} of the traffic"
    return (
        f"{percent(allowed)} of the traffic, the default under {run.routing}" if allowed else None
    )


def _routing(subject: Subject) -> str:
    routing = ROUTINGS[subject.run.routing]
    ties = f", tie seed {subject.run.tie_seed}" if routing.breaks_ties else ""
    return f"{routing.name} ({routing.summary}{ties})"


def _circuits(subject: Subject) -> str | None:
    system = subject.system
    if system.model.bundle:
        return "those of a link are bundled into one, with their summed capacity and least length"
    if not (system.circuits.are_several or system.conditions.parallel):
        return None
    if not (several := int((subject.link_table.circuits[0] > 1).sum())):
        return None
    return (
        f"{counted(several, 'link')} {'has' if several == 1 else 'have'} several, of which only "
        "the shortest carry traffic, in equal parts whatever their sizes"
    )


def _placed(subject: Subject) -> str | None:
    system = subject.system
    nodes = np.flatnonzero(system.is_placed)
    if not len(nodes):
        return None
    names = [system.describe(node) for node in nodes[:MOST_NAMED]]
    names += [f"{len(nodes) - MOST_NAMED:,} more"] * (len(nodes) > MOST_NAMED)
    return f"{joined_by_and(names)}. With no coordinates, their links' lengths are guesses"


def _lengths(subject: Subject) -> str | None:
    run = subject.run
    if run.length == "hops":
        return None
    quoted = ", unless its length is quoted" * bool(run.link_lengths)
    if run.length == "km":
        return "great circles, in km" + ", or as quoted" * bool(quoted)
    new = "its great circle" if run.new_link_length is None else figure(run.new_link_length)
    return f"each link's {unit_of(run.length)}, and {new} for {_a_new_link(subject)}{quoted}"


def _a_new_link(subject: Subject) -> str:
    return "a new link" if subject.alone else "a coupling link"


def _node_capacity(subject: Subject) -> str:
    system = subject.system
    capacities = system.capacities[congesting_nodes(system)]
    low, high = figure(capacities.min()), figure(capacities.max())
    given = f"unequal, {low} to {high}" if low != high else low
    if len(capacities) < system.size:
        return f"{given}, for {len(capacities):,} of the {system.size:,} nodes"
    return given if subject.by_links else f"{given} packets a step"


def _link_capacity(subject: Subject) -> str | None:
    given, new = subject.run.link_capacity, subject.run.new_link_capacity
    of_new = f"{figure(new)} for {_a_new_link(subject)}"
    of_new += " with no quoted capacity" * bool(subject.run.link_capacities)
    if given is None:
        return None if new is None else f"{of_new}, and no limit on others"
    several = subject.system.circuits.are_several
    each = (
        f"each {'circuit' if several else 'link'}'s {given}"
        if isinstance(given, str)
        else figure(given)
    )
    where = " of each circuit" * (several and not isinstance(given, str))
    is_usual = new == given and not subject.run.link_capacities
    return f"{each} in each direction{where}" + ("" if is_usual else f", and {of_new}")


def _matrix(subject: Subject) -> str:
    run, cross = subject.run, subject.run.cross_traffic
    demands = run.demands or []
    own = f"{'the' if subject.alone else 'each'} network's own matrix"
    if cross is None:
        return (
            f"{counted(len(demands), 'demand')} from {own if run.traffic == OWN else run.traffic}"
        )
    between = figure(sum(size for source, target, size in demands if source[0] != target[0]))
    spread = "spread by the product of the nodes' demands"
    if cross.endswith("%"):
        added = f"a further {cross} between the networks, {spread}"
    elif _is_number(cross):
        added = f"{cross} between the networks, {spread}"
    else:
        added = f"the matrix {cross} between the networks"
    return (
        f"{own if run.traffic == OWN else run.traffic}, and {added} ({between} in all between them)"
    )


def _is_number(text: str) -> bool:
    return re.fullmatch(r"[\d.]+(e[+-]\d+)?", text) is not None


def _traffic(subject: Subject) -> str:
    run = subject.run
    if run.demands is not None:
        return _matrix(subject)
    if run.weights is not None:
        weighted = sum(weight > 0 for weight in run.weights.values())
        size = subject.system.size
        among = f" ({weighted:,} of the {size:,} nodes have one)" if weighted < size else ""
        return f"in proportion to both ends' weights, from {run.traffic}{among}"
    if run.traffic != UNIFORM:
        return f"in proportion to both ends' {run.traffic}"
    return "equal between all nodes"
