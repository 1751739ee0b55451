"""Halls from the books

Two of the examples that come with femcore. The [formula reference](../reference/formulas/index.md) has all the books'
examples, and the [errata](../reference/errata.md) explain those whose printed numbers are wrong.
"""

from pathlib import Path

import femcore
from tests.published.problem import published

BLEICH = "Bleich, Stahlhochbauten, vol. 2, 1933"


def solved(name):
    return femcore.solve(femcore.load(Path(__file__).parents[2] / "examples" / f"{name}.toml"))


@published("A workshop frame of 20 m with fixed feet", f"{BLEICH}, Abs. 83 B", absolute=0.003)
def workshop():
    """This is the example `workshop-frame-20m`. The book's units are t and t·m."""
    results = solved("workshop-frame-20m")
    names = ("thrust, left", "thrust, right", "M at the left foot", "M at the right foot", "vertical reaction, right")
    for case, row in (
        ("snow_left", "0.370 0.370 0.768 0.899 1.119"),
        ("wind", "-3.618 1.482 -7.687 5.156 0.396"),
        ("belt", "-0.547 0.353 -1.638 1.237 0.081"),
        ("shaft", "0.093 0.093 0.064 0.314 0.05"),
        ("warm", "0.338 0.338 1.216 1.216 0"),
    ):
        left, right = (results[case].reaction(node) for node in "AD")
        found = [left.fx, -right.fx, -left.mz, right.mz, right.fy]
        yield from zip([f"`{case}`: {name}" for name in names], row.split(), found, strict=True)


@published("A three-hinged roof truss of 27 m", f"{BLEICH}, Abs. 81 C", absolute=0.35)
def roof_truss():
    """This is the example `roof-truss-27m`. The book measures its design forces, in t, from force diagrams.
    So a small force can be far off in per cent."""
    envelope = solved("roof-truss-27m").envelopes["design"]
    for kind, row in (
        ("top", "-38.5 -42.15 -44.25 -43.1"),
        ("bottom", "36.15 12.45 19.65 15.8 20.15"),
        ("post", "-9.35 -8.15"),
        ("diagonal", "4.4 -6.45 -2.1 3.3"),
    ):
        for number, force in enumerate(row.split(), 1):
            halves = [envelope.member(f"{side}_{kind}{number}").extreme("N") for side in ("left", "right")]
            found = [(half.max if float(force) > 0 else half.min).value for half in halves]
            yield f"N in `{kind}{number}`", force, max(found, key=lambda value: abs(value - float(force)))
