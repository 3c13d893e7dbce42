"""Text to a tree of numbers, separators and bracketed groups. `notation` gives it meaning."""

import re
from dataclasses import dataclass, field

from wilfian.permutations.pasted import from_json, unwrapped
from wilfian.permutations.sizes import MAX_PATTERN_LENGTH, MAX_PATTERNS, MAX_TEXT_BYTES
from wilfian.permutations.titles import not_understood
from wilfian.support.errors import InputError

# From the loosest to the tightest.
SEPARATORS = ("\n", ";", "_", ",", " ")
CYCLES = (
    "this looks like cycles, as SymPy prints them. Write one-line notation, with the entries in "
    "square brackets: [2, 3, 1]."
)

DESCRIBED = "pop|union|intersection|juxtaposition|grid"
"""The words that begin a description, such as union(Av(123), Av(321))."""

_MAX_NESTING = 8
_CLOSERS = {"(": ")", "[": "]", "{": "}", "'": "'", '"': '"'}
_OPERATIONS = {**dict.fromkeys("|\u222a", "union"), **dict.fromkeys("&∩", "intersection")}
_LOOKALIKES = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width forms
    **dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-"),
    **dict.fromkeys([0x2018, 0x2019], "'"),
    **dict.fromkeys([0x201C, 0x201D], '"'),
    0x3001: ",",
    0xFEFF: " ",  # a byte-order mark, which joining two files leaves inside the text
}
_LATEX_SPACE = re.compile(r"\\(?:left|right)\b|\\[,;! ()\[\]]|[$~]")
_LATEX_DASH = re.compile(r"\\(?:text|textrm|mbox)\{--?\}|\{-\}|(?<=[0-9])--(?=[0-9])")
_COMBINING_BAR = re.compile("([0-9])[\u0304\u0305]")
_OEIS_BAR = re.compile(r"\{bar +([0-9]+)\}")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)")

ENTRY = r"[0-9]|\([0-9]{1,2}\)"
UNDERLINE, BAR = r"\\underline ?", r"\\(?:bar|overline) ?"
_MARK = rf"-|(?:{UNDERLINE}|{BAR})\{{(?:{ENTRY}| )++\}}|{BAR}(?:{ENTRY})"
_WORD = rf"(?:{ENTRY}){{1,99}}+|(?:Perm\()?[(\[][0-9, ]{{1,400}}+[)\]]\)?"
_IN_PARENTHESES = r"\((?:[^()]++|\((?:[^()]++|\([^()]*+\))*+\))*+\)"
_SET = r"(?:∅|\{[^{}]*+\})"
# One pattern that is not classical, with its marks or in brackets. `mesh_notation` reads it.
_WITH_MARKS = rf"(?!-)(?:{ENTRY}){{0,99}}+(?:{_MARK})(?:{ENTRY}|{_MARK})*+(?![A-Za-z])"
_IN_BRACKETS = "|".join(
    (
        rf"(?:mesh|consecutive|(?:co|bi)?vincular)(?:patt)?\s*{_IN_PARENTHESES}",
        rf"\(\s*(?:{_WORD})\s*,\s*{_SET}\s*(?:,\s*{_SET}\s*)?\)",
        rf"\(\s*(?:{_WORD})\s*,\s*\[\s*(?:\(\s*-?[0-9]+\s*,\s*-?[0-9]+\s*\)[\s,]*+)*+\]\s*\)",
        r'\{\s*"pattern"\s*:[^{}"]*+"shaded"\s*:[^{}"]*+\}',
    )
)
_TOKEN = (
    r"(?P<number>(?:\([1-9][0-9]\)){0,99}[0-9](?:[0-9]|\([1-9][0-9]\))*+)"
    r"|(?P<separator>[\s,;_]+)"
    rf"|(?P<described>{DESCRIBED})\s*\("
    r"|(?P<name>av|(?:mesh)?basis|perm|permutation)\s*\("
    r"|."
)


@dataclass
class Group:
    """What stands between two brackets. `separators[i]` comes just before `items[i]`."""

    opener: str = ""
    name: str = ""
    line: int = 1
    items: list["Number | Marked | Group"] = field(default_factory=list)
    separators: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Number:
    """A run of digits: one entry, or a whole pattern such as 2468(10)13579."""

    digits: str
    line: int = 1


