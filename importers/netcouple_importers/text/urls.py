"""The parts of an http(s) URL, and which of them are secrets.

In doubt, a parameter is a secret: one that was left out can be given again, but one that was stored
cannot be taken back.
"""

import os
import re
from urllib.parse import unquote

PathLike = str | os.PathLike[str]

_URL = re.compile(r"(https?)://?(?=[^/])", re.I)  # pathlib folds the two slashes into one
_SECRET_NAME = re.compile(
    r"token|secret|passw|passphrase|passcode|pwd|credential|signature|sess(ion|id)|jwt|bearer|hmac"
    r"|(key|keyid|auth|authorization|login)s?\b"
    r"|\b(sig|sign|sas|pass|pw|pin|psk|otp|user|username|sid|ticket|cookie|appid)\b"
)
# What S3, CloudFront, Google Cloud Storage and Azure put beside a signature. Alone, these are
# ordinary names.
_SIGNATURE = re.compile(r"(x-\w+-)?signature|sig")
_BESIDE_A_SIGNATURE = re.compile(
    r"x-(amz|goog|oss)-.*|expires|policy|googleaccessid"
    r"|s([eiprstv]|dd|es|ip|pr|rt|[au]oid|cid|k([estv]|oid|tid))"
)
_LOOKS_RANDOM = re.compile(
    r"(?<![^\W_])(?=[a-zA-Z]*\d)(?=\d*[a-zA-Z])[a-zA-Z\d]{16}"  # hex and the like
    r"|(?<![\w+-])(?=[\w+-]*\d)(?=[\w+-]*[a-z])(?=[\w+-]*[A-Z])[\w+-]{24}"  # base64
    r"|[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-[\da-fA-F]{12}"
)
# These look random too, but choose a version of the file.
_VERSIONS = ("commit", "ref", "rev", "revision", "version", "versionid")


def is_url(text: PathLike) -> bool:
    """Whether `text` is an http or https URL rather than a path."""
    return bool(_URL.match(os.fspath(text)))


def whole_url(url: PathLike) -> str:
    """`url` as it is fetched: with its secrets, and without a fragment."""
    return _with_both_slashes(url).partition("#")[0]


def public_url(url: PathLike) -> str:
    """`url` as it may be printed or stored: no user, no password and no secret in its query."""
    address, parameters = _split(url)
    kept = "&".join(_public(parameters))
    return f"{address}?{kept}" if kept else address


def file_name(url: PathLike) -> str:
    """The last part of the path of `url`, or its host."""
    return unquote(_split(url)[0].rstrip("/").rpartition("/")[2])


def loses_parameters(url: PathLike) -> bool:
    """Whether `public_url` leaves out any of the query of `url`."""
    parameters = _split(url)[1]
    return _public(parameters) != parameters


def repeats_a_key(url: str, other: str) -> bool:
    """Whether `other` holds a parameter of `url` that is a secret by its name."""
    keys = filter(_is_named_secret, map(_decoded, _split(url)[1]))
    return any(key in _decoded(other) for key in keys)


def _with_both_slashes(url: PathLike) -> str:
    return _URL.sub(r"\1://", os.fspath(url).strip(), count=1)


def _split(url: PathLike) -> tuple[str, list[str]]:
    """The address without its login, and the parameters of its query as they are written."""
    # A password may hold a bare ? or #, but after ?name= an @ belongs to the query.
    login = r"^(\w+://)(?:[^/?]|\?(?![^/@]*=))*@"
    bare = re.sub(login, r"\1", _with_both_slashes(url))
    # What is left of a password with a bare slash in it reads as a port that is no number.
    bare = re.sub(r"^(\w+://)[^/?#\[]*:(?!\d*([/?#]|$)).*@", r"\1", bare)
    address, _, query = bare.partition("#")[0].partition("?")
    address = re.sub(r";[^/;]*", lambda part: "" if _is_named_secret(part[0]) else part[0], address)
    return address, [parameter for parameter in query.split("&") if parameter]


def _public(parameters: list[str]) -> list[str]:
    is_signed = any(_SIGNATURE.fullmatch(_name(parameter)) for parameter in parameters)
    return [
        parameter
        for parameter in parameters
        if not _may_be_secret(parameter)
        and not (is_signed and _BESIDE_A_SIGNATURE.fullmatch(_name(parameter)))
    ]


def _may_be_secret(parameter: str) -> bool:
    text = _decoded(parameter)
    if _is_named_secret(text) or re.search(r"://[^/]*@", text):
        return True
    if _name(parameter) == "code":  # OAuth's and Azure's, unless it is a country's
        return len(text.partition("=")[2]) > 3
    return _name(parameter) not in _VERSIONS and bool(_LOOKS_RANDOM.search(text))


def _is_named_secret(text: str) -> bool:
    """Every name in it counts: it may hold a further URL, or parameters between semicolons."""
    for name in re.findall(r"(?<![^=&;?/])([^=&;?/]+)=", text):
        words = re.sub(r"_|(?<=[a-z])(?=[A-Z\d])", " ", name)
        if _SECRET_NAME.search(words.lower()) or _SECRET_NAME.search(name.lower()):
            return True
    return False


def _name(parameter: str) -> str:
    return unquote(parameter.partition("=")[0]).lower()


def _decoded(text: str) -> str:
    return unquote(unquote(text))  # a URL inside a URL is encoded twice
