"""What the solver asks of a member's geometry."""

from dataclasses import dataclass, replace
from math import ceil
from typing import Literal, Protocol

from fem.arrays import Array, Value
from fem.reference import Grid

Face = Literal["top", "bottom", "left", "right"]
FACES: tuple[tuple[Face, Face], ...] = (("left", "right"), ("top", "bottom"))
"""At the start and the end of each axis."""


@dataclass(frozen=True)
class Cut:
    """The concrete that one repair takes out: on some `faces`, or on all that are exposed.

    With a `width` it is a patch, whose middle lies at `position` from the left or top end of its
    face, or else in the middle. An overlay is filled to a new `surface`. Both that and the depth are
    measured from the original surface, inwards.
    """

    depth: Value
    faces: tuple[Face, ...] = ()
    width: Value | None = None
    position: Value | None = None
    surface: Value | None = None


@dataclass(frozen=True)
class Resolution:
    """How finely to solve. The error falls with the square of `refinement`."""

    divisions: tuple[int, ...]
    """Elements across each band of the mesh at a refinement of one."""
    refinement: float = 1.0
    finest: float = 16.0
    """The refinement past which a solve takes too long."""
    in_time: float = 1.0
    """A further refinement of the time steps alone."""

    @property
    def counts(self) -> tuple[int, ...]:
        return tuple(ceil(count * self.refinement) for count in self.divisions)

    @property
    def of_steps(self) -> float:
        return self.refinement * self.in_time

    def finer(self, factor: float) -> "Resolution":
        return replace(self, refinement=self.refinement * factor)


class Shape(Protocol):
    @property
    def cover(self) -> Value: ...

    @property
    def back(self) -> Value:
        """The depth of the steel's back; the cover, if the steel has no thickness."""

    @property
    def skin(self) -> Value:
        """The depth at which diffusion begins; the surface value holds there."""

    def divisions(self, cuts: tuple[Cut, ...], samples: int) -> tuple[int, ...]:
        """Divisions that suit these samples, and so others like them."""

    def lines(self, cuts: tuple[Cut, ...], resolution: Resolution) -> tuple[int, ...]:
        """How many lines of nodes a single sample has along each axis."""

    def grid(self, cuts: tuple[Cut, ...], samples: int, resolution: Resolution) -> Grid:
        """A mesh for each sample, with nodes on the steel and on the edge of every cut."""

    def share(self, cut: Cut) -> Value:
        """How much of the exposed surface a cut takes."""

    def volume(self, cut: Cut) -> Value:
        """What a cut takes out, in m³ for each m² of the exposed surface."""

    def cored(self, steel_at: Value | None = None) -> "Shape":
        """As a core sees it, away from corners and bars. `steel_at` puts a cover line at that depth."""

    def depths(self, points: Array) -> list[Array]:
        """Along each axis that has an exposed face, each node's distance from the nearer one."""
