"""The file under an imitation of Windows, which will not rename over a file that is open."""

import errno
import os
from contextlib import ExitStack
from pathlib import Path

import networkx as nx
import psutil
import pytest

from netcouple import files
from netcouple.store import open_store
from netcouple.store.embedded import writer
from netcouple.store.embedded.file import DatabaseFile
from netcouple.store.errors import StoreError

pytestmark = pytest.mark.slow


@pytest.fixture
def on_refusal(monkeypatch):
    """What the test puts in this stack is closed once a rename has been refused."""
    rename, stack = os.replace, ExitStack()

    def replace(source, target):
        if str(target) in {file.path for file in psutil.Process().open_files()}:
            stack.close()
            raise PermissionError(errno.EACCES, "Access is denied")
        rename(source, target)

    monkeypatch.setattr(files, "ON_WINDOWS", True)
    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(writer, "LOCK_SECONDS", 5)
    with stack:
        yield stack


def save(path, name="ring"):
    open_store(path).save_networks({name: nx.cycle_graph(["a", "b", "c"])})


@pytest.fixture(autouse=True)
def stored(file_db):
    save(file_db, "first")


def test_a_writer_waits_for_a_reader(file_db, on_refusal):
    on_refusal.enter_context(open_store(file_db).reading())
    save(file_db)
    assert len(open_store(file_db).network("ring")) == 3


def test_a_reader_that_stays_is_named_and_nothing_changes(file_db, on_refusal, monkeypatch):
    monkeypatch.setattr(writer, "LOCK_SECONDS", 0.05)
    before = Path(file_db).read_bytes()
    with open_store(file_db).reading(), pytest.raises(StoreError, match="another program has it"):
        save(file_db)
    assert Path(file_db).read_bytes() == before
    assert not list(Path(file_db).parent.glob("*draft*"))


def test_a_reader_waits_for_a_rename(file_db, on_refusal, monkeypatch):
    refusals, plain_open = [PermissionError(errno.EACCES, "Permission denied")], Path.open

    def refusing_once(path, *arguments, **options):
        if refusals and path.samefile(file_db):
            raise refusals.pop()
        return plain_open(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", refusing_once)
    assert DatabaseFile(Path(file_db)).exists() and not refusals


def test_no_rename_can_begin_while_a_reader_opens_the_file(file_db, on_refusal, tmp_path):
    draft = tmp_path / "draft"
    draft.touch()
    with files.kept_in_place(Path(file_db)), pytest.raises(PermissionError):
        os.replace(draft, file_db)
