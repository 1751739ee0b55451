"""Checks of `classical.column_bases`; the worked bases are in `column_base_examples`."""

from dataclasses import asdict
from typing import Any

from classical import column_bases as bases
from validation import Check, Choice, Erratum, Evidence
from validation.checks.twins import building as twins
from validation.checks.twins.plates import anchored, designed, on_bed
from validation.checks.twins.rounded import rounded
from validation.engine.check import Range

SOURCE = "Bleich 1933, Abs. 75b"
ON_BED = "A rigid beam on a Winkler bed that takes no tension, with a spring n F for the anchors."
TILTED = (
    "A rigid beam on a bed that takes no tension is tilted to the chosen stresses, then scaled to balance the load."
)
_TABLE = {
    (35, 700): ("0.428", "0.156", "1.167"),
    (40, 400): ("0.600", "0.104", "1.250"),
    (15, 200): ("0.529", "0.306", "1.214"),
    (50, 800): ("0.484", "0.099", "1.192"),
    (50, 1200): ("0.385", "0.119", "1.147"),
    (60, 600): ("0.600", "0.069", "1.250"),
}
# In kg and cm. The moments are large enough for the anchors to pull throughout.
_DESIGNS: dict[str, Range] = {
    "compression": (0, 4e4),
    "moment": (5e6, 2e7),
    "width": (40, 70),
    "concrete_stress": (25, 60),
    "steel_stress": (400, 1200),
    "anchor_to_end": (0, 20),
}
# The hall column's plate under the loads that always pull its anchors.
_HALL_PLATE = {"width": 45.0, "anchor_to_axis": 97.5, "anchor_to_edge": 205.0, "anchor_area": 40.5}
_HALL_LOAD = (21200.0, 58.89e5)


def _coefficients(concrete: float, steel: float) -> bases.PlateCoefficients:
    return bases.plate_coefficients(concrete_stress=concrete, steel_stress=steel)


def _table_slip(concrete: float, text: float, right: str) -> Erratum:
    return Erratum(
        place=f"{SOURCE}, Tafel 107, sigma_b = {concrete}, sigma_e = 1200",
        reads=f"k1 = {text}",
        right=f"k1 = {right}",
        unsafe=text < float(right),
        nature="minor",
        evidence=lambda: Evidence(
            "k1",
            float(text),
            float(_coefficients(concrete, 1200).k1),
            designed(0, 1, 1, concrete, 1200, 0)["anchor_to_edge"] ** 2,
        ),
    )


def _unanchored(eccentricity: float, **plate: float) -> dict[str, Any]:
    found = bases.design_unanchored_plate(moment=eccentricity * plate["compression"], **plate)
    return asdict(found)


def unanchored_twin(
    eccentricity: float,
    compression: float,
    width: float,
    concrete_stress: float,
    anchor_to_axis: float,
    anchor_to_end: float,
) -> dict[str, float]:
    """A trial plate with the load 10 from its edge; the pressure falls in proportion as that distance grows."""
    trial = on_bed([-50.0, 10.0], [width], compression, 0.0)
    growth = trial["edge"] / concrete_stress
    lever = twins.solve(
        twins.beam([anchor_to_axis + eccentricity]), twins.nodal("n1", mz=-0.1 * compression * eccentricity)
    )
    to_edge = anchor_to_axis + eccentricity + 10 * growth
    return {
        "contact_length": trial["contact_length"] * growth,
        "anchor_to_edge": to_edge,
        "length": to_edge + anchor_to_end,
        "nominal_anchor_force": -lever.reaction("n0").fy,
    }


def _reduced(relief: float, **design: Any) -> Any:
    short = bases.design_anchored_plate(**design)
    long = bases.design_anchored_plate(**design | {"concrete_stress": relief * design["concrete_stress"]})
    return bases.reduced_anchor_force(
        anchor_force=short.anchor_force, designed_length=short.anchor_to_edge, built_length=long.anchor_to_edge
    )


def _kern(load: float, position: float) -> dict[str, Any]:
    cases = bases.governing_cases(
        permanent_compression=_HALL_LOAD[0],
        permanent_moment=_HALL_LOAD[1],
        compressions=load,
        moments=load * position * 215,
        length=215,
    )
    first = bases.anchored_plate(compression=cases.pressure_compression, moment=cases.pressure_moment, **_HALL_PLATE)
    second = bases.anchored_plate(compression=cases.anchor_compression, moment=cases.anchor_moment, **_HALL_PLATE)
    return {"pressure": first.pressure, "anchor_force": second.anchor_force}


