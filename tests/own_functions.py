"""The published statistics and kinds that have no name in wilfian, as a user would write them."""

from bisect import bisect
from itertools import pairwise


def first_entry(p):
    return p[0] if p else 0


def longest_increasing(p):
    piles = []
    for entry in p:
        i = bisect(piles, entry)
        piles[i : i + 1] = [entry]
    return len(piles)


def non_overlapping_descents(p):
    return "".join("d" if a > b else "u" for a, b in pairwise(p)).replace("dd", "du").count("d")


def is_skew_decomposable(p):
    return any(min(p[:i]) > len(p) - i for i in range(1, len(p)))


def has_at_most_one_descent(p):
    return sum(a > b for a, b in pairwise(p)) <= 1


def goes_up_and_down(p):
    return all((a < b) != (b < c) for (a, b), (_, c) in pairwise(pairwise(p)))


def alternates_in_parity(p):
    return all((entry - i) % 2 == 0 for i, entry in enumerate(p, 1))


FUNCTIONS = {
    "first-entry": first_entry,
    "longest-increasing-subsequence": longest_increasing,
    "non-overlapping-descents": non_overlapping_descents,
    "skew-decomposables": is_skew_decomposable,
    "even, at most one descent": ["even", has_at_most_one_descent],
    "alternating (up-down or down-up)": goes_up_and_down,
    "parity-alternating (p(i) = i mod 2)": alternates_in_parity,
}
