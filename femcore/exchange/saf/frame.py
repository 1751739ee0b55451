"""The nodes and members of one plane. A member of the file is divided only where femcore's cannot be one."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from femcore.exchange.saf.notes import Notes
from femcore.exchange.saf.sections import Entry, Sections, rounded
from femcore.exchange.saf.sheets import Row, Workbook
from femcore.exchange.saf.space import TOLERANCE, LocalAxes, Segment, Space, View, local_axes, segments_of

_LINES = ["Centre", "Center", "Top", "Bottom", "Left", "Right"]
_LINES += [f"{level} {side}" for level in ("Top", "Bottom") for side in ("left", "right")]
BEHAVIOURS: dict[str, Entry] = {
    "Standard": {},
    "Axial force only": {"type": "truss"},
    "Tension only": {"type": "truss", "only": "tension"},
    "Compression only": {"type": "truss", "only": "compression"},
}


class Piece(NamedTuple):
    """A member of the model, which is the stretch from `first` to `last` of one in the file."""

    name: str
    first: float
    last: float

    def fraction(self, s: float) -> float:
        return rounded(min(max((s - self.first) / (self.last - self.first), 0.0), 1.0))


class _Span(NamedTuple):
    """`shifts` are those of the centroid at its two ends, along femcore's local y."""

    first: float
    last: float
    sections: tuple[str, str]
    shifts: tuple[float, float]


@dataclass
class Bar:
    """A member of the file."""

    row: Row
    segments: list[Segment]
    axes: LocalAxes
    inner: dict[str, float] = field(default_factory=dict)  # the nodes between its ends, and how far along they lie
    pieces: list[Piece] = field(default_factory=list)

    @property
    def length(self) -> float:
        return self.segments[-1].s + self.segments[-1].length

    def segment_at(self, s: float) -> Segment:
        return next((each for each in reversed(self.segments) if each.s <= s), self.segments[0])

    def piece_at(self, s: float) -> Piece:
        return next((each for each in reversed(self.pieces) if each.first <= s), self.pieces[0])

    def position(self, row: Row, heading: str, default: float | None = None, further: float = 0.0) -> float:
        """The length from the start. `default` is a share of the length, and `further` in the row's own measure."""
        if default is not None and not row.has(heading):
            s = default * self.length
        elif row.choice("Coordinate definition", "Absolute", "Relative") == "Relative":
            s = (row.number(heading) + further) * self.length
        else:
            s = row.parsed(heading, str(row.number(heading) + further), "length")
        if not -TOLERANCE <= s <= self.length + TOLERANCE:
            raise row.error(heading, f"it lies off '{self.row.name}', which is {self.length:g} m long. Correct it.")
        s = min(max(s, 0.0), self.length)
        return s if row.choice("Origin", "From start", "From end") == "From start" else self.length - s

    def stretch(self, row: Row) -> tuple[float, float]:
        return self.position(row, "Start point", 0.0), self.position(row, "End point", 1.0)


