"""First or second order: the hall's critical factor decides."""

import math
from typing import Any

from femcore.analysis.modal.stability import FIRST_ORDER_SUFFICES
from femcore.templates.draft import Draft
from femcore.templates.layout import Line


def choose_theory(draft: Draft, lines: list[Line], tables: dict[str, Any], factor: float) -> dict[str, Any]:
    """The tables that change."""
    due = factor < FIRST_ORDER_SUFFICES
    found = f"The critical factor is {math.floor(10 * factor) / 10:g}" if factor < math.inf else "Nothing can buckle"
    if draft.options.order == "1" or not (due or draft.options.order):
        if due:
            draft.warnings.append(f"{found}, below 10, so second order is due. Leave out order = 1, or give 2.")
        else:
            draft.assume(f"{found}, so first order will do. Look at it again if you change the sections or the loads.")
        return {}
    draft.assume(f"{found}{', below 10' * due}. The theory is of second order, with the frame leaning either way.")
    # Cautious: more columns, or taller ones, would lessen the lean.
    height = min(line.levels[-1] for line in lines if not line.pin_ended or draft.options.pin_ended == "all")
    lean = {"type": "sway", "angle": "EN 1993-1-1", "height": height, "columns": 2}
    return {"cases": tables["cases"] | {"lean": {"kind": "imperfection", "loads": [lean]}}, "analysis": {"order": 2}}
