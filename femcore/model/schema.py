"""The model file, format 1, as immutable typed records. All numbers are in the model's units."""

# ruff: noqa: RUF012 (msgspec copies a mutable default)

from typing import Annotated, Literal

from msgspec import Meta, Struct

from femcore.model import dimensions as d
from femcore.model.record import Record
from femcore.model.site import Site, Snapshot

FORMAT = 1

Restraint = Literal["fixed", "free"]
Names = str | tuple[str, ...]


class Units(Record, frozen=True):
    force: str = "kN"
    length: str = "m"


class Parameter(Record, frozen=True):
    """`range` holds the values of interest, over which formulas are compared; it does not bind `value`."""

    value: d.AnyQuantity
    range: tuple[d.AnyQuantity, d.AnyQuantity] | None = None
    label: str = ""


class Material(Record, frozen=True):
    E: d.Stress
    G: d.Stress | None = None
    alpha: d.Expansion | None = None
    unit_weight: d.UnitWeight | None = None
    fy: d.Stress | None = None


class Section(Record, frozen=True):
    """Given by its properties, by a shape and its dimensions, or by a catalogue profile."""

    material: str
    A: d.Area | None = None
    I: d.Inertia | None = None
    As: d.Area | None = None
    W: d.SectionModulus | None = None
    Mp: d.PositiveMoment | None = None
    Np: d.PositiveForce | None = None
    profile: str | None = None
    axis: Literal["strong", "weak"] = "strong"
    shape: Literal["rectangle", "circle", "tube", "box", "i", "t"] | None = None
    h: d.Size | None = None
    b: d.Size | None = None
    tw: d.Size | None = None
    tf: d.Size | None = None
    t: d.Size | None = None
    diameter: d.Size | None = None
    r: d.Distance | None = None
    b_bottom: d.Size | None = None
    tf_bottom: d.Size | None = None
    gap: d.Distance | None = None
    Iz: d.Inertia | None = None
    It: d.Inertia | None = None
    Iw: d.Warping | None = None


class Connection(Record, frozen=True):
    """How a member's end joins its node, in that end's local axes."""

    ux: d.Spring | Restraint = "fixed"
    uy: d.Spring | Restraint = "fixed"
    rz: d.RotationalSpring | Restraint = "fixed"
    offset: tuple[d.Length, d.Length] = (0.0, 0.0)
    Mp: d.PositiveMoment | None = None


# Not a fixed tuple: see `Intensity`.
Bedding = d.GroundModulus | Annotated[tuple[d.GroundModulus, ...], Meta(min_length=2, max_length=2)]
Subgrade = d.SubgradeModulus | Annotated[tuple[d.SubgradeModulus, ...], Meta(min_length=2, max_length=2)]


class Foundation(Record, frozen=True):
    """`k` is per length of member. The subgrade `modulus` is per area, and acts on `width` or the section's own."""

    k: Bedding | None = None
    tension: bool = True
    modulus: Subgrade | None = None
    width: d.Size | None = None


class Arc(Record, frozen=True):
    shape: Literal["circle", "parabola"]
    rise: d.Length
    inertia: Literal["constant", "secant"] = "constant"


class Haunch(Record, frozen=True):
    """It runs out over `length`. It is a tee cut from the member's own section, which adds `depth` at the end (by
    default all that the section gives); or else the member widens to another `section` there."""

    length: d.Size
    section: str | None = None
    depth: d.Size | None = None
    side: Literal["bottom", "top"] = "bottom"


class Haunches(Record, frozen=True):
    start: Haunch | None = None
    end: Haunch | None = None


class Pretension(Record, frozen=True):
    """The tension at the start of a cable or a bar under the named case or combination."""

    force: d.PositiveForce
    case: str


class Member(Record, frozen=True):
    nodes: tuple[str, str]
    section: str | tuple[str, str]
    type: Literal["beam", "truss", "cable"] = "beam"
    hinges: Literal["start", "end", "both"] | None = None
    start: Connection | None = None
    end: Connection | None = None
    foundation: Bedding | Foundation | None = None
    arc: Arc | None = None
    haunches: Haunches | None = None
    axial: Literal["elastic", "rigid"] | None = None
    bending: Literal["elastic", "rigid"] = "elastic"
    only: Literal["tension", "compression"] | None = None
    length: d.Size | None = None
    pretension: Pretension | None = None


class Support(Record, frozen=True):
    ux: d.Spring | Restraint = "free"
    uy: d.Spring | Restraint = "free"
    rz: d.RotationalSpring | Restraint = "free"
    angle: d.Degrees = 0.0
    only: Literal["compression", "tension", "contact"] | None = None
    gap: d.Distance = 0.0