class Frame:
    """`nodes` and `members` are tables of the model. `plain` names the members whose variation is not to be read."""

    def __init__(self, book: Workbook, space: Space, view: View, notes: Notes, plain: Collection[str]) -> None:
        self.book, self.space, self.view, self.notes = book, space, view, notes
        self.sections, self._plain = Sections(book, notes), plain
        self._variations = book.named("StructuralCurveMemberVarying")
        self.nodes: dict[str, list[float] | Entry] = {}
        self.members: dict[str, Entry] = {}
        self.bars = {name: self._bar(name) for name in view.members}

    def _bar(self, name: str) -> Bar:
        row, points = self.space.members[name], self.space.points(name)
        segments = list(segments_of(row, self.space.corners[name], [self.view.flat(point) for point in points]))
        bar = Bar(row, segments, local_axes(row, points[0], segments[0].tangent, self.view))
        if bar.axes.assumed:
            self.notes.add("The local axes of @ have no direction in the file; z is taken to lie in the plane.", name)
        if (
            bar.axes.skew
            and not self._is_truss(bar)
            and not self.sections.is_alike_all_round(row, row.text("Cross section"))
        ):
            raise row.error(
                "LCS", f"the section of '{name}' stands askew, so it bends out of the plane. Turn it square."
            )
        for node in row.names("Internal nodes"):
            if TOLERANCE < (s := self._along(bar, node)) < bar.length - TOLERANCE:
                bar.inner[node] = s
        return bar

    def _along(self, bar: Bar, node: str) -> float:
        from scipy.optimize import minimize_scalar

        point, found = self.view.flat(self.space.nodes[node]), []
        for segment in bar.segments:
            if segment.shape:
                s = minimize_scalar(
                    lambda s, segment=segment: abs(segment.point(s) - point) ** 2,
                    bounds=(0, segment.length),
                    options={"xatol": 1e-12},
                ).x
            else:
                s = min(max(((point - segment.start) / segment.chord).real, 0.0), 1.0) * segment.length
            found.append((abs(segment.point(s) - point), segment.s + float(s)))
        if min(found)[0] > 10 * TOLERANCE:
            raise bar.row.error("Internal nodes", f"'{node}' lies {min(found)[0]:.3g} m off the member. Move it.")
        return min(found)[1]

    def _is_truss(self, bar: Bar) -> bool:
        return bar.row.choice("Behaviour in analysis", *BEHAVIOURS) != "Standard"

    def node_on(self, bar: Bar, s: float, name: str) -> str:
        """The node at that place, made if there is none. For use before `build`."""
        corners = {segment.nodes[0]: segment.s for segment in bar.segments}
        for node, at in (*corners.items(), (bar.segments[-1].nodes[1], bar.length), *bar.inner.items()):
            if abs(at - s) < 1e-6:
                return node
        name, segment = free_name(name, self.space.nodes), bar.segment_at(s)
        self.space.nodes[name], bar.inner[name] = self.view.lifted(segment.point(s - segment.s)), s
        return name

    def add_node(self, name: str) -> str:
        point = self.view.flat(self.space.nodes[name])
        self.nodes.setdefault(name, [point.real, point.imag])
        return name

    def build(self, cuts: Mapping[str, list[float]]) -> None:
        """`cuts` are further places at which to divide members."""
        for name, bar in self.bars.items():
            self._build(name, bar, cuts.get(name, []))
        self.nodes = {name: self.nodes[name] for name in self.space.nodes if name in self.nodes}

    def _build(self, name: str, bar: Bar, cuts: list[float]) -> None:
        spans = self._spans(bar)
        haunched = _as_haunched(spans) if len(bar.segments) == 1 and not cuts else None
        places = [*cuts, *(segment.s for segment in bar.segments), bar.length]
        places += [] if haunched else [span.first for span in spans]
        # A node stays on an undivided member only if it lies on that member's axis, and on no other's.
        eccentric = any(any(span.shifts) for span in spans)
        for node, s in bar.inner.items():
            if eccentric or self._is_truss(bar) or isinstance(self.nodes.get(node), dict):
                places.append(s)
        if haunched and len(set(places)) > 2:
            haunched, places = None, places + [span.first for span in spans]
        stops = [s for before, s in pairwise([-1.0, *sorted(places)]) if s - before > 1e-6]
        ends = [self.add_node(self.node_on(bar, s, f"{name}_{number}")) for number, s in enumerate(stops)]
        for number, (first, last) in enumerate(pairwise(stops), 1):
            piece = Piece(name if len(stops) == 2 else free_name(f"{name}_{number}", self.space.members), first, last)
            bar.pieces.append(piece)
            behaviour = BEHAVIOURS[bar.row.choice("Behaviour in analysis", *BEHAVIOURS)]
            entry = haunched or self._piece_entry(bar, piece, spans)
            self.members[piece.name] = {
                "nodes": ends[number - 1 : number + 1],
                **entry,
                **behaviour,
                **_arc(bar, piece),
            }
        if len(stops) > 2:
            self.notes.add("The members @ are divided; their pieces end in _1, _2 and so on.", name)
        for node, s in bar.inner.items():
            if node not in ends:
                piece = bar.piece_at(s)
                self.nodes[node] = {"on": piece.name, "at": {"fraction": piece.fraction(s)}}

    def _piece_entry(self, bar: Bar, piece: Piece, spans: list[_Span]) -> Entry:
        middle = (piece.first + piece.last) / 2
        span = next((span for span in spans if middle <= span.last), spans[-1])
        shares = [Piece("", span.first, span.last).fraction(s) for s in piece[1:]]
        names = [self._between(bar, span.sections, share) for share in shares]
        entry: Entry = {"section": names[0] if names[0] == names[1] else names}
        chord = bar.segment_at(middle).chord
        for end, share in zip(("start", "end"), shares, strict=True):
            if shift := span.shifts[0] + share * (span.shifts[1] - span.shifts[0]):
                if bar.segment_at(middle).shape:
                    raise bar.row.error("System line", "femcore cannot read an eccentric arc. Centre it.")
                offset = 1j * shift * chord / abs(chord)
                entry[end] = {"offset": [rounded(offset.real), rounded(offset.imag)]}
        return entry

    def _between(self, bar: Bar, names: tuple[str, str], share: float) -> str:
        """The section at that share of a taper."""
        if names[0] == names[1] or not 1e-6 < share < 1 - 1e-6:
            return names[round(share)]
        entries = self.sections.entries
        first, last = (self.sections.properties(entries[name] | {"axis": "strong"}) for name in names)
        name = f"{names[0]} to {names[1]} at {share:.6f}"
        entries[name] = {key: value for key, value in entries[names[0]].items() if key in ("material", "axis")}
        entries[name]["shape"] = first.shape
        entries[name] |= {key: size + share * (last.dimensions[key] - size) for key, size in first.dimensions.items()}
        return name

    def _spans(self, bar: Bar) -> list[_Span]:
        row, top = bar.row, self.space.top_sign * bar.axes.sign
        weak = bar.axes.across != self.space.top_axis

        def section(user: Row, heading: str, name: str) -> str:
            return self.sections.use(user, heading, name.strip(), weak, top < 0)

        before = section(row, "Cross section", row.required("Cross section"))
        shift = -self._face(row, "System line", before, weak, top)
        eccentricities = self._eccentricities(bar)
        listed: list[tuple[float, tuple[str, str], Row | None, str]] = [(1.0, (before, before), None, "")]
        if row.has("Arbitrary definition") and row.name not in self._plain:
            varying, listed = row.find("Arbitrary definition", self._variations), []
            while varying.has(heading := f"Cross sections {len(listed) + 1}"):
                names = [section(varying, heading, name) for name in varying.text(heading).replace(";", ",").split(",")]
                self._check_taper(varying, heading, names)
                number = len(listed) + 1
                listed.append((varying.number(f"Span {number}"), (names[0], names[-1]), varying, f"Alignment {number}"))
            if abs(sum(each[0] for each in listed) - 1) > 1e-3 or min(each[0] for each in listed) <= 0:
                raise varying.error("Span 1", "the spans must be positive, and add up to 1. Correct them.")
        spans, share, total = [], 0.0, sum(each[0] for each in listed)
        for size, (first, last), varying, heading in listed:
            faces = [
                self._face(varying, heading, name, weak, top) if varying else 0.0 for name in (before, first, last)
            ]
            shares = share, share + size / total
            shifts = [
                shift + faces[0] - face + eccentricities[0] + at * (eccentricities[1] - eccentricities[0])
                for face, at in zip(faces[1:], shares, strict=True)
            ]
            low, high = (at * bar.length for at in shares)
            spans.append(_Span(low, high, (first, last), (round(shifts[0], 12), round(shifts[1], 12))))
            before, shift, share = last, shift + faces[0] - faces[2], shares[1]
        return spans

    def _check_taper(self, row: Row, heading: str, names: list[str]) -> None:
        shapes = {self.sections.properties(self.sections.entries[name]).shape for name in names}
        if len(set(names)) > 1 and (len(names) > 2 or len(shapes) > 1 or None in shapes):
            raise row.error(heading, "femcore tapers between two sections of one shape that it knows. Use steps.")

    def _face(self, row: Row, heading: str, section: str, weak: bool, top: int) -> float:
        """From the centroid to the face that the cell names, along femcore's local y."""
        line = row.choice(heading, *_LINES).lower()
        upright, sideways = ("top" in line) - ("bottom" in line), "left" in line or "right" in line
        if not (sideways if weak else upright):
            if upright or sideways:
                self.notes.add("Left out: the eccentricity of @ out of the plane.", row.name)
            return 0.0
        ours = self.sections.properties(self.sections.entries[section])
        if weak or ours.h is None:
            raise row.error(heading, "femcore cannot tell where that face lies. Give Centre, and an eccentricity.")
        modulus = ours.W_top if upright * top > 0 else ours.W_bottom
        return upright * top * (ours.I / modulus if ours.I and modulus else ours.h / 2)

    def _eccentricities(self, bar: Bar) -> list[float]:
        def read(axis: int) -> Iterator[float]:
            whole = bar.row.number(f"Eccentricity e{'xyz'[axis]}", "dimension", 0.0)  # of version 1.0.5
            for end in ("Beg", "End"):
                yield bar.row.number(f"Analysis {'XYZ'[axis]} Eccentricity of {end} Node", "dimension", whole)

        if any(read(bar.axes.about)):
            self.notes.add("Left out: the eccentricity of @ out of the plane.", bar.row.name)
        return [bar.axes.sign * value for value in read(bar.axes.across)]


