"""Options that commands share, and how they are read."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from studies.inputs.errors import InputError

CaseFile = Annotated[str, Argument(metavar="CASE", help="A case file, or an example's name.")]
Out = Annotated[
    Path | None,
    Option(
        "--out", metavar="DIR", help="Folder for the results; named after the case if not given."
    ),
]
Json = Annotated[bool, Option("--json", help="Print the summary alone, as JSON.")]
Set = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="KEY=VALUE",
        help='Change an input: --set "member.cover=60 mm"; or "member.cover.mean=60 mm", which keeps '
        "its scatter. No value removes it.",
    ),
]
Samples = Annotated[
    int | None, Option("--samples", help="Number of samples, in place of the case's.")
]
Seed = Annotated[int | None, Option("--seed", help="Seed, in place of the case's.")]
Mean = Annotated[bool, Option("--mean", help="Mean values only, with no sampling.")]
Jobs = Annotated[int | None, Option("--jobs", help="Cores to use; all of them if not given.")]
Scheduler = Annotated[
    str | None,
    Option("--scheduler", metavar="ADDRESS", help="Work on the Dask cluster at this address."),
]
Strategies = Annotated[
    list[str] | None,
    Option("--strategy", metavar="NAME", help="Study this strategy only; may be repeated."),
]
LimitState = Annotated[
    str, Option("--limit-state", metavar="NAME", help="initiation, cracking or capacity.")
]
Criterion = Annotated[
    str,
    Option(
        "--criterion",
        metavar="NAME",
        help="p_exceeded (at one time) or p_initiated (at any time until then).",
    ),
]
VARY_HELP = 'A list, "member.cover=40 mm,50 mm", or a range, "...=40:80:10 mm". May be repeated.'
NoReport = Annotated[bool, Option("--no-report", help="Write no report.html and no figures.")]
Formats = Annotated[
    list[str] | None,
    Option(
        "--format",
        metavar="NAME",
        help="docx adds report.docx, for Word; xlsx adds results.xlsx, for Excel. May be repeated.",
    ),
]


def text(flag: str, placeholder: str, meaning: str) -> Any:
    return Option(flag, metavar=placeholder, help=meaning)


def pair(option: str, text: str, example: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(option, f'"{text}" has no "=". Write it like {option} "{example}".')
    return key.strip(), value


def grid(vary: list[str] | None) -> dict[str, str]:
    found = dict(pair("--vary", text, "member.cover=40 mm,50 mm") for text in vary or ())
    if len(found) < len(vary or ()):
        raise InputError("--vary", "a key is given twice. Put all its values in one list.")
    return found


def changes(settings: list[str] | None, samples: int | None, seed: int | None) -> dict[str, Any]:
    from studies.inputs.case.keys import value_of

    pairs = (pair("--set", text, "member.cover=60 mm") for text in settings or ())
    found = {key: value_of(value) for key, value in pairs}
    given = {"sampling.samples": samples, "sampling.seed": seed}
    return found | {key: value for key, value in given.items() if value is not None}