class Link(Record, frozen=True):
    """Springs and ties between two nodes, in global axes turned by `angle`; `only` acts on its x direction."""

    nodes: tuple[str, str]
    ux: d.Spring | Restraint = "free"
    uy: d.Spring | Restraint = "free"
    rz: d.RotationalSpring | Restraint = "free"
    angle: d.Degrees = 0.0
    only: Literal["tension", "compression"] | None = None


class Place(Record, frozen=True):
    """A position on a member, as a fraction of its length or by its global x or y."""

    fraction: d.Factor | None = None
    x: d.Length | None = None
    y: d.Length | None = None


Position = d.Length | Place


class NodeOnMember(Record, frozen=True):
    on: str
    at: Position


# Across a member: its outer local +y or -y face, or a height above its axis. It counts only out of the plane.
Level = d.Length | Literal["top", "bottom", "axis"]
# Not tuple[LineLoad, LineLoad]: msgspec corrupts its memory on a union of a bounded number and a fixed tuple.
Intensity = d.LineLoad | Annotated[tuple[d.LineLoad, ...], Meta(min_length=2, max_length=2)]
Pressure = d.Pressure | Annotated[tuple[d.Pressure, ...], Meta(min_length=2, max_length=2)]
Couple = d.Couple | Annotated[tuple[d.Couple, ...], Meta(min_length=2, max_length=2)]


class NodalLoad(Record, frozen=True, tag="nodal"):
    node: Names
    fx: d.Force = 0.0
    fy: d.Force = 0.0
    mz: d.Moment = 0.0


class PointLoad(Record, frozen=True, tag="point"):
    member: Names
    at: Position
    fx: d.Force = 0.0
    fy: d.Force = 0.0
    mz: d.Moment = 0.0
    axes: Literal["global", "local"] = "global"
    level: Level = "axis"


class DistributedLoad(Record, frozen=True, tag="distributed"):
    member: Names
    qx: Intensity = 0.0
    qy: Intensity = 0.0
    span: tuple[Position, Position] | Literal["nodes"] | None = None
    axes: Literal["global", "local", "projected"] = "global"
    mz: Couple = 0.0
    level: Level = "axis"


class AreaLoad(Record, frozen=True, tag="area"):
    """A distributed load given per area. The model's `spacing` is the width of it that this frame carries."""

    member: Names
    qx: Pressure = 0.0
    qy: Pressure = 0.0
    span: tuple[Position, Position] | Literal["nodes"] | None = None
    axes: Literal["global", "local", "projected"] = "global"
    level: Level = "axis"


class TemperatureLoad(Record, frozen=True, tag="temperature"):
    member: Names
    uniform: d.Temperature = 0.0
    gradient: d.Temperature = 0.0


class Misfit(Record, frozen=True, tag="misfit"):
    member: Names
    elongation: d.Length = 0.0


class Settlement(Record, frozen=True, tag="settlement"):
    node: Names
    ux: d.Length = 0.0
    uy: d.Length = 0.0
    rz: d.Radians = 0.0


class Sway(Record, frozen=True, tag="sway"):
    """An initial lean of the whole structure towards +x. The value by name needs `columns`, and takes the
    structure's own height unless `height` is given."""

    angle: d.Radians | Literal["EN 1993-1-1"]
    height: d.Size | None = None
    columns: Annotated[int, Meta(ge=1, le=10_000)] | None = None


class Bow(Record, frozen=True, tag="bow"):
    """An initial parabolic bow towards local +y: `amplitude` at mid-length, or length / `ratio`."""

    member: Names
    amplitude: d.Length | None = None
    ratio: d.Factor | None = None


class BucklingMode(Record, frozen=True, tag="mode"):
    """An initial shape: that buckling `mode` of the `case` or combination, with `amplitude` as its largest ux or uy."""

    case: str
    amplitude: d.Length
    mode: Annotated[int, Meta(ge=1, le=20)] = 1


Load = (
    NodalLoad
    | PointLoad
    | DistributedLoad
    | AreaLoad
    | TemperatureLoad
    | Misfit
    | Settlement
    | Sway
    | Bow
    | BucklingMode
)


VariableKind = Literal[
    "imposed",
    "assembly",
    "shopping",
    "storage",
    "light-traffic",
    "heavy-traffic",
    "roof",
    "snow",
    "high-snow",
    "wind",
    "temperature",
    "crane",
]


class Case(Record, frozen=True):
    """With a `kind`, it enters the combinations of EN 1990: never with another case of its `group`, and only with
    the cases it `requires`. Permanent cases of one `source` are favourable or unfavourable together."""

    self_weight: bool = False
    loads: tuple[Load, ...] = ()
    kind: Literal["permanent", VariableKind, "imperfection", "none"] | None = None
    group: Names = ()
    requires: Names = ()
    source: str | None = None
    second_order_only: bool = False


