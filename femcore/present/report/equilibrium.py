"""The report's check of the loads against what the supports and the ground give back."""

from dataclasses import replace

from femcore.present.report.calculation import Calculation
from femcore.present.table import Column, Notice, Table
from femcore.present.text import counted
from femcore.present.units import own_unit

TOLERANCE = 1e-6
_MOST_ROWS = 8


def equilibrium(calculation: Calculation) -> list[Table | str]:
    results, structure = calculation.results, calculation.structure
    names = [*structure.cases, *structure.data.combinations] if structure.is_linear else results
    found = {name: structure.equilibrium.of(results[name]) for name in names if name in results}
    trains = "Wheel trains have no single position, and are not part of this check." * bool(structure.paths)
    if not found:
        return []
    worst = max(found.values(), key=lambda balance: balance.error)
    keys = ("fx", "fy", "mz")[: len(worst.loads)]
    columns = [
        Column(f"{side} {key}", own_unit(structure.units, key).symbol) for key in keys for side in ("load", "support")
    ]
    table = Table("", [Column("result"), *columns, Column("misfit", ""), Column("residual", "")])
    for name, (loads, supports, error) in found.items():
        errors = (f"{each:.0e}" if each else "0" for each in (error, results[name].residual))
        sums = (value for pair in zip(loads, supports, strict=True) for value in pair)
        table.add([name, *sums, *errors], rank=error)
    passed = all(balance.error <= TOLERANCE for balance in found.values())
    verdict = (
        f"{'In' if passed else 'NOT in'} equilibrium. Over {counted(len(found), 'result')}, loads and supports differ "
        f"by at most {worst.error:.0e} of the forces' size; the limit is {TOLERANCE:.0e}."
    )
    table.note = (
        "The loads are added up from the input, apart from the solver. The supports include the ground's pressure. "
        "The residual is the largest force out of balance at any node, over the largest force. "
    ) + ("Moments are about the first node." if len(keys) == 3 else
         "Moments are left out, since links, cables or second-order theory change the lever arms.")  # fmt: skip
    if len(found) > _MOST_ROWS:
        note = f"{table.note} Listed are those with the greatest misfit."
        table = replace(table.cut(_MOST_ROWS, ""), note=note)
    return [Notice(verdict, "pass" if passed else "fail"), table, trains]
