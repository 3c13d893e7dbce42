"""Limits hold in reading and printing too, and advice and notes are right."""

import json
import signal
import subprocess
import sys
import threading
from itertools import islice, permutations
from pathlib import Path

import pytest

import wilfian as package
from wilfian.cli.ending import Outcome, finish
from wilfian.typesetting import rendering


def test_cheap_terms_come_before_any_search(wilfian):
    assert len(wilfian("12345 564321 --time-limit 0.2 --json").json["terms"]) > 8


def test_a_time_limit_cuts_a_long_printing_at_a_whole_term(wilfian):
    result = wilfian("count 132 231 -n 100000 --time-limit 0.01 --method tree --json")
    assert (result.code, result.json["limit"]) == (3, "time-limit")
    result = wilfian("count 132 231 -n 60000 --time-limit 0.5 --format bfile")
    n, term = result.out.rstrip().rpartition("\n")[2].split()
    assert result.code == 3 and "before all was printed" in result.err
    assert int(term[-9:]) == pow(2, int(n) - 1, 10**9)


def test_reading_a_basis_stops_at_the_time_limit(wilfian):
    patterns = islice(permutations(range(1, 21)), 20_000)
    Path("basis").write_text(json.dumps(list(patterns)))
    assert wilfian("count @basis -n 1 --time-limit 0.01 --json").json["limit"] == "time-limit"


@pytest.mark.parametrize("size", [1_000_000, 5_000_000])
def test_a_certificate_is_not_parsed_past_the_memory_limit(wilfian, size):
    Path("big").write_text('{"states": [' + "[]," * size + "[]]}")
    assert wilfian("verify big --memory-limit 100M --json").json["limit"] == "memory-limit"


def test_advice_is_what_works(wilfian):
    result = wilfian("scheme 4231 4123")
    assert result.code == 3 and "depth 4 is found with: --kind flexible." in result.err
    assert wilfian("scheme 4231 4123 --kind flexible").code == 0
    assert "--kind extended --max-depth 4" in wilfian("scheme 1234 --max-depth 2").err
    assert "scheme" not in wilfian("specification 1342 2413 --max-cells 1").err


@pytest.mark.parametrize("option", ["--among involutions", "--among cyclic"])
def test_no_method_is_advised_where_there_is_no_other(wilfian, option):
    result = wilfian(f"count 12 -n 70 {option}")
    assert result.code == 3 and "63. No method or option takes a count" in result.err
    assert option.split()[1] in result.err and "Try" not in result.err
    finite = wilfian(f"count 123 321 -n 70 {option} --json")
    assert finite.code == 0 and finite.json["terms"][5:] == ["0"] * 66


@pytest.mark.parametrize("line", ["count 12", "count 12 --by descents", "sample 12"])
def test_transfer_is_advised_where_it_goes_further(wilfian, line):
    assert "The method transfer has no" in wilfian(f"{line} -n 70 --method exhaustive").err
    assert wilfian(f"{line} -n 70 --method transfer").code == 0


@pytest.mark.parametrize("as_json", [False, True])
def test_a_first_ctrl_c_stops_the_search_for_the_next_value(capsys, as_json):
    def values():
        yield "1"
        signal.raise_signal(signal.SIGINT)
        pytest.fail("the search went on")

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert finish(Outcome({"members": values()}, values()), as_json) == 130
    finally:
        signal.signal(signal.SIGINT, before)
    whole = '{"members": ["1"], "error": "interrupted"}\n' if as_json else "1\n"
    assert capsys.readouterr() == (whole, "interrupted.\n")


@pytest.mark.parametrize(
    "line",
    [
        "132 231 --html out.html",
        "132 231 --draw out.svg",
        "tree 132 231 --draw out.tikz",
        "tree 132 --levels 3 --draw out.svg",
        "simples 132 --draw out.svg",
        "simples --decompose 2413 --draw out.svg",
    ],
)
def test_a_layout_is_not_awaited_past_the_time_limit(wilfian, monkeypatch, line):
    over, finished = threading.Event(), []

    def slow_graphviz(*_):
        finished.append(over.wait(20))

    monkeypatch.setattr(rendering, "_graphviz", slow_graphviz)
    # The watch stands aside for any other alarm, such as that of a test's own time limit.
    alarm = signal.setitimer(signal.ITIMER_REAL, 0)
    try:
        assert wilfian(f"{line} --time-limit 0.5 --json").json["limit"] == "time-limit"
        assert not finished
    finally:
        over.set()
        signal.setitimer(signal.ITIMER_REAL, *alarm)


def test_a_layout_in_its_own_process_ends_at_the_time_limit(wilfian, monkeypatch):
    monkeypatch.setattr(rendering, "_FEW_ARROWS", 0)
    monkeypatch.setattr(rendering, "_SERVE", "import time; time.sleep(20)")
    assert wilfian("132 231 --html out.html --time-limit 0.5 --json").json["limit"] == "time-limit"
    assert "stopped before the diagram was laid out" in Path("out.html").read_text("utf-8")


def test_a_b_file_with_long_lines_gets_a_note(wilfian):
    result = wilfian("count 132 231 -n 3400 --format bfile")
    first = next(line for line in result.out.splitlines() if len(line) > 1000)
    assert f"from n = {first.split()[0]}, the lines have more than the 1,000" in result.err
    assert not wilfian("count 132 231 -n 3000 --format bfile").err


def test_a_finite_class_has_the_rate_0_however_long_its_patterns(wilfian):
    pattern = f"[{' '.join(map(str, range(22, 0, -1)))}]"
    rate = wilfian("1234 --work-limit 1e6 --json", pattern).json["growth_rate"]
    assert (rate["lower"], rate["upper"], rate["status"]) == ("0", "0", "proved")
    pattern = pattern.replace("2 1]", "1 2]")
    assert wilfian("1234 --work-limit 1e6 --json", pattern).json["growth_rate"] is None


def test_a_reader_may_leave_the_help_early():
    command = [sys.executable, "-m", "wilfian", "--help"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert process.returncode == 0


def test_a_large_diagram_with_wilfian_on_the_path_alone(tmp_path):
    """Without its site directories, a new Python finds no package but by the path."""
    script = f"""
import sys
sys.path[:0] = {[str(Path(package.__file__).parents[1]), *sys.path]!r}
sys.executable = {str(tmp_path / "python")!r}
from wilfian.typesetting import rendering
from wilfian import Av, output
rendering._FEW_ARROWS = 0
output.draw(Av(132).scheme(), {str(tmp_path / "scheme.svg")!r})
"""
    (tmp_path / "python").write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')
    (tmp_path / "python").chmod(0o755)
    subprocess.run([sys.executable, "-c", script], check=True, env={})
    assert "<svg" in (tmp_path / "scheme.svg").read_text()


# A child's peak starts from its parent's, so a small process does the measuring.
PEAK = """
import resource, subprocess, sys
code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(code, peak >> (20 if sys.platform == "darwin" else 10))
"""


@pytest.mark.measured
@pytest.mark.parametrize(
    "line", ["heatmap 1324 -n 60 --draw out.png", "list 1-32-4 2-41-3 -n 5000 --time-limit 2"]
)
def test_the_peak_of_memory_is_within_the_limit(line, tmp_path):
    command = [sys.executable, "-m", "wilfian", *line.split(), "--memory-limit", "150M"]
    report = subprocess.check_output([sys.executable, "-c", PEAK, *command], cwd=tmp_path)
    code, megabytes = map(int, report.split())
    assert code == 3 and megabytes <= 150
