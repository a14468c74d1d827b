"""The United States and Brazil in 2025: one exact evaluation, and a search of 60 seconds."""

import json
import sys
import tempfile

from benchmarks.common import header, one_core, row, seconds, unit
from benchmarks.storage import AS_REL, measure
from netcouple.model.options import Model
from netcouple.workflows.problem import Problem
from tests.support import COMMAND, DATA


def time_evaluation(routing):
    problem = Problem(None, ["US", "BR"], Model(routing=routing))
    problem.system.evaluate(problem.system.observed[:1])  # loads the kernels
    print(seconds(lambda: problem.system.evaluate(problem.system.observed).c_max))


def main():
    if sys.argv[1:]:
        return time_evaluation(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        env = {"NETCOUPLE_DB": f"{folder}/scale.db"}
        countries = ["--countries", str(DATA / "countries" / "asn-20250901.txt.gz")]
        measure(
            [*COMMAND, "import", "caida", str(AS_REL), *countries, "--country=US", "--country=BR"],
            env,
        )
        problem = Problem(env["NETCOUPLE_DB"], ["US", "BR"])
        with one_core():
            peer = unit(problem.system, problem.system.observed, 1)
            header(f"Evaluation (U = {peer:.0f} s)", "Seconds", "per U", "Peak MiB")
            for routing in ("single", "split"):
                _, memory, printed = measure(
                    [sys.executable, "-m", "benchmarks.scale", routing], env
                )
                took = float(printed)
                row(f"`{routing}`", f"{took:.1f}", f"{peer / took:.1f}", f"{memory:.0f}")
        print()
        header("100 links by", "C_max", "Search (s)", "Whole command (s)", "Peak MiB")
        for method in ("as", "dis", "rd", "sa"):
            call = f"optimize US BR --links 100 --seconds 60 --method {method} --json"
            wall, memory, printed = measure([*COMMAND, *call.split()], env)
            run = json.loads(printed.splitlines()[-1])
            row(
                f"`{method}`",
                f"{run['c_max']:,.0f}",
                f"{run['seconds']:.0f}",
                f"{wall:.0f}",
                f"{memory:.0f}",
            )


if __name__ == "__main__":
    main()
