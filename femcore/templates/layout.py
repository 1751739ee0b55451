"""From the parameters to bays and column lines, refusing what does not fit together."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from string import ascii_uppercase
from typing import Any

from femcore.errors import ModelError
from femcore.templates.options import PARAMETERS, Options

FRAMES = ("gable", "flat", "mono-pitch", "saw-tooth")
GIRDERS = ("pratt", "warren")
LEAN_TO = "lean-to"

_PITCHES = {"gable": 6.0, "mono-pitch": 6.0, "saw-tooth": 25.0, "pratt": 4.0, "warren": 4.0, "polonceau": 25.0}
_WITH_LANTERN = ("gable", "flat", "polonceau", *GIRDERS)
_CRANE_OPTIONS = [name for name, parameter in PARAMETERS.items() if parameter.metadata["group"] == "crane"]
_LEAN_TO_PITCH = 8.0
_CRANE_HEADROOM = 1.5
_LEAST_HEIGHT = 1.5
_MOST_CRANES = 4  # that all act at once is too cautious for more


@dataclass(frozen=True)
class Bay:
    """`heights` are those of the roof at its left and right column. `tag` tells its parts from other bays'."""

    tag: str
    roof: str
    left: float
    span: float
    heights: tuple[float, float]
    pitch: float = 0.0
    depth: float = 0.0
    rise: float = 0.0
    lantern: float = 0.0
    crane: float = 0.0
    rail: float = 0.0

    @property
    def slope(self) -> float:
        return math.tan(math.radians(self.pitch))

    @property
    def underside(self) -> float:
        return round(self.heights[0] - self.depth, 3)

    def name(self, part: str, number: int | str = "") -> str:
        return f"{part}{self.tag}{'_' if self.tag and number != '' else ''}{number}"


@dataclass(frozen=True)
class Line:
    """A column, with the heights of its nodes from the foot up. `roofs` are the heights of the roofs to its left
    and right, and 0 where there is none."""

    letter: str
    x: float
    levels: tuple[float, ...]
    roofs: tuple[float, float]
    fixed: bool
    pin_ended: bool

    def node(self, height: float) -> str:
        return self.letter if height == self.levels[-1] else f"{self.letter}{self.levels.index(height)}"


def lay_out(options: Options) -> tuple[list[Bay], list[Line]]:
    """Bay i lies between the lines i and i + 1."""
    bays = _main_bays(options)
    _refuse_idle_options(options, bays)
    if options.lean_to_left:
        bays.insert(0, _lean_to(options, bays[0], options.lean_to_left, "L"))
    if options.lean_to_right:
        bays.append(_lean_to(options, bays[-1], options.lean_to_right, "R"))
    placed, x = [], 0.0
    for bay in bays:
        placed.append(replace(bay, left=x))
        x += bay.span
    return placed, _lines(options, placed)


