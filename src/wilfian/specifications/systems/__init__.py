"""The systems of equations that a specification gives. docs/series.md says when each serves."""

from collections.abc import Iterator, Sequence

from wilfian._native import Meter
from wilfian.algebra.proving.system import NamedSystem
from wilfian.specifications.rules import Node
from wilfian.specifications.systems.direct import direct_system, has_marked_square
from wilfian.specifications.systems.kernel import kernel_rows, kernel_system
from wilfian.specifications.systems.roots import root_system

# The kernel method's matrices have a row for each fusion, and are quick only while these are few.
_FEW_ROWS = 4
# A marked square makes it multiply whole matrices, so with more rows the roots form is shorter.
# With 8 rows, Av(3142, 51342) has 1,800 monomials in the kernel form and 2,600 in the roots form.
# With 40 rows, Av(3241, 13254) has 86,000 and 13,000.
_MOST_SQUARED_ROWS = 12


def systems(nodes: Sequence[Node], statistics: int, meter: Meter) -> Iterator[NamedSystem]:
    """Yield systems whose first unknown is the series of node 0, the easiest to solve first."""
    rows, is_rational = kernel_rows(nodes), not has_marked_square(nodes)
    is_small = rows is not None and rows <= _FEW_ROWS and not (statistics and not rows)
    if is_small:
        yield kernel_system(nodes, statistics, meter)
    if is_rational:
        yield direct_system(nodes, statistics, meter)
    if not is_small and (found := _polynomial_system(nodes, rows, statistics, meter)):
        yield found


def polynomial_system(nodes: Sequence[Node], statistics: int, meter: Meter) -> NamedSystem | None:
    """Return a system with no catalytic variable, which proves the series algebraic, if any."""
    return _polynomial_system(nodes, kernel_rows(nodes), statistics, meter)


def _polynomial_system(
    nodes: Sequence[Node], rows: int | None, statistics: int, meter: Meter
) -> NamedSystem | None:
    if rows is None:
        return root_system(nodes, statistics, meter)
    prefers_roots = rows > _MOST_SQUARED_ROWS and has_marked_square(nodes)
    found = root_system(nodes, statistics, meter) if prefers_roots else None
    return found or kernel_system(nodes, statistics, meter)
