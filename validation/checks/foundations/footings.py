"""Checks of `classical.footings`."""

from dataclasses import asdict
from typing import Any

from classical import footings
from validation import Check, Erratum, Evidence
from validation.checks.twins.plates import on_bed
from validation.checks.twins.rounded import rounded

_SOURCE = "Bleich 1933, Abs. 75b"
_TWIN = "A rigid beam on a Winkler bed that takes no tension and is as stiff as the footing is wide."
_EXAMPLE = {"compression": 85000, "edge_distance": 92, "length": 400, "head_length": 100, "head_width": 250,
            "stem_width": 100}  # fmt: skip
_TABLE = {
    (1.5, 0.9): ("0.4926", "0.7417"),
    (2.0, 0.8): ("0.6316", "0.9500"),
    (2.6, 0.7): ("0.7812", "1.1523"),
    (3.4, 0.6): ("0.9674", "1.3612"),
    (3.0, 0.5): ("0.8095", "1.1667"),
    (3.8, 0.4): ("0.9445", "1.2810"),
    (1.2, 0.3): ("0.3866", "0.5883"),
    (4.0, 0.2): ("0.7879", "1.1000"),
}


def _pressures(found: dict[str, float]) -> dict[str, Any]:
    return {"pressures": [found["edge"], found["far_edge"]], "contact_length": found["contact_length"]}


def _t_twin(
    compression: float, edge_distance: float, length: float, head_length: float, head_width: float, stem_width: float
) -> dict[str, Any]:
    stations = [edge_distance - length, edge_distance - head_length, edge_distance]
    return _pressures(on_bed(stations, [stem_width, head_width], compression, 0.0))


def _row(xi: float, beta: float) -> footings.TCoefficients:
    return footings.t_shaped_coefficients(contact_ratio=xi, width_ratio=beta)


def _table() -> dict[str, Any]:
    return {f"{name} at {row}": value for row in _TABLE for name, value in asdict(_row(*row)).items()}


def _half_for_a_third() -> Evidence:
    row = _row(3.8, 0.4)
    misread = row.alpha - (3.8**2 / 2 - 3.8**2 / 3) / row.r
    # The load's distance that gives the contact length 3.8, from two solves that bracket it closely.
    low, high = (_t_twin(1, a, 5, 1, 1, 0.4)["contact_length"] for a in (0.944, 0.945))
    return Evidence(
        "alpha at xi = 3.8, beta = 0.4", float(misread), float(row.alpha), 0.944 + 0.001 * (3.8 - low) / (high - low)
    )


def _example() -> dict[str, Any]:
    nearest = footings.t_shaped_pressure(**_EXAMPLE | {"edge_distance": 94.45})
    solved = _pressures(asdict(footings.t_shaped_pressure(**_EXAMPLE)))
    return solved | {"p, nearest row": nearest.edge, "x, nearest row": nearest.contact_length}


CHECKS = [
    Check(
        id="footing.rectangular_pressure",
        title="Pressure under a rectangular footing, with and without lift-off",
        source=f"{_SOURCE}, foundations",
        functions=[footings.rectangular_pressure],
        twin_text=_TWIN,
        formula=lambda ratio, **footing: _pressures(
            asdict(footings.rectangular_pressure(moment=ratio * footing["compression"] * footing["length"], **footing))
        ),
        twin=lambda ratio, compression, length, width: _pressures(
            on_bed([-length / 2, length / 2], [width], compression, ratio * compression * length)
        ),
        ranges={"ratio": (0, 0.47), "compression": (50, 2000), "length": (1.5, 5), "width": (1, 3)},
        edges=[{"ratio": 1 / 6}],
    ),
    Check(
        id="footing.t_shaped_pressure",
        title="Pressure under a T-shaped footing",
        source=f"{_SOURCE}, Tafel 108",
        functions=[footings.t_shaped_pressure],
        twin=_t_twin,
        twin_text=_TWIN,
        formula=lambda **footing: _pressures(asdict(footings.t_shaped_pressure(**footing))),
        ranges={
            "compression": (50, 2000),
            "edge_distance": (0.2, 1.5),
            "length": (3, 5),
            "head_length": (0.6, 1.5),
            "head_width": (2, 3),
            "stem_width": (0.6, 2),
        },
        errata=[
            Erratum(
                place=f"{_SOURCE}, second equation before Tafel 108",
                reads="xi^2/2 as the first term",
                right="xi^2/3, as the table itself has it",
                unsafe=False,
                nature="misprint",
                evidence=_half_for_a_third,
                tolerance=1e-6,
            )
        ],
    ),
    Check(
        id="footing.t_shaped_pressure/table",
        kind="example",
        title="Entries of Table 108, by (xi, beta)",
        source=f"{_SOURCE}, Tafel 108",
        functions=[footings.t_shaped_coefficients],
        formula=_table,
        sort="printed numbers",
        twin_text="The printed table: one entry from each column.",
        printed=rounded(
            0.0003,
            "Alpha is a difference of rounded terms.",
            {f"alpha at {row}": alpha for row, (alpha, _) in _TABLE.items()},
        )
        | rounded(0.0001, "The table cuts off some last digits.", {f"r at {row}": r for row, (_, r) in _TABLE.items()}),
        errata=[
            Erratum(
                place=f"{_SOURCE}, Tafel 108, xi = 3.2, beta = 0.5",
                reads="alpha = 0.8740, r = 1.2290",
                right="alpha = 0.8604, r = 1.2219",
                unsafe=False,
                nature="minor",
                evidence=lambda: Evidence(
                    "contact length at alpha = 0.8740",
                    3.2,
                    float(
                        footings.t_shaped_pressure(
                            compression=1, edge_distance=0.874, length=5, head_length=1, head_width=1, stem_width=0.5
                        ).contact_length
                    ),
                    _t_twin(1, 0.874, 5, 1, 1, 0.5)["contact_length"],
                ),
            )
        ],
    ),
    Check(
        id="footing.example_t_shaped",
        kind="example",
        title="A T-shaped footing under 85 t",
        source=f"{_SOURCE}, example to Tafel 108",
        functions=[footings.t_shaped_pressure],
        formula=_example,
        twin=lambda: _t_twin(**_EXAMPLE),
        twin_text=_TWIN,
        printed={"p, nearest row": "2.65", "x, nearest row": "380"},
        errata=[
            Erratum(
                place=f"{_SOURCE}, example to Tafel 108",
                reads="p = 2.65 kg/cm2, from the row alpha = 0.9445",
                right="p = 2.70 kg/cm2 at the footing's own alpha = 0.92",
                unsafe=True,
                nature="minor",
                evidence=lambda: Evidence(
                    "p, kg/cm2", 2.65, _example()["pressures"][0], _t_twin(**_EXAMPLE)["pressures"][0]
                ),
            )
        ],
    ),
]