def _main_bays(options: Options) -> list[Bay]:
    lists: dict[str, Any] = {name: getattr(options, name) for name in ("span", "eaves", "roof", "lantern", "crane")}
    count = options.bays or max(map(len, lists.values()))
    for name, values in lists.items():
        if len(values) not in (1, count):
            raise ModelError(
                f"{name}: there are {len(values)} values for {count} bays. Give one for all bays or one for each, "
                "or change `bays`."
            )
    rows = zip(*(values * (count // len(values)) for values in lists.values()), strict=True)
    return [_bay(options, str(number) if count > 1 else "", *row) for number, row in enumerate(rows, 1)]


def _bay(options: Options, tag: str, span: float, eaves: float, roof: str, lantern: float, crane: float) -> Bay:
    pitch = (options.pitch or _PITCHES[roof]) if roof in _PITCHES else 0.0
    climb = span * math.tan(math.radians(pitch)) if roof == "mono-pitch" else 0.0
    depth = (options.depth or round(max(span / 16, 0.8), 1)) if roof in GIRDERS else 0.0
    rise = (options.rise or round(span / 6, 2)) if roof == "tied-arch" else 0.0
    bay = Bay(tag, roof, 0.0, span, (round(eaves, 3), round(eaves + climb, 3)), pitch, depth, rise, lantern, crane)
    if bay.underside < _LEAST_HEIGHT:
        raise ModelError(f"depth: a truss {depth:g} m deep leaves no room under eaves of {eaves:g} m. Reduce it.")
    if rise and not span / 20 <= rise <= 0.4 * span:
        raise ModelError(
            f"rise: {rise:g} m does not suit a span of {span:g} m. Give {span / 20:g} to {0.4 * span:g} m."
        )
    if roof == "polonceau" and pitch < 12:
        raise ModelError(f"pitch: at {pitch:g}° a Polonceau truss has too little depth. Give 12° or more.")
    if lantern and roof not in _WITH_LANTERN:
        raise ModelError(f"lantern: a {roof} roof takes none. Give 0 for that bay, or choose another roof.")
    if lantern > 0.6 * span:
        raise ModelError(f"lantern: {lantern:g} m is too wide for a span of {span:g} m. Give {0.6 * span:g} m or less.")
    return replace(bay, rail=_rail_height(options, bay)) if crane else bay


def _rail_height(options: Options, bay: Bay) -> float:
    rail = round(options.crane_height or bay.underside - _CRANE_HEADROOM, 3)
    if not _LEAST_HEIGHT <= rail <= bay.underside - 0.3:
        raise ModelError(
            f"crane_height: brackets at {rail:g} m do not fit under a roof whose underside is at {bay.underside:g} m. "
            f"They need {_LEAST_HEIGHT:g} m below and 0.3 m above: change crane_height, or raise the eaves."
        )
    if bay.span < 6:
        raise ModelError(f"crane: a span of {bay.span:g} m is too narrow for one. Give 6 m or more.")
    return rail


def _refuse_idle_options(options: Options, bays: list[Bay]) -> None:
    roofs, cranes = {bay.roof for bay in bays}, sum(bool(bay.crane) for bay in bays)
    needs = {
        "pitch": (roofs & set(_PITCHES), "a pitched roof"),
        "depth": (roofs & set(GIRDERS), "a Pratt or Warren truss"),
        "rise": ("tied-arch" in roofs, "a tied arch"),
        "haunch": (roofs & set(FRAMES) and options.pin_ended != "all", "a rafter that is rigidly joined to a column"),
        "three_hinged": (roofs <= {*FRAMES, "tied-arch"}, "frames and arches, not to trusses"),
        "lean_to_height": (options.lean_to_left or options.lean_to_right, "a lean-to"),
        **dict.fromkeys((name for name in _CRANE_OPTIONS if name != "crane"), (cranes, "a hall with a crane")),
    }
    for name, (present, what) in needs.items():
        if getattr(options, name) and not present:
            raise ModelError(f"{name}: this applies only to {what}. Leave it out, or turn it off.")
    level = roofs == {"flat"} and not (options.lean_to_left or options.lean_to_right or any(options.lantern))
    if level and options.cp_roof_leeward is not None:
        raise ModelError("cp_roof_leeward: a flat roof has no leeward slope. Give cp_roof_windward for all of it.")
    if options.base == "fixed" and options.pin_ended == "all":
        raise ModelError("base: no foot is fixed if all columns are pin-ended. Give 'pinned', or change pin_ended.")
    if options.base == "fixed" and options.three_hinged and roofs & set(FRAMES):
        raise ModelError("base: a three-hinged frame has pinned feet. Leave out either base or three_hinged.")
    if options.pin_ended == "inner" and len(bays) == 1:
        raise ModelError("pin_ended: a hall of one bay has no inner column. Give 'all-but-first', or add bays.")
    if cranes > _MOST_CRANES:
        raise ModelError(
            f"crane: {cranes} cranes give too many combinations. Put one in at most {_MOST_CRANES} bays, "
            "as in 10t+0+10t."
        )


def _lean_to(options: Options, host: Bay, width: float, tag: str) -> Bay:
    eaves = host.heights[tag == "R"]
    high = round(options.lean_to_height or 0.65 * eaves, 3)
    low = round(high - width * math.tan(math.radians(_LEAN_TO_PITCH)), 3)
    if high > eaves or low < _LEAST_HEIGHT:
        raise ModelError(
            f"lean_to_height: a lean-to {width:g} m wide would fall from {high:g} m to {low:g} m. It must start no "
            f"higher than the eaves, at {eaves:g} m, and end at {_LEAST_HEIGHT:g} m or more."
        )
    return Bay(tag, LEAN_TO, 0.0, width, (low, high) if tag == "L" else (high, low), _LEAN_TO_PITCH)


def _lines(options: Options, bays: list[Bay]) -> list[Line]:
    main = [index for index, bay in enumerate(bays) if bay.roof != LEAN_TO]
    first, last = main[0], main[-1] + 1
    stiff = {"none": range(first, last + 1), "inner": (first, last), "all-but-first": (first,), "all": ()}
    base, lines = options.base or _usual_base(options, bays), []
    for index, (before, after) in enumerate(pairwise([None, *bays, None])):
        pin_ended = index not in stiff[options.pin_ended]
        fixed = base == "fixed" and not pin_ended
        roofs = (before.heights[1] if before else 0.0, after.heights[0] if after else 0.0)
        levels = {0.0, *roofs}
        for bay in filter(None, (before, after)):
            levels.add(bay.rail)
            if bay.roof in GIRDERS and not fixed and not pin_ended:
                levels.add(bay.underside)  # the bottom chord runs on to the column, and holds it upright
        x = after.left if after else bays[-1].left + bays[-1].span
        lines.append(Line(ascii_uppercase[index], x, tuple(sorted(levels)), roofs, fixed, pin_ended))
    return lines


def _usual_base(options: Options, bays: list[Bay]) -> str:
    rigid = [bay.roof in FRAMES for bay in bays if bay.roof != LEAN_TO]
    if options.three_hinged and any(rigid):
        return "pinned"
    return "pinned" if all(rigid) and not any(options.crane) and options.pin_ended != "all-but-first" else "fixed"
