"""Downloading one jar with jgo, from Maven Central or the user's mirror, and why that failed."""

import logging
import os
import ssl
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from http.client import responses
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import getproxies

import requests
from jgo.constants import MAVEN_CENTRAL_URL
from jgo.maven import MavenContext, PythonResolver

from netcouple.errors import NetcoupleError
from netcouple.server.maven_settings import MIRROR_VARIABLE, MavenSettings
from netcouple.server.pins import Jar
from netcouple_importers.text.urls import public_url

TIMEOUT = 30  # seconds of silence from the server
ATTEMPTS = 2  # among hundreds of connections, one may well break


class Repository:
    """The remote repository that `settings` lead to. Its `name` holds no login."""

    def __init__(self, settings: MavenSettings) -> None:
        self._url = (settings.mirror() or MAVEN_CENTRAL_URL).rstrip("/")
        self._scheme, host = _scheme_and_host(self._url)
        self._proxy = None if self._scheme in getproxies() else settings.proxy(host)
        self.name = public_url(self._url)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Around the downloads: jgo takes a proxy from the environment only, and logs logins."""
        with ExitStack() as undo:
            logger = logging.getLogger("jgo")
            undo.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.ERROR)
            if self._proxy:
                os.environ[variable := f"{self._scheme}_proxy"] = self._proxy
                undo.callback(os.environ.pop, variable)
            yield

    def download(self, jar: Jar, scratch: Path, advance: Callable[[int], None]) -> Path:
        """The checked `jar`, somewhere in `scratch`. `advance` gets the size of each piece, and
        may raise an error to end the download."""
        for _ in range(ATTEMPTS):
            advance(0)  # no new attempt at a download that was given up
            (scratch / jar.path).unlink(missing_ok=True)  # jgo would take a cut file for the jar
            try:
                file = self._resolve(jar, scratch, advance)
            except (requests.RequestException, ValueError, IndexError) as error:
                cause = _cause(error)
            else:
                if jar.matches(file):
                    return file
                cause = _mismatch(jar, file)
        raise NetcoupleError(f"cannot fetch {jar.name} from {self.name}: {cause}")

    def _resolve(self, jar: Jar, scratch: Path, advance: Callable[[int], None]) -> Path:
        context = MavenContext(
            resolver=PythonResolver(progress_callback=lambda name, size: nullcontext(advance)),
            repo_cache=scratch,
            local_repos=[],
            remote_repos={"central": self._url},
            timeout=TIMEOUT,
        )
        component = context.project(jar.group, jar.artifact).at_version(jar.version)
        try:
            return component.artifact(jar.classifier).resolve()
        except RuntimeError:  # jgo calls every refusal "not found", so ask for the status
            with requests.get(f"{self._url}/{jar.path}", stream=True, timeout=TIMEOUT) as answer:
                raise requests.HTTPError(response=answer) from None


def _scheme_and_host(url: str) -> tuple[str, str]:
    with suppress(ValueError):
        parts = urlsplit(url)
        # A bare /, ? or # in a password pushes its @ out of the host's part.
        is_whole = parts.netloc.count("@") == url.count("@") and parts.port != 0
        if is_whole and parts.scheme in ("http", "https") and parts.hostname:
            return parts.scheme, parts.hostname
    raise NetcoupleError(
        f"the mirror in {MIRROR_VARIABLE} or Maven's settings.xml is not an http or https URL"
        " (in a login, write / as %2F, ? as %3F and # as %23)"
    )


def _mismatch(jar: Jar, file: Path) -> str:
    size = file.stat().st_size
    sizes = "" if size == jar.size else f" ({size:,} bytes came, for {jar.size:,})"
    return f"its SHA-256 checksum is wrong{sizes}, so it was not kept"


def _cause(error: Exception) -> str:
    """Never in the words of requests, which may quote the URL with its login."""
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return _refusal(error.response.status_code)
    root: BaseException = error
    while not isinstance(root, ssl.SSLError | TimeoutError) and root.__context__:
        root = root.__context__
    reason = getattr(root, "strerror", None) or "no valid answer"
    if isinstance(root, ssl.SSLCertVerificationError):
        return (
            f"its certificate is not trusted ({root.verify_message});"
            " REQUESTS_CA_BUNDLE can name your own authority's file"
        )
    if isinstance(error, requests.exceptions.ProxyError | requests.exceptions.InvalidProxyURL):
        return f"the proxy does not lead there ({reason})"
    if isinstance(root, TimeoutError):
        return f"the server was silent for {TIMEOUT} s"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the download was cut off; start again to fetch the rest"
    return f"{reason}; check the network, or set {MIRROR_VARIABLE} to a mirror's URL"


def _refusal(status: int) -> str:
    answer = f"the server answered {status} {responses.get(status, '')}".strip()
    if status in (401, 403):
        return f"{answer}; check the login in {MIRROR_VARIABLE} or Maven's settings.xml"
    return answer
