"""python -m benchmarks.reproduction [PART ...] redraws docs/reproduction.md's plots and tables.

It then runs the trials that reproduction.csv lacks, if there are any, and redraws again. The
trials of a PART that is named are run afresh.
"""

import re
import sys

from benchmarks.reproduction_plots import draw
from benchmarks.reproduction_tables import tables
from benchmarks.reproduction_trials import PARTS, STUDIES, complete, missing, read, write
from tests.support import ROOT

PAGE = ROOT / "docs" / "reproduction.md"


def filled(page):
    """The text of the `page`, with each table below its mark brought up to date."""
    for name, (headings, *rows) in tables(read()).items():
        lines = ["| " + " | ".join(map(str, row)) + " |\n" for row in (headings, *rows)]
        lines.insert(1, "|---" * len(headings) + "|\n")
        mark = f"<!-- table: {name} -->\n\n"
        page = re.sub(rf"{mark}(\|.*\n)*", mark + "".join(lines), page)
    return page


def redraw():
    draw(read())
    PAGE.write_text(filled(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
    print(f"Redrew {PAGE}. Its verdicts are text: read them against the tables.", flush=True)


def main():
    again = sys.argv[1:]
    if unknown := set(again) - set(PARTS):
        sys.exit(f"unknown part {unknown.pop()!r}: choose from {', '.join(PARTS)}")
    if again:
        write(read().query("part not in @again"))
    elif set(STUDIES) <= set(read()["part"]):  # enough to draw from
        redraw()
    if unfinished := [part for part in PARTS if missing(part)]:
        for part in unfinished:
            print(f"Running {len(missing(part))} trials of {part}. Ctrl-C keeps those that ended.")
            complete(part)
        redraw()


if __name__ == "__main__":
    main()
