"""Known data in a random layout is read as it is, or refused: never anything else."""

import numpy as np
import pytest

from coverlife import InputError
from studies.inputs.reading.cores import read_cores
from studies.inputs.reading.files.loading import sheets
from studies.inputs.reading.potentials import read_potentials
from studies.inputs.reading.survey import read_survey
from studies.inputs.reading.weather import read_weather
from tests.studies.inputs.reading import random_sheets
from tests.studies.inputs.reading.saving import source, text


def check_cores(file, depths, chloride, unit):
    found = read_cores(file)
    assert [core.unit for core in found] == [unit] * len(chloride)
    for core, values in zip(found, chloride, strict=True):
        assert 1000 * core.depths == pytest.approx(depths)
        assert core.chloride == pytest.approx(values, abs=1e-6)


def check_covers(file, readings):
    found = 1000 * np.concatenate(list(read_survey(file).batches.values()))
    assert sorted(found) == pytest.approx(sorted(readings))


def check_potentials(file, readings):
    assert read_potentials(file) == pytest.approx(readings)


def check_weather(file, celsius, humidity):
    climate = read_weather(file)
    assert np.array(climate.temperature) - 273.15 == pytest.approx(celsius, abs=1e-9)
    assert 100 * np.array(climate.humidity) == pytest.approx(humidity)


CHECKS = {
    "cores": check_cores,
    "covers": check_covers,
    "potentials": check_potentials,
    "weather": check_weather,
}


@pytest.mark.parametrize("kind", CHECKS)
@pytest.mark.parametrize(
    "seeds",
    [range(300), pytest.param(range(300, 2300), marks=pytest.mark.slow)],
    ids=["few", "many"],
)
def test_known_data_is_read_or_refused(kind, seeds):
    read = quiet = 0
    for seed in seeds:
        data, *known = getattr(random_sheets, kind)(seed)
        try:
            CHECKS[kind](file := source(data), *known)
        except InputError:
            continue
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
        read, quiet = read + 1, quiet + (not file.doubts)
    assert read >= 0.9 * len(seeds)
    assert quiet >= 0.8 * read  # a warning on every file would be worth nothing


@pytest.mark.parametrize("kind", CHECKS)
def test_cells_moved_or_lost_never_give_a_traceback(kind):
    refused = 0
    for seed in range(150):
        random, (data, *_) = np.random.default_rng(seed), getattr(random_sheets, kind)(seed)
        rows = sheets(source(data))[0].rows
        cells = [cell for row in rows for cell in row] + ["", "n/a", "Mean", 0.0, "1", "x"]
        for _ in range(random.integers(1, 12)):
            row = rows[random.integers(len(rows))]
            row[random.integers(len(row))] = cells[random.integers(len(cells))]
        file = text([row for row in rows if random.random() > 0.1] or rows)
        for reader in (read_cores, read_survey, read_potentials, read_weather):
            try:
                reader(source(file))
            except InputError:
                refused += 1
    assert 150 < refused < 600
