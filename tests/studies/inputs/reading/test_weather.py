"""Weather under the headings and preambles of the services that export it. The values are made up."""

import calendar
import datetime

import numpy as np
import pytest

from coverlife import InputError, run
from studies.inputs.reading.weather import read_weather
from tests.helpers import at_mean, run_warned, simple_case
from tests.studies.inputs.reading.known import CELSIUS, HUMIDITY, joined, lines, months
from tests.studies.inputs.reading.saving import source, xlsx

NAMES = joined(name.upper() for name in calendar.month_abbr[1:])
CANADA = (
    '\ufeff"Longitude (x)","Station Name","Climate ID","Date/Time (LST)","Year","Month","Temp (°C)",'
    '"Temp Flag","Dew Point Temp (°C)","Rel Hum (%)","Rel Hum Flag","Hmdx","Wind Chill"'
)
CANADA_ROW = (
    '"-75.6","PORT A","61","2023-{k:02}-15 12:00","2023","{k:02}","{t}","","{low}","{h}","","",""'
)
DAMP = {
    "Environment Canada": months(CANADA, CANADA_ROW),
    "Environment Canada, joined": months("", f"{CANADA} / {CANADA_ROW}"),
    "KNMI, days": months(
        "# A note of some words, with a comma / # STN   LON(east)   LAT(north)  NAME / # "
        "260:  5.180  52.100  PORT"
        " / # TG = mean (in 0.1 degrees Celsius); / # STN,YYYYMMDD,   TG,   TN,   TX,   RH,   UG / #",
        "260,2023{k:02}15,  {tenths},  -5, 300,  -1,  {h}",
    ),
    "KNMI, hours": months(
        "# STN,YYYYMMDD,HH,T,T10N,TD,RH,U", "260,2023{k:02}15,12,{tenths},,3,0,{h}"
    ),
    "DWD, hours": months(
        "STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor", "17;2023{k:02}1512;  3; {t}; {h}.0;eor"
    ),
    "DWD, days": months(
        "STATIONS_ID;MESS_DATUM;QN_3; RSK; TMK; UPM; TXK; TNK; TGK;eor",
        "17;2023{k:02}15;-999;0.1;{t};{h};30;-5;-7;eor",
    ),
    "NOAA, local": months(
        "STATION,DATE,REPORT_TYPE,DailyAverageDryBulbTemperature,HourlyDewPointTemperature,"
        "HourlyDryBulbTemperature,HourlyRelativeHumidity",
        "725,2023-{k:02}-15T12:51:00,FM-15,,30,{f},{h} / 725,2023-{k:02}-15T13:51:00,FM-15,,30,99s, / "
        "725,2023-{k:02}-15T23:59:00,SOD,50,,,",
    ),
    "TMY3": months(
        '7031,"PORT",AK,-9.0,55.3,-160.5,7 / Date (MM/DD/YYYY),Time,Dry-bulb (C),Flag,RHum (%)',
        "{k:02}/15/1997,01:00,{t},E,{h}",
    ),
    "PVGIS": months(
        "Latitude (decimal degrees): 50.000 / month,year / "
        + " / ".join(f"{k},2015" for k in range(1, 13))
        + " / time(UTC),T2m,RH,G(h),WD10m",
        "2015{k:02}15:1200,{t},{h},0.0,200",
        " / T2m: 2-m air temperature (degree Celsius) / WD10m: direction (0 = N, 90 = E) (degree)",
    ),
    "NASA POWER, days": months(
        "-BEGIN HEADER- / Location: Latitude  50.0   Longitude 5.0 / -END HEADER- / "
        "YEAR,MO,DY,T2M,T2M_MAX,T2MDEW,RH2M",
        "2023,{k},15,{t},{high},{low},{h}",
    ),
    "NASA POWER, months": lines(
        f"-BEGIN HEADER- / T2M   Air temperature at 2 m (C) / -END HEADER- / PARAMETER,YEAR,{NAMES},ANN"
        f" / RH2M,2021,{joined(HUMIDITY)},79.3 / T2M,2021,{joined(np.round(np.add(CELSIUS, 1), 1))},11.35"
        f" / T2M,2022,{joined(np.round(np.add(CELSIUS, -1), 1))},9.35 / T2M_MAX,2021,{joined([30] * 13)}"
    ),
    "Open-Meteo": months(
        "latitude,longitude,elevation,utc_offset_seconds,timezone / 50.1,5.2,38.0,0,GMT /  / "
        "time,temperature_2m (°C),relative_humidity_2m (%),apparent_temperature "
        "(°C),soil_temperature_0_to_7cm (°C)",
        "2023-{k:02}-15T12:00,{t},{h},{low},{high}",
    ),
    "months across": lines(
        f"Month,{NAMES},Year / Record high °C,{joined([30] * 13)} / Daily mean °C,{joined(CELSIUS)},10.3"
        f" / Average relative humidity (%),{joined(HUMIDITY)},79"
    ),
    "highs and lows of both": months(
        "Month,Tmax (°C),Tmin (°C),RH max (%),RH min (%)", "{k},{high},{low},{h},{h}"
    ),
}
DRY = {
    "Environment Canada, days": months(
        "Date/Time,Max Temp (°C),Min Temp (°C),Mean Temp (°C),Heat Deg Days (°C)",
        "2023-{k:02}-15,30,-5,{t},3",
    ),
    "NOAA, hours": months(
        '"STATION","DATE","TMP","DEW"', '"72","2023-{k:02}-15T12:00:00","{tenths:+05},1","+0010,1"'
    ),
    "NOAA, summary of the day": months(
        "STATION,DATE,TEMP,DEWP,MAX,MIN,FRSHTT", "72,2023-{k:02}-15,{f},30,90,20,0"
    ),
    "NOAA, days in tenths": months(
        "STATION,DATE,PRCP,TMAX,TMIN", "US1,2023-{k:02}-15,3,{high}e1,{low}e1"
    ),
    "NOAA, days in °F": months(
        "STATION,NAME,DATE,TAVG,TMAX,TMIN", 'US1,"PORT, US",2023-{k:02}-15,{f},99,10'
    ),
    "NOAA, days in °C, with no means": months(
        "STATION,DATE,TAVG,TMAX,TMIN", "US1,2023-{k:02}-15,,{high},{low}"
    ),
    "days of the year": lines(
        "YEAR,DOY,T2M / "
        + " / ".join(f"2024,{datetime.date(2024, k, 1):%j},{t}" for k, t in enumerate(CELSIUS, 1))
    ),
    "compact dates": months("Date,Temperature (°C)", "2023{k:02}15,{t}"),
    "Excel's days": lines(
        "Date,Temp (°C) / " + " / ".join(f"{44941 + 30 * k},{t}" for k, t in enumerate(CELSIUS))
    ),
    "tenths": months("Month,Temperature (0.1 °C)", "{k},{tenths}"),
    "highs and lows": months("Month,Tmax (°C),Tmin (°C)", "{k},{high},{low}"),
    "day and night": months(
        "Month,Day temperature (°C),Night temperature (°C)", "{k},{high},{low}"
    ),
    "normals": lines(
        f",{NAMES},Year,Code / Daily Average (°C),{joined(CELSIUS)},10.3,A / Daily "
        f"Maximum (°C),{joined([30] * 13)},A"
    ),
    "years down": lines(
        f"Mean temperature (°C) / Year,{NAMES} / 2021,{joined(CELSIUS)} / 2022,{joined(CELSIUS)}"
    ),
    "years across": months("Mean temperature (°C) / Month,2021,2022", "{k},{high},{low}"),
    "a sheet for each month": xlsx(
        {
            str(k): [["Date", "Temp (°C)"], [datetime.date(2023, k, 1), t]]
            for k, t in enumerate(CELSIUS, 1)
        }
    ),
}


