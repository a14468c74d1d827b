"""Fetches the file at a URL within the size limit, unless a copy of it is still current."""

import hashlib
import http.client
from collections.abc import Callable
from typing import BinaryIO, NamedTuple

from urllib3 import BaseHTTPResponse

from netcouple_importers import limits
from netcouple_importers.errors import ImporterError, UnavailableError
from netcouple_importers.text.connections import Failure, Outage, basic_login, get
from netcouple_importers.text.copies import Validators
from netcouple_importers.text.redirects import Target
from netcouple_importers.text.urls import public_url

Report = Callable[[int, int | None], None]

TIMEOUT = 60  # seconds of silence from the server
REDIRECTS = 10
_CHUNK = 2**16
# A body is asked for and saved as it is, so that its hash is the file's. Readers know gzip and
# Zstandard by their content and unpack them within the limit, but not these.
_UNREAD_ENCODINGS = ("br", "compress", "deflate")


class Fetched(NamedTuple):
    """What a server said of the file that it sent."""

    # It marked the end, by a length or by chunks. If it only hangs up, a cut looks the same.
    is_checked: bool
    validators: Validators | None


def fetch(
    url: str, label: str, file: BinaryIO, report: Report, known: Validators | None = None
) -> Fetched | None:
    """Write the body at `url` to `file`, and tell `report` the bytes so far and their total.

    Errors call the URL `label`. Returns None, and writes nothing, if the server says that the copy
    with the `known` validators is current.
    """
    try:
        return _follow(Target.of(url), file, report, known)
    except Outage as error:
        raise UnavailableError(f"{label}: {error}") from None
    except Failure as error:
        raise ImporterError(f"{label}: {error}") from None


def _follow(
    target: Target, file: BinaryIO, report: Report, known: Validators | None
) -> Fetched | None:
    for _ in range(1 + REDIRECTS):
        conditions = _conditions(target, known)
        headers = {"User-Agent": "netcouple", "Accept-Encoding": "identity", **conditions}
        if target.login:
            headers["Authorization"] = basic_login(target.login)
        with get(target.address, headers, TIMEOUT) as response:
            if location := response.get_redirect_location():
                target = target.redirected(location)  # its body is never read
            elif response.status == 304 and conditions:
                return None
            else:
                _check(response, target)
                return Fetched(_save(response, file, report), _validators(response, target))
    raise Failure(f"the server redirects more than {REDIRECTS} times")


def _conditions(target: Target, known: Validators | None) -> dict[str, str]:
    if known is None or known.address != _hashed(target):
        return {}
    headers = {"If-None-Match": known.etag, "If-Modified-Since": known.last_modified}
    return {name: value for name, value in headers.items() if value}


def _validators(response: BaseHTTPResponse, target: Target) -> Validators | None:
    etag, modified, now = (
        value if (value := response.headers.get(name, "")).isprintable() else ""
        for name in ("ETag", "Last-Modified", "Date")
    )
    if modified == now:  # it may change again within this second, and keep its date
        modified = ""
    return Validators(_hashed(target), etag, modified) if etag or modified else None


def _hashed(target: Target) -> str:
    return hashlib.sha256(target.address.encode()).hexdigest()[:24]


def _check(response: BaseHTTPResponse, target: Target) -> None:
    status = response.status
    answered = f"the server answered {status} {http.client.responses.get(status, '')}".strip()
    if status >= 500 or status in (408, 429):
        raise Outage(answered)
    if status in (401, 403) and target.has_lost_login:
        raise Failure(
            f"{answered} after a redirect to {public_url(target.address)}; "
            "a password goes to no other scheme, host or port"
        )
    if status >= 300:
        raise Failure(answered)
    if status != 200:  # 206 is a part of the file, and 202 a promise of it
        raise Failure(f"the server answered {status}, not with the whole file")
    encoding = response.headers.get("Content-Encoding", "").lower()
    if encoding in _UNREAD_ENCODINGS:
        raise Failure(f"the server packed it as {encoding!r}, unasked; download it another way")


def _save(response: BaseHTTPResponse, file: BinaryIO, report: Report) -> bool:
    """Returns whether the body's end was marked."""
    total, done = response.length_remaining, 0
    while max(done, total or 0) <= limits.most_bytes():
        report(done, total)
        if not (chunk := response.read1(_CHUNK, decode_content=False)):
            break
        file.write(chunk)
        done += len(chunk)
    else:
        raise Failure(f"too large: past the limit of {limits.most_bytes() // 2**20:,} MiB")
    if total is None:
        report(done, done)
    return total is not None or response.chunked
