"""How a command ends: what it prints, what it says went wrong, and its exit code."""

import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from wilfian.cli import streams
from wilfian.output import objects, reports
from wilfian.permutations import AnyBasis, Basis
from wilfian.schemes.search import NoSchemeFound
from wilfian.support import machine
from wilfian.support.errors import (
    Disagreement,
    InputError,
    Interrupted,
    LimitReached,
    NotApplicable,
    Unfinished,
)
from wilfian.support.limits import Budget, Limits


class Exit(IntEnum):
    """The exit codes, on which users' scripts rely."""

    DONE = 0
    REJECTED = 1
    BAD_INPUT = 2
    LIMIT_REACHED = 3
    NOT_APPLICABLE = 4
    INTERRUPTED = 130


class Rejected(Exception):
    """A certificate failed its check."""


_PRINTING_SECONDS = 0.4
_ADVICE = {
    "check-limit": "No option raises this limit.",
    "cluster": "See that its scheduler and workers are running. --checkpoint keeps the work.",
    "": "",
    "max-patterns": "No option raises this limit.",
    "max-depth": "Every method is tried by: wilfian BASIS.",
    "memory-limit": "Raise it with --memory-limit, as far as this machine has memory free.",
}


@dataclass(frozen=True)
class Outcome:
    """What a command has to show, as JSON and as lines of text, and what ended it early."""

    json: objects.JsonObject = field(default_factory=dict)
    lines: Iterable[str] = ()
    error: BaseException | None = None
    advice: str = ""
    """What to try after a limit, if the command knows better than to raise it."""


def failure(error: BaseException, basis: AnyBasis | None) -> Outcome:
    """Return the outcome of a command that raised an error, with whatever it finished."""
    if isinstance(error, MemoryError):
        error = _out_of_memory()
    elif isinstance(error, KeyboardInterrupt) and not isinstance(error, Interrupted):
        error = Interrupted()
    json: objects.JsonObject = {} if basis is None else {"basis": objects.perm_lists(basis)}
    lines: Iterable[str] = ()
    if isinstance(error, NoSchemeFound) and isinstance(basis, Basis):
        lines = reports.search_report(basis, error)
    elif isinstance(error, Unfinished):
        json |= objects.finished_object(error, lazy=True)
        lines = reports.term_lines(error.terms)
    return Outcome(json | objects.error_object(error), lines, error)


def finish(outcome: Outcome, as_json: bool, limits: Limits | None = None) -> int:
    """Print an outcome, and return its exit code. A time limit cuts only a long printing short."""
    error, budget = outcome.error, Budget(limits) if limits and limits.time else None
    try:
        with machine.shortages(), _polite_interrupt() as stops:
            if as_json and outcome.json:
                pieces = objects.encode(_items(outcome.json, stops))
            else:
                pieces = (f"{line}\n" for line in _until(stops, outcome.lines))
            streams.write(_timed(pieces, budget, stops) if budget else pieces)
        error = stops[0] if stops else error
    except KeyboardInterrupt:
        streams.discard(sys.stdout)
        error = Interrupted()
    except MemoryError:
        error = _out_of_memory()
    except OSError as fault:
        if not isinstance(error, InputError):
            error = unwritable(fault)
    if error is None:
        return Exit.DONE.value
    code, message = _verdict(error, outcome.advice if error is outcome.error else "")
    streams.tell(message)
    return code.value


def unwritable(fault: OSError) -> InputError:
    """Return the error for standard output that cannot be written."""
    return InputError(f"cannot write to standard output: {(fault.strerror or str(fault)).lower()}.")


def _out_of_memory() -> LimitReached:
    return LimitReached("the memory ran out", "memory-limit")


def _verdict(error: BaseException, advice: str) -> tuple[Exit, str]:
    if isinstance(error, KeyboardInterrupt):
        return Exit.INTERRUPTED, "interrupted."
    if isinstance(error, LimitReached):
        advice = advice or _ADVICE.get(error.limit, f"Raise it with --{error.limit}.")
        if error.limit == "memory-limit" and machine.is_capped():
            advice += " Here ulimit bounds it too."
        return Exit.LIMIT_REACHED, f"stopped: {error}. {advice}".rstrip()
    if isinstance(error, Disagreement | Rejected):
        return Exit.REJECTED, f"error: {error}"
    if isinstance(error, NotApplicable):
        return Exit.NOT_APPLICABLE, f"not applicable: {error}"
    return Exit.BAD_INPUT, f"error: {error}"


class _Stops(list[Unfinished]):
    """What has cut the printing short."""

    is_computing = False
    """Whether the next value is being computed, so that none is half printed."""


@contextmanager
def _polite_interrupt() -> Iterator[_Stops]:
    """Let a first Ctrl-C stop a computation at once, but never end the output inside a number."""
    stops = _Stops()

    def note(*_: object) -> None:
        stops.append(Interrupted())
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if stops.is_computing:
            raise stops[-1]

    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if ours:
        signal.signal(signal.SIGINT, note)
    try:
        yield stops
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _timed(pieces: Iterator[str], budget: Budget, stops: list[Unfinished]) -> Iterator[str]:
    """Note a stop once the time is up. A reader who is slow to take the output costs no time."""
    allowed = time.process_time() + max(budget.seconds_left, 0) + _PRINTING_SECONDS
    for piece in pieces:
        yield piece
        if not stops and time.process_time() > allowed:
            cause = f"{budget.reached('time-limit')} before all was printed"
            stops.append(LimitReached(cause, "time-limit"))


def _until(stops: _Stops, values: Iterable[Any]) -> Iterator[Any]:
    """Yield values until a stop. Those that are computed as they are printed may meet a limit."""
    try:
        with machine.shortages():
            stops.is_computing = True
            for value in () if stops else values:
                stops.is_computing = False
                yield value
                if stops:
                    break
                stops.is_computing = True
            stops.is_computing = False
    except (LimitReached, Interrupted) as stop:
        stops.append(stop)
    except MemoryError:
        stops.append(_out_of_memory())
    finally:
        stops.is_computing = False


def _items(json: objects.JsonObject, stops: _Stops) -> Iterator[tuple[str, Any]]:
    """Yield an object's items. A stop cuts its lazy lists short, and the object says so."""
    for key, value in json.items():
        yield key, _until(stops, value) if isinstance(value, Iterator) else value
    if stops and "error" not in json:
        yield from objects.error_object(stops[0]).items()
