"""A basis that was found, as text and as JSON. Every command reads both as that basis."""

from collections.abc import Iterator

from wilfian.output.objects import JsonObject, error_object, perm_lists, term_strings
from wilfian.permutations.caveats import CLOSURE_COMMENT, conjecture_comment
from wilfian.questions.bases import FoundBasis, NotClosed
from wilfian.support.digits import decimal


def basis_report(found: FoundBasis) -> Iterator[str]:
    """Yield the basis on one line, below comments that say how it is known."""
    if found.checked_to is None:
        yield "# proved: this is the whole basis."
    else:
        yield conjecture_comment(found.checked_to)
    if found.is_closure_assumed:
        yield CLOSURE_COMMENT
    if found.terms:
        yield f"# terms: {', '.join(map(decimal, found.terms))}"
    yield str(found.basis)


def basis_object(found: FoundBasis) -> JsonObject:
    """Return the object of `wilfian basis`."""
    return {
        "basis": perm_lists(found.basis),
        "status": found.status,
        "checked_to": found.checked_to,
        "closure_assumed": found.is_closure_assumed,
        "terms": term_strings(found.terms, lazy=False),
        **error_object(found.stopped),
    }


def not_closed_object(error: NotClosed) -> JsonObject:
    """Return the object for a set that has no basis."""
    return {"member": list(error.member), "missing": list(error.missing), **error_object(error)}
