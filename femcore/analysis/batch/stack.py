"""Several variants side by side, as one frame of unconnected copies, which the general solver takes in one go."""

import math
from dataclasses import replace
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from femcore.analysis.batch.joining import can_be_joined
from femcore.analysis.batch.plan import follows_the_nodes, given_positions
from femcore.analysis.batch.request import Request
from femcore.analysis.batch.shapes import stretching
from femcore.analysis.batch.variants import Variants
from femcore.arrays import Floats, Ints, Records
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.kernels.batch.plan import BY_FRACTION, BY_X
from femcore.model.lazy import Numbered
from femcore.model.sections import SectionProperties
from femcore.structure.members import set_without_inertia
from femcore.structure.section_law import section_row
from femcore.structure.shape import Shape, stretch_table
from femcore.structure.shaping import axis_of, shape_of
from femcore.structure.stretches import stretches_of
from femcore.structure.structure import Loads, Structure, Supports
from femcore.system.solution import Problem

_SHORTEST = 1e-6  # of the model's size; whether less is a length at all is for `solve` to say


def can_be_stacked(structure: Structure, variants: Variants, request: Request) -> bool:
    frame = structure.frame
    if any(map(structure.is_moving, [*request.names, *(request.stability or ())])):
        return False
    if not can_be_joined(structure) or (variants.sections and frame.ground_widths):
        return False
    if variants.factors.varied and structure.loads.sway.any() and frame.geometry["arm"].any():
        return False  # all rigid arms of a frame lean alike
    return variants.coordinates.whole is None or follows_the_nodes(structure)


class _Members(NamedTuple):
    """Each (variants, members). `stretches` are those of each shaped member, (variants, stretches)."""

    geometry: Records
    properties: Records
    stretches: list[Records]


