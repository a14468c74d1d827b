"""What a program can see of netcouple: commands, flags, JSON keys, imports and signatures.

`python -m tests.release.surface > FILE` records it, for a release that later ones must honour.
"""

import contextlib
import dataclasses
import inspect
import json
import shlex
import tempfile
from pathlib import Path
from pkgutil import resolve_name

import typer.main

from netcouple.cli.app import build
from tests.support import netcouple_json

PACKAGES = (
    *("netcouple", "netcouple.queries", "netcouple.store", "netcouple.studies"),
    *("netcouple.traffic", "netcouple_importers"),
)
# Named by the docs, or returned by something that is, but in no `__all__`.
OTHER_NAMES = (
    *("netcouple.coupling.fits:fit_gateways", "netcouple.coupling.fits:Fit"),
    *("netcouple.coupling.fits:DegreeFit", "netcouple.coupling.bounds:Bound"),
    *("netcouple.coupling.result:Progress", "netcouple.coupling.result:Step"),
    *("netcouple.planning.budget:Budget", "netcouple.planning.failures:Failure"),
    *("netcouple.studies.sweep:Progress", "netcouple.runs:Run", "netcouple.errors:UsageError"),
    *("netcouple.pair:Pair", "netcouple.figures:Figures"),
)
# Not in the docs, but an attribute of a `Pair` or of a result leads to them.
REACHED_NAMES = (
    *("netcouple.model.options:Model", "netcouple.coupling.question:Question"),
    *("netcouple.coupling.options:Constraints", "netcouple.coupling.options:Objective"),
    *("netcouple.coupling.options:Search", "netcouple.coupling.result:Restarts"),
    *("netcouple.coupling.result:SearchProgress", "netcouple.planning.tradeoff:Front"),
    *("netcouple.model.figures:BusiestLink", "netcouple.errors:LimitNotReachedError"),
    *("netcouple.model.figures:Figures", "netcouple.model.pair:Pair"),
)
FILES = {
    "ring.txt": "1 2\n2 3\n3 4\n4 1\n",
    "as-rel.txt": "1|2|-1\n1|3|-1\n2|4|-1\n3|4|0\n11|12|-1\n11|13|-1\n13|14|-1\n1|11|0\n3|13|-1\n",
    "countries.csv": "1,KR\n2,KR\n3,KR\n4,KR\n11,JP\n12,JP\n13,JP\n14,JP\n",
    "links.csv": "a,b\n2,12\n4,14\n",
    "abroad.txt": "1|2|-1\n1|3|-1\n11|12|-1\n11|13|-1\n9|1|-1\n9|11|-1\n3|13|0\n",
    "circuits.csv": "source,target,speed,delay\nP,Q,10,1\nQ,R,40,2\nR,S,10,1\nS,P,40,3\n",
    "west.csv": "id,lat,lon,demand\nP,50,1,5\nQ,51,2,1\nR,50,3,2\nS,49,2,4\n",
    "east.csv": "id,lat,lon,demand\nP,50,5,3\nQ,51,6,1\nR,50,7,6\nS,49,6,2\n",
}
BY_POLICY = "up_KR up_JP --routing bgp --traffic degree"
BY_LINKS = "west east --routing ecmp --length km --traffic demand --link-capacity speed"
# In order: each works on what the earlier ones stored.
CALLS = (
    "import file ring.txt --name ring",
    "import synthetic ba --name ba --nodes 20 --degree 4",
    "import caida as-rel.txt --countries countries.csv --country KR --country JP",
    "evaluate KR JP --observed",
    "evaluate KR JP --coupling links.csv",
    "compare KR JP --links 2 --moves 20",
    "budget KR JP --up-to 2 --moves 20",
    "tradeoff KR JP --links 2 --points 3 --moves 20",
    "optimize KR JP --links 2 --moves 20 --keep observed",
    "failures last",
    "fit last --resamples 9",
    "simulate last",
    "simulate last --rate 1 --steps 50",
    "report last -o report.html",
    "export last -o joined.graphml",
    "export last -o out.csv",
    "study --pair KR,JP --probability 0.5 --method rd --repetitions 2 --workers 1 --name s",
    "study s --estimate",
    "query",
    "query bottlenecks --show",
    *(
        f"query {name}"
        for name in (
            *("bottlenecks", "links", "network-load", "gateway-degrees", "load-changes", "runs"),
            *("recurring-links", "recurring-gateways", "study-summary"),
        )
    ),
    "list",
    "show KR",
    "show last",
    "show s",
    "dump all.json",
    "delete ring",
    "restore all.json",
    "neo4j stop --home nowhere",
    "demo --seconds 0.2",
    "import caida abroad.txt --countries countries.csv --country KR,JP --upstream --prefix up_",
    f"evaluate {BY_POLICY} --observed",
    f"optimize {BY_POLICY} --links 1 --minimize detour --moves 20",
    "query upstream",
    "import file circuits.csv --nodes west.csv --name west",
    "import file circuits.csv --nodes east.csv --name east",
    f"budget {BY_LINKS} --up-to 2 --moves 20",
    f"tradeoff {BY_LINKS} --links 2 --points 3 --moves 20",
    f"optimize {BY_LINKS} --links 2 --max-km 500 --restarts 2 --moves 40",
    "failures last --inside",
    "query link-traffic",
    "export last -o all.csv --what all-links",
    "show west",
)


