"""From the site to its actions, and from those to the model's cases."""

import re
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import msgspec

from femcore.errors import ModelError, unknown
from femcore.model import schema
from femcore.model.site import Site
from femcore.model.units import metres, newtons
from femcore.model.writing import as_plain
from femcore.site.cranes import derive_crane
from femcore.site.derivation import Action, Figure, NodeForce, Place, SiteCase, Strip
from femcore.site.outline import Outline, Point, read_outline
from femcore.site.skin import Axis, trace
from femcore.site.snow import derive_snow
from femcore.site.wind import derive_wind

DEAD = "dead"
_MAIN = re.compile(r"dead|snow(_left|_right)?|wind_(left|right)|crane\d*_[A-Z]_(left|right)")


def derive(
    site: Site, spacing: float, nodes: Mapping[str, Point], axes: dict[str, Axis], columns: list[Point]
) -> list[Action]:
    """All in kN and m. `axes` are those of the skin's members, and `columns` the lower ends of the upright beams."""
    place, outline = _place(site, spacing), None
    if site.skin:
        ground = min(y for _, y in nodes.values()) if site.ground_level is None else site.ground_level
        outline = read_outline(trace(site.skin, axes), ground, columns)
        if outline.height <= 0:
            raise ModelError("site.ground_level: the roof is not above the ground. Give the y of the ground.")
    elif needing := next((key for key in ("roofing", "cladding", "imposed", "snow", "wind") if getattr(site, key)), ""):
        raise ModelError(f"site.{needing}: this needs `skin`, the list of the members behind the cladding. Add it.")
    cranes = []
    for name, crane in site.cranes.items():
        for node in crane.rails:
            if node not in nodes:
                raise unknown(f"site.cranes.{name}.rails", "node", node, nodes)
        cranes.append(derive_crane(name, crane, (nodes[crane.rails[0]][0], nodes[crane.rails[1]][0]), spacing))
    actions = list(_weights(site, outline, place))
    if outline and site.snow:
        actions.append(derive_snow(site.snow, outline, place))
    if outline and site.wind:
        actions.append(derive_wind(site.wind, outline, place))
    return [_without(action, site) for action in actions + cranes]


def is_main(name: str) -> bool:
    """Whether templates have always had this case. A program may know nothing of the site's others."""
    return bool(_MAIN.fullmatch(name))


def with_own_cases(site: Site, cases: Mapping[str, schema.Case]) -> Site:
    """A written case with a kind need not ask to replace one of the site's that is not a main one."""
    own = [name for name, case in cases.items() if case.kind and not is_main(name)]
    return msgspec.structs.replace(site, replaced=(*site.replaced, *own))


def checksum(loads: Iterable[schema.Load]) -> str:
    """To nine digits, so that round-off does not count as a change."""
    values = msgspec.json.encode(as_plain(tuple(loads)))  # without defaults, even those that were given
    text = re.sub(rb"-?\d+\.\d+(e[-+]?\d+)?", lambda number: b"%.9g" % (float(number[0]) + 0.0), values)
    return f"{zlib.crc32(text):08x}"


def _without(action: Action, site: Site) -> Action:
    reasons = dict.fromkeys(site.omitted, "The model leaves out the site's case '{}'.")
    reasons |= dict.fromkeys(site.replaced, "The model's own case '{}' takes the place of the site's.")
    aside = [case for case in action.cases if case.name in reasons]
    notes = [reasons[case.name].format(case.name) for case in aside]
    cases = [case for case in action.cases if case.name not in reasons]
    return action._replace(notes=action.notes + notes, cases=cases, set_aside=aside)


def _place(site: Site, spacing: float) -> Place:
    if site.length is None and (site.wind or site.frame is not None):
        raise ModelError("site: the wind's zones and the frame's place need the hall's `length`. Add it.")
    length = site.length or 3 * spacing
    if length < spacing:
        raise ModelError("site.length: the hall is shorter than the spacing of its frames. Give its whole length.")
    frame = spacing if site.frame is None else site.frame
    if frame > length:
        raise ModelError(
            "site.frame: the frame stands beyond the hall's `length`. Give its distance from a gable wall."
        )
    frame = min(frame, length - frame)
    return Place(max(frame - spacing / 2, 0.0), frame + spacing / 2, length)


