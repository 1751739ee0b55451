"""The wind's zones on the roofs of a cross-section, each averaged over the width that the frame carries."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from femcore.eurocode import wind as rules
from femcore.eurocode.wind import FLAT_BELOW, Rows
from femcore.site.derivation import Place
from femcore.site.outline import Outline, Roof, Segment, Span

_STEEPEST_TROUGH = 45.0
_SAW_TOOTH = 2 / 3  # a slope that covers more of its span is also read as a mono-pitch roof
# No transcription of figure 7.11 was found. These reach beyond all that it is recalled to give for the suction.
_VAULT_SUCTION = {"A": -1.2, "B": -1.2, "C": -0.5}
_VAULT_CROWN_AT_LEAST = -0.6

_Reading = tuple[tuple[str, str], Rows]


class Zone(NamedTuple):
    """`names` and `rows` are for suction and pressure. `faces_wind` tells which of a case's two rows it follows."""

    segment: Segment
    names: tuple[str, str]
    rows: Rows
    faces_wind: bool = True


def zones_across(outline: Outline, place: Place, towards: int) -> Iterator[Zone]:
    """`towards` is the sign of x in which the wind blows."""
    e, side = rules.zone_size(place.length, outline.height), int(towards < 0)
    corners = min(place.share(0, e / 4) + place.share(place.length - e / 4, place.length), 1.0)
    on_wall = rules.walls(outline.height, outline.width)["D"]
    for number, roof in enumerate(outline.all_roofs):
        walls = [(roof.edges[1 - side], step)] if (step := roof.steps[1 - side] or 0.0) > 0 else []
        walls += [(each.roof.edges[side], each.heights[side]) for each in outline.lanterns if each.host == number]
        for span in roof.spans:
            across = _Across(roof, span, towards, e, corners)
            cuts = [*across.cuts(), *(x - towards * height for x, height in walls)]
            for segment in (part for whole in span.segments for part in whole.cut(cuts)):
                zone = across.zone(segment)
                if any(0 < towards * (x - segment.middle) < height for x, height in walls):
                    zone = zone._replace(names=(zone.names[0], "D"), rows=Rows(zone.rows.suction, on_wall))
                yield zone


class _Across:
    """One span in a wind across the hall. Distances run with the wind."""

    def __init__(self, roof: Roof, span: Span, towards: int, e: float, corners: float) -> None:
        self.span, self.towards, self.e, self.corners = span, towards, e, corners
        side = int(towards < 0)
        self.eaves, self.start = roof.edges[side], span.edges[side]
        self.exposed = (roof.steps[side] or 0.0) <= 0
        self.after_valley, self.before_valley = span is not roof.spans[-side], span is not roof.spans[side - 1]

    def cuts(self) -> list[float]:
        e, span, towards = self.e, self.span, self.towards
        if span.is_vault:
            return [self.start + towards * share * span.width for share in (0.25, 0.75)]
        flat = any(abs(segment.pitch) < FLAT_BELOW for segment in span.segments)
        origins = [self.eaves] * self.exposed + [self.start] * self.after_valley + [span.ridge] * span.has_ridge
        return [*(x + towards * e / 10 for x in origins), *[self.eaves + towards * e / 2] * flat]

    def zone(self, segment: Segment) -> Zone:
        pitch = self.towards * segment.pitch
        if self.span.is_vault:
            return self._vault(segment)
        if abs(pitch) < FLAT_BELOW:
            table = rules.flat_roof()
            if self._past(self.eaves, segment) > self.e / 2:
                return Zone(segment, ("I", "I"), table["I"], faces_wind=False)
            return Zone(segment, *self._from_eaves(table, segment))
        trough = rules.duo_pitch_across(-min(abs(pitch), _STEEPEST_TROUGH))
        if pitch > 0:
            names, rows = self._from_eaves(rules.mono_pitch_low_side(pitch), segment)
            if self.after_valley:
                other = "J" if self._past(self.start, segment) < self.e / 10 else "I"
                names, rows = _greater_suction(names, rows, f"trough {other}", trough[other])
            return Zone(segment, names, rows)
        names, rows = self._leeward(segment, -pitch)
        if self.before_valley:
            names, rows = _greater_suction(names, rows, "trough H", trough["H"])
        return Zone(segment, names, rows, faces_wind=False)

    def _leeward(self, segment: Segment, pitch: float) -> _Reading:
        span, duo_pitch = self.span, rules.duo_pitch_across(pitch)
        names, rows = self._from_eaves(rules.mono_pitch_high_side(pitch), segment)
        if not span.has_ridge:  # in the shelter of a taller part, the suction may also be lost
            return (names, rows) if self.exposed else ((names[0], "I"), Rows(rows.suction, duo_pitch["I"].pressure))
        own = "J" if self._past(span.ridge, segment) < self.e / 10 else "I"
        if abs(span.ridge - self.start) < (1 - _SAW_TOOTH) * span.width:
            return _greater_suction((own, own), duo_pitch[own], f"mono-pitch {names[0]}", rows)
        return (own, own), duo_pitch[own]

    def _vault(self, segment: Segment) -> Zone:
        share = self._past(self.start, segment) / self.span.width
        if share < 0.25:
            steepest = min(abs(self.span.slope(int(self.towards < 0))[0].pitch), 75.0)
            pressure = rules.mono_pitch_low_side(max(steepest, FLAT_BELOW))["H"].pressure
            return Zone(segment, ("A", "A"), Rows(_VAULT_SUCTION["A"], pressure))
        if share < 0.75:
            return Zone(segment, ("B", "B"), Rows(_VAULT_SUCTION["B"], _VAULT_CROWN_AT_LEAST), faces_wind=False)
        return Zone(segment, ("C", "C"), Rows(_VAULT_SUCTION["C"], 0.0), faces_wind=False)

    def _past(self, x: float, segment: Segment) -> float:
        return self.towards * (segment.middle - x)

    def _from_eaves(self, table: Mapping[str, Rows], segment: Segment) -> _Reading:
        if not self.exposed or self._past(self.eaves, segment) > self.e / 10:
            return ("H", "H"), table["H"]
        return _mean(table, {"F": self.corners, "G": 1 - self.corners})


