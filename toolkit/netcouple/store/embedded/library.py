"""Loading Ladybug's compiled library, and saying what is missing when it will not load."""

import re
import sys
from importlib import import_module
from types import ModuleType

from netcouple.store.errors import StoreError

_OPENSSL = {
    "darwin": "brew install openssl@3",
    "win32": "put libssl-3-x64.dll and libcrypto-3-x64.dll beside python.exe",
}
_NEEDS = "it needs OpenSSL 3, Python below 3.15, and on a Mac macOS 15 or later"


def load_ladybug() -> ModuleType:
    """The `ladybug` package, once its library is known to load."""
    try:
        ladybug = import_module("ladybug")
        # Ladybug keeps the loader's error to itself, and reports the want of another library.
        if ladybug.get_pybind_module() is None:
            import_module("ladybug._lbug")
    except ImportError as error:
        remedy = _NEEDS
        if re.search("libssl|libcrypto|OPENSSL|DLL load failed", str(error)):
            install = _OPENSSL.get(sys.platform, "apt install libssl3, or dnf install openssl-libs")
            remedy = f"it needs OpenSSL 3 on the system: {install}"
        raise StoreError(
            f"the embedded database, Ladybug, will not load ({error}); {remedy}. "
            "Or use Neo4j, with --db bolt://HOST"
        ) from None
    return ladybug
