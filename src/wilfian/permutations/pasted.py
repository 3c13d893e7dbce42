"""Find the basis in text that was pasted from a paper, the OEIS, PermPAL or another program.

Only wrappings that can mean nothing but the class itself are taken off. Any other is refused, here
or by `tokens`, since it may change what is counted. Sentences are read by `titles`.
"""

import json
import re
from contextlib import suppress

from wilfian.permutations.titles import is_title, not_understood, patterns_in
from wilfian.support.errors import InputError

_NAME = re.compile(
    r"(?:\\(?:operatorname|mathrm|textrm|text|mathsf|mathit)\{Av\}|\{\\(?:rm|sf|it) +Av\}|\\?\bAv)"
    r"(?:_n|_\{n\})?(?![A-Za-z_])"
    r"|(?:\\math(?:cal|frak)\{S\}|\bS)(?:_n|_\{n\})"
)
_PERMPAL = r"(?:https?://)?(?:www\.)?permpal\.(?:com|ru\.is)/"
# Each has the basis as its one group. They are taken off in this order.
_WRAPPINGS = (
    r"(?:Out\[[0-9]+\](?:=|:)|%[0-9]+ =|sage:|>>>) ?(.*)",
    rf"{_PERMPAL}perms/(?:av|(?:raw_data_json/)?basis)/([0-9_]+)/?",
    r"Permutations\( ?(?:(?:n|(?:n ?= ?)?[0-9]+) ?, ?)?avoiding ?= ?(.*?)\)(?:\.cardinality\(\))?",
    r"Standard permutations of [0-9]+ avoiding (\[.*\])",
    r"(?:pp\.|permpy\.)?AvClass\( ?(\[.*\]) ?(?:, ?(?:(?:length|max_len) ?= ?)?[0-9]+ ?)?\)",
    r"\|(.*)\|",
)
# The OEIS names a partially ordered pattern, and then often says the same again in words.
_POP = re.compile(
    r"(?:(?:partially\s+ordered\s+patterns?(?:\s+\(POPs?\))?|POPs?)\s+)?\$?"
    r"\\?\{(?P<relations>[^{}\\]*+)\\?\}\$?\s+of\s+(?:length|size)\s+(?P<length>[0-9]+)"
    r"(?:\.\s+That is, the number of length[- ]n permutations having no subsequences of length "
    r"(?P=length) in which [^.]*+(?=\.?\s*\Z))?",
    re.IGNORECASE,
)
_WITH_LETTERS = re.compile(r"\b[0-9A-Za-z]{10,33}\b")


def unwrapped(text: str) -> str:
    """Return the text with the basis alone, in a notation that `tokens` reads.

    >>> unwrapped("Number of permutations of length n that avoid the patterns 1234 and 1324.")
    '1234, 1324'
    """
    if titles := re.findall(r"^%N A[0-9]{6} (.*)", text, re.MULTILINE):
        text = "\n".join(titles)
    text = re.sub(r"(?<=[0-9a-z)\]}$|])\.\s*\Z", "", text)
    if len(titles) > 1 or len(re.findall("(?m)^.*?(?i:number of permutations)", text)) > 1:
        raise InputError("these are several titles. Give one; survey --from takes several.")
    if re.search("[A-Za-z%|>]", text):
        text = _without_wrappings(_POP.sub(r"pop(\g<length>, {\g<relations>})", text))
    text = re.sub(r"(?<=[0-9)\]}])(?:, ?| )and\b", ",", _NAME.sub("Av", text))
    return _WITH_LETTERS.sub(_with_numbers, re.sub(r"Vecsmall\((\[[^][]*\])\)", r"\1", text))


def _without_wrappings(text: str) -> str:
    line = " ".join(text.replace("$", "").split())
    for wrapping in _WRAPPINGS:
        if wrapped := re.fullmatch(wrapping, line, re.IGNORECASE):
            text = line = wrapped[1].strip()
    if re.match(_PERMPAL, line):
        raise InputError(
            "this address of PermPAL does not show a basis, and nothing is fetched. Give one like "
            "permpal.com/perms/basis/0231_0321/, or just the patterns."
        )
    if call := re.match(r"Permutations\((?:(?:n|[0-9]+), ?)?", line):
        raise InputError(not_understood(re.sub(r"[=,]", " ", line[call.end() :]) + ")"))
    return patterns_in(line) if is_title(line) else text


def from_json(text: str) -> str:
    """Return the `basis` of a JSON object as text, or any other text as it is."""
    if not re.match(r'\s*\{\s*"[^"]*"\s*:', text):
        return text
    with suppress(ValueError, RecursionError):
        value = json.loads(text)
        basis = [value] if value.keys() == {"pattern", "shaded"} else value.get("basis")
        if isinstance(basis, list):
            return f"Av({json.dumps(basis, sort_keys=True)})"
    raise InputError('this JSON is not one whole object with a list of patterns as its "basis".')


def _with_numbers(word: re.Match[str]) -> str:
    """Read A as 10, B as 11 and so on, where that gives a permutation."""
    entries = [int(digit, 36) for digit in word[0]]
    first = min(entries)
    if first > 1 or sorted(entries) != list(range(first, first + len(entries))):
        return word[0]
    return "".join(str(entry) if entry < 10 else f"({entry})" for entry in entries)
