"""Where the user's Maven would find jars: its own folder, a mirror, a login and a proxy."""

import os
import re
import shutil
from fnmatch import fnmatch
from pathlib import Path
from urllib.parse import quote
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree

from netcouple.errors import NetcoupleError

MIRROR_VARIABLE = "NETCOUPLE_MAVEN_MIRROR"


class MavenSettings:
    """The user's settings.xml, then that of an installed Maven. Neither need exist."""

    def __init__(self) -> None:
        self._roots = [_read(file) for file in _files() if os.path.isfile(file)]

    def local_repository(self) -> Path:
        """The folder of the jars that Maven has already fetched."""
        named = filter(None, (_text(root, "localRepository") for root in self._roots))
        return Path(os.path.expanduser(next(named, "~/.m2/repository")))

    def mirror(self) -> str | None:
        """The URL, with its login, of what stands in for Maven Central; None if nothing does."""
        if url := os.environ.get(MIRROR_VARIABLE, "").strip():
            return url
        entries = self._mirrors_of_central() or self._repositories_named_central()
        if not entries:
            return None
        name, url = _text(entries[0], "id"), _text(entries[0], "url")
        if not url or _text(entries[0], "blocked") == "true":
            raise NetcoupleError(
                f"the mirror {name!r} in Maven's settings.xml is blocked or has no URL:"
                f" set {MIRROR_VARIABLE} to one that may be used"
            )
        servers = [one for one in self._all("servers/server") if _text(one, "id") == name]
        if not servers or "@" in url:
            return url
        return url.replace("://", f"://{_login(servers[0], MIRROR_VARIABLE)}", 1)

    def proxy(self, host: str) -> str | None:
        """The URL, with its login, of the proxy that leads to `host`; None if there is none."""
        for proxy in self._all("proxies/proxy"):
            exempt = re.split(r"\s*[|,]\s*", _text(proxy, "nonProxyHosts"))
            if _text(proxy, "active") != "false" and not any(fnmatch(host, one) for one in exempt):
                address = f"{_text(proxy, 'host')}:{_text(proxy, 'port') or 8080}"
                return f"http://{_login(proxy, 'https_proxy')}{address}"
        return None

    def _mirrors_of_central(self) -> list[Element]:
        """As in Maven, one that names Central alone goes before any pattern."""
        mirrors = [one for one in self._all("mirrors/mirror") if _covers_central(one)]
        return sorted(mirrors, key=lambda one: _text(one, "mirrorOf") != "central")

    def _repositories_named_central(self) -> list[Element]:
        """Some companies replace Central in a profile, and declare no mirror."""
        active = {_text(one) for one in self._all("activeProfiles/activeProfile")}
        return [
            repository
            for profile in self._all("profiles/profile")
            if _text(profile, "id") in active
            or _text(profile, "activation/activeByDefault") == "true"
            for repository in profile.iterfind("repositories/repository")
            if _text(repository, "id") == "central"
        ]

    def _all(self, path: str) -> list[Element]:
        return [element for root in self._roots for element in root.iterfind(path)]


def _files() -> list[Path]:
    files = [Path(os.path.expanduser("~/.m2/settings.xml"))]
    if maven_home := os.environ.get("MAVEN_HOME"):
        files.append(Path(maven_home, "conf/settings.xml"))
    elif maven := shutil.which("mvn"):
        files.append(Path(maven).resolve().parent.parent / "conf/settings.xml")
    return files


def _read(file: Path) -> Element:
    try:
        root: Element = ElementTree.parse(file).getroot()
    except OSError as error:
        raise NetcoupleError(f"cannot read {file}: {error.strerror}") from None
    except (ParseError, ValueError, LookupError) as error:
        # The parser's own words could quote a part of a password.
        where = f" at line {error.position[0]}" if isinstance(error, ParseError) else ""
        raise NetcoupleError(f"cannot read {file}: it is not valid XML{where}") from None
    for element in root.iter():  # each version of Maven has a namespace of its own
        element.tag = element.tag.rpartition("}")[2]
    return root


def _text(element: Element, path: str = ".") -> str:
    """With ${env.NAME} and ${user.home} filled in."""
    text = element.findtext(path, "").strip().replace("${user.home}", os.path.expanduser("~"))
    return re.sub(r"\$\{env\.(\w+)\}", lambda name: os.environ.get(name[1], name[0]), text)


def _covers_central(mirror: Element) -> bool:
    patterns = {pattern.strip() for pattern in _text(mirror, "mirrorOf").split(",")}
    return "!central" not in patterns and bool(patterns & {"central", "*", "external:*"})


def _login(entry: Element, variable: str) -> str:
    """'user:password@' for a URL, or nothing. `variable` is the other way to give it."""
    username, password = _text(entry, "username"), _text(entry, "password")
    whose = f"the login of {_text(entry, 'id')!r} in Maven's settings.xml"
    if unset := re.search(r"\$\{env\.(\w+)\}", username + password):
        raise NetcoupleError(f"{whose} needs the variable {unset[1]}, which is not set")
    if re.search(r"(?<![$\\])\{[A-Za-z0-9+/=]{24,}\}", password):
        raise NetcoupleError(
            f"{whose} is encrypted, which only Maven can undo:"
            f" set {variable} to a URL with user:password@ before its host"
        )
    return f"{quote(username, safe='')}:{quote(password, safe='')}@" if username else ""
