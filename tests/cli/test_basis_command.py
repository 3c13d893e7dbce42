"""`wilfian basis`, and the commands that read what it prints."""

import io
import sys
from pathlib import Path

import pytest

GRID = "grid([[1,-1]])"
MACHINES = """
from helper import LONGEST

def sortable(p):
    print("trying", p)
    return p.avoids(231)

def not_closed(p):
    return p != (2, 1)

def faulty(p):
    return 1 / (len(p) - LONGEST)

def leaves(p):
    raise SystemExit(0)

def hangs(p):
    while len(p) > LONGEST:
        pass
    return p.avoids(21)

def lazy(p):
    yield False

if __name__ == "__main__":
    raise RuntimeError
"""


@pytest.fixture
def machines(wilfian):
    Path("code").mkdir()
    Path("code/machines.py").write_text(MACHINES)
    Path("code/helper.py").write_text("LONGEST = 3\n")
    Path("broken.py").write_text("def f(:\n")
    Path("fails.py").write_text("\nimport no_such_module\n")
    yield
    sys.modules.pop("helper", None)


def test_the_json(wilfian):
    assert wilfian(f"basis {GRID} -n 4 --json").json == {
        "basis": [[2, 1, 3], [3, 1, 2]],
        "status": "conjectured",
        "checked_to": 4,
        "closure_assumed": False,
        "terms": ["1", "1", "2", "4", "8"],
    }
    exact = wilfian("basis union(Av(12),Av(21)) -n 2 --json").json
    assert (exact["status"], exact["checked_to"], len(exact["basis"])) == ("proved", None, 4)


@pytest.mark.parametrize("form", ["", "--json"])
@pytest.mark.parametrize(
    ("reader", "shown"),
    [
        ("-", "Av(213, 312)"),
        ("count - -n 6 --format list", "1, 1, 2, 4, 8, 16, 32"),
        ("tree -", "Av(213, 312)"),
        ("compare - 132,231", "Av(213, 312)"),
        ("basis - -n 9", "# conjectured: this basis is known only to length 5."),
    ],
)
def test_a_reader_passes_the_caveat_on(wilfian, monkeypatch, form, reader, shown):
    monkeypatch.setattr(sys, "stdin", io.StringIO(wilfian(f"basis {GRID} -n 5 {form}").out))
    code, out, err = wilfian(reader)
    assert (code, err.count("note:")) == (0, 1)
    assert shown in out
    assert err.startswith("note: this basis is conjectured: it is known only to length 5.")


def test_a_saved_result_keeps_the_caveat_and_the_assumption(wilfian):
    Path("own.py").write_text("def f(p):\n    return p == p.inverse()\n")
    Path("found.txt").write_text(wilfian("basis --test own.py:f --assume-closed -n 5").out)
    counted = wilfian("count @found.txt -n 5 --json")
    assert (counted.json["basis_known_to"], counted.json["closure_assumed"]) == (5, True)
    assert "false for it at every length" in counted.err
    Path("count.json").write_text(counted.out)
    again = wilfian("basis @count.json --json").json
    assert (again["status"], again["closure_assumed"]) == ("conjectured", True)


def test_a_function_that_accepts_nothing_gets_a_note(wilfian):
    Path("own.py").write_text("def f(p):\n    p == sorted(p)\n")
    assert "Does it return its answer?" in wilfian("basis --test own.py:f -n 3").err


@pytest.mark.parametrize("form", ["", "--json"])
def test_a_survey_passes_it_on_too(wilfian, form):
    Path("found.txt").write_text(wilfian(f"basis {GRID} -n 5 {form}").out)
    code, out, err = wilfian("survey --from found.txt -o out.jsonl --workers 1")
    assert code == 0
    assert "Av(213, 312)" in out
    assert "this basis is conjectured" in err


@pytest.mark.parametrize("form", ["", "--json"])
def test_an_exact_basis_is_read_with_no_note(wilfian, form):
    Path("found.txt").write_text(wilfian(f"basis union(Av(12),Av(21)) {form}").out)
    assert wilfian("count @found.txt -n 4 --format list") == (0, "1, 1, 2, 2, 2\n", "")


def test_other_commands_take_exact_descriptions_and_refuse_a_grid(wilfian):
    assert wilfian("count -n 4 --format list 1234", "{1>3} of length 3").out == "1, 1, 2, 3, 4\n"
    code, _, err = wilfian(f"count {GRID} -n 4")
    assert code == 2
    assert 'wilfian basis "grid([[1, -1]])"' in err