def commands(group=None, path=()):
    """Command -> its arguments in order, and each spelling of each flag."""
    group = group or typer.main.get_command(build())
    arguments = [one for one in group.params if one.param_type_name == "argument"]
    found = {
        " ".join(path): {
            "arguments": [one.required for one in arguments],
            "flags": {
                flag: {"switch": one.is_flag, "repeats": one.multiple, "required": one.required}
                for one in group.params
                if one not in arguments
                for flag in (*one.opts, *one.secondary_opts)
            },
        }
    }
    for name, command in getattr(group, "commands", {}).items():
        found |= commands(command, (*path, name))
    return found


def key_paths(document, prefix=""):
    if isinstance(document, list):
        return {path for item in document for path in key_paths(item, prefix + "[]")}
    if not isinstance(document, dict) or prefix.endswith(".names"):  # keyed by the links chosen
        return set()
    paths = {f"{prefix}.{key}": value for key, value in document.items()}
    return {*paths, *(deeper for path in paths for deeper in key_paths(paths[path], path))}


def json_keys():
    """Call -> the path of every key that it prints. It writes to the working folder."""
    for name, text in FILES.items():
        Path(name).write_text(text)
    return {call: sorted(key_paths(netcouple_json(*shlex.split(call)))) for call in CALLS}


def parameters(function):
    """[name, kind, default] of each. A default that JSON cannot hold is only said to exist."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "<required>"
        return value if isinstance(value, int | float | str | None) else "<default>"

    found = inspect.signature(function).parameters.values()
    return [[one.name, one.kind.name, default(one.default)] for one in found]


def describe(name):
    thing = resolve_name(name)
    if not inspect.isclass(thing):
        return {"call": parameters(thing)}
    if issubclass(thing, Exception):
        return {"bases": [base.__name__ for base in thing.__mro__]}
    ours = [base for base in thing.__mro__ if base.__module__.startswith("netcouple")]
    members = {key: getattr(thing, key) for base in ours for key in vars(base) if key[0] != "_"}
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    return {
        "call": parameters(thing),
        "attributes": sorted({*members, *(field.name for field in fields)}),
        "methods": {key: parameters(member) for key, member in members.items() if callable(member)},
    }


def public_names():
    listed = [f"{package}:{name}" for package in PACKAGES for name in resolve_name(package).__all__]
    return [*listed, *OTHER_NAMES]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        surface = {
            "commands": commands(),
            "json": json_keys(),
            "python": {name: describe(name) for name in (*public_names(), *REACHED_NAMES)},
        }
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n}"
        for title, entries in surface.items()
    )
    print("{" + ",\n".join(sections) + "}")
