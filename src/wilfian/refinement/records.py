"""What the table knows of one statistic, or of one kind of permutation."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from wilfian.permutations import Perm, Symmetry
from wilfian.permutations.mesh import Pattern

_Value = TypeVar("_Value")


class Images(NamedTuple):
    """The names that a statistic or a kind has after four symmetries, or None where it has none.

    The descents of a permutation are the ascents of its reverse, so their `reverse` is "ascents".
    """

    inverse: str | None = None
    reverse: str | None = None
    complement: str | None = None
    reverse_complement: str | None = None


def _of_inverse(name: str) -> str:
    """Name the same function of the inverse. The inverse of the inverse is the permutation."""
    return name.removeprefix("inverse-") if name.startswith("inverse-") else f"inverse-{name}"


class Record(Generic[_Value]):
    """A function of permutations. Two records are equal if they have the same name."""

    table: ClassVar[dict[str, Any]]
    """The records of this type that have plain names, by name. `table.py` fills it."""

    def __init__(
        self,
        name: str,
        meaning: str,
        definition: Callable[[Perm], _Value],
        images: Images,
        patterns: Callable[[], Sequence[Pattern]] | None = None,
    ) -> None:
        self.name, self.meaning, self.definition, self.images = name, meaning, definition, images
        self._make_patterns = patterns

    @cached_property
    def patterns(self) -> tuple[Pattern, ...] | None:
        """The patterns whose occurrences a statistic counts, or that a kind avoids, if any do."""
        return tuple(self._make_patterns()) if self._make_patterns else None

    @property
    def explicit_name(self) -> str:
        """The name as a certificate has it, with any patterns in just one notation."""
        return self.name

    def image(self, symmetry: Symmetry) -> Self | None:
        """Return the record whose value on symmetry(p) is this one's on p, if it has a name.

        >>> from wilfian.refinement import STATISTICS
        >>> STATISTICS["descents"].image(Symmetry.INVERSE_COMPLEMENT)
        <Statistic inverse-ascents>
        """
        if symmetry is Symmetry.IDENTITY:
            return self
        if "inverse" in symmetry:
            inverse = self._named(self.images.inverse)
            return inverse and inverse.image(Symmetry(symmetry[len("inverse-") :] or "identity"))
        return self._named(getattr(self.images, symmetry.replace("-", "_")))

    @classmethod
    def _named(cls, name: str | None) -> Self | None:
        if name is None:
            return None
        record: Self = cls.table.get(name) or cls.table[name.removeprefix("inverse-")].of_inverse()
        return record

    def of_inverse(self) -> Self:
        """Return the same function of the inverse permutation. Its name begins with "inverse-"."""
        _, reverse, complement, both = (image and _of_inverse(image) for image in self.images)
        return type(self)(
            f"inverse-{self.name}",
            f"{self.meaning}, in the inverse",
            lambda perm: self.definition(perm.inverse()),
            # To reverse a permutation is to complement its inverse.
            Images(self.name, complement, reverse, both),
            self._make_patterns and (lambda: [Symmetry.INVERSE(p) for p in self.patterns or ()]),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return self._named, (self.name,)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


class Statistic(Record[int]):
    """A number for each permutation: the sum of the numbers of occurrences of its `patterns`."""

    table: ClassVar[dict[str, "Statistic"]] = {}


class Kind(Record[bool]):
    """A test of permutations, which those pass that avoid all of its `patterns`."""

    table: ClassVar[dict[str, "Kind"]] = {}
