"""The cases of snow: even, uneven on the two slopes, and drifted."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from femcore.errors import ModelError
from femcore.eurocode import snow as rules
from femcore.model.site import Snow
from femcore.site.derivation import Action, Figure, Place, SiteCase, Strip
from femcore.site.outline import Outline, Roof, Segment, Span


class _Heap(NamedTuple):
    """A drift on one roof, with its `peak` at x = `at`, which runs out to the even snow at x = `toe`."""

    zone: str
    roof: Roof
    at: float
    toe: float
    peak: float

    def depth(self, x: float) -> float:
        return 1 - (x - self.at) / (self.toe - self.at)

    def covers(self, x: float) -> bool:
        return 0 < self.depth(x) < 1


def derive_snow(snow: Snow, outline: Outline, place: Place) -> Action:
    if (snow.ground is None) == (snow.roof is None):
        raise ModelError("site.snow: give either `ground`, the value sk, or `roof`, the load on the roof itself.")
    if snow.roof is not None and (snow.exposure, snow.thermal) != (1, 1):
        raise ModelError("site.snow: `exposure` and `thermal` apply to the `ground` value. Give that, or remove them.")
    if not (snow.ground or snow.roof):
        raise ModelError("site.snow: the load is 0. Remove `snow` from a site without any.")
    return _Snow(snow, outline, place).action()


class _Snow:
    def __init__(self, snow: Snow, outline: Outline, place: Place) -> None:
        self.snow, self.outline = snow, outline
        self.ground = snow.ground or (snow.roof or 0.0) / rules.FLAT
        self.density = 2.0 if snow.density is None else snow.density
        self.unit_load = rules.roof_load(1.0, self.ground, snow.exposure, snow.thermal) * place.width
        self.notes: list[str] = []
        self.figures = [
            Figure("Snow on the ground, sk", self.ground, "kN/m²", "given" if snow.ground else "the roof's load / 0.8"),
            Figure("Exposure and heat, Ce·Ct", snow.exposure * snow.thermal, "", "5.2"),
            Figure("Load on this frame for μ = 1", self.unit_load, "kN/m", "5.2: Ce·Ct·sk × the width carried"),
        ]

    def action(self) -> Action:
        cases = [SiteCase("snow", "Even snow, by 5.3", self._strips(self._even), "projected")]
        for side, name in enumerate(("left", "right")):
            meaning = f"All of it on each span's {name} side and half on the other, by 5.3.3"
            cases.append(SiteCase(f"snow_{name}", meaning, self._uneven(side), "projected"))
        valleys, walls = list(self._valleys()), [*self._steps(), *self._lanterns()]
        if valleys or walls:
            cases.append(SiteCase("snow_drift", "All drifts at once", self._drifted(valleys + walls), "projected"))
        sides = [[heap for heap in walls if (heap.toe > heap.at) == side] for side in (False, True)]
        for name, heaps in zip(("left", "right"), sides, strict=True) if all(sides) else ():
            meaning = f"Drifts {'in the valleys and ' * bool(valleys)}on the {name} of each taller part"
            cases.append(SiteCase(f"snow_drift_{name}", meaning, self._drifted(valleys + heaps), "projected"))
        if self.snow.roof:
            self.notes.append("The load on the roof is given, and so holds at every pitch.")
        if not all(span.has_ridge for roof in self.outline.roofs for span in roof.spans):
            self.notes.append("A span without a ridge is parted at its middle for uneven snow, beyond the standard.")
        self.notes.append("The exceptional snow falls and drifts of annex B are left out.")
        return Action("Snow, by EN 1991-1-3", self.snow.kind, ("snow",), self.figures, self.notes, cases)

    def _even(self, roof: Roof, span: Span, segment: Segment, x: float) -> tuple[str, float]:
        towards = roof.steps[segment.fall > 0] or 0.0  # the wall below this slope, if it ends at one
        edge_span = span is roof.spans[-(segment.fall > 0)]
        held = self.snow.held or bool(self.snow.roof) or (towards > 0 and edge_span)
        pitch = abs(segment.pitch)
        return "μ1", rules.slope_coefficient(pitch, held or (span.is_vault and pitch <= rules.STEEPEST))

    def _strips(
        self, shape: Callable[[Roof, Span, Segment, float], tuple[str, float]], cuts: tuple[float, ...] = ()
    ) -> tuple[Strip, ...]:
        strips = []
        for roof in self.outline.all_roofs:
            for span in roof.spans:
                for segment in (part for whole in span.segments for part in whole.cut(cuts)):
                    (zone, first), (_, last) = (shape(roof, span, segment, x) for x, _ in (segment.start, segment.end))
                    strips.append(Strip(segment, zone, (first, last), (first * self.unit_load, last * self.unit_load)))
        return tuple(strips)

    def _uneven(self, side: int) -> tuple[Strip, ...]:
        spans = [span for roof in self.outline.all_roofs for span in roof.spans]
        vaults = {span: self._vault(span, side) for span in spans if span.is_vault}

        def shape(roof: Roof, span: Span, segment: Segment, x: float) -> tuple[str, float]:
            full = (segment.middle > span.ridge) == side
            if span in vaults:
                return "μ3" if full else "μ3/2", float(np.interp(x, *vaults[span]))
            even = self._even(roof, span, segment, x)[1]
            return ("μ1", even) if full else ("μ1/2", even / 2)

        return self._strips(shape, (*(span.ridge for span in spans), *(x for at, _ in vaults.values() for x in at)))

    def _vault(self, span: Span, side: int) -> tuple[list[float], list[float]]:
        """The corners of its two triangles."""
        drift = rules.cylinder_drift(min(span.rise, span.width / 2), span.width)
        if not side:
            where = f"Vault from x = {span.edges[0]:.4g} m"
            self.figures += [
                Figure(f"{where}: μ3", drift.peak, "", f"5.3.5: 0.2 + 10 × {span.rise:.3g} / {span.width:.4g} ≤ 2"),
                Figure(f"{where}: ls", drift.length, "m", "5.3.5: where it is no steeper than 60°"),
            ]
        places = [sum(span.edges) / 2 + quarter * drift.length / 4 for quarter in range(-2, 3)]
        return places, [0.0, drift.peak / (1 + side), 0.0, drift.peak / (2 - side), 0.0]

    def _drifted(self, heaps: list[_Heap]) -> tuple[Strip, ...]:
        """Where drifts overlap, what each has above the even snow adds up."""

        def shape(roof: Roof, span: Span, segment: Segment, x: float) -> tuple[str, float]:
            zone, even = self._even(roof, span, segment, x)
            here = [heap for heap in heaps if heap.roof is roof and heap.covers(segment.middle)]
            above = sum((heap.peak - even) * heap.depth(x) for heap in here)
            return " + ".join(dict.fromkeys(heap.zone for heap in here)) or zone, even + above

        return self._strips(shape, tuple(heap.toe for heap in heaps))

    def _valleys(self) -> Iterator[_Heap]:
        for roof in self.outline.all_roofs:
            for left, right in pairwise(roof.spans):
                slopes, at = (left.slope(1), right.slope(0)), left.edges[1]
                pitches = [abs(slope[0].pitch) for slope in slopes]
                peak = rules.valley_coefficient(*pitches)
                source = f"5.3.4: pitches of {pitches[0]:.3g}° and {pitches[1]:.3g}°"
                self.figures.append(Figure(f"Valley at x = {at:.4g} m: μ2", peak, "", source))
                if max(pitches) >= rules.STEEPEST and (note := _STEEP_VALLEY) not in self.notes:
                    self.notes.append(note)
                for toe in (slopes[0][-1].start[0], slopes[1][-1].end[0]):
                    yield _Heap("valley", roof, at, toe, peak)

    def _steps(self) -> Iterator[_Heap]:
        for left, right in pairwise(self.outline.roofs):
            height = left.steps[1] or 0.0
            if abs(height) < 1e-6:
                continue
            lower, upper, side = (left, right, 0) if height > 0 else (right, left, 1)  # the upper roof's side
            slope = upper.spans[-side].slope(side)
            sheds = slope[0].fall == 2 * side - 1
            drift = rules.step_drift(
                abs(height),
                upper.width,
                lower.width,
                self.ground,
                upper_pitch=_mean_pitch(slope) * sheds,
                slope_width=sum(segment.end[0] - segment.start[0] for segment in slope),
                density=self.density,
                most=self.snow.step_limit,
            )
            source = f"5.3.6: μs + μw, with h = {abs(height):.3g} m, b1 = {upper.width:.4g} m, b2 = {lower.width:.4g} m"
            yield self._against_wall("step", lower, lower.edges[1 - side], 2 * side - 1, drift, source)

    def _lanterns(self) -> Iterator[_Heap]:
        for lantern in self.outline.lanterns:
            for at, height, way in zip(lantern.roof.edges, lantern.heights, (-1, 1), strict=True):
                drift = rules.obstruction_drift(height, self.ground, density=self.density)
                source = f"6.2: {self.density:g} × {height:.3g} m / sk, within 0.8 and 2"
                yield self._against_wall("lantern", self.outline.roofs[lantern.host], at, way, drift, source)

    def _against_wall(self, zone: str, roof: Roof, at: float, way: int, drift: rules.Drift, source: str) -> _Heap:
        where = f"{zone.capitalize()} at x = {at:.4g} m"
        self.figures += [
            Figure(f"{where}: μ2", drift.peak, "", source),
            Figure(f"{where}: ls", drift.length, "m", "2h, within 5 and 15 m"),
        ]
        return _Heap(zone, roof, at, at + way * drift.length, drift.peak)


_STEEP_VALLEY = "Table 5.2 gives nothing for a valley with a slope of 60° or more. Its greatest value is kept."


def _mean_pitch(slope: list[Segment]) -> float:
    run, rise = (sum(abs(segment.end[axis] - segment.start[axis]) for segment in slope) for axis in (0, 1))
    return round(float(np.degrees(np.arctan2(rise, run))), 2)
