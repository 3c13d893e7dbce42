"""The steps that FLINT takes on polynomials in several variables.

FLINT cannot be stopped within an operation, so each one is paid for before it starts. A price
depends on the number of terms, and on the length of a coefficient in *words* of 64 bits. The
constants were fitted to the operations of over 2 ms in the proofs for Av(4132, 34521), where a
coefficient has up to 30 words, and for the separable permutations by two statistics, where a
polynomial has up to 170,000 terms.
"""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flint import fmpz_mpoly

# With a factor of at most so many terms, a product is always made term by term.
_FEW_TERMS = 50


def product(p: fmpz_mpoly, q: fmpz_mpoly) -> int:
    """FLINT multiplies each pair of terms, or fills an array with a place for each monomial."""
    own, other = _words(p), _words(q)
    steps = len(p) * len(q) * _pair(own, other)
    if min(len(p), len(q)) > _FEW_TERMS:
        places = prod(int(i + j) + 1 for i, j in zip(p.degrees(), q.degrees(), strict=True))
        steps = min(steps, 50 * places * (own + other))
    return 300 + steps


def exact_quotient(p: fmpz_mpoly, divisor: fmpz_mpoly) -> int:
    """Each term of the quotient is multiplied by each term of the divisor."""
    degrees = zip(p.degrees(), divisor.degrees(), strict=True)
    terms = min(len(p), prod(max(int(i - j), 0) + 1 for i, j in degrees))
    own = _words(divisor)
    return 500 + terms * len(divisor) * _pair(own, max(_words(p) - own, 0) + 1)


def remainder(p: fmpz_mpoly, modulus: fmpz_mpoly) -> int:
    """The quotient is taken to have as many terms as p."""
    return 200 + len(p) * len(modulus) * _pair(_words(p), _words(modulus))


def gcd(p: fmpz_mpoly, q: fmpz_mpoly) -> int:
    """FLINT works modulo a prime for each word, and interpolates the variables that q has too."""
    if min(len(p), len(q)) <= 1:
        return 1500 + 10 * (len(p) + len(q))
    words, variables = max(_words(p), _words(q)), sum(degree > 0 for degree in q.degrees())
    return 1500 + (len(p) + len(q)) * words * (60 + 60 * variables + 3 * words)


def factors(p: fmpz_mpoly) -> int:
    """This is the price where p has few factors, as a norm or a denominator has."""
    return 20_000 + 2000 * len(p) * _words(p)


def _pair(own: int, other: int) -> int:
    """Return the steps to multiply two coefficients of so many words, and add the result."""
    return 1 if own == other == 1 else 6 + own * other // 8


def _words(p: fmpz_mpoly) -> int:
    """Estimate the words of a coefficient from that of the middle term."""
    return 1 + p.coefficient(len(p) // 2).bit_length() // 64 if p else 1
