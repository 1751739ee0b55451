"""The internal subdivision of members, which users never see.

A member is cut into *spans* at the nodes that lie on it, and evenly between those where ground, axial force or inertia
make its solutions grow or oscillate. Spans are elements of the system. They are cut into *pieces* wherever a load or
the shape is not smooth. Pieces add no unknowns, so they may be as short as they like.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from femcore.arrays import Floats, Ints, Records
from femcore.caching import cached_property
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.kernels.records import Pieces
from femcore.structure.shape import cut
from femcore.structure.structure import Frame

# Wave number times span length. Below π/2 no span buckles or resonates as a cantilever, and 20 terms converge.
_WAVE_PER_SPAN = 1.25
_MOST_SPANS = 2_000_000
_MOST_SHEAR_SPANS = 400
_SPARE_SPANS, _SPARE_PER_MEMBER = 50_000, 100  # so that a slip in a small model is refused, not ground through
_NO_BREAKS = np.zeros(0, r.BREAK)


def span_counts(
    frame: Frame, axial_force: Floats | float = 0.0, compression: Floats | float = 0.0, inertia: Floats | float = 0.0
) -> Ints:
    """How many spans each member needs under its largest |N|, its largest compression and its largest ω² m."""
    p = frame.properties
    flexible = (p["rigid_bending"] == 0) & (p["kind"] != r.CABLE)
    bending, shear = p["bending"] * flexible, p["shear"] * flexible
    restraint = p["ground"] + inertia
    softening = np.maximum(1 - shear * compression, 1e-6)
    wave_squared = (axial_force * bending + restraint * shear) / softening + np.sqrt(restraint * bending / softening)
    wave_squared += inertia * p["axial"] * (1 - p["rigid_axial"])
    wave_squared += p["curvature"] * np.sqrt(restraint * p["axial"])  # an arc also gives way by stretching
    counts = np.maximum(np.ceil(p["length"] * np.sqrt(wave_squared) / _WAVE_PER_SPAN), 1.0)
    # Where N varies, the series of 1 / (1 + N/GAs) converges only on spans well short of its pole.
    counts = np.maximum(counts, np.minimum(np.ceil(8 * axial_force * shear / softening), _MOST_SHEAR_SPANS))
    if not counts.sum() - len(counts) <= min(_SPARE_SPANS + _SPARE_PER_MEMBER * len(counts), _MOST_SPANS):
        raise ModelError(
            f"members.{frame.element_names[int(counts.argmax())]}: it bends over lengths too short to resolve "
            f"({counts.max():.3g} waves). Check its I, its foundation and the loads; for a thin rod, use a truss bar "
            "without I."
        )
    return counts.astype(np.int64)


@lru_cache(maxsize=8)
def _one_span_each(members: int) -> tuple[Ints, Ints, Floats]:
    """Meshes share these arrays, so nobody may change them."""
    return np.arange(members + 1), np.arange(members), np.zeros(members)


@dataclass(eq=False)
class Mesh:
    """The rows of `ends` and `geometry` are the spans, member by member, then the links.

    `load_table` gives the positions at which loads begin and end. `lifted` lists, for members on ground without
    tension, the stretches that do not touch it.
    """

    frame: Frame
    load_table: Records
    counts: Ints | None = None
    lifted: Mapping[int, Sequence[tuple[float, float]]] = field(default_factory=dict)
    extra_breaks: Mapping[int, Floats] = field(default_factory=dict)

    def __post_init__(self) -> None:
        frame, members = self.frame, len(self.frame.members)
        self.first_span, self.member_of, self.span_starts = _one_span_each(members)
        self.coordinates, self.ends, self.geometry = frame.coordinates, frame.ends, frame.geometry
        if frame.inner_nodes or (self.counts is not None and self.counts.max() > 1):
            self._subdivide()
        self.spans = r.Spans(frame.properties, self.geometry, self.first_span, self.span_starts)
        if len(self.member_of) > members and frame.properties["curvature"].any():
            self._follow_arcs()

    @cached_property
    def span_counts(self) -> Ints:
        """No span is longer than its member over this count. Nodes on the member may add further spans."""
        return np.ones(len(self.frame.members), np.int64) if self.counts is None else self.counts

    def last_element(self, element: int) -> int:
        """The row that holds the far end of a member or link of the frame."""
        members = len(self.frame.members)
        return int(self.first_span[element + 1]) - 1 if element < members else len(self.member_of) + element - members

    def frame_element(self, row: int) -> int:
        """The member or link of the frame to which a row belongs."""
        spans = len(self.member_of)
        return int(self.member_of[row]) if row < spans else len(self.frame.members) + row - spans

    @cached_property
    def pieces(self) -> Pieces:
        frame, pieces = self.frame, cut(self.spans, self.load_table, self.frame.stretches, self._breaks())
        table, of_member = pieces.table, pieces.of_member
        for member in frame.ground_shares:
            rows = table[of_member[member] : of_member[member + 1]]
            low, high = frame.ground_at(member, [rows["start"], rows["end"]])
            rows["ground"] = np.column_stack([low, high - low])
        for member, stretches in self.lifted.items():
            rows = table[of_member[member] : of_member[member + 1]]
            for first, last in stretches:
                rows["ground"][(rows["start"] >= first) & (rows["end"] <= last)] = 0.0
        return pieces

    def _breaks(self) -> Records:
        if not (self.lifted or self.extra_breaks or len(self.member_of) > len(self.frame.members)):
            return _NO_BREAKS
        inner = [*((member, np.ravel(ends)) for member, ends in self.lifted.items()), *self.extra_breaks.items()]
        inner += self._breaks_within_short_loads()
        return np.array(sorted((member, position) for member, at in inner for position in at.tolist()), r.BREAK)

    def _breaks_within_short_loads(self) -> list[tuple[int, Floats]]:
        """Under a short load N may change as much as along the whole member, which matters with shear strain."""
        p, loads = self.frame.properties, self.load_table
        if len(self.member_of) == len(p) or not p["shear"].any():
            return []
        members, reach = loads["member"], loads["end"] - loads["start"]
        counts = np.minimum(self.span_counts[members], _MOST_SHEAR_SPANS)
        short = (reach > 0) & (reach < p["length"][members]) & (p["shear"][members] > 0) & (counts > 1)
        return [
            (members[row], np.linspace(loads["start"][row], loads["end"][row], counts[row] + 1)[1:-1])
            for row in np.flatnonzero(short)
        ]

    def _subdivide(self) -> None:
        frame, members, lengths = self.frame, len(self.frame.members), self.frame.properties["length"]
        # A part reaches from one node of the model to the next on the same member.
        of_part, begins, nodes = frame.parts()
        widths = np.where(np.append(begins[1:], 0.0) > 0, np.roll(begins, -1), lengths[of_part]) - begins
        counts = np.ceil(self.span_counts[of_part] * (widths / lengths[of_part])).astype(np.int64)
        part = np.arange(len(counts)).repeat(counts)
        rank, width = np.arange(len(part)) - (counts.cumsum() - counts)[part], (widths / counts)[part]
        self.member_of, self.span_starts = of_part[part], begins[part] + rank * width
        self.first_span = self.member_of.searchsorted(np.arange(members + 1))
        rows = np.append(self.member_of, np.arange(members, len(frame.ends)))
        self.ends, self.geometry = frame.ends[rows], frame.geometry[rows]
        later, added = np.flatnonzero(self.span_starts > 0), np.flatnonzero(rank)
        self.ends[: len(part), 0] = nodes[part]
        self.ends[added, 0] = len(frame.nodes) + np.arange(len(added))
        self.ends[later - 1, 1] = self.ends[later, 0]
        for side, spans in enumerate((later, later - 1)):
            self.geometry["arm"][spans, side] = 0.0
            self.geometry["joint"][spans, side] = np.inf
        self.geometry["reach"][: len(part), 0] = np.where(frame.properties["kind"][self.member_of] == r.CABLE, 0, width)
        owner, at = self.member_of[added], self.span_starts[added]
        chords = np.column_stack([frame.geometry["cos"], frame.geometry["sin"]])
        inner = frame.coordinates[frame.ends[owner, 0]] + at[:, None] * chords[owner]
        self.coordinates = np.concatenate([frame.coordinates, inner])  # the added ones only order the unknowns

    def _follow_arcs(self) -> None:
        """The spans of an arc reach as far as their tangents add up to."""
        pieces, of_span = self.pieces, self.pieces.of_span
        curved = self.frame.properties["curvature"] > 0
        shapes, table = pieces.shapes[pieces.table["series"]], pieces.table
        mean = np.stack([shapes["tangent_x"], shapes["tangent_y"]], axis=1) @ (1 / np.arange(1, r.TERMS + 1))
        reach, spans = (
            np.add.reduceat(mean * (table["end"] - table["start"])[:, None], of_span[:-1]),
            curved[self.member_of],
        )
        self.geometry["reach"][: len(spans)][spans] = reach[spans]


def unloaded_mesh(frame: Frame) -> Mesh:
    """Its spans join the model's nodes, and no others."""
    return Mesh(frame, np.zeros(0, r.LOAD))