def _kern_twin(load: float, position: float) -> dict[str, float]:
    both = [anchored(_HALL_LOAD[0] + n, _HALL_LOAD[1] + n * position * 215, **_HALL_PLATE) for n in (0, load)]
    return {name: max(found[name] for found in both) for name in ("pressure", "anchor_force")}


def _bearer_twin(force_per_anchor: float, overhang: float, width: float, spacing: float | None) -> dict[str, float]:
    if spacing is None or spacing > 2 * overhang:
        model = twins.beam([overhang, overhang], supports={0: None, 1: "fixed", 2: None})
    else:
        model = twins.beam([overhang, spacing, overhang], supports={0: None, 1: "pinned", 3: None})
    result = twins.solve(model, twins.distributed(list(model["members"]), qy=-width))
    pressure = force_per_anchor / result.reaction("n1").fy
    extremes = [result.member(name).extreme("M") for name in model["members"]]
    return {"pressure": pressure, "moment": pressure * max(max(m.max.value, -m.min.value) for m in extremes)}


def _pad_twin(
    compression: float, moment: float, anchor_to_axis: float, pad_to_axis: float, column_depth: float
) -> dict[str, float]:
    load = twins.point("s0", anchor_to_axis, fy=-compression, mz=-moment)
    result = twins.solve(twins.beam([anchor_to_axis + pad_to_axis]), load)
    faces = [abs(result.member("s0").M(anchor_to_axis + side * column_depth / 2)) for side in (-1, 1)]
    return {"anchor_force": -result.reaction("n0").fy, "pad_force": result.reaction("n1").fy, "moment": max(faces)}


