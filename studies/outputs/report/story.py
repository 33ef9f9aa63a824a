"""The words and tables of a report, apart from how they are shown. All of it is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass

STATE_NAMES = {"initiation": "Initiation", "cracking": "Cracking", "capacity": "Loss of capacity"}
RISK_NAMES = {"p_exceeded": "Peak risk", "p_initiated": "Chance that corrosion starts"}


@dataclass(frozen=True)
class TextTable:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric_from: int | None = 1
    """Columns from this one on are set flush right."""


@dataclass(frozen=True)
class Section:
    heading: str
    paragraphs: Sequence[str] = ()
    figure: str | None = None
    table: TextTable | None = None
    code: str | None = None


@dataclass(frozen=True)
class Story:
    """`findings`, `table`, `key` and `code` open the report, and are all that the terminal shows."""

    title: str
    findings: Sequence[str]
    table: TextTable | None
    key: str
    sections: Sequence[Section]
    code: str | None = None


def percent(share: float) -> str:
    """Never rounds a small chance to none, or a large one to certainty."""
    if 0 < share < 0.01:
        return f"{100 * share:.2g} %"
    return "over 99.9 %" if 0.999 < share < 1 else f"{100 * share:.1f} %".replace(".0 %", " %")


def years(time: float | None, absent: str = "not in the service life") -> str:
    if time is None:
        return absent
    return f"{time:.2g}" if time < 1 else f"{time:.1f}".removesuffix(".0")


def plural(count: float, noun: str) -> str:
    return f"{count:,g} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int = 8) -> str:
    if len(items) > most:
        return f"{', '.join(items[: most - 2])}, … {items[-1]}"
    return ", ".join(items)


def amount(value: float) -> str:
    """Money or mass, to at least three figures."""
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:.3g}"
