"""The cases of wind: from either side in each pairing of the tables' rows, and along the hall."""

from collections.abc import Iterator
from itertools import accumulate, product

from femcore.errors import ModelError
from femcore.eurocode import wind as rules
from femcore.model.limits import MAX_INSIDE_PRESSURES, check_count
from femcore.model.site import Wind
from femcore.site.derivation import Action, Figure, Place, SiteCase, Strip, distinct
from femcore.site.outline import Outline, Segment
from femcore.site.roof_zones import zone_label, zones_across, zones_along

_Face = tuple[Segment, str, float]  # with its zone and cpe
_ROWS = ("suction", "pressure")


def derive_wind(wind: Wind, outline: Outline, place: Place) -> Action:
    pressure, figures = _peak_pressure(wind, outline.height)
    inside = wind.inside if isinstance(wind.inside, tuple) else (wind.inside,)
    if not inside:
        raise ModelError("site.wind.inside: the list is empty. Give 0 for no pressure inside.")
    check_count("site.wind.inside", len(inside), MAX_INSIDE_PRESSURES, "values", "The least and the greatest govern.")
    figures += [
        Figure("Zone size across the hall, e", rules.zone_size(place.length, outline.height), "m", "7.2.2: min(b, 2h)"),
        Figure("Zone size along the hall, e", rules.zone_size(outline.width, outline.height), "m", "7.2.2: min(b, 2h)"),
        Figure("Proportion, h/d", outline.height / outline.width, "", "table 7.1"),
        Figure("Structural factor, cscd", wind.structural_factor, "", "6.2"),
        Figure("Load on this frame for cp = 1", pressure * place.width, "kN/m", "qp × the width carried"),
    ]
    cases = []
    for name, meaning, faces in (*_across(wind, outline, place), *_along(outline, place)):
        for number, cpi in enumerate(inside, 1):
            loads = [(wind.structural_factor * cpe - cpi) * pressure * place.width for _, _, cpe in faces]
            strips = tuple(Strip(at, zone, (cpe, cpe), (q, q)) for (at, zone, cpe), q in zip(faces, loads, strict=True))
            suffix = f"_cpi{number}" if number > 1 else ""
            cases.append(SiteCase(name + suffix, f"{meaning}; cpi = {cpi:+g}", strips, "local"))
    cases = distinct(cases, keep=("wind_left", "wind_right"))
    return Action("Wind, by EN 1991-1-4", "wind", ("wind",), figures, list(_notes(outline)), cases)


def _peak_pressure(wind: Wind, height: float) -> tuple[float, list[Figure]]:
    top = Figure("Reference height, ze = h", height, "m", "7.2.2: the top of the hall, for all surfaces")
    if (wind.speed is None) == (wind.pressure is None):
        raise ModelError("site.wind: give either the basic `speed` with the `terrain`, or the peak `pressure`.")
    if wind.speed is None:
        if wind.terrain or (wind.orography, wind.air_density) != (1, 1.25):
            raise ModelError("site.wind: `terrain`, `orography` and `air_density` go with `speed`. Remove them.")
        return wind.pressure or 0.0, [top, Figure("Peak pressure, qp", wind.pressure or 0.0, "kN/m²", "given")]
    if wind.terrain is None:
        raise ModelError("site.wind: `speed` needs the `terrain`. Give '0', 'I', 'II', 'III' or 'IV'.")
    if not 5 <= wind.speed <= 80:
        raise ModelError(f"site.wind.speed: {wind.speed:g} is no basic wind speed in m/s. Give 5 to 80.")
    if not 0 < height <= 200:
        raise ModelError(f"site.wind: the hall is {height:g} m high, and the standard ends at 200 m. Give `pressure`.")
    peak = rules.peak_pressure(wind.speed, wind.terrain, height, orography=wind.orography, air_density=wind.air_density)
    return peak.qp, [
        Figure("Basic speed, vb", wind.speed, "m/s", "given"),
        Figure("Basic pressure, qb", peak.qb, "kN/m²", f"4.5: {wind.air_density:g} kg/m³ × vb²/2"),
        top,
        Figure("Terrain factor, kr", peak.kr, "", f"4.3.2: category {wind.terrain}"),
        Figure("Roughness factor, cr", peak.cr, "", "4.3.2: kr·ln(z/z0)"),
        Figure("Turbulence, Iv", peak.Iv, "", f"4.4: 1/(co·ln(z/z0)), with co = {wind.orography:g}"),
        Figure("Peak pressure, qp", peak.qp, "kN/m²", "4.5: (1 + 7·Iv)·(cr·co)²·qb"),
    ]


