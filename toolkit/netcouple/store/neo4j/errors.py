"""The Neo4j driver's errors, in plain words."""

from collections.abc import Iterator
from contextlib import contextmanager

from neo4j.exceptions import BrokenRecordError, DriverError, Neo4jError

from netcouple.errors import InputError
from netcouple.store import query_checks
from netcouple.store.errors import NeedsWriteError, StoreError
from netcouple.store.location import Server


@contextmanager
def explained(server: Server) -> Iterator[None]:
    """Raise the driver's errors as ours."""
    try:
        yield
    except Neo4jError as error:
        if (error.code or "").endswith(".AccessMode"):
            raise NeedsWriteError(query_checks.NEEDS_WRITE) from None
        raise StoreError(_refusal(error, server)) from None
    except BrokenRecordError as error:
        raise StoreError(
            f"{server.uri}: the answer has a value that Python cannot hold "
            f"({error.__cause__ or error}): return it as text, with toString()"
        ) from None
    except (DriverError, OSError) as error:
        raise StoreError(f"cannot reach Neo4j at {server.uri}: {_why(error)}") from None
    except (OverflowError, UnicodeError) as error:
        raise InputError(f"Neo4j cannot take a value: {error}") from None


def _refusal(error: Neo4jError, server: Server) -> str:
    code = (error.code or "").rpartition(".")[2]
    if code == "Unauthorized" and not server.password:
        return f"Neo4j at {server.uri} wants a password: set NEO4J_PASSWORD"
    if code in ("Unauthorized", "AuthenticationRateLimit"):
        return (
            f"Neo4j at {server.uri} refused the username or password"
            + (", after too many wrong tries" if code != "Unauthorized" else "")
            + ": check NEO4J_USERNAME and NEO4J_PASSWORD"
        )
    # Its message starts "Permission denied".
    if code == "CredentialsExpired":
        return (
            f"the password of {server.username} at {server.uri} has expired: log in with Neo4j "
            "Browser or cypher-shell, which ask for a new one, and put that in NEO4J_PASSWORD"
        )
    if code == "DatabaseNotFound" and server.database:
        name = server.database
        return f"Neo4j at {server.uri} has no database {name!r}: check NEO4J_DATABASE"
    message = (error.message or code).strip().split("\n")[0]
    if code in ("TransactionCommitFailed", "TransactionLogError"):
        message += " (is the server's disk full?)"
    return f"{server.uri}: {message}"


def _why(error: BaseException) -> str:
    """The driver's own text runs to several lines, with the cause at the end."""
    text = " ".join(f"{error} {error.__cause__ or ''}".split())
    for sign, cause in (
        ("looks like HTTP", "that port speaks HTTP, not Bolt (usually 7687)"),
        ("refused", "connection refused; is the server running?"),
        ("DNS resolve", "unknown host"),
        ("CERTIFICATE", "its certificate is not trusted (+ssc takes a self-signed one)"),
        ("encrypted", "no TLS connection could be made"),
        ("imed out", "it does not answer"),
        ("timeout", "it does not answer"),
        ("routing", "no routing table came; is the server running?"),
        ("defunct", "the connection was lost"),
    ):
        if sign in text:
            return cause
    return text[:200]
