"""Reduces the loads of all cases to the few primitives that elements know."""

import math
import struct
from array import array
from collections import Counter
from collections.abc import Sequence

import numpy as np
from msgspec import structs
from numpy.typing import NDArray

from femcore.arrays import blank, packed
from femcore.caching import cached_property
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.kernels.tables import fill_loads
from femcore.model import schema
from femcore.model.sections import SectionProperties
from femcore.model.units import metres
from femcore.structure.positions import position_on
from femcore.structure.spans import OnArm, arm_load, stretches
from femcore.structure.structure import Frame, Loads, Supports

AXES = {"global": r.GLOBAL, "local": r.LOCAL, "projected": r.PROJECTED}
_WHOLE = math.inf  # stands for the member's length until the table is built
_pack_load = struct.Struct("4q6d").pack  # a row of `LOAD`


def compile_loads(data: schema.ModelData, frame: Frame, supports: Supports) -> Loads:
    collector = _Collector(data, frame, supports)
    for name, case in data.cases.items():
        collector.add_case(name, case)
    return collector.loads()


def as_line_loads(case: schema.Case, spacing: float) -> schema.Case:
    """With each area load as the distributed load that one frame takes of it."""

    def on_frame(load: schema.Load) -> schema.Load:
        if not isinstance(load, schema.AreaLoad):
            return load
        keys = structs.asdict(load)
        for key, q in (("qx", load.qx), ("qy", load.qy)):
            keys[key] = tuple(spacing * end for end in q) if isinstance(q, tuple) else spacing * q
        return schema.DistributedLoad(**keys)

    return structs.replace(case, loads=tuple(map(on_frame, case.loads)))


def en_1993_sway(height_in_metres: float, columns: int) -> float:
    """The initial lean of EN 1993-1-1, 5.3.2 (3), with the basic value 1/200."""
    for_height = min(max(2 / math.sqrt(height_in_metres), 2 / 3), 1.0)
    return for_height * math.sqrt(0.5 * (1 + 1 / columns)) / 200


def require_weights(frame: Frame, place: str) -> None:
    """Refuse a member whose material does not say what it weighs."""
    for number, (name, section) in enumerate(frame.sections.items()):
        if section.material.unit_weight is None and (frame.section_index == number).any():
            raise ModelError(
                f"{place}: the material of section '{name}' has no unit_weight. Add one; 0 makes it weightless."
            )


def _pair(values: float | tuple[float, ...]) -> tuple[float, ...]:
    return values if isinstance(values, tuple) else (values, values)


