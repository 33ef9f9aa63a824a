"""How risks, times, amounts and money are put in words."""

from collections.abc import Sequence

from studies.inputs.case.tables import CaseTables

STATE_NAMES = {"initiation": "Initiation", "cracking": "Cracking", "capacity": "Loss of capacity"}
RISK_NAMES = {"p_exceeded": "Peak risk", "p_initiated": "Chance that corrosion starts"}
DAMAGE_UNITS = {
    "section_loss": ("share", 1.0),
    "crack_width": ("mm", 1e3),
    "shear": ("kN", 1e-3),
    "joint_shear": ("kN", 1e-3),
    "bending": ("kNm", 1e-3),
}
"""The unit in which each measure of damage is shown, and the factor to it."""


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


def joined(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def amount(value: float) -> str:
    """Money or mass, to at least three figures."""
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:.3g}"


def currency(case: CaseTables) -> str | None:
    return case.costs.currency if case.costs else None


def cost_unit(case: CaseTables) -> str:
    return f"{currency(case)}/m²" if currency(case) else "per m²"


def money(case: CaseTables, value: float) -> str:
    return f"{amount(value)} {cost_unit(case)}"


def total(case: CaseTables, value: float) -> str:
    """For the whole area, to three figures."""
    return f"{amount(float(f'{value:.3g}'))} {currency(case) or ''}".strip()


def damage_label(measure: str) -> str:
    unit = DAMAGE_UNITS[measure][0].replace("kNm", "kN·m")
    return f"{measure.replace('_', ' ').capitalize()} ({unit})".removesuffix(" (share)")
