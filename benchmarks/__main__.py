"""python -m benchmarks [PART ...] prints Markdown tables. Run it on an idle machine."""

import platform
import subprocess
import sys

from llvmlite.binding import get_host_cpu_name

from netcouple.limits import cores
from tests.support import DATA

PARTS = (
    *("speed", "growth", "quality", "threads", "variety", "scale"),
    *("backbones", "circuits", "failures", "bgp", "systems", "simulation", "storage", "startup"),
)
STANDS_ALONE = ("growth", "variety", "systems")


def main() -> None:
    parts = sys.argv[1:] or PARTS
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"unknown part {unknown.pop()!r}: choose from {', '.join(PARTS)}")
    print(f"{get_host_cpu_name()}, {cores()} cores, Python {platform.python_version()}")
    for part in parts:
        print(f"\n## {part}\n", flush=True)
        if part in STANDS_ALONE or DATA.is_dir():
            subprocess.run([sys.executable, "-m", f"benchmarks.{part}"], check=True)
        else:
            print("Skipped: it needs the real data (set NETCOUPLE_DATA).")


if __name__ == "__main__":
    main()
