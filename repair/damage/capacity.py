"""The strength of a rectangular member with equal steel in both faces, and of a joint across it.

Strengths are as given, with no partial factors. All bars and stirrups lose the same share.
"""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array, Value
from repair.damage import laws

MODES = ("shear", "joint_shear", "bending")
STEEL_MODULUS = 210e9
CRUSHING_STRAIN = 0.0035
BLOCK = 0.8
"""The depth of the concrete's stress block, over that of the neutral axis."""


@dataclass(frozen=True)
class Joint:
    cohesion: Value
    """As a share of the concrete's tensile strength."""
    friction: Value


@dataclass(frozen=True)
class Capacity:
    """The cover is that of the stirrups. `bars` lie in each of the two faces."""

    width: Value
    height: Value
    cover: Value
    bars: int
    diameter: Value
    stirrup_diameter: Value
    stirrup_spacing: Value
    stirrup_legs: int
    shear_span: Value
    concrete_strength: Value
    yield_strength: Value
    axial_force: Value = 0.0
    joint: Joint | None = None
    shear_load: Value | None = None
    moment_load: Value | None = None

    def resistances(self, lost: Value, crack_width: Value) -> dict[str, Array]:
        """For each mode, when this share of the steel is lost and each bar has such a crack."""
        strength = self.yield_strength * laws.yield_share(lost)
        stress = strength * (1 - lost)  # on the first section
        area = self._sound_area(crack_width)
        found = {"shear": self._shear(stress, area)}
        if self.joint:
            found["joint_shear"] = self._joint_shear(self.joint, stress, area)
        return found | {"bending": self._bending(stress, strength, area)}

    def margin(self, lost: Value, crack_width: Value) -> Array:
        """The least resistance over its load, less one."""
        loads = dict(zip(MODES, (self.shear_load, self.shear_load, self.moment_load), strict=True))
        ratios = [
            resistance / load
            for mode, resistance in self.resistances(lost, crack_width).items()
            if (load := loads[mode]) is not None
        ]
        return np.asarray(np.min(np.broadcast_arrays(*ratios), axis=0) - 1)

    @property
    def _inset(self) -> Value:
        return self.cover + self.stirrup_diameter + self.diameter / 2

    @property
    def _steel(self) -> Array:
        """In one face."""
        return self.bars * laws.bar_area(self.diameter)

    def _sound_area(self, crack_width: Value) -> Array:
        """The core, and the cover in proportion to the strength that it has left."""
        core = (self.width - 2 * self.cover) * (self.height - 2 * self.cover)
        perimeter = 2 * (self.width + self.height)
        share = laws.cracked_strength_share(2 * self.bars * crack_width, perimeter)
        return np.asarray(core + share * (self.width * self.height - core))

    def _shear(self, stress: Value, area: Array) -> Array:
        """Stirrups, and Sezen and Moehle's term for the concrete."""
        depth = self.height - self._inset
        legs = self.stirrup_legs * laws.bar_area(self.stirrup_diameter)
        tension = 0.5e3 * np.sqrt(self.concrete_strength)
        pressed = np.sqrt(1 + self.axial_force / (tension * area))
        concrete = tension / np.clip(self.shear_span / depth, 2, 4) * pressed * 0.8 * area
        return np.asarray(legs * stress * depth / self.stirrup_spacing + concrete)

    def _joint_shear(self, joint: Joint, stress: Value, area: Array) -> Array:
        """Cohesion and friction, capped by crushing, in the form of EN 1992-1-1, 6.2.5.

        The tensile strength is the mean, as every strength here is. The standard has 0.7 of it.
        """
        strength = self.concrete_strength
        tensile = 0.3e6 * (strength / 1e6) ** (2 / 3)
        clamping = np.minimum(self.axial_force, 0.6 * strength * area) + 2 * self._steel * stress
        sliding = joint.cohesion * tensile * area + joint.friction * clamping
        crushing = 0.5 * 0.6 * (1 - strength / 250e6) * strength * area
        return np.asarray(np.minimum(sliding, crushing))

    def _bending(self, stress: Value, strength: Value, area: Array) -> Array:
        """The M–N curve: both faces' steel yields up to the balanced point; then a straight line."""
        inset, depth = self._inset, self.height - self._inset
        steel, block = self._steel * stress, self.concrete_strength * area / self.height
        balanced = block * BLOCK * depth / (1 + strength / STEEL_MODULUS / CRUSHING_STRAIN)
        force = np.minimum(self.axial_force, balanced)
        arm = (self.height - np.maximum(force / block, 2 * inset)) / 2
        squash = block * self.height + 2 * steel
        left = np.clip((squash - self.axial_force) / (squash - balanced), 0, 1)
        return np.asarray((steel * (depth - inset) + force * arm) * left)