def _as_haunched(spans: list[_Span]) -> Entry | None:
    """A centred member that tapers at one end or both into one section."""
    if len(spans) < 2 or any(any(span.shifts) for span in spans):
        return None
    own, haunches, rest = spans[0].sections[1], {}, spans
    if spans[0].sections[0] != own:
        haunches["start"], rest = {"length": rounded(spans[0].last), "section": spans[0].sections[0]}, rest[1:]
    if rest[-1].sections[0] == own != rest[-1].sections[1]:
        haunches["end"] = {"length": rounded(rest[-1].last - rest[-1].first), "section": rest[-1].sections[1]}
        rest = rest[:-1]
    return {"section": own, "haunches": haunches} if haunches and all(s.sections == (own, own) for s in rest) else None


def _arc(bar: Bar, piece: Piece) -> Entry:
    segment = bar.segment_at((piece.first + piece.last) / 2)
    if not segment.shape:
        return {}
    first, last = piece.first - segment.s, piece.last - segment.s
    if segment.shape == "parabola" and last - first < segment.length - 1e-6:
        raise bar.row.error("Segments", "femcore cannot divide a parabola here. Make it of straight members.")
    start, middle, end = (segment.point(s) for s in (first, (first + last) / 2, last))
    return {
        "arc": {"shape": segment.shape, "rise": rounded(((middle - start) / (end - start)).imag * abs(end - start))}
    }


def free_name(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "'"
    return name
