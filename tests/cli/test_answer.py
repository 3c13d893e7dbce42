"""The short answer of the default command, its files, and the search of a survey."""

import json
from pathlib import Path

import pytest

from wilfian import Av, read_survey


def rows(text):
    return {line[:10].strip(): line[10:] for line in text.splitlines()[1:]}


@pytest.mark.parametrize("basis", ["1342 1432", "1234 4321", "1243 2314", "1234 4231", "1-23"])
def test_the_answer_is_short(wilfian, basis):
    out = wilfian(basis).out
    assert len(out.splitlines()) <= 16
    assert max(map(len, out.splitlines())) <= 80
    assert {"terms", "series", "growth", "formula", "OEIS"} <= rows(out).keys()
    assert "impossible" not in out


def test_the_long_report_has_each_method_in_line(wilfian):
    lines = wilfian("1-23 --verbose").out.splitlines()
    assert sum(line.startswith(("method    ", "formula   ")) for line in lines) == 5
    assert (
        "OEIS      https://oeis.org/search?q=1,2,5,15,52,203,877,4140,21147,115975,678570" in lines
    )


def test_a_row_says_that_no_function_is_known(wilfian):
    assert rows(wilfian("1-23").out)["series"].startswith("unknown")


def test_cheap_terms_are_taken_until_a_function_fits(monkeypatch):
    for step in "add_series", "try_harder":
        monkeypatch.setattr(f"wilfian.questions.solving.{step}", lambda *given: None)
    solution = Av(1234, 1342).solve()
    function = solution.generating_function
    assert (function.kind, function.status, len(solution.terms)) == ("algebraic", "conjectured", 21)
    assert function.terms(45) == Av(1234, 1342).terms(45, "transfer")


def test_the_certificate_proves_the_function_of_the_answer(wilfian):
    found = wilfian("1342 1432 --save proof.json --draw proof.svg --json").json
    certificate = json.loads(Path("proof.json").read_text(encoding="utf-8"))
    assert certificate["method"] == found["formula"] == "specification"
    assert (
        certificate["generating_function"]["equation"] == found["generating_function"]["equation"]
    )
    assert wilfian("verify proof.json").code == 0
    assert "<svg" in Path("proof.svg").read_text(encoding="utf-8")


def test_with_no_formula_nothing_is_saved_but_the_answer_is_printed(wilfian):
    result = wilfian("132 --among involutions -n 5 --save proof.json")
    assert (result.code, list(Path().iterdir())) == (3, [])
    assert "1, 1, 2, 3, 6, 10" in result.out
    assert "no formula was found" in result.err


def test_formats(wilfian):
    assert wilfian("132 -n 4 --format list").out == "1, 1, 2, 5, 14\n"
    assert wilfian("132 -n 1 --format bfile").out == "0 1\n1 1\n"
    for line in "132 --format xml", "132 --format list --export sage", "132 --save a --html a":
        assert wilfian(line).code == 2


@pytest.mark.parametrize(
    "line", ["132", "count 132 -n 4", "guess 132 -n 20", "compare 123 132", "growth 132 -k 2"]
)
def test_verify_explains_a_report(wilfian, line):
    Path("report.json").write_text(wilfian(f"{line} --json").out, encoding="utf-8")
    result = wilfian("verify report.json")
    assert result.code == 2
    assert "is a report, and no certificate" in result.err


def test_a_survey_is_searched(wilfian):
    Path("bases").write_text(
        "132\n123,132\n132,321\n1342,1432\n1-23\n2-41-3,3-14-2\n1224\n", "utf-8"
    )
    wilfian("survey --from bases -o s.jsonl -n 16 --workers 1")

    def found(options):
        lines = wilfian(f"search s.jsonl {options}").out.splitlines()
        assert lines[-1] == f"# {len(lines) - 1} of the 6 classes"
        return {line.partition(": ")[0][3:-1] for line in lines[:-1]}

    assert found("--terms 1,2,6,22") == {"1342, 1432", "2-41-3, 3-14-2"}
    assert found("--terms 1,1,2,5,14") == found("--growth 4") == {"132"}
    assert found("--terms 2,5,1") == set()
    assert found("--kind rational") == found("--growth ..2") == {"123, 132", "132, 321"}
    assert found("--kind algebraic --growth 4.5..") == found("--growth 5.83") == {"1342, 1432"}
    assert found("--kind holonomic") == {"2-41-3, 3-14-2"}
    assert found("--kind unknown") == {"1-23"}
    assert len(found("--proved")) == 4
    records = wilfian("search s.jsonl --growth 4 --json").json["records"]
    assert records == list(read_survey("s.jsonl").search(growth=4, terms=[2, 5, 14]))
    for options in "--terms 1,x", "--kind big", "--growth 5..4", "--growth fast":
        assert wilfian(f"search s.jsonl {options}").code == 2
    assert wilfian("search bases").code == 2
