"""`wilfian heatmap`."""

from typing import Annotated

from wilfian.cli.ending import Outcome
from wilfian.cli.options import BasisWords
from wilfian.cli.parameters import Option
from wilfian.cli.pictures import MATPLOTLIB_BYTES, DrawPicture, present_picture
from wilfian.cli.request import Request
from wilfian.cli.samplers import Among, Length, Method, build, chosen
from wilfian.output.picture_views import heatmap_object, heatmap_report
from wilfian.output.pictures import check_picture_file
from wilfian.questions import heatmaps
from wilfian.support.errors import InputError
from wilfian.typesetting.layout import row

_COUNT = "Add up this many random members."
_SEED = "The same seed gives the same picture. Without it, one is chosen and shown."


def heatmap(
    request: Request,
    words: BasisWords,
    n: Length,
    count: Annotated[int, Option("--count", metavar="K", help=_COUNT)] = heatmaps.DEFAULT_COUNT,
    seed: Annotated[int | None, Option("--seed", metavar="S", help=_SEED)] = None,
    method: Method = "auto",
    draw: DrawPicture = None,
    among: Among = None,
) -> Outcome:
    """Draw where the entries of a class's uniformly random members lie.

    Examples:

      wilfian heatmap 132 -n 100 --draw heatmap.png
      wilfian heatmap 1342 1432 -n 60 --count 20000 --seed 1 --draw heatmap.pdf
    """
    basis = request.read_patterns(words)
    heatmaps.check_heatmap(n, count)
    if draw is not None:
        check_picture_file(draw)
        request.limits = request.limits.reserving(MATPLOTLIB_BYTES)
    elif not request.as_json:
        raise InputError("name the file to draw, like --draw heatmap.png, or ask for --json.")
    sampler, json = build(request, basis, n, method, among)
    seed = chosen(seed)
    found = heatmaps.heatmap(sampler, count, seed, request.limits)
    lines = [*heatmap_report(found), row("seed", str(seed))]
    return present_picture(found, json | {"seed": seed} | heatmap_object(found), lines, draw)
