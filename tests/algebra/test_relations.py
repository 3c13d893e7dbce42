"""The guesser of linear relations, against SymPy's elimination over a finite field."""

import random
from operator import mul

import pytest
from sympy import GF
from sympy.polys.matrices import DomainMatrix

from wilfian.algebra.guessing.relations import (
    PRIME,
    determining_rows,
    eliminate,
    exact_relation,
    first_relation,
)
from wilfian.support.limits import Budget


def matrices(seed, count=150):
    """Yield lists of columns. Small, sparse entries make many of them dependent."""
    rng = random.Random(seed)
    for _ in range(count):
        width, height = rng.randint(1, 6), rng.randint(1, 7)
        entries = rng.choice([(0, 0, 0, 1), (0, 1, -1), (0, 2, PRIME, -(10**30), 10**30 + 1)])
        yield [rng.choices(entries, k=height) for _ in range(width)]


def independent(vectors, prime):
    """Return the place of each vector that does not depend on the earlier ones."""
    return list(DomainMatrix.from_list(vectors, GF(prime)).transpose().rref()[1])


@pytest.mark.parametrize("prime", [3, PRIME])
def test_the_first_relation_ends_at_the_first_dependent_column(prime):
    meter, lengths = Budget().new_meter(), set()
    for columns in matrices(1):
        dependent = sorted(set(range(len(columns))) - set(independent(columns, prime)))
        relation = eliminate([[c % prime for c in own] for own in columns], meter, prime).relation
        assert prime != PRIME or first_relation(columns, meter) == relation
        lengths.add(len(relation or ()))
        if not dependent:
            assert relation is None
            continue
        assert (len(relation), relation[-1]) == (dependent[0] + 1, 1)
        assert not any(sum(map(mul, relation, row)) % prime for row in zip(*columns, strict=True))
    assert lengths == set(range(7))


def test_the_determining_rows_are_the_earliest():
    meter, unique = Budget().new_meter(), 0
    for columns in matrices(2):
        rows = independent(list(map(list, zip(*columns, strict=True))), PRIME)
        is_unique = len(rows) == len(columns) - 1
        assert determining_rows(columns, meter) == (rows if is_unique else None)
        if is_unique and rows:
            relation = exact_relation(columns, rows, meter)
            assert any(relation)
            assert not any(sum(map(mul, relation, (c[row] for c in columns))) for row in rows)
            unique += 1
    assert unique > 10
