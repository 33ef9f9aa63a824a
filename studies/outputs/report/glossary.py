"""The terms that a first page may use, for a reader who is not a specialist."""

import re
from collections.abc import Iterable

_TERMS = {
    r"(?<!of )chloride": "Chloride is the part of salt that makes steel rust.",
    r"carbonat": (
        "Carbonation is CO₂ from the air moving into concrete, which then stops protecting its steel."
    ),
    r"free chloride": "Free chloride is that which the cement has not bound.",
    r"\bcovers?\b": "Cover is the concrete over the steel.",
    r"threshold": "The threshold is the chloride at which steel starts to rust.",
    r"diffusivit": "Diffusivity is how fast salt moves through concrete.",
    r"aging exponent": "The aging exponent says how fast that slows with age.",
    r"convection depth": "The convection depth is the outer layer that wetting and drying soak through.",
    r"\bbinder\b": "Binder is the cement and its additions.",
    r"peak risk": (
        "Peak risk is the highest chance, at any one time, that the concrete lets its steel rust."
    ),
    r"β": (
        "β, the reliability index, restates a chance of failure: 0 is one in two, 1.3 one in ten, 2.3 one "
        "in a hundred, 3.1 one in a thousand."
    ),
    r"\boverlay\b": "An overlay is a new layer on the surface.",
    r"\brebuild\b": "A rebuild cuts out old concrete and casts it anew.",
    r"cathodic": "Cathodic protection halts rusting with an electric current.",
    r"extraction": "Chloride extraction draws salt out with a current.",
    r"sounding": "Sounding finds hollow concrete by tapping or dragging a chain.",
    r"half-cell": "A half-cell reading is a voltage that shows whether steel is rusting.",
    r"partial factors": "Partial factors are a design code's safety margins.",
    r"today's money|discount rate": "In today's money, later costs count less, by the yearly discount rate.",
    r"95 % bounds": "95 % bounds give the doubt from simulating only so many cases, not that in the inputs.",
}


def explained(texts: Iterable[str]) -> list[str]:
    """Those that these texts use. Names in quotes are the user's, and are not looked at."""
    used = " ".join(re.sub(r'"[^"]*"', "", text) for text in texts)
    return [text for term, text in _TERMS.items() if re.search(term, used, re.IGNORECASE)]
