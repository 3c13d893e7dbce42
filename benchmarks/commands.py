"""Run whole commands, and measure them with their start-up."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from wilfian import Basis

WILFIAN = Path(sys.executable).with_name("wilfian")


class Measured(NamedTuple):
    seconds: float
    memory: int
    output: str


def measure(program: str | Path, line: str) -> Measured:
    """Return the time on the clock, the peak memory, and what a command prints.

    The command may stop at a limit, so its exit code is not looked at.
    """
    start = time.perf_counter()
    with subprocess.Popen([program, *line.split()], stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    unit = 1 if sys.platform == "darwin" else 1024
    return Measured(time.perf_counter() - start, usage.ru_maxrss * unit, output)


def elapsed(program: str | Path, line: str) -> float:
    """Return the time on the clock of a command that must succeed. It runs in an empty folder."""
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run([program, *line.split()], check=True, capture_output=True, cwd=folder)
        return time.perf_counter() - start


def count_line(basis: Basis, n: int) -> str:
    """Return the arguments that count a class to length n on one thread."""
    return f"count {' '.join(map(str, basis))} -n {n} --threads 1 --format list"
