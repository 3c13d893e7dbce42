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


def systems(nodes: Sequence[Node], statistics: int, meter: Meter) -> Iterator[NamedSystem]:
    """Yield systems whose first unknown is the series of node 0, the easiest to solve first."""
    rows, is_rational = kernel_rows(nodes), not has_marked_square(nodes)
    is_small = rows is not None and rows <= _FEW_ROWS and not (statistics and not rows)
    if is_small:
        yield kernel_system(nodes, statistics, meter)
    if is_rational:
        yield direct_system(nodes, statistics, meter)
    write = root_system if rows is None else kernel_system
    if not is_small and (found := write(nodes, statistics, meter)):
        yield found


def polynomial_system(nodes: Sequence[Node], statistics: int, meter: Meter) -> NamedSystem | None:
    """Return a system with no catalytic variable, which proves the series algebraic, if any."""
    if kernel_rows(nodes) is not None:
        return kernel_system(nodes, statistics, meter)
    return root_system(nodes, statistics, meter)
