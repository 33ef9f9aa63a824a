"""Dates as people, spreadsheets and weather services write them."""

import datetime
import re
from collections.abc import Callable, Sequence
from functools import partial

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_NAME = re.compile(
    r"(?<![a-z])(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|"
    r"sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)(?![a-z])",
    re.IGNORECASE,
)
_CLOCK = r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?"
_PARTS = re.compile(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?:[ T,]+\d.*)?")
_COMPACT = re.compile(r"((?:18|19|20|21)\d\d)(\d\d)(\d\d)?(?:[:T ]?\d\d){0,3}")
_YEAR_AND_MONTH = re.compile(r"(\d{4})[-/](\d\d?)|(\d\d?)[-/](\d{4})")
_EXCEL_ZERO, _UNIX_ZERO = datetime.date(1899, 12, 30), datetime.date(1970, 1, 1)
Date = datetime.date


def is_date(text: str) -> bool:
    """Or a time of day. A number that may be a date is not."""
    if _PARTS.fullmatch(text) or re.fullmatch(rf"{_CLOCK}|\d{{8}}:\d{{4}}|\d{{4}}-\d\d", text):
        return True
    rest, names = _NAME.subn("", text)
    return names == 1 and bool(re.fullmatch(rf"\W*\d\d?\W+\d{{2,4}}( {_CLOCK})?", rest))


def month_named(text: str) -> int | None:
    """From one, if the text is a month's name, with a year or a day at most."""
    found = _NAME.search(text)
    if not found or re.search("[A-Za-z]{3}", _NAME.sub("", text)):
        return None
    return MONTHS.index(found[0][:3].lower()) + 1


def ways_to_read(texts: Sequence[str]) -> list[list[Date]]:
    """Each different way in which all of a column are dates. 01/02/2024 has two."""
    ways: list[Callable[[str], Date]] = [
        partial(_written, day_first=True),
        partial(_written, day_first=False),
    ]
    found: list[list[Date]] = []
    for group in (
        ways,
        [partial(_written, day_first=False, dotted_too=True)],
        [_compact],
        [_counted],
    ):
        for way in group:
            try:
                known = {text: way(text) for text in set(texts)}
            except (ValueError, OverflowError):
                continue
            if (dates := [known[text] for text in texts]) not in found:
                found.append(dates)
        if found:
            break
    return found


def _written(text: str, day_first: bool, dotted_too: bool = False) -> Date:
    """With dots the day comes first, if it can. A month alone is taken at its middle."""
    if parts := _PARTS.fullmatch(text):
        first, second, third = map(int, parts.group(1, 3, 4))
        if len(parts[1]) == 4:
            return Date(first, second, third)
        day, month = (
            (first, second)
            if day_first or (parts[2] == "." and not dotted_too)
            else (second, first)
        )
        return Date(_year(parts[4]), month, day)
    if both := _YEAR_AND_MONTH.fullmatch(text):
        return Date(int(both[1] or both[4]), int(both[2] or both[3]), 15)
    numbers = re.findall(r"\d+", re.sub(_CLOCK, "", text))
    if not (named := month_named(text)) or len(numbers) not in (1, 2):
        raise ValueError(text)
    year, *days = numbers if len(numbers[0]) == 4 else numbers[::-1]
    return Date(_year(year), named, int(days[0]) if days else 15)


def _year(digits: str) -> int:
    """Of two digits, the last such year that has begun."""
    today = Date.today().year
    return int(digits) if len(digits) > 2 else today - (today - int(digits)) % 100


def _compact(text: str) -> Date:
    if not (parts := _COMPACT.fullmatch(text)):
        raise ValueError(text)
    return Date(int(parts[1]), int(parts[2]), int(parts[3] or 15))


def _counted(text: str) -> Date:
    """Excel's days, or Unix's seconds. Smaller numbers are years, or no dates at all."""
    number = float(text.replace(",", "."))
    if 3000 < number < 80_000:
        return _EXCEL_ZERO + datetime.timedelta(int(number))
    if 1e8 < number < 4e9:
        return _UNIX_ZERO + datetime.timedelta(int(number // 86400))
    raise ValueError(text)
