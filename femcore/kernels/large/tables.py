"""What these kernels read and fill.

A state is one vector: the movements of the nodes, the forces of the connectors, the six values at the points of all
rods, and last the load factor. Forces are unknowns of their own, which lets Newton's method take long steps.

A linearised quantity has eight columns: per change of six values, per change of the load factor, and the rest.
"""

from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import legendre

from femcore.arrays import Floats2, Floats3, Ints1, Ints2, Records
from femcore.kernels.records import LoadTable, record

UX, UY, RZ, FX, FY, MOMENT, FACTOR, REST = range(8)
UNIT = np.eye(8)
TRACE = 1e-10  # of its stiffness: what a part that is off keeps, in the matrix alone

# Gauss collocation keeps a conservative structure's matrix symmetric. Its stages fill one octet.
STAGES = 8
POINTS, END = STAGES + 2, STAGES + 1  # the start, the stages and the end
_ROOTS, _WEIGHTS = legendre.leggauss(STAGES)
FRACTIONS, WEIGHTS = np.concatenate([[0.0], (1 + _ROOTS) / 2, [1.0]]), _WEIGHTS / 2
_TO_LEGENDRE = np.linalg.inv(legendre.legvander(_ROOTS, STAGES - 1))
# Row j: what the slope at stage j adds to the change from the start to each stage.
INTEGRAL = (legendre.legvander(_ROOTS, STAGES) @ legendre.legint(_TO_LEGENDRE, lbnd=-1) / 2).T.copy()
TO_END = _TO_LEGENDRE.sum(axis=0)  # extrapolates from the stages

# A rod is a piece of any member but a cable. Its fields with `POINTS` values are those of `records.VARYING`, but that
# rigid parts have no flexibility. The matrix takes `soft_axial` and `soft_bending`, in which these have a little.
ROD = record(
    member=int,
    piece=int,  # of the mesh
    length=float,
    share=float,  # of its span
    at=POINTS,  # along its member
    cos=POINTS,  # of the undeformed axis
    sin=POINTS,
    axial=POINTS,
    bending=POINTS,
    shear=POINTS,
    centroid=POINTS,
    soft_axial=POINTS,
    soft_bending=POINTS,
    nominal_axial=POINTS,  # by which the force in a rigid part is judged
    ground=POINTS,
    weight=POINTS,
    per_depth=POINTS,
    per_area=POINTS,
    per_w_top=POINTS,
    per_w_bottom=POINTS,
    tightening=float,  # a strain that takes no load factor
    is_sheared=int,
    is_grounded=int,
    lifts=int,  # its ground takes no tension
)

# Per unit load factor, in global axes; `cos` and `sin` are those of the imperfect axis. Point loads act `at_end`, and
# `at_start` of a member's first rod.
ROD_LOAD = record(
    **dict.fromkeys(("qx", "qy", "couple", "strain", "curvature", "cos", "sin"), POINTS), at_start=3, at_end=3
)

# What makes each member's rods. `axial` and `bending` are the factors of `StandIns`; one that `is_cut` has
# breaks of its own.
MEMBER = record(axial=float, bending=float, tightening=float, lifts=int, is_cut=int)

# A support, a link, or a joint with its rigid arm: three gaps between two nodes, each with a force.
CONNECTOR = record(
    cos=float,
    sin=float,
    arm=2,
    is_joint=int,  # whose axes turn with the end of its member, and lean with the structure
    in_matrix=3,  # a fixed direction is stiff in the matrix alone: Newton's method corrects its force
    gentle=3,  # no more than the stiffness of what it joins
    flexibility=3,
    play=3,
    sign=3,  # of the force that a one-way direction can carry
    lets_go=int,  # of all directions, once it has lifted
)
SETTLEMENT, OWN_LOAD = 0, 3  # where a connector's loads start; the second is what a slack bar still hands on

CABLE = record(cos=float, sin=float, chord=float, length=float, axial=float)  # `length` is unstressed

# A rod's Newton step, linear in that at its start: (columns, rows) of its slopes at the stages, and their integrals.
CHANGE = record(slopes=(8, 6, STAGES), gains=(8, 6))

# Room for one rod or element at a time. `slopes` are the derivatives of a rod's right sides, `values` its step at the
# stages, and `known` the part of that which needs no integral. A `block` takes the forces on an element's two ends.
WORK = record(
    slopes=(8, 6, STAGES), values=(8, 6, STAGES), known=(8, 6, STAGES), block=(6, 8), rows=(6, 8), is_grounded=int
)

RodTable: TypeAlias = Annotated[Records, ROD, 1]
MemberTable: TypeAlias = Annotated[Records, MEMBER, 1]


class Elements(NamedTuple):
    """The rows of `ends` are the spans, the connectors, then the cables."""

    rods: RodTable
    of_span: Ints1  # each span's first rod, and the total
    connectors: Annotated[Records, CONNECTOR, 1]
    cables: Annotated[Records, CABLE, 1]
    ends: Ints2
    unknowns: Ints2  # (nodes, 3)
    equations: int
    bandwidth: int
    size: float  # the lever that makes movements into angles, and moments into forces
    stiffest: float  # of the members, as a force per length


class Cases(NamedTuple):
    """The loads of all cases. A cable has a load along and across its chord, and a strain."""

    table: LoadTable
    of_member: Ints1
    nodal: Floats3  # (cases, the model's nodes, 3)
    connectors: Floats3  # (cases, connectors, 6)
    cables: Floats3  # (cases, cables, 3)


class Loading(NamedTuple):
    """One combination of `Cases`, per unit load factor; and the room to work on it."""

    rods: Annotated[Records, ROD_LOAD, 1]
    nodal: Floats2
    connectors: Floats2
    cables: Floats2
    sway: float
    work: Annotated[Records, WORK, 1]  # one, of zeros at first
