"""Checks of `classical.curved_flanges`."""

from dataclasses import asdict
from typing import Any

import numpy as np

from classical import curved_flanges as flanges
from classical.knees import curved_bar_stress
from validation import Check, Erratum, Evidence, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.knees import flange_strip, integral
from validation.checks.twins.rounded import UNTRACED, rounded

_SOURCE = "Bleich 1933, Abs. 73a"
_STRIP = "A strip across the flange: a cantilever of EI = E d^3/12 on a bed E d/r^2, under the load sigma_m d/r."
_STATIONS = np.linspace(0, 1, 6)
_IP40_RADII = {"outer": 93.7, "inner": 56.3}
_TABLE = {
    0.1: ("0.994", "0.297"), 0.2: ("0.977", "0.580"), 0.3: ("0.950", "0.836"), 0.4: ("0.917", "1.056"),
    0.5: ("0.878", "1.238"), 0.6: ("0.838", "1.382"), 0.7: ("0.800", "1.495"), 0.8: ("0.762", "1.577"),
    0.9: ("0.726", "1.636"), 1.0: ("0.693", "1.677"), 1.1: ("0.663", "1.703"), 1.2: ("0.636", "1.721"),
    1.3: ("0.611", "1.728"), 1.4: ("0.589", "1.732"), 1.5: ("0.569", "1.732"), 2.0: ("0.495", "1.707"),
    3.0: ("0.414", "1.671"), 4.0: ("0.367", "1.680"), 5.0: ("0.334", "1.700"),
}  # fmt: skip


def _flange(
    slenderness: float, outstand: float, thickness: float, stress: float, cover: float, pitch: float
) -> dict[str, Any]:
    shape = {"outstand": outstand, "thickness": thickness, "radius": outstand**2 / (slenderness * thickness)}
    flange = flanges.curved_flange(stress=stress, **shape)
    return asdict(flange) | {
        "kappa": flanges.curved_flange_stress_ratio(at=outstand * _STATIONS, **shape),
        "faying": flanges.faying_shear(
            root_moment=flange.root_moment, thickness=thickness, cover=cover * thickness, pitch=pitch
        ),
    }


def _flange_twin(
    slenderness: float, outstand: float, thickness: float, stress: float, cover: float, pitch: float
) -> dict[str, Any]:
    radius = outstand**2 / (slenderness * thickness)
    values, strip = flange_strip(outstand, thickness, radius, stress)
    # The fasteners take the whole bending force of the plates beyond the faying surface, at the root.
    curvature = values["root_moment"] / (thickness**3 / 12)
    faying = pitch * integral(lambda y: curvature * y, thickness * (0.5 - cover), thickness / 2)
    return values | {"kappa": 1 + strip.uy(outstand * _STATIONS) / (stress * radius), "faying": faying}


def _table() -> dict[str, Any]:
    found = flanges.curved_flange(outstand=1, thickness=1, radius=1 / np.array([*_TABLE, 2.89]))
    widths = {f"width at {ratio}": width for ratio, width in zip([*_TABLE, 2.89], found.width_ratio, strict=True)}
    return widths | {f"bending at {ratio}": value for ratio, value in zip(_TABLE, found.bending_ratio, strict=False)}


def _one_outstand() -> Evidence:
    flange = flanges.curved_flange(outstand=12.2, thickness=2.6, radius=56.3)
    twin, _ = flange_strip(12.2, 2.6, 56.3)
    return Evidence(
        "S/sigma_m of an I P 40, cm2", float(2.6 * 12.2 * flange.width_ratio), float(flange.force), twin["force"]
    )


def _ip40_flange(side: str) -> flanges.CurvedFlange:
    return flanges.curved_flange(outstand=12.2, thickness=2.6, radius=_IP40_RADII[side])


def _ip40_edges(outer_width: float, inner_width: float) -> tuple[dict[str, float], Any]:
    """Constants and edge stresses of the I P 40 with narrowed flanges; as in the book, J stands in for Z."""
    lost = 60 - outer_width - inner_width
    area = 209 - 2.6 * lost
    shift = (outer_width - inner_width) * 2.6 * 18.7 / area
    inertia = 60640 - lost * (40**3 - 34.8**3) / 24 - area * shift**2
    edges = curved_bar_stress(
        axial=0, moment=1680, area=area, section_function=inertia, radius=75 + shift, fibre=[20 - shift, -20 - shift]
    )
    return {"F": area, "J": inertia, "r": 75 + shift}, edges


