"""A file of corrections: links between ASes to add, relabel or remove.

A row is two ASes and what the first is to the second, by CAIDA's code or in words.
"""

import re
from typing import NamedTuple

from netcouple_importers.graphs.formats.relationships import Link
from netcouple_importers.text.headers import key
from netcouple_importers.text.ids import BadId, as_number, as_numbers
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import TITLE_LINES, Table, read_table
from netcouple_importers.wording import shown

Ends = tuple[str, str]  # two AS numbers, the lesser text first

_MEANINGS = {
    "provider": "-1 provider transit p2c upstream provides",
    "customer": "customer c2p downstream buys",
    "peer": "0 peer peers peering p2p",
    "sibling": "2 sibling siblings s2s",
    "none": "none remove removed delete deleted drop",
    "": "add added relabel change set is are a an the of and to with from for as link between",
}
_MEANING_OF = {word: meaning for meaning, words in _MEANINGS.items() for word in words.split()}
_AS = re.compile(r"(asn?)?\d[\d.,]*(e\+\d+)?")
_AS_COLUMN = re.compile(
    r"(provider|customer|peer|neighbou?r|from|to|source|target|first|second|a|b|as|asn)"
    r"(asn?)?[12ab]?"
)
_SECOND_COLUMN = re.compile(r"(to|target|second|neighbo).*|peer(asn?)?|.*[2b]")
_WORD_COLUMN = re.compile(r"rel|relation(ship)?|type|label|code|action|change")
_EXAMPLES = "'2497,10026,peer', '2497|10026|-1' or '2497,10026,remove'"


class Correction(NamedTuple):
    """What is to lie between two ASes: a `link`, or None."""

    ends: Ends
    link: Link | None
    line: int


class _Header(NamedTuple):
    ases: list[int]  # the columns of the two ends
    words: list[int]  # and those that say what to do
    provider: int | None  # a third column, which names one of the two
    first_is: str  # the meaning of a row that has no other
    names_neighbour: bool


def ends_of(one: str, other: str) -> Ends:
    """The key of a link, whichever way it points."""
    return (one, other) if one < other else (other, one)


def read_corrections(source: Source) -> list[Correction]:
    """The corrections in `source`, one for each pair of ASes."""
    table = read_table(source, lenient=True)
    header = _take_header(table)
    rows = {line: _parse(table, header, row, line) for line, row in table}
    if not rows:
        raise source.error(f"has no corrections; write rows such as {_EXAMPLES}")
    try:
        numbers = as_numbers({cell for ases, _ in rows.values() for cell in ases})
    except BadId as error:
        line = next(line for line, (ases, _) in rows.items() if error.text in ases)
        raise source.error(str(error), line) from None
    corrections: dict[Ends, Correction] = {}
    for line, (ases, meaning) in rows.items():
        first, second = (numbers[cell] for cell in ases)
        if first == second:
            raise source.error(f"AS{first} cannot have a link to itself", line)
        new = Correction(ends_of(first, second), _link(first, second, meaning), line)
        if (earlier := corrections.setdefault(new.ends, new)).link != new.link:
            cause = f"says otherwise of AS{first} and AS{second} than line {earlier.line}"
            raise source.error(cause, line)
    return list(corrections.values())


def _link(first: str, second: str, meaning: str) -> Link | None:
    if meaning == "provider":
        return first, second, "transit"
    if meaning == "customer":
        return second, first, "transit"
    return None if meaning == "none" else (*ends_of(first, second), meaning)


def _take_header(table: Table) -> _Header | None:
    """Remove it from `table`, and any title above the rows."""
    for index, row in enumerate(table.rows[:TITLE_LINES]):
        if header := _header_in(row):
            table.skip_titles(index)
            table.remove(0, 1)
            return header
        words = _words(" ".join(row))
        numbers = [word for word in words if _AS.fullmatch(word)]
        if numbers and (words[0] in numbers or any(map(_MEANING_OF.get, words))):
            table.skip_titles(index)
            break
    return None


