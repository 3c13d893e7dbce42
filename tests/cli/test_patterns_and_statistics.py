"""Mesh patterns, `count --by`, `count --among` and `list` on the command line."""

import csv
import json
from pathlib import Path

import pytest

ONE_DASH_32 = {"pattern": [1, 3, 2], "shaded": [[2, 0], [2, 1], [2, 2], [2, 3]]}


def test_count_with_a_check(wilfian):
    found = wilfian("count 1-32 4-3-2-1 -n 8 --check --json").json
    assert found["basis"] == [ONE_DASH_32, [4, 3, 2, 1]]
    assert found["checks"][0]["agrees_to"] == 8
    assert wilfian("count -n 8 --json", json.dumps(found)).json["terms"] == found["terms"]


def test_the_default_command_and_its_page(wilfian):
    result = wilfian("2-41-3 3-14-2 -n 20 --html page.html --json")
    assert set(result.json["methods"].values()) == {"unknown"}
    assert result.json["recurrence"]["status"] == "conjectured"
    page = Path("page.html").read_text(encoding="utf-8")
    assert page.count('class="shading"') == 2
    assert "only for classical patterns" in page


@pytest.mark.parametrize("name", ["scheme", "tree", "insertion", "simples", "growth"])
def test_a_command_for_classes_says_so(wilfian, name):
    result = wilfian(f"{name} 1-32")
    assert (result.code, result.out) == (2, "")
    assert "built only for classical patterns" in result.err


def test_sample_rank_compare_and_plot(wilfian):
    member = wilfian("sample consecutive(123) -n 40 --seed 1").out.strip()
    assert wilfian("plot --pattern consecutive(123) --json", member).json["contains"] is False
    rank = wilfian("rank consecutive(123) --member", member).out.strip()
    assert wilfian(f"unrank consecutive(123) -n 40 --rank {rank}").out.strip() == member
    assert wilfian("compare 1-23 123 --json").json["first_difference"]["n"] == 4
    assert wilfian("plot 1-32 --draw mesh.svg --json").json["shaded"] == ONE_DASH_32["shaded"]
    assert Path("mesh.svg").read_text(encoding="utf-8").count("#c6d9ec") == 4


@pytest.mark.parametrize(
    "text",
    [
        "mesh(12, [(0, 0)])\n1-32\n23-1\n321, consecutive(132)\n(231, {1}, {1})\n",
        'id,basis\n1,"mesh(12, [(0, 0)])"\n2,1-32\n3,23-1\n4,"321, consecutive(132)"\n'
        '5,"(231, {1}, {1})"',
    ],
)
def test_a_survey_keeps_the_shading(wilfian, text):
    Path("bases.txt").write_text(text, encoding="utf-8")
    for _ in "first", "resumed":
        found = wilfian(
            "survey --from bases.txt -o out.jsonl --csv out.csv -n 7 --workers 1 --json"
        )
        assert (found.code, found.json["classes"]) == (0, 5)
    records = list(map(json.loads, Path("out.jsonl").read_text(encoding="utf-8").splitlines()))
    assert len(records) == 5
    assert [r["terms"][7] for r in records if r["basis"] == [ONE_DASH_32]] == ["877"]
    assert "Av((231, {1}, {1}))" in Path("out.csv").read_text(encoding="utf-8")


def test_the_forms_of_a_triangle(wilfian):
    line = "count 132 -n 3 --by descents"
    assert wilfian(line).out.splitlines()[4:] == ["0 1", "1 1", "2 1 1", "3 1 3 1"]
    assert wilfian(f"{line} --format csv").out == "n,0,1,2\n0,1,0,0\n1,1,0,0\n2,1,1,0\n3,1,3,1\n"
    assert wilfian(f"{line} --format bfile").out == "0 1\n1 1\n2 1\n3 1\n4 1\n5 3\n6 1\n"
    assert wilfian(f"{line} --format list").out == "1, 1, 1, 1, 1, 3, 1\n"
    found = wilfian(f"{line} --max-value 1 --json").json
    assert found["distribution"] == [["1"], ["1"], ["1", "1"], ["1", "3"]]
    assert (found["terms"], found["by"], found["max_value"]) == (
        ["1", "1", "2", "4"],
        "descents",
        1,
    )