class _Collector:
    """Gathers rows as templates, each with the members it applies to, so that a long list costs little."""

    def __init__(self, data: schema.ModelData, frame: Frame, supports: Supports) -> None:
        self.data, self.frame, self.supports = data, frame, supports
        self.templates = bytearray()
        self.members = array("q")
        shape = len(data.cases), len(frame.nodes), 3
        self.nodal, self.settlement, self.sway = np.zeros(shape), np.zeros(shape), np.zeros(shape[0])
        self.case, self.case_name, self.number = -1, "", 0

    @property
    def place(self) -> str:
        return f"cases.{self.case_name}.loads[{self.number}]"

    @cached_property
    def sections(self) -> list[tuple[str, SectionProperties]]:
        return list(self.frame.sections.items())

    def add_case(self, name: str, case: schema.Case) -> None:
        self.case, self.case_name = self.case + 1, name
        if case.self_weight:
            require_weights(self.frame, f"cases.{name}.self_weight")
            self._add(range(len(self.frame.members)), r.SELF_WEIGHT, (1.0, 0.0, 0.0, 0.0))
        for self.number, load in enumerate(case.loads):
            if type(load) is schema.DistributedLoad and not self.frame.cables:  # by far the most
                self._distributed(load, self._named(load.member, "member"))
            elif isinstance(load, schema.NodalLoad):
                self._at_nodes(self.nodal, self._named(load.node, "node"), (load.fx, load.fy, load.mz))
            elif isinstance(load, schema.Settlement):
                self._settlement(load)
            elif isinstance(load, schema.Sway):
                self._sway(load)
            elif not isinstance(load, schema.BucklingMode):  # which takes an analysis, and is added after it
                self._on_members(load, self._named(load.member, "member"))

    def loads(self) -> Loads:
        members, properties = np.frombuffer(self.members, np.int64), self.frame.properties
        table, of_member = blank(r.LOAD, len(members)), np.zeros(len(properties) + 1, np.int64)
        fill_loads(np.frombuffer(self.templates, r.LOAD), members, properties, table, of_member)
        return Loads(table, of_member, self.nodal, self.settlement, self.sway)

    def _add(
        self,
        members: Sequence[int],
        kind: int,
        values: tuple[float, ...],
        axes: str = "global",
        span: tuple[float, float] = (0.0, _WHOLE),
    ) -> None:
        self.templates += _pack_load(len(members), self.case, kind, AXES[axes], *span, *values)
        self.members.extend(members)

    def _named(self, names: schema.Names, what: str) -> list[int]:
        index = self.frame.nodes if what == "node" else self.frame.members
        try:
            if isinstance(names, str):
                return [index[names]]
            found = [index[name] for name in names]
        except KeyError as error:
            raise unknown(f"{self.place}.{what}", what, error.args[0], index) from None
        if not found:
            raise ModelError(f"{self.place}.{what}: the list is empty. Name at least one {what}.")
        if len(found) > 1 and len({*found}) < len(found):
            twice = next(name for name, count in Counter(names).items() if count > 1)
            raise ModelError(f"{self.place}.{what}: '{twice}' is listed twice. List it once.")
        return found

    def _at_nodes(self, target: NDArray[np.float64], nodes: list[int], values: tuple[float, ...]) -> None:
        at = nodes[0] if len(nodes) == 1 else packed(nodes, "q", (len(nodes),))
        for direction, value in enumerate(values):
            if value:
                target[self.case, at, direction] += value

    def _settlement(self, load: schema.Settlement) -> None:
        nodes, values = self._named(load.node, "node"), (load.ux, load.uy, load.rz)
        for node in nodes:
            for key, value, stiffness in zip(("ux", "uy", "rz"), values, self.supports.stiffness[node], strict=True):
                if value and not stiffness:
                    raise ModelError(
                        f"{self.place}.{key}: no support holds {key} at node '{self.frame.node_names[node]}', "
                        f"so it cannot settle there. Hold {key} in supports, or remove the settlement."
                    )
        self._at_nodes(self.settlement, nodes, values)

    def _sway(self, load: schema.Sway) -> None:
        if not isinstance(load.angle, str):
            if load.height or load.columns:
                raise ModelError(f'{self.place}: height and columns belong to angle = "EN 1993-1-1". Remove them.')
            angle = load.angle
        else:
            height = load.height or float(np.ptp(self.frame.coordinates[:, 1]))
            if load.columns is None or height == 0:
                raise ModelError(
                    f"{self.place}: the EN 1993-1-1 sway needs 'columns' (those in the row) and a 'height'."
                )
            angle = en_1993_sway(height * metres(self.data.units), load.columns)
        self.sway[self.case] += angle
        self._add(range(len(self.frame.members)), r.IMPERFECTION, (-angle, -angle, 0.0, 0.0))

    def _on_members(self, load: schema.Load, members: list[int]) -> None:
        if isinstance(load, schema.AreaLoad):
            raise ModelError(
                f"{self.place}: an area load needs the distance between the frames. Add a line such as spacing = 6 "
                "at the top of the model."
            )
        if self.frame.cables:
            self._check_cables(load, members)
        if isinstance(load, schema.DistributedLoad):
            self._distributed(load, members)
            return
        for member in members:
            length = self.frame.properties["length"][member]
            if isinstance(load, schema.PointLoad):
                at = position_on(self.frame, member, load.at, f"{self.place}.at")
                self._add([member], r.POINT, (load.fx, load.fy, load.mz, 0.0), load.axes, (at, at))
            elif isinstance(load, schema.TemperatureLoad):
                alpha = self._expansion(member, load)
                self._add([member], r.STRAIN, (alpha * load.uniform, alpha * load.gradient, 0.0, 0.0))
            elif isinstance(load, schema.Misfit):
                strain = 0.0 if member in self.frame.cables else load.elongation / length
                self._add([member], r.STRAIN, (strain, 0.0, load.elongation, 0.0))
            elif isinstance(load, schema.Bow):
                slope = 4 * self._bow(member, load) / length
                self._add([member], r.IMPERFECTION, (slope, -slope, 0.0, 0.0))

    def _distributed(self, load: schema.DistributedLoad, members: list[int]) -> None:
        qx, qy = _pair(load.qx), _pair(load.qy)
        if load.span is None and not load.mz:
            self._add(members, r.DISTRIBUTED, qx + qy, load.axes)
            return
        mz = _pair(load.mz)
        if load.span is None:
            self._add_line(members, qx + qy, mz, load.axes)
            return
        for stretch in stretches(self.frame, members, load, f"{self.place}.span"):
            x, y, turn = ([q[0] * (1 - share) + q[1] * share for share in stretch.shares] for q in (qx, qy, mz))
            if isinstance(stretch, OnArm):
                self.nodal[self.case, stretch.node] += arm_load(stretch, np.column_stack([x, y, turn]), load.axes)
            else:
                self._add_line([stretch.member], (*x, *y), turn, load.axes, stretch.ends)

    def _add_line(
        self,
        members: list[int],
        forces: tuple[float, ...],
        couple: Sequence[float],
        axes: str,
        span: tuple[float, float] = (0.0, _WHOLE),
    ) -> None:
        self._add(members, r.DISTRIBUTED, forces, axes, span)
        if couple[0] or couple[1]:
            self._add(members, r.COUPLE, (*couple, 0.0, 0.0), span=span)

    def _expansion(self, member: int, load: schema.TemperatureLoad) -> float:
        name, section = self._section(member)
        where = f"section '{name}' of member '{self.frame.element_names[member]}'"
        if section.material.alpha is None:
            raise ModelError(f"{self.place}: the material of {where} has no alpha. Add its thermal expansion.")
        if load.gradient and section.h is None:
            raise ModelError(f"{self.place}.gradient: {where} has no depth. Give it an h.")
        return section.material.alpha

    def _section(self, member: int) -> tuple[str, SectionProperties]:
        return self.sections[self.frame.section_index[member]]

    def _bow(self, member: int, load: schema.Bow) -> float:
        if self.frame.properties["kind"][member] == r.BAR:
            name = self.frame.element_names[member]
            raise ModelError(f"{self.place}: bar '{name}' has no I, so a bow cannot bend it. Give its section an I.")
        if load.amplitude is not None and load.ratio is None:
            return load.amplitude
        if load.ratio and load.amplitude is None:
            return float(self.frame.properties["length"][member]) / load.ratio
        raise ModelError(f"{self.place}: give a bow either its 'amplitude' or a 'ratio' of length to amplitude.")

    def _check_cables(self, load: schema.Load, members: list[int]) -> None:
        if isinstance(load, schema.DistributedLoad):
            uniform = all(not isinstance(q, tuple) or q[0] == q[1] for q in (load.qx, load.qy))
            allowed = uniform and not load.mz and load.span is None and load.axes != "projected"
        else:
            allowed = isinstance(load, schema.Misfit) or (
                isinstance(load, schema.TemperatureLoad) and not load.gradient
            )
        for member in members:
            if not allowed and self.frame.properties["kind"][member] == r.CABLE:
                raise ModelError(
                    f"{self.place}: cable '{self.frame.element_names[member]}' takes only a uniform load per its own "
                    "whole length, a uniform temperature and a misfit. Split the cable at nodes, and load those."
                )
