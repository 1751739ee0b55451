"""The overhead-line rules of 1930, in kg and cm."""

from typing import Any

import numpy as np

from classical import conductors
from validation import Check
from validation.checks.twins.building import Table
from validation.checks.twins.cables import Strung, hang, secant_root
from validation.checks.twins.rounded import rounded

_SOURCE = "Bleich 1933, Abs. 105; V.S.F. 1930"
_MATERIALS = {
    "copper": {"allowed_stress": 1900, "endurance": 3400, "E": 1.3e6, "unit_weight": 0.0089},
    "bronze": {"allowed_stress": 3000, "endurance": 5200, "E": 1.3e6, "unit_weight": 0.00865},
    "aluminium": {"allowed_stress": 800, "endurance": 1200, "E": 0.56e6, "unit_weight": 0.0027},
}
_ICE = 0.636 / 93  # the printed load on the 95 mm2 conductor, over its true area


def _loads() -> Table:
    ice, earth_wire_ice = conductors.ice_load(diameter=[12.5, 9])
    wind, earth_wire_wind = 220 * conductors.wind_load(diameter=[12.5, 9])
    upper, lower = conductors.wind_on_pylon(solid_area=[8.48 * (0.12 + 1.4 * 0.05), 7.72 * (0.15 + 1.4 * 0.06)])
    return {"ice": ice, "ice_on_span": 220 * ice, "earth_wire_ice": 220 * earth_wire_ice} | {
        "earth_wire_wind": earth_wire_wind,
        "wind_on_four_with_insulators": 4 * (wind + 15),
        "upper_pylon_with_arms": upper + 50,
        "lower_pylon": lower,
        "pressure_above_40_m": conductors.wind_on_pylon(solid_area=2, above_40_m=True) / (1.5 * 2),
    }


def _limit_spans() -> Table:
    spans = {name: conductors.limit_span(ice=_ICE, **material) / 100 for name, material in _MATERIALS.items()}
    return spans | {"copper, more ice": conductors.limit_span(ice=1.5 * _ICE, **_MATERIALS["copper"]) / 100}


def _limit_span_twin(allowed_stress: float, endurance: float, E: float, unit_weight: float, ice: float = _ICE) -> float:
    def overstress(span: float, layers: int, limit: float) -> Any:
        line = Strung(span, 0, E, unit_weight + ice, allowed_stress)
        end = hang(line, unit_weight + layers * ice).reaction("A")
        return np.hypot(end.fx, end.fy) - limit

    span = secant_root(lambda span: overstress(span, 1, 1.05 * allowed_stress), 50000, 80000)
    if overstress(span, 2, endurance) > 0:
        span = secant_root(lambda span: overstress(span, 2, endurance), span / 3, span / 2)
    return span / 100


CHECKS = [
    Check(
        id="cable.conductor_loads",
        kind="rule",
        title="Ice and wind on conductors and pylons",
        source=f"{_SOURCE}, sections 8 and 15",
        functions=[conductors.ice_load, conductors.wind_load, conductors.wind_on_pylon],
        formula=_loads,
        sort="printed numbers",
        twin_text="The loads of the book's suspension pylon, on spans of 220 m.",
        printed={"ice": "0.636", "ice_on_span": "140", "earth_wire_ice": "119", "earth_wire_wind": "124"}
        | {
            "wind_on_four_with_insulators": "748",
            "upper_pylon_with_arms": "352",
            "lower_pylon": "339",
            "pressure_above_40_m": "150",
        },
    ),
    Check(
        id="cable.conductor_loads/spacing",
        kind="rule",
        title="Least distance between conductors",
        source="Bleich 1933, Abs. 105, eq. (1)",
        functions=[conductors.conductor_spacing],
        formula=lambda: {
            "per_root_of_sag": conductors.conductor_spacing(sag=9, voltage=0) / 3,
            "kilovolts_per_metre": 50 / conductors.conductor_spacing(sag=0, voltage=50),
        },
        sort="printed numbers",
        twin_text="The rule's two printed coefficients only: the book works no example.",
        printed={"per_root_of_sag": "0.75", "kilovolts_per_metre": "150"},
    ),
    Check(
        id="cable.conductor_limit_span",
        kind="rule",
        title="Limit spans of 95 mm2 conductors",
        source=f"{_SOURCE}, sections 7 and 8, Tables I and II",
        functions=[conductors.limit_span],
        formula=_limit_spans,
        twin=lambda: (
            {name: _limit_span_twin(**material) for name, material in _MATERIALS.items()}
            | {"copper, more ice": _limit_span_twin(**_MATERIALS["copper"], ice=1.5 * _ICE)}
        ),
        twin_text="A search for the span, in m, at which an elastic catenary's end tension meets either limit.",
        band={
            "copper": (-0.0015, -0.0014),
            "bronze": (-0.0024, -0.0023),
            "aluminium": (-0.0057, -0.0056),
            "copper, more ice": (-0.0015, -0.0014),
        },
        reason="The formula neglects the stretch in the weight, and finds the doubly iced state by the parabola.",
        printed=rounded(5, "the table is rounded to 10 m", copper="760", bronze="1220", aluminium="190"),
    ),
]
