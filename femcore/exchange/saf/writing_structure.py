"""A model's materials, sections, nodes, members and supports, as rows of SAF."""

import math
from collections import defaultdict

from femcore.exchange.saf.connections import FREEDOMS, NAMED_SUPPORTS, STIFFNESSES
from femcore.exchange.saf.draft import Draft, metric
from femcore.exchange.saf.frame import BEHAVIOURS, free_name
from femcore.exchange.saf.sections import BY_NUMBERS, MATERIAL_COLUMNS, SHAPES, Entry, known_grade
from femcore.model.profiles import find_profile
from femcore.model.sections import SectionProperties

_SECTION_KEYS = (
    "material",
    "profile",
    "axis",
    "shape",
    "h",
    "b",
    "tw",
    "tf",
    "t",
    "diameter",
    "r",
    "b_bottom",
    "tf_bottom",
)
_FORM_CODES = {"i": 1, "box": 2, "tube": 3, "angle": 4, "channel": 5, "t": 9, "circle": 8}
_ALONG_ALL = {"Coordinate definition": "Relative", "Origin": "From start", "Start point [m]": 0, "End point [m]": 1}


def write_structure(draft: Draft) -> dict[str, str]:
    """Returns the name of each node's support."""
    writer = _Writer(draft)
    for name, entry in draft.table("sections").items():
        writer.section(name, entry)
    for name, entry in draft.table("members").items():
        writer.member(name, entry)
    for name, point in writer.points.items():
        cells = {"Coordinate X [m]": point.real, "Coordinate Y [m]": 0, "Coordinate Z [m]": point.imag}
        draft.add("StructuralPointConnection", {"Name": name, **cells})
    supports = draft.table("supports")
    return {node: writer.support(node, supports.get(node, {})) for node in draft.table("nodes")}


def _restraints(entry: Entry, freedoms: tuple[int, int, int], unsaid: str) -> Entry:
    """Those out of the plane are rigid."""
    cells: Entry = dict.fromkeys(FREEDOMS, "Rigid")
    for key, freedom in zip(("ux", "uy", "rz"), freedoms, strict=True):
        value = entry.get(key, unsaid)
        cells[FREEDOMS[freedom]] = {"fixed": "Rigid", "free": "Free"}.get(value, "Flexible")
        if not isinstance(value, str):
            cells[f"{STIFFNESSES[freedom]} [{'MNm/rad' if key == 'rz' else 'MN/m'}]"] = metric(value, "spring")
    return cells