def zones_along(outline: Outline, place: Place) -> Iterator[Zone]:
    """The wind blows onto the gable from which `place` is measured."""
    e = rules.zone_size(outline.width, outline.height)
    edge, shares = place.share(0, e / 10), {"H": place.share(e / 10, e / 2), "I": place.share(e / 2, place.length)}
    for roof in outline.all_roofs:
        left, right = roof.edges
        for span in roof.spans:
            worst: dict[object, _Reading] = {}
            for segment in (
                part for whole in span.segments for part in whole.cut([left + e / 4, right - e / 4] * (edge > 0))
            ):
                near_left, near_right = segment.middle < left + e / 4, segment.middle > right - e / 4
                high, corner = near_right if segment.pitch > 0 else near_left, "F" if near_left or near_right else "G"
                slopes = span.segments if span.is_vault else (segment,)  # a vault takes the worst of its pitches
                if (key := (slopes[0].pitch, high, corner)) not in worst:
                    tables = (table for each in slopes for table in _tables_along(roof, span, each, high))
                    readings = (_mean(table, {corner: edge, **shares}) for table in tables)
                    worst[key] = min(readings, key=lambda reading: reading[1].suction)
                yield Zone(segment, *worst[key])


def _tables_along(roof: Roof, span: Span, segment: Segment, high: bool) -> Iterator[Mapping[str, Rows]]:
    """Each table that may be meant for this slope."""
    pitch = max(abs(segment.pitch), FLAT_BELOW * span.is_vault)
    if pitch < FLAT_BELOW:
        yield rules.flat_roof()
        return
    side = int(segment.pitch < 0)
    tables = [rules.duo_pitch_along(pitch)] if span.has_ridge else []
    if not span.has_ridge or abs(span.ridge - span.edges[side]) > _SAW_TOOTH * span.width:
        mono_pitch = rules.mono_pitch_along(pitch)
        tables.append(mono_pitch | {"F": mono_pitch["F high" if high else "F low"]})
    if span is not roof.spans[-side]:
        tables.append(rules.duo_pitch_along(-min(pitch, _STEEPEST_TROUGH)))
    for table in tables:
        yield {zone: Rows(value, value) for zone, value in table.items()}


def zone_label(shares: Mapping[str, float]) -> str:
    """A zone's letter, or several with their shares."""
    present = {zone: share for zone, share in shares.items() if share > 1e-9}
    return " + ".join(zone if len(present) == 1 else f"{share:.0%} {zone}" for zone, share in present.items())


def _mean(table: Mapping[str, Rows], shares: Mapping[str, float]) -> _Reading:
    label = zone_label(shares)
    return (label, label), Rows(*(sum(share * table[z][row] for z, share in shares.items()) for row in (0, 1)))


def _greater_suction(names: tuple[str, str], rows: Rows, other_name: str, other: Rows) -> _Reading:
    if other.suction >= rows.suction:
        return names, rows
    return (other_name, names[1]), Rows(other.suction, rows.pressure)
