"""The cases of an overhead crane: its load groups, with the hook on either side."""

from collections.abc import Iterator
from typing import NamedTuple

from femcore.errors import ModelError
from femcore.eurocode import cranes as rules
from femcore.model.site import Crane
from femcore.site.derivation import Action, Figure, NodeForce, SiteCase

_CRAB = 0.15  # of the capacity
_APPROACH = 1.0
_HOISTING = ("HC2", 0.2)


class DataSheet(NamedTuple):
    """A crane with its gaps filled by guesses, its φ2, and the figures that say which is which."""

    crane: rules.Crane
    phi2: float
    figures: list[Figure]


def data_sheet(given: Crane, span: float, place: str) -> DataSheet:
    figures = [Figure("Hoist load", given.capacity, "kN", "given"), Figure("Between the rails", span, "m", "the nodes")]

    def known(what: str, value: float | None, guess: float, unit: str) -> float:
        figures.append(Figure(what, guess if value is None else value, unit, "guessed" if value is None else "given"))
        return figures[-1].value

    crab = known("The crab's weight", given.crab, _CRAB * given.capacity, "kN")
    wheelbase = known("Wheelbase", given.wheelbase, round(max(2.5, span / 6), 1), "m")
    approach = known("The hook's nearest approach", given.approach, min(_APPROACH, span / 4), "m")
    if approach > span / 2:
        raise ModelError(f"{place}.approach: {approach:g} m is past the middle of the bridge. Measure it from a rail.")
    if given.wheel_load is None:
        bridge = known("The bridge's weight", given.bridge, max(round(span * (2 + 0.015 * given.capacity)), 1), "kN")
    else:
        bridge = 4 * given.wheel_load - 2 * (given.capacity + crab) * (1 - approach / span)
        if given.bridge is not None:
            raise ModelError(f"{place}: `bridge` follows from `wheel_load`. Give one of the two.")
        if bridge <= 0:
            raise ModelError(
                f"{place}.wheel_load: the hoist load and the crab alone put more than {given.wheel_load:g} kN on each "
                "of two wheels. Give the greatest static load on one wheel, or on one bogie."
            )
        figures.append(Figure("The bridge's weight", bridge, "kN", f"from the wheel load of {given.wheel_load:.4g} kN"))
    phi2 = _hoisting_factor(given, figures, place)
    return DataSheet(rules.Crane(given.capacity, bridge, crab, span, wheelbase, approach), phi2, figures)


def _hoisting_factor(given: Crane, figures: list[Figure], place: str) -> float:
    if given.phi2 is not None:
        if given.hoisting_class or given.hoisting_speed:
            raise ModelError(f"{place}: `phi2` follows from the hoisting class and speed. Give either it or those.")
        phi2, source = given.phi2, "given"
    else:
        kind, speed = given.hoisting_class or _HOISTING[0], given.hoisting_speed or _HOISTING[1]
        if speed > 3:
            raise ModelError(f"{place}.hoisting_speed: {speed:g} is no speed in m/s. Divide m/min by 60.")
        marks = ["" if value else " (guessed)" for value in (given.hoisting_class, given.hoisting_speed)]
        phi2, source = rules.hoisting_factor(kind, speed), f"table 2.5: {kind}{marks[0]} at {speed:.3g} m/s{marks[1]}"
    figures += [Figure("φ1, on its weight", given.phi1, "", "table 2.4"), Figure("φ2, on the load", phi2, "", source)]
    return phi2


