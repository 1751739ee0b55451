"""Hand values beside the solver's, with the difference split into what the formulas neglect and what remains."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import femcore
from validation.model_check.textbook.parts import is_rigid
from validation.model_check.textbook.sheet import Sheet, System
from validation.model_check.twins import solve_quietly, twin_data

# Of the case's loads, or of its largest result of that kind. A geometry may be 1e-10 off and still match.
ROUND_OFF = 1e-8
ROUNDED = 2e-3  # the same, where the geometry fits only to within a millimetre


@dataclass(frozen=True)
class Comparison:
    """solver - hand = neglected + remainder."""

    symbol: str
    meaning: str
    unit: str
    hand: float
    solver: float
    neglected: float
    scale: float
    tolerance: float = ROUND_OFF

    @property
    def difference(self) -> float:
        return self.solver - self.hand

    @property
    def remainder(self) -> float:
        return self.difference - self.neglected

    @property
    def passed(self) -> bool:
        return abs(self.remainder) <= self.tolerance * self.scale


def neglected_strains(model: "femcore.Model", system: System) -> list[str]:
    """Those that the model has and the formulas have not."""
    stretches = not all(is_rigid(model, name) for name in system.rigid)
    return ["axial strain"] * stretches + ["shear strain"] * model.analysis.shear


def compare(
    model: "femcore.Model", results: "femcore.Results", system: System, sheets: Mapping[str, Sheet], tolerance: float
) -> dict[str, list[Comparison]]:
    """What is neglected comes from two fresh solves. Taken from `results`, it would swallow any error in them."""
    solves = []
    if sheets and neglected_strains(model, system):
        solves = [
            _solve(model, list(sheets), (), model.analysis.shear),
            _solve(model, list(sheets), system.rigid, False),
        ]
    force, length = model.units.force, model.units.length
    units = {"force": force, "length": length, "moment": f"{force} {length}"}
    found: dict[str, list[Comparison]] = {}
    for case, sheet in sheets.items():
        found[case] = []
        for quantity in sheet.quantities:
            peers = (abs(sheet.values[other.symbol]) for other in sheet.quantities if other.kind == quantity.kind)
            real, ideal = (quantity.read(solve[case]) for solve in solves) if solves else (0.0, 0.0)
            found[case].append(
                Comparison(
                    symbol=quantity.symbol,
                    meaning=quantity.meaning,
                    unit=units[quantity.kind],
                    hand=sheet.values[quantity.symbol] + 0.0,
                    solver=float(quantity.read(results[case])) + 0.0,
                    neglected=float(real - ideal),
                    scale=max(sheet.scales[quantity.kind], *peers, math.ulp(0.0)),
                    tolerance=tolerance,
                )
            )
    return found


def _solve(model: "femcore.Model", cases: Sequence[str], rigid: Sequence[str], shear: bool) -> "femcore.Results":
    data = twin_data(model, {name: model.cases[name] for name in cases})
    data["analysis"]["shear"] = shear
    for name in rigid:
        data["members"][name]["axial"] = "rigid"
    return solve_quietly(femcore.Model.from_dict(data))