class Wheel(Record, frozen=True):
    offset: d.Length = 0.0
    fx: d.Force = 0.0
    fy: d.Force = 0.0


class SecondCrane(Record, frozen=True):
    """A crane ahead of the first, with at least `gap` between their nearest wheels."""

    wheels: tuple[Wheel, ...]
    gap: d.Distance


class Train(Record, frozen=True):
    """Wheels that travel along a path; `qy` is a uniform load that stands wherever it is unfavourable."""

    path: Names
    wheels: tuple[Wheel, ...] = ()
    stay_on: bool = False
    reversible: bool = False
    second: SecondCrane | None = None
    qy: d.LineLoad = 0.0
    kind: Literal[VariableKind, "none"] | None = None
    group: Names = ()
    requires: Names = ()


class Rules(Record, frozen=True):
    """Which combinations of EN 1990 to generate, and their factors; `gamma` and `psi` override by kind."""

    ultimate: Literal["6.10", "6.10ab", "none"] = "6.10"
    serviceability: tuple[Literal["characteristic", "frequent", "quasi-permanent"], ...] = (
        "characteristic",
        "frequent",
        "quasi-permanent",
    )
    listed: bool = True
    gamma_g: d.PositiveFactor = 1.35
    gamma_g_favourable: d.PositiveFactor = 1.0
    gamma_q: d.PositiveFactor = 1.5
    xi: d.Share = 0.85
    gamma: dict[VariableKind, d.PositiveFactor] = {}
    psi: dict[VariableKind, tuple[d.Share, d.Share, d.Share]] = {}


class LateralRestraint(Record, frozen=True):
    """What holds nodes or members out of the plane. On a member it acts `at` positions, or `every` so far from the
    start of `span`, or else all along `span`; springs are then per length."""

    member: Names = ()
    node: Names = ()
    at: Position | tuple[Position, ...] | None = None
    every: d.Size | None = None
    span: tuple[Position, Position] | None = None
    level: Level = "axis"
    lateral: d.Spring | Restraint = "fixed"
    twist: d.RotationalSpring | Restraint = "free"
    clamped: bool = False


class Limit(Record, frozen=True):
    """The greatest `sag` of a span of members, `sway` of nodes or `spread` of two nodes: `limit`, or `length` over
    `ratio`."""

    sag: Names = ()
    sway: Names = ()
    spread: Names = ()
    limit: d.Size | None = None
    ratio: d.PositiveFactor | None = None
    length: d.Size | None = None
    loads: Literal["all", "variable"] = "all"
    under: str | None = None


class DesignRules(Record, frozen=True):
    """What EN 1993-1-1 is checked under, its national values, and the `families` that sizing picks from by section."""

    ultimate: str = "ULS"
    serviceability: str = "SLS-characteristic"
    imperfections: Literal["generated", "given"] = "generated"
    gamma_M0: d.PositiveFactor = 1.0
    gamma_M1: d.PositiveFactor = 1.0
    eta: d.PositiveFactor = 1.2
    lateral_torsional: Literal["6.3.2.3", "6.3.2.2"] = "6.3.2.3"
    lambda_LT0: d.Share = 0.4
    beta: d.Share = 0.75
    families: dict[str, Names] = {}


class Analysis(Record, frozen=True):
    """`moving` says what becomes of a wheel train or an influence line in second order."""

    order: Literal[1, 2, 3] = 1
    shear: bool = False
    axial: Literal["elastic", "rigid"] = "elastic"
    moving: Literal["refused", "first-order"] = "refused"


class ModelData(Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    """A whole model. Only `Model` changes it."""

    format: Literal[1] = 1
    title: str = ""
    project: str = ""
    author: str = ""
    date: str = ""
    units: Units = Units()
    assumptions: tuple[str, ...] = ()
    spacing: d.Size | None = None
    parameters: dict[str, d.AnyQuantity | Parameter] = {}
    materials: dict[str, Material] = {}
    sections: dict[str, Section]
    nodes: dict[str, tuple[d.Length, d.Length] | NodeOnMember]
    members: dict[str, Member]
    supports: dict[str, Literal["fixed", "pinned", "roller"] | Support] = {}
    links: dict[str, Link] = {}
    restraints: dict[str, LateralRestraint] = {}
    masses: dict[str, d.Mass] = {}
    site: Site | None = None
    cases: dict[str, Case] = {}
    moving: dict[str, Train] = {}
    combinations: dict[str, dict[str, d.Factor]] = {}
    envelopes: dict[str, tuple[str, ...]] = {}
    rules: Rules | None = None
    analysis: Analysis = Analysis()
    design: DesignRules = DesignRules()
    limits: dict[str, Limit] = {}
    snapshot: Snapshot | None = None
