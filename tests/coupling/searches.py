"""Making `sa` run one search, on a case so small that it would choose another."""

from contextlib import contextmanager
from unittest.mock import patch

from netcouple.coupling import choice


@contextmanager
def forced(name):
    with patch.object(choice, "choose_search", lambda size: name):
        yield
