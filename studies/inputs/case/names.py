"""The keys of a case in plain words, for a reader who has not seen the file."""

import re
from contextlib import suppress

from studies.inputs.case import keys, schema
from studies.inputs.case.inputs import DISTRIBUTION_KEYS
from studies.inputs.case.table import Path

_WHOLE = {
    "steel.threshold": "chloride threshold",
    "steel.threshold_factor": "steel's factor on the threshold",
    "steel.diameter": "bar diameter",
    "steel.spacing": "bar spacing",
    "carbonation.rate": "rate of carbonation",
    "carbonation.depth": "measured depth of carbonation",
    "carbonation.age": "age at which carbonation was measured",
    "carbonation.cement": "cement for carbonation",
    "carbonation.water_cement": "water/cement ratio for carbonation",
    "carbonation.humidity": "humidity of the air",
    "carbonation.curing": "length of curing",
    "carbonation.co2": "CO₂ in the air",
    "carbonation.inverse_resistance": "concrete's result in the carbonation test",
    "carbonation.test_factor": "factor on the carbonation test",
    "carbonation.test_error": "error of the carbonation test",
    "cracks.share": "share of the area on cracks",
    "cracks.spacing": "spacing of the cracks",
    "cracks.diffusivity_factor": "effect of a crack",
    "cracks.on_crack": "presence of a crack",
    "existing.age": "age of the structure",
    "existing.profile": "measured chloride profile",
    "existing.damaged_share": "damage found by sounding",
    "corrosion.propagation": "time from the start of corrosion to damage",
    "corrosion.current": "rate of corrosion",
    "corrosion.later_current": "later rate of corrosion",
    "corrosion.current_error": "error in the rate of corrosion",
    "corrosion.crack_error": "error in the crack width",
    "costs.initial": "cost of building",
    "costs.per_area": "price of a repair",
    "decision.max_damaged_share": "limit on damage",
    "decision.max_probability": "limit on the risk",
    "preset.distance": "distance from the sea or the road",
    "preset.height": "height above the road",
    "sampling.samples": "number of samples",
    "solver.accuracy": "accuracy asked for",
    "surface.fields": "scatter along a member",
}
_WORDS = {
    "per_area": "price",
    "per_volume": "price by volume",
    "per_year": "yearly price",
    "closure": "cost of closure",
    "initial": "cost of building",
    "beyond_cover": "depth beyond the cover",
    "water_cement": "water/cement ratio",
    "diffusivity_is": "kind of diffusivity",
    "diffusivity_factors": "diffusivity factor",
    "aging_stops": "end of aging",
    "at": "year",
    "every": "interval",
    "remove": "milling depth",
    "add": "thickness",
    "alpha": "capacity",
    "beta": "shape",
}
_IN_PLACE = {
    "do": "work",
    "exposed": "exposed faces",
    "residual": "credit residual value",
    "include": "included files",
    "threshold_is": "kind of threshold",
    "surface_chloride_is": "kind of surface chloride",
    "initial_chloride_is": "kind of initial chloride",
    "chloride_is": "kind of chloride",
    "preset": "design code",
    "model": "design code",
    "strategies": "options",
    "existing": "structure's past",
    "decision": "limits",
    "corrosion": "damage by corrosion",
    "report": "report's settings",
}
_OWNERS = {"concrete": "the concrete", "patching": "a patch"}
_PARTS = {"mean": "mean", "cov": "relative scatter of the", "sd": "scatter of the"}
_PARTS |= {"lower": "least", "upper": "greatest", "distribution": "distribution of the"}
KEY = re.compile(r'(?<![\w"/\\.-])[a-z_]+(?:\.(?:[\w-]+|"(?:[^"\\]|\\.)*"))+')
_BARE = re.compile(r'"[^"]*"|(?<![\w.])[a-z]+(?:_[a-z]+)+(?![\w]|\.\w)')
_NAMED = ("materials", "zones", "strategies")


def plain_name(key: str | Path, with_strategy: bool = True) -> str:
    """Without its article: "mean cover" for member.cover.mean."""
    path = keys.split(key) if isinstance(key, str) else key
    if len(path) > 2 and path[-1] in DISTRIBUTION_KEYS:
        return f"{_PARTS[path[-1]]} {plain_name(path[:-1], with_strategy)}"
    if whole := _WHOLE.get(".".join(path)):
        return whole
    table, rest, owners = path[0], path[1:] or path, []
    if table in _NAMED and len(path) > 1:
        if len(path) == 2:
            return f'{"option" if table == "strategies" else table[:-1]} "{path[1]}"'
        owners, rest = [f'"{path[1]}"'] * (with_strategy or table != "strategies"), path[2:]
    elif table in _OWNERS and len(path) > 1:
        owners = [_OWNERS[table]]
    if rest[0] == "works" and len(rest) > 2:
        owners, rest = [f"work {rest[1]}", *owners], rest[2:]
    if rest[0] == "changes" and len(rest) > 1:
        words = rest[1]
        with suppress(ValueError):  # it may be no key at all
            words = plain_name(rest[1:] if rest[2:] else rest[1])
    else:
        words = " ".join(_WORDS.get(part, part.replace("_", " ")) for part in rest)
    return " of ".join([words.replace("works ", "work "), *owners])


def own_name(path: Path) -> str:
    """Where its table is known: "price" for patching.per_area."""
    word = path[-1]
    return (
        _WHOLE.get(".".join(path))
        or _IN_PLACE.get(word)
        or _WORDS.get(word, word.replace("_", " "))
    )


def without_keys(text: str) -> str:
    """With each key of a case in plain words."""

    def plain(found: re.Match[str]) -> str:
        try:
            path = keys.split(found[0])
        except ValueError:  # a user's text that only looks like a key
            return found[0]
        if path[0] == "works":
            return plain_name(("strategies", "", *path), with_strategy=False)
        is_key = schema.locate(path[:1])[1] and (len(path) > 2 or schema.locate(path)[1])
        if not (is_key or path[0] in _NAMED):
            return found[0]
        name = plain_name(path)
        return "the " * (not name.startswith(("work ", "option ", 'material "', "zone "))) + name

    def bare(found: re.Match[str]) -> str:
        is_key = any(found[0] in table.model_fields for _, table in schema.all_tables())
        return _WORDS.get(found[0], found[0].replace("_", " ")) if is_key else found[0]

    return _BARE.sub(bare, KEY.sub(plain, text))
