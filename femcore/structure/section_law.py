"""How the section of a member runs from knot to knot. It holds no length, so members of any length share it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.model.sections import SectionProperties
from femcore.structure.stretches import Stretch, Taper, constant_stretch, stretches_of


def section_row(section: SectionProperties, shear: bool) -> tuple[float, ...]:
    """The fields `records.SECTION` of a prismatic member."""
    material = section.material
    return (
        1 / (material.E * section.A),
        1 / (material.E * section.I) if section.I else 0.0,
        1 / (material.G * section.As) if shear and material.G and section.As else 0.0,
        (material.unit_weight or 0.0) * section.A,
        1 / section.h if section.h else 0.0,
        1 / section.A,
        1 / section.W_top if section.W_top else 0.0,
        1 / section.W_bottom if section.W_bottom else 0.0,
    )


@dataclass(eq=False)
class SectionLaw:
    """`sizes` are the section's dimensions at each knot, between which they vary linearly. There are none where the
    section is constant. Each of the `knots` is a share of the member's length, and a distance from there."""

    section: SectionProperties
    shear: bool
    sizes: Sequence[dict[str, float]] = ()
    knots: Sequence[tuple[float, float]] = ((0.0, 0.0), (1.0, 0.0))
    lengths: tuple[float, float] = (0.0, np.inf)  # of the members for which it holds

    @cached_property
    def dimensions(self) -> dict[str, Floats] | None:
        """Each dimension at the knots."""
        return {key: np.array([sizes[key] for sizes in self.sizes]) for key in self.sizes[0]} if self.sizes else None

    @cached_property
    def tapers(self) -> list[Taper]:
        """From each knot to the next."""
        material, shape = self.section.material, str(self.section.shape)
        keys = tuple(self.sizes[0] if self.sizes else ())
        constants = material.E, (self.shear and material.G) or 0.0, material.unit_weight or 0.0
        return [Taper(shape, keys, *ends, *constants) for ends in pairwise([tuple(at.values()) for at in self.sizes])]

    @cached_property
    def stretches(self) -> list[tuple[int, Stretch]]:
        """Each after the knot at which its taper starts. There are none if one taper is too steep to integrate."""
        if not self.sizes:
            return [(0, constant_stretch(section_row(self.section, self.shear)))]
        along = stretches_of(self.tapers)
        return [(knot, part) for knot, parts in enumerate(along) for part in parts] if all(along) else []

    @cached_property
    def largest(self) -> list[float]:
        """Of the fields `records.SECTION`."""
        return list(map(max, zip(*[part.largest for _, part in self.stretches], strict=True)))

    @cached_property
    def packed(self) -> list[tuple[int, float, float, bool, bytes]]:
        """The stretches, with their samples as bytes."""
        return [(knot, part.start, part.end, part.tapered, part.samples.tobytes()) for knot, part in self.stretches]
