"""A model's structure in symbols: its members' lengths and flexibilities, its supports and its springs."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise
from typing import Any

import femcore
from classical.force_method import Force, Member, Restraint
from femcore.model.shapes import geometry
from validation.derivation.algebra import Algebra
from validation.derivation.ratios import Ratio
from validation.engine.discovery import InputError

Table = Mapping[str, Any]
Vector = tuple[Ratio, Ratio]

COVERED = "Formulas cover straight prismatic members with hinges, springs and ties, in linear first-order theory."
_ENDS = ("start", "end")
_HELD = {"fixed": ("ux", "uy", "rz"), "pinned": ("ux", "uy"), "roller": ("uy",)}
_DIMENSIONS = ("h", "b", "tw", "tf", "t", "diameter", "r", "b_bottom", "tf_bottom")
_NAMES = {"arc": "a curved member", "haunches": "a haunch", "foundation": "ground", "only": "a part that acts one way"}


class NotCoveredError(InputError):
    def __init__(self, place: str, what: str) -> None:
        super().__init__(f"{place}: no formula can be derived with {what}. {COVERED}")


def refuse_other_keys(table: Table, known: Collection[str], place: str) -> None:
    for key in table:
        if key not in known:
            raise NotCoveredError(f"{place}.{key}", _NAMES.get(key, f"`{key}`"))


@dataclass(frozen=True)
class Bar:
    """A member, whole. `stiffness` holds EA, EI and GAs under the section force that each answers."""

    start: Vector
    chord: Vector
    length: Ratio
    section: str
    stiffness: Mapping[str, Ratio]
    rigid: Collection[str]


@dataclass(frozen=True)
class Piece:
    """The part of a member between two nodes, which runs from `first` to `last`, as fractions of its length."""

    member: str
    first: Ratio
    last: Ratio


class Frame:
    """`flexibility` is that of each spring, by the force in it."""

    def __init__(self, model: femcore.Model, algebra: Algebra) -> None:
        self.model, self.algebra, self.tables = model, algebra, model.to_dict(derived=False)
        self.bars: dict[str, Bar] = {}
        self.pieces: dict[str, Piece] = {}
        self.members: dict[str, Member] = {}
        self.restraints: dict[Force, Restraint] = {}
        self.flexibility: dict[Force, Ratio] = {}
        self._constants: dict[tuple[str, float], Ratio] = {}
        if model.analysis.order != 1:
            raise NotCoveredError("analysis.order", f"order = {model.analysis.order}")
        refuse_other_keys(self.tables.get("analysis", {}), ("order", "shear", "axial"), "analysis")
        self.nodes = {name: self._node(name) for name in self.tables["nodes"]}
        for name, table in self.tables["members"].items():
            self._add_pieces(name, table)
        for name, table in self.tables.get("supports", {}).items():
            held = dict.fromkeys(_HELD[table], "fixed") if isinstance(table, str) else table
            self._add_restraints(name, held, f"supports.{name}", name, None)
        for name, table in self.tables.get("links", {}).items():
            self._add_restraints(f"link {name}", table, f"links.{name}", *table["nodes"])

    def bar(self, name: str) -> Bar:
        if name not in self.bars:
            self.bars[name] = self._read_bar(name, self.tables["members"][name])
        return self.bars[name]

    def fraction(self, member: str, position: Any) -> Ratio:
        """Any form of position, as a fraction of the member's length."""
        bar, read = self.bar(member), self.algebra.read
        if not isinstance(position, dict):
            return read(position) / bar.length
        if "fraction" in position:
            return read(position["fraction"])
        axis = int("y" in position)
        return (read(position["xy"[axis]]) - bar.start[axis]) / bar.chord[axis]

    def property_of(self, section: str, key: str) -> Ratio:
        """Of a section or its material. One that no parameter sets gets a symbol too, which may then cancel."""
        table, found = self.tables["sections"][section], self.model.section_properties(section)
        of_material = key in ("E", "G", "alpha", "unit_weight")
        given = self.tables.get("materials", {}).get(table["material"], {}) if of_material else table
        is_shaped = not of_material and "shape" in table and not (key == "As" and key in table)
        if is_shaped and any(isinstance(table.get(size), str) for size in _DIMENSIONS):
            sizes = {size: self.algebra.read(table.get(size, value)) for size, value in found.dimensions.items()}
            if found.shape is None:
                raise NotCoveredError(f"sections.{section}", "a shape in parameters that has its own As")
            return self.algebra.number(getattr(geometry(found.shape, sizes), key))
        if isinstance(given.get(key), str) and not is_shaped:
            return self.algebra.read(given[key])
        value = float(getattr(found.material if of_material else found, key) or 0.0)
        if value.is_integer() and value <= 10:
            return self.algebra.number(value)
        owner = table["material"] if of_material else section
        if (key, value) not in self._constants:
            self._constants[key, value] = self.algebra.symbol("constant", f"{key}_{owner}", value)
        return self._constants[key, value]

    def _node(self, name: str) -> Vector:
        given = self.tables["nodes"][name]
        if not isinstance(given, dict):
            return self.algebra.read(given[0]), self.algebra.read(given[1])
        bar, share = self.bar(given["on"]), self.fraction(given["on"], given["at"])
        return bar.start[0] + share * bar.chord[0], bar.start[1] + share * bar.chord[1]

    def _arm(self, table: Table, end: str) -> Vector:
        dx, dy = map(self.algebra.read, table.get(end, {}).get("offset", (0, 0)))
        return dx, dy

    def _read_bar(self, name: str, table: Table) -> Bar:
        place, section = f"members.{name}", table["section"]
        if table.get("type") == "cable":
            raise NotCoveredError(place, "a cable")
        if not isinstance(section, str):
            raise NotCoveredError(f"{place}.section", "a taper")
        refuse_other_keys(table, ("nodes", "section", "type", "hinges", "axial", "bending", *_ENDS), place)
        ends = [(self._node(node), self._arm(table, end)) for node, end in zip(table["nodes"], _ENDS, strict=True)]
        (x, y), (far_x, far_y) = ((point[0] + arm[0], point[1] + arm[1]) for point, arm in ends)
        dx, dy, analysis = far_x - x, far_y - y, self.model.analysis
        moduli = {"N": ("E", "A"), "M": ("E", "I")} | ({"V": ("G", "As")} if analysis.shear else {})
        stiffness = {key: self.property_of(section, a) * self.property_of(section, b) for key, (a, b) in moduli.items()}
        rigid = {"N": table.get("axial", analysis.axial), "M": table.get("bending")}
        length = self.algebra.sqrt(dx**2 + dy**2)
        return Bar((x, y), (dx, dy), length, section, stiffness, [key for key in rigid if rigid[key] == "rigid"])

    def _add_pieces(self, name: str, table: Table) -> None:
        bar, number = self.bar(name), self.algebra.number
        inner: list[Any] = [
            (self.fraction(name, given["at"]), node)
            for node, given in self.tables["nodes"].items()
            if isinstance(given, dict) and given["on"] == name
        ]
        inner.sort(key=cmp_to_key(self._compare_stops))
        stops: list[tuple[Ratio, str]] = [(number(0), table["nodes"][0]), *inner, (number(1), table["nodes"][1])]
        tangent = bar.chord[0] / bar.length, bar.chord[1] / bar.length
        for index, ((first, near), (last, far)) in enumerate(pairwise(stops)):
            piece = f"{name} (part {index + 1})" if inner else name
            outer = [end for end, is_outer in zip(_ENDS, (index == 0, index == len(inner)), strict=True) if is_outer]
            released = [force for end in outer for force in self._connect(piece, table, end, f"members.{name}")]
            arms: list[Any] = [self._arm(table, end) if end in outer else (0, 0) for end in _ENDS]
            self.pieces[piece] = Piece(name, first, last)
            self.members[piece] = Member((near, far), (tangent, tangent), released, (arms[0], arms[1]))

    def _compare_stops(self, first: Any, second: Any) -> int:
        return -1 if self.algebra.is_ordered(first[0], second[0]) else 1

    def _connect(self, piece: str, table: Table, end: str, place: str) -> Iterator[tuple[str, str]]:
        """Notes an end's springs, and yields what it does not pass."""
        connection = dict(table.get(end, {}))
        refuse_other_keys(connection, ("ux", "uy", "rz", "offset", "Mp"), f"{place}.{end}")
        if table.get("type") == "truss" or table.get("hinges") in (end, "both"):
            connection["rz"] = "free"
        for key, quantity in (("ux", "N"), ("uy", "V"), ("rz", "M")):
            if not self._passes(Force(piece, quantity, end), connection.get(key, "fixed")):
                yield quantity, end

    def _add_restraints(self, name: str, table: Table, place: str, node: str, other: str | None) -> None:
        refuse_other_keys(table, ("ux", "uy", "rz", "angle", "nodes"), place)
        angle = self.algebra.read(table.get("angle", 0)) * self.algebra.read("pi / 180")
        cos, sin = self.algebra.call("cos", angle), self.algebra.call("sin", angle)
        for key, quantity, action in (
            ("ux", "fx", (cos, sin, 0)),
            ("uy", "fy", (-sin, cos, 0)),
            ("rz", "mz", (0, 0, 1)),
        ):
            if self._passes(force := Force(name, quantity), table.get(key, "free")):
                self.restraints[force] = Restraint(node, action, other)

    def _passes(self, force: Force, given: Any) -> bool:
        if given in ("fixed", "free"):
            return bool(given == "fixed")
        if stiffness := self.algebra.read(given):
            self.flexibility[force] = 1 / stiffness
        return bool(stiffness)
