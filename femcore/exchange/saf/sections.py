"""The file's materials and cross-sections, as entries of a model."""

from contextlib import suppress
from typing import Any

import numpy as np

from femcore.builder import Model
from femcore.errors import ModelError
from femcore.exchange.saf.notes import Notes
from femcore.exchange.saf.sheets import Row, Workbook, folded
from femcore.model.grades import built_in_material, grade_name
from femcore.model.profiles import find_profile
from femcore.model.schema import Units
from femcore.model.sections import SectionProperties

Entry = dict[str, Any]

# SAF has no section given by numbers alone. An exported one is a stand-in, and has this as its `Profile`.
BY_NUMBERS = "equivalent by A and Iy"
# The parametric shapes that femcore has too, with their parameters.
SHAPES = {
    "Rectangle": ("rectangle", ("h", "b")),
    "Circle": ("circle", ("diameter",)),
    "Pipe": ("tube", ("diameter", "t")),
    "I rolled": ("i", ("h", "b", "tf", "tw", "r")),
    "T Section": ("t", ("h", "b", "tf", "tw")),
    "Tube": ("box", ("h", "b", "t")),
}
# The heading and the kind of number of each key of a material.
MATERIAL_COLUMNS = {
    "E": ("E modulus [MPa]", "stress"),
    "G": ("G modulus [MPa]", "stress"),
    "alpha": ("Thermal expansion [1/K]", "expansion"),
    "unit_weight": ("Unit mass [kg/m3]", "unit weight"),
}
_SAME_SECTION = 0.015  # tables print three digits, and old and new ones differ in their fillets