def _header_in(row: list[str]) -> _Header | None:
    names = list(map(key, row))
    ases = [at for at, name in enumerate(names) if _AS_COLUMN.fullmatch(name)]
    words = [at for at, name in enumerate(names) if _WORD_COLUMN.fullmatch(name)]
    could_be_a_link = sum(bool(_AS.fullmatch(name)) for name in names) > 1  # as 'as1,as2' could
    if len(ases) < 2 or (could_be_a_link and not words):
        return None
    provider = None
    if len(ases) > 2 and "provider" in names and "customer" not in names:
        ases.remove(provider := names.index("provider"))
    ases = sorted(ases[:2], key=lambda at: bool(_SECOND_COLUMN.fullmatch(names[at])))
    roles = [re.sub(r"asn?$", "", names[at]) for at in ases]
    return _Header(
        ases,
        words or [at for at in range(3) if at not in (*ases, provider)],
        provider,
        first_is=roles[0] if set(roles) == {"provider", "customer"} else "",
        names_neighbour=roles[1].startswith(("neighbo", "peer")) and "peer" not in roles[0],
    )


def _words(cell: str) -> list[str]:
    text = re.sub(r"\b(asn?) (?=\d)", r"\1", cell.casefold().replace("\u2212", "-"))
    text = re.sub(r"(?<=\d)-(?=as\d|\d)|(?<=[a-z])[-_](?=[a-z])|\.$", " ", text)
    return re.findall(r"[^\s,;|:]+", text.replace("no link", "none"))


def _parse(
    table: Table, header: _Header | None, row: list[str], line: int
) -> tuple[list[str], str]:
    """The two ASes of a `row` as they are written, and a key of `_MEANINGS`."""
    source, found = table.source, shown(table.separator.join(row))
    if header:
        ases = [row[at] for at in header.ases if at < len(row) and row[at]]
        words = [word for at in header.words if at < len(row) for word in _words(row[at])]
        if header.provider is not None and any(row[header.provider :][:1]):
            words = [word for word in words if word != "transit"]
            words += [*_words(row[header.provider]), "provides"]
    else:
        ases, words = _ases_and_words(row)
    if len(ases) < 2:
        raise source.error(f"expected a row such as {_EXAMPLES}, but found {found}", line)
    words = [word.removesuffix(".0") for word in _with_named_provider(ases, words)]
    if unknown := [word for word in words if word not in _MEANING_OF]:
        raise source.error(
            f"the relationship {shown(unknown[0])} is not provider (-1), customer, peer (0), "
            "sibling (2) or remove",
            line,
        )
    if header and header.names_neighbour and (role := _role_in(words)):
        raise source.error(
            f"either AS could be the {role}: write p2c if the first is the provider, or else c2p",
            line,
        )
    meaning = _meaning(words, header.first_is if header else "")
    if not meaning:
        raise source.error(f"{found} must give one relationship, as in {_EXAMPLES}", line)
    return ases, meaning


def _with_named_provider(ases: list[str], words: list[str]) -> list[str]:
    """'10026 provides', as `sensitivity` prints it, becomes 'p2c' or 'c2p'."""
    if words[-1:] == ["provides"] and len(words) > 1 and (named := as_number(words[-2])):
        for cell, code in zip(ases, ("p2c", "c2p"), strict=True):
            if as_number(cell) == named:
                return [*words[:-2], code]
    return words


def _role_in(words: list[str]) -> str | None:
    roles = ("provider", "customer", "upstream", "downstream", "transit")
    return next((word for word in words if word in roles), None)


def _ases_and_words(row: list[str]) -> tuple[list[str], list[str]]:
    """Once a row has said what to do, other words are a remark, such as serial-2's source."""
    ases: list[str] = []
    words: list[str] = []
    for word in _words(" ".join(row).partition("#")[0]):
        if len(ases) < 2 and _AS.fullmatch(word):
            ases.append(word)
        elif len(ases) == 2 and word not in _MEANING_OF and any(map(_MEANING_OF.get, words)):
            break
        else:
            words.append(word)
    return ases, words


def _meaning(words: list[str], by_header: str) -> str:
    """Empty if the `words` give none, or several."""
    meanings = {_MEANING_OF[word] for word in words} - {""}
    if "none" in meanings:
        return "none"
    if "buys" in words:
        return "customer"
    if by_header and (meanings <= {by_header} or {"transit", "-1"} & set(words)):
        return by_header
    if by_header and meanings & {"provider", "customer"}:
        return ""
    if {"provider", "customer"} <= set(words):  # as in 'provider-to-customer'
        return min("provider", "customer", key=words.index)
    return meanings.pop() if len(meanings) == 1 else ""
