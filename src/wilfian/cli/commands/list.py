"""`wilfian list`."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace

from wilfian.cli.ending import Outcome
from wilfian.cli.options import BasisWords
from wilfian.cli.progress import progress_bar
from wilfian.cli.request import Request
from wilfian.cli.samplers import Among, Length, among_object
from wilfian.output.objects import perm_lists
from wilfian.permutations import Perm
from wilfian.questions.members_among import members_among
from wilfian.refinement import Refinement
from wilfian.support.limits import Progress, check_length

_SECONDS_BETWEEN_FLUSHES = 0.1


def list(request: Request, words: BasisWords, n: Length, among: Among = None) -> Outcome:
    """Print the members of one length, as they are generated.

    Each is one line. Examples:

      wilfian list 132 -n 4
      wilfian list 2-41-3 3-14-2 -n 6 --json
      wilfian list 321 -n 6 --among cyclic
    """
    basis = request.read_patterns(words)
    check_length(n)
    kinds = Refinement.of(among=among).among

    def members() -> Iterator[Perm]:
        # On a terminal they are their own progress, once they come.
        with ExitStack() as stack:
            bar = stack.enter_context(progress_bar())
            flushed = time.monotonic()

            def report(progress: Progress) -> None:
                nonlocal flushed
                if bar:
                    bar(progress)
                if time.monotonic() > flushed + _SECONDS_BETWEEN_FLUSHES:
                    # A pipe would hold a member back for as long as the next ones take.
                    sys.stdout.flush()
                    flushed = time.monotonic()

            limits = replace(request.limits, progress=report)
            for member in members_among(basis, n, kinds, limits, symmetries=request.symmetries):
                if bar and sys.stdout.isatty():
                    bar = None
                    stack.close()
                yield member

    json = {"basis": perm_lists(basis), **among_object(kinds), "n": n}
    return Outcome(json | {"members": ([*perm] for perm in members())}, map(str, members()))
