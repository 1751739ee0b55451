"""The spring that knee-braced rails give a flange, against the solver."""

from classical import flange_bracing
from validation import Check, LogUniform
from validation.checks.twins import building as twins


def _by_solver(span: float, EI: float, reach: float, offset: float) -> float:
    points = {"A": (0, 0), "B": (reach, 0), "C": (span - reach, 0), "D": (span, 0)}
    members = {ends: twins.member(ends[0], ends[1], EI) for ends in ("AB", "BC", "CD")}
    members |= {"left brace": twins.bar("L", "B"), "right brace": twins.bar("R", "C")}
    supports = {"A": "pinned", "D": "roller", "L": "roller", "R": "roller"}
    model = twins.frame(points | {"L": (0, -offset), "R": (span, -offset)}, members, supports)
    result = twins.solve(model, twins.nodal("L", fx=1), twins.nodal("R", fx=-1))
    return 2 / result.displacement("L").ux


_RAIL = {"span": 640, "EI": 2100 * 935, "reach": 80, "offset": 80}
_TWIN = "One axially rigid rail with two rigid braces, whose feet are pushed together; a frame has two such rails."

CHECKS = [
    Check(
        id="frame.knee_braced_rail_spring",
        title="Lateral spring that knee-braced rails give a frame's inner flange",
        source="Bleich 1933, Abs. 82 C e",
        functions=[flange_bracing.knee_braced_rail_spring],
        formula=flange_bracing.knee_braced_rail_spring,
        twin=_by_solver,
        twin_text=_TWIN,
        ranges={"span": (4, 10), "EI": LogUniform(1e2, 1e5), "reach": (0.3, 1.8), "offset": (0.3, 1.5)},
    ),
    Check(
        id="frame.knee_braced_rail_spring/printed",
        kind="example",
        title="The wall rails of the 19 m hall as a spring, in t/cm",
        source="Bleich 1933, Abs. 82 C e",
        functions=[flange_bracing.knee_braced_rail_spring],
        formula=lambda: {"spring": flange_bracing.knee_braced_rail_spring(**_RAIL)},
        twin=lambda: {"spring": _by_solver(**_RAIL)},
        twin_text=_TWIN,
        printed={"spring": "2.30"},
    ),
]
