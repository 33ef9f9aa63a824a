"""Keys and messages in the page's words: its user sees neither the case file nor a command's flags."""

import re
from functools import lru_cache
from typing import Any

from coverlife.page import form
from coverlife.page.checking import Problem
from studies.inputs.case.names import own_name, plain_name, without_keys
from studies.inputs.case.table import Path
from studies.inputs.display import typeset
from studies.inputs.errors import InputError
from studies.inputs.units import SHARE
from studies.outputs.words import capital

OPTIONS = {
    "at": "At the time",
    "beta": "Target index β",
    "cells": "Cells",
    "decimal": "Decimal mark",
    "depth_unit": "Unit of depth",
    "encoding": "Code page",
    "max_probability": "Limit on the risk",
    "min_interval": "Least interval",
    "max_interval": "Longest interval",
    "min_beyond_cover": "Least depth beyond the cover",
    "max_beyond_cover": "Most depth beyond the cover",
    "strategy": "Option",
    "strategies": "Options",
    "vary": "Inputs to vary",
}
_REWORDED = (
    (r"^missing \(.*\)\. Add it, like", "Needed, like"),
    (r"^missing \(.*\)\. (Add it\.|Choose from:.*)$", "Needed."),
    (r"^missing( \(.*?\))?\. ", "Needed. "),
    (r'--column "(\w+)=HEADING"', r"the button over it"),
    (r'--column "(\w+)=([^"]*)"', r'"\2" as the \1 (click over its column)'),
    (r'give it like --[a-z-]+ "UNIT"', "choose it above"),
    (r'like --[a-z-]+ (?=")', "like "),
    (r' If the heading is wrong, give ".*!"\.', ""),
    (r"add --set (\w+)=$", r"leave out the \1."),
    (r"\[\[?([a-z_]+(?:\.[\w-]+)*)\]\]?", r"\1"),
    (r"`(\w+)`", r"\1"),
    (r'do = "(\w+)"', r'The work "\1"'),
    (r", without quotes| in quotes", ""),
)


def label(path: Path) -> str:
    """Within its own table."""
    if path[0] == "patching" and path[1:]:
        return name(path)
    if "changes" in path[2:-1]:
        return name(form.target_of(path[path.index("changes", 2) + 1 :]))
    return path[-1] if form.key_at(path[:-1]).kind == "named" else capital(own_name(path))


def name(path: Path) -> str:
    """Anywhere."""
    return capital(plain_name(path)) if path else "The case"


def option(key: str) -> str:
    key = key.lstrip("-").replace("-", "_")
    return OPTIONS.get(key, capital(key.replace("_", " ")))


@lru_cache(maxsize=1024)
def plain(text: str) -> str:
    for pattern, replacement in _REWORDED:
        text = re.sub(pattern, replacement, text)
    text = re.sub(r'(--[a-z-]+) ("[^"]*")', r"\2 under \1", text)
    text = re.sub(r"(?<![\w-])--[a-z][a-z-]+", lambda flag: f"“{option(flag[0])}”", text)
    return capital(without_keys(text))


def at_field(problem: Problem) -> str:
    """A share is typed in per cent, so its examples are too."""
    text, spec = plain(problem.message), form.key_at(problem.path).spec
    if spec and spec.dimension == SHARE:
        text = text.replace(SHARE.example, "70 %")
        text = re.sub(r"like (0\.\d+)", lambda found: f"like {100 * float(found[1]):g} %", text)
    return text


def told(problem: Problem) -> str:
    """Away from its field."""
    return f"{name(problem.path)}: " * bool(problem.path) + at_field(problem)


def of_error(error: InputError) -> list[str]:
    """A file is called by its name, and an option by its label."""
    source = re.split(r"[/\\]", error.source)[-1]
    is_option = re.fullmatch(r"[a-z_-]+", source)
    lines = []
    for key, message in error.faults:
        subject = option(source) if is_option else "" if source == "The case" else source
        joint = (
            " "
            if re.match(r"(is|has|was|cannot|exists|needs|would) ", message) and not key
            else ": "
        )
        text = plain(f"{key}: {message}" if key else message)
        lines.append(
            f"{subject}{joint}{text[:1].lower() + text[1:] if joint == ' ' else text}"
            if subject
            else text
        )
    return lines


def value(written: Any) -> str:
    """As a sentence would give it."""
    if isinstance(written, dict):
        rest = (f"{key} {value(one)}" for key, one in written.items() if key != "distribution")
        return ", ".join([*filter(None, [written.get("distribution")]), *rest])
    if isinstance(written, list):
        return "; ".join(map(value, written))
    return "none" if written is None else typeset(str(written))


def difference(path: Path, old: Any, new: Any) -> str:
    """Of two distributions, only the parts that differ."""
    if isinstance(old, dict) and isinstance(new, dict):
        parts = [key for key in old | new if old.get(key) != new.get(key)]
        return "\n".join(difference((*path, key), old.get(key), new.get(key)) for key in parts)
    return f"{name(path)}: {value(old)} then, {value(new)} now"
