"""Each table of the page of benchmarks stands under the name of the benchmark that measures it."""

import re
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parent.parent))

from benchmarks import page, release
from benchmarks.__main__ import TABLES

TEXT = page.PAGE.read_text(encoding="utf-8")
SMALL = """<!-- table: one -->

| n | Time |
| --- | --- |
| 1 | 1 s |

Words.

<!-- table: two -->

| n | Time |
| --- | --- |
| 2 | 2 s |
"""


def test_every_table_has_a_place_of_its_own():
    names = [name for name, _ in page.places(TEXT)]
    assert len(set(names)) == len(names) == len(re.findall(r"^\| --- ", TEXT, re.MULTILINE))


@pytest.mark.parametrize(("name", "headings"), page.places(TEXT))
def test_a_table_has_the_columns_of_its_benchmark(name, headings):
    measured = next(TABLES[name]())
    assert [measured[i] for i in page.columns(name, headings, measured)] == headings


def test_the_page_compares_with_no_release():
    assert not release.TABLES.keys() & dict(page.places(TEXT)).keys()
    assert not re.search("release|prototype", TEXT, re.IGNORECASE)


def test_the_page_names_only_tables_that_are_measured():
    named = re.findall(r"^`([a-z][a-z0-9-]*)`[:, ]", TEXT, re.MULTILINE)
    assert {name for name, _ in page.places(TEXT)} <= set(named) <= TABLES.keys()


def test_a_table_replaces_only_that_of_its_name():
    rows = [("n", "Memory", "Time"), (5, "1 GiB", "7 s")]
    assert page.with_table(SMALL, "two", rows) == SMALL.replace("| 2 | 2 s |", "| 5 | 7 s |")


@pytest.mark.parametrize(("name", "headings"), [("three", ("n", "Time")), ("one", ("n", "Ratio"))])
def test_a_table_that_does_not_fit_is_refused(name, headings):
    with pytest.raises(SystemExit):
        page.with_table(SMALL, name, [headings, (1, 2)])
