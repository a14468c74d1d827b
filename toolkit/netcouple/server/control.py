"""Starting and stopping the server."""

import re
import secrets
import socket
import subprocess
import time
from collections.abc import Callable
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path

import psutil
from filelock import FileLock

from netcouple.errors import NetcoupleError, UsageError
from netcouple.server.browser import connect_commands
from netcouple.server.home import BOLT_PORT, HOST, HTTP_PORT, Home, LocalServer, write_private
from netcouple.server.jars import Progress, fetch_jars
from netcouple.server.java import environment, find_java
from netcouple.server.login import SHORTEST_PASSWORD, set_first_password, settle_password

START_SECONDS = 300
STOP_SECONDS = 120
DEFAULT_HEAP = "1g"
HEADING = "# Written by netcouple at every start.\n"

Notify = Callable[[str], None]


def start(
    home: Home,
    *,
    bolt_port: int | None = None,
    http_port: int | None = None,
    heap: str = DEFAULT_HEAP,
    password: str | None = None,
    notify: Notify = lambda line: None,
    progress: Progress = lambda done, total: None,
) -> LocalServer:
    """Start the server of `home`, and return once it answers. A running one is left as it is.

    `bolt_port` and `http_port` default to Neo4j's own, and `heap` is Java's largest, such as '1g'.
    Without a `password`, one is made and kept in `home`. `notify` gets lines for the user, and
    `progress` the bytes so far and their total while Neo4j is fetched.
    """
    ports = {"bolt": bolt_port or BOLT_PORT, "http": http_port or HTTP_PORT}
    _check_request(home, ports, heap, password)
    home.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with FileLock(home.folder / "lock"):
        if server := home.running():
            _check_same_ports(server, bolt_port, http_port)
            notify("Neo4j is already running.")
            if heap.lower() not in (DEFAULT_HEAP, _heap_of(server)):
                notify(f"It keeps the heap that it has: for --heap {heap}, stop it first.")
            _wait_until_ready(home, server)
            settle_password(home, server, password, notify)
            return server
        _clear_stale(home, notify)
        java = find_java()
        _check_ports(ports)
        jars = fetch_jars(notify, progress)
        _write_settings(home, ports)
        set_first_password(home, java, jars)
        server = _launch(home, java, jars, heap, ports)
        try:
            home.record(server)
            _wait_until_ready(home, server)
            settle_password(home, server, password, notify)
        except BaseException:
            _end(home, server, notify)
            raise
        return server


def stop(home: Home, notify: Notify = lambda line: None) -> bool:
    """End the server that `start` began in `home`, and no other process. False if none ran.

    `notify` gets lines for the user.
    """
    if not home.pid_file.exists():
        return False
    with FileLock(home.folder / "lock"):
        _clear_stale(home, notify)
        if server := home.running():
            _end(home, server, notify)
        return server is not None


def _check_request(home: Home, ports: dict[str, int], heap: str, password: str | None) -> None:
    if ports["bolt"] == ports["http"]:
        raise UsageError(f"--bolt-port and --http-port must differ, but both are {ports['bolt']}")
    if not re.fullmatch(r"[1-9]\d*[mMgG]", heap):
        raise UsageError(f"--heap must be a size such as 512m or 4g, not {heap!r}")
    if password and len(password) < SHORTEST_PASSWORD:
        raise NetcoupleError(f"NEO4J_PASSWORD must have {SHORTEST_PASSWORD} characters or more")
    settings = home.folder / "conf/neo4j.conf"
    if settings.exists() and settings.read_text(errors="replace").startswith(HEADING):
        return
    for path in (settings, home.folder / "data", home.password_file, home.log_file):
        if path.exists():
            raise NetcoupleError(f"{path} is not netcouple's: choose another --home")


def _check_same_ports(server: LocalServer, bolt_port: int | None, http_port: int | None) -> None:
    if bolt_port not in (None, server.bolt_port) or http_port not in (None, server.http_port):
        raise NetcoupleError(
            f"Neo4j is already running on ports {server.bolt_port} and {server.http_port}:"
            " stop it first, or choose another --home"
        )


def _heap_of(server: LocalServer) -> str | None:
    with suppress(psutil.Error):
        for word in process.cmdline() if (process := server.process()) else ():
            if word.startswith("-Xmx"):
                return word.removeprefix("-Xmx").lower()
    return None


