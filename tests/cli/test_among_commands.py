"""`list`, `sample` and `heatmap` with `--among`."""

import pytest


def test_list(wilfian):
    assert sorted(wilfian("list 321 -n 3 --among cyclic").out.split()) == ["231", "312"]
    found = wilfian("list 321 -n 3 --among cyclic --among containing(231) --json").json
    assert (found["among"], found["members"]) == ("cyclic,containing(231)", [[2, 3, 1]])


def test_sample(wilfian):
    found = wilfian("sample 321 -n 4 --count 60 --seed 1 --among cyclic --json").json
    assert (found["among"], found["term"], found["method"]) == ("cyclic", "4", "exhaustive")
    assert {"".join(map(str, p)) for p in found["samples"]} == {"2341", "2413", "3142", "4123"}
    assert wilfian("sample 132 -n 100 --among even --json").json["term"] is None


def test_heatmap(wilfian, tmp_path):
    line = "heatmap 321 -n 5 --count 9 --among derangements"
    found = wilfian(f"{line} --json").json
    assert (found["among"], found["cells"][0][0]) == ("derangements", 0)
    assert "among derangements" in " ".join(wilfian(f"{line} --draw map.svg").out.split())
    assert "among derangements" in (tmp_path / "map.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", ["list", "sample", "heatmap"])
def test_an_unknown_kind(wilfian, command):
    result = wilfian(f"{command} 132 -n 4 --among cyclical --json")
    assert result.code == 2
    assert "there is no kind 'cyclical'" in result.out


def test_no_member(wilfian):
    result = wilfian("sample 12 -n 4 --among cyclic")
    assert (result.code, result.out) == (2, "")
    assert "no member of length 4 among cyclic" in result.err
