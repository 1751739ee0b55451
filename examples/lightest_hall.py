"""The lightest pair of profiles for a gable hall, within a stress and a deflection limit.

Run it with `python lightest_hall.py`. It makes no code check: buckling, for one, is not looked at.
"""

from typing import Any

import femcore

HALL = {"span": 20, "eaves": 6, "base": "fixed", "steel": "S235"}
COLUMNS = [f"HEA {size}" for size in (220, 240, 260, 280, 300, 320, 340, 360)]
RAFTERS = [f"IPE {size}" for size in (300, 330, 360, 400, 450, 500)]
STRESS_LIMIT = 235e3  # kN/m², under the ultimate combinations
SAG_LIMIT = 20 / 300  # m, under the characteristic ones


def lightest(stress_limit: float, sag_limit: float, workers: int | None = None) -> dict[str, Any] | None:
    """The row of the lightest hall within both limits, if there is one."""
    table = femcore.sweep(
        "gable",
        vary={"column": COLUMNS, "rafter": RAFTERS},
        fixed=HALL,
        results={"weight": "weight", "stress": "ULS.*.stress.abs", "sag": "SLS-characteristic.rafter*.uy.abs"},
        workers=workers,
        progress=True,
    )
    solved = (row for row in table.rows if row["status"] == "ok")
    within = (row for row in solved if row["stress"] <= stress_limit and row["sag"] <= sag_limit)
    return min(within, key=lambda row: row["weight"], default=None)


if __name__ == "__main__":
    best = lightest(STRESS_LIMIT, SAG_LIMIT)
    if best is None:
        raise SystemExit("No pair of these profiles is within the limits.")
    print(f"Columns {best['column']} and rafters {best['rafter']}: {best['weight'] / 9.80665:.2f} t a frame")
    print(f"Stress {best['stress'] / 1e3:.0f} MPa, sag {best['sag'] * 1e3:.0f} mm")
