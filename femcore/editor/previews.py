"""A model cut down to what one picture needs, so that the picture can follow the pointer."""

from typing import NamedTuple

from femcore.editor.source import Plain, entries
from femcore.model.record import Record
from femcore.present.readout import Readout
from femcore.results.view import StructureView

_MOST_GOVERNING = 12
_IMPERFECTIONS = ("sway", "bow", "mode")
_READ_AS = {"N": "N", "V": "V", "stress": "stress", "deflection": "uy", "pressure": "pressure"}


class Basis(Record, frozen=True):
    """What a preview takes over from a whole solution. The page keeps it, so a preview waits for no other work.

    `parts` are those that govern the loading `name`, if it is an envelope. `idle` are the site's cases in none of them.
    """

    name: str
    parts: list[str]
    combinations: dict[str, dict[str, float]]
    idle: list[str]


class Reduced(NamedTuple):
    """`caveat` says how its results differ from the whole model's, if they do."""

    data: Plain
    caveat: str


def basis_of(view: StructureView, name: str, readout: Readout | None, picture: str) -> Basis:
    parts = _governing(readout, _READ_AS.get(picture, "M")) if readout and name in view.envelopes else []
    combinations = {each: dict(view.combinations[each]) for each in parts or [name] if each in view.combinations}
    if name in view.envelopes and not parts:  # the picture shows no results
        name = ""
    needed = {name, *parts, *(case for factors in combinations.values() for case in factors)}
    return Basis(name, parts, combinations, [case for case in view.cases if case not in needed])


def reduced(data: Plain, basis: Basis, picture: str) -> Reduced:
    own = entries(data, "combinations")  # whose factors may hang on a parameter
    data = data | {
        "rules": {"ultimate": "none", "serviceability": []},
        "combinations": {name: own.get(name) or factors for name, factors in basis.combinations.items()},
        "envelopes": {basis.name: basis.parts} if basis.parts else {},
    }
    if picture != "layout":
        data |= {"restraints": {}, "limits": {}}
    if site := entries(data, "site"):
        idle = [name for name in basis.idle if name not in entries(data, "cases")]
        data["site"] = site | {"omitted": [*site.get("omitted", ()), *idle]}
    caveats = ["of the combinations that governed before"] * bool(basis.parts)
    if entries(data, "analysis").get("order") == 2 and picture not in ("structure", "layout", "loads"):
        data["analysis"] = data["analysis"] | {"order": 1}
        data["cases"] = {name: _without_imperfections(case) for name, case in entries(data, "cases").items()}
        caveats.insert(0, "in first order")
    return Reduced(data, ", ".join(caveats))


def _without_imperfections(case: Plain) -> Plain:
    loads = case.get("loads") if isinstance(case, dict) else None
    if not isinstance(loads, list):
        return case
    kept = [load for load in loads if not isinstance(load, dict) or load.get("type") not in _IMPERFECTIONS]
    return case | {"loads": kept}


def _governing(readout: Readout, quantity: str) -> list[str]:
    """The parts of an envelope that give its largest values."""
    peaks = [peak for each in readout.extremes(quantity).values() for peak in (each.min, each.max)]
    peaks.sort(key=lambda peak: -abs(peak.value))
    return list(dict.fromkeys(peak.by for peak in peaks if peak.by))[:_MOST_GOVERNING]