def derive_crane(name: str, given: Crane, rails: tuple[float, float], spacing: float) -> Action:
    """`rails` are the x of its two nodes."""
    place = f"site.cranes.{name}"
    if rails[1] <= rails[0]:
        raise ModelError(f"{place}.rails: '{given.rails[1]}' is not to the right of '{given.rails[0]}'. Swap them.")
    if given.skew > 0.015:
        raise ModelError(f"{place}.skew: the angle is 0.015 radians at most. Give that or less.")
    sides = given.sides or given.rails
    if sides[0] == sides[1]:
        raise ModelError(f"{place}.sides: both are called '{sides[0]}'. Give each its own name.")
    crane, phi2, figures = data_sheet(given, rails[1] - rails[0], place)
    continuous = given.runway == "continuous"
    both = rules.runway_share(crane.wheelbase, spacing, continuous)
    opposed = 1 - rules.runway_influence(crane.wheelbase, spacing, continuous)
    wheels = {g: rules.wheel_loads(crane, *rules.group_factors(g, phi2, phi1=given.phi1)) for g in (1, 3, 5, 6)}
    driving, skewing = rules.acceleration(crane, given.phi5), rules.skewing(crane, given.skew)
    crab = rules.crab_force(crane)
    girders = "girders continuous over two spans" if continuous else "simply supported girders"
    figures += [
        *_pair("Wheel load at rest", rules.wheel_loads(crane), "2.5.2.1"),
        *_pair("Wheel load in group 1", wheels[1], "table 2.2: φ1 and φ2"),
        Figure("Drive force, K", driving.drive, "kN", "2.7.3: 0.2 × 2 wheels × the least wheel load"),
        *_pair("Acceleration, HT", driving.across, f"2.7.2, with φ5 = {given.phi5:g}"),
        Figure("Guide force, S", skewing.guide, "kN", f"2.7.4, at a skew of {given.skew:g}"),
        Figure("Skewing, on each rail", skewing.across.far, "kN", "2.7.4: ξ1·S, guided on the rail near the hook"),
        Figure("The crab's force", crab, "kN", "2.11.2: 10 % of the hoist load and the crab, on four wheels"),
        Figure("The frame's share of two like forces", both, "", f"the influence line of {girders}"),
        Figure("Its share of two opposed forces", opposed, "", "with one wheel at the frame"),
    ]

    def cases(hook: int) -> Iterator[SiteCase]:
        def case(suffix: str, meaning: str, group: int, near: float, far: float) -> SiteCase:
            loads = [(near, wheels[group].near), (far, wheels[group].far)][:: -1 if hook else 1]
            forces = tuple(
                NodeForce(node, fx, -both * down, -fx * given.rail_height)
                for node, (fx, down) in zip(given.rails, loads, strict=True)
            )
            return SiteCase(f"{name}_{sides[hook]}_{suffix}", f"Hook at {sides[hook]}, {meaning}", forces=forces)

        for way, sign in (("left", -1), ("right", 1)):
            near, far = (sign * opposed * force for force in driving.across)
            yield case(way, f"group 1: hoists, HT {way}", 1, near, far)
            yield case(f"empty_{way}", f"group 3: empty, HT {way}", 3, near, far)
            yield case(f"crab_{way}", f"group 6: crab {way}", 6, *[sign * both * crab / 4] * 2)
        for way, sign in (("in", 1 - 2 * hook), ("out", 2 * hook - 1)):
            force = sign * skewing.across.far
            yield case(f"skew_{way}", f"group 5: skews {way}wards", 5, force, -force)

    notes = [
        "The crane has two flanged, independent wheels a side, one of them driven. Groups 2 and 4 lie between 1 and 3 "
        "while no load is dropped. Test loads, buffers, fatigue and forces along the hall are left out."
    ]
    if any("guessed" in figure.source for figure in figures):
        notes.append("Replace the guesses by the maker's figures.")
    title = f"Crane '{name}', by EN 1991-3"
    return Action(title, "crane", (given.group or name,), figures, notes, [*cases(0), *cases(1)])


def _pair(what: str, forces: rules.Rails, source: str) -> list[Figure]:
    return [
        Figure(f"{what}, near the hook", forces.near, "kN", source),
        Figure(f"{what}, far", forces.far, "kN", source),
    ]