@dataclass(slots=True)
class Marked:
    """A whole pattern with dashes, bars, underlines or a shading."""

    text: str
    line: int = 1


@dataclass(slots=True)
class Described(Marked):
    """A whole description, such as pop(3, {1>2}). It stands for any number of patterns."""

    @property
    def name(self) -> str:
        """The word before the parentheses."""
        return self.text.partition("(")[0].strip().lower()

    @property
    def inside(self) -> str:
        """The text between the parentheses."""
        return self.text.partition("(")[2][:-1]


def shorten(text: str) -> str:
    """Cut text down to what a message can quote."""
    return text if len(text) <= 100 else text[:60] + "..."


def refusal(line: int, message: str) -> InputError:
    """Return an error that gives the line, unless it is the first."""
    return InputError(f"line {line}: {message}" if line > 1 else message)


def tokenise(text: str) -> Group:
    """Return the whole text as a group without brackets."""
    text = _plain(text)
    _check_size(text)
    stack = [Group()]
    line, separator = 1, ""
    # The expressions for marks are slow to compile, and most text needs none.
    marked = f"(?P<marked>{_WITH_MARKS}|{_IN_BRACKETS})|" if re.search(r"[-\\({]", text) else ""
    tokens, at = re.compile(marked + _TOKEN, re.IGNORECASE), 0
    while match := tokens.match(text, at):
        token, kind, group = match[0], match.lastgroup, stack[-1]
        if kind == "described":
            token = _whole_description(match, line)
        at += len(token)
        if kind == "separator":
            separator = _loosest(token, bracketed=len(stack) > 1)
        elif token == _CLOSERS.get(group.opener):
            stack.pop()
            if token in "'\"" and len(group.items) == 1:
                stack[-1].items[-1] = group.items[0]
            separator = ""
        elif kind or token in _CLOSERS:
            if group.items and not separator:
                raise refusal(line, _unparted(group.items[-1], token))
            group.separators.append(separator)
            separator = ""
            if kind == "number":
                group.items.append(Number(token, line))
                continue
            if kind in ("marked", "described"):
                _check_unanchored(match, line)
                group.items.append((Marked if kind == "marked" else Described)(token, line))
                line += token.count("\n")
                continue
            if len(stack) > _MAX_NESTING:
                raise refusal(line, "brackets are nested too deeply. Write, say, [[1,3,2],[2,1]].")
            stack.append(Group(token[-1], (match["name"] or "").lower().removeprefix("mesh"), line))
            group.items.append(stack[-1])
        else:
            raise refusal(line, _stray(match))
        line += token.count("\n")
    if len(stack) > 1:
        opener = stack[-1].opener
        raise refusal(stack[-1].line, f"{opener} is never closed: add {_CLOSERS[opener]}.")
    return stack[0]


def split_at_commas(text: str) -> list[str]:
    """Split at the commas that are inside no brackets.

    >>> split_at_commas("descents, occurrences(132, 231)")
    ['descents', 'occurrences(132, 231)']
    """
    words, depth, start = [], 0, 0
    for i, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth == 0:
            words.append(text[start:i].strip())
            start = i + 1
    return [*words, text[start:].strip()]


def _whole_description(opening: re.Match[str], line: int) -> str:
    """Return the text from a word such as "union(" to the parenthesis that closes it."""
    text, depth = opening.string, 0
    for bracket in re.compile("[()]").finditer(text, opening.start()):
        depth += 1 if bracket[0] == "(" else -1
        if not depth:
            return text[opening.start() : bracket.end()]
    raise refusal(line, f"{opening[0]} is never closed: add ).")


def _check_unanchored(match: re.Match[str], line: int) -> None:
    """To Babson and Steingrímsson, a square bracket ties a dashed pattern to an end."""
    text, start, end = match.string, match.start(), match.end()
    sides = text[max(start - 1, 0) : start] + text[end : end + 1]
    if "-" in match[0] and sides in ("[]", "[)", "(]"):
        raise refusal(
            line,
            f"in {shorten(text[start - 1 : end + 1])}, a square bracket may tie the pattern to an "
            "end. If it does, shade the first or last column, as in (132, {0, 2}, {}). If not, "
            "leave the brackets out.",
        )


