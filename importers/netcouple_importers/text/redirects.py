"""Where a request goes, redirect after redirect, and how far its credentials go with it."""

import string
from dataclasses import dataclass, replace
from urllib.parse import quote, urljoin, urlsplit

from urllib3.util import parse_url

from netcouple_importers.text.connections import Failure
from netcouple_importers.text.urls import public_url, repeats_a_key

_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True)
class Target:
    """One of the addresses that a URL leads to."""

    url: str  # as the user gave it
    address: str  # in ASCII, without a login
    login: str  # 'user:password', until a redirect leaves the scheme, host and port of `url`
    has_lost_login: bool = False

    @classmethod
    def of(cls, url: str) -> "Target":
        """The first address of `url`."""
        try:
            return cls(url, _address(url), urlsplit(url).netloc.rpartition("@")[0])
        except ValueError:
            raise Failure("is not a valid URL") from None

    def redirected(self, location: str) -> "Target":
        """The next address, given an answer's Location header."""
        try:
            # A header's bytes arrive as Latin-1, whatever they were.
            escaped = quote(location.strip(), safe=string.punctuation, encoding="latin-1")
            address = _address(urljoin(self.address, escaped))
        except ValueError:
            raise Failure("the server redirects to what is not an http or https URL") from None
        if _origin(address) == _origin(self.address):
            return replace(self, address=address)
        # Taking the key out could change the answer without a word.
        if repeats_a_key(self.url, address):
            raise Failure(
                f"the server redirects to {public_url(address)} with this URL's key, which goes "
                "to no other scheme, host or port; if you trust that address, use it instead"
            )
        return Target(self.url, address, "", self.has_lost_login or bool(self.login))


def _address(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in _PORTS or not parts.hostname:
        raise ValueError
    host = parts.netloc.rpartition("@")[2]
    if not host.isascii():
        name, colon, port = host.partition(":")
        host = name.encode("idna").decode() + colon + port
    path, query = (quote(part, safe=string.punctuation) for part in (parts.path, parts.query))
    return parse_url(parts._replace(netloc=host, path=path, query=query, fragment="").geturl()).url


def _origin(address: str) -> tuple[str | None, str | None, int]:
    """As urllib3 reads it, since that decides where it connects."""
    parts = parse_url(address)
    return parts.scheme, parts.host, parts.port or _PORTS[str(parts.scheme)]
