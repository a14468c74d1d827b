"""The Neo4j engine: connecting, locking, trying again, and saying what went wrong."""

import logging
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import Any

import neo4j
from neo4j.exceptions import DriverError, IncompleteCommit, Neo4jError

from netcouple.errors import NetcoupleError
from netcouple.store import cypher, migration, model, query_checks
from netcouple.store.engine import Reader, Rows, Value, Writer
from netcouple.store.errors import StoreError
from netcouple.store.location import Server
from netcouple.store.neo4j import users_labels
from netcouple.store.neo4j.errors import explained
from netcouple.store.neo4j.local_server import private_password
from netcouple.store.neo4j.transaction import OutdatedError, Transaction
from netcouple.store.neo4j.values import plain_row

OLDEST = (5, 26)  # takes a label from a value, so a network's name is never part of a statement
CONNECT_SECONDS = 5.0
STREAMED_AT_ONCE = 10_000  # rows
PAUSES = (0.1, 0.4, 1.0)  # between tries; the driver's own would go on for 30 s

# Without a handler, the driver's warnings would be printed beside our own message.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Neo4jEngine:
    """The `Engine` of `server`. A `foreign` one is only streamed from, and is not checked."""

    def __init__(self, server: Server, *, foreign: bool = False) -> None:
        self.location = server.uri
        self._server = server = replace(
            server, password=server.password or private_password(server.uri)
        )
        with explained(self._server):
            self._driver = neo4j.GraphDatabase.driver(
                server.uri,
                auth=(server.username, server.password) if server.password else None,
                connection_timeout=CONNECT_SECONDS,
                connection_acquisition_timeout=2 * CONNECT_SECONDS,
                telemetry_disabled=True,
            )
        if foreign:
            return
        try:
            with explained(self._server), self._session(neo4j.READ_ACCESS) as session:
                self._check_server(session)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._driver.close()

    def _check_server(self, session: neo4j.Session) -> None:
        result = session.run(cypher.statement("neo4j_schema"))
        for record in list(result):
            model.check_version(record["version"], self.location)
        agent = result.consume().server.agent
        release = re.match(r"Neo4j/(\d+)\.(\d+)", agent)
        if release and (int(release[1]), int(release[2])) < OLDEST:
            raise StoreError(f"{self.location} runs {agent}, and netcouple needs 5.26 or later")

    def _session(self, mode: str = neo4j.WRITE_ACCESS, fetch_size: int = -1) -> neo4j.Session:
        return self._driver.session(
            database=self._server.database,
            default_access_mode=mode,
            fetch_size=fetch_size,
            bookmark_manager=self._driver.execute_query_bookmark_manager,
        )

    @contextmanager
    def _transaction(self, mode: str) -> Iterator[Transaction]:
        with (
            self._session(mode) as main,
            self._session() as side,
            main.begin_transaction() as open_,
        ):
            yield Transaction(open_, side, self.location)

    def read(self, work: Callable[[Reader], Value]) -> Value:
        def attempt() -> Value:
            # Each statement sees what is committed by then, so start again after a change.
            while True:
                with self._transaction(neo4j.READ_ACCESS) as reader:
                    before = reader.read_schema()
                    try:
                        value = work(reader)
                    except (NetcoupleError, LookupError, TypeError, ValueError):
                        if reader.read_schema() == before:
                            raise
                    else:
                        if reader.read_schema() == before:
                            return value

        return self._persist(attempt)

    def held_open(self) -> AbstractContextManager[None]:
        """See `Engine.held_open`. The driver keeps its connections anyway."""
        return nullcontext()

    def write(self, work: Callable[[Writer], Value]) -> tuple[Value, int]:
        value, done = self._persist(lambda: self._as_only_writer(work))
        if done.leftovers:
            # The change is made. Should the tidying fail, the next writer does it.
            with suppress(StoreError):
                _, tidied = self._persist(lambda: self._as_only_writer(lambda writer: None))
                done.detached += tidied.detached
        return value, done.detached

    def _as_only_writer(self, work: Callable[[Writer], Value]) -> tuple[Value, Transaction]:
        while True:
            with self._transaction(neo4j.WRITE_ACCESS) as writer:
                if writer.lock():
                    try:
                        return work(writer), writer
                    except OutdatedError:  # it has changed nothing, so this commits the migration
                        migration.migrate(writer)
                        continue
                writer.mend_schema()
            with self._session() as session:
                for text in cypher.schema("neo4j"):
                    session.run(text).consume()
            self._migrate()

    def _migrate(self) -> None:
        """Bring netcouple's part of the database up to date, if it has one."""
        with self._transaction(neo4j.WRITE_ACCESS) as writer:
            if writer.read_schema() and writer.names.outdated and writer.lock():
                migration.migrate(writer)

    def _persist(self, attempt: Callable[[], Value]) -> Value:
        with explained(self._server):
            for pause in PAUSES:
                try:
                    return attempt()
                except (Neo4jError, DriverError) as error:
                    if not _may_pass(error):
                        raise
                time.sleep(pause)
            return attempt()

    def query(self, statements: list[str], parameters: Mapping[str, Any], write: bool) -> Rows:
        used = [(text, query_checks.parameters_of(text, parameters)) for text in statements]
        with explained(self._server):
            if write:  # never tried again: a user's statement may not bear repeating
                self._migrate()
                with self._session() as session, self._noting_new_labels(session):
                    return [_rows(session.run(*statement)) for statement in used][-1]
            with (
                self._session(neo4j.READ_ACCESS) as session,
                session.begin_transaction() as reading,
            ):
                rows = _rows(reading.run(*used[0]))
                reading.rollback()
                return rows

    @contextmanager
    def _noting_new_labels(self, session: neo4j.Session) -> Iterator[None]:
        """The labels that the block brings into use are its user's, and so go with a dump."""
        before = users_labels.in_use(session)
        try:
            yield
        except Neo4jError:  # the statements before that one are stored
            self._note_labels(session, before)
            raise
        self._note_labels(session, before)

    def _note_labels(self, session: neo4j.Session, before: set[str]) -> None:
        # The user's write is done, so this must not fail it. A dump says what it leaves out.
        with suppress(StoreError, Neo4jError, DriverError):
            if (labels := users_labels.after_write(session, before)) is not None:
                self.write(lambda writer: writer.change("neo4j_set_users_labels", labels=labels))

    @contextmanager
    def stream(
        self, statement: str, parameters: Mapping[str, Any]
    ) -> Iterator[tuple[list[str], Iterator[list[Any]]]]:
        """The columns of a `statement` that reads, and its rows as the server sends them."""

        def rows(result: neo4j.Result) -> Iterator[list[Any]]:
            with explained(self._server):
                yield from map(plain_row, result)

        used = query_checks.parameters_of(statement, parameters)
        session = self._session(neo4j.READ_ACCESS, STREAMED_AT_ONCE)
        try:
            with explained(self._server):
                result = session.begin_transaction().run(statement, used)
                columns = list(result.keys())
            yield columns, rows(result)
        finally:
            with suppress(Neo4jError, DriverError, OSError):  # in rows that were not wanted
                session.close()


def _may_pass(error: Neo4jError | DriverError) -> bool:
    """A commit whose answer was lost is tried again too: the plan then finds nothing to add."""
    code = getattr(error, "code", None) or ""
    raced = ("EquivalentSchemaRuleAlreadyExists", "EntityNotFound")
    return isinstance(error, IncompleteCommit) or error.is_retryable() or code.endswith(raced)


def _rows(result: neo4j.Result) -> Rows:
    return Rows(list(result.keys()), list(map(plain_row, result)))
