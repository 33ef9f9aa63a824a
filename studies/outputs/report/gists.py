"""The warnings in short and in plain words, for the first page."""

import re
from collections.abc import Sequence

from studies.inputs.case.names import without_keys
from studies.outputs.words import capital, named, plural

MOST, LONGEST = 3, 420
"""Gists on the page, and their characters together."""
_TECHNICAL = re.compile(
    r"\w_\w|--|[\[{=]|\b(FORM|SORM|erfc|cov|preset|limit state|design point|mesh|toml|csv)\b|\w\.[a-z]{2}"
)
_OF_STRATEGY = re.compile(r'(?:Strategy|(With .*?),(?: strategy)?) "(.*?)": (.*)', re.DOTALL)
_PLAINER = {
    r"(?i)^[^:\"]+\.(csv|tsv|txt|dat|epw|xlsx?|ods): ": "in a data file, ",
    r"(?i)^[^:\"]+\.(csv|tsv|txt|dat|epw|xlsx?|ods) ": "a data file ",
    r"^costs has": "the case has",
    r"^(concrete|corrosion|exposure) has": r"the \1 has",
    r" at β = [\d.]+ for (initiation|cracking|capacity)": r" at its target for \1",
    r"the independent sample contradicts FORM's curve": "a separate check contradicts the curve",
    r"every strategy": "every option",
    r"the draws": "the spots",
    r" of works\.\d+ cuts": " cuts",
    r"(at some points, )in [\d.]+ % of the spots, (.*) cuts": r"\1\2 may cut",
    r"The preset \S+": "The design code",
    r"erfc takes the slab as deep": "the slab is taken as deep, which puts the chloride at the steel too low",
    r"the limit state is curved, so this probability is too (\w+):.*": r"the chance given is too \1.",
    r"the bounds of the indices are wide": "the weights are rough",
    r"the indices for initiation": "the weights",
    r": ([\d.]+ %) of this distribution is physically.*": r" lost \1 of its scatter, as impossible.",
}
_AT_ODDS = re.compile(
    r"contradict|disagree|miss the cores|too near the limit|unsafe|too sure|do not apply"
)


def gists(warnings: Sequence[str]) -> str:
    """Those that set the model against a finding come first. One that needs a key is only counted."""
    ordered = sorted(warnings, key=lambda text: not _AT_ODDS.search(text))
    told: list[str] = []
    for gist in filter(None, map(_gist, _merged(ordered))):
        if len(told) < MOST and sum(map(len, [*told, gist])) <= LONGEST:
            told.append(gist)
    where = f"The next page has {'it' if len(warnings) == 1 else 'them'} in full"
    return " ".join(
        [f"Check before relying on this: {plural(len(warnings), 'warning')}.", *told, f"{where}."]
    )


def _merged(warnings: Sequence[str]) -> list[str]:
    """One that several strategies share is told once; so is one that differs between a grid's points."""
    groups: dict[str, tuple[str, list[str]]] = {}
    for warning in warnings:
        found = _OF_STRATEGY.fullmatch(warning)
        point, name, text = found.groups() if found else (None, None, warning)
        kind = re.sub(r"[\d.]+", "", text) if point else text
        _, names = groups.setdefault(kind, (f"at some points, {text}" if point else text, []))
        names += [name] if name and name not in names else []
    return [f"Under {named(names)}, {text}" if names else text for text, names in groups.values()]


def _gist(warning: str) -> str:
    first = re.split(r"(?<=[^.A-Z]\.) (?=[A-Z\"]|[a-z_]+\.)", warning)[0]
    for term, words in _PLAINER.items():
        first = re.sub(term, words, first)
    plain = re.sub(r"\b([Tt]he|[Nn]o|[Ii]ts) the\b", r"\1", without_keys(first))
    return "" if _TECHNICAL.search(re.sub(r'"[^"]*"', "", plain)) else capital(plain)
