"""The named records that kernels read and fill. docs/theory.md explains the terms.

Python reads a field of a whole table as `table["length"]`, and a kernel that of one record as `row.length`.
"""

from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np

from femcore.arrays import Floats1, Floats2, Floats3, Floats4, Ints1, Ints2, Records

TERMS = 20  # of a power series
PLAIN_TERMS = 6  # a linear load bends a prismatic beam into a quintic
SNAP = 1e-9  # of a member's length: closer to an end than this is at the end


def record(**fields: Any) -> np.dtype[Any]:
    """Each field is given as float, as int, or as the shape of its floats."""
    assert not any(hasattr(np.record, name) for name in fields), "run as plain Python, numpy's attribute would win"
    kinds = {float: np.float64, int: np.int64}
    return np.dtype((np.record, [(name, kinds.get(kind) or (np.float64, kind)) for name, kind in fields.items()]))


# An element is anything between two nodes: a member, a span of one, a cable or a link.
GEOMETRY = record(
    cos=float,  # of the chord, in whose axes the element's forces are held
    sin=float,
    reach=2,  # from the start of the flexible part to its end, in chord axes
    arm=(2, 2),  # at the start and at the end: the rigid offset, in global axes
    tangent=(2, 2),  # at the start and at the end, in chord axes
    joint=(2, 3),  # at the start and at the end: stiffnesses in that end's local axes; inf is fixed, 0 is free
)

# 1/EA, 1/EI, 1/GAs, the weight per length, 1/h, 1/A and 1/W. Zero stands for what the section does not give.
SECTION = ("axial", "bending", "shear", "weight", "per_depth", "per_area", "per_w_top", "per_w_bottom")

# A member. The section's values and `ground` are the largest along it. The two `rigid` flags are 0 or 1.
PROPERTIES = record(
    length=float,
    **dict.fromkeys(SECTION, float),
    ground=float,
    rigid_axial=float,
    rigid_bending=float,
    kind=int,
    curvature=float,  # the largest, in magnitude
)
BEAM, BAR, SHAPED, CABLE = range(4)  # a BAR is a prismatic truss bar without I

# A piece is a stretch of a member on which all is smooth. Its `series` is a row of the shapes, or -1 if prismatic.
# `ground` is the modulus at its start, and the rise from there to its end.
PIECE = record(start=float, end=float, ground=2, series=int, law=int)
UNIFORM, TAPERED, CURVED = range(3)  # straight and of one section; straight; or neither
BREAK = record(member=int, at=float)

# What varies along a shaped member: its section, and the height of the section's centroid above the axis.
VARYING = (*SECTION, "centroid")

# A stretch of a shaped member on which each varying field is a ratio of two polynomials. `samples` are the values of
# all numerators, then of all denominators, at these fractions of the stretch.
SAMPLES = 7
SAMPLE_POINTS = (1 - np.cos(np.linspace(0, np.pi, SAMPLES))) / 2
STRETCH = record(
    member=int, start=float, end=float, tapered=int, parabolic=int, secant=int, samples=(2, SAMPLES, len(VARYING))
)

# Power series in the fraction t of a piece: of its tangent in chord axes, and of what varies. The `moments` are the
# integrals of a field times the powers of t.
SHAPE = record(**dict.fromkeys(("tangent_x", "tangent_y", *VARYING, "axial_moments", "centroid_moments"), TERMS))

# Power series of a piece's axial force in second-order theory, and of ω² times its mass per length. `lumps` are
# ω² times the point masses at its start and its end. `lean` is a further initial slope, which counts as a load.
EFFECTS = record(axial_force=TERMS, inertia=TERMS, lumps=2, lean=TERMS)

# A member load. Its four `values` depend on its kind.
LOAD = record(member=int, case=int, kind=int, axes=int, start=float, end=float, values=4)
POINT = 0  # fx, fy, mz
DISTRIBUTED = 1  # qx first, qx last, qy first, qy last
SELF_WEIGHT = 2  # factor
STRAIN = 3  # axial strain, strain of the +y face less that of the -y face, a cable's added length
IMPERFECTION = 4  # initial slope at the start, and at the end
DISLOCATION = 5  # a jump in ux, uy, rz, whose deflections are influence lines
COUPLE = 6  # per length: first, last
GLOBAL, LOCAL, PROJECTED = range(3)

# An element is held as a cantilever, which stays finite for rigid parts where a stiffness matrix does not. With
# the displacements u0 and u1 of its ends, the section forces F0 and F1 there, and the rigid-body transport R:
#
#     u1 = (R + transfer) u0 + flexibility F1 + deformation
#     F0 = (R + transfer)ᵀ F1 - restraint u0 + resultant
#
# `transfer` and `restraint` vanish unless ground, axial force or inertia resist a rigid-body motion.
FORM = record(flexibility=(3, 3), transfer=(3, 3), restraint=(3, 3))
LOADING = record(deformation=3, resultant=3)

