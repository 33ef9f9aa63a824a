"""What a heading says: its unit, its role, and whether it has words that are not understood."""

import re
from dataclasses import dataclass
from functools import lru_cache

from studies.inputs import units
from studies.inputs.units import Dimension

VOLTAGE = Dimension("potential", "mV", '"-350 mV"')
_SHARE = r"(%|\bpct\b|\bper ?cent\b)"
_UNITS: dict[Dimension, dict[str, str]] = {
    units.LENGTH: {
        "mm": r"(?<![a-z])(mm|millimet(er|re)s?)\b",
        "cm": r"(?<![a-z])(cm|centimet(er|re)s?)\b",
        "m": r"(?<!/)\b(m|met(er|re)s?)\b(?![/^]| ?-?3)",
        "in": r'\binch(es)?\b|(?<![a-z])in\b\.?\s*([(),\]]|$)|\(in\b|"',
        "ft": r"\b(ft|feet)\b",
    },
    units.TIME: {
        "yr": r"\b(years?|yrs?|y|jahre)\b|[(\[]a[)\]]",
        "month": r"\bmonths?\b",
        "week": r"\bweeks?\b",
        "day": r"\b(days?|d|tage)\b",
    },
    units.CHLORIDE: {
        "kg/m3": r"\bkg\b.{0,8}\bm ?\^?-?3",
        "lb/yd3": r"\blbs?\b.{0,8}\b(yd ?\^?-?3|cy|cu\.? ?yd)|\bpcy\b",
        "ppm": r"(\bppm\b|\bmg ?/? ?kg\b)(?!.*(binder|cement))",
        "%binder": rf"{_SHARE}.*(binder|[cz]ement|ciment|bindemittel|bwoc)",
        "%concrete": (
            rf"{_SHARE}(.*(concrete|b[eé]ton)|(.*(of|by|wt|mass|weight|"
            r"dry))?[ .,/]*sample(?! \w?\d| \w\b))"
        ),
    },
    units.TEMPERATURE: {
        "degC": r"\b(deg ?c|c|celsius)\b",
        "degF": r"\b(deg ?f|f|fahrenheit)\b",
        "K": r"\b(k|kelvin)\b",
    },
    VOLTAGE: {"mV": r"\b(mv(cse|sce)?|millivolts?)\b", "V": r"\b(v|volts?)\b(?!\.? ?[a-z]{2}\w*$)"},
}


def _any_of(listed: str) -> str:
    return rf"\b({'|'.join(listed.split())})s?\b"


PLACES = _any_of(
    "no nr num number id ref point pt row col column line grid position pos location loc station "
    "chainage offset bar test sample specimen core hole borehole profile panel span section member "
    "element zone area group batch pour pier beam slab bay face site name label index item slice"
)
"""Words that head a column of labels."""
MEMBERS = _any_of(
    "deck pier abutment kerb curb wall slab beam girder soffit web flange face column parapet pile "
    "panel span midspan bay zone area side edge joint support north south east west splash tidal"
)
"""Words that name a part of a structure."""
_INNOCENT = re.compile(
    r"\b((high|low|mean|mid)[ -](water|tide|level)( level)?|water ?(side|line|tower|tank)|full height|"
    r"(at|near|by|beside|on) (the |a )?cracks?|crack (zone|line|repair|area)|(low|thin) cover(?=\)|$))\b"
)
"""Names of places, with a word in them that would otherwise name a quantity."""
OTHER_THINGS = _any_of(
    "mass weight volume ph moisture temp temperature humidity resistivity resistance carbonation "
    "diameter dia spacing size strength density elevation height level length width thickness "
    "crack rebound velocity titrant titration titre agno3 blank dilution sulfate sulphate porosity "
    "current rate gradient potential cover cement binder ratio threshold limit error uncertainty "
    "nominal design specified required date time year month day hour age latitude longitude lat "
    "lon easting northing utc timezone fitted fit model residual factor signal class grade cost"
)
"""Words that head a column of something known, which needs no warning when it is passed over."""
_PLAIN = re.compile(
    _any_of(
        "the and per for measured measurement meas reading value result actual observed data "
        "concrete content total cell deg degree inch inche feet year yr day week month pct percent "
        "millimetre millimeter centimetre centimeter metre meter celsius fahrenheit kelvin degc degf"
    )
    + f"|{PLACES}|{MEMBERS}"
)
STATISTICS = {
    "sd": r"\b(std\.? ?dev\w*|sd|s\.d|std|stdev|stddev|st\.? ?dev|standard deviation|sigma)\b|\u03c3",
    "cov": r"\b(cov|cv|c\.o\.v|coeff\w*\.? of variation)\b(?!.*\bmm\b)",
    "min": r"\b((most|least) negative|t?min|minimum|lowest|least|smallest|low)\b",
    "max": r"\b(t?max|maximum|highest|greatest|largest|high)\b",
    "mean": r"\b(mean|average|avg|ave|mittel|mittelwert|moyenne)\b",
    "median": r"\bmedian\b",
    "range": r"^range\b",
    "count": r"\b(count|frequency)\b|\b(number|no\.?) of\b",
}


