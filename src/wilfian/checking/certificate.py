"""Check all that a certificate claims."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from wilfian.checking.automata import AutomatonCheck
from wilfian.checking.claims import Check, Claims, Hint
from wilfian.checking.definitions import SYMMETRIES, FalseClaim, Perm, Tick, minimal, name
from wilfian.checking.grammars import GrammarCheck
from wilfian.checking.refinements import Refinement, Shaded, read_basis
from wilfian.checking.schemes import SchemeCheck
from wilfian.checking.sieves import ClassCertificate, SieveCheck
from wilfian.checking.specifications import SpecificationCheck
from wilfian.checking.trees import TreeCheck
from wilfian.checking.weighted import WeightedCheck
from wilfian.permutations.fields import Fields

NEWEST_FORMAT = 2
# The most patterns of a basis that a verdict names.
_NAMED = 12
# For basis patterns of this length or more, `_check_not_ignored` tries a quick rejection first.
_LONG = 14
_SYMMETRY_NAMES = [
    "-".join(filter(None, (i, r, c))) or "identity"
    for i in ("", "inverse")
    for r in ("", "reverse")
    for c in ("", "complement")
]


def _read_class(fields: Fields, tick: Tick) -> ClassCertificate:
    """Read the certificate of a whole class, as it stands in a sieve."""
    method = fields["method"].choice([name for name in CHECKS if name != "sieve"])
    if _is_weighted(fields):
        raise fields.must("count a whole class, by length alone")
    basis = minimal(read_basis(fields["basis"], may_be_shaded=False)[0], tick)
    formula = CHECKS[method](
        fields, _image(basis, fields["symmetry"].choice(_SYMMETRY_NAMES)), tick
    )
    claims = Claims(fields, formula, tick, lambda: None)
    if claims.unchecked:
        raise fields.must(f'not have the key "{claims.unchecked[0]}"')
    return ClassCertificate(basis, formula, claims)


CHECKS: dict[str, Callable[[Fields, list[Perm], Tick], Check]] = {
    "scheme": SchemeCheck,
    "tree": TreeCheck,
    "insertion": AutomatonCheck,
    "simples": GrammarCheck,
    "specification": SpecificationCheck,
    "sieve": partial(SieveCheck, _read_class),
}


@dataclass(frozen=True)
class Verdict:
    """What was proved if the certificate is `valid`, and otherwise the first claim that fails.

    A `counterexample` belongs to the basis under the certificate's symmetry. `unchecked` names the
    keys that the file has beyond a certificate, such as those that `--json` adds.

    `valid` is None if the formula holds, and the claims `unproved` were neither proved nor refuted.
    `limit` then names the limit that was met, if any.

    `basis` has the classical patterns, and `meshes` the others, each with its shaded boxes. `by`
    and `among` name the statistics and the kinds, as the certificate does.
    """

    basis: tuple[Perm, ...]
    valid: bool | None
    reason: str
    counterexample: Perm | None = None
    unchecked: tuple[str, ...] = ()
    unproved: tuple[str, ...] = ()
    limit: str = ""
    meshes: tuple[Shaded, ...] = ()
    by: str | None = None
    among: str | None = None

    def __bool__(self) -> bool:
        return bool(self.valid)

    def to_json(self) -> dict[str, Any]:
        """Return the object that `--json` prints."""
        return {
            "basis": [*map(list, self.basis), *(mesh.to_json() for mesh in self.meshes)],
            "by": self.by,
            "among": self.among,
            "valid": self.valid,
            "reason": self.reason,
            "counterexample": None if self.counterexample is None else list(self.counterexample),
            "unchecked": list(self.unchecked),
            "unproved": list(self.unproved),
        }


def check(fields: Fields, tick: Tick = lambda: None, hint: Hint = lambda: None) -> Verdict:
    """Return the verdict on a certificate, or raise `InputError` if it does not have that form.

    `hint` may supply a solution that the certificate lacks. It is checked like any other.
    """
    is_weighted = _is_weighted(fields)
    patterns, meshes = read_basis(fields["basis"], may_be_shaded=is_weighted)
    basis = minimal(patterns, tick)
    symmetry = fields["symmetry"].choice(_SYMMETRY_NAMES)
    image, method = _image(basis, symmetry), CHECKS[fields["method"].choice(CHECKS)]
    refinement = Refinement()
    formula: Check
    if is_weighted:
        refinement = Refinement.read(fields, meshes)
        formula = WeightedCheck(fields, image, refinement.image(symmetry), tick)
    else:
        formula = method(fields, image, tick)
    if isinstance(formula, SieveCheck):
        refinement = Refinement(among=fields["among"].text())
    claims = Claims(fields, formula, tick, hint)
    verdict = partial(
        Verdict, tuple(basis), meshes=tuple(meshes), by=refinement.by, among=refinement.among
    )

    subject = _subject(image, symmetry, refinement)
    try:
        short = [pattern for pattern in image if len(pattern) < _LONG]
        if short != image and not (is_weighted or refinement.among):
            _check_not_ignored(image[len(short)], method(fields, short, tick))
        proved = [formula.prove(), *claims.prove()]
    except FalseClaim as failure:
        return verdict(False, f"for {subject}: {failure}", failure.counterexample)
    reason = f"for {subject}, and for all n: {'; '.join(proved)}"
    if claims.unproved:
        reason += f". But {claims.doubt}"
    valid = None if claims.unproved and not claims.is_only_conjecture else True
    return verdict(valid, reason, None, claims.unchecked, tuple(claims.unproved), claims.limit)


def _image(basis: list[Perm], symmetry: str) -> list[Perm]:
    for step in symmetry.split("-"):
        basis = [SYMMETRIES[step](pattern) for pattern in basis]
    return basis


def _is_weighted(fields: Fields) -> bool:
    """Version 2 is for sieves and specifications. The latter is weighted if it has a `weight`."""
    version, method = fields.format_version(NEWEST_FORMAT), fields.get("method")
    if method and method.value == "sieve":
        fields["format_version"].integer(2, 2)
        return False
    if version == 1:
        return False
    if fields["method"].choice(CHECKS) != "specification":
        raise fields["format_version"].must("be 1, unless the method is specification or sieve")
    if not fields.get("weight") and (fields.get("by") or fields.get("among")):
        raise fields.must('have the key "weight", since it has "by" or "among"')
    return fields.get("weight") is not None


def _subject(image: list[Perm], symmetry: str, refinement: Refinement) -> str:
    """Say what is counted. `image` has the classical patterns under the symmetry."""
    meshes = [mesh.image(symmetry) for mesh in refinement.basis[: _NAMED + 1]]
    names = [*map(name, image[: _NAMED + 1]), *map(str, meshes)]
    av = f"Av({', '.join(names[:_NAMED])}{', ...' * (len(names) > _NAMED)})"
    among = re.sub(r"mesh\(([1-9]+), ?\[\]\)", r"\1", refinement.among or "")
    counted = f" among {among}" if among else ""
    counted += f" by {refinement.by}" if refinement.by else ""
    if symmetry == "identity":
        return av + counted
    if counted:
        return f"the class{counted}, through its {symmetry} {av}"
    return f"{av}, the {symmetry} of the class"


def _check_not_ignored(pattern: Perm, without_long_patterns: Check) -> None:
    """Reject a formula that is right for the basis without its long patterns.

    Such a formula counts the long basis pattern `pattern`. The full proof would fail too: this is
    only a short cut.
    """
    try:
        without_long_patterns.prove()
    except FalseClaim:
        return
    raise FalseClaim(f"the formula counts the basis pattern {name(pattern)}", pattern)
