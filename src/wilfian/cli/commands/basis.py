"""`wilfian basis`."""

from typing import Annotated

from wilfian.cli.ending import Outcome
from wilfian.cli.own_code import own_function
from wilfian.cli.parameters import Argument, Option
from wilfian.cli.request import Request
from wilfian.cli.watch import watching
from wilfian.output.basis_views import basis_object, basis_report, not_closed_object
from wilfian.questions.bases import (
    DEFAULT_N,
    NotClosed,
    basis_of_description,
    check_basis_length,
    find_basis,
)
from wilfian.support.errors import InputError
from wilfian.support.limits import Budget

_DESCRIPTION = (
    "A class: grid([[...]]), pop(...), union(...), intersection(...), juxtaposition(...) or "
    "patterns; or @FILE; or - for standard input."
)
_LENGTH = f"Find the basis, and count, to this length. The default is {DEFAULT_N}."
_MEMBERS = "Take the patterns of the permutations in a file, or in - for standard input."
_COMPLETE = "The file of --members has all the members, up to the length of its longest."
_TEST = (
    "Take the permutations that a Python function accepts. This RUNS the file, so use only one "
    "that you trust. No other option or command ever runs your code."
)
_ASSUME = "With --test, do not try all the permutations to see that the set is a class."
# The search stops itself at a limit. The alarm is for a function or a reading that does not return.
_LATE_SECONDS = 0.5


def basis(
    request: Request,
    words: Annotated[list[str] | None, Argument(metavar="[DESCRIPTION]", help=_DESCRIPTION)] = None,
    n: Annotated[int | None, Option("-n", metavar="N", help=_LENGTH)] = None,
    members: Annotated[str | None, Option("--members", metavar="FILE", help=_MEMBERS)] = None,
    complete: Annotated[bool, Option("--complete", help=_COMPLETE)] = False,
    test: Annotated[str | None, Option("--test", metavar="FILE.py:NAME", help=_TEST)] = None,
    assume_closed: Annotated[bool, Option("--assume-closed", help=_ASSUME)] = False,
) -> Outcome:
    """Find the basis of a class that is given in some other way.

    That of a grid class, of some members or of a function is known only to length N, and so is
    conjectured. Every command reads the output. Examples:

      wilfian basis "grid([[1, 1], [-1, -1]])" -n 9
      wilfian basis "union(Av(123), Av(321))"
      wilfian basis --members sortable.txt --complete
      wilfian basis --test machine.py:is_sortable -n 8 | wilfian -
    """
    if [bool(words), members is not None, test is not None].count(True) != 1:
        raise InputError(
            'basis needs just one of these: a description, like "grid([[1, -1]])"; --members FILE; '
            "or --test FILE.py:NAME."
        )
    if words and ".py:" in words[0]:
        raise InputError(f"to run a function, write --test {words[0]}.")
    if complete and members is None:
        raise InputError("--complete says what a file has, so it needs --members FILE.")
    if assume_closed and test is None:
        raise InputError("--assume-closed is about a function, so it needs --test FILE.py:NAME.")
    limits = request.limits
    try:
        with watching(limits, _LATE_SECONDS):
            if words:
                described, known = request.read_description(words)
                budget = Budget(limits)
                found = basis_of_description(described, known, n, request.symmetries, budget)
            elif test is None:
                found = find_basis(n=n, members=members, complete=complete, limits=limits)
            else:
                n = check_basis_length(n)
                with own_function(test) as function:
                    found = find_basis(function, n, assume_closed=assume_closed, limits=limits)
    except NotClosed as error:
        advice = " To take all the patterns of the members, leave out --complete." * complete
        return Outcome(not_closed_object(error), (), InputError(f"{error}{advice}"))
    return Outcome(basis_object(found), basis_report(found), found.stopped)
