"""The codes by which weather services head their columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from studies.inputs.reading.headings import words
from studies.inputs.reading.layout.table import Column, Table


@dataclass(frozen=True)
class Service:
    """Known by a heading for each pattern of `signs`. `codes` says each heading in plain words."""

    name: str
    signs: tuple[str, ...]
    codes: Mapping[str, str] = field(default_factory=dict)
    leaves_unit_open: bool = False
    """Whether its files come in several units, and do not say which."""

    def plain(self, column: Column) -> str:
        """A heading that is not among the codes is none of ours, whatever it looks like."""
        if not self.codes:
            return column.heading
        found = (said for code, said in self.codes.items() if re.fullmatch(code, _code(column)))
        return next(found, "")


def _code(column: Column) -> str:
    return words(column.parts[0] if column.table.across and column.parts else column.heading).strip(
        "# "
    )


def _temperatures(mean: str, high: str, low: str, unit: str) -> dict[str, str]:
    kinds = {mean: "", high: "max ", low: "min "}
    return {code: f"{kind}temperature {unit}" for code, kind in kinds.items()}


_NORMAL = "([dm]ly-)?t{}(-normal)?"
_NOAA = {"station": "station", "date": "date"}
SERVICES = (
    Service(
        "KNMI",
        ("stn", "yyyymmdd"),
        # Its RH is rain.
        _temperatures("t|tg", "tx", "tn", "(0.1 °C)")
        | {"u|ug": "humidity (%)", "stn": "station", "yyyymmdd": "date", "hh?": "hour"},
    ),
    Service(
        "DWD",
        ("stations id", "mess datum( beginn)?"),
        _temperatures("tmk|tt( tu| 10| ter| std)?|mo tt", "txk|mo tx", "tnk|mo tn", "(°C)")
        | {"upm|rf (tu|10|ter|std)": "humidity (%)", "stations id": "station"}
        | {"mess datum( beginn)?": "date"},
    ),
    Service(
        "NOAA's hourly data",
        ("station", "date", "tmp"),
        _NOAA | {"tmp": "temperature (0.1 °C, coded)"},
    ),
    Service(
        "NOAA's summary of the day",
        ("station", "date", "temp", "frshtt|temp attributes|dewp"),
        _NOAA | _temperatures("temp", "max", "min", "(°F)"),
    ),
    Service(
        "NOAA's local climatological data",
        ("station", "date", "hourly dry bulb temperature"),
        _NOAA
        | {
            "hourly dry bulb temperature": "temperature",
            "hourly relative humidity": "humidity (%)",
        },
        leaves_unit_open=True,
    ),
    Service(
        "NOAA's daily or monthly data",
        ("station", "date", _NORMAL.format("(avg|max)")),
        _NOAA
        | _temperatures(_NORMAL.format("avg"), _NORMAL.format("max"), _NORMAL.format("min"), "")
        | {"rhav": "humidity (%)"},
        leaves_unit_open=True,
    ),
    Service(
        "NASA POWER or PVGIS",
        ("t2m( max)?",),
        _temperatures("t2m", "t2m max", "t2m min", "(°C)")
        | {
            "rh(2m)?": "humidity (%)",
            r"(valid )?time( ?\(utc\))?|date": "date",
            "mo|month|parameter.*": "month",
        }
        | {"year": "year", "dy|day": "day", "hr|hour": "hour", "doy": "doy", "lat|lon": "station"},
    ),
)
EPW = Service(
    "EnergyPlus",
    (),
    {
        "column 1": "year",
        "column 2": "month",
        "column 3": "day",
        "column 4": "hour",
        "column 5": "minute",
    }
    | {"column 7": "temperature (°C)", "column 9": "humidity (%)"},
)
PLAIN = Service("", ())


def service_of(table: Table) -> Service:
    codes = {_code(column) for column in table.columns}
    for service in SERVICES:
        if all(any(re.fullmatch(sign, code) for code in codes) for sign in service.signs):
            return service
    return PLAIN


def is_code(text: str) -> bool:
    """Whether it is a heading by which a service is known."""
    signs = "|".join(
        sign
        for service in SERVICES
        for sign in service.signs
        if "station" not in sign and sign != "date"
    )
    return bool(re.fullmatch(signs, words(text).strip("# ")))
