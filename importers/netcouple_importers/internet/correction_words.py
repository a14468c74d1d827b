"""What the words of a correction say that its first AS is to its second."""

import re
from typing import NamedTuple

from netcouple_importers.text.ids import as_number

_MEANINGS = {
    "provider": "-1 provider transit p2c upstream provides",
    "customer": "customer c2p downstream buys",
    "peer": "0 peer peers peering p2p",
    "sibling": "2 sibling siblings s2s",
    "none": "none remove removed delete deleted drop",
    "": "add added relabel change set is are a an the of and to with from for as link between",
}
MEANING_OF = {word: meaning for meaning, words in _MEANINGS.items() for word in words.split()}
AS = re.compile(r"(asn?)?\d[\d.,]*(e\+\d+)?")
ROLES = ("provider", "customer", "upstream", "downstream", "transit")
_DIRECTED = (*ROLES, "provides", "buys")  # unlike a code, these turn with the words around them
# In a row's shape, A and B are its ASes, and R is one of `_DIRECTED`.
_TURNED = re.compile(
    r"R.* (is|are)\b"  # 2497's provider is 10026
    r"|R (of|for|to|with) A"  # the provider of 2497: 10026
    r"|A( \w+)* (to|with|and|of|for|from) R.* B"  # 2497 with provider 10026
    r"|^(?!.*buys).*\bfrom (?!A)"  # 2497 transit from 10026
)


class Statement(NamedTuple):
    """A row in its parts."""

    ases: list[str]  # as they are written
    words: list[str]  # that say what to do
    order: list[str]  # those two as they come, with 'A' and 'B' for the ASes
    remarks: list[list[str]]  # the words of each further cell


def words_in(cell: str) -> list[str]:
    """In lower case, with 'AS 7' as one word."""
    text = re.sub(r"\b(asn?) (?=\d)", r"\1", cell.casefold().replace("\u2212", "-"))
    text = re.sub(r"(?<=\d)-(?=as\d|\d)|(?<=[a-z])[-_](?=[a-z])|\.$", " ", text)
    return re.findall(r"[^\s,;|:]+", text.replace("no link", "none"))


def statement_in(text: str) -> Statement:
    """A remark starts after the cell that completes it, or there at a word that is not ours."""
    found = Statement([], [], [], [])

    def is_complete() -> bool:
        return len(found.ases) == 2 and any(map(MEANING_OF.get, found.words))

    for cell in map(words_in, re.split(r"[,;|\t]", text.partition("#")[0])):
        for at, word in enumerate(cell):
            if is_complete() and (at == 0 or word not in MEANING_OF):
                found.remarks.append(cell[at:])
                break
            if len(found.ases) < 2 and AS.fullmatch(word):
                found.order.append("AB"[len(found.ases)])
                found.ases.append(word)
            else:
                found.order.append(word)
                found.words.append(word.removesuffix(".0"))
    return found


def with_named_provider(ases: list[str], words: list[str]) -> list[str]:
    """'10026 provides', as `sensitivity` prints it, becomes 'p2c' or 'c2p'."""
    at = words.index("provides") if "provides" in words else 0
    if at and set(words[at + 1 :]) <= {"transit"} and (named := as_number(words[at - 1])):
        for cell, code in zip(ases, ("p2c", "c2p"), strict=True):
            if as_number(cell) == named:
                return [*words[: at - 1], code]
    return words


def may_be_reversed(said: Statement) -> bool:
    """Whether its words, or an AS that it names again, could make the other AS the provider."""
    if not set(said.words) & set(_DIRECTED):
        return False
    again = {as_number(word) for remark in said.remarks for word in remark} - {None}
    marks = {word: "R" for word in _DIRECTED if word != "buys"}
    shape = " ".join(marks.get(one, one) for one in said.order if one not in ("a", "an", "the"))
    return bool(again & set(map(as_number, said.ases)) or _TURNED.search(shape))


def meaning_of(words: list[str], by_header: str = "") -> str:
    """'provider', 'customer', 'peer', 'sibling' or 'none'. Empty if they give none, or several."""
    in_turn = [MEANING_OF[word] for word in words if MEANING_OF[word]]
    meanings = set(in_turn)
    if "none" in meanings:  # 'remove ... peering' is plain, and 'peering, removed by them' is not
        return "none" if in_turn[0] == "none" else ""
    if "buys" in words:
        others = {MEANING_OF[word] for word in words if word != "transit"} | {by_header}
        return "customer" if others <= {"customer", ""} else ""
    if by_header and (meanings <= {by_header} or {"transit", "-1"} & set(words)):
        return by_header
    if by_header and meanings & {"provider", "customer"}:
        return ""
    if {"provider", "customer"} <= set(words):  # as in 'provider-to-customer'
        return min("provider", "customer", key=words.index)
    return meanings.pop() if len(meanings) == 1 else ""