@pytest.mark.parametrize(
    "content",
    [
        "1\n12\n21\n123\n132\n213\n312\n321\n",
        "\ufeffpermutation\r\n∅\r\n12\r\n21\r\n\r\n123 # first\r\n132\r\n213\r\n312\r\n321",
        "1\n12, 21\n123; 132; 213; 312; 321\n",
        "1\n1 2\n2 1\n1 2 3\n1,3,2\n[2, 1, 3]\n(3, 1, 2)\n'321',\n",
        "1,2,\n2,1,\n1,2,3.0\n1,3,2.0\n2,1,3.0\n3,1,2.0\n3,2,1.0\n",
        "0\n01\n10\n012\n021\n102\n201\n210\n",
        "[[], [1], [1, 2], [2, 1], [1, 2, 3],\n [1, 3, 2], [2, 1, 3], [3, 1, 2], [3, 2, 1]]",
        "[(1,), (1, 2), (2, 1), (1, 2, 3),\n (1, 3, 2), (2, 1, 3), (3, 1, 2), (3, 2, 1)]",
        "{12, 21, 123,\n 132, 213, 312, 321}",
    ],
)
def test_ways_to_list_members(wilfian, content):
    Path("members.txt").write_bytes(content.encode())
    found = wilfian("basis --members members.txt --complete --json").json
    assert (found["basis"], found["checked_to"]) == ([[2, 3, 1]], 3)


@pytest.mark.parametrize("writer", ["list 132 -n 6", "sample 132 -n 15 --count 30 --seed 1"])
@pytest.mark.parametrize("form", ["", "--json"])
def test_members_from_other_commands(wilfian, monkeypatch, writer, form):
    monkeypatch.setattr(sys, "stdin", io.StringIO(wilfian(f"{writer} {form}").out))
    assert wilfian("basis --members - -n 4").out.endswith("1, 1, 2, 5, 14\nAv(132)\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("12\n1224\n", "in 'members.txt': line 2: 1224 is not a permutation"),
        ("12\n1-32\n", "line 2: 1-32 stands where a permutation should"),
        ("12\n#REF!\n", "line 2: #REF! is a spreadsheet's error"),
        ("12\n021\n", "zero-based"),
        ("# nothing\n", "no permutation is listed"),
        ('{"basis": [[1, 2]]}', 'no list of "members"'),
        ("12\nAv(132)\n", "Av(...) is a class"),
        ("12\n132\n", "132 is a member, but its pattern 21 is not. To take all the patterns"),
    ],
)
def test_bad_lists_of_members(wilfian, content, cause):
    Path("members.txt").write_text(content)
    code, out, err = wilfian("basis --members members.txt --complete")
    assert (code, out) == (2, "")
    assert cause in err


@pytest.mark.usefixtures("machines")
def test_what_a_function_prints_stays_out_of_the_basis(wilfian):
    path = list(sys.path)
    code, out, err = wilfian("basis --test code/machines.py:sortable -n 4")
    assert (code, out.splitlines()[1:]) == (0, ["# terms: 1, 1, 2, 5, 14", "Av(231)"])
    assert "trying 2314" in err
    assert sys.path == path
    _, out, err = wilfian("basis --test code/machines.py:sortable -n 4 --assume-closed")
    assert "# assumed: the set is closed" in out
    assert "trying 2314" not in err


@pytest.mark.usefixtures("machines")
def test_a_set_that_is_not_closed_gives_no_basis(wilfian):
    result = wilfian("basis --test code/machines.py:not_closed --json")
    assert (result.code, result.json["member"], result.json["missing"]) == (2, [1, 3, 2], [2, 1])
    assert "basis" not in result.json


@pytest.mark.usefixtures("machines")
def test_the_time_limit_stops_a_function_that_never_returns(wilfian):
    result = wilfian("basis --test code/machines.py:hangs --time-limit 0.2 --json")
    assert (result.code, result.json["checked_to"], result.json["basis"]) == (3, 3, [[2, 1]])


@pytest.mark.usefixtures("machines")
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--test code/machines.py:sortible", "no function 'sortible'. Did you mean 'sortable'?"),
        ("--test code/machines.py:f", "It defines sortable, not_closed,"),
        ("--test code/machines.py:LONGEST", "is not a function"),
        ("--test code/machines.py:lazy", "is not a function that takes a permutation"),
        ("--test code/machines.py:faulty", "faulty raised ZeroDivisionError at line 12 of"),
        ("--test code/machines.py:leaves", "on the permutation 1, leaves raised SystemExit"),
        ("--test code/machines.py", "needs a file and the name of a function"),
        ("--test none.py:f", "there is no such file"),
        ("--test broken.py:f", "SyntaxError"),
        ("--test fails.py:f", "ModuleNotFoundError at line 2 of fails.py"),
        ("--test fails.py:f -n 99", "only to length 32"),
        ("", "needs just one of these"),
        ("123 --members x", "needs just one of these"),
        ("123 --complete", "needs --members"),
        ("123 --assume-closed", "needs --test"),
        ("grid([[1,2]])", "A cell is 1 if"),
        ("pop(2,{1>2,2>1})", "the cycle"),
        ("code/machines.py:sortable", "--test"),
    ],
)
def test_errors_name_their_cause(wilfian, line, cause):
    code, out, err = wilfian(f"basis {line}")
    assert (code, out) == (2, "")
    assert cause in err


def test_the_help_says_what_runs_code(wilfian):
    assert "This RUNS the file" in " ".join(wilfian("basis --help").out.split())
