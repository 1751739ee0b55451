"""What all variants share."""

from typing import Annotated, NamedTuple

from femcore.arrays import Floats1, Floats2, Ints1, Ints2, Records
from femcore.kernels import records as r

# Of a member. A joint's flexibility is a fraction, so that a release is 1/0: for ux and for uy the numerator of both
# ends together, that of the start alone, and the denominator; for rz, each end's fraction.
CONSTANTS = r.record(
    modulus=float, unit_weight=float, shear=float, per_depth=float, arm=4, joint_x=3, joint_y=3, hinges=4
)
# Of a stretch of a tapered member. Its ends are a constant plus a rate times the member's length. The section's
# fields are integrated with the powers of τ, and the weight is a parabola in τ.
POWERS = 6
INTEGRALS = r.record(
    start=2,
    end=2,
    weight=3,
    **dict.fromkeys(("bending", "coupling", "axial", "shear", "per_depth", "centroid_per_depth"), POWERS),
)
BY_LENGTH, BY_FRACTION, BY_X = 0, 1, 2  # how a position is given


class Plan(NamedTuple):
    """A slot is one direction of a node, in its support's axes; the unknowns come first."""

    ends: Ints2
    constants: Annotated[Records, CONSTANTS, 1]
    axes: Floats2  # (nodes, 2)
    slots: Ints2  # (nodes, 3)
    reach: Ints1  # for each unknown, the length of its column in the factor
    springs: Floats1  # by slot; 0 where it is free or fixed
    holds: Ints1  # by slot: 1 where a support acts
    supported: Ints1
    nodal: Floats2  # (cases, slots)
    settlement: Floats2
    stretches: Annotated[Records, INTEGRALS, 1]
    first_stretch: Ints1  # of each member; a prismatic one has none
    loads: r.LoadTable  # the load table, by case. Positions are as given, and `places` says how.
    places: Ints2
    first_load: Ints1  # of each case