@pytest.mark.parametrize("name", DAMP | DRY)
def test_an_export_gives_its_months(name):
    climate = read_weather(file := source((DAMP | DRY)[name]))
    assert np.array(climate.temperature) - 273.15 == pytest.approx(CELSIUS)
    assert 100 * np.array(climate.humidity) == pytest.approx(HUMIDITY * (name in DAMP))
    assert bool(file.doubts) == name.startswith(("NOAA, days", "NOAA, local"))


@pytest.mark.parametrize(
    ("heading", "said"),
    [
        ("Month,Tmax (°C),Rain (mm)", "not the mean temperature"),
        ("Mean daily maximum / Month,Temperature (°C),Rain (mm)", "not the mean temperature"),
        (
            '"Average daily highs, Dover" / Month,Temperature (°C),Rain (mm)',
            "not the mean temperature",
        ),
        ("Month,Temperature (°C), / ,1991-2020,2071-2100", "the temperature may be"),
    ],
)
def test_what_is_not_one_mean_is_refused(heading, said):
    with pytest.raises(InputError, match=said):
        read_weather(source(months(heading, "{k},{high},{low}")))


def test_two_places_are_never_averaged_in_silence():
    with pytest.raises(InputError, match="2 places: A, B"):
        read_weather(
            source(xlsx({name: [["Month", "Temp (°C)"], *enumerate(CELSIUS, 1)] for name in "AB"}))
        )
    read_weather(file := source(2 * months("Month,Temp (°C)", "{k},{t}")))
    assert "come more than once" in file.doubts[0]


def test_a_file_gives_the_life_of_its_values_typed_in(tmp_path):
    def case(**exposure):
        concrete = {
            "activation_energy": "40 kJ/mol",
            "reference_temperature": "20 degC",
            "critical_humidity": 0.75,
        }
        return simple_case(
            **{f"concrete__{key}": value for key, value in concrete.items()},
            **{f"exposure__{key}": value for key, value in exposure.items()},
        )

    typed = {"temperature": [f"{t} degC" for t in CELSIUS], "humidity": [h / 100 for h in HUMIDITY]}
    (file := tmp_path / "weather.csv").write_text(DAMP["Environment Canada"], encoding="utf-8")
    read, written = (
        at_mean(run(one))["initiation_yr"] for one in (case(climate=str(file)), case(**typed))
    )
    assert 5 < read == pytest.approx(written)
    file.write_text(DRY["compact dates"], encoding="utf-8")
    run_warned(case(climate=str(file)), "climate has no humidity, so concrete.critical_humidity")
    run_warned(
        case(temperature="10 degC"), "exposure has no humidity, so concrete.critical_humidity"
    )
