"""Quantities as engineers write them, turned into metres, years, kilograms, kelvin and J/mol."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from math import isfinite
from typing import Any, Literal, NamedTuple

SECONDS_A_YEAR = 365.25 * 86400

Basis = Literal["", "binder", "concrete"]
"""What a chloride value is a share of, by mass; empty for a value in kg/m³."""

# A short list of our own loads at once, and refuses what pint's full one would misread:
# there "C" is a coulomb, "mil" an angle and "Mm" a thousand kilometres.
_DEFINITIONS = """
m = [length] = meter = metre
mm = m / 1000 = millimeter = millimetre
cm = m / 100 = centimeter = centimetre
km = 1000 * m
um = m / 1e6 = micron
inch = 0.0254 * m = in = inches
ft = 12 * inch = foot = feet
yd = 3 * ft = yard
yr = [time] = year = y = a = yrs
century = 100 * yr = centuries
decade = 10 * yr
K = [temperature] = degC = C
degF = 5 * K / 9 = F
month = yr / 12
day = yr / 365.25 = d
week = 7 * day
hour = day / 24 = h = hr
s = hour / 3600 = sec = second
kg = [mass]
g = kg / 1000
tonne = 1000 * kg
lb = 0.45359237 * kg = lbs
litre = m ** 3 / 1000 = l = L = liter
sf = ft ** 2 = SF = sqft
sy = yd ** 2 = SY = sqyd
cf = ft ** 3 = CF = cuft
cy = yd ** 3 = CY = cuyd
pcy = lb / cy = PCY
pcf = lb / cf = PCF
mol = [substance]
J = kg * m ** 2 / s ** 2
kJ = 1000 * J
kcal = 4184 * J
N = J / m
kN = 1000 * N
MN = 1e6 * N
lbf = 4.4482216152605 * N
kip = 1000 * lbf
kNm = kN * m
Pa = N / m ** 2
MPa = 1e6 * Pa
psi = lbf / inch ** 2
ksi = 1000 * psi
uA = [current]
mA = 1000 * uA
A = 1000 * mA
ohm = [resistance]
kohm = 1000 * ohm
"""
FRACTION = r"(?:[1-9]\d?[ -])?\d?[13579]/(?:2|4|8|16|32|64)(?!\d)"
"""Of an inch, like 3/4, 1 3/4 or 1-3/4."""
NUMERAL = re.compile(rf"{FRACTION}|[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_NUMBER = re.compile(rf"({NUMERAL.pattern})\s*(.*)", re.DOTALL)
_MONEY_FIRST = re.compile(r"([A-Z]{0,2}\$|[€£¥]|[A-Z]{3}) ?([\d.][\d.,]*)\s*(.*)", re.DOTALL)
_BAR_INCHES = {size: size / 8 for size in range(3, 9)}
_BAR_INCHES |= {9: 1.128, 10: 1.27, 11: 1.41, 14: 1.693, 18: 2.257}
"""The nominal diameters of the inch-pound sizes of ASTM A615."""
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad"))
_FACTOR = re.compile(r"([*/]?)\s*([A-Za-z]+)\s*(?:\^|\*\*)?(-?0\.5|-?\d)?\s*")
_ROOT = re.compile(r"(?:√|sqrt) ?\(?([a-z]+)\)?|([a-z]+) ?(?:\^|\*\*)? ?\(?(?:1/2|0?\.5)\)?")
_RATIO = re.compile(r"\(([^()]+)\) ?/ ?\((\w+)/([\w^]+)\)")
_IN_AIR = {"ppm": 1.83e-6, "%": 1.83e-2}
"""The kg of CO₂ in a m³ at 20 °C, for a share by volume."""
_TEMPERATURES = {"k": (1.0, 0.0), "c": (1.0, 273.15), "f": (5 / 9, 459.67 * 5 / 9)}
_SHARES: dict[str, tuple[float, Basis]] = {
    "%binder": (0.01, "binder"),
    "%cement": (0.01, "binder"),
    "%concrete": (0.01, "concrete"),
    "ppm": (1e-6, "concrete"),
}


@dataclass(frozen=True)
class Dimension:
    name: str
    unit: str
    """The unit used inside the program; empty for a pure number."""
    example: str
    shown: str = ""
    """The unit in which limits and results are shown, if another."""
    bare: bool = False
    """Whether a bare number is taken to be in `unit`, as prices are."""

    def display(self, basis: Basis = "") -> tuple[float, float, str]:
        """The scale and offset of the unit in which values are shown, and that unit."""
        unit = f"%{basis}" if basis else self.shown or self.unit
        return *conversion(unit, self)[:2], unit

    def show(self, value: float, basis: Basis = "") -> str:
        scale, offset, unit = self.display(basis)
        return f"{(value - offset) / scale:.6g} {unit}".strip()


NUMBER = Dimension("number", "", "0.3")
SHARE = Dimension("share", "", '0.7 or "70 %"')
LENGTH = Dimension("length", "m", '"50 mm" or "2 in"', "mm")
BAR = Dimension("length", "m", '"16 mm" or "#5"', "mm")
AREA = Dimension("area", "m2", '"1200 m2" or "12000 ft2"')
DISTANCE = Dimension("distance", "m", '"50 m" or "160 ft"')
TIME = Dimension("time", "yr", '"20 yr" or "28 day"')
TEMPERATURE = Dimension("temperature", "K", '"15 degC" or "59 degF"', "degC")
DIFFUSIVITY = Dimension("diffusivity", "m2/yr", '"3e-12 m2/s" or "94 mm2/yr"', "m2/s")
SPEED = Dimension("speed", "m/yr", '"1e-9 m/s"', "m/s")
ENERGY = Dimension("molar energy", "J/mol", '"41.8 kJ/mol"', "kJ/mol")
DENSITY = Dimension("mass per volume", "kg/m3", '"400 kg/m3" or "675 lb/yd3"')
VOLUME_PER_MASS = Dimension("volume per mass", "m3/kg", '"0.09 m3/kg"')
CHLORIDE = Dimension("chloride content", "kg/m3", '"2 kg/m3", "0.4 %binder" or "0.05 %concrete"')

CURRENT = Dimension("current density", "uA/cm2", '"1 uA/cm2"')
RESISTANCE = Dimension("resistance", "ohm", '"1500 ohm"')
FORCE = Dimension("force", "N", '"300 kN" or "67 kip"', "kN")
MOMENT = Dimension("moment", "N*m", '"60 kN*m" or "44 kip*ft"', "kN*m")
STRESS = Dimension("stress", "Pa", '"30 MPa" or "4350 psi"', "MPa")
WARMING = Dimension("warming", "K/yr", '"3 degC/century"', "K/century")
PER_DEGREE = Dimension("share for each degree", "/K", '"0.028 /K"')
CARBONATION_RATE = Dimension(
    "carbonation rate", "m/yr^0.5", '"3 mm/yr^0.5" or "0.12 in/yr^0.5"', "mm/yr^0.5"
)
INVERSE_RESISTANCE = Dimension(
    "inverse carbonation resistance",
    "(m2/yr)/(kg/m3)",
    '"6.8e-11 (m2/s)/(kg/m3)" or "2144 (mm2/yr)/(kg/m3)"',
    "(mm2/yr)/(kg/m3)",
)
CO2 = Dimension("CO₂ in the air", "kg/m3", '"0.00082 kg/m3" or "450 ppm"')

PRICE_PER_AREA = Dimension("price for a m²", "/m2", '150 or "$14/sf"', bare=True)
PRICE_PER_VOLUME = Dimension("price for a m³", "/m3", '2000 or "1500 USD/yd3"', bare=True)
YEARLY_PRICE = Dimension("price for a m² and a year", "/m2", '3 or "$0.3/sf/yr"', bare=True)
PRICES = (PRICE_PER_AREA, PRICE_PER_VOLUME, YEARLY_PRICE)
CARBON_PER_VOLUME = Dimension("mass of CO₂e for a m³", "kg/m3", '"350 kg/m3"', bare=True)
CARBON_PER_AREA = Dimension("mass of CO₂e for a m²", "kg/m2", '"1.5 kg/m2"', bare=True)


class Measure(NamedTuple):
    value: float
    basis: Basis = ""


def parse(written: object, dimension: Dimension, difference: bool = False) -> Measure:
    """Read a quantity. A `difference` of temperatures has no offset. Raises `ValueError`."""
    remedy = f"Write it like {dimension.example}."
    if isinstance(written, bool) or not isinstance(written, int | float | str):
        raise ValueError(f"this must be a single {dimension.name}. {remedy}")
    if dimension == BAR and (size := re.fullmatch(r"(?i)(?:#|no\.?) ?(\d\d?)", tidy(str(written)))):
        if int(size[1]) not in _BAR_INCHES:
            raise ValueError(f'"{written}" is not an inch-pound bar size. {remedy}')
        return Measure(0.0254 * _BAR_INCHES[int(size[1])])
    if not (parts := number_and_unit(str(written))):
        raise ValueError(f'"{written}" does not start with a finite number. {remedy}')
    number, unit = parts
    if re.match(r"[,.\d]", unit):
        raise ValueError(f'"{written}" needs a decimal point and no other separator. {remedy}')
    if dimension.bare and not unit:
        return Measure(number)
    if dimension.unit and not unit:
        raise ValueError(f"{written} has no unit. {remedy}")
    scale, offset, basis = conversion(unit, dimension)
    return Measure(number * scale + (0.0 if difference else offset), basis)


def number_and_unit(text: str) -> tuple[float, str] | None:
    """ "$14/sf" gives 14 and "$/sf". A non-breaking space may part the thousands."""
    text = tidy(re.sub(r"(?<=\d)[\xa0\u202f](?=\d{3}(?!\d))", "", text))
    text = re.sub(r"(?<=\d) ?[×x*] ?10\^(?=-?\d)", "e", text)
    if money := _MONEY_FIRST.fullmatch(text):
        text = f"{money[2]} {money[1]} {money[3]}".strip()
    match = _NUMBER.fullmatch(text)
    number = match and (fraction(match[1]) if "/" in match[1] else float(match[1]))
    return (number, match[2]) if match and number is not None and isfinite(number) else None


def fraction(text: str) -> float | None:
    """Of text that matches `FRACTION`. None for 13/4, which may be 1 3/4 that lost its space."""
    *whole, above, below = map(int, re.findall(r"\d+", text))
    return sum(whole) + above / below if above < below else None


def currency_in(price: object) -> str:
    """That of "150 EUR/m2" or "$14/sf"; empty if there is none."""
    parts = number_and_unit(str(price))
    found = re.search(r"([^\s\d./]+)\s*(?:/|\bper\b)", parts[1] if parts else str(price))
    return found[1] if found else ""


def tidy(text: str) -> str:
    """Plain characters for superscripts, fractions, typographic signs and unusual spaces."""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text.translate(_INVISIBLE))
    text = re.sub("[″“”]", '"', text)
    text = re.sub(r"(?<=\d)(?=[⁻⁰¹²³⁴-⁹])", "^", text.replace("º", "°"))
    text = unicodedata.normalize("NFKC", text).replace("\u2044", "/")
    return re.sub("[−–]", "-", text).replace("μ", "u").replace("·", "*").strip()


@cache
def conversion(unit: str, dimension: Dimension) -> tuple[float, float, Basis]:
    """Scale, offset and basis that take a number in `unit` to the dimension's own."""
    compact = re.sub(r"\s+", "", unit.lower())
    if dimension == CHLORIDE:
        if compact in ("%", "wt%", "%wt"):
            raise ValueError('"%" of what? Write "%binder" or "%concrete".')
        if share := _SHARES.get(re.sub(r"wt\.?|by|of|mass|weight", "", compact)):
            return share[0], 0.0, share[1]
    if dimension == CO2 and compact in _IN_AIR:
        return _IN_AIR[compact], 0.0, ""
    if dimension == YEARLY_PRICE:
        unit = re.sub(r"\s*(/|\bper )\s*(yr|year|a)$", "", unit)
    if dimension in PRICES:
        unit = unit.removeprefix(currency_in(unit)).strip()
    elif dimension.bare:
        unit = re.sub(r"(?i)\s*CO2-?(eq?)?", "", unit)
    if dimension == TEMPERATURE:
        if scale := _TEMPERATURES.get(
            re.sub(r"^(°|degrees?|deg)|elsius|ahrenheit|elvin", "", compact)
        ):
            return *scale, ""
    elif not dimension.unit:
        if compact in ("", "%"):
            return (0.01 if compact else 1.0), 0.0, ""
    elif (given := _quantity(unit)) is not None:
        ratio = given / _quantity(dimension.unit)
        if ratio.dimensionless:
            return float(ratio.to_base_units().magnitude), 0.0, ""
    raise ValueError(
        f'"{unit}" is not a unit of {dimension.name}. Write it like {dimension.example}.'
    )


def _quantity(unit: str) -> Any:
    """One of `unit` as a pint quantity; None if it is not a unit."""
    from pint import UndefinedUnitError

    unit = re.sub(r"\bper\b", "/", unit).replace("°", "deg").replace("Ω", "ohm")
    unit = re.sub(r"\b(sq|cu)\.? ?(ft|yd)\b\.?", r"\1\2", re.sub(r'^(in\.|")$', "in", unit))
    unit = _RATIO.sub(r"\1/\2*\3", _ROOT.sub(r"\1\2^0.5", unit))
    if _FACTOR.sub("", unit):
        return None
    result = _registry().Quantity(1.0)
    for operator, name, power in _FACTOR.findall(unit):
        try:
            base = _registry().Quantity(1.0, _registry().get_name(name))
        except UndefinedUnitError:
            return None
        result *= base ** (float(power or 1) * (-1 if operator == "/" else 1))
    return result


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    registry: Any = UnitRegistry(None)
    registry.load_definitions(_DEFINITIONS.splitlines())
    return registry