@lru_cache(maxsize=10_000)
def words(heading: str) -> str:
    """In lower case, with spaces for underscores and between run-together words."""
    apart = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading[:300])
    return " ".join(apart.lower().replace("_", " ").split())


@lru_cache(maxsize=10_000)
def sense(heading: str) -> str:
    """Its words, with those that only say where made harmless."""
    return _INNOCENT.sub("side", words(heading))


def says(pattern: str, heading: str) -> bool:
    return bool(re.search(pattern, sense(heading)))


@lru_cache(maxsize=10_000)
def statistic(heading: str) -> str | None:
    return next((name for name, form in STATISTICS.items() if says(form, heading)), None)


def unit_in(heading: str, dimension: Dimension) -> str | None:
    """None if it names no unit, or more than one."""
    found = [unit for unit, form in _UNITS[dimension].items() if says(form, heading)]
    return found[0] if len(found) == 1 else None


def unit_names(dimension: Dimension) -> list[str]:
    return list(_UNITS[dimension])


def is_unit(text: str) -> bool:
    """Whether a cell is a unit and no more, as in a row under the headings."""
    bare = r"[mc]?m|in\.?|inch(es)?|ft|m?v( .*)?|(°|deg) ?[cf]|ppm|pcy|y(ea)?rs?|days?|(kg|mg|lbs?)[/ ].*"
    return bool(re.fullmatch(rf"[(\[].*[)\]]|(wt\.? ?|m\.?-)?%.*|{bare}", words(text)))


def family(heading: str) -> str:
    """What is left of a heading without the number or the letter that tells it from its like."""
    text = re.sub(r"[(\[].*?[)\]]", " ", sense(heading))
    return " ".join(re.findall(r"[^\W\d]{3,}", re.sub(r"\b[ivx]+\b", " ", text)))


def is_tag(heading: str) -> bool:
    """Like B, R2, 0.5 m or Line 3: one of a set, and no word for what its numbers are."""
    text = re.sub(r"[(\[].*?[)\]]|\b(mm|cm|mv)\b", " ", words(heading)).strip()
    rest = re.sub(rf"{PLACES}|#", " ", text)
    has_mark = re.search(r"\d|\b([a-z]{1,2}|[ivx]+)\b", rest) and not re.fullmatch(
        r"[xyz\W]+", text
    )
    return bool(has_mark) and not family(rest) and text not in ("ph", "sd", "cv")


def is_place(heading: str) -> bool:
    """Like No., Point or x (m): the heading of labels or positions."""
    is_axis = re.fullmatch(r"#|[xyz]([ \\/]+[xyz])?( ?[(\[].*| [mc]?m| ft)?", words(heading))
    return bool(is_axis) or (says(PLACES, heading) and not is_tag(heading))


def is_label(heading: str) -> bool:
    """A place, and no more than that: Point or Row no., but not North face."""
    return is_place(heading) and not family(re.sub(PLACES, "", sense(heading)))


def says_where(text: str) -> bool:
    """Like Area 2 (cracked) or North wall, but not Wall thickness."""
    is_of_a_part = says(rf"{MEMBERS}|\b(core|sample|location|point) ?\w?\d", text)
    quantity = r"(depth|thickness|width|length|height|diameter|spacing|size|number|mass|strength)s?"
    return is_of_a_part and not says(rf"\b{quantity}\W*( ?[(\[].*)?$", text)


@dataclass(frozen=True)
class Role:
    """The words by which a column is known. Each pattern is searched for in `sense(heading)`."""

    name: str
    form: str
    """Names the thing itself."""
    hint: str = "(?!)"
    """Would suit other things as well."""
    never: str = "(?!)"
    """Makes it something else."""
    plain: str = ""
    """Further words that leave the meaning as it is."""
    dimension: Dimension | None = None
    layout: str = "It needs a column of its own."
    """Said when no such column is found."""

    def bars(self, heading: str) -> bool:
        return says(self.never, heading)

    def names(self, heading: str) -> bool:
        return len(heading) < 120 and says(self.form, heading) and not self.bars(heading)

    def suits(self, heading: str) -> bool:
        return self.names(heading) or (says(self.hint, heading) and not self.bars(heading))

    def rules_out(self, heading: str) -> bool:
        """Whether it is understood as something else, and does not merely have a word for that."""
        others = f"{self.never}|{OTHER_THINGS}"
        if says_where(heading) or not (says(others, heading) or statistic(heading)):
            return False
        has_own_unit = says(r"[(\[]|%", heading) and not says(self.form, heading)
        return has_own_unit or not self.unknown(re.sub(others, " ", sense(heading)))

    def unknown(self, heading: str) -> list[str]:
        """The words that may change the meaning, for all that is known of them."""
        known = "|".join([self.form, self.hint, _any_of(self.plain or "the"), *STATISTICS.values()])
        text = re.sub(rf"[^\W\d]*(?:{known})[^\W\d]*", " ", sense(heading))
        return [word for word in re.findall(r"[^\W\d]{3,}", text) if not _PLAIN.fullmatch(word)]
