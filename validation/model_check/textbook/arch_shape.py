"""Whether curved members, with or without straight ones, are a tied or a two-hinged arch, and if not, why not."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from validation.model_check.textbook.chain import Chain, one_value
from validation.model_check.textbook.parts import Part
from validation.model_check.textbook.sheet import NoMatch


@dataclass(frozen=True)
class Arch:
    """An EA of None is inextensible; so is the tie of a two-hinged arch, which has none."""

    chain: Chain
    tie: Chain | None
    axis: complex
    circular: bool
    l: float
    f: float
    EI: float
    EA: float | None
    EA_tie: float | None

    def x(self, s: float) -> float:
        x = ((self.chain.point(s) - self.chain.point(0.0)) / self.axis).real
        return 0.0 if s == 0 else self.l if s == self.chain.length else min(max(x, 0.0), self.l)


def arch_of(chain: Chain, straight: Sequence[Part]) -> Arch:
    first = chain.parts[0]
    require_one_curve(chain, "arch")
    chord = chain.parts[-1].points[1] - first.points[0]
    if abs(chord.imag) > chain.fit:
        raise NoMatch(f"the springings are not level: they differ by {abs(chord.imag):.3g}")
    l, axis, circular = abs(chord), complex(math.copysign(1, chord.real)), first.shape == "circle"
    f = l / 2 * math.tan(sum(part.sweep for part in chain.parts) / 4) if circular else first.rise
    if circular and not l / 100 <= f <= l / 2 + chain.fit:
        raise NoMatch(f"the formula for a circular arch holds for a rise of 1/100 to 1/2 of the span, not {f / l:.3g}")
    if not (circular or first.secant):
        raise NoMatch('the formula for a parabolic arch takes I cos(slope) as constant (inertia = "secant"), not I')
    tie = _tie(chain, straight) if straight else None
    _require_supports(chain, tie)
    own = one_value(chain.parts, "EA", "within the arch, E A") if circular else math.inf
    stretch = sum(part.extent / part.EA for part in straight)
    f = min(f, l / 2) if circular else f
    return Arch(
        chain, tie, axis, circular, l, f, first.EI, None if math.isinf(own) else own, l / stretch if stretch else None
    )


def require_one_curve(chain: Chain, what: str) -> None:
    if len(chain.sides) > 1:
        first, second = chain.sides[0][0], chain.sides[1][0]
        reason = f"members {first.name!r} and {second.name!r} of the {what} do not lie on one circle"
        if first.shape == second.shape == "circle":
            reason += f": their centres are {abs(first.centre - second.centre):.3g} apart"
        raise NoMatch(reason)
    if chain.hinges:
        raise NoMatch(f"there is an extra hinge in the {what}, at {next(iter(chain.hinges))!r}")
    for part in chain.parts:
        if part.ground:
            raise NoMatch(f"member {part.name!r} of the {what} lies on a foundation")
        if part.secant and part.shape == "circle":
            raise NoMatch(f"the formula for a circular {what} takes I as constant, and in {part.name!r} it is not")
    one_value(chain.parts, "EI", f"within the {what}, E I")


def _tie(chain: Chain, straight: Sequence[Part]) -> Chain:
    springings = {chain.parts[0].nodes[0], chain.parts[-1].nodes[1]}
    nodes = [node for part in straight for node in part.nodes]
    if {node for node in nodes if nodes.count(node) == 1} != springings:
        raise NoMatch("the straight members are not a tie from one springing of the arch to the other")
    tie = Chain(chain.model, straight)
    if len(tie.sides) > 1 or tie.hinges or any(part.ground for part in straight):
        raise NoMatch("the tie is kinked, has a hinge between its ends, or lies on a foundation")
    for node in springings - chain.released.keys() - tie.released.keys():
        raise NoMatch(f"the tie is joined rigidly to the arch at {node!r}")
    return tie


def _require_supports(chain: Chain, tie: Chain | None) -> None:
    for line in (chain, tie) if tie else (chain,):
        for support in line.supports:
            if 0 < support.s < line.length:
                raise NoMatch(f"the arch has a support at {support.node!r}, which is not a springing")
            if support.clamped:
                raise NoMatch(f"the arch is fixed at {support.node!r}, and the formulas are for hinged springings")
    held = sorted(len(support.held) for support in chain.supports if support.holds(1j))
    if tie and held != [1, 2]:
        raise NoMatch("a tied arch must stand on a pin and a level roller")
    if not tie and held != [2, 2]:
        raise NoMatch("an arch without a tie must stand on two pins")
