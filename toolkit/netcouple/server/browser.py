"""Neo4j Browser: its style, its favourites, and an address that draws a run."""

import json
import os
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, urlencode

from netcouple.queries.saved import SavedQuery
from netcouple.resources import cypher_folder

# (fill, border), from Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = (
    ("#0072B2", "#004F7C"),
    ("#D55E00", "#954200"),
    ("#009E73", "#006E50"),
    ("#CC79A7", "#8F5575"),
    ("#E69F00", "#A16F00"),
    ("#56B4E9", "#3C7EA3"),
)
# Each time that the colours start again, nodes get a thick border of the next of these.
RINGS = ("#000000", "#D9DCE1", "#F0E442")


def drawing() -> SavedQuery:
    """The query that draws a run."""
    return SavedQuery.read(cypher_folder() / "browser" / "draw-run.cypher")


def style(networks: Iterable[str] = ()) -> str:
    """The GraSS, with a fixed colour for each of `networks`.

    Browser colours every label that has no colour, and the last rule wins. So the file has a rule
    for each label that all networks share, which keeps it ahead of the networks' own labels.
    """
    text = (cypher_folder() / "browser" / "style.grass").read_text(encoding="utf-8")
    # GraSS cannot quote a label, so Browser is left to colour a network with any other name.
    plain_names = (name for name in networks if re.fullmatch(r"[\w.+-]+", name))
    for index, name in enumerate(plain_names):
        turn, place = divmod(index, len(COLOURS))
        fill, border = COLOURS[place]
        rules = {"color": fill, "border-color": border}
        if turn:
            rules |= {"border-color": RINGS[(turn - 1) % len(RINGS)], "border-width": "7px"}
        label = "Net_" + name.replace(".", "\\.")
        body = "".join(f"  {name}: {value};\n" for name, value in rules.items())
        text += f"node.{label} {{\n{body}}}\n"
    return text


def connect_commands() -> str:
    """What Browser does on logging in. Left to itself, it would add other runs' links."""
    rules = {
        selector: dict(re.findall(r'([\w-]+): "?(.*?)"?;', body))
        for selector, body in re.findall(r"(\S+) \{\n(.*?)\n\}", style(), re.DOTALL)
    }
    return f"config autoComplete: false; style {json.dumps(rules)}"


def write_drop_ins(
    folder: Path, networks: Iterable[str], queries: Iterable[SavedQuery]
) -> tuple[Path, Path]:
    """Files in `folder` to drop on Browser: a style for `networks`, `queries` as favourites."""
    folder.mkdir(parents=True, exist_ok=True)
    grass, favourites = folder / "netcouple.grass", folder / "netcouple-favourites.zip"
    grass.write_text(style(networks), encoding="utf-8")
    with zipfile.ZipFile(favourites, "w") as archive:
        for saved in queries:
            archive.writestr(f"netcouple/{saved.name}.cypher", saved.filled_in({}))
    return grass, favourites


def address(browser: str, uri: str, username: str, database: str | None, cypher: str) -> str:
    """The page `browser`, with `uri`, `username`, `database` and `cypher` filled in."""
    fields = {
        "dbms": uri.replace("://", f"://{quote(username, safe='')}@", 1),
        **({"db": database} if database else {}),
        "cmd": "edit",
        "arg": cypher.strip(),
    }
    return f"{browser}?{urlencode(fields, quote_via=quote)}"


def open_on_desktop(url: str) -> bool:
    """Open `url`. False where there is no desktop, or no web browser on it."""
    wanted = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    if sys.platform not in ("darwin", "win32") and not any(map(os.environ.get, wanted)):
        return False
    # In a process of its own, since a browser may print, or keep its caller waiting.
    script = "import sys, webbrowser; sys.exit(not webbrowser.open(sys.argv[1]))"
    opener = subprocess.Popen(
        [sys.executable, "-I", "-c", script, url],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    with suppress(subprocess.TimeoutExpired):
        opener.wait(5)
    return not opener.returncode
