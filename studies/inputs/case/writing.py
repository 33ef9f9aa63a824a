"""Tables of a case as a person would write them: a distribution stays on one line."""

import json
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from studies.inputs.case.keys import dotted
from studies.inputs.case.table import Path


def toml_text(tables: Mapping[str, Any], path: Path = ()) -> str:
    inner = {k: v for k, v in tables.items() if isinstance(v, Mapping) and "distribution" not in v}
    keys = "".join(f"{dotted((k,))} = {inline(v)}\n" for k, v in tables.items() if k not in inner)
    own = [f"[{dotted(path)}]\n{keys}"] if keys else []
    return "\n".join([*own, *(toml_text(table, (*path, name)) for name, table in inner.items())])


def inline(value: Any) -> str:
    """A value as it stands after its key."""
    if isinstance(value, Mapping) and value:
        return f"{{ {', '.join(f'{dotted((name,))} = {inline(item)}' for name, item in value.items())} }}"
    if isinstance(value, list) and len(value) > 1 and isinstance(value[0], Mapping):
        return "[\n" + "".join(f"  {inline(item)},\n" for item in value) + "]"
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, date | time):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