def test_the_forms_of_a_joint_table(wilfian):
    line = "count 132 -n 3 --by descents --by peaks"
    table = ["0 0 0 1", "1 0 0 1", "2 0 0 1", "2 1 0 1", "3 0 0 1", "3 1 0 2", "3 1 1 1", "3 2 0 1"]
    legend = "# each row has n, the descents, the peaks, then the count"
    assert wilfian(line).out.splitlines()[1:] == [legend, *table]
    assert wilfian("count 132 -n 3 --by descents,peaks --by descents") == wilfian(line)
    assert wilfian(f"{line} --format csv").out.split() == [
        "n,descents,peaks,count",
        *(row.replace(" ", ",") for row in table),
    ]
    found = wilfian(f"{line} --max-value 1 --check --json").json
    assert found["joint"][3] == [[[0, 0], "1"], [[1, 0], "2"], [[1, 1], "1"]]
    assert (found["by"], found["terms"]) == ("descents,peaks", ["1", "1", "2", "4"])
    assert "distribution" not in found and found["checks"][0]["agrees_to"] == 3


def test_a_name_with_commas_is_one_column(wilfian):
    out = wilfian("count Av() -n 3 --by occurrences(321,[1,2,3]),peaks --format csv").out
    header, *rows = csv.reader(out.splitlines())
    assert header == ["n", "occurrences(123, 321)", "peaks", "count"]
    assert rows[-3:] == [["3", "0", "0", "2"], ["3", "0", "1", "2"], ["3", "1", "0", "2"]]


def test_kinds_combine(wilfian):
    line = "count Av() -n 5 --among alternating --among involutions --json"
    found = wilfian(line).json
    assert (found["among"], found["terms"]) == ("alternating,involutions", list("111123"))
    found = wilfian(f"{line} --only").json
    assert (found["among"], found["term"]) == ("alternating,involutions", "3")


def test_a_limit_keeps_the_finished_lines_of_a_joint_table(wilfian):
    found = wilfian("count 12 -n 70 --by fixed-points,descents --among involutions --json")
    assert found.code == 3 and found.json["joint"][63:] == [[[[1, 62], "1"]]]


def test_among(wilfian):
    assert (
        wilfian("count 1324 -n 3 --among involutions --format csv").out
        == "n,term\n0,1\n1,1\n2,2\n3,4\n"
    )
    assert wilfian("count 1324 -n 10 --among involutions --only").out == "2160\n"
    found = wilfian("count Av() -n 4 --among simples --by descents --json").json
    assert found["distribution"][3:] == [[], ["0", "1", "1"]]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("132 --max-value 3", "needs a statistic"),
        ("132 --by peaks,valleys --format bfile", "Use --format csv"),
        ("132 --by peaks --by valleys --format list", "Use --format csv"),
        ("132 --by peaks,simples", "It is a kind"),
        ("132 --by peaks --only", "Leave out --only"),
        ("132 --by peaks --scheduler tcp://127.0.0.1:1", "Leave out --scheduler"),
        ("132 --offset 1", "needs --format bfile"),
        ("132 --offset 1 --format bfile --only", "neither --json nor --only"),
        ("132 --offset 99 --format bfile", "must be from 0 to"),
        ("132 --offset -1 --format bfile", "--offset"),
        ("1-32 --scheduler tcp://127.0.0.1:1", "only classical"),
    ],
)
def test_refusals(wilfian, options, cause):
    result = wilfian(f"count -n 5 {options}")
    assert result.code == 2
    assert cause in result.err


def test_list(wilfian):
    assert sorted(wilfian("list 132 -n 3").out.split()) == ["123", "213", "231", "312", "321"]
    assert wilfian("list consecutive(12) -n 3 --json").json["members"] == [[3, 2, 1]]
    assert wilfian("list 12 21 -n 2") == (0, "", "")
    stopped = wilfian("list 1324 -n 30 --time-limit 0.2 --json")
    assert (stopped.code, stopped.json["limit"]) == (3, "time-limit")
    assert len(stopped.json["members"][0]) == 30


def test_an_offset_starts_a_b_file_where_an_entry_does(wilfian):
    """A triangle starts at that row, and its b-file at that index, as A001263 does."""
    found = wilfian("count Av() -n 6 --among exactly(1,132) --format bfile --offset 3")
    assert found.out == "3 1\n4 5\n5 21\n6 84\n"
    triangle = "count 132 -n 3 --by descents --offset 1 --format"
    assert wilfian(f"{triangle} bfile").out == "1 1\n2 1\n3 1\n4 1\n5 3\n6 1\n"
    assert wilfian(f"{triangle} list").out == "1, 1, 1, 1, 3, 1\n"