class Sections:
    """Fills `materials` and `entries` with those that members ask for."""

    def __init__(self, book: Workbook, notes: Notes) -> None:
        self._rows, self._material_rows = book.named("StructuralCrossSection"), book.named("StructuralMaterial")
        self._polygons, self._notes = book.named("CompositeShapeDef"), notes
        self.materials: dict[str, Entry] = {}
        self.entries: dict[str, Entry] = {}
        self._names: dict[tuple[str, bool, bool], str] = {}

    def use(self, user: Row, heading: str, name: str, weak: bool, upside_down: bool) -> str:
        """The model's name for the file's section, turned as that member has it."""
        row = user.find(heading, self._rows, name)
        key = name, weak, upside_down and not weak and _is_lopsided(row)
        if key not in self._names:
            turned = name
            while turned in self.entries or (turned != name and turned in self._rows):
                turned += " (inverted)" if key[2] else " (weak)" if weak else " (strong)"
            self._names[key], self.entries[turned] = turned, self._entry(row, weak, key[2])
        return self._names[key]

    def use_those_in(self, value: Any, path: tuple[str, ...]) -> None:
        """The sections that a value of the sheet `femcore` names, as a haunch does."""
        if isinstance(value, dict):
            for key, inner in value.items():
                self.use_those_in(inner, (*path, key))
        elif isinstance(value, list):
            for inner in value:
                self.use_those_in(inner, path)
        elif path[-1] == "section" and isinstance(value, str) and value in self._rows and value not in self.entries:
            self.use(self._rows[value], "Name", value, False, False)

    def properties(self, entry: Entry) -> SectionProperties:
        keys: Entry = entry | {"material": "any"}
        model = Model().add_material("any", E=1.0).add_section("section", **keys)
        return model.section_properties("section")

    def is_alike_all_round(self, user: Row, name: str) -> bool:
        row = user.find("Cross section", self._rows, name)
        hollow = row.text("Form code") in ("2", "3", "8") or row.word("Shape") in ("tube", "rectangle")
        return row.word("Shape") in ("circle", "pipe") or (
            hollow and row.has("Iy") and row.text("Iy") == row.text("Iz")
        )

    def weight_per_length(self, user: Row) -> float:
        """The weight in kN/m of a member outside the frame, as far as the file's numbers tell."""
        row = user.find("Cross section", self._rows)
        material = row.find("Material", self._material_rows)
        return row.number("A", "area", 0.0) * material.number("Unit mass", "unit weight", 0.0)

    def _entry(self, row: Row, weak: bool, inverted: bool) -> Entry:
        material = {"material": self._material(row)}
        stated = {"A": row.number("A", "area", 0.0), "I": row.number("Iz" if weak else "Iy", "inertia", 0.0)}
        numbers: Entry = {key: value for key, value in stated.items() if value > 0}
        if row.text("Profile") == BY_NUMBERS and numbers:
            return material | numbers
        if outline := self._outline(row):
            outline |= {"axis": "weak"} if weak else {}
            try:
                ours = self.properties(outline)
            except ModelError as error:
                raise row.error("Parameters", str(error).partition(": ")[2]) from None
            agrees = all(abs(getattr(ours, key) / value - 1) <= _SAME_SECTION for key, value in numbers.items())
            if agrees and not inverted:
                return material | outline
            numbers = {"A": ours.A, "I": ours.I, "h": ours.h} | numbers
            if not agrees:
                self._notes.add(
                    "The file's A and I of @ do not fit the profile or shape; the numbers are taken.", row.name
                )
        elif row.text("Profile") in self._polygons and row.word("Cross-section type") == "general":
            numbers = _polygon_numbers(self._polygons[row.text("Profile")], weak) | numbers
        if "A" not in numbers:
            what = row.text("Profile") or row.text("Shape")
            raise row.error("A", f"it is blank, and femcore does not know the section '{what}'. Fill in A, Iy and Iz.")
        self._notes.add("Sections taken by A and I alone, without stresses, shear area or capacity: @.", row.name)
        return material | numbers

    def _outline(self, row: Row) -> Entry:
        if row.word("Cross-section type") == "manufactured":
            with suppress(ModelError):
                return {"profile": find_profile(row.text("Profile").partition("|")[0], "").name}
        elif row.word("Shape") == "isection":
            h, upper, lower, t_lower, t_upper, web = map(rounded, row.numbers("Parameters", "dimension", 6))
            unequal = {"b_bottom": lower, "tf_bottom": t_lower} if _is_lopsided(row) else {}
            return {"shape": "i", "h": h, "b": upper, "tf": t_upper, "tw": web, **unequal}
        elif row.word("Cross-section type") == "parametric":
            for name, (shape, keys) in SHAPES.items():
                if folded(name) == row.word("Shape"):
                    sizes = row.numbers("Parameters", "dimension", len(keys))
                    if shape == "box" and not row.has("A"):
                        self._notes.add("The hollow sections @ are taken with sharp corners.", row.name)
                    return {"shape": shape, **{key: rounded(size) for key, size in zip(keys, sizes, strict=True)}}
        return {}

    def _material(self, section: Row) -> str:
        row = section.find("Material", self._material_rows)
        entry = {key: rounded(row.number(*column)) for key, column in MATERIAL_COLUMNS.items() if row.has(column[0])}
        if "E" in entry and "G" not in entry and row.number("Poisson coefficient", default=-1.0) > -1:
            entry["G"] = entry["E"] / (2 + 2 * row.number("Poisson coefficient"))
        if grade := known_grade(row.text("Quality")):
            built_in = built_in_material(grade, Units(), 0.0)
            standard = {key: rounded(value) for key in (*MATERIAL_COLUMNS, "fy") if (value := getattr(built_in, key))}
            if lacking := [key for key in MATERIAL_COLUMNS if key not in entry]:
                self._notes.add(f"The materials @ take {', '.join(lacking)} from their grade.", row.name)
            if known_grade(row.name) == grade and standard | entry == standard:
                return row.name
            entry = standard | entry
            if "fy" in entry:
                self._notes.add("The materials @ have their grade's fy for plates up to 40 mm.", row.name)
        if "E" not in entry:
            raise row.error(
                "E modulus", f"it is blank, and femcore knows no grade '{row.text('Quality')}'. Fill it in."
            )
        self.materials[row.name] = entry
        return row.name


def _is_lopsided(row: Row) -> bool:
    if row.word("Shape") == "isection":
        sizes = row.numbers("Parameters", "dimension", 6)
        return sizes[1] != sizes[2] or sizes[3] != sizes[4]
    return row.word("Shape") == "tsection" or row.text("Profile").upper().startswith(("L", "2L", "1/2"))


def rounded(value: float) -> float:
    """Without the last digits, which a change of unit leaves."""
    return float(f"{value:.14g}") + 0.0


def known_grade(text: str) -> str | None:
    try:
        return grade_name(text, "", ())
    except ModelError:
        return None


def _polygon_numbers(row: Row, weak: bool) -> Entry:
    """By Green's theorem. A contour that runs clockwise is a hole."""
    if len({value for key, value in row.cells.items() if key.startswith("materialname")}) > 1:
        raise row.error("Material name", "femcore has no section of two materials. Give it one.")
    area = first = second = 0.0
    for key in (key for key in row.cells if key.startswith("polygoncontour")):
        corners = [Row(row.place, {key: corner}, row.imperial) for corner in row.text(key).strip("| ").split("|")]
        y, z = np.array([corner.numbers(key, "dimension", 2) for corner in corners]).T
        cross, depth = y * np.roll(z, -1) - np.roll(y, -1) * z, y if weak else z
        following = np.roll(depth, -1)
        area += cross.sum() / 2
        first += cross @ (depth + following) / 6
        second += cross @ (depth**2 + depth * following + following**2) / 12
    return {"A": float(area), "I": float(second - first**2 / area)} if area > 0 else {}
