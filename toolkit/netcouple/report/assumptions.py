"""What a run assumed, in words: its model, the model's limits, and its settings."""

from netcouple.coupling.objectives.registry import DOMESTIC_LIMITS
from netcouple.coupling.question import Question
from netcouple.model.options import UNIFORM, Model, unit_of
from netcouple.report.subject import Subject, congesting_nodes
from netcouple.report.units import total_and_origin
from netcouple.report.wording import figure, percent
from netcouple.routing.registry import ROUTINGS
from netcouple_importers.wording import counted

# Every other declared option is listed under its label.
SAID_ELSEWHERE = (
    *("routing", "tie_seed", "traffic", "capacity", "keep", "links"),
    *("length", "new_link_length", "link_capacity", "new_link_capacity", "missing"),
    *("total_traffic", "allow_unreachable", "anywhere", "at"),
)
POLICY_LIMITS = (
    "Real routes often differ from these. Many peerings go unobserved, so "
    "detours are overstated, and an AS's country is where it is registered."
)
PATH_LIMITS = "Any node may carry anyone's traffic: the model knows nothing of routing policy."


def model(subject: Subject) -> str:
    """The `subject`'s model, the share of its traffic that has no route, and the model's limits."""
    run = subject.run
    lost = percent(run.unreachable) if run.unreachable else None
    reach = f"{lost} of it has no route" if lost else "all of it has a route"
    limits = POLICY_LIMITS if ROUTINGS[run.routing].follows_policy else PATH_LIMITS
    facts = {
        "Routing": _routing(subject),
        "Lengths": _lengths(subject),
        "Traffic": f"{_traffic(subject)}; {reach}",
        "Link capacity": _link_capacity(subject),
    }
    said = "".join(f"{heading}: {text}. " for heading, text in facts.items() if text)
    said += "" if subject.nodes_congest else "Nodes never congest. "
    return " ".join([said + limits, *subject.system.notes])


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
        "Minimised": run.minimize,
        "Search": run.moves > 1 and search + (", interrupted" if run.interrupted else ""),
        "Routing": _routing(subject),
        "Lengths": _lengths(subject),
        "Traffic": _traffic(subject),
        "Total traffic": total_and_origin(subject.system),
        "May have no route": _allowed_unreachable(subject),
        "Node capacity": subject.nodes_congest and _node_capacity(subject),
        "Link capacity": _link_capacity(subject),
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


def _lengths(subject: Subject) -> str | None:
    run = subject.run
    if run.length in ("hops", "km"):
        return "great circles, in km" if run.length == "km" else None
    new = f"{figure(run.new_link_length)} for {_a_new_link(subject)}"
    return f"each link's {unit_of(run.length)}, and {new}"


def _a_new_link(subject: Subject) -> str:
    return "a new link" if subject.alone else "a coupling link"


def _node_capacity(subject: Subject) -> str:
    system = subject.system
    capacities = system.capacities[congesting_nodes(system)]
    low, high = figure(capacities.min()), figure(capacities.max())
    amount = f"unequal, {low} to {high}" if low != high else low
    if len(capacities) < system.size:
        return f"{amount}, for {len(capacities):,} of the {system.size:,} nodes"
    return amount if subject.by_links else f"{amount} packets a step"


def _link_capacity(subject: Subject) -> str | None:
    given, new = subject.run.link_capacity, subject.run.new_link_capacity
    of_new = f"{figure(new)} for {_a_new_link(subject)}"
    if given is None:
        return None if new is None else f"{of_new}, and no limit on others"
    each = f"each link's {given}" if isinstance(given, str) else figure(given)
    return f"{each} in each direction" + ("" if new == given else f", and {of_new}")


def _traffic(subject: Subject) -> str:
    run = subject.run
    if run.demands is not None:
        return f"{counted(len(run.demands), 'demand')} from {run.traffic}"
    if run.weights is not None:
        weighted = sum(weight > 0 for weight in run.weights.values())
        size = subject.system.size
        among = f" ({weighted:,} of the {size:,} nodes have one)" if weighted < size else ""
        return f"in proportion to both ends' weights, from {run.traffic}{among}"
    if run.traffic != UNIFORM:
        return f"in proportion to both ends' {run.traffic}"
    return "equal between all nodes"
