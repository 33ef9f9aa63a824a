"""How risks, times, amounts and money are put in words."""

from collections.abc import Sequence
from math import floor, log10
from typing import Self

from sampling.estimates import Chance
from studies.inputs import units
from studies.inputs.case.showing import system_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.display import System, Unit, figures

STATE_NAMES = {"initiation": "Initiation", "cracking": "Cracking", "capacity": "Loss of capacity"}
STATE_EVENTS = {
    "initiation": "the start of corrosion",
    "cracking": "a crack past its limit",
    "capacity": "a load above the strength that is left",
}
RISK_NAMES = {"p_exceeded": "Peak risk", "p_initiated": "Chance that corrosion starts"}
DAMAGE_UNITS = {
    "section_loss": ("share", 1.0),
    "crack_width": ("mm", 1e3),
    "shear": ("kN", 1e-3),
    "joint_shear": ("kN", 1e-3),
    "bending": ("kNm", 1e-3),
}
"""The unit in which CSV files have each measure of damage, and the factor to it."""
_DIMENSIONS = {"share": units.NUMBER, "mm": units.LENGTH, "kN": units.FORCE, "kNm": units.MOMENT}


class Number(str):
    """A number's text, which keeps its value for a spreadsheet. Text made from it is plain again."""

    value: float
    is_share: bool

    def __new__(cls, text: str, value: float = 0.0, is_share: bool = False) -> Self:
        made = super().__new__(cls, text)
        made.value, made.is_share = float(value), is_share
        return made

    def followed_by(self, text: str) -> "Number":
        return Number(self + text, self.value, self.is_share)


def number(value: float, form: str = "") -> Number:
    """In this format, or to three figures."""
    return Number(format(value, form) if form else figures(value), value)


def percent(share: float) -> Number:
    """Never rounds a small chance to none, or a large one to certainty."""
    if 0 < share < 0.01:
        text = f"{figures(100 * share, 2)} %"
    else:
        text = "over 99.9 %" if 0.999 < share < 1 else f"{100 * share:.1f} %".replace(".0 %", " %")
    return Number(text, share, is_share=True)


def at_most(chance: Chance) -> str:
    """What no sample showed may still happen."""
    return percent(chance.share) if chance.share else f"under {percent(chance.high)}"


def bounds(chance: Chance) -> str:
    return f"{percent(chance.low).removesuffix(' %')} to {percent(chance.high)}"


def years(time: float | None, absent: str = "not in the service life") -> str:
    if time is None:
        return absent
    return Number(f"{time:.2g}" if time < 1 else f"{time:.1f}".removesuffix(".0"), time)


def plural(count: float, noun: str) -> str:
    return f"{count:,g} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int = 8) -> str:
    if len(items) > most:
        return f"{', '.join(items[: most - 2])}, … {items[-1]}"
    return ", ".join(items)


def joined(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def named(names: Sequence[str], most: int = 4) -> str:
    """In quotes; past `most`, the rest are counted."""
    quoted = [f'"{name}"' for name in names]
    if len(names) > most:
        quoted[most - 1 :] = [f"{len(names) - most + 1} others"]
    return joined(quoted)


def capital(text: str) -> str:
    """Not of β, nor of a user's word in quotes."""
    return text[0].upper() + text[1:] if text[:1].isascii() and text else text


def amount(value: float) -> Number:
    """Money or mass, to at least three figures."""
    decimals = 0 if abs(value) >= 99.95 or not value else 2 - floor(log10(abs(value)) + 2e-4)
    return Number(f"{value + 0.0:,.{min(decimals, 6)}f}", value)


def currency(case: CaseTables) -> str | None:
    return case.costs.currency if case.costs else None


def cost_unit(case: CaseTables) -> Unit:
    return system_of(case).price(currency(case) or "")


def cost(case: CaseTables, per_m2: float) -> Number:
    """Without its unit."""
    return amount(cost_unit(case).of(per_m2))


def money(case: CaseTables, per_m2: float) -> str:
    return f"{cost(case, per_m2)} {cost_unit(case)}"


def rounded(value: float) -> Number:
    """A large sum, to three figures."""
    return Number(amount(float(f"{value:.3g}")), value)


def total(case: CaseTables, value: float) -> str:
    """For the whole area."""
    return f"{rounded(value)} {currency(case) or ''}".strip()


def for_the_area(case: CaseTables, value: float | None) -> str:
    """To follow a cost for each unit of it; empty without one."""
    if value is None or not case.member.area:
        return ""
    return (
        f", or {total(case, value)} for all "
        f"{system_of(case).unit(units.AREA).text(case.member.area.value, 4)}"
    )


def titled(name: str, unit: object) -> str:
    """A column's or an axis's heading."""
    return f"{name} ({unit})" if unit and str(unit) else name


def damage_unit(measure: str, system: System) -> Unit:
    return system.unit(_DIMENSIONS[DAMAGE_UNITS[measure][0]])


def damage_label(measure: str, system: System) -> str:
    return titled(measure.replace("_", " ").capitalize(), damage_unit(measure, system))
