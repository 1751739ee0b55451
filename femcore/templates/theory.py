"""First or second order, unless an order is asked for: the hall's critical factor decides."""

import math
from typing import Any

from femcore.analysis.modal.stability import FIRST_ORDER_SUFFICES
from femcore.templates.draft import Draft
from femcore.templates.layout import Line


def theory_tables(draft: Draft, lines: list[Line], cases: dict[str, Any], factor: float) -> dict[str, Any]:
    """The tables that change."""
    if not _counts_deflection(draft, factor):
        return {}
    # Cautious: more columns, or taller ones, would lessen the lean.
    height = min(line.levels[-1] for line in lines if not line.pin_ended or draft.options.pin_ended == "all")
    lean = {"type": "sway", "angle": "EN 1993-1-1", "height": height, "columns": 2}
    # Programs may set the order, or add a train, without knowing what the template chose.
    case = {"kind": "imperfection", "second_order_only": True, "loads": [lean]}
    analysis = {"order": int(draft.options.order)} if draft.options.order else {"order": 2, "moving": "first-order"}
    return {"cases": cases | {"initial_lean": case}, "analysis": analysis}


def state_theory(draft: Draft, factor: float) -> None:
    due = factor < FIRST_ORDER_SUFFICES
    found = f"the critical factor is {math.floor(10 * factor) / 10:g}" if factor < math.inf else "nothing can buckle"
    found = f"As generated, {found}"  # the sentence stays in the file when the sections change
    if _counts_deflection(draft, factor):
        theory = "counts large displacements" if draft.options.order == "3" else "is of second order"
        draft.assume(f"{found}{', below 10' * due}. The theory {theory}, with the frame leaning either way.")
    elif due:
        draft.warnings.append(f"{found}, below 10, so second order is due. Leave out order = 1, or give 2.")
    else:
        draft.assume(f"{found}, so first order will do. Look at it again if you change the sections or the loads.")


def _counts_deflection(draft: Draft, factor: float) -> bool:
    return draft.options.order in ("2", "3") or (draft.options.order is None and factor < FIRST_ORDER_SUFFICES)
