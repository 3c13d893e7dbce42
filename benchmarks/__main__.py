"""Print the tables of docs/benchmarks.md. Run it on an idle machine."""

import argparse
import os

from benchmarks import (
    cyclic,
    finite_state,
    growth,
    guessing,
    levels,
    occurrences,
    page,
    patterns,
    reach,
    release,
    sampling,
    schemes,
    series,
    specification_reach,
    specifications,
    substitution,
    surveys,
    transfer,
    weights,
)
from wilfian.support.files import write_atomically

TABLES = {
    **transfer.TABLES,
    **levels.TABLES,
    **patterns.TABLES,
    **cyclic.TABLES,
    **occurrences.TABLES,
    **schemes.TABLES,
    **finite_state.TABLES,
    **substitution.TABLES,
    **specifications.TABLES,
    **specification_reach.TABLES,
    **weights.TABLES,
    **series.TABLES,
    **reach.TABLES,
    **growth.TABLES,
    **guessing.TABLES,
    **surveys.TABLES,
    **sampling.TABLES,
    **release.TABLES,
}
PROGRAMS = {
    "kuszmaul": ("the program `runtests` of Kuszmaul's counter", transfer.NEED_KUSZMAUL),
    "release": ("the command `wilfian` of a release", list(release.TABLES)),
    "links": ("the counter of Av(1324) by link patterns", ["levels-1324"]),
    "occurrences": ("a counter of occurrences alone", ["occurrences-baseline"]),
}
"""The other programs that some tables run: what each is, and the tables that need it."""


def _named(word: str) -> list[str]:
    return [word] if word in TABLES else [name for name in TABLES if name.startswith(f"{word}-")]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    choices = f"any of {', '.join(TABLES)}; or the first word of several"
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=choices)
    parser.add_argument("--write", action="store_true", help="put each in its place in the page")
    for program, (text, _) in PROGRAMS.items():
        parser.add_argument(f"--{program}", metavar="PATH", help=text)
    arguments = parser.parse_args()
    paths = {program: getattr(arguments, program) for program in PROGRAMS}
    os.environ |= {program.upper(): path for program, path in paths.items() if path}
    if unknown := [word for word in arguments.tables if not _named(word)]:
        parser.error(f"there is no table {unknown.pop()}; choose from {', '.join(TABLES)}")
    for name in [name for word in arguments.tables for name in _named(word)] or TABLES:
        print(f"\n## {name}\n")
        if missing := [p for p, (_, tables) in PROGRAMS.items() if name in tables and not paths[p]]:
            print(f"Skipped: it needs --{missing[0]} PATH.")
            continue
        rows = []
        for row in TABLES[name]():
            print(page.line(row), flush=True)
            if not rows:
                print(page.line(["---"] * len(row)))
            rows.append(row)
        text = page.PAGE.read_text(encoding="utf-8")
        if arguments.write and name in dict(page.places(text)):
            write_atomically(page.PAGE, page.with_table(text, name, rows))
        elif arguments.write:
            print("\nThe page has no place for this table.")


if __name__ == "__main__":
    main()
