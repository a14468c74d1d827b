"""Finding the hops of a MATCH by its brackets, in any dialect, and matching them one at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from netcouple.interpreter.tokens import Token, tokenize

_DEPTH = {**dict.fromkeys("([{", 1), **dict.fromkeys(")]}", -1)}


@dataclass
class WrittenPath:
    """The tokens of each node pattern, and of each relationship pattern between them."""

    named: bool = False
    nodes: list[list[Token]] = field(default_factory=list)
    hops: list[list[Token]] = field(default_factory=list)


@dataclass
class WrittenMatch:
    keyword: Token
    divisible: bool  # it is neither OPTIONAL nor in a subquery
    paths: list[WrittenPath]


def match_patterns(tokens: list[Token]) -> Iterator[WrittenMatch]:
    depth = 0
    for place, token in enumerate(tokens):
        depth += _DEPTH.get(token.key, 0)
        before = tokens[place - 1].key if place else ""
        if token.key == "MATCH" and before not in (".", "ON"):
            divisible = depth == 0 and before != "OPTIONAL"
            yield WrittenMatch(token, divisible, _paths(tokens[place + 1 :]))


def _paths(tokens: list[Token]) -> list[WrittenPath]:
    paths, depth = [WrittenPath()], 0
    part: list[Token] = []
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        path = paths[-1]
        if depth == 0:
            if token.key == "(":
                path.nodes.append(part := [])
            elif token.key in ("-", "<", ">", "["):
                if len(path.hops) < len(path.nodes):
                    path.hops.append(part := [])
            elif token.key == ",":
                paths.append(WrittenPath())
                continue
            elif not path.nodes and "=" in (token.key, following and following.key):
                path.named = True
                continue
            else:
                break
        depth += _DEPTH.get(token.key, 0)
        part.append(token)
    return paths


def one_hop_at_a_time(statement: str) -> str:
    """The same statement with `WITH *` between its hops, so that Ladybug joins them in turn."""
    tokens = tokenize(statement)
    # A name given to a node in the middle of a path would be a column of `RETURN *`.
    starred = any(a.key in ("RETURN", "DISTINCT") and b.key == "*" for a, b in pairwise(tokens))
    edits: list[tuple[int, int, str]] = []
    bound = False
    for match in match_patterns(tokens):
        if not match.divisible:
            continue
        for place, path in enumerate(match.paths):
            if bound and path.nodes:
                start = path.nodes[0][0] if place else match.keyword
                edits += _before_path(tokens, start, first=not place)
            for node in [] if path.named else path.nodes[1 : len(path.hops)]:
                name = node[1].text if node[1].kind in ("word", "quoted") else ""
                if not name and not starred:
                    name = f"_node{node[0].start}"
                    edits.append((node[0].end, node[0].end, name))
                if name:
                    edits.append((node[-1].end, node[-1].end, f" WITH * MATCH ({name})"))
            bound = bound or any(
                node[1].kind in ("word", "quoted") for node in path.nodes if node[1:]
            )
    for begin, end, text in sorted(edits, reverse=True):
        statement = statement[:begin] + text + statement[end:]
    return statement


def _before_path(tokens: list[Token], start: Token, first: bool) -> list[tuple[int, int, str]]:
    if first:
        return [(start.start, start.start, "WITH * ")]
    comma = next(token for token in reversed(tokens[: tokens.index(start)]) if token.key == ",")
    return [(comma.start, comma.end, " WITH * MATCH ")]
