"""Which keys each step puts first. Any key that is not named here is one click away, under "More"."""

from typing import NamedTuple

from coverlife.page import form
from coverlife.page.checking import Checked
from studies.inputs import presets
from studies.inputs.case.rules import strategies, works
from studies.inputs.case.table import Path
from studies.inputs.case.tables.member import SIZES


class Card(NamedTuple):
    title: str
    about: str
    first: str
    """Dotted keys."""
    tables: str
    """Those whose other keys it holds."""
    folded: bool = False
    """Unless the case has its table."""

    @property
    def paths(self) -> list[Path]:
        return [tuple(key.split(".")) for key in self.first.split()]


class Step(NamedTuple):
    title: str
    cards: tuple[Card, ...] = ()


_SIZES = "member.thickness member.width member.height member.diameter"
STEPS = (
    Step(
        "Structure",
        (
            Card("The job", "", "title service_life", "title service_life format include"),
            Card(
                "Its past",
                "Only for a structure that already stands.",
                "existing.age existing.damaged_share",
                "existing",
                True,
            ),
            Card(
                "The member",
                "A cover survey, under Site data, can give the cover.",
                f"member.shape {_SIZES} member.cover member.area steel.diameter",
                "member",
            ),
            Card("Further geometry and strength", "", "zones capacity", "", True),
        ),
    ),
    Step(
        "Concrete and exposure",
        (
            Card(
                "Design code",
                "With no measurements, a code's values fill in what you leave empty.",
                "preset.model",
                "preset",
                True,
            ),
            Card(
                "Chloride",
                "Cores, under Site data, can give the surface chloride and the diffusivity.",
                "exposure.surface_chloride concrete.diffusivity concrete.diffusivity_is "
                "steel.threshold concrete.binder_content exposure.temperature",
                "exposure concrete steel",
            ),
            Card(
                "Carbonation",
                "Give a measured depth with its age, or a rate. A cover survey can give the depth.",
                "carbonation.depth carbonation.age carbonation.rate",
                "carbonation",
                True,
            ),
            Card(
                "Cracks",
                "Those that are there from the start. Give one of the two.",
                "cracks.spacing cracks.share",
                "cracks",
                True,
            ),
        ),
    ),
    Step("Site data", (Card("Findings at single spots", "", "observations", "", True),)),
    Step(
        "Options and prices",
        (
            Card(
                "Damage and patching",
                "Damage needs a price or a limit, or doing nothing always wins.",
                "corrosion.propagation patching.beyond_cover patching.per_area "
                "patching.material decision.max_damaged_share",
                "corrosion patching decision",
            ),
            Card(
                "Money",
                "",
                "costs.currency costs.discount_rate costs.initial costs.residual",
                "costs",
            ),
            Card(
                "Repair materials",
                "For an overlay, a rebuild or a patch that is not of the same mix.",
                "materials",
                "",
            ),
            Card("Options to compare", "", "strategies", ""),
            Card(
                "Who signs",
                "",
                "report.project report.client report.author report.units",
                "report",
                True,
            ),
            Card("All other settings", "", "", "*", True),
        ),
    ),
    Step("Result"),
    Step("Further studies"),
)
SITE_DATA, OPTIONS, RESULT, STUDIES = range(2, 6)
_CARDS = [(number, card) for number, step in enumerate(STEPS) for card in step.cards]
LISTED = {path for _, card in _CARDS for path in card.paths}
_FIRST = {
    "strategies": "works initial changes",
    "works": "do at remove add beyond_cover material efficiency carbonation_resistance "
    "every life per_area per_year closure changes",
    "materials": "diffusivity diffusivity_is carbonation",
    "carbonation": "rate depth age",
}
"""Of the tables within; any other shows all its keys."""


def tables_of(card: Card, checked: Checked) -> list[str]:
    if card.tables != "*":
        return card.tables.split()
    placed = {name for _, one in _CARDS for name in (*one.tables.split(), *one.first.split())}
    return [
        name
        for name in dict.fromkeys([*form.key_at(()).names, *checked.written])
        if name not in placed
    ]


def step_of(path: Path) -> int:
    named = (n for n, card in _CARDS for one in card.paths if one == path[: len(one)])
    held = (n for n, card in _CARDS if set(path[:1]) & set(card.tables.split()))
    return next(named, next(held, OPTIONS))


def first_of(path: Path) -> list[str]:
    key = form.key_at(path)
    kind = path[-2] if form.key_at(path[:-1]).item else path[-1]
    return _FIRST[kind].split() if kind in _FIRST else key.names


def is_first(checked: Checked, path: Path) -> bool:
    """Whether a key that may come first does so in this case."""
    name = path[-1]
    if name in ("carbonation", "carbonation_resistance"):
        return checked.value(("carbonation",)) is not None
    if name == "initial":
        return checked.value(("existing",)) is None
    if name == "changes" and len(path) == 3:
        return checked.value((*path[:-1], "works")) is None
    return True


def is_open(checked: Checked, path: Path) -> bool:
    """Whether a group that is still empty is shown unfolded."""
    return (
        len(path) == 3
        and path[-1] in ("works", "carbonation", "changes")
        and is_first(checked, path)
    )


def applies(checked: Checked, path: Path) -> bool:
    """Whether the key is used, with the shape, the code or the kind of work that has been chosen."""
    table, name = path[:-1], path[-1]

    def chosen(key: str) -> str:
        return str(checked.value((*table, key)))

    if table == ("member",) and any(name in sizes for sizes in SIZES.values()):
        return name in SIZES.get(chosen("shape"), ()) or (
            name,
            chosen("shape"),
            _is_strip(checked),
        ) == ("width", "slab", True)
    if table[-1:] == ("preset",) and name != "model":
        return name in presets.keys_of(chosen("model"))
    if table[:1] == ("strategies",) and table[2:3] == ("works",) and len(table) == 4:
        return chosen("do") not in works.OWN_KEYS or works.takes(chosen("do"), name)
    if table[:1] == ("strategies",) and len(table) == 2:
        kinds = [kind for kind, used in strategies.KEYS_OF_KIND.items() if name in used]
        return not kinds or chosen("kind") in kinds
    return True


def _is_strip(checked: Checked) -> bool:
    return "zones" in checked.full or "patch_width" in checked.text