# An element under one case, in chord axes. `trial_force` is the force at its end within a round of refinement.
ELEMENT_STATE = record(start_move=3, start_force=3, end_move=3, end_force=3, trial_force=3)

# What refinement measures of one case. Rotations and moments count as lengths and forces, by the model's size.
NORMS = record(
    move_scale=float,
    force_scale=float,
    force_floor=float,  # smaller forces are round-off
    gap=float,  # the largest misfit between an element's forces and its deformation
    worst_element=float,  # which has that gap
    residual=float,  # the largest unbalanced force at a node, over the force scale
    rotation=float,
)

NODE = record(cos=float, sin=float, spring=3)  # the axes of its support, and the springs in them
HELD, PIN = -1, -2  # in place of an unknown's number: fixed by a support; a rotation that nothing is joined to

# The results on a piece, each a polynomial in the fraction of the piece.
QUANTITIES = ("N", "V", "M", "ux", "uy", "rz", "pressure", "deflection", "stress_top", "stress_bottom")
N, V, M, UX, UY, RZ, PRESSURE, DEFLECTION, STRESS_TOP, STRESS_BOTTOM = range(len(QUANTITIES))
TOTAL_SLOPE = len(QUANTITIES)  # of the axis, with its initial slope; traced only on request

GeometryTable: TypeAlias = Annotated[Records, GEOMETRY, 1]
PropertyTable: TypeAlias = Annotated[Records, PROPERTIES, 1]
PieceTable: TypeAlias = Annotated[Records, PIECE, 1]
StretchTable: TypeAlias = Annotated[Records, STRETCH, 1]
BreakTable: TypeAlias = Annotated[Records, BREAK, 1]
ShapeTable: TypeAlias = Annotated[Records, SHAPE, 1]
EffectTable: TypeAlias = Annotated[Records, EFFECTS, 1]
LoadTable: TypeAlias = Annotated[Records, LOAD, 1]
FormTable: TypeAlias = Annotated[Records, FORM, 1]
NodeTable: TypeAlias = Annotated[Records, NODE, 1]
Loadings: TypeAlias = Annotated[Records, LOADING, 2]  # (cases, elements)
ElementStates: TypeAlias = Annotated[Records, ELEMENT_STATE, 2]  # (cases, elements)


class Spans(NamedTuple):
    """The rows of `geometry` are the spans, member by member, then the links."""

    properties: PropertyTable
    geometry: GeometryTable
    of_member: Ints1  # each member's first span, and the total
    starts: Floats1  # of each span, along its member


class Pieces(NamedTuple):
    table: PieceTable
    of_span: Ints1  # each span's first piece, and the total
    of_member: Ints1
    shapes: ShapeTable


class MemberLoads(NamedTuple):
    table: LoadTable
    of_member: Ints1  # each member's first row, and the total


class Response(NamedTuple):
    """`form` holds one set of elements, or a set for each case in turn."""

    form: FormTable
    loading: Loadings


class System(NamedTuple):
    """The elements between their nodes, ready for refinement. Where each case has a set of `form`, it has one of
    `extra`, `inverses` and `releases` too."""

    ends: Ints2
    geometry: GeometryTable
    nodes: NodeTable
    unknowns: Ints2  # (nodes, 3), in the supports' axes
    extra: Floats2  # (nodes, 3): stiffness that is no support, of inertia and of force on rigid arms
    form: FormTable
    inverses: Floats3  # of the flexibilities, in which rigid parts are merely stiff
    release_row: Ints1  # of each element; -1 if its joints are all fixed
    releases: Floats4  # (sets, released elements, 6, 6): the factorised stiffness of its joints
    size: float  # the lever that makes rotations and moments into lengths and forces
    small_share: float  # of the first fixed-end forces: a free expansion leaves no others to measure against


class Actions(NamedTuple):
    loading: Loadings
    nodal: Floats3  # (cases, nodes, 3), in global axes
    settlement: Floats3  # (cases, nodes, 3), in the supports' axes


class State(NamedTuple):
    """The unknowns of all cases."""

    moves: Floats3  # (cases, nodes, 3)
    slips: Floats3  # (cases, released elements, 6): each end's displacement relative to its node
    elements: ElementStates
    unbalance: Floats3  # (cases, nodes, 3): what the supports must take, with the sign reversed
    load_vector: Floats2  # (cases, unknowns): the unbalanced forces, which the factor turns into the next step
    norms: Annotated[Records, NORMS, 1]
