"""`wilfian sample`."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from typing import Annotated

from wilfian.cli.ending import Outcome
from wilfian.cli.options import BasisWords
from wilfian.cli.parameters import Option
from wilfian.cli.progress import progress_bar
from wilfian.cli.request import Request
from wilfian.cli.samplers import Among, Length, Method, build, chosen
from wilfian.engine.ranking import check_count
from wilfian.permutations import Perm

_SEED = "The same seed gives the same samples. Without it, --json shows the one that was chosen."


def sample(
    request: Request,
    words: BasisWords,
    n: Length,
    count: Annotated[int, Option("--count", metavar="K", help="Draw this many.")] = 1,
    seed: Annotated[int | None, Option("--seed", metavar="S", help=_SEED)] = None,
    method: Method = "auto",
    among: Among = None,
) -> Outcome:
    """Draw members of one length, exactly uniformly and independently.

    Each is one line. Examples:

      wilfian sample 132 -n 200
      wilfian sample 1324 -n 20 --count 1000 --seed 1 --json
      wilfian sample 321 -n 100 --among derangements
    """
    basis = request.read_patterns(words)
    check_count(count)
    sampler, json = build(request, basis, n, method, among)
    sampler.check_members()
    seed = chosen(seed)

    def members() -> Iterator[Perm]:
        # They are drawn as they are printed, and on a terminal they are their own progress.
        with nullcontext() if sys.stdout.isatty() else progress_bar() as progress:
            yield from sampler.draw(count, seed, replace(request.limits, progress=progress))

    return Outcome(json | {"seed": seed, "samples": map(list, members())}, map(str, members()))
