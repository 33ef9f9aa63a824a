"""Symbols spelt out, for a console whose code page lacks them."""

import codecs
import io
import sys
import unicodedata

_SPELT = {
    "−": "-",
    "–": "-",
    "×": "x",
    "·": "*",
    "…": "...",
    "’": "'",
    "±": "+/-",
    "°": "deg",
    "√": "sqrt",
    "⁻": "^-",
    "µ": "u",
}


def spell_out() -> None:
    """From now on, on standard output and standard error."""
    codecs.register_error("spelt", _spelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spelt")


def _spelt(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(symbol: str) -> str:
    if (name := unicodedata.name(symbol, "")).startswith("GREEK") and " WITH " not in name:
        letter = name.split()[-1]
        return letter.title() if "CAPITAL" in name else letter.lower()
    bare = unicodedata.normalize("NFKD", symbol).encode("ascii", "ignore").decode()
    return _SPELT.get(symbol) or bare or "?"
