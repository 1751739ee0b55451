"""The keys of a model that the mesh knows. Any other is refused, so that none is silently dropped."""

from collections.abc import Iterator, Mapping
from typing import Any

import femcore
from femcore.errors import listing
from femcore.model.writing import to_plain
from femcore.results.view import view_of

_JOINT = dict.fromkeys(("ux", "uy", "rz"))
_END = _JOINT | {"offset": None, "Mp": None}
_HAUNCH = dict.fromkeys(("length", "section", "depth", "side"))
_LOADS: dict[str, dict[str, Any]] = {
    "nodal": dict.fromkeys(("node", "fx", "fy", "mz")),
    "point": dict.fromkeys(("member", "at", "fx", "fy", "mz", "axes")),
    "distributed": dict.fromkeys(("member", "qx", "qy", "mz", "axes")) | {"span": [list, "nodes"]},
    "temperature": dict.fromkeys(("member", "uniform", "gradient")),
    "misfit": dict.fromkeys(("member", "elongation")),
    "settlement": {"node": None, **_JOINT},
    "sway": dict.fromkeys(("angle", "height", "columns")),
    "bow": dict.fromkeys(("member", "amplitude", "ratio")),
}
# None takes any value; a list, these values and types; a dictionary, these keys, where "*" is any name.
_KNOWN: dict[str, Any] = {
    # They reach the mesh as numbers and cases, or have no bearing on an elastic analysis in the plane.
    **dict.fromkeys(("format", "title", "units", "assumptions", "parameters", "site", "materials", "sections")),
    **dict.fromkeys(
        ("masses", "moving", "combinations", "envelopes", "rules", "restraints", "design", "limits", "spacing")
    ),
    **dict.fromkeys(("project", "author", "date")),
    "nodes": {"*": [list, {"on": None, "at": None}]},
    "members": {
        "*": {
            **dict.fromkeys(("nodes", "section", "hinges", "arc", "axial", "bending", "only")),
            "type": ["beam", "truss"],
            "start": _END,
            "end": _END,
            "foundation": [float, list, dict.fromkeys(("k", "tension", "modulus", "width"))],
            "haunches": {"start": _HAUNCH, "end": _HAUNCH},
        }
    },
    "supports": {"*": [str, _JOINT | {"angle": None, "only": ["compression", "tension"]}]},
    "links": {"*": _JOINT | {"nodes": None, "angle": None, "only": None}},
    "cases": {"*": dict.fromkeys(("self_weight", "loads", "kind", "group", "requires", "source", "second_order_only"))},
    "analysis": {"order": [1, 2], "shear": None, "axial": None, "moving": None},
}


class BeyondPeerError(femcore.ModelError):
    """The other program, or the mesh that we give it, cannot represent a part of the model."""


def require_known(model: "femcore.Model") -> None:
    data = to_plain(view_of(model).data)
    places = list(_unknown(data, _KNOWN, ""))
    for name, case in data.get("cases", {}).items():
        for number, load in enumerate(case.get("loads", ())):
            known = {"type": list(_LOADS), "level": None, **_LOADS.get(load["type"], {})}
            places += _unknown(load, known, f"cases.{name}.loads[{number}]")
    if places:
        raise BeyondPeerError(listing(places))


def _unknown(value: Any, known: Any, place: str) -> Iterator[str]:
    if isinstance(known, list):
        tables = [each for each in known if isinstance(each, dict)]
        if tables and isinstance(value, Mapping):
            yield from _unknown(value, tables[0], place)
        elif type(value) not in known and value not in known:
            yield f"{place} = {value}" if isinstance(value, str | int) else place
    elif known is not None:
        for key, item in value.items():
            inner = f"{place}.{key}".lstrip(".")
            yield from (
                _unknown(item, known.get(key, known.get("*")), inner) if key in known or "*" in known else [inner]
            )
