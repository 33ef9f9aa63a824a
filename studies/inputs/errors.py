"""Bad input, and how it is put to the user."""

import difflib
from collections.abc import Iterable, Iterator
from typing import NamedTuple


class Fault(NamedTuple):
    key: str
    message: str

    def __str__(self) -> str:
        return f"{self.key}: {self.message}" if self.key else self.message


Faults = Iterator[Fault]


class InputError(ValueError):
    """Something is wrong with a case, a file or an option. The message lists every fault found."""

    def __init__(self, source: str, faults: str | Iterable[Fault]) -> None:
        self.source = source
        self.faults = [Fault("", faults)] if isinstance(faults, str) else list(faults)
        super().__init__(source, self.faults)

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return f"{self.source}: {self.faults[0]}"
        lines = [f"  - {fault}" for fault in self.faults]
        return "\n".join([f"{self.source} has {len(lines)} faults:", *lines])


class ResultWarning(UserWarning):
    """A result was computed, but there is something that its reader should know."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else all of them."""
    options = {choice.lower(): choice for choice in choices}
    if nearest := difflib.get_close_matches(word.lower(), options, n=1):
        return f'Did you mean "{options[nearest[0]]}"?'
    return f"Choose from: {', '.join(options.values())}." if options else "There are none."