def _weights(site: Site, outline: Outline | None, place: Place) -> Iterator[Action]:
    """The weight of what the frame carries, and the roof's imposed load."""
    roofs = [segment for roof in outline.all_roofs for segment in roof.segments] if outline else []

    def strips(zone: str, load: float, segments: list[Any]) -> tuple[Strip, ...]:
        return tuple(Strip(each, zone, (1.0, 1.0), (load * place.width,) * 2) for each in segments if load)

    source = f"from {place.first:.4g} to {place.last:.4g} m from the nearer gable"
    figures = [Figure("Width that this frame carries", place.width, "m", source)]
    figures += [Figure(key.capitalize(), getattr(site, key), "kN/m²", "given") for key in ("roofing", "cladding")]
    girders = tuple(
        NodeForce(node, 0.0, -crane.runway_weight * place.width * (1.25 if crane.runway == "continuous" else 1.0))
        for crane in site.cranes.values()
        for node in crane.rails
        if crane.runway_weight
    )
    skin = strips("roofing", site.roofing, roofs) + strips("cladding", site.cladding, outline.walls if outline else [])
    cases = [SiteCase(DEAD, "Roofing, cladding and runway girders", skin, "global", girders)] if skin or girders else []
    yield Action("Weights", "permanent", (), figures, [], cases)
    if site.imposed:
        case = SiteCase("roof", "On the whole roof", strips("qk", site.imposed, roofs), "projected")
        figures = [Figure("Imposed load, qk", site.imposed, "kN/m²", "6.3.4.2, category H")]
        note = "It acts with neither snow nor wind. The point load Qk is for the purlins, and left out."
        yield Action("The roof's imposed load, by EN 1991-1-1", "roof", ("snow", "wind"), figures, [note], [case])


def with_cases(data: schema.ModelData, actions: Sequence[Action]) -> dict[str, schema.Case]:
    """The written cases and the derived ones. A written case with a derived one's name adds its loads to that."""
    cases = dict(data.cases)
    made: set[str] = set()
    for action in actions:
        for derived in action.cases:
            name, written = derived.name, data.cases.get(derived.name, schema.Case())
            if name in made:
                raise ModelError(f"site.cranes: two derived cases are both called '{name}'. Rename a crane.")
            made.add(name)
            if written.kind and not written.kind == action.kind == "permanent":
                raise ModelError(
                    f"cases.{name}: the site gives a case of this name too. Rename yours; or leave out its `kind` to "
                    "add its loads to the site's; or list it in site.replaced."
                )
            cases[name] = msgspec.structs.replace(
                written,
                kind=action.kind,
                group=written.group or (action.groups[0] if len(action.groups) == 1 else action.groups),
                loads=(*written.loads, *loads_of(derived, data.units)),
            )
    return cases


def loads_of(case: SiteCase, units: schema.Units) -> Iterator[schema.Load]:
    force, length = 1000 / newtons(units), 1 / metres(units)
    alike: dict[tuple[Any, ...], list[str]] = {}
    for member, shares, loads, level in _runs(case):
        alike.setdefault((shares, loads, level), []).append(member)
    for (shares, loads, level), members in alike.items():
        first, last = (load * force / length for load in loads)
        yield schema.DistributedLoad(
            members[0] if len(members) == 1 else tuple(members),
            qy=first if first == last else (first, last),
            span=None if shares == (0, 1) else (schema.Place(shares[0]), schema.Place(shares[1])),
            axes=case.axes,  # type: ignore[arg-type]
            level=level,
        )
    for node, fx, fy, mz in case.forces:
        yield schema.NodalLoad(node, fx * force, fy * force, mz * force * length + 0.0)


def _runs(case: SiteCase) -> Iterator[tuple[str, tuple[float, float], tuple[float, float], str]]:
    """The strips as qy along their members' outer faces, with neighbours of one even load joined."""
    joined: list[Strip] = []
    for strip in case.strips:
        before = joined[-1] if joined else None
        if before and before.segment.member == strip.segment.member and len({*before.loads, *strip.loads}) == 1:
            (start, touching), (begin, end) = before.segment.shares, strip.segment.shares
            if touching == begin:
                joined[-1] = before._replace(segment=before.segment._replace(shares=(start, end)))
                continue
        joined.append(strip)
    for strip in joined:
        (start, end), (first, last) = strip.segment.shares, strip.loads
        if not (first or last):
            continue
        if start < end:  # its local y points outwards
            yield strip.segment.member, (start, end), (-first, -last), "top"
        else:
            sign = 1 if case.axes == "local" else -1
            yield strip.segment.member, (end, start), (sign * last, sign * first), "bottom"
