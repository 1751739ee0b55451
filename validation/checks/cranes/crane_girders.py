"""Simple and hinged crane runway girders."""

from typing import Any

import numpy as np

from classical import crane_girders as girders
from validation import Check, Erratum, Evidence, Integers
from validation.checks.twins.building import Table, beam, distributed, solve
from validation.checks.twins.cranes import two_wheels

_SOURCE = "Bleich 1933, Abs. 77c"


def _simple_span(wheel_load: float, span: float, ratio: float) -> Any:
    return girders.two_wheel_moment(wheel_load=wheel_load, span=span, spacing=ratio * span)


def _simple_span_twin(wheel_load: float, span: float, ratio: float) -> float:
    return two_wheels(beam([span]), ratio * span, wheel_load).member("s0").extreme("M").max.value


def _hinged_beam(spans: Any, cantilevers: Any) -> Table:
    """Span k is members 2k and 2k + 1, with the hinge between them; the last span is one member."""
    lengths = [part for span, c in zip(spans, cantilevers, strict=False) for part in (span - c, c)] + [spans[-1]]
    hinges = range(1, len(lengths) - 1, 2)
    return beam(lengths, supports=dict.fromkeys(hinges), hinges=hinges)


def _dead_load(load: float, spans: Any, cantilevers: Any) -> Table:
    return vars(girders.hinged_girder_dead_load(q=load, spans=spans, cantilevers=cantilevers))


def _dead_load_twin(load: float, spans: Any, cantilevers: Any) -> Table:
    model = _hinged_beam(spans, cantilevers)
    result = solve(model, distributed(list(model["members"]), qy=-load))
    parts = [result.member(name) for name in model["members"]]
    peaks = [part.extreme("M").max.value for part in parts]
    return {
        "support_moments": [part.M(0.0) for part in parts[2::2]],
        "span_moments": [max(peaks[k : k + 2]) for k in range(0, len(peaks), 2)],
        "reactions": [result.reaction(node).fy for node in model["supports"]],
    }


def _unequal(count: int, span: float, variation: float, hinge: float) -> tuple[Any, Any]:
    spans = span * (1 + variation * np.cos(2.0 * np.arange(count)))
    return spans, hinge * spans[:-1] * (1 + variation * np.sin(np.arange(count - 1)))


def _wheels(wheel_load: float, span: float, hinge: float, ratio: float) -> Table:
    spacing = ratio * span * (1 - hinge)
    return vars(
        girders.hinged_girder_two_wheels(wheel_load=wheel_load, span=span, cantilever=hinge * span, spacing=spacing)
    )


def _wheels_twin(wheel_load: float, span: float, hinge: float, ratio: float) -> Table:
    envelope = two_wheels(_hinged_beam([span] * 3, [hinge * span] * 2), ratio * span * (1 - hinge), wheel_load)
    inner, last = envelope.member("s2").extreme("M"), envelope.member("s4").extreme("M")
    return {"span": inner.max.value, "support": last.min.value, "last_span": last.max.value}


def _crest(parabola: Any, low: float, high: float) -> float:
    first, middle, last = map(parabola, (low, (low + high) / 2, high))
    bend = 2 * middle - first - last
    share = min(max(0.5 + (last - first) / (4 * bend), 0), 1) if bend > 0 else 0
    return parabola(low + share * (high - low))


def _balancing_search(span: float, ratio: float) -> float:
    from scipy.optimize import brentq

    def imbalance(cantilever: float) -> float:
        hung, spacing = span - cantilever, ratio * span

        def hinge_force(x: float) -> float:
            return sum(max(wheel, 0) for wheel in (x, x - spacing)) / hung

        def under_front_wheel(x: float) -> float:
            return hinge_force(x) * (hung - x)

        # One parabola with the rear wheel off the span, another with it on.
        peak = max(_crest(under_front_wheel, *piece) for piece in ((0, min(spacing, hung)), (min(spacing, hung), hung)))
        return peak - hinge_force(hung) * cantilever

    return brentq(imbalance, 0.1 * span, 0.25 * span, xtol=1e-13)


def _runway() -> Table:
    c = girders.balanced_hinge_position(span=8, spacing=2.4)
    moving = girders.hinged_girder_two_wheels(wheel_load=6.6, span=8, cantilever=c, spacing=2.4)
    return {"c": c} | _named(_dead_load(0.16, [8] * 8, [c] * 7)) | vars(moving)


def _runway_twin() -> Table:
    return _named(_dead_load_twin(0.16, [8] * 8, [1.36] * 7)) | _wheels_twin(6.6, 8, 0.17, 2.4 / 6.64)


def _named(dead: Table) -> Table:
    supports, spans = dead["support_moments"], dead["span_moments"]
    return {"M1": supports[0], "M2": supports[1], "MI": spans[0], "dead-load span moments": spans}


