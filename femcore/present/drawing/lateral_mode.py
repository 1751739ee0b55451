"""A mode of buckling out of the plane, seen in three dimensions."""

import math
from typing import TYPE_CHECKING

import numpy as np

from femcore.arrays import Floats, Points, as_points
from femcore.errors import ModelError
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import INK, Scene
from femcore.present.text import figure

if TYPE_CHECKING:
    from femcore.analysis.lateral.buckling import OutOfPlaneBuckling
    from femcore.analysis.lateral.modes import MemberMode

_TURN, _TILT = math.radians(35), math.radians(22)  # of the view: from the right, and from above
_SWING, _DEPTH, _STRUT = 30.0, 15.0, 16.0  # on the page, in points: the largest movement, a section, a restraint


def out_of_plane_scene(found: "OutOfPlaneBuckling", mode: int) -> Scene:
    if mode not in range(1, len(found.shapes) + 1):
        cure = f"Give a number from 1 to {len(found.shapes)}, or ask for more." if found.shapes else "None was found."
        raise ModelError(f"plot: there is no mode {mode} to draw. {cure}")
    shape = found.shapes[mode - 1]
    members = shape.members()
    title = f"Buckling out of the plane, mode {mode} under {found.name}: factor {figure(found.factors[mode - 1])}"
    scene = Scene.around(np.concatenate([_seen(as_points(member.points), 0.0) for member in members]), title)
    deepest = max(float((member.flanges[0].height - member.flanges[1].height).max()) for member in members)
    enlarged = max(round(_DEPTH * scene.pt / (deepest or math.inf)), 1)
    for member in members:
        _draw_member(scene.on("members", member.name), member, enlarged, _SWING * scene.pt)
    for point, axis, z, is_twisting in shape.restraints():
        at = complex(*point) + 1j * complex(*axis) * enlarged * z
        scene.draw("reaction", _seen(np.array([at, at]), np.array([0.0, -_STRUT * scene.pt])))
        if is_twisting:
            brace = at - 1j * complex(*axis) * math.copysign(0.7 * _STRUT * scene.pt, z)
            scene.draw("reaction", _seen(np.array([brace, at]), np.array([0.0, -_STRUT * scene.pt])))
    name, x = shape.place
    member = next(each for each in members if each.name == name)
    nearest = np.abs(member.s - x).argmin()
    farthest = _seen(as_points(member.points)[nearest], _SWING * scene.pt * member.lateral[nearest])
    scene.on("members", name).wish(complex(farthest), name, INK, 1j)
    scene.caption = "Red flanges are in compression, blue ones in tension. Green lines are restraints, braced if they "
    scene.caption += "hold the twist." + f" Sections are drawn {enlarged} times their size." * (enlarged > 1)
    return place_labels(scene)


def _seen(point: Points, towards: Floats | float) -> Points:
    """On the page, of a point of the plane that has moved towards the viewer."""
    nearer = point.real * math.sin(_TURN) + towards * math.cos(_TURN)
    across = point.real * math.cos(_TURN) - towards * math.sin(_TURN)
    return np.asarray(across + 1j * (point.imag * math.cos(_TILT) - nearer * math.sin(_TILT)))


def _draw_member(pen: Scene, member: "MemberMode", enlarged: int, swing: float) -> None:
    axis, up = as_points(member.points), 1j * as_points(member.tangents)
    pen.draw("undeformed", _seen(axis, 0.0))
    if not any(flange.width.any() for flange in member.flanges):
        pen.draw("deformed bar", _seen(axis, swing * member.lateral))
        return
    # The angle at which an enlarged section's faces move as the true ones do, kept from turning it over.
    turn = np.arctan(swing * member.twist / enlarged)

    def fibre(z: Floats, y: Floats | float) -> Points:
        height, beside = (
            enlarged * (z * np.cos(turn) - y * np.sin(turn)),
            enlarged * (z * np.sin(turn) + y * np.cos(turn)),
        )
        return _seen(axis + up * height, swing * member.lateral + beside)

    heights = np.array([flange.height for flange in member.flanges])
    pen.draw("depth", np.concatenate([fibre(heights.max(axis=0), 0.0), fibre(heights.min(axis=0), 0.0)[::-1]]))
    for flange in member.flanges:
        front, back = fibre(flange.height, flange.width / 2), fibre(flange.height, -flange.width / 2)
        state = np.where(flange.width > 0, np.where(flange.stress < 0, 2, 1), 0)
        starts = [0, *(np.flatnonzero(np.diff(state)) + 1).tolist()]
        for first, last in zip(starts, [*starts[1:], len(state) - 1], strict=True):
            if state[first]:
                outline = np.concatenate([front[first : last + 1], back[first : last + 1][::-1]])
                pen.draw("compression" if state[first] == 2 else "tension", outline)
                pen.draw("ground", np.append(outline, outline[0]))
