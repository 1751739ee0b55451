"""Connectors and cables, linearised in the movements of their two nodes.

`work.rows` takes a connector's three gaps, and `work.block` the forces that the nodes exert on it.
"""

import math

from femcore.arrays import Floats, Record
from femcore.kernels.catenary import hang, solved
from femcore.kernels.jit import subroutine
from femcore.kernels.large.tables import FACTOR, OWN_LOAD, REST, SETTLEMENT, TRACE
from femcore.kernels.octets import load, store

_NOISE = 1e-11  # of the largest force


@subroutine
def noise(forces: Floats) -> float:
    """A force of the wrong sign must be larger than this to open a one-way direction."""
    found = 0.0
    for row in range(len(forces)):
        found = max(found, abs(forces[row, 0]), abs(forces[row, 1]))
    return _NOISE * found


@subroutine
def open_gaps(
    own: Record, loads: Floats, sway: float, first: Floats, second: Floats, force: Floats, factor: float, work: Record
) -> complex:
    """Fill the gaps, less what the force accounts for, and return the rigid arm in the connector's axes."""
    back, arm, swing, gaps = complex(own.cos, -own.sin), 0j, 0j, work.rows
    if own.is_joint:
        back *= complex(math.cos(second[2] - sway), -math.sin(second[2] - sway))
        arm = complex(own.arm[0], own.arm[1])
    if arm != 0:
        arm *= complex(math.cos(sway), -math.sin(sway))
        swing = complex(-2 * math.sin(first[2] / 2) ** 2, math.sin(first[2]))
    gap = back * (complex(second[0] - first[0], second[1] - first[1]) - arm * swing)
    arm = back * arm * (1 + swing)
    for column, rate in enumerate((-back, -1j * back, -1j * arm, back, 1j * back, -1j * own.is_joint * gap)):
        gaps[0, column], gaps[1, column], gaps[2, column] = rate.real, rate.imag, 0.0
    gaps[2, 2], gaps[2, 5] = -1.0, 1.0
    for way, opening in enumerate((gap.real, gap.imag, second[2] - first[2])):
        gaps[way, FACTOR] = -loads[SETTLEMENT + way]
        miss = opening - factor * loads[SETTLEMENT + way] - own.play[way]
        gaps[way, REST] = miss - own.flexibility[way] * force[way]
    return arm


@subroutine
def is_off(own: Record, loads: Floats, force: Floats, factor: float, work: Record, way: int, least: float) -> bool:
    way = 1 if own.lets_go else way
    trial = force[way] - factor * loads[OWN_LOAD + way] + own.gentle[way] * work.rows[way, REST]
    return bool(own.sign[way] * trial < -least)


@subroutine
def linearise_connector(
    own: Record, loads: Floats, force: Floats, factor: float, arm: complex, least: float, change: Floats, work: Record
) -> None:  # fmt: skip
    """`change` (3, 8) takes that of its own forces."""
    gaps, block = work.rows, work.block
    for way in range(3):
        if is_off(own, loads, force, factor, work, way, least):
            store(change[way], TRACE * own.gentle[way] * load(gaps[way]))
            change[way, FACTOR], change[way, REST] = loads[OWN_LOAD + way], factor * loads[OWN_LOAD + way] - force[way]
        else:
            store(change[way], own.in_matrix[way] * load(gaps[way]))
    for row in range(6):
        x, y, turn = gaps[0, row], gaps[1, row], gaps[2, row]
        store(block[row], x * load(change[0]) + y * load(change[1]) + turn * load(change[2]))
        total = x * (change[0, REST] + force[0]) + y * (change[1, REST] + force[1])
        block[row, REST] = total + turn * (change[2, REST] + force[2])
    for column in range(6 if own.is_joint else 0):  # the force turns with the axes, and acts on an arm that turns
        turning = force[0] * gaps[1, column] - force[1] * gaps[0, column]
        block[5, column] += turning
        block[column, 5] += turning if column < 5 else 0.0
    block[2, 2] += force[0] * arm.real + force[1] * arm.imag


@subroutine
def linearise_cable(
    own: Record, loads: Floats, sway: float, first: Floats, second: Floats, factor: float, work: Record
) -> None:
    """A `sway` turns its chord by exactly that angle."""
    cos, sin, x, y = own.cos, own.sin, second[0] - first[0], second[1] - first[1]
    chord = cos * x + sin * y + own.chord * math.cos(sway), cos * y - sin * x - own.chord * math.sin(sway)
    nudge, block = 1e-6 * (abs(factor) if factor else 1.0), work.block
    for column, share in ((FACTOR, factor + nudge), (REST, factor)):
        qx, qy, stretch = share * loads[0], share * loads[1], 1 + share * loads[2]
        (along, across), flexibility = hang(
            own.length, own.axial, stretch if stretch > 0 else math.nan, (qx, qy), chord
        )
        for row, sign in ((0, -1.0), (3, 1.0)):
            x, y = sign * along - qx * own.length / 2, sign * across - qy * own.length / 2
            block[row, column], block[row + 1, column], block[row + 2, column] = (
                cos * x - sin * y,
                sin * x + cos * y,
                0.0,
            )
    for row in range(6):
        block[row, FACTOR] = (block[row, FACTOR] - block[row, REST]) / nudge
    for column in range(6):
        way, sign = column % 3, 1.0 if column >= 3 else -1.0
        x, y = (sign * cos, -sign * sin) if way == 0 else (sign * sin, sign * cos) if way == 1 else (0.0, 0.0)
        x, y = solved(flexibility, x, y)
        block[3, column], block[4, column], block[5, column] = cos * x - sin * y, sin * x + cos * y, 0.0
        block[0, column], block[1, column], block[2, column] = -block[3, column], -block[4, column], 0.0
