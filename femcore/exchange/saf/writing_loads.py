"""A model's cases and their loads, as rows of SAF."""

from collections.abc import Callable, Iterator

from femcore.exchange.saf.combinations import KINDS
from femcore.exchange.saf.draft import Draft, metric
from femcore.exchange.saf.loads import LEVEL
from femcore.exchange.saf.sections import Entry

_Rows = Iterator[tuple[str, Entry]]
_RELATIVE = {"Coordinate definition": "Relative", "Origin": "From start"}
_LOAD_TYPES = {kind: name for name, kind in reversed(KINDS.items())} | {"high-snow": "Snow"}
# The keys of each type of load that the sheets hold.
_HELD = {
    "nodal": {"node", "fx", "fy", "mz"},
    "point": {"member", "at", "fx", "fy", "mz", "axes", "level"},
    "distributed": {"member", "qx", "qy", "mz", "span", "axes", "level"},
    "temperature": {"member", "uniform", "gradient"},
    "settlement": {"node", "ux", "uy", "rz"},
}


def write_cases(draft: Draft, supports: dict[str, str]) -> None:
    groups: set[str] = set()
    for name, case in draft.table("cases").items():
        _write_case(draft, name, case, groups)
        for key, value in case.items():
            if key not in ("self_weight", "loads"):
                draft.remainder.keep(("cases", name, key), value, "" if key in ("kind", "group") else None)
        for load in case.get("loads", ()):
            if not _is_held(draft, load):
                what = f"the {load['type']} loads, or some of them, in the cases @: other programs will lack them"
                draft.remainder.keep(("cases", name, "loads"), [load], what)
                continue
            level = {LEVEL: load["level"]} if "level" in load else {}
            if level:
                draft.notes.add("SAF cannot hold the `level` of loads in the cases @.", name)
            for target in _targets(load):
                rows = (
                    _settlement(load, supports[target])
                    if load["type"] == "settlement"
                    else _ROWS[load["type"]](draft, load, target)
                )
                for sheet, cells in rows:
                    draft.add(sheet, cells | {"Load case": name} | level, "".join(filter(str.isupper, sheet))[1:])


def _write_case(draft: Draft, name: str, case: Entry, groups: set[str]) -> None:
    variable = case.get("kind") not in ("permanent", None, "none") and not case.get("self_weight")
    rivals = case.get("group") or [name]
    group = f"{case['kind']}: {rivals if isinstance(rivals, str) else rivals[0]}" if variable else "permanent"
    nature = "Variable" if variable else "Permanent"
    if group not in groups:
        groups.add(group)
        cells = {"Name": group, "Load group type": nature, "Relation": "Exclusive" if variable else "Standard"}
        draft.add(
            "StructuralLoadGroup", cells | {"Load type": _LOAD_TYPES.get(case["kind"], "Storage") if variable else None}
        )
    kind = "Self weight" if case.get("self_weight") else "Static" if variable else "Others"
    cells = {"Name": name, "Action type": nature, "Load group": group, "Load type": kind}
    draft.add("StructuralLoadCase", cells | {"Duration": "Short" if variable else None})


def _targets(load: Entry) -> list[str]:
    names = load["member" if "member" in load else "node"]
    return [names] if isinstance(names, str) else list(names)


def _is_held(draft: Draft, load: Entry) -> bool:
    if load["type"] not in _HELD or load.keys() - {"type"} - _HELD[load["type"]]:
        return False
    if load["type"] == "settlement":  # SAF moves only what is rigid, and in global axes
        supports = [draft.data["supports"][node] for node in _targets(load)]
        moved = load.keys() - {"type", "node"}
        return all(
            isinstance(s, str) or ("angle" not in s and all(s.get(k) == "fixed" for k in moved)) for s in supports
        )
    return not (load.get("gradient") and any(map(draft.is_weak, _targets(load))))


def _directions(draft: Draft, load: Entry, member: str | None) -> tuple[Entry, str, str, int]:
    """The load's axes; in them, the direction of its y part, and that of an anticlockwise couple with its sign."""
    local = load.get("axes") == "local"
    system = {"Coordinate system": "Local" if local else "Global"}
    return (system, "Y", "Mz", 1) if local and member and draft.is_weak(member) else (system, "Z", "My", -1)


def _concentrated(draft: Draft, load: Entry, target: str) -> _Rows:
    member = target if "member" in load else None
    system, across, about, sign = _directions(draft, load, member)
    place: Entry = {"Force action": "In node", "Reference node": target}
    if member:
        place = {"Force action": "On beam", "Reference member": member, **_RELATIVE, "Repeat (n)": 1}
        place["Position x [m]"] = draft.fraction(member, load["at"])
    for key, direction in (("fx", "X"), ("fy", across)):
        if key in load:
            yield (
                "StructuralPointAction",
                {"Type": "Standard", "Direction": direction, "Value [kN]": load[key], **system, **place},
            )
    if "mz" in load:
        yield (
            "StructuralPointMoment",
            {"Type": "Standard", "Direction": about, "Value [kNm]": sign * load["mz"], **system, **place},
        )


def _along(member: str, first: float, last: float) -> Entry:
    stretch = {"Extent": "Full", "Start point [m]": first, "End point [m]": last}
    return {"Force action": "On beam", "Member": member, **_RELATIVE, **stretch}


def _distributed(draft: Draft, load: Entry, member: str) -> _Rows:
    system, across, about, sign = _directions(draft, load, member)
    first, last = (draft.fraction(member, end) for end in load.get("span", ({"fraction": 0.0}, {"fraction": 1.0})))
    for key, direction, factor in (("qx", "X", 1), ("qy", across, 1), ("mz", about, sign)):
        if key not in load:
            continue
        values = load[key] if isinstance(load[key], list) else [load[key]] * 2
        cells = {"Type": "Standard", "Distribution": "Uniform" if values[0] == values[1] else "Trapez"}
        cells |= {"Direction": direction, **system, **_along(member, first, last)}
        cells |= {
            f"Value {n} [{'kNm' if key == 'mz' else 'kN'}/m]": factor * value for n, value in enumerate(values, 1)
        }
        cells["Location"] = "Projection" if load.get("axes") == "projected" and key != "mz" else "Length"
        if key == "mz":
            yield "StructuralCurveMoment", cells
        else:
            yield "StructuralCurveAction", cells | {"Eccentricity ey [mm]": 0, "Eccentricity ez [mm]": 0}


def _thermal(draft: Draft, load: Entry, member: str) -> _Rows:
    mean, half = load.get("uniform", 0.0), load.get("gradient", 0.0) / 2
    faces = {"TempT [°C]": mean + half, "TempB [°C]": mean - half, "TempL [°C]": mean, "TempR [°C]": mean}
    cells = {"Variation": "Linear", **faces} if half else {"Variation": "Constant", "deltaT [°C]": mean}
    yield "StructuralCurveActionThermal", cells | _along(member, 0, 1)


def _settlement(load: Entry, support: str) -> _Rows:
    for key, direction in (("ux", "X"), ("uy", "Z"), ("rz", "Ry")):
        if key in load:
            turn, shift = (
                {"Rotation value [mrad]": metric(-load[key], "rotation")},
                {"Translation value [mm]": metric(load[key], "dimension")},
            )
            yield (
                "StructuralPointSupportDef",
                {"Point support": support, "Direction": direction, **(turn if key == "rz" else shift)},
            )


_ROWS: dict[str, Callable[[Draft, Entry, str], _Rows]] = {
    "nodal": _concentrated,
    "point": _concentrated,
    "distributed": _distributed,
    "temperature": _thermal,
}