def _ip40() -> dict[str, Any]:
    """The book's chain, from its own effective widths."""
    (values, narrowed), (_, whole) = _ip40_edges(25.2, 22.4), _ip40_edges(30, 30)
    for (side, radius), edge, even_edge in zip(_IP40_RADII.items(), narrowed, whole, strict=True):
        flange = _ip40_flange(side)
        bending = flange.bending_ratio * abs(edge) * 18.7 / 20
        force = abs(even_edge) * 18.7 / 20 * 12.2 * 2.6
        even = flanges.uniform_outstand_bending(outstand_force=force, radius=radius, outstand=12.2, thickness=2.6)
        found = {
            "width_ratio": flange.width_ratio, "bending_ratio": flange.bending_ratio, "edge": edge, "bending": bending,
            "equivalent": flanges.largest_strain_stress(first=bending, second=-abs(edge)),
            "even edge": even_edge, "even bending": even.stress,
            "even radial": flanges.flange_deviation(flange_force=force, radius=radius, web_thickness=1.4).radial_load,
            "even equivalent": flanges.largest_strain_stress(first=even.stress, second=-abs(even_edge), poisson=0.3),
        }  # fmt: skip
        values |= {f"{side} {name}": value for name, value in found.items()}
    return values


def _ip40_twin() -> dict[str, Any]:
    strips = {side: flange_strip(12.2, 2.6, radius)[0] for side, radius in _IP40_RADII.items()}
    return {f"{side} {name}": strips[side][name] for side in strips for name in ("width_ratio", "bending_ratio")}


def _deviation(force: float, radius: float, outstand: float, tangential: float, **_: float) -> dict[str, Any]:
    found = flanges.flange_deviation(
        flange_force=force, radius=radius, web_thickness=1.4, pitch=7, tangential_force=tangential
    )
    bent = flanges.uniform_outstand_bending(outstand_force=force, radius=radius, outstand=outstand, thickness=2)
    return asdict(found) | {"moment": bent.moment}


def _deviation_twin(force: float, radius: float, outstand: float, tangential: float, sides: int) -> dict[str, Any]:
    angles = np.linspace(0, np.pi / 2, sides + 1)
    corners = radius * np.c_[np.cos(angles), np.sin(angles)]
    bars = [f"{i}-{i + 1}" for i in range(sides)] + [f"centre-{i + 1}" for i in range(sides)]
    points = {str(i): corner for i, corner in enumerate(corners)} | {"centre": (0, 0)}
    last = corners[-1] - corners[-2]
    fx, fy = force * last / np.hypot(*last)
    ring = twins.solve(
        twins.truss(points, bars, {"0": "pinned", "centre": "pinned"}), twins.nodal(str(sides), fx=fx, fy=fy)
    )
    radial = -ring.member("centre-1").N(0.0) / np.hypot(*last)
    strip = twins.beam([outstand], supports={0: "fixed", 1: None})
    return {
        "radial_load": radial,
        "web_stress": radial / 1.4,
        "fastener_force": abs(complex(7 * radial, tangential)),
        "moment": twins.solve(strip, twins.distributed("s0", qy=-radial / outstand)).reaction("n0").mz,
    }


def _riveted() -> dict[str, Any]:
    # Flange force, radius, web, pitch, N_t; the outstand's force, width and thickness; the cover; rivets in a pitch.
    examples = {
        "1": (198.0, 200, 1.4, 7.0, 2.19, 198 * 52.6 / 158.4, 14.2, 4.8, 2.4, 1),
        "2": (299.8, 130, 1.6, 7.2, 3.78, 80.7 * 1.22, 16.0, 7.5, 3.0, 2),
    }
    values: dict[str, Any] = {}
    for number, (force, radius, web, pitch, tangential, share, b, d, cover, rivets) in examples.items():
        found = flanges.flange_deviation(
            flange_force=force, radius=radius, web_thickness=web, pitch=pitch, tangential_force=tangential
        )
        bent = flanges.uniform_outstand_bending(outstand_force=share, radius=radius, outstand=b, thickness=d)
        faying = flanges.faying_shear(root_moment=bent.moment, thickness=d, cover=cover)
        results = asdict(found) | {"bending": bent.stress, "T": faying, "rivet shear": faying * pitch / (rivets * 4.15)}
        values |= {f"{name} {number}": value for name, value in results.items()}
    return values | {
        "bearing 2": values["fastener_force 2"] / (2 * 1.6 * 2.3),
        "equivalent 1": flanges.largest_strain_stress(first=-1.25, second=values["bending 1"]),
        "equivalent 2": flanges.largest_strain_stress(first=-1.16, second=-values["web_stress 2"]),
    }


_CHAIN = "The book interpolates in Table 106 and rounds each step of the chain."