class _Writer:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._remainder = draft, draft.remainder
        self._materials: set[str] = set()
        self._section_names = set(draft.table("sections"))
        self.points: dict[str, complex] = {}
        self._inner: dict[str, list[str]] = defaultdict(list)
        for name, node in draft.table("nodes").items():
            if isinstance(node, dict):
                self._inner[node["on"]].append(name)
                self._remainder.keep_others(("nodes", name), node, ("on", "at"))
            self.points[name] = (
                draft.point(node["on"], draft.fraction(node["on"], node["at"]))
                if isinstance(node, dict)
                else complex(*node)
            )

    def _material(self, name: str, ours: SectionProperties) -> None:
        self._materials.add(name)
        own = self._draft.table("materials").get(name)
        grade = name if own is not None and not known_grade(name) else "" if own is not None else known_grade(name)
        kind = "Steel" if ours.material.fy else "Other" if own is not None else "Concrete" if "/" in name else "Timber"
        cells: Entry = {"Name": name, "Type": kind, "Quality": grade or "own"}
        for key, (heading, unit) in MATERIAL_COLUMNS.items():
            if (value := getattr(ours.material, key)) is not None:
                cells[heading] = metric(value, unit)
        self._draft.add("StructuralMaterial", cells)
        self._remainder.keep_others(("materials", name), own or {}, MATERIAL_COLUMNS)

    def section(self, name: str, entry: Entry) -> None:
        ours = self._draft.model.section_properties(name)
        if entry["material"] not in self._materials:
            self._material(entry["material"], ours)
        if "profile" in entry:
            form = {
                "Cross-section type": "Manufactured",
                "Profile": entry["profile"],
                "Form code": _FORM_CODES.get(find_profile(entry["profile"], name).shape, 0),
            }
        else:
            form = _parametric(entry)
        if form:
            self._remainder.keep_others(("sections", name), entry, _SECTION_KEYS)
        else:
            depth = math.sqrt(12 * ours.I / ours.A) if ours.I else math.sqrt(ours.A)
            form = _parametric({"shape": "rectangle", "h": depth, "b": ours.A / depth}) | {"Profile": BY_NUMBERS}
            if entry.get("axis") == "weak":
                form |= _parametric({"shape": "rectangle", "b": depth, "h": ours.A / depth})
            self._remainder.keep(("sections", name), entry, "the sections @: rectangles of the same A and I stand in")
        inertia = {f"{'Iz' if entry.get('axis') == 'weak' else 'Iy'} [m4]": ours.I}
        cells = {"Name": name, "Material": entry["material"], **form, "A [m2]": ours.A, **inertia}
        self._draft.add("StructuralCrossSection", cells)

    def member(self, name: str, entry: Entry) -> None:
        draft, path = self._draft, ("members", name)
        held = {"nodes", "section", "hinges", "start", "end", "arc", "haunches", "only", "type", "foundation"}
        weak, across = draft.is_weak(name), 1j * draft.tangent(name)
        freedoms = (0, 1, 5) if weak else (0, 2, 4)
        nodes = [self._end(name, entry, end, freedoms) for end in ("start", "end")]
        segment = "Line"
        if (arc := entry.get("arc")) and arc["rise"]:
            segment = "Circular Arc" if arc["shape"] == "circle" else "Parabolic Arc"
            nodes.insert(1, self._new_node(f"{name} crown", draft.point(name, 0.5)))
            self._remainder.keep_others((*path, "arc"), arc, ("shape", "rise"))
        behaviour = {key: entry[key] for key in ("type", "only") if key in entry}
        if behaviour not in BEHAVIOURS.values():
            self._remainder.keep(
                (*path, "type"), entry["type"], f"the type '{entry['type']}' of @: they are truss bars"
            )
            behaviour["type"] = "truss"
        if "foundation" in entry:
            self._ground(name, freedoms[1])
        self._remainder.keep_others(path, entry, held)
        sections = [entry["section"]] * 2 if isinstance(entry["section"], str) else entry["section"]
        cells = {
            "Name": name,
            "Type": "General",
            "Cross section": sections[0],
            "Arbitrary definition": self._variation(name, sections, entry.get("haunches", {})),
            "Nodes": ";".join(nodes),
            "Segments": segment,
            "Begin node": nodes[0],
            "End node": nodes[-1],
            "Internal nodes": ";".join(self._inner[name]) or None,
            "Length [m]": draft.length(name),
            "Geometrical shape": segment,
            "LCS": "y by vector" if weak else "z by vector",
            "LCS Rotation [deg]": 0,
            "Coordinate X [m]": across.real + 0.0,
            "Coordinate Y [m]": 0,
            "Coordinate Z [m]": across.imag + 0.0,
            "System line": "Centre",
            **{f"Analysis {axis} Eccentricity of {end} Node [mm]": 0 for axis in "YZ" for end in ("Beg", "End")},
            "Behaviour in analysis": next(word for word, keys in BEHAVIOURS.items() if keys == behaviour),
        }
        draft.add("StructuralCurveMember", cells)

    def _new_node(self, name: str, point: complex) -> str:
        name = free_name(name.replace(";", " "), self.points)
        self.points[name] = point
        return name

    def _end(self, name: str, entry: Entry, end: str, freedoms: tuple[int, int, int]) -> str:
        """Writes the joint and the rigid arm, and returns the node at which the member itself ends."""
        node, joint = entry["nodes"][end == "end"], dict(entry.get(end, {}))
        if entry.get("hinges") in (end, "both"):
            joint["rz"] = "free"
        if released := joint.keys() & {"ux", "uy", "rz"}:
            cells = {"Member": name, "Position": "Begin" if end == "start" else "End"}
            self._draft.add("RelConnectsStructuralMember", cells | _restraints(joint, freedoms, "fixed"), "H")
        if others := joint.keys() - released - {"offset"}:
            self._remainder.keep(
                ("members", name, end), entry[end], f"`{'`, `'.join(sorted(others))}` of the joints of @"
            )
        if "offset" not in joint:
            return str(node)
        tip = self._new_node(f"{name} {end}", self.points[node] + complex(*joint["offset"]))
        cells = {"Nodes": f"{node};{tip}", "Hinge position": "None", **dict.fromkeys(FREEDOMS, "Rigid")}
        self._draft.add("RelConnectsRigidLink", cells, "Arm")
        return tip

    def _ground(self, name: str, across: int) -> None:
        ground = self._draft.ground(name)
        if ground.first != ground.last:
            what = "ground that varies along @: its mean stands in"
            self._remainder.keep(("members", name, "foundation"), self._draft.data["members"][name]["foundation"], what)
        cells: Entry = {"Type": "Custom", "Member": name, **dict.fromkeys(FREEDOMS, "Free")}
        cells[FREEDOMS[across]] = "Flexible" if ground.tension else "Compression only"
        cells[f"{STIFFNESSES[across]} [MN/m2]"] = metric((ground.first + ground.last) / 2, "ground")
        self._draft.add("StructuralCurveConnection", cells | {"Coordinate system": "Local", **_ALONG_ALL}, "Ground")

    def _variation(self, name: str, sections: list[str], haunches: Entry) -> str | None:
        if sections[0] == sections[1] and not haunches:
            return None
        used = [*sections, *(haunch["section"] for haunch in haunches.values() if "section" in haunch)]
        if not all(map(self._tapers, used)):
            self._keep_variation(name, "the taper or haunches of @: the first section stands in all along")
            for section in used:
                self._remainder.keep(("sections", section), self._draft.data["sections"][section], "")
            return None
        length = self._draft.length(name)
        shares = [min(haunches[end]["length"] / length, 1.0) if end in haunches else 0.0 for end in ("start", "end")]
        inner = [self._taper_at(name, sections, share) for share in (shares[0], 1 - shares[1])]
        outer = [
            self._haunch_section(name, haunches.get(end), own)
            for end, own in zip(("start", "end"), sections, strict=True)
        ]
        if any(haunch.keys() != {"length", "section"} for haunch in haunches.values()):
            what = "the haunches cut from @: a deeper I stands in, without the flange in its middle"
            self._keep_variation(name, what)
        spans: list[tuple[float, str, str, str]] = [
            (shares[0], outer[0][0], inner[0], outer[0][1]),
            (1 - sum(shares), inner[0], inner[1], outer[0][1]),
            (shares[1], inner[1], outer[1][0], outer[1][1]),
        ]
        cells: Entry = {}
        for number, (share, first, last, face) in enumerate((span for span in spans if span[0] > 1e-9), 1):
            cells[f"Cross sections {number}"] = first if first == last else f"{first},{last}"
            cells |= {f"Span {number}": share, f"Alignment {number}": face}
        return self._draft.add("StructuralCurveMemberVarying", cells, "Varying")

    def _tapers(self, section: str) -> bool:
        ours = self._draft.model.section_properties(section)
        return bool(_parametric({"shape": str(ours.shape).removeprefix("weak "), **ours.dimensions}))

    def _keep_variation(self, member: str, what: str) -> None:
        for key in ("section", "haunches"):
            self._remainder.keep(("members", member, key), self._draft.data["members"][member].get(key), what)

    def _haunch_section(self, member: str, haunch: Entry | None, own: str) -> tuple[str, str]:
        """The section at the member's end, and the face that stays straight."""
        if haunch is None or "section" in haunch:
            return haunch["section"] if haunch else own, "Centre"
        sizes = dict(self._draft.model.section_properties(own).dimensions)
        flange = sizes["tf"] if haunch.get("side") == "top" else sizes.get("tf_bottom", sizes["tf"])
        sizes["h"] += haunch.get("depth", sizes["h"] - flange - sizes["r"])
        return self._new_section(f"{member} haunch", own, sizes), "Bottom" if haunch.get("side") == "top" else "Top"

    def _taper_at(self, member: str, sections: list[str], share: float) -> str:
        if sections[0] == sections[1] or share in (0, 1):
            return sections[round(share)]
        first, last = (self._draft.model.section_properties(name).dimensions for name in sections)
        sizes = {key: size + share * (last[key] - size) for key, size in first.items()}
        return self._new_section(f"{member} at {share:.3f}", sections[0], sizes)

    def _new_section(self, name: str, like: str, sizes: Entry) -> str:
        name = free_name(name.replace(",", " ").replace(";", " "), self._section_names)
        self._section_names.add(name)
        entry, shape = self._draft.data["sections"][like], str(self._draft.model.section_properties(like).shape)
        if entry.get("axis") == "weak" and shape in ("rectangle", "box"):  # whose dimensions were turned
            sizes = sizes | {"h": sizes["b"], "b": sizes["h"]}
        form = _parametric({"shape": shape.removeprefix("weak "), **sizes})
        self._draft.add("StructuralCrossSection", {"Name": name, "Material": entry["material"], **form})
        return name

    def support(self, node: str, support: Entry | str) -> str:
        entry = dict.fromkeys(NAMED_SUPPORTS[support], "fixed") if isinstance(support, str) else support
        cells = {
            "Type": "Custom",
            "Boundary condition": "In node",
            "Node": node,
            **_restraints(entry, (0, 2, 4), "free"),
        }
        others = entry.keys() - {"ux", "uy", "rz"}
        if only := entry.get("only"):
            kind = "tension only" if only == "tension" else "compression only"
            cells["uz"] = f"Flexible {kind}" if cells["uz"] == "Flexible" else kind.capitalize()
            others -= {"only"} if only in ("tension", "compression") else set()
        if others:
            self._remainder.keep(("supports", node), entry, f"`{'`, `'.join(sorted(others))}` of the supports @")
        return self._draft.add("StructuralPointSupport", cells, "S")


def _parametric(entry: Entry) -> Entry:
    """Empty if SAF has no such shape."""
    sizes = {"r": 0.0, **entry}
    if entry.get("shape") == "box" and "t" not in entry and entry["tw"] == entry["tf"]:
        sizes["t"] = entry["tw"]
    shapes = SHAPES
    if entry.keys() & {"b_bottom", "tf_bottom"}:
        sizes = {"b_bottom": entry["b"], "tf_bottom": entry["tf"]} | sizes
        shapes = {"I Section": ("i", ("h", "b", "b_bottom", "tf_bottom", "tf", "tw"))}
    for name, (shape, keys) in shapes.items():
        if entry.get("shape") == shape and all(key in sizes for key in keys) and ("r" in keys or not sizes["r"]):
            numbers = [metric(sizes[key], "dimension") for key in keys] + [0, 0] * (shape == "box")
            parameters = ";".join(f"{number:.14g}" for number in numbers)
            return {"Cross-section type": "Parametric", "Shape": name, "Parameters [mm]": parameters}
    return {}
