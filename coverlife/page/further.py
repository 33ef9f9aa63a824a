"""The studies beside the run. Their options, with help and defaults, are those of their commands."""

import inspect
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, get_args, get_type_hints

import coverlife
from coverlife.cli import cases, stock
from sampling.watching import Watch
from studies.inputs.errors import InputError
from studies.inputs.text_files import Stamps

TITLES = {
    "plan": "Plan the works",
    "sweep": "Try a range of values",
    "sensitivity": "Find what matters",
    "reliability": "Reliability",
    "surface": "Many like members",
    "portfolio": "Share a budget",
}
_ELSEWHERE = "case out as_json settings samples seed mean jobs scheduler no_report formats keep"
_READING = "assets columns sheet cells decimal encoding"
"""The page has other places for these."""
_PLURALS = {"strategy": "strategies", "material": "materials"}


@dataclass(frozen=True)
class Option:
    name: str
    """As the study's function has it."""
    help: str
    default: Any
    is_list: bool
    is_whole: bool
    choices: tuple[str, ...]


@dataclass(eq=False)
class Study:
    """One that is running, or has run. `asked` is the case's identity and the options at its start."""

    asked: tuple[str, str]
    watch: Watch | None
    result: coverlife.Result | None = None
    picture: str = ""
    error: InputError | None = None
    files: Stamps = field(default_factory=dict)
    is_stale: bool = False
    """Whether one of those has changed since."""


def question(study: str) -> str:
    return str(_command(study).__doc__)


def _command(study: str) -> Any:
    return getattr(stock if study == "portfolio" else cases, study)


@cache
def options_of(study: str) -> list[Option]:
    command, found = _command(study), []
    own = inspect.signature(getattr(coverlife, study)).parameters
    for name, hint in get_type_hints(command, include_extras=True).items():
        if name not in ("return", *_ELSEWHERE.split(), *_READING.split()):
            (kind, option), argument = get_args(hint), own[name if name in own else _PLURALS[name]]
            choices = tuple(one for one in get_args(argument.annotation) if isinstance(one, str))
            default = argument.default if choices or isinstance(argument.default, str) else None
            is_list, is_whole = "list" in str(kind), int in get_args(kind)
            found.append(Option(argument.name, option.help, default, is_list, is_whole, choices))
    return found


def arguments(study: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """From what was typed. `vary` is a list of keys, each with its values."""
    found = {}
    for option in options_of(study):
        value = given.get(option.name)
        value = value.strip() if isinstance(value, str) else value
        if option.name == "vary":
            value = _grid([pair for pair in value or () if any(pair)], needed=study == "sweep")
        elif value and option.is_whole:
            if not value.isdecimal():
                raise InputError(option.name, f'"{value}" is not a whole number. Give it like 10.')
            value = int(value)
        elif value and option.is_list and isinstance(value, str):
            value = value.split(";")
        if value or value == 0:
            found[option.name] = value
    return found


def found_options(result: coverlife.Result) -> dict[str, Any]:
    """The strategies that a plan writes out for a case."""
    return dict(tomllib.loads(result.story.code or "").get("strategies", {}))


def _grid(pairs: list[Any], needed: bool) -> dict[str, str]:
    grid = dict(pairs)
    if len(grid) < len(pairs) or not all(map(all, pairs)) or (needed and not pairs):
        raise InputError("", 'Choose each input once, and give its values, like "40; 50".')
    return grid
