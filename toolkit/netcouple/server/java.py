"""Finding a Java that Neo4j supports."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from netcouple.errors import NetcoupleError

SUPPORTED = (17, 21)
ADVICE = "install Java 17 or 21, or point JAVA_HOME at one"


def find_java() -> str:
    """The first supported `java` of JAVA_HOME and PATH."""
    java_home = os.environ.get("JAVA_HOME")
    found = [shutil.which("java", path=Path(java_home, "bin")) if java_home else None]
    found.append(shutil.which("java"))
    versions = {java: _major_version(java) for java in dict.fromkeys(found) if java}
    if not versions:
        raise NetcoupleError(f"Neo4j needs Java, and none was found: {ADVICE}")
    for java, version in versions.items():
        if version in SUPPORTED:
            return java
    java, version = next(iter(versions.items()))
    fault = f"is Java {version}, which Neo4j does not support" if version else "does not run"
    raise NetcoupleError(f"{java} {fault}: {ADVICE}")


def _major_version(java: str) -> int | None:
    try:
        done = subprocess.run(
            [java, "-version"], capture_output=True, text=True, errors="replace", timeout=60
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    # Java 8 calls itself 1.8.
    match = re.search(r'version "(?:1\.)?(\d+)', done.stderr + done.stdout)
    return int(match[1]) if match else None


def environment() -> dict[str, str]:
    """Ours, without the password or the settings of another Neo4j installation."""
    return {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}
