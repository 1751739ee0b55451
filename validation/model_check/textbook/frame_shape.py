"""Whether a line of straight members is a symmetric portal or gable frame, and if not, why not."""

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise

from validation.model_check.textbook.chain import Chain, one_value, same
from validation.model_check.textbook.sheet import NoMatch


@dataclass(frozen=True)
class Frame:
    """`corners` is the s of the left foot A, the eaves B, the ridge or midspan C, the eaves D and the right foot E."""

    chain: Chain
    axis: complex
    system: str
    l: float
    h: float
    f: float
    EIr: float
    EIc: float
    corners: tuple[float, float, float, float, float]

    def place(self, s: float) -> complex:
        """From the left foot, in the frame's axes."""
        _, B, C, D, E = self.corners
        if s <= B or s >= D:
            return complex(0.0, self.h * s / B) if s <= B else complex(self.l, self.h * (E - s) / (E - D))
        return complex(self.l * (s - B) / (D - B), self.h + self.f * (1 - abs(s - C) / (C - B)))


def frame_of(chain: Chain) -> Frame:
    _require_outline(chain)
    sides = chain.sides
    legs = [side[-1].points[1] - side[0].points[0] for side in (sides[0], sides[-1])]
    axis = -1j * legs[0] / abs(legs[0])
    fit = chain.fit_of(legs[0])
    origin = sides[0][0].points[0]
    B, *ridge, D, E = ((side[-1].points[1] - origin) / axis for side in sides)
    if abs(E.real - D.real) > fit or D.real <= 0 or E.imag > D.imag:
        raise NoMatch("the legs are not parallel, or not on one side of the roof")
    if abs(abs(legs[0]) - abs(legs[1])) > fit:
        raise NoMatch(f"the legs are unequal: {abs(legs[0]):.12g} and {abs(legs[1]):.12g} long")
    if abs(E.imag) > fit * (1 + E.real / B.imag):  # a leg's error in direction grows along the span
        raise NoMatch(f"the feet are not level: they differ by {abs(E.imag):.3g}")
    for C in ridge:
        node = sides[1][-1].nodes[1]
        if abs(C.real - E.real / 2) > fit:
            raise NoMatch(f"the ridge {node!r} lies {abs(C.real - E.real / 2):.3g} off the middle")
        if C.imag < B.imag:
            raise NoMatch(f"the roof falls towards {node!r}")
    eaves = sides[0][-1].end, sides[-1][0].start
    middle = sides[1][-1].end if ridge else chain.snapped(sum(eaves) / 2, chain.nodes.values(), chain.fit)
    system = _system(chain, middle)
    EIr, EIc = _stiffnesses(chain, system)
    rise = ridge[0].imag - B.imag if ridge else 0.0
    return Frame(chain, axis, system, E.real, B.imag, rise, EIr, EIc, (0.0, eaves[0], middle, eaves[1], chain.length))


def _require_outline(chain: Chain) -> None:
    if chain.closed:
        raise NoMatch("the members form a closed frame")
    if len(chain.sides) not in (3, 4):
        if not chain.hinges:  # named first, since straightening a kink would not cure it
            for side in chain.sides:
                one_value(side, "EI", "along a straight line, E I")
        kinks = {b[0].nodes[0]: abs(cmath.phase(b[0].chord / a[-1].chord)) for a, b in pairwise(chain.sides)}
        node = min(kinks, key=kinks.__getitem__)
        reason = f"the members form {len(chain.sides)} straight lines, where a beam has 1, a portal 3 and a gable 4"
        if kinks[node] < 0.01:
            reason += (
                f". They kink by only {math.degrees(kinks[node]):.2g} degrees at node {node!r}: if they are meant to"
                " run straight there, give its coordinates to the millimetre"
            )
        raise NoMatch(reason)
    for part in chain.parts:
        if part.ground:
            raise NoMatch(f"member {part.name!r} of the frame lies on a foundation")


def _system(chain: Chain, middle: float) -> str:
    for support in chain.supports:
        if 0 < support.s < chain.length:
            raise NoMatch(f"the frame has a support at {support.node!r}, which is not a foot")
    feet = {support.node: support for support in chain.supports if len(support.held) == 2}
    for node in (chain.parts[0].nodes[0], chain.parts[-1].nodes[1]):
        if node not in feet:
            raise NoMatch(f"the foot {node!r} is neither pinned nor fixed")
    fixed = [node for node, foot in feet.items() if foot.clamped]
    if len(fixed) == 1:
        raise NoMatch(f"the foot {fixed[0]!r} is fixed and the other is pinned")
    for node, s in chain.hinges.items():
        if fixed or s != middle:
            allowed = "a frame with fixed feet has none" if fixed else "a third hinge must be in the middle of the roof"
            raise NoMatch(f"there is an extra hinge at {node!r}: {allowed}")
    return "fixed" if fixed else "three_hinged" if chain.hinges else "pinned"


def _stiffnesses(chain: Chain, system: str) -> tuple[float, float]:
    """Of the roof and the columns. With three hinges they do not matter, and may vary."""
    roof = [part for side in chain.sides[1:-1] for part in side]
    if system == "three_hinged":
        return roof[0].EI, chain.parts[0].EI
    left, right = (one_value(side, "EI", "within a leg, E I") for side in (chain.sides[0], chain.sides[-1]))
    if not same(left, right):
        raise NoMatch(f"the legs are unequal: their E I is {left:.12g} and {right:.12g}")
    return one_value(roof, "EI", "within the roof, E I"), left