def _clear_stale(home: Home, notify: Notify) -> None:
    if home.stale():
        home.pid_file.unlink()
        notify(f"Removed the stale pid file {home.pid_file}: its server had already ended.")


def _check_ports(ports: dict[str, int]) -> None:
    for name, port in ports.items():
        try:
            socket.create_server((HOST, port)).close()
        except OSError as error:
            fault = (
                "is not open to this user" if isinstance(error, PermissionError) else "is in use"
            )
            raise NetcoupleError(f"port {port} {fault}: choose another --{name}-port") from None


def _write_settings(home: Home, ports: dict[str, int]) -> None:
    settings = {
        "server.default_listen_address": HOST,
        "server.default_advertised_address": HOST,
        **{
            f"server.{name}.{kind}_address": f"{HOST}:{port}"
            for name, port in ports.items()
            for kind in ("listen", "advertised")
        },
        "server.memory.pagecache.size": "512m",
        # The default keeps up to 2 GB of logs that only Enterprise's backups read.
        "db.tx_log.rotation.retention_policy": "keep_none",
        "db.tx_log.preallocate": "false",
        "dbms.security.allow_csv_import_from_file_urls": "false",
        "browser.post_connect_cmd": connect_commands(),
        # By default, a stop idles for ten seconds after the databases have closed.
        "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
        "dbms.usage_report.enabled": "false",
        "client.allow_telemetry": "false",
    }
    (home.folder / "conf").mkdir(exist_ok=True)
    lines = "".join(f"{name}={value}\n" for name, value in settings.items())
    write_private(home.folder / "conf/neo4j.conf", HEADING + lines)


def _launch(home: Home, java: str, jars: Path, heap: str, ports: dict[str, int]) -> LocalServer:
    mark = f"-Dnetcouple.server={secrets.token_hex(8)}"
    opened = ("java.nio", "java.io", "sun.nio.ch")
    command = [
        java,
        mark,
        f"-Xmx{heap}",
        "-Dfile.encoding=UTF-8",
        *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in opened),
        *("-cp", str(jars / "*")),
        "org.neo4j.server.CommunityEntryPoint",
        f"--home-dir={home.folder}",
        f"--config-dir={home.folder / 'conf'}",
        "--console-mode",
    ]
    with home.log_file.open("wb") as log:
        process = psutil.Popen(
            command,
            cwd=home.folder,
            env=environment(),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    return LocalServer(process.pid, mark, ports["bolt"], ports["http"])


def _wait_until_ready(home: Home, server: LocalServer) -> None:
    deadline = time.monotonic() + START_SECONDS
    while time.monotonic() < deadline:
        time.sleep(0.2)
        if not server.process():
            log = home.log_file.read_text(errors="replace").strip()
            causes = re.findall(r"^Caused by: \S+ (.+)", log, re.MULTILINE) or log.splitlines()
            cause = causes[-1].strip()[:200] if causes else "it ended without a word"
            raise NetcoupleError(f"Neo4j did not start: {cause} (see {home.log_file})")
        if _answers(server):
            return
    raise NetcoupleError(f"Neo4j did not start in {START_SECONDS} s (see {home.log_file})")


def _answers(server: LocalServer) -> bool:
    """The web server comes up last, and names its Bolt address."""
    try:
        with closing(HTTPConnection(HOST, server.http_port, timeout=5)) as connection:
            connection.request("GET", "/", headers={"Accept": "application/json"})
            return server.uri.encode() in connection.getresponse().read(10_000)
    except (OSError, HTTPException):
        return False


def _end(home: Home, server: LocalServer, notify: Notify) -> None:
    if process := server.process():
        with suppress(psutil.NoSuchProcess):
            process.terminate()
            if not _ends(process):
                notify(f"Neo4j was killed after {STOP_SECONDS} s; it recovers at its next start.")
                process.kill()
                _ends(process)
    home.pid_file.unlink(missing_ok=True)


def _ends(process: psutil.Process) -> bool:
    deadline = time.monotonic() + STOP_SECONDS
    while time.monotonic() < deadline:
        with suppress(psutil.TimeoutExpired):
            process.wait(0.2)
            return True
        # In a container, nothing may be there to collect an ended process.
        if process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1:
            return True
    return False
