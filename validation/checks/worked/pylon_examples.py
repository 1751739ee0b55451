"""The book's two worked pylons, in t and m. Their panel layout is lost, so the diagonals' lever arms are inputs."""

from typing import Any

import numpy as np

from classical import pylons
from validation import Check, Erratum, Evidence
from validation.checks.masts.pylons import square_walls_twin
from validation.checks.twins.building import Table, beam, point, solve
from validation.checks.twins.rounded import UNTRACED, rounded

_HEIGHTS = np.array([16.20, 15.50, 13.00, 11.96, 3.86])
_SECTIONS = np.array([7.72, 0.0])
_DEPTHS = 9.59 + 16.20 - _HEIGHTS  # below the apex
_LEVER_ARMS = np.array([10.22, 15.70, 21.84])
_ABOVE_CUT = np.arange(5) < np.array([[3], [4], [5]])
_AT_LOWER_ARM = np.array([0, 0, 1, 0, 0])
_WIND = np.array([0.124, 0.374, 0.748, 0.352, 0.339])
_PULLS = np.array([0.730, 2.40, 4.80, 0, 0])
_CROSS_WIND = np.array([0, 0, 0, 0.50, 0.47])
_FUNCTIONS: list[Any] = [
    pylons.overturning_moment,
    pylons.corner_leg_force,
    pylons.diagonal_force,
    pylons.torsion_wall_shares,
]


def _moments(loads: Any) -> Any:
    return pylons.overturning_moment(loads=loads, heights=_HEIGHTS, at=_SECTIONS)


def _moments_twin(loads: Any) -> Any:
    cantilever = beam([_HEIGHTS[0]], supports={0: "fixed", 1: None})
    forces = [point("s0", height, fy=load) for load, height in zip(loads, _HEIGHTS, strict=True)]
    return solve(cantilever, *forces).member("s0").M(_SECTIONS)


def _diagonals(wall_loads: Any) -> Any:
    return pylons.diagonal_force(loads=wall_loads * _ABOVE_CUT, depths=_DEPTHS, lever_arm=_LEVER_ARMS)


def _numbered(**values: Any) -> Table:
    return {f"{name}{k}": value for name, row in values.items() for k, value in enumerate(row, 1)}


def _suspension() -> Table:
    moments = _moments(_WIND)
    legs = pylons.corner_leg_force(moment=moments, weight=[3.452, 4.052], width=[0.856, 1.21])
    # The printed diagonals carry on the author's wall shear of 3.46 t.
    diagonals = _diagonals(_WIND / 2 + 3.46 * _AT_LOWER_ARM)
    weight, pull = pylons.overturning_moment(loads=[[0.39 / 2], [1.805]], heights=2.80)
    chord = weight / 0.70 + 0.37 / 2
    arm = {"arm_tie": weight / 0.68, "arm_chord": chord, "arm_chord_broken": pull / 0.60 + chord}
    return _numbered(M=moments, S=legs, D=diagonals) | arm


def _shear_evidence() -> Evidence:
    corrected = pylons.torsion_wall_shares(pull=0.903, arm=4, a=0.62, b=0.62).near
    return Evidence("shear in the near wall, t", 3.46, float(corrected), square_walls_twin(0.903, 4, 0.62)["near"])


def _strain() -> Table:
    pull, wind = _moments(_PULLS), _moments(_CROSS_WIND)
    legs = pylons.corner_leg_force(moment=pull, cross_moment=wind, weight=[3.32, 4.52], width=[0.872, 1.237])
    shear = pylons.torsion_wall_shares(pull=1.805, arm=4, a=0.63, b=0.63).near
    arm = pylons.overturning_moment(loads=[1, 1], heights=[1.30, 3.70])
    return _numbered(M=pull, Mw=wind, S=legs, D=_diagonals(_PULLS / 2), Db=_diagonals(shear * _AT_LOWER_ARM)) | {
        "Q": shear,
        "arm_weight": 0.30 / 2 * arm / 0.70,
        "arm_pull": 1.805 * arm / 0.72,
        "arm_diagonal": pylons.diagonal_force(loads=[1.805] * 2, depths=[1.40, 3.80], lever_arm=2.80),
    }


def _strain_twin() -> Table:
    return _numbered(M=_moments_twin(_PULLS), Mw=_moments_twin(_CROSS_WIND)) | {
        "Q": square_walls_twin(1.805, 4, 0.63)["near"]
    }


CHECKS = [
    Check(
        id="pylon.example_suspension",
        kind="example",
        title="16.2 m suspension pylon under wind and a broken conductor",
        source="Bleich 1933, Abs. 105, example 1",
        functions=_FUNCTIONS,
        formula=_suspension,
        twin=lambda: _numbered(M=_moments_twin(_WIND)),
        twin_text="A cantilever under the five wind loads.",
        printed={"M1": "9.403", "D2": "3.44", "D3": "2.64", "arm_chord": "0.96", "arm_chord_broken": "9.39"}
        | rounded(0.01, UNTRACED, M2="23.041", S1="-6.35", S2="-10.53", D1="5.05", arm_tie="0.81"),
        errata=[
            Erratum(
                place="Abs. 105, example 1, largest wall shear",
                reads="0.903 * 4.00 / (2 * 0.62) + 0.903 / 2 = 3.46 t, which the author carries into the diagonals.",
                right="The sum is 3.36 t, and the diagonals take 4.92, 3.36 and 2.59 t.",
                unsafe=False,
                nature="minor",
                evidence=_shear_evidence,
            )
        ],
    ),
    Check(
        id="pylon.example_strain",
        kind="example",
        title="The same pylon as a strain pylon",
        source="Bleich 1933, Abs. 105, example 2",
        functions=_FUNCTIONS,
        formula=_strain,
        twin=_strain_twin,
        twin_text="A cantilever in each direction, and rigid plan bracing on four walls.",
        printed={"Mw1": "2.12", "Mw2": "7.79", "S1": "-30.83", "D1": "4.55", "D3": "2.13", "Q": "6.63"}
        | {"Db2": "5.40", "Db3": "3.88", "arm_weight": "1.07", "arm_diagonal": "3.35"}
        | rounded(0.012, UNTRACED, M1="50.20", M2="111.42", S2="-49.31", D2="2.97", Db1="8.29")
        | rounded(0.03, "the book's own 1.805 * 5.00 / 0.72 is 12.53", arm_pull="12.56"),
    ),
]
