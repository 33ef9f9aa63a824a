"""Reference electrodes, and what a potential against each is against copper sulphate."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from studies.inputs.reading.headings import says
from studies.inputs.reading.source import Source

COPPER_SULPHATE = 318.0


class Electrode(NamedTuple):
    name: str
    potential: float
    """In mV against the standard hydrogen electrode, at 25 °C."""

    is_guessed: bool = False
    """Whether its filling is."""

    @property
    def shift(self) -> float:
        return self.potential - COPPER_SULPHATE


CSE = Electrode("copper sulphate", COPPER_SULPHATE)
SILVER = Electrode("silver chloride in saturated KCl", 197.0)
KNOWN = {
    r"\b(m?v ?)?(cse|ccs)\b|cuso4|copper|kupfer": CSE,
    r"\b(m?v ?)?sce\b|[ck]alomel|\becs\b|hg2cl2": Electrode("saturated calomel", 241.0),
    r"agcl|silver|\bssce?\b": SILVER,
    r"(\b(vs|m?v|electrode)\W*|^\W*)[sn]he\b|hydrogen electrode": Electrode(
        "the hydrogen electrode", 0.0
    ),
}
_CONVERTED = r"\b(converted|corrected|adjusted) to\b.{0,12}(cse|cuso4|copper)"
_OTHER_FILLING = r"sea ?water|\d ?(m|mol\S*)\b ?kcl|(agcl|calomel)\W+[\d.]+ ?m"
_UNKNOWN = r"mno2|manganese|\bere ?20|\bzinc\b|\bmmo\b|graphite"
_AGAINST = r"\b(vs|versus|wrt|against)\b\W*(?!ref|time|depth|distance|position|[xy]\b)\w"


def called(text: str) -> Electrode | None:
    """Whatever its filling."""
    return next((one for form, one in KNOWN.items() if says(form, text)), None)


def given(source: Source, written: str) -> Electrode:
    if own := re.fullmatch(r"\s*([-+]?\d{1,3}(\.\d+)?)\s*mV\s*", written):
        return Electrode(f"an electrode at {own[1]} mV", float(own[1]))
    found = [one for form, one in KNOWN.items() if says(form, written)]
    if len(found) != 1 or says(_OTHER_FILLING, written):
        raise source.error(f'the electrode "{written}" is not known. {_remedy(source)}')
    return found[0]


def named_in(source: Source, texts: Iterable[str]) -> Electrode | None:
    found: dict[Electrode, str] = {}
    texts = list(texts)
    for text in texts:
        own = [one for form, one in KNOWN.items() if says(form, text)]
        is_other = says(_UNKNOWN, text) or (
            says(_AGAINST, text) and says(r"\bm?v\b|potential", text)
        )
        if (own and says(_OTHER_FILLING, text)) or (is_other and not own):
            raise source.error(f'the electrode of "{text[:80]}" is not known. {_remedy(source)}')
        found |= dict.fromkeys(own, text)
    if len(found) > 1 and CSE in found and any(says(_CONVERTED, text) for text in texts):
        source.doubt(
            "the potentials were taken as converted to copper sulphate already. If that "
            f"is right, give {source.option('electrode', 'CSE')}."
        )
        return CSE
    if len(found) > 1:
        both = " and ".join(one.name for one in found)
        raise source.error(
            f"names both {both}. Say each in the heading of its own readings; or, if all "
            f"are against one, give it like {source.option('electrode', 'CSE')}."
        )
    if SILVER in found and (
        filling := next((t for t in texts if says(_OTHER_FILLING, t) and says("kcl|fill", t)), "")
    ):
        raise source.error(
            f'an electrode filled with "{filling[:80]}" is not known. {_remedy(source)}'
        )
    if SILVER in found and not says(r"\bsat", found[SILVER]):
        return SILVER._replace(is_guessed=True)
    return next(iter(found), None)


def _remedy(source: Source) -> str:
    return (
        "Give CSE, SCE, Ag/AgCl, or its own potential against the hydrogen electrode, like "
        f"{source.option('electrode', '250 mV')}."
    )
