"""What the commands that use a sampler share."""

import random
from typing import Annotated

from wilfian.cli.parameters import Option
from wilfian.cli.request import Request
from wilfian.engine.ranking import Sampler
from wilfian.output.objects import JsonObject, perm_lists
from wilfian.permutations import AnyBasis
from wilfian.questions import sampling
from wilfian.questions.sampling_among import sampler_among
from wilfian.refinement import Names
from wilfian.support.digits import decimal

Length = Annotated[int, Option("-n", metavar="N", help="The length of the members.")]
_AMONG = "Take only the members of a kind, such as involutions, even or exactly(1, 132)."
Among = Annotated[list[str] | None, Option("--among", metavar="KIND", help=_AMONG)]
Method = Annotated[
    str, Option("--method", metavar="METHOD", help=f"One of {', '.join(sampling.METHODS)}.")
]


def chosen(seed: int | None) -> int:
    """Return the seed, or a new one that can be shown to the user."""
    return random.SystemRandom().getrandbits(32) if seed is None else seed


def among_object(among: str | None) -> JsonObject:
    """Return the key that names the kinds, if there are any."""
    return {"among": among} if among else {}


def build(
    request: Request, basis: AnyBasis, n: int, method: str, among: Names = None
) -> tuple[Sampler, JsonObject]:
    """Return a sampler with the keys that describe it. What follows shares its time limit."""
    request.limits = request.limits.running()
    found = sampler_among(
        basis, n, among, method, symmetries=request.symmetries, limits=request.limits
    )
    return found, {
        "basis": perm_lists(basis),
        **among_object(found.among),
        "n": n,
        "term": None if found.count is None else decimal(found.count),
        "method": found.method,
        "symmetry": found.symmetry.value,
    }
