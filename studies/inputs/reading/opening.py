"""A `Source` from a study's arguments."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import get_args

import pandas as pd

from studies.inputs import limits, text_files
from studies.inputs.errors import InputError, suggest
from studies.inputs.reading.source import Decimal, Source

Columns = Mapping[str, str | Sequence[str]]


def opened(
    file: str | os.PathLike[str] | pd.DataFrame,
    sheet: str | None,
    decimal: Decimal | None,
    encoding: str | None,
    columns: Columns | None,
    cells: str | None,
) -> Source:
    if decimal is not None and decimal not in get_args(Decimal):
        raise InputError(
            "decimal", f'"{decimal}" is not one. {suggest(decimal, get_args(Decimal))}'
        )
    named = {
        role: (str(given),) if isinstance(given, str | int) else tuple(map(str, given))
        for role, given in (columns or {}).items()
    }
    if isinstance(file, pd.DataFrame):
        text = file.to_csv(index=file.index.name is not None, lineterminator="\n")
        return Source("table.csv", f"sep=,\n{text}".encode(), sheet, "point", None, named, cells)
    data = text_files.read_bytes(Path(file), limits.TABLE_FILE_BYTES)
    return Source(os.fspath(file), data, sheet, decimal, encoding, named, cells)