def _across(wind: Wind, outline: Outline, place: Place) -> Iterator[tuple[str, str, list[_Face]]]:
    table = rules.walls(outline.height, outline.width)
    for side, towards in (("left", 1), ("right", -1)):
        walls = []
        for wall in outline.walls:
            zone, given = ("D", wind.windward) if towards * wall.pitch > 0 else ("E", wind.leeward)
            walls.append(_face(wall, zone, table[zone], given))
        zones = list(zones_across(outline, place, towards))
        for first, second in product((0, 1), repeat=2):
            faces = []
            for each in zones:
                row = first if each.faces_wind else second
                given = wind.roof_windward if towards * each.segment.pitch >= 0 else wind.roof_leeward
                faces.append(_face(each.segment, each.names[row], each.rows[row], given))
            suffix = f"_{_ROWS[first][0]}{_ROWS[second][0]}" if first or second else ""
            meaning = f"From the {side}; {_ROWS[first]}, then {_ROWS[second]}"
            yield f"wind_{side}{suffix}", meaning, walls + faces


def _face(segment: Segment, zone: str, from_table: float, given: float | None) -> _Face:
    return (segment, zone, from_table) if given is None else (segment, "given", given)


def _along(outline: Outline, place: Place) -> Iterator[tuple[str, str, list[_Face]]]:
    table = rules.walls(outline.height, place.length)
    lengths = rules.side_wall_zones(outline.width, place.length, outline.height)
    ends = dict(zip(lengths, accumulate(lengths.values()), strict=True))
    for name, gable, seen in (("wind_along", "near", place), ("wind_along_far", "far", place.from_far_gable())):
        shares = {zone: seen.share(end - lengths[zone], end) for zone, end in ends.items()}
        cpe = sum(share * table[zone] for zone, share in shares.items())
        walls, zones = [(wall, zone_label(shares), cpe) for wall in outline.walls], list(zones_along(outline, seen))
        for row, suffix in enumerate(("", "_p")):
            faces = [(each.segment, each.names[row], each.rows[row]) for each in zones]
            meaning = f"Along the hall, onto the {gable} gable{'; pressure in zone I' * row}"
            yield name + suffix, meaning, walls + faces


def _notes(outline: Outline) -> Iterator[str]:
    spans = [span for roof in outline.all_roofs for span in roof.spans]
    yield (
        "The hall is closed, with sharp eaves. Each coefficient is cpe,10, averaged over the width that the frame "
        "carries. The walls take no reduction for lack of correlation. Forces along the hall are left to its bracing."
    )
    yield "Where the tables have two rows, a case names that of the windward slopes, then that of the leeward."
    if any(span.has_ridge and rules.FLAT_BELOW <= abs(span.segments[0].pitch) < 15 for span in spans):
        yield "Sources differ on zone I at 5°. The suction row has -0.6 there, and the pressure row tries 0."
    if any(len(roof.spans) > 1 for roof in outline.all_roofs):
        yield (
            "Later spans take no reduction by 7.2.7. Beside a valley the suction is the greater of a duo-pitch roof's "
            "and a trough's, and a saw-tooth's long slope is also read as a mono-pitch roof."
        )
    if len(outline.all_roofs) > 1:
        yield (
            "The standard has no rule for steps and lanterns. Their walls take D or E, and each raised roof has edge "
            "zones of its own. In the pressure row, the roof before such a wall takes D over the wall's height."
        )
    if any(span.is_vault for span in spans):
        yield (
            "The vault's coefficients are a cautious choice, not those of figure 7.11: suction of -1.2, -1.2 and -0.5 "
            "on the first quarter, the middle half and the last quarter; or a slope's pressure, -0.6 and 0. "
            "Along the hall it takes the greatest suction of a duo-pitch roof at any of its pitches."
        )
