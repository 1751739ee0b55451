"""A case or a combination in symbols. Loads along a member are sums of Macaulay's terms."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

from classical.force_method import Force
from validation.derivation.frame import Frame, NotCoveredError, Table, Vector, refuse_other_keys
from validation.derivation.ratios import Ratio

_FORCES = ("fx", "fy", "mz")
_KEYS = {
    "nodal": ("node", *_FORCES),
    "point": ("member", "at", "axes", "level", *_FORCES),
    "distributed": ("member", "qx", "qy", "mz", "span", "axes", "level"),
    "area": ("member", "qx", "qy", "span", "axes", "level"),
    "temperature": ("member", "uniform", "gradient"),
    "misfit": ("member", "elongation"),
    "settlement": ("node", "ux", "uy", "rz"),
}


class Load(NamedTuple):
    """What has come onto a piece up to the fraction ξ of its length is (fx, fy, mz)·<ξ - at>^order/order!.

    So order 0 is a concentrated load, 1 a uniform one and 2 a rising one. <…> is zero where it would be negative.
    """

    at: Ratio
    order: int
    fx: Ratio
    fy: Ratio
    mz: Ratio


class Loading:
    """`strains` are a member's free strain under "N" and its free curvature under "M"."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self._algebra = frame, frame.algebra
        self.on_nodes: dict[str, Any] = {}
        self.on_pieces: dict[str, list[Load]] = defaultdict(list)
        self.strains: dict[tuple[str, str], Any] = defaultdict(int)
        self.settlements: dict[Force, Any] = defaultdict(int)

    def add_named(self, name: str) -> None:
        frame, read = self._frame, self._algebra.read
        written = frame.tables.get("combinations", {})
        factors = {name: 1} if name in frame.model.cases else written.get(name) or frame.model.combinations[name]
        for case, factor in factors.items():
            if case not in frame.tables.get("cases", {}):
                raise NotCoveredError(case, "loads that travel or that follow from the site; write them as a case")
            table = frame.tables["cases"][case]
            for member in frame.bars if table.get("self_weight") else ():
                bar = frame.bars[member]
                weight = frame.property_of(bar.section, "unit_weight") * frame.property_of(bar.section, "A")
                down = 0, -read(factor) * weight * bar.length, 0
                self._add_line(member, read(0), read(1), down, down)
            for index, load in enumerate(table.get("loads", ())):
                self._add(load, read(factor), f"cases.{case}.loads[{index}]")

    def add_nodal(self, node: str, wrench: Any) -> None:
        self.on_nodes[node] = tuple(a + b for a, b in zip(self.on_nodes.get(node, (0, 0, 0)), wrench, strict=True))

    def add_point(self, member: str, at: Ratio, wrench: Any) -> None:
        name = piece_at(self._frame, member, at)
        piece = self._frame.pieces[name]
        self.on_pieces[name].append(Load((at - piece.first) / (piece.last - piece.first), 0, *wrench))

    def resultants(self) -> dict[str, Any]:
        """Of each piece's loads, with their moment about its start."""
        found = {}
        for name, loads in self.on_pieces.items():
            (dx, dy), total = piece_chord(self._frame, name), [self._algebra.number(0)] * 3
            for at, order, fx, fy, mz in loads:
                amount = (1 - at) ** order / math.factorial(order)
                lever = 1 - (1 - at) / (order + 1)
                parts = fx, fy, mz + lever * (dx * fy - dy * fx)
                total = [so_far + amount * part for so_far, part in zip(total, parts, strict=True)]
            found[name] = tuple(total)
        return found

    def _add(self, load: Table, factor: Ratio, place: str) -> None:
        kind = load["type"]
        if kind not in _KEYS:
            raise NotCoveredError(place, f"a load of type {kind}")
        refuse_other_keys(load, ("type", *_KEYS[kind]), place)
        if isinstance(load.get("span"), str):
            raise NotCoveredError(f"{place}.span", "loads on rigid arms")

        if kind == "area":
            kind, factor = "distributed", factor * self._algebra.read(self._frame.tables["spacing"])

        def amount(key: str, end: int = 0) -> Ratio:
            given = load.get(key, 0)
            return factor * self._algebra.read(given[end] if isinstance(given, list) else given)

        targets = load[_KEYS[kind][0]]
        targets = [targets] if isinstance(targets, str) else targets
        for name in targets:
            if kind == "nodal":
                self.add_nodal(name, map(amount, _FORCES))
            elif kind == "settlement":
                for force, key in zip(_FORCES, ("ux", "uy", "rz"), strict=True):
                    self.settlements[Force(name, force)] += amount(key)
            elif kind == "point":
                wrench = self._in_global_axes(name, load.get("axes"), *map(amount, _FORCES))
                self.add_point(name, self._frame.fraction(name, load["at"]), wrench)
            elif kind == "distributed":
                span = load.get("span", ({"fraction": 0}, {"fraction": 1}))
                first, last = (self._frame.fraction(name, position) for position in span)
                ends = [
                    [amount(key, end) * self._frame.bars[name].length for key in ("qx", "qy", "mz")] for end in (0, 1)
                ]
                self._add_line(name, first, last, *(self._in_global_axes(name, load.get("axes"), *end) for end in ends))
            elif kind == "misfit":
                self.strains[name, "N"] += amount("elongation") / self._frame.bars[name].length
            else:
                self._add_temperature(name, amount("uniform"), amount("gradient"))

    def _add_temperature(self, member: str, uniform: Ratio, gradient: Ratio) -> None:
        section = self._frame.bars[member].section
        alpha = self._frame.property_of(section, "alpha")
        self.strains[member, "N"] += alpha * uniform
        if gradient:
            self.strains[member, "M"] -= alpha * gradient / self._frame.property_of(section, "h")

    def _in_global_axes(self, member: str, axes: str | None, fx: Ratio, fy: Ratio, mz: Ratio) -> Any:
        bar, size = self._frame.bars[member], self._algebra.abs
        cos, sin = (way / bar.length for way in bar.chord)
        if axes == "local":
            return fx * cos - fy * sin, fx * sin + fy * cos, mz
        return (fx and fx * size(sin), fy and fy * size(cos), mz) if axes == "projected" else (fx, fy, mz)

    def _add_line(self, member: str, first: Ratio, last: Ratio, at_first: Any, at_last: Any) -> None:
        """The intensities are per whole length of the member. The stretch may reach past its ends."""
        ordered = self._algebra.is_ordered
        if first == last:
            return
        slopes = [(b - a) / (last - first) for a, b in zip(at_first, at_last, strict=True)]
        low, high = (first, last) if ordered(first, last) else (last, first)
        for name, piece in self._frame.pieces.items():
            if piece.member != member or ordered(high, piece.first) or ordered(piece.last, low):
                continue
            share = piece.last - piece.first
            edges = [(1, low if ordered(piece.first, low) else piece.first)]
            edges += [(-1, high)] if high != piece.last and ordered(high, piece.last) else []
            for sign, edge in edges:
                at = (edge - piece.first) / share
                level = (sign * share * (a + slope * (edge - first)) for a, slope in zip(at_first, slopes, strict=True))
                self.on_pieces[name].append(Load(at, 1, *level))
                if any(slopes):
                    self.on_pieces[name].append(Load(at, 2, *(sign * share**2 * slope for slope in slopes)))


def piece_at(frame: Frame, member: str, at: Ratio) -> str:
    """The piece that holds a fraction of a member; on a node, the one after it."""
    first, *others = (name for name, piece in frame.pieces.items() if piece.member == member)
    return next((name for name in others[::-1] if frame.algebra.is_ordered(frame.pieces[name].first, at)), first)


def piece_chord(frame: Frame, name: str) -> Vector:
    piece = frame.pieces[name]
    (dx, dy), share = frame.bars[piece.member].chord, piece.last - piece.first
    return dx * share, dy * share
