"""One GET with urllib3, through the environment's proxy, and its failures in plain words."""

import http.client
import logging
import ssl
import threading
import urllib.request
from collections.abc import Iterator
from contextlib import closing, contextmanager
from urllib.parse import unquote, urlsplit

import urllib3
from urllib3 import exceptions

CUT_OFF = "the download was cut off"


class Failure(Exception):
    """Why there is no file. The message is the cause, without the URL."""


class Outage(Failure):
    """The same, where the fault is the server's or the network's, and may pass."""


@contextmanager
def get(
    address: str, headers: dict[str, str], timeout: float
) -> Iterator[urllib3.BaseHTTPResponse]:
    """The answer from `address`, with its body unread and never decoded. No redirect is followed.

    `timeout` is in seconds of silence. A failure to read the body is put in words too.
    """
    try:
        with _unlogged(), _pool(address) as pool:
            response = pool.request(
                "GET",
                address,
                headers=headers,
                timeout=timeout,
                retries=False,
                redirect=False,
                preload_content=False,
                decode_content=False,
            )
            with closing(response):
                yield response
    except exceptions.LocationValueError:
        raise Failure("is not a valid URL") from None
    except exceptions.HTTPError as error:
        raise Outage(_cause(error, timeout)) from None


def basic_login(login: str) -> str:
    """The value of an authorization header, for the 'user:password' of a URL."""
    pair = unquote(login) if ":" in login else f"{unquote(login)}:"
    return urllib3.make_headers(basic_auth=pair.encode().decode("latin-1"))["authorization"]


def _pool(address: str) -> urllib3.PoolManager:
    parts = urlsplit(address)
    proxy = urllib.request.getproxies().get(parts.scheme)
    if not proxy or urllib.request.proxy_bypass(parts.netloc):
        return urllib3.PoolManager()
    scheme, _, rest = proxy.partition("://") if "://" in proxy else ("http", "", proxy)
    login, _, host = rest.rpartition("@")
    headers = {"Proxy-Authorization": basic_login(login)} if login else {}
    try:
        return urllib3.ProxyManager(f"{scheme}://{host}", proxy_headers=headers)
    except exceptions.LocationValueError:
        raise Failure(f"{parts.scheme}_proxy is not the URL of an http or https proxy") from None


def _cause(error: exceptions.HTTPError, timeout: float) -> str:
    """Never in urllib3's own words, which may quote the URL with its secrets."""
    root: BaseException = error
    while isinstance(root, exceptions.HTTPError) and (below := root.__cause__ or root.__context__):
        root = below
    reason = getattr(root, "strerror", None) or (root if isinstance(root, OSError) else "no answer")
    if isinstance(root, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({root.verify_message})"
    if isinstance(error, exceptions.ProxyError):
        return f"cannot fetch it through the proxy ({reason})"
    if isinstance(root, TimeoutError):
        return f"the server was silent for {timeout:g} s"
    if isinstance(root, exceptions.IncompleteRead):
        return f"{CUT_OFF} at {root.partial:,} of {root.partial + root.expected:,} bytes"
    if isinstance(error, exceptions.InvalidHeader) or type(root) is http.client.BadStatusLine:
        return "the server's answer is not valid HTTP"
    if isinstance(error, exceptions.ProtocolError) and type(root) is not OSError:
        return CUT_OFF
    return f"cannot fetch it ({reason})"


@contextmanager
def _unlogged() -> Iterator[None]:
    """urllib3 logs each URL with its query, which may hold a key."""
    thread = threading.get_ident()

    def of_others(record: logging.LogRecord) -> bool:
        return threading.get_ident() != thread

    loggers = [logging.getLogger(f"urllib3.{name}") for name in ("connection", "connectionpool")]
    for logger in loggers:
        logger.addFilter(of_others)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(of_others)
