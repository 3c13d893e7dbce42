"""Checkpoints of counts by statistics, and among kinds."""

import json
import shutil

import oracles
import pytest

from wilfian import Av, InputError, Interrupted, Limits
from wilfian.engine.transfer import checkpoint, refined_checkpoint
from wilfian.questions.counting import count

COUNTS = {
    "occurrences": ("", 13, {"among": "exactly(1, 1324)"}),
    "joint": ("4321", 11, {"by": "occurrences(132),descents", "max_value": 3}),
    "difference": ("", 11, {"among": "containing(2413),exactly(2, 123)"}),
    "contained": ("1324", 9, {"among": "containing(2413)"}),
    "statistic": ("1324", 12, {"by": "inversions"}),
    "mesh": ("2-41-3", 9, {"by": "peaks", "among": "alternating"}),
    "positions": ("1324", 9, {"by": "fixed-points"}),
    "listing": ("1324", 10, {"among": "involutions"}),
    "cyclic": ("321", 10, {"among": "cyclic", "by": "descents"}),
}
each_count = pytest.mark.parametrize("name", COUNTS)


@pytest.fixture
def file(tmp_path, monkeypatch):
    """A checkpoint that is saved at every chance, with its tables."""
    monkeypatch.setattr(checkpoint, "INTERVAL", 0)
    monkeypatch.setattr(refined_checkpoint, "SETTLED_WORK", 0)
    return tmp_path / "count.checkpoint"


def run(name, n=None, **options):
    basis, usual, refinement = COUNTS[name]
    return count(Av(f"Av({basis})").basis, usual if n is None else n, **refinement, **options)


def answer(found):
    return found.complete(), found.rows


def header(file):
    return json.loads(file.read_bytes().split(b"\n")[1])


def ctrl_c_after(reports):
    left = iter(range(reports))

    def progress(_):
        if next(left, None) is None:
            raise KeyboardInterrupt

    return Limits(progress=progress)


@each_count
def test_resuming_with_any_n(name, file):
    terms, rows = answer(run(name))
    last = len(terms) - 1
    for n in (0, 3, last - 3, last - 3, 2, last - 2, last, last - 1):
        assert answer(run(name, n, checkpoint=file)) == (terms[: n + 1], rows and rows[: n + 1])


@each_count
def test_a_count_goes_on_after_each_of_many_interruptions(name, file):
    expected, has_tables = answer(run(name)), False
    for reports in range(4, 400, 3):
        found = run(name, checkpoint=file, limits=ctrl_c_after(reports))
        assert found.terms == expected[0][: len(found.terms)]
        has_tables |= file.exists() and bool(header(file)["counter"])
        if not isinstance(found.stopped, Interrupted):
            break
    assert answer(found) == expected
    assert has_tables


def test_a_level_is_kept_and_not_counted_again(file):
    def stop_at_value_8(progress):
        if progress.detail.startswith("n = 13, value 8"):
            raise KeyboardInterrupt

    run(
        "occurrences",
        method="transfer",
        symmetries=False,
        checkpoint=file,
        limits=Limits(progress=stop_at_value_8),
    )
    assert header(file)["counter"]["outline"]["level"] == {"n": 13, "placed": 7}
    seen = []
    found = run("occurrences", checkpoint=file, limits=Limits(progress=seen.append, threads=2))
    assert found.terms[13] == 64082132
    assert next(p.detail for p in seen if "value" in p.detail).startswith("n = 13, value 8")


def test_the_sample_of_format_3_goes_on(file):
    shutil.copy(oracles.DATA / "checkpoint_format_3.bin", file)
    assert header(file)["counter"]["outline"]["level"] == {"n": 13, "placed": 7}
    assert run("occurrences", checkpoint=file).terms[13] == 64082132


def test_the_checkpoint_of_another_count_is_refused(file):
    run("statistic", checkpoint=file)
    before = file.read_bytes()
    for options in {}, {"by": "descents"}, {"by": "inversions", "max_value": 3}:
        with pytest.raises(InputError, match=r"another count, of Av\(1324\) by inversions\."):
            count(Av(1324).basis, 9, checkpoint=file, **options)
    assert file.read_bytes() == before


def test_a_function_takes_no_checkpoint(file):
    with pytest.raises(InputError, match="function has changed"):
        Av(132).terms(5, among=len, checkpoint=file)
    assert not file.exists()
