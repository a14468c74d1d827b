"""Make the list of Neo4j's jars, with their SHA-256 sums. It needs Maven, though users do not.

    python scripts/neo4j_jars.py

For another Neo4j, first change `VERSION` in toolkit/netcouple/server/pins.py.
"""

import subprocess
import tempfile
from pathlib import Path

from netcouple.server.pins import LIST, VERSION, sha256_of

BROWSER_VERSION = "5.24.0"
HEADING = "# Made by scripts/neo4j_jars.py: SHA-256, bytes, group:artifact:version[:classifier]\n"
POM = f"""<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>netcouple</groupId>
  <artifactId>neo4j-server</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>{VERSION}</version>
    </dependency>
    <dependency>
      <groupId>org.neo4j.client</groupId>
      <artifactId>neo4j-browser</artifactId>
      <version>{BROWSER_VERSION}</version>
    </dependency>
  </dependencies>
</project>
"""
MAVEN = (
    "mvn --batch-mode --quiet --strict-checksums dependency:copy-dependencies"
    " -DincludeScope=runtime -DoutputDirectory=repository -Dmdep.useRepositoryLayout=true"
)


def line(jar: Path, repository: Path) -> str:
    """The entry of a `jar`, whose coordinates are read from its place in `repository`."""
    *group, artifact, version, _ = jar.relative_to(repository).parts
    classifier = jar.stem.removeprefix(f"{artifact}-{version}").removeprefix("-")
    coordinates = ":".join(filter(None, (".".join(group), artifact, version, classifier)))
    return f"{sha256_of(jar)} {jar.stat().st_size:>8} {coordinates}\n"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(POM)
        subprocess.run(MAVEN.split(), cwd=folder, check=True)
        repository = Path(folder, "repository")
        lines = [line(jar, repository) for jar in sorted(repository.rglob("*.jar"))]
    LIST.write_text(HEADING + "".join(lines))
    print(f"Wrote {len(lines)} jars to {LIST}")


if __name__ == "__main__":
    main()
