"""The command line: arguments in, output out, and no mathematics."""

import gc
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from wilfian.support import machine
from wilfian.support.errors import WilfianError
from wilfian.support.lazy import lazy_modules

if not TYPE_CHECKING:
    __getattr__ = lazy_modules(__name__)

_OBJECTS_BETWEEN_COLLECTIONS = 30_000


def run() -> int:
    """Run the command line of a process that then ends, and return its exit code."""
    # Importing makes many objects and no garbage, so Python need not look for it so often.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    code = main()
    # Python's last collection of garbage would take a tenth of a short command's time.
    gc.freeze()
    return code


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    from wilfian.cli import ending, streams
    from wilfian.cli.request import Request

    words = list(sys.argv[1:] if arguments is None else arguments)
    # This is read ahead of the parser, whose own errors must be JSON too.
    request = Request(as_json="--json" in words)
    streams.prepare()
    if machine.is_capped():
        # Matplotlib loads OpenBLAS, which would reserve memory for a thread on every core.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        with machine.shortages(), machine.reserve():
            from wilfian.cli.app import dispatch

            outcome = dispatch(words, request)
    except (WilfianError, KeyboardInterrupt, MemoryError) as error:
        outcome = ending.failure(error, request.basis)
    if request.doubt:
        outcome.json.update(request.doubt.to_json())
    return ending.finish(outcome, request.as_json, request.limits if request.is_timed else None)
