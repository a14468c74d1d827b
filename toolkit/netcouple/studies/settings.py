"""A study's settings by name, as TOML and keywords give them."""

import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from netcouple.coupling.question import Question
from netcouple.errors import InputError, UsageError
from netcouple.model.options import Model
from netcouple_importers.suggest import nearest

# The flags are singular, and people write what they know into the file.
_PLURALS = {"model": "models", "pair": "pairs", "probability": "probabilities", "method": "methods"}
GRID = tuple(_PLURALS.values())

_COMPARE = "Use `netcouple compare` for several methods, or `budget` for several numbers of links"
# What to do in place of the options of `optimize` that a study lacks
_INSTEAD = (
    (
        ("length", "new_link_length", "link_capacity", "new_link_capacity", "bundle", "missing"),
        f"Its trials count hops and the nodes' loads only. {_COMPARE}",
    ),
    (
        ("cross_traffic",),
        "Run `netcouple optimize` with it once, and give the study that run's id as --traffic",
    ),
    (("links",), "Give --probability, the number of links over the smallest network's nodes"),
    (("threads",), "Each trial has one thread, and --workers says how many run at once"),
    (("restarts",), "Give --repetitions, which repeats each trial with other seeds"),
    (("fit_from",), "Give --gamma the exponent that `netcouple fit` prints"),
)


def read_toml(path: Path, known: Sequence[str]) -> dict[str, Any]:
    """The settings in a file, at its top or under [study]."""
    try:
        data = path.read_bytes()
        from_windows = data[:2] in (b"\xff\xfe", b"\xfe\xff")
        table = tomllib.loads(data.decode("utf-16" if from_windows else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None
    if list(table) == ["study"] and isinstance(table["study"], dict):
        table = table["study"]
    settings = {}
    for key, value in table.items():
        name = _PLURALS.get(key, key.replace("-", "_"))
        if name in settings:
            raise InputError(f"{path} sets {name} twice")
        settings[name] = [value] if key == "pair" else value
    check_names(settings, known, f"{path}: ")
    return settings


def check_names(settings: Mapping[str, Any], known: Sequence[str], where: str = "") -> None:
    """Refuse the `settings` that are not `known`. `where` names their file, if they have one."""
    if "seconds" in settings:
        raise UsageError(
            f"{where}a study is limited in moves, not seconds, so that it repeats on any machine"
        )
    of_optimize = {each.name: each.flag for each in (*Model.options(), *Question.options())}
    for name in settings:
        if name in known:
            continue
        if name in of_optimize and name not in _PLURALS:
            advice = next((text for names, text in _INSTEAD if name in names), _COMPARE)
            said = name if where else of_optimize[name]
            raise UsageError(f"{where}a study does not take {said}. {advice}")
        hint = nearest(name, known) or f" (choose from {', '.join(known)})"
        raise UsageError(f"{where}a study has no setting {name!r}{hint}")
