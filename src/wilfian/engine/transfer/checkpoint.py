"""Keep a count in a file, so that it can go on after a kill.

The file is a first line that names the format, a line of JSON, the engine's tables if it has any,
and the SHA-256 digest of everything before the digest. Format 1 has the tables of sweeps or none,
format 2 has the parts of a level, and format 3 is for a count by statistics or among kinds.
"""

import hashlib
import json
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BufferedReader
from pathlib import Path
from typing import Any, BinaryIO

from wilfian._native import Meter
from wilfian.engine.race import SETTLED_WORK
from wilfian.engine.runs import Run
from wilfian.engine.transfer.counter import TransferCounter
from wilfian.engine.transfer.levels import LevelCount, Workshop
from wilfian.engine.transfer.local import LocalWorkshop
from wilfian.engine.transfer.relay import Relay
from wilfian.permutations import AnyBasis, Basis, Symmetry, read_basis
from wilfian.permutations.mesh import patterns_json
from wilfian.refinement import Refinement
from wilfian.support.digits import decimal, integer
from wilfian.support.errors import InputError
from wilfian.support.files import PathLike, check_writable, replacing
from wilfian.support.limits import Budget, Progress

INTERVAL = 2.0
"""The least number of seconds between two saves."""

_MAGIC = b"wilfian checkpoint "
WITH_SWEEPS, WITH_LEVEL, WITH_ROWS = _FORMATS = [_MAGIC + b"%d\n" % k for k in (1, 2, 3)]
_DIGEST_BYTES = 32
# Slow saves are spaced out, so that saving takes at most about this share of the time.
_SHARE_OF_TIME = 0.2

OpenShop = Callable[[Meter], Workshop]


class CheckpointFile:
    """The file of one count. It need not exist yet, and one of another count is refused."""

    def __init__(
        self, path: PathLike, basis: AnyBasis, budget: Budget, refinement: Refinement
    ) -> None:
        check_writable(path)
        self._path, self._basis, self._budget = Path(path).expanduser(), basis, budget
        self._refinement = refinement
        self._header = self._read_header() if self._path.exists() else None
        self._saved = len(self._header["terms"]) if self._header else 1
        """The number of terms in the file."""
        self._due = 0.0

    @contextmanager
    def _body(self) -> Iterator[BufferedReader]:
        """Open the file at the start of its tables."""
        with self._path.open("rb") as file:
            file.readline(), file.readline()
            yield file

    def _save(
        self, first: bytes, terms: Sequence[int], keys: dict[str, Any], body: Callable[[Any], None]
    ) -> None:
        """A save that fails does not end the count."""
        try:
            self._write(first, terms, keys, body)
        except InputError as error:
            self._budget.note(f"the checkpoint was not saved: {error}")

    def _write(
        self, first: bytes, terms: Sequence[int], keys: dict[str, Any], body: Callable[[Any], None]
    ) -> None:
        started, digest = time.monotonic(), hashlib.sha256()
        header: dict[str, Any] = {
            "basis": patterns_json(self._basis),
            "terms": [decimal(term) for term in terms],
            "tables": None,
        }
        if self._refinement:
            header["refinement"] = list(self._refinement)
        with replacing(self._path) as file:

            def write(data: bytes | memoryview) -> None:
                digest.update(data)
                file.write(data)

            write(first + json.dumps(header | keys).encode() + b"\n")
            body(write)
            file.write(digest.digest())
        self._saved, finished = len(terms), time.monotonic()
        self._due = finished + max(INTERVAL, (finished - started) / _SHARE_OF_TIME * bool(INTERVAL))

    def _read_header(self) -> dict[str, Any]:
        if not self._path.is_file():
            raise self._refusal("it is not a regular file")
        try:
            with self._path.open("rb") as file:
                first = file.readline(len(WITH_SWEEPS) + 8)
                if not first.startswith(_MAGIC):
                    raise self._refusal("it is not a wilfian checkpoint")
                if not self._is_whole(file):
                    raise self._refusal("it is damaged or cut short")
                if first not in _FORMATS:
                    raise self._refusal("it was written by a newer wilfian")
                file.seek(len(first))
                header: dict[str, Any] = json.loads(file.readline())
        except OSError as error:
            raise self._refusal(f"it cannot be read ({error.strerror})") from None
        refinement = Refinement(*header.get("refinement", ()))
        if header["basis"] != patterns_json(self._basis) or refinement != self._refinement:
            other = refinement.title(read_basis(header["basis"]))
            raise self._refusal(f"it belongs to another count, of {other[:200]}")
        return header

    def _is_whole(self, file: BinaryIO) -> bool:
        digest, left = hashlib.sha256(), file.seek(0, 2) - _DIGEST_BYTES
        file.seek(0)
        while left > 0 and (piece := file.read(min(left, 1 << 20))):
            self._budget.report(Progress("reading the checkpoint"))
            digest.update(piece)
            left -= len(piece)
        return file.read() == digest.digest()

    def _refusal(self, cause: str) -> InputError:
        return InputError(
            f"cannot go on from {str(self._path)!r}: {cause}. It was left as it is; to start "
            "afresh, name another file."
        )


