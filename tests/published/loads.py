"""Wind and snow by EN 1991

These values come from the functions in `femcore.eurocode`. Pressures are in kN/m² and lengths in m. No published
example was found for crane loads.
"""

from femcore.eurocode import snow, wind
from tests.published.problem import published

PRINTED = {"relative": 5e-3, "absolute": 1e-3}
PART_3 = "Steel Buildings in Europe, Single-Storey Steel Buildings, part 3"


@published("Wind on a gable wall", f"{PART_3}, appendix B", **PRINTED)
def gable_wall():
    """The hall is 8 m high, in terrain III, with vb = 26 m/s."""
    peak, zones = wind.peak_pressure(26, "III", 8), wind.side_wall_zones(32, 60, 8)
    for symbol, printed in {"qb": "0.4225", "kr": "0.215", "cr": "0.706", "ce": "1.56", "qp": "0.659"}.items():
        yield symbol, printed, getattr(peak, symbol)
    yield "e", "16", wind.zone_size(32, 8)
    for zone, printed in {"A": "3.2", "B": "12.8", "C": "44"}.items():
        yield f"Length of zone {zone}", printed, zones[zone]


@published("Wind on the long walls", "Access Steel SX016a, as KPK_Calcs quotes it", **PRINTED)
def long_walls():
    """The hall is 7.3 m high and 30 m wide, in terrain II, with vb = 26 m/s."""
    qp, walls = wind.peak_pressure(26, "II", 7.3).qp, wind.walls(7.3, 30)
    yield from [("qp", "0.911", qp), ("Zone D", "0.638", qp * walls["D"]), ("Zone E", "-0.273", qp * walls["E"])]


@published("Snow on a slope and at a step", f"{PART_3}, appendix A", **PRINTED)
def snow_loads():
    """The ground's snow is sk = 0.65."""
    yield "Load on a slope of 8.5°", "0.52", snow.roof_load(snow.slope_coefficient(8.5), 0.65)
    for height, keys, length in ((3, {"upper_pitch": 8.5, "slope_width": 5}, "6"), (4.25, {}, "8.5")):
        drift = snow.step_drift(height, 10, 40, 0.65, **keys)
        yield f"Step of {height} m: μ", "4", drift.peak
        yield f"Step of {height} m: length of the drift", length, drift.length
