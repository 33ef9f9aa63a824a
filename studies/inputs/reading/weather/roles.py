"""The headings of a table of weather."""

from studies.inputs import units
from studies.inputs.reading.headings import Role

_NOT_AIR = (
    r"source|uncert|flag|attributes|quality|dew|wet|ground|soil|grass|sky|absolute|specific|apparent|"
    r"feels|chill|humidex|index|range|amplitude|anomal|depart|deg(ree)?.?days|\b(extr|extreme|highest|lowest|record|abs|"
    r"sea|water|surface|road|deck|slab|concrete|indoor|inside|internal|sd|std|hour of|"
    r"time of|date of)\b|\bdays\b"
)
_PLAIN = (
    "air dry bulb drybulb outdoor outside ambient monthly daily hourly normal relative rel "
    "night daytime nighttime"
)
TEMPERATURE = Role(
    "temperature",
    r"temp|dry.?bulb|^t\b|^t(avg|ave|mean|air|max|min|2m)\b",
    r"°[cf]|\bdeg ?[cf]\b",
    _NOT_AIR,
    f"{_PLAIN} tenth coded",
    units.TEMPERATURE,
    "It needs mean temperatures, or both highs and lows.",
)
HUMIDITY = Role(
    "humidity",
    r"humid|\brh(2m|avg|mean|max|min)?\b|\br ?hum|\bhum\b|relhum|feucht",
    r"moisture|^(hr|rv|rf)\b.*%|humedad|umidit|vocht",
    _NOT_AIR,
    _PLAIN,
)
MONTH = Role("month", r"^(month|mon|mo|mm|monat|mois|mes|maand)\b")
DATE = Role("date", r"\b(date|datetime|timestamp|datum|yyyymmdd)\b|^time\b|^valid\b")
DAY_OF_YEAR = Role("day of the year", r"^(doy|day of (the )?year|julian day)\b")
WHEN = Role(
    "time",
    rf"^(year|yr|yyyy|day|dy|dd|hour|hr(?!.*%)|hh|minute)\b|{MONTH.form}|{DATE.form}|{DAY_OF_YEAR.form}",
)
STATION = Role(
    "station",
    r"\b(stations?|stn|site|location|city|place|climate id|lat|lon|latitude|longitude)\b|^name$",
)
ROLES = (TEMPERATURE, HUMIDITY, MONTH, DATE, STATION)
