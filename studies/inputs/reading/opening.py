"""A `Source` from a study's arguments."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import get_args

from studies.inputs import limits, text_files
from studies.inputs.errors import InputError, suggest
from studies.inputs.reading.source import Decimal, Source

Columns = Mapping[str, str | Sequence[str]]


def opened(
    file: str | os.PathLike[str],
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
    data = text_files.read_bytes(Path(file), limits.TABLE_FILE_BYTES)
    named = {
        role: (str(given),) if isinstance(given, str | int) else tuple(map(str, given))
        for role, given in (columns or {}).items()
    }
    return Source(os.fspath(file), data, sheet, decimal, encoding, named, cells)
