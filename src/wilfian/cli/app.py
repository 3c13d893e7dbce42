"""From the words of a command line to the command that they ask for."""

import re
import sys
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from importlib import import_module
from importlib.util import find_spec

import click

from wilfian.cli import streams
from wilfian.cli.ending import Outcome, unwritable
from wilfian.cli.options import with_shared_options
from wilfian.cli.parameters import Command, Group, help_text
from wilfian.cli.request import Request, is_file
from wilfian.questions.methods import TABLE
from wilfian.support.errors import InputError
from wilfian.support.version import version

COMMANDS = (
    "solve",
    "count",
    *TABLE,
    "verify",
    "guess",
    "growth",
    "compare",
    "basis",
    "survey",
    "search",
    "list",
    "sample",
    "rank",
    "unrank",
    "plot",
    "heatmap",
)
"""Each is the function of that name in the module of that name in `wilfian.cli.commands`.

A method needs such a module only if its command does more than find and show a formula.
"""

_OVERVIEW = """Count pattern-avoiding permutations, with proved formulas where they exist.

A basis with no command is solved. Examples:

  wilfian 1342 1432
  wilfian 2413 3142 --html page.html
  wilfian 2413 3142 --by descents
  wilfian count 1234 -n 50
  wilfian 3412 4231 --save proof.json --draw proof.svg
  wilfian count 2-41-3 3-14-2 -n 12 --by descents
  wilfian sample 1324 -n 20
  wilfian count --help
"""
_HELP = ("-h", "--help")
_FLAGS = ("--json", "--no-symmetry", "--verbose", "--version", "--", *_HELP)
_NOTATION_WORDS = ("av", "basis", "perm", "permutation")


def dispatch(words: list[str], request: Request) -> Outcome:
    """Run the command that the words ask for."""
    if "--version" in words:
        return Outcome({"version": version()}, [f"wilfian {version()}"])
    name, rest = _route(words)
    # Only the command that runs is imported, so that start-up does not grow with their number.
    group = _group([name] if name else COMMANDS, request)
    try:
        with group.make_context("wilfian", [name, *rest] if name else rest) as context:
            outcome: Outcome = group.invoke(context)
            return outcome
    except click.exceptions.Exit:
        # Click has printed help.
        return Outcome()
    except click.ClickException as error:
        cause = error.format_message().rstrip(".")
        cause += "" if cause.endswith(("?", "?)")) else "."
        raise InputError(
            f"{cause[:1].lower()}{cause[1:]} For examples, type: wilfian {name} --help"
        ) from None
    except OSError as fault:
        if name and set(_HELP).isdisjoint(rest):
            raise
        streams.discard(sys.stdout)
        if isinstance(fault, BrokenPipeError):
            return Outcome()
        raise unwritable(fault) from None


def _route(words: list[str]) -> tuple[str | None, list[str]]:
    """Return the command, or None for the general help, and the words that are left for it.

    >>> _route(["--json", "count", "132"]), _route(["-n", "5", "132"])
    (('count', ['--json', '132']), ('solve', ['-n', '5', '132']))
    """
    i = _first_argument(words)
    if i is None:
        wants_help = not words or not set(_HELP).isdisjoint(words)
        return (None, ["--help"]) if wants_help else ("solve", words)
    word, rest = words[i], words[:i] + words[i + 1 :]
    if word in COMMANDS:
        return word, rest
    if word == "help":
        return next((name for name in rest if name in COMMANDS), None), ["--help"]
    is_name = re.fullmatch(r"[A-Za-z][A-Za-z-]*", word) and word.lower() not in _NOTATION_WORDS
    if is_name and not is_file(word):
        close = get_close_matches(word.lower(), COMMANDS, n=1)
        guess = f" Did you mean {close[0]!r}?" if close else ""
        raise InputError(
            f"{word!r} is neither a command nor a pattern.{guess} The commands are "
            f"{', '.join(COMMANDS)}, and a basis is written like 1342 1432."
        )
    return "solve", words


def _first_argument(words: list[str]) -> int | None:
    """Return the place of the first word that is neither an option nor an option's value."""
    is_value = False
    for i, word in enumerate(words):
        if not is_value and (word == "-" or not word.startswith("-")):
            return i
        takes_value = word not in _FLAGS and re.fullmatch(r"-[a-z]|--[a-z-]+", word) is not None
        is_value = not is_value and takes_value
    return None


def _group(names: Iterable[str], request: Request) -> Group:
    group = Group(
        help=help_text(f"\n{_OVERVIEW}"),
        params=[click.Option(["--version"], is_flag=True, help="Show the version and exit.")],
        context_settings={"help_option_names": list(_HELP), "max_content_width": 100},
    )
    for name in names:
        function = with_shared_options(_command(name), request)
        text = TABLE[name].command.help if name in TABLE else function.__doc__
        group.add_command(Command(name, function, text or ""))
    return group


def _command(name: str) -> Callable[..., Outcome]:
    module = f"wilfian.cli.commands.{name}"
    if name in TABLE and not find_spec(module):
        from wilfian.cli.formulas import method_command

        return method_command(TABLE[name])
    command: Callable[..., Outcome] = getattr(import_module(module), name)
    return command
