"""Knee-braced purlins against the solver and the book's table."""

from functools import cache, partial
from typing import Any

from classical import purlins
from validation import Check, Erratum, Evidence, Integers, Printed
from validation.checks.twins.purlins import knee_braced_purlin
from validation.checks.twins.roofs import LOAD_AND_SPAN, fields
from validation.checks.twins.rounded import UNTRACED

_SOURCE = "Bleich 1933, Abs. 68c, Tafel 100"
_COLUMNS = ("M1", "M2", "M3", "S1", "S2", "A1", "A3")
# By b/a. A dash stands for a value that is an erratum.
_TABLE = {
    10: "0.0741 0.0810 0.0564 0.123 0.083 -0.148 -0.107",
    8: "0.0699 - - 0.126 0.084 -0.136 -0.094",
    6: "0.0679 0.0711 0.0447 0.132 0.085 -0.116 -0.075",
    4: "0.0642 0.0629 0.0347 0.142 0.086 -0.084 -0.044",
    2: "- 0.0511 - 0.165 0.086 -0.018 0.017",
}
_ONE_UNIT_OFF = {"S1 at 10": 1e-3, "S1 at 2": 1e-3, "A1 at 8": 1e-3, "M1 at 6": 1e-4}


def _purlin(ratio: float) -> dict[str, Any]:
    """A long purlin with the table's b/a, and braces at 45°."""
    return {"q": 1.0, "span": 1.0, "reach": 1 / (ratio + 2), "drop": 1 / (ratio + 2), "spans": 15}


def _row(ratio: float, result: dict[str, Any]) -> dict[str, float]:
    """In the table's units, by span or support: M / (q l²), S e / (q l²) and A a / (q l²)."""
    a = 1 / (ratio + 2)
    groups = {"M": result["largest_moments"], "S": result["brace_compression"] * a / 2**0.5}
    groups["A"] = result["bearing_forces"] * a
    return {f"{letter}{k + 1}": values[k] for letter, values in groups.items() for k in range(4)}


def _by_formula(ratio: float) -> dict[str, float]:
    return _row(ratio, fields(purlins.knee_braced(**_purlin(ratio))))


@cache
def _by_solver(ratio: float) -> dict[str, float]:
    return _row(ratio, knee_braced_purlin(**_purlin(ratio)))


def _printed() -> dict[str, str | Printed]:
    cells = {
        f"{column} at {ratio}": text
        for ratio, row in _TABLE.items()
        for column, text in zip(_COLUMNS, row.split(), strict=True)
        if text != "-"
    }
    return cells | {name: Printed(cells[name], unit, UNTRACED) for name, unit in _ONE_UNIT_OFF.items()}


def _table() -> dict[str, float]:
    cells = {f"{name} at {ratio}": value for ratio in _TABLE for name, value in _by_formula(ratio).items()}
    return {name: cells[name] for name in _printed()}


def _evidence(name: str, ratio: float, text: float) -> Evidence:
    return Evidence(
        f"{name} at b/a = {ratio}, in the table's units", text, _by_formula(ratio)[name], _by_solver(ratio)[name]
    )


def _erratum(name: str, ratio: float, text: float, reads: str, right: str, **weight: Any) -> Erratum:
    evidence = partial(_evidence, name, ratio, text)
    return Erratum(place="Abs. 68c, Tafel 100", reads=reads, right=right, evidence=evidence, **weight)


CHECKS = [
    Check(
        id="purlin.knee_braced",
        title="Purlin with knee braces, hinged over the trusses",
        source=_SOURCE,
        functions=[purlins.knee_braced],
        formula=lambda **p: fields(purlins.knee_braced(**p)),
        twin=knee_braced_purlin,
        twin_text="The purlin hinged over every support, with pin-ended braces to feet that are held only vertically.",
        ranges=LOAD_AND_SPAN | {"reach": (0.4, 2.5), "drop": (0.4, 1.5), "spans": Integers(2, 5)},
        valid=lambda span, reach, **_: reach < 0.45 * span,
    ),
    Check(
        id="purlin.knee_braced/table",
        kind="example",
        title="The table of knee-braced purlins",
        source=_SOURCE,
        functions=[purlins.knee_braced],
        formula=_table,
        twin_text="The printed moments, brace forces and bearing forces, against fifteen spans.",
        sort="printed numbers",
        printed=_printed(),
        errata=[
            _erratum(
                "S3",
                2,
                0.086,
                "Sm as the brace force of all supports after the first",
                "Sm is that of the second support, the smallest; the third carries 16 to 44 % more",
                unsafe=True,
                nature="error",
            ),
            _erratum(
                "M4",
                2,
                0.0203,
                "the moment of span 3 as that of all inner spans",
                "span 4 carries 1 to 6 % more, and 24 % more than is printed at b/a = 2",
                unsafe=True,
                nature="error",
            ),
            _erratum(
                "M3",
                2,
                0.0203,
                "0.0203 in span 3 at b/a = 2",
                "0.0210; 0.0203 is at the brace",
                unsafe=True,
                nature="minor",
            ),
            _erratum("M1", 2, 0.0569, "0.0569 in span 1 at b/a = 2", "0.0563", unsafe=False, nature="minor"),
            _erratum("M2", 8, 0.0771, "0.0771 in span 2 at b/a = 8", "0.0768", unsafe=False, nature="minor"),
            _erratum("M3", 8, 0.0516, "0.0516 in span 3 at b/a = 8", "0.0515", unsafe=False, nature="minor"),
        ],
    ),
]
