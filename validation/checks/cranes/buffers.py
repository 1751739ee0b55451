"""Crane impact on end stops."""

from functools import cache

import numpy as np

import femcore
from classical import buffers
from validation import Check, Erratum, Evidence, LogUniform
from validation.checks.twins.building import Table, beam, build
from validation.checks.twins.rounded import UNTRACED, rounded

_SOURCE = "Bleich 1933, Abs. 78"
_GRAVITY = 9.80665  # the solver's, in m/s2
_MODES = 400
_BRIDGE = {"weight": 20, "span": 2000, "EI": 2100 * 250000, "speed": 100, "gravity": 981}  # t, cm, s


def _circular_frequencies(weight: float, span: float, EI: float, gravity: float, count: int) -> np.ndarray:
    """Of the symmetric modes: half the bridge, guided at midspan, and too stiff axially for those modes to mix in."""
    model = beam([span / 2], EI, supports={1: {"ux": "fixed", "rz": "fixed"}}, EA=1e6 * EI / span**2)
    model["materials"]["unit"]["unit_weight"] = weight / span * _GRAVITY / gravity / model["sections"]["s0"]["A"]
    return 2 * np.pi * np.asarray(femcore.modes(build(model), count=count).frequencies)


def _energy_twin(weight: float, span: float, EI: float, speed: float, gravity: float = _GRAVITY) -> Table:
    """A half sine with the bridge's kinetic energy peaks at sqrt(2) times its speed; then inertia is the load."""
    (omega,) = _circular_frequencies(weight, span, EI, gravity, 1)
    deflection = np.sqrt(2) * speed / omega
    load = weight / gravity / span * omega**2 * deflection
    return {"deflection": deflection, "moment": load * (span / np.pi) ** 2, "force": load * span / np.pi}


@cache
def _peak_of_the_modes(power: int) -> float:
    """The greatest value in time of the sum of ±sin(n² t)/n^power, over the symmetric modes n = 1, 3, 5, ..."""
    waves, instants = np.arange(1, 2 * _MODES, 2), 2**22
    spectrum = np.zeros(instants // 2 + 1, complex)
    spectrum[waves**2] = -1j * (-1.0) ** np.arange(_MODES) / waves**power
    return float(np.fft.irfft(spectrum).max() * instants / 2)


def _motion_twin(weight: float, span: float, EI: float, speed: float) -> Table:
    """Mode n swings n² times as fast as the first, with 1/n³ of its deflection and 1/n of its moment."""
    (omega,) = _circular_frequencies(weight, span, EI, _GRAVITY, 1)
    first = 4 * speed / (np.pi * omega)
    return {
        "deflection": first * _peak_of_the_modes(3),
        "moment": EI * (np.pi / span) ** 2 * first * _peak_of_the_modes(1),
    }


def _estimate(**bridge: float) -> Table:
    impact = buffers.rigid_stop_impact(gravity=_GRAVITY, **bridge)
    return {"deflection": impact.deflection, "moment": impact.moment}


def _root_evidence() -> Evidence:
    text = 100 / 2000 * np.sqrt(2 * 20 * 2000 / 981) * _BRIDGE["EI"]
    corrected = buffers.rigid_stop_impact(**_BRIDGE).moment
    return Evidence("moment in the book's example, t cm", text, float(corrected), _energy_twin(**_BRIDGE)["moment"])


def _stops() -> Table:
    heights = buffers.wedge_height(speed=[100, 120, 150], gravity=981)
    in_metres = buffers.wedge_height(speed=1.5, gravity=9.81)
    spring = buffers.spring_buffer(wheel_load=10, speed=100, flexibility=1, gravity=981)
    return dict(zip(("h_100", "h_120", "h_150"), heights, strict=True)) | {
        "force": spring.force,
        "h_150 in m": in_metres,
    }


def _spring_twin(wheel_load: float, speed: float, flexibility: float) -> Table:
    model = beam([1.0], supports={1: {"uy": "fixed"}}, EA=1 / flexibility) | {"masses": {"n1": 2 * wheel_load / 9.81}}
    travel = speed / (2 * np.pi * femcore.modes(build(model), count=1).frequencies[0])
    return {"travel": travel, "force": travel / flexibility}


_RANGES: Table = {"weight": (50, 800), "span": (10, 35), "EI": LogUniform(1e5, 1e7), "speed": (0.3, 2.5)}

CHECKS = [
    Check(
        id="crane.rigid_buffer_impact",
        kind="approximate",
        title="Crane bridge striking rigid stops",
        source=f"{_SOURCE}, eq. (26)-(29)",
        functions=[buffers.rigid_stop_impact],
        formula=_estimate,
        twin=_motion_twin,
        twin_text="The undamped motion from a uniform speed, in 400 symmetric modes from the solver's first frequency.",
        ranges=_RANGES,
        samples=2,
        band={"deflection": (0.11, 0.112), "moment": (-0.386, -0.383)},
        unsafe="low",
        reason="The impact also excites higher modes, which add little deflection but much curvature. Their sum "
        "settles slowly: the moment is 20 % low against three modes, and 34 % against thirty.",
        errata=[
            Erratum(
                place="Abs. 78, eq. (28), (29)",
                reads="The text as we have it puts EI outside the square root.",
                right="EI belongs inside it, as in the worked example.",
                unsafe=False,
                nature="misprint",
                evidence=_root_evidence,
            )
        ],
    ),
    Check(
        id="crane.rigid_buffer_impact/limit",
        title="Crane bridge striking rigid stops, with all its energy in the first mode",
        source=f"{_SOURCE}, eq. (26)-(29)",
        functions=[buffers.rigid_stop_impact],
        formula=lambda **bridge: vars(buffers.rigid_stop_impact(gravity=_GRAVITY, **bridge)),
        twin=_energy_twin,
        twin_text="The solver's first frequency gives the amplitude, and the inertia forces the moment and reaction.",
        ranges=_RANGES,
    ),
    Check(
        id="crane.example_buffer_impact",
        kind="example",
        title="20 m crane striking rigid stops at 1 m/s",
        source=_SOURCE,
        functions=[buffers.rigid_stop_impact],
        formula=lambda: vars(buffers.rigid_stop_impact(**_BRIDGE)),
        twin=lambda: _energy_twin(**_BRIDGE),
        twin_text="The bridge swinging in its first mode (t, cm).",
        printed=rounded(0.01, UNTRACED, deflection="7.98", force="16.26")
        | rounded(5, "given to four figures", moment="10350"),
    ),
    Check(
        id="crane.wedge_and_spring_buffer",
        kind="rule",
        title="Run-up wedge and spring buffer",
        source=f"{_SOURCE}, eq. (30), (31)",
        functions=[buffers.wedge_height, buffers.spring_buffer],
        formula=_stops,
        sort="printed numbers",
        twin_text="The book's wedge heights at 100, 120 and 150 cm/s, and its buffer force (t, cm).",
        printed={"h_100": "10", "h_120": "15", "h_150": "23", "h_150 in m": "0.23", "force": "14.3"},
    ),
    Check(
        id="crane.wedge_and_spring_buffer/vibration",
        kind="rule",
        title="Spring buffer as a mass on a spring",
        source=f"{_SOURCE}, eq. (31)",
        functions=[buffers.spring_buffer],
        formula=lambda **crane: vars(buffers.spring_buffer(gravity=9.81, **crane)),
        twin=_spring_twin,
        twin_text="The travel is the speed over the solver's circular frequency.",
        ranges={"wheel_load": (20, 300), "speed": (0.3, 2.5), "flexibility": LogUniform(1e-4, 1e-2)},
    ),
]
