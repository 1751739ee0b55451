"""The model file's table `site`, from which the cases of snow, wind and cranes are derived."""

# ruff: noqa: RUF012 (msgspec copies a mutable default)

from typing import Annotated, Literal

from msgspec import Meta

from femcore.model import dimensions as d
from femcore.model.record import Record


class Wind(Record, frozen=True):
    """Either the basic `speed` in m/s with the `terrain`, or the peak `pressure`. A coefficient that is given takes
    the place of the tables' for wind across the hall."""

    speed: d.Speed | None = None
    terrain: Literal["0", "I", "II", "III", "IV"] | None = None
    pressure: d.AreaLoad | None = None
    orography: d.PositiveFactor = 1.0
    air_density: d.PositiveFactor = 1.25
    structural_factor: d.PositiveFactor = 1.0
    inside: d.Factor | tuple[d.Factor, ...] = (0.2, -0.3)
    windward: d.Factor | None = None
    leeward: d.Factor | None = None
    roof_windward: d.Factor | None = None
    roof_leeward: d.Factor | None = None


class Snow(Record, frozen=True):
    """Either the `ground` value sk, or the even load on the `roof` itself. `held`: it cannot slide off the eaves."""

    ground: d.AreaLoad | None = None
    roof: d.AreaLoad | None = None
    exposure: d.PositiveFactor = 1.0
    thermal: d.PositiveFactor = 1.0
    held: bool = False
    density: d.UnitWeight | None = None
    step_limit: d.PositiveFactor = 4.0
    kind: Literal["snow", "high-snow"] = "snow"


class Crane(Record, frozen=True):
    """An overhead crane on the two nodes `rails`. What its data sheet does not give is guessed, and reported."""

    rails: tuple[str, str]
    capacity: d.PositiveForce
    sides: tuple[str, str] | None = None
    bridge: d.PositiveForce | None = None
    crab: d.PositiveForce | None = None
    wheel_load: d.PositiveForce | None = None
    wheelbase: d.Size | None = None
    approach: d.Distance | None = None
    hoisting_class: Literal["HC1", "HC2", "HC3", "HC4"] | None = None
    hoisting_speed: d.Speed | None = None
    phi1: d.PositiveFactor = 1.1
    phi2: d.PositiveFactor | None = None
    phi5: d.PositiveFactor = 1.5
    skew: d.Share = 0.015
    runway: Literal["simple", "continuous"] = "simple"
    runway_weight: d.LineLoad = 0.0
    rail_height: d.Distance = 0.0
    group: str | None = None


class Site(Record, frozen=True):
    """`skin` lists the members behind the cladding, from the left foot over the roof to the right foot. The frame
    stands `frame` from a gable wall of a hall `length` long. The written cases in `replaced` take the place of the
    site's cases of those names, and those in `omitted` are left out. `copied` holds, for those of either that were
    changed in a dictionary, the checksum of the site's loads at that time."""

    length: d.Size | None = None
    frame: d.Distance | None = None
    ground_level: d.Length | None = None
    skin: tuple[str, ...] = ()
    roofing: d.AreaLoad = 0.0
    cladding: d.AreaLoad = 0.0
    imposed: d.AreaLoad = 0.0
    snow: Snow | None = None
    wind: Wind | None = None
    cranes: dict[str, Crane] = {}
    replaced: tuple[str, ...] = ()
    omitted: tuple[str, ...] = ()
    copied: dict[str, str] = {}


class CaseCopy(Record, frozen=True):
    """What the site gave to a case: so many `loads` with this `checksum`, and perhaps its `kind` and `group`."""

    loads: Annotated[int, Meta(ge=0)]
    checksum: str
    kind: str | None = None
    group: str | tuple[str, ...] = ()


class Snapshot(Record, frozen=True):
    """Written by `to_dict`, to tell later changes by: the `cases` that are copies of the site's, and the nodes and
    members that the site, the restraints and the limits name."""

    cases: dict[str, CaseCopy] = {}
    parts: tuple[str, ...] = ()
