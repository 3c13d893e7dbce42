"""Load a formula that `Formula.save` wrote. A certificate is data: loading one runs no code."""

from os import PathLike

from wilfian.engine.formula import Formula
from wilfian.engine.method import read_certificate
from wilfian.permutations.fields import Fields
from wilfian.questions.methods import TABLE
from wilfian.support.errors import InputError


def load(path: str | PathLike[str]) -> Formula:
    """Return the formula in a certificate. This checks its form, and trusts its claims."""
    fields = Fields.read(path)
    try:
        return read_formula(fields)
    except InputError as error:
        raise InputError(f"cannot load the certificate {path}: {error}") from None


def read_formula(fields: Fields) -> Formula:
    """Return the formula in the object of a certificate."""
    return read_certificate(fields, TABLE)
