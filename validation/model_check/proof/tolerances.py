"""How large a residual may be: a share of the terms of its own equation, plus the round-off of the whole result."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from validation.model_check.proof.batch import Batch
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, BENDING, Array
from validation.model_check.proof.members import Members, Values

# The share of an equation's own terms, and that of the largest value of its kind anywhere.
_LINEAR = 1e-9, 1e-12
_ITERATED = 1e-7, 1e-10  # the solver stops its iterations at about the second of these
_LAST_DIGIT = 1e-14
_TRACE = 1e-6
_GROUND_TRACE = 1e-2  # k times the last digits of a displacement is a pressure


class Scales(NamedTuple):
    """The largest values of one result, or a column of those of several."""

    force: Any
    moment: Any
    shift: Any
    turn: Any


class Allowance(Protocol):
    @property
    def share(self) -> float: ...
    @property
    def floor(self) -> Scales: ...


class _OfOne(NamedTuple):
    share: float
    floor: Scales


def scales_of(frame: Frame, members: Members, batch: Batch) -> Scales:
    sizes, reactions, moves = members.sizes, batch.reactions, batch.displacements
    moment = _largest(sizes.moment, reactions[..., 2])
    force = _largest(sizes.force, reactions[..., :2], batch.end_forces[..., ::3], moment / frame.size)
    turn = _largest(sizes.turn, members.largest_turn, moves[..., 2])
    shift = _largest(sizes.shift, members.largest_shift, moves[..., :2])
    # A determinate structure that settles has no force, and one that is held rigidly has no motion. What is published
    # then is the round-off of the other kind.
    if len(flexibility := frame.numbers[AXIAL] * frame.lengths):
        force, shift = (
            np.fmax(force, _TRACE * shift / flexibility.min()),
            np.fmax(shift, _TRACE * force * flexibility.max()),
        )
        force = np.fmax(force, _GROUND_TRACE * shift * (frame.ground * frame.lengths).max())
    return Scales(force, moment, shift, turn)


class Tolerances:
    """`members` holds each member's; `floor` is the round-off alone, to which `share` of an equation's terms adds."""

    def __init__(self, frame: Frame, members: Members, scales: Scales) -> None:
        self.scales = scales
        self.share, noise = _LINEAR if frame.linear else _ITERATED
        force, moment, shift, turn = (noise * scale for scale in scales)
        self.floor = Scales(force, moment + force * frame.size, shift + turn * frame.size, turn + shift / frame.size)
        sizes, lengths = members.sizes, frame.lengths
        # A loaded structure may stay at rest, as an arch on its thrust line does. What then shows as motion is the
        # last digit of the forces, times the member's flexibility.
        bent = _LAST_DIGIT * (scales.moment + scales.force * lengths) * frame.numbers[BENDING] * lengths
        stretched = _LAST_DIGIT * scales.force * frame.numbers[AXIAL] * lengths
        self.members = Values(
            self.share * sizes.force + force + moment / lengths,
            self.share * sizes.moment + moment + force * lengths,
            self.share * sizes.shift + self.floor.shift + stretched + bent * lengths,
            self.share * sizes.turn + turn + shift / lengths + bent,
        )

    def of_one(self, number: int) -> Allowance:
        return _OfOne(self.share, Scales(*(float(floor[number, 0]) for floor in self.floor)))


def _largest(*arrays: Array) -> Array:
    """For each result. Leaves out what is not finite, so that such a value fails where it stands and nowhere else."""
    sizes = abs(np.hstack([array.reshape(len(array), -1) for array in arrays]))
    return sizes.max(axis=1, keepdims=True, initial=0.0, where=np.isfinite(sizes))