CHECKS = [
    Check(
        id="base.anchored_plate_stresses",
        title="Bearing pressure and anchor force under a given base plate",
        source=f"{SOURCE}, eq. (10)-(12)",
        functions=[bases.anchored_plate],
        formula=lambda **plate: asdict(bases.anchored_plate(**plate)),
        twin=anchored,
        twin_text=ON_BED,
        ranges={
            "compression": (-1e4, 1e5),
            "moment": (2e6, 2e7),
            "width": (30, 100),
            "anchor_to_axis": (40, 100),
            "anchor_to_edge": (120, 250),
            "anchor_area": (10, 100),
            "modular_ratio": (6, 15),
        },
        valid=lambda compression, moment, anchor_to_axis, anchor_to_edge, **_: (
            moment > compression * (0.68 * anchor_to_edge - anchor_to_axis)
        ),
        edges=[{"compression": 0.0}],
    ),
    Check(
        id="base.anchored_plate_design",
        title="Plate length and anchor force for chosen stresses",
        source=f"{SOURCE}, eq. (5)-(8)",
        functions=[bases.design_anchored_plate, bases.plate_coefficients],
        formula=lambda **design: asdict(bases.design_anchored_plate(**design)),
        twin=designed,
        twin_text=TILTED,
        ranges=_DESIGNS | {"anchor_to_axis": Choice([None, 30.0, 60.0]), "modular_ratio": (12, 18)},
        valid=lambda moment, compression, **_: moment > 350 * compression,  # or the anchors may stay slack
    ),
    Check(
        id="base.anchored_plate_design/table",
        kind="example",
        title="Entries of Table 107, by (sigma_b, sigma_e)",
        source=f"{SOURCE}, Tafel 107",
        functions=[bases.plate_coefficients],
        sort="printed numbers",
        formula=lambda: {f"{name} at {row}": v for row in _TABLE for name, v in asdict(_coefficients(*row)).items()},
        twin_text="The printed table: one entry from each column.",
        printed=rounded(
            0.0006,
            "The table cuts off 3/7 as 0.428.",
            {
                f"{name} at {row}": text
                for row, texts in _TABLE.items()
                for name, text in zip(("alpha", "k1", "k2"), texts, strict=True)
            },
        ),
        errata=[_table_slip(20, 0.521, "0.536"), _table_slip(15, 0.895, "0.891")],
    ),
    Check(
        id="base.unanchored_plate",
        title="The plate that needs no anchor tension",
        source=f"{SOURCE}, eq. (9)",
        functions=[bases.design_unanchored_plate],
        formula=_unanchored,
        twin=unanchored_twin,
        twin_text="A rigid beam on a bed that takes no tension, scaled to the pressure; a lever for the anchors.",
        ranges={
            "eccentricity": (30, 150),
            "compression": (2e4, 2e5),
            "width": (60, 100),
            "concrete_stress": (35, 60),
            "anchor_to_axis": (100, 150),
            "anchor_to_end": (0, 20),
        },
    ),
    Check(
        id="base.governing_load_cases",
        kind="approximate",
        title="The anchor force scaled to a longer plate",
        source=SOURCE,
        functions=[bases.reduced_anchor_force],
        formula=_reduced,
        twin=lambda relief, **design: designed(**design | {"concrete_stress": relief * design["concrete_stress"]})[
            "anchor_force"
        ],
        twin_text=f"{TILTED} The longer plate is the one whose pressure is `relief` times the allowed one.",
        ranges=_DESIGNS | {"relief": (0.7, 1), "compression": (0, 2.5e4), "moment": (1e7, 2e7)},
        samples=25,
        band=(-1e-9, 0.54),
        edges=[
            {
                "compression": 2.5e4,
                "moment": 1e7,
                "width": 40,
                "concrete_stress": 25,
                "steel_stress": 1200,
                "anchor_to_end": 20,
                "relief": 0.7,
            }
        ],
        unsafe="low",
        reason="Only the lever arm is scaled; on a longer plate the column's weight also relieves the anchors more.",
    ),
    Check(
        id="base.governing_load_cases/kern",
        kind="approximate",
        title="The kern rule for the governing combinations",
        source=SOURCE,
        functions=[bases.governing_cases, bases.anchored_plate],
        formula=_kern,
        twin=_kern_twin,
        twin_text=f"{ON_BED} The hall column's base, with and without a load `position` plate lengths from the axis.",
        ranges={"load": (1e3, 2.5e4), "position": (-0.5, 1)},
        samples=20,
        edges=[{"load": 2.5e4, "position": position} for position in (-1e-6, 0.25 + 1e-6)],
        band={"pressure": (-0.044, 1e-9), "anchor_force": (-0.077, 1e-9)},
        unsafe="low",
        reason="The true kern of the bearing area and the anchors is wider than the strip from the centre to l/4.",
    ),
    Check(
        id="base.anchor_bearer",
        title="The cross-beam that holds the anchors",
        source=f"{SOURCE}, eq. (13), (14)",
        functions=[bases.anchor_bearer],
        formula=lambda **bearer: asdict(bases.anchor_bearer(**bearer)),
        twin=_bearer_twin,
        twin_text="A beam with overhangs on its anchors, under a uniform pressure scaled to the anchor force.",
        ranges={
            "force_per_anchor": (2e3, 4e4),
            "overhang": (15, 45),
            "width": (8, 20),
            "spacing": Choice([None, 10.0, 30.0, 60.0]),
        },
        errata=[
            Erratum(
                place=f"{SOURCE}, eq. (14)",
                reads="M = Z e^2/(2 (2 e + f)), with the Z that is one anchor's force in eq. (13)",
                right="Z in eq. (14) is the force in both anchors, as the missing figure may say",
                unsafe=True,
                nature="misprint",
                evidence=lambda: Evidence(
                    "M for 10 t an anchor, e = f = 30 cm, t cm",
                    10 * 30**2 / (2 * 90),
                    float(bases.anchor_bearer(force_per_anchor=10, overhang=30, width=10, spacing=30).moment),
                    _bearer_twin(10, 30, 10, 30)["moment"],
                ),
            )
        ],
    ),
    Check(
        id="base.two_pad_foot",
        title="A foot beam on one pad and one anchor",
        source="Bleich 1933, Abs. 76",
        functions=[bases.two_pad_foot],
        formula=lambda **foot: asdict(bases.two_pad_foot(**foot)),
        twin=_pad_twin,
        twin_text="A beam on two supports, loaded at the column's axis.",
        ranges={
            "compression": (0, 50),
            "moment": (5100, 12000),
            "anchor_to_axis": (50, 120),
            "pad_to_axis": (50, 100),
            "column_depth": (10, 80),
        },
    ),
]
