"""A file of corrections: links between ASes to add, relabel or remove.

A row is two ASes and what the first is to the second, by CAIDA's code or in words.
"""

import re
from typing import NamedTuple

from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.formats.relationships import Link
from netcouple_importers.internet.correction_words import (
    AS,
    MEANING_OF,
    ROLES,
    Statement,
    may_be_reversed,
    meaning_of,
    statement_in,
    with_named_provider,
    words_in,
)
from netcouple_importers.text.headers import key
from netcouple_importers.text.ids import BadId, as_number, as_numbers
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import BLANKS, TITLE_LINES, Table, read_table
from netcouple_importers.wording import shown

Ends = tuple[str, str]  # two AS numbers, the lesser text first

_AS_COLUMN = re.compile(
    r"(provider|customer|peer|neighbou?r|from|to|source|target|first|second|a|b|as|asn)"
    r"(asn?)?[12ab]?"
)
_SECOND_COLUMN = re.compile(r"(to|target|second|neighbo).*|peer(asn?)?|.*[2b]")
_WORD_COLUMN = re.compile(r"rel|relation(ship)?|type|label|code|action|change")
_NEW_COLUMN = re.compile(
    r"(new|correct|corrected)(rel|relation(ship)?|type|label|code)?|after|now|becomes|altered"
)
_OLD_COLUMN = re.compile(
    r"(old|former|previous|current)(rel|relation(ship)?|type|label|code)?|before|was|inthedata"
)
_REMARK_COLUMN = re.compile(r"(note|remark|comment|reason|description)s?|why|source|date|since")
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
        if header := _header_in(table.source, row, table.lines[index]):
            table.skip_titles(index)
            table.remove(0, 1)
            return header
        words = words_in(" ".join(row))
        numbers = [word for word in words if AS.fullmatch(word)]
        if numbers and (words[0] in numbers or any(map(MEANING_OF.get, words))):
            table.skip_titles(index)
            break
        if len(row) > 3 and table.separator != BLANKS and _columns(_OLD_COLUMN, row):
            raise _unclear_columns(table.source, table.lines[index])
    return None


def _columns(pattern: re.Pattern[str], row: list[str]) -> list[int]:
    return [at for at, cell in enumerate(row) if pattern.fullmatch(key(cell))]


def _unclear_columns(source: Source, line: int) -> ImporterError:
    return source.error(
        "cannot tell which columns to read: name them 'a', 'b' and 'relationship'", line
    )


def _header_in(source: Source, row: list[str], line: int) -> _Header | None:
    names = list(map(key, row))
    ases, words = _columns(_AS_COLUMN, row), _word_columns(row)
    numbers = [at for at, name in enumerate(names) if AS.fullmatch(name)]
    # 'as1,as2' could be a link too, and 'change 10 20 to provider' is no header.
    is_a_link = len(numbers) > 1 and not (words and set(numbers) <= set(ases))
    if len(ases) < 2 or is_a_link:
        return None
    provider = None
    if len(ases) > 2 and "provider" in names and "customer" not in names:
        ases.remove(provider := names.index("provider"))
    ases = sorted(ases[:2], key=lambda at: bool(_SECOND_COLUMN.fullmatch(names[at])))
    roles = [re.sub(r"asn?$", "", names[at]) for at in ases]
    first_is = roles[0] if set(roles) == {"provider", "customer"} else ""
    if not words:
        taken = (*ases, provider, *_columns(_REMARK_COLUMN, row))
        words = [at for at in range(3 if first_is else max(3, len(row))) if at not in taken]
        if len(words) > 1 or set(words) & set(_columns(_OLD_COLUMN, row)):
            raise _unclear_columns(source, line)
    return _Header(
        ases,
        words,
        provider,
        first_is,
        names_neighbour=roles[1].startswith(("neighbo", "peer")) and "peer" not in roles[0],
    )


def _word_columns(row: list[str]) -> list[int]:
    """That of the action first. A column of new labels makes any other one that of the old."""
    named = _columns(_WORD_COLUMN, row)
    actions = [at for at in named if key(row[at]) in ("action", "change")]
    return actions + (_columns(_NEW_COLUMN, row) or [at for at in named if at not in actions])


def _statement_under(header: _Header, row: list[str]) -> Statement:
    ases = [row[at] for at in header.ases if at < len(row) and row[at]]
    words = [word for at in header.words if at < len(row) for word in words_in(row[at])]
    words = [word.removesuffix(".0") for word in words]
    if header.provider is not None and any(row[header.provider :][:1]):
        words = [word for word in words if word != "transit"]
        words += [*words_in(row[header.provider]), "provides"]
    # A further column that holds just one of the ASes may be meant to name the provider.
    read = range(len(row)) if header.first_is else (*header.ases, *header.words)
    others = [[cell] for at, cell in enumerate(row) if at not in read and as_number(cell)]
    return Statement(ases, words, ["A", "B", *words], others)


def _parse(
    table: Table, header: _Header | None, row: list[str], line: int
) -> tuple[list[str], str]:
    """The two ASes of a `row` as they are written, and what the first is to the second."""
    source, found = table.source, shown(table.separator.join(row))
    if header:
        said = _statement_under(header, row)
    else:
        said = statement_in((BLANKS if table.separator == BLANKS else ",").join(row))
    if len(said.ases) < 2:
        raise source.error(f"expected a row such as {_EXAMPLES}, but found {found}", line)
    said = said._replace(words=with_named_provider(said.ases, said.words))
    if unknown := [word for word in said.words if word not in MEANING_OF]:
        raise source.error(
            f"the relationship {shown(unknown[0])} is not provider (-1), customer, peer (0), "
            "sibling (2) or remove",
            line,
        )
    meaning = meaning_of(said.words, header.first_is if header else "")
    if not meaning:
        raise source.error(f"{found} must give one relationship, as in {_EXAMPLES}", line)
    of_either = header and header.names_neighbour and set(said.words) & set(ROLES)
    if meaning in ("provider", "customer") and (of_either or may_be_reversed(said)):
        raise source.error(
            f"either AS could be the provider in {found}: write p2c if it is the first, "
            "or else c2p",
            line,
        )
    for remark in said.remarks:
        if len(remark) == 1 and MEANING_OF.get(remark[0]) not in (None, "", meaning):
            source.note(f"{shown(remark[0])} follows the relationship, so it is a remark", line)
    return said.ases, meaning
