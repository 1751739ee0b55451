"""A load case along a chain, in a system's own axes: x along `axis`, y to its left, couples anticlockwise."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from validation.model_check.textbook.chain import Chain, support_axis
from validation.model_check.textbook.parts import Part
from validation.model_check.textbook.sheet import NOISE, NotCovered

GAUSS = "a partial or varying load is replaced by forces at its Gauss points, which is exact here"


class Force(NamedTuple):
    s: float
    force: complex
    couple: float
    label: str


class Line(NamedTuple):
    """Per length of a straight member. On a curved one `axes` is the model's, and says what it is per."""

    start: float
    end: float
    first: complex
    last: complex
    axes: str
    label: str


class Strain(NamedTuple):
    start: float
    end: float
    strain: float
    curvature: float
    label: str


class Shift(NamedTuple):
    s: float
    move: complex
    turn: float
    label: str


@dataclass(frozen=True)
class Strip:
    """One component of all the line loads on a stretch, over which it varies linearly."""

    start: float
    end: float
    first: float
    last: float
    label: str

    @property
    def uniform(self) -> bool:
        return abs(self.last - self.first) <= NOISE * abs(self.first)

    def at(self, s: float) -> float:
        return self.first + (self.last - self.first) * (s - self.start) / (self.end - self.start)

    def cut(self, s: float) -> list["Strip"]:
        margin = NOISE * (self.end - self.start)
        if not self.start + margin < s < self.end - margin:
            return [self]
        return [replace(self, end=s, last=self.at(s)), replace(self, start=s, first=self.at(s))]

    def resultants(self) -> list[tuple[float, float, float]]:
        """Intensity, length and position of the rectangle, or of the two triangles."""
        length = self.end - self.start
        if self.uniform:
            return [(self.first, length, self.start + length / 2)]
        return [(self.first, length / 2, self.start + length / 3), (self.last, length / 2, self.end - length / 3)]

    def gauss_forces(self, degree: int = 3) -> list[tuple[float, float]]:
        """Sizes and positions of forces that act exactly as the strip does on an influence line of this degree."""
        points, weights = np.polynomial.legendre.leggauss((degree + (not self.uniform)) // 2 + 1)
        half = (self.end - self.start) / 2
        places = (self.start + half * (1 + points)).tolist()
        return [(self.at(s) * weight * half, s) for s, weight in zip(places, weights.tolist(), strict=True)]


class Loads:
    """Loads at one place are added up, so it does not matter how the model splits or spells them."""

    def __init__(self, chain: Chain, case: str, axis: complex, skipped_nodes: Collection[str] = ()) -> None:
        self.chain, self._axis = chain, axis
        self.lines: list[Line] = []
        self.strains: list[Strain] = []
        self.shifts: list[Shift] = []
        self._forces: dict[float, Force] = {}
        self._marks = [*chain.nodes.values(), chain.length]
        self.gross = 0.0
        self._read(chain.model.cases[case], skipped_nodes)
        self.forces = [force for _, force in sorted(self._forces.items()) if force.force or force.couple]
        for force in self.forces:
            if force.couple and force.s in chain.released.values():
                raise NotCovered(force.label, "a couple at a hinge")

    @property
    def scale(self) -> float:
        """A force of the size of the loads, against which round-off is measured even if every result is zero."""
        length = self.chain.length
        gap = sum((abs(s.strain) + abs(s.curvature) * length) * (s.end - s.start) for s in self.strains)
        gap += sum(abs(shift.move) + abs(shift.turn) * length for shift in self.shifts)
        stiffest = max(part.EI for part in self.chain.parts) / length**3
        bar = self.chain.parts[0].section
        return self.gross + gap * (stiffest or bar.material.E * bar.A / length)

    def component(self, force: Force, direction: complex) -> float:
        value = (force.force * direction.conjugate()).real
        return value if abs(value) > NOISE * abs(force.force) else 0.0

    def strips(self, direction: complex, start: float, end: float, axes: str | None = None) -> list[Strip]:
        """The line loads' scalar product with `direction`, in as few strips as describe it."""
        lines = [line for line in self.lines if axes in (None, line.axes)]
        turned = direction.conjugate()
        given = [Strip(x.start, x.end, (x.first * turned).real, (x.last * turned).real, x.label) for x in lines]
        noise = NOISE * max((abs(q) for line in lines for q in (line.first, line.last)), default=0.0)
        given = [strip for strip in given if max(abs(strip.first), abs(strip.last)) > noise]
        slack = self.chain.slack
        inner = {s for strip in given for s in (strip.start, strip.end) if start + slack < s < end - slack}
        found: list[Strip] = []
        for a, b in pairwise([start, *sorted(inner), end] if end > start else []):
            here = [strip for strip in given if strip.start < (a + b) / 2 < strip.end]
            strip = Strip(a, b, sum(x.at(a) for x in here), sum(x.at(b) for x in here), labels(here))
            if max(abs(strip.first), abs(strip.last)) <= noise:
                continue
            if found and found[-1].end == a:
                joined = replace(found[-1], end=b, last=strip.last)
                if max(abs(joined.at(a) - q) for q in (found[-1].last, strip.first)) <= noise:
                    found[-1] = joined
                    continue
            found.append(strip)
        return found

    def refuse_gradients(self) -> None:
        if bent := [strain for strain in self.strains if strain.curvature]:
            raise NotCovered(labels(bent), "a temperature gradient")

    def _read(self, case: Any, skipped_nodes: Collection[str]) -> None:
        parts = {part.name: part for part in self.chain.parts}
        for part in self.chain.parts if case.self_weight else ():
            weight = -1j * part.section.A * (part.section.material.unit_weight or 0.0)
            self._add_line(part.start, part.end, weight, weight, "global", "the self weight")
        for count, load in enumerate(case.loads, 1):
            kind = load.__struct_config__.tag
            if kind not in ("nodal", "settlement", "point", "distributed", "temperature", "misfit"):
                raise NotCovered(f"load {count} ({kind})", "this kind of load")
            names = load.node if kind in ("nodal", "settlement") else load.member
            for name in (names,) if isinstance(names, str) else names:
                label = f"load {count} ({kind}, on {name!r})"
                if kind in ("nodal", "settlement"):
                    if name in self.chain.nodes and name not in skipped_nodes:
                        self._on_node(kind, load, name, label)
                elif name in parts:
                    self._on_member(kind, load, parts[name], label)

    def _on_node(self, kind: str, load: Any, node: str, label: str) -> None:
        s = self.chain.nodes[node]
        if kind == "nodal":
            self._add_force(s, complex(load.fx, load.fy), load.mz, label)
        else:
            move = complex(load.ux, load.uy) * support_axis(self.chain.model, node) / self._axis
            self.shifts.append(Shift(s, move, load.rz, label))

    def _on_member(self, kind: str, load: Any, part: Part, label: str) -> None:
        if kind == "misfit":
            self.strains.append(Strain(part.start, part.end, load.elongation / part.length, 0.0, label))
        elif kind == "temperature":
            alpha = part.section.material.alpha or 0.0
            curvature = alpha * load.gradient / part.section.h if load.gradient else 0.0
            self.strains.append(Strain(part.start, part.end, alpha * load.uniform, curvature, label))
        elif kind == "point":
            s = part.locate(load.at)
            turn = _tangent(part, s) if load.axes == "local" else 1.0
            self._add_force(self._snap(s), complex(load.fx, load.fy) * turn, load.mz, label)
        else:
            self._distributed(load, part, label)

    def _distributed(self, load: Any, part: Part, label: str) -> None:
        by_x = all(getattr(end, "x", None) is not None for end in load.span or (0.0,))
        if load.mz or load.span == "nodes" or (by_x and not isinstance(load.member, str) and len(load.member) > 1):
            raise NotCovered(label, "a distributed couple, or a load that reaches beyond one member")
        ends = [self._snap(part.locate(position)) for position in load.span or (0.0, part.length)]
        qx, qy = (q if isinstance(q, tuple) else (q, q) for q in (load.qx, load.qy))
        values, axes = [complex(x, y) for x, y in zip(qx, qy, strict=True)], load.axes
        if part.shape == "straight":
            t, axes = _tangent(part, part.start), "global"
            if load.axes == "local":
                values = [q * t for q in values]
            elif load.axes == "projected":
                values = [complex(q.real * abs(t.imag), q.imag * abs(t.real)) for q in values]
        if ends[0] > ends[1]:
            ends, values = ends[::-1], values[::-1]
        self._add_line(ends[0], ends[1], values[0], values[1], axes, label)

    def _add_line(self, start: float, end: float, first: complex, last: complex, axes: str, label: str) -> None:
        if end > start and (first or last):
            self.lines.append(Line(start, end, first / self._axis, last / self._axis, axes, label))
            self.gross += (abs(first) + abs(last)) * (end - start) / 2

    def _add_force(self, s: float, force: complex, couple: float, label: str) -> None:
        s = 0.0 if self.chain.closed and s == self.chain.length else s
        self.gross += abs(force) + abs(couple) / self.chain.length
        new = Force(s, force / self._axis, couple, label)
        if old := self._forces.get(s):
            new = Force(s, old.force + new.force, old.couple + couple, labels([old, new]))
        self._forces[s] = new

    def _snap(self, s: float) -> float:
        """Positions that differ by round-off become one, so that they can be compared exactly."""
        s = self.chain.snapped(min(max(s, 0.0), self.chain.length), self._marks)
        if s not in self._marks:
            self._marks.append(s)
        return s


def labels(loads: Iterable[Any]) -> str:
    names = list(dict.fromkeys(load.label for load in loads))
    return ", ".join(names[:3]) + (" and more" if len(names) > 3 else "")


def peel(strips: Sequence[Strip], start: float, end: float) -> tuple[float, list[Strip]]:
    """The uniform load that lies on the whole stretch, and the strips that are left."""
    edges = [start, *(s for strip in strips for s in (strip.start, strip.end)), end]
    if not strips or edges[::2] != edges[1::2] or not all(strip.uniform for strip in strips):
        return 0.0, list(strips)
    base = min((strip.first for strip in strips), key=abs)
    rest = [(strip, strip.first - base) for strip in strips]
    return base, [replace(strip, first=q, last=q) for strip, q in rest if abs(q) > NOISE * abs(base)]


def _tangent(part: Part, s: float) -> complex:
    """The member's own local x."""
    if part.shape == "circle":
        way = -1j * part.sweep * (part.point(s) - part.centre)
    else:
        way = part.chord * (1 + 4j * part.rise * (1 - 2 * (s - part.start) / part.extent) / part.extent)
    return way / abs(way) * (-1 if part.backwards else 1)