def _plain(text: str) -> str:
    """Remove comments and typesetting."""
    if len(text) > MAX_TEXT_BYTES or len(text.encode(errors="replace")) > MAX_TEXT_BYTES:
        raise InputError(f"the text is too long: the limit is {MAX_TEXT_BYTES // 10**6} MB.")
    lines = from_json(text.translate(_LOOKALIKES)).splitlines()
    for number, line in enumerate(lines, 1):
        # Read as a comment, this would lose a pattern without a word.
        if "#" in line and (error := _SPREADSHEET_ERROR.match(line, line.index("#"))):
            raise refusal(number, f"{error[0]} is a spreadsheet's error. Put the pattern there.")
    text = "\n".join(line.partition("#")[0] for line in lines)
    text = _OEIS_BAR.sub(r"\\bar{\1}", text)
    text = _LATEX_SPACE.sub(" ", unwrapped(_LATEX_DASH.sub("-", text)))
    text = _COMBINING_BAR.sub(r"\\bar{\1}", text)
    return text.replace("\\{", "{").replace("\\}", "}").replace("\\emptyset", "∅")


def _check_size(text: str) -> None:
    """Refuse, before the slow work of reading it, text that no basis within the limits fills."""
    if _is_too_large(text) and _is_too_large(_without_boxes(text)):
        raise InputError(
            f"too many numbers or brackets: a basis may have at most {MAX_PATTERNS:,} patterns, "
            f"each of length at most {MAX_PATTERN_LENGTH}."
        )


def _without_boxes(text: str) -> str:
    """Put one number for each mesh pattern, which is a single token however many boxes it has."""
    has_lists = re.search(r"[0-9] ?[)\]}]", text)
    return re.sub(f"(?i){_IN_BRACKETS}", "1", text) if has_lists else text


def _is_too_large(text: str) -> bool:
    numbers = re.subn("[0-9]+", "", text)[1]
    brackets = sum(map(text.count, "([{"))
    return max(numbers, brackets) > MAX_PATTERNS * MAX_PATTERN_LENGTH


def _loosest(run: str, *, bracketed: bool) -> str:
    """Return the one separator that a run of them amounts to."""
    # Inside brackets, a line break beside a comma only wraps a long list.
    order = (";", "_", ",", "\n") if bracketed else SEPARATORS
    for separator in order:
        if separator in run:
            return separator
    return " "


def _unparted(before: Number | Marked | Group, token: str) -> str:
    """Explain two items with no separator between them."""
    if token[0] == "(" and isinstance(before, Group) and before.opener == "(":
        return CYCLES
    return f"a comma is missing before {shorten(token)!r}. Write patterns like 1342, 1432."


def _stray(match: re.Match[str]) -> str:
    """Explain a character that no notation uses."""
    character, text, at = match[0], match.string, match.start()
    before = re.split(r"[\s,;]", text[max(0, at - 40) : at])[-1]
    word = before + re.split(r"[\s,;]", text[at : at + 40])[0]
    if character in ")]}":
        return f"{character} in {word!r} closes no matching bracket. Write, say, [1,3,2]."
    if character == "∅":
        return (
            "∅ may be the empty basis or the empty pattern. Write Av() for all permutations; "
            "the empty pattern is not allowed."
        )
    if operation := _OPERATIONS.get(character):
        return f"{character} is not read between classes. Write {operation}(Av(123), Av(321))."
    if character in "<>":
        return (
            f"the relation in {word!r} is no part of a classical pattern. A partially ordered "
            "pattern needs its length, as in pop(4, {1>2, 1>3}) or {1>2, 1>3} of length 4."
        )
    if character == "-":
        return f"the dash in {word!r} is not between two entries. Write a pattern like 2-41-3."
    if re.match(r"(mesh|consecutive|(co|bi)?vincular)(patt)?\s*\(", text[at : at + 40], re.I):
        return f"the parentheses of {word!r} do not match. Write, say, mesh(231, [(0, 1)])."
    if word.startswith("Cycles"):
        return CYCLES
    if re.fullmatch(r"A[0-9]{6}", word):
        return f"{word} is the number of a sequence, and nothing is looked up. Give its basis."
    if re.match(r"[A-Za-z]{3}|or\b", text[at : at + 3]):
        return not_understood(text[at : at + 200].partition("\n")[0])
    return (
        f"the character {character!r} in {word!r} is no part of a pattern. "
        "Write patterns like 1342, 1432, and put # before a comment."
    )