class Checkpoint(CheckpointFile):
    """The checkpoint of a plain count. `terms` are those in the file, which need not exist yet."""

    def __init__(self, path: PathLike, basis: AnyBasis, budget: Budget) -> None:
        super().__init__(path, basis, budget, Refinement())
        self.terms = [integer(term) for term in self._header["terms"]] if self._header else [1]

    def resume(self, n: int, symmetries: bool, open_shop: OpenShop | None = None) -> Run | None:
        """Return the run whose tables are in the file, if they serve for a count to length n.

        `open_shop` gives the workshop of a cluster, which has no use for the tables of sweeps.
        """
        if level := self._header and self._header.get("level"):
            is_allowed = symmetries or level["symmetry"] == Symmetry.IDENTITY
            is_useful = is_allowed and len(self.terms) <= level["n"] <= n
            return self._resume_level(level, n, open_shop) if is_useful else None
        tables = not open_shop and self._header and self._header["tables"]
        # Patterns longer than n are left out of the tables, so a greater n may need new ones.
        if (
            not tables
            or n < len(self.terms)
            or tables["patterns"] < sum(len(pattern) <= n for pattern in self._basis)
        ):
            return None
        symmetry = Symmetry(tables["symmetry"])
        if not symmetries and symmetry is not Symmetry.IDENTITY:
            return None

        def start(n: int, meter: Meter) -> Relay:
            counter = self._relay(symmetry, n, meter)
            assert counter.engine
            with self._body() as file:
                counter.engine.pass_through(file.readinto)
            counter.states, counter.terms = list(tables["states"]), list(self.terms)
            return counter

        run = Run("transfer", symmetry, n, start, self._budget)
        run.zero_is_final = isinstance(self._basis, Basis)
        run.work, run.memory = list(tables["work"]), list(tables["memory"])
        # Read the tables now, before a save can replace the file.
        run.begin()
        return run

    def _resume_level(self, level: dict[str, Any], n: int, open_shop: OpenShop | None) -> Run:
        symmetry = Symmetry(level["symmetry"])

        def start(n: int, meter: Meter) -> Relay:
            relay = self._relay(symmetry, n, meter)
            shop = open_shop(meter) if open_shop else LocalWorkshop(self._budget, meter)
            count = LevelCount(relay.classical, level["n"], shop, meter)
            with self._body() as file:
                count.read(level, self.terms, file)
            relay.hand_over(self.terms, shop).resumed = count
            return relay

        run = Run("transfer", symmetry, n, start, self._budget, setup=SETTLED_WORK)
        run.begin()
        return run

    def _relay(self, symmetry: Symmetry, n: int, meter: Meter) -> Relay:
        relay = Relay(self._basis.image(symmetry), n, self._budget, meter, resumable=True)
        relay.keeper = partial(self.keep_level, symmetry)
        return relay

    def keep_level(self, symmetry: Symmetry, terms: Sequence[int], count: LevelCount) -> None:
        """If a save is due, save the terms and a level."""
        if time.monotonic() >= self._due and len(terms) >= self._saved:
            level = {"symmetry": symmetry.value, **count.outline()}
            self._save(WITH_LEVEL, terms, {"level": level}, count.write)

    def keep(self, terms: list[int], run: Run, *, now: bool = False) -> None:
        """If a save is due, save the terms, and the tables of the run that gave the last term."""
        if len(terms) <= self._saved or (time.monotonic() < self._due and not now):
            return
        counter = run.counter if isinstance(run.counter, TransferCounter) else None
        if not (counter and counter.engine and run.length + 1 == len(terms)):
            self._save(WITH_SWEEPS, terms, {}, lambda _: None)
            return
        tables = {
            "symmetry": run.symmetry.value,
            "patterns": len(counter.patterns),
            "states": counter.states,
            "work": run.work,
            "memory": run.memory,
        }
        self._save(WITH_SWEEPS, terms, {"tables": tables}, counter.engine.pass_through)