def _span_evidence(number: int, text: float) -> Evidence:
    data = (0.16, [8] * 8, [1.36] * 7)
    corrected, independent = (way(*data)["span_moments"][number - 1] for way in (_dead_load, _dead_load_twin))
    return Evidence(f"dead-load moment in span {number}, t m", text, corrected, independent)


CHECKS = [
    Check(
        id="crane.simple_span_two_wheels",
        title="Largest moment in a simple span under two moving wheels",
        source=f"{_SOURCE}, eq. (17)",
        functions=[girders.two_wheel_moment],
        formula=_simple_span,
        twin=_simple_span_twin,
        twin_text="The peak of a simple beam's moment envelope; `ratio` is the wheel spacing over the span.",
        ranges={"wheel_load": (10, 300), "span": (3, 20), "ratio": (0, 1.3)},
        edges=[{"ratio": 2 - 2**0.5}, {"ratio": 0.58}, {"ratio": 0.59}],
        errata=[
            Erratum(
                place="Abs. 77c, eq. (17), a/l > 0.586",
                reads="The text as we have it reads max M = R / (4 l).",
                right="max M = R l / 4",
                unsafe=True,
                nature="misprint",
                evidence=lambda: Evidence(
                    "M for R = 10, l = 8, a = 6", 10 / 32, _simple_span(10, 8, 0.75), _simple_span_twin(10, 8, 0.75)
                ),
            )
        ],
    ),
    Check(
        id="crane.hinged_girder_dead_load",
        title="Girder with one hinge a span under uniform load",
        source=f"{_SOURCE}, eq. (13)-(16)",
        functions=[girders.hinged_girder_dead_load],
        formula=lambda load, **layout: _dead_load(load, *_unequal(**layout)),
        twin=lambda load, **layout: _dead_load_twin(load, *_unequal(**layout)),
        twin_text="A beam of unequal spans with moment releases; `hinge` is the cantilever over the span.",
        ranges={"load": (1, 20), "count": Integers(2, 5), "span": (4, 15), "variation": (0, 0.5), "hinge": (0.05, 0.4)},
        edges=[{"count": 5, "variation": 0.5, "hinge": 0.4}],
    ),
    Check(
        id="crane.hinged_girder_two_wheels",
        title="Girder with one hinge a span under two moving wheels",
        source=f"{_SOURCE}, eq. (17)",
        functions=[girders.hinged_girder_two_wheels],
        formula=_wheels,
        twin=_wheels_twin,
        twin_text="Envelope peaks of three hinged spans; `ratio` is the wheel spacing over the suspended length.",
        ranges={"wheel_load": (10, 300), "span": (4, 15), "hinge": (0.05, 0.25), "ratio": (0.01, 1)},
        edges=[{"hinge": 0.25, "ratio": 0.586}, {"hinge": 0.25, "ratio": 0.01}],
    ),
    Check(
        id="crane.hinged_girder_two_wheels/balanced_hinge",
        title="Hinge position that balances the span and support moments",
        source=f"{_SOURCE}, eq. (18), (19)",
        functions=[girders.balanced_hinge_position],
        formula=lambda span, ratio: girders.balanced_hinge_position(span=span, spacing=ratio * span),
        twin=_balancing_search,
        twin_text="A search for the hinge at which the two peaks, each found from statics, are equal.",
        sort="optimisation",
        ranges={"span": (4, 15), "ratio": (0, 0.8)},
        edges=[{"ratio": 0.497}, {"ratio": 0.499}],
    ),
    Check(
        id="crane.example_hinged_runway",
        kind="example",
        title="Eight-span hinged runway girder",
        source=f"{_SOURCE}, Abb. 718",
        functions=[girders.balanced_hinge_position, girders.hinged_girder_dead_load, girders.hinged_girder_two_wheels],
        formula=_runway,
        twin=_runway_twin,
        twin_text="Spans of 8 m with hinges 1.36 m before the supports, under dead load and moving wheels (t, m).",
        printed={"c": "1.36", "M1": "-0.870", "M2": "-0.692", "MI": "0.882"}
        | {"span": "14.71", "support": "-14.71", "last_span": "19.07"},
        errata=[
            Erratum(
                place="Abs. 77c, example, second span",
                reads="The last term squares MI = 0.882, which gives MII = 0.502 t m.",
                right="It takes M1 = 0.870, which gives 0.500 t m.",
                unsafe=False,
                nature="minor",
                evidence=lambda: _span_evidence(2, 0.502),
            ),
            Erratum(
                place="Abs. 77c, example, later spans",
                reads="Spans 3 to 7 are set equal to the second, and the last span to the first.",
                right="The dead-load moments are 0.570 t m in span 3 and 0.944 t m in the last, 14 % and 7 % more.",
                unsafe=True,
                nature="limit",
                evidence=lambda: _span_evidence(3, 0.502),
            ),
        ],
    ),
]
