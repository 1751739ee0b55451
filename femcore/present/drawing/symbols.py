"""The engineer's signs for supports, springs, joints and forces. Shapes are in points."""

import math
from collections.abc import Sequence

import numpy as np

from femcore.arrays import Points
from femcore.present.drawing.scene import Scene, dot, unit

CIRCLE = np.exp(2j * np.pi * np.arange(16) / 16)
SQUARE = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])
_TURN = np.linspace(0, 1, 40)
SPIRAL = (1.5 + 6.5 * _TURN) * np.exp(3.5j * np.pi * _TURN)
_ZIGZAG = np.array([0, 0.2, 0.275 + 1j, 0.425 - 1j, 0.575 + 1j, 0.725 - 1j, 0.8, 1])


def zigzag(length: float, width: float = 3.0) -> Points:
    return length * _ZIGZAG.real + 1j * width * _ZIGZAG.imag


def support(scene: Scene, at: complex, stiffness: Sequence[float], axis: complex, away: complex) -> None:
    """`axis` is the support's x direction, and `away` points from the members that meet there."""
    sideways = axis if dot(away, axis) > 0.3 else -axis
    directions = (sideways, -1j * axis)
    fixed = [direction for direction, k in zip(directions, stiffness, strict=False) if k == math.inf]
    clamped = stiffness[2] == math.inf
    if fixed and clamped:
        options = [*fixed[::-1], *(-direction for direction in fixed)]
        facing = max(options, key=lambda direction: round(dot(direction, away), 6))
        scene.stamp("clamp", at, [-9j, 9j], facing)
        _ground(scene, at, facing, 0.0 if len(fixed) == 2 else 3.5)
    elif fixed:
        hung = len(fixed) == 2 and dot(away, fixed[-1]) < -0.7
        facing = -fixed[-1] if hung else fixed[-1]
        scene.stamp("support", at, [0, 11 + 6.5j, 11 - 6.5j, 0], facing)
        _ground(scene, at, facing, 11.0 if len(fixed) == 2 else 14.0)
    elif clamped:
        scene.stamp("dot", at, 3.5 * SQUARE, axis)
    for direction, k in zip(directions, stiffness, strict=False):
        if 0 < k < math.inf:
            scene.stamp("support", at, zigzag(22), direction)
            _ground(scene, at, direction, 22.0, 6.0)
    if 0 < stiffness[2] < math.inf:
        scene.stamp("support", at, SPIRAL, axis)


def connection(scene: Scene, at: complex, tangent: complex, stiffness: Sequence[float]) -> None:
    """Sliding joints and springs at a member's end; `tangent` points into the member. Hinges are drawn apart."""
    at += 9 * scene.pt * tangent
    for k, direction in zip(stiffness, (tangent, 1j * tangent), strict=False):
        if k == 0:
            for side in (2.2j, -2.2j):
                scene.stamp("joint", at, [side - 5, side + 5], direction)
        elif k < math.inf:
            scene.stamp("joint", at, zigzag(16) - 8, direction)
    if 0 < stiffness[2] < math.inf:
        scene.stamp("joint", at, 0.75 * SPIRAL, tangent)


def link(scene: Scene, first: complex, second: complex, stiffness: Sequence[float]) -> None:
    gap = abs(second - first) / scene.pt
    if gap < 8:
        scene.stamp("cable", (first + second) / 2, 4 * np.append(SQUARE, 1 + 1j), unit(1 + 1j))
    elif any(0 < k < math.inf for k in stiffness):
        coil = min(gap, 26.0)
        scene.stamp("cable", first, [0, *((gap - coil) / 2 + zigzag(coil)), gap], unit(second - first))
    else:
        scene.draw("link", [first, second])


def arrow(scene: Scene, tail: complex, tip: complex, style: str = "load", head: float = 5.0) -> None:
    head = min(head, abs(tip - tail) / scene.pt)
    if head > 2:
        scene.draw(style, [tail, tip - 0.5 * head * scene.pt * unit(tip - tail)])
        scene.stamp(f"{style} head", tip, head * np.array([0, -1 + 0.3j, -1 - 0.3j]), unit(tip - tail))


def couple(scene: Scene, at: complex, anticlockwise: bool, style: str = "load") -> None:
    arc = 13 * np.exp(1j * np.linspace(-0.5, math.pi + 0.5, 24))[:: 1 if anticlockwise else -1]
    scene.stamp(style, at, arc[:-1])
    scene.stamp(f"{style} head", at + scene.pt * arc[-1], [0, -6 + 2j, -6 - 2j], unit(arc[-1] - arc[-4]))


def _ground(scene: Scene, at: complex, facing: complex, distance: float, half: float = 9.0) -> None:
    scene.stamp("support", at, [distance - 1j * half, distance + 1j * half], facing)
    for across in np.arange(-half, half - 1, 3.0):
        scene.stamp("ground", at, distance + 1j * across + np.array([3j, 3.5]), facing)