CHECKS = [
    Check(
        id="knee.curved_flange_effective_width",
        title="Effective width and transverse bending of a curved flange",
        source=f"{_SOURCE}, eq. (26)-(35)",
        formula=_flange,
        twin=_flange_twin,
        twin_text=_STRIP,
        functions=[flanges.curved_flange, flanges.curved_flange_stress_ratio, flanges.faying_shear],
        ranges={
            "slenderness": LogUniform(0.01, 30),
            "outstand": (5, 20),
            "thickness": (1, 4),
            "stress": (0.2, 2),
            "cover": (0.2, 0.8),
            "pitch": (5, 15),
        },
        errata=[
            Erratum(
                place=f"{_SOURCE}, eq. (31)",
                reads="S = sigma_m d b', for S defined as the force in both outstands",
                right="S = 2 sigma_m d b'",
                unsafe=True,
                nature="minor",
                remark="The width ratio of eq. (32), which is what a design uses, is not affected.",
                evidence=_one_outstand,
            )
        ],
    ),
    Check(
        id="knee.curved_flange_effective_width/table",
        kind="example",
        title="Table 106, by b^2/(r d)",
        source=f"{_SOURCE}, Tafel 106, and Abs. 74a, example 3",
        functions=[flanges.curved_flange],
        formula=_table,
        sort="printed numbers",
        twin_text="The printed table.",
        printed=rounded(
            0.002,
            UNTRACED,
            {
                f"{name} at {ratio}": text
                for ratio, texts in _TABLE.items()
                for name, text in zip(("width", "bending"), texts, strict=True)
            },
        )
        | {"width at 2.89": "0.42", "bending at 5.0": "1.70"},
    ),
    Check(
        id="knee.example_flange_ip40",
        kind="example",
        title="A curved I P 40 with reduced flange widths",
        source=f"{_SOURCE}, example after Tafel 106",
        formula=_ip40,
        twin=_ip40_twin,
        twin_text=_STRIP,
        functions=[flanges.curved_flange, flanges.uniform_outstand_bending, flanges.largest_strain_stress],
        printed={
            "F": "177",
            "J": "4.924e4",
            "r": "75.8",
            "outer even radial": "0.172",
            "inner even radial": "0.342",
            "outer equivalent": "1.01",
            "outer even equivalent": "1.10",
            "inner even equivalent": "2.04",
        }
        | rounded(0.001, "The book adds two rounded terms.", {"outer even edge": "-0.544", "inner even edge": "0.649"})
        | rounded(0.009, "The book rounds up 1.557, itself 0.005 high from its chain.", {"inner equivalent": "1.56"})
        | rounded(
            0.005,
            _CHAIN,
            {
                "outer width_ratio": "0.834",
                "inner width_ratio": "0.687",
                "outer bending_ratio": "1.393",
                "inner bending_ratio": "1.682",
                "outer edge": "-0.648",
                "inner edge": "0.854",
                "outer bending": "0.844",
                "inner bending": "1.343",
                "outer even bending": "0.932",
                "inner even bending": "1.850",
            },
        ),
        errata=[
            Erratum(
                place=f"{_SOURCE}, example after Tafel 106",
                unsafe=False,
                nature="minor",
                reads="2 * 0.834 * 12.2 + 5.6 = 25.2 cm, which the later numbers carry",
                right="26.0 cm",
                evidence=lambda: Evidence(
                    "effective width of the outer flange, cm",
                    25.2,
                    float(24.4 * _ip40_flange("outer").width_ratio + 5.6),
                    24.4 * _ip40_twin()["outer width_ratio"] + 5.6,
                ),
            )
        ],
    ),
    Check(
        id="knee.flange_deviation_force",
        title="Radial force of a curved flange on web, fasteners and outstands",
        source=f"{_SOURCE}, eq. (25), and Abs. 74a, eq. (40)-(42)",
        formula=_deviation,
        twin=_deviation_twin,
        functions=[flanges.flange_deviation, flanges.uniform_outstand_bending],
        twin_text="A polygon of bars on radial spokes, pulled along its last side; a cantilever for the outstand.",
        ranges={
            "force": (-300, 300),
            "radius": (30, 300),
            "outstand": (5, 20),
            "tangential": (0, 5),
            "sides": Integers(2, 12),
        },
    ),
    Check(
        id="knee.example_riveted_flanges",
        kind="example",
        title="Rivet and web checks of two curved riveted flanges",
        source="Bleich 1933, Abs. 74a, examples 1 and 2",
        formula=_riveted,
        sort="printed numbers",
        functions=[
            flanges.flange_deviation,
            flanges.uniform_outstand_bending,
            flanges.faying_shear,
            flanges.largest_strain_stress,
        ],
        twin_text="None: fastener arithmetic.",
        printed={
            "radial_load 1": "0.99",
            "fastener_force 1": "7.27",
            "web_stress 1": "0.71",
            "bending 1": "0.61",
            "rivet shear 1": "1.23",
            "equivalent 1": "1.40",
            "radial_load 2": "2.31",
            "bending 2": "0.65",
            "T 2": "1.16",
            "rivet shear 2": "1.01",
        }
        | rounded(0.003, "The book rounds the outstand's load to 0.33.", {"T 1": "0.731"})
        | rounded(0.035, "The book rounds p_r to 2.31 before multiplying by the pitch.", {"fastener_force 2": "17.06"})
        | rounded(
            0.01,
            "The book rounds p_r up to 2.31, and the quotient up again.",
            {"web_stress 2": "1.45", "bearing 2": "2.32", "equivalent 2": "1.16"},
        ),
    ),
]
