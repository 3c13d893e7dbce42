"""The statistic `occurrences(PATTERNS)`, and the kinds `exactly(R, ...)` and `containing(...)`."""

from collections.abc import Iterable
from typing import Any

from wilfian.permutations import MeshBasis, Perm, Symmetry
from wilfian.permutations.entries import write_compactly
from wilfian.permutations.mesh import Pattern, parts
from wilfian.permutations.reading import read_pattern_set
from wilfian.permutations.tokens import shorten, split_at_commas
from wilfian.refinement.records import Images, Kind, Statistic
from wilfian.support.errors import InputError

MOST_EXACTLY = 10**9


class Occurrences(Statistic):
    """The total number of occurrences of some distinct patterns. None is dropped as redundant.

    >>> statistic = Occurrences.read("[1, 3, 2], 21")
    >>> statistic.name, statistic.definition(Perm("1432"))
    ('occurrences(21, 132)', 6)
    """

    def __init__(self, patterns: Iterable[Pattern]) -> None:
        self._listed = listed = MeshBasis._of(patterns, ())
        self.text = text = ", ".join(listed.names())
        """The patterns, with commas between."""
        meaning = f"the occurrences of {text}"
        super().__init__(f"occurrences({text})", meaning, self._count, Images(), lambda: listed)

    @classmethod
    def read(cls, text: str, example: str = "occurrences(132)") -> "Occurrences":
        """Read the patterns between the brackets, in any notation of a basis."""
        words = split_at_commas(text)
        # In a basis, 1, 12 or 21 beside longer patterns is refused as a likely slip. Here it is
        # not, so each is read alone, unless the words are the entries of one pattern.
        short = [] if {"0", "2"} & {*words} else [w for w in words if w in ("1", "12", "21")]
        rest = ", ".join(word for word in words if word not in short)
        patterns = read_pattern_set([*short, rest] if rest else short)
        if not patterns:
            raise InputError(f"{example.partition('(')[0]}() needs a pattern, as in {example}.")
        return cls(patterns)

    def image(self, symmetry: Symmetry) -> "Occurrences":
        return Occurrences(self._listed.image(symmetry))

    @property
    def is_classical(self) -> bool:
        """Whether no pattern has any shading."""
        return all(isinstance(pattern, Perm) for pattern in self._listed)

    @property
    def explicit_name(self) -> str:
        meshes = (f"mesh({write_compactly(p)}, {list(b)})" for p, b in map(parts, self._listed))
        return f"occurrences({', '.join(meshes)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Occurrences, (tuple(self._listed),)

    def _count(self, perm: Perm) -> int:
        return sum(1 for pattern in self._listed for _ in perm.occurrences(pattern))


class Containing(Kind):
    """The permutations with exactly `number` occurrences in all, or with any if that is None.

    >>> kind = Containing.read("exactly", "3, 132")
    >>> kind.name, kind.definition(Perm("1432")), kind.image(Symmetry.REVERSE).name
    ('exactly(3, 132)', True, 'exactly(3, 231)')
    """

    def __init__(self, counted: Occurrences, number: int | None) -> None:
        self.counted, self.number = counted, number
        if number is None:
            name, amount = f"containing({counted.text})", "at least one occurrence"
        else:
            name = f"exactly({number}, {counted.text})"
            amount = f"exactly {number} occurrence{'s' * (number != 1)}"
        avoided = (lambda: counted.patterns or ()) if number == 0 else None
        super().__init__(name, f"with {amount} of {counted.text}", self._holds, Images(), avoided)

    @classmethod
    def read(cls, word: str, text: str) -> "Containing":
        """Read what stands between the brackets after the word "containing" or "exactly"."""
        if word == "containing":
            return cls(Occurrences.read(text, "containing(132)"), None)
        number, _, patterns = (part.strip() for part in text.partition(","))
        if not (number.isascii() and number.isdigit() and patterns):
            raise InputError(
                f"exactly({shorten(text)}) needs a number of occurrences and then a pattern, as in "
                "exactly(1, 132)."
            )
        if patterns == "1" and sorted(number) == list("123456789"[: max(len(number), 2)]):
            raise InputError(f"the number comes first: write exactly(1, {number}).")
        if len(number) > len(str(MOST_EXACTLY)) or int(number) > MOST_EXACTLY:
            raise InputError(f"exactly(R, ...) takes R up to {MOST_EXACTLY:,}.")
        return cls(Occurrences.read(patterns, "exactly(1, 132)"), int(number))

    def image(self, symmetry: Symmetry) -> "Containing":
        return Containing(self.counted.image(symmetry), self.number)

    @property
    def explicit_name(self) -> str:
        patterns = self.counted.explicit_name.removeprefix("occurrences(")
        return ("containing(" if self.number is None else f"exactly({self.number}, ") + patterns

    def __reduce__(self) -> tuple[Any, ...]:
        return Containing, (self.counted, self.number)

    def _holds(self, perm: Perm) -> bool:
        found = self.counted.definition(perm)
        return found > 0 if self.number is None else found == self.number