class Stack:
    """`numbers` are those of the wanted variants that are plainly valid, and so in the `problem`."""

    def __init__(self, structure: Structure, variants: Variants, wanted: Ints) -> None:
        self._structure, self._variants, self._wanted = structure, variants, wanted
        frame, count = structure.frame, len(wanted)
        self._points = variants.coordinates.of(wanted).reshape(count, -1, 2)
        self._valid = np.ones(count, bool)
        members = _Members(np.tile(frame.geometry, (count, 1)), np.tile(frame.properties, (count, 1)), [])
        with np.errstate(all="ignore"):
            self._set_chords(members)
            self._set_sections(members)
            members.stretches.extend(self._stretches(members, member) for member in sorted(frame.shapes))
            table = self._member_loads(members)
        self.numbers = wanted[self._valid]
        self.problem = self._joined(members, table) if len(self.numbers) else None

    def _set_chords(self, members: _Members) -> None:
        frame, geometry = self._structure.frame, members.geometry
        tips = self._points[:, frame.ends] + frame.geometry["arm"]
        dx, dy = np.moveaxis(tips[:, :, 1] - tips[:, :, 0], 2, 0)
        length = geometry["reach"][..., 0] = members.properties["length"] = np.sqrt(dx * dx + dy * dy)
        geometry["cos"], geometry["sin"] = dx / length, dy / length
        self._valid &= length.min(axis=1) > _SHORTEST * np.ptp(self._points, axis=1).max(axis=1)

    def _set_sections(self, members: _Members) -> None:
        frame, variants, p = self._structure.frame, self._variants, members.properties
        shear = self._structure.data.analysis.shear
        for number, name in enumerate(frame.sections):
            if name in variants.sections:
                sections, choice = variants.sections[name].among(self._wanted)
                self._valid &= np.array([section is not None for section in sections])[choice]
                rows = np.array([section_row(section or frame.sections[name], shear) for section in sections])[choice]
                for field, values in zip(r.SECTION, rows.T, strict=True):
                    p[field][:, frame.section_index == number] = values[:, None]
        for member in sorted({*variants.areas.varied, *variants.inertias.varied}):
            material, own = frame.section_of(member).material, p[:, member]
            A, I = (columns.of(self._wanted)[:, member] for columns in (variants.areas, variants.inertias))
            own["axial"], own["per_area"], own["weight"] = (
                1 / (material.E * A),
                1 / A,
                (material.unit_weight or 0.0) * A,
            )
            own["bending"], own["per_w_top"], own["per_w_bottom"] = 1 / (material.E * I), 0.0, 0.0
            self._valid &= ((I > 0) == (own["kind"] != r.BAR)) & (member not in frame.shapes)
        set_without_inertia(p, p["kind"] == r.BAR)

    def _stretches(self, members: _Members, member: int) -> Records:
        """Variants of one set of sections share their stretches. They must all have as many as the model."""
        frame, chords = self._structure.frame, members.geometry["reach"][:, member, 0]
        name = frame.element_names[member]
        lengths = self._follow_arc(members, member) if frame.shapes[member].axis.curvature else chords
        table = np.zeros((len(chords), len(frame.shapes[member].stretches)), r.STRETCH)
        groups = self._groups(name)
        shapes = [[self._shape(name, sections, chord) for chord in _range(chords[rows])] for sections, rows in groups]
        stretches_of([taper for pair in shapes for shape in pair if shape for taper in shape.law.tapers])  # in one go
        for (sections, rows), pair in zip(groups, shapes, strict=True):
            if pair[0] and pair[-1] and self._fill(members, member, table, rows, (pair[0], pair[-1]), lengths):
                continue
            for row in rows:
                shape = self._shape(name, sections, chords[row])
                if not (shape and self._fill(members, member, table, np.array([row]), (shape, shape), lengths)):
                    self._valid[row] = False
        return table

    def _groups(self, member: str) -> list[tuple[dict[str, SectionProperties], Ints]]:
        """The valid variants, by the sections that the member has in them."""
        given, varied = self._structure.data.members[member], self._variants.sections
        haunches = (given.haunches.start, given.haunches.end) if given.haunches else ()
        used = {*np.atleast_1d(given.section).tolist(), *(haunch.section for haunch in haunches if haunch)}
        choices = {name: varied[name].among(self._wanted) for name in varied if name in used}
        alike: dict[tuple[int, ...], list[int]] = {}
        for row in np.flatnonzero(self._valid).tolist():
            alike.setdefault(tuple([choice[row] for _, choice in choices.values()]), []).append(row)
        return [
            (
                self._structure.frame.sections
                | {
                    name: cast(SectionProperties, choices[name][0][own]) for name, own in zip(choices, key, strict=True)
                },
                np.array(rows),
            )
            for key, rows in alike.items()
        ]

    def _shape(self, name: str, sections: dict[str, SectionProperties], chord: float) -> Shape | None:
        data = self._structure.data
        try:
            return shape_of(name, data.members[name], sections, (float(chord), 0.0), data.analysis.shear)
        except ModelError:
            return None

    def _fill(
        self, members: _Members, member: int, table: Records, rows: Ints, pair: tuple[Shape, Shape], lengths: Floats
    ) -> bool:
        try:
            law = stretching(*pair)
        except ModelError:
            return False
        if law is None or len(law.rates) != table.shape[1]:
            return False
        table[rows] = stretch_table({member: law.shape})
        table["start"][rows], table["end"][rows] = np.moveaxis(law.ends_at(lengths[rows]), 2, 0)
        for field, value in zip(r.SECTION, law.shape.law.largest, strict=True):
            members.properties[field][rows, member] = value
        return True

    def _follow_arc(self, members: _Members, member: int) -> Floats:
        arc = self._structure.data.members[self._structure.frame.element_names[member]].arc
        found = np.full((len(self._valid), 3), np.nan)
        for row, chord in enumerate(members.geometry["reach"][:, member, 0].tolist()):
            try:
                axis = axis_of("", arc, chord if self._valid[row] else math.nan)
                found[row] = axis.length, axis.curvature, axis.start_angle
            except ModelError:
                self._valid[row] = False
        own, (cos, sin) = members.properties[:, member], (np.cos(found[:, 2]), np.sin(found[:, 2]))
        own["length"], own["curvature"] = found[:, :2].T
        members.geometry["tangent"][:, member] = np.column_stack([cos, sin, cos, -sin]).reshape(-1, 2, 2)
        return found[:, 0]

    def _member_loads(self, members: _Members) -> Records:
        """(variants, rows)"""
        given = self._structure.loads.table
        table, owner = np.tile(given, (len(self._valid), 1)), given["member"]
        table["values"] *= self._variants.factors.of(self._wanted)[:, given["case"], None]
        if self._variants.coordinates.whole is None:
            return table
        length, geometry = members.properties["length"][:, owner], members.geometry[:, owner]
        places, values = given_positions(self._structure)
        start_x = self._points[:, self._structure.frame.ends[owner, 0], 0] + geometry["arm"][..., 0, 0]
        for side, key in enumerate(("start", "end")):
            how, value = places[:, side], values[:, side]
            at = np.where(
                how == BY_X, (value - start_x) / geometry["cos"], value * np.where(how == BY_FRACTION, length, 1)
            )
            at = np.where(np.abs(at) < r.SNAP * length, 0.0, at)
            table[key] = at = np.where(np.abs(at - length) < r.SNAP * length, length, at)
            self._valid &= ((at >= 0) & (at <= length)).all(axis=1)
        self._valid &= ((table["start"] < table["end"]) | (given["kind"] == r.POINT)).all(axis=1)
        misfits = (given["kind"] == r.STRAIN) & (given["values"][:, 2] != 0)
        table["values"][:, misfits, 0] = table["values"][:, misfits, 2] / length[:, misfits]
        return table

    def _joined(self, members: _Members, table: Records) -> Problem:
        frame, supports, loads = self._structure.frame, self._structure.supports, self._structure.loads
        valid, copy = self._valid, np.arange(len(self.numbers))[:, None]
        count, nodes, per_copy = len(copy), len(frame.nodes), len(frame.members)
        first_members = (per_copy * copy.ravel()).tolist()
        stacked = replace(
            frame,
            nodes=cast(Any, Numbered(count * nodes)),
            members=cast(Any, Numbered(count * per_copy)),
            coordinates=self._points[valid].reshape(-1, 2),
            ends=(frame.ends + nodes * copy[..., None]).reshape(-1, 2),
            geometry=members.geometry[valid].reshape(-1),
            properties=members.properties[valid].reshape(-1),
            section_index=np.tile(frame.section_index, count),
            ground_shares={first + m: shares for m, shares in frame.ground_shares.items() for first in first_members},
            shapes={},  # the solver reads the table of stretches
        )
        stretches = np.hstack([np.zeros((len(valid), 0), r.STRETCH), *members.stretches])[valid]
        table = table[valid]
        stretches["member"] += per_copy * copy
        table["member"] += per_copy * copy
        stacked.stretches = stretches.reshape(-1)
        factors = self._variants.factors.of(self.numbers).T[:, :, None, None]
        nodal, settlement = ((factors * part[:, None]).reshape(loads.cases, -1, 3) for part in loads[2:4])
        of_member = np.append(0, (loads.of_member[1:] + len(loads.table) * copy))
        held = (np.array(supports.nodes, np.int64) + nodes * copy).ravel().tolist()
        return Problem(
            stacked,
            Supports(np.tile(supports.stiffness, (count, 1)), np.tile(supports.axes, (count, 1)), held, {}),
            Loads(table.reshape(-1), of_member, nodal, settlement, loads.sway),
        )


def _range(chords: NDArray[np.float64]) -> list[float]:
    return sorted({chords.min(), chords.max()})
