"""A SAF workbook in the making. The frame stands in Y = 0, with Z upwards."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from msgspec.structs import replace

from femcore.builder import Model
from femcore.exchange.saf.notes import Notes
from femcore.exchange.saf.remainder import Remainder
from femcore.exchange.saf.sections import Entry, rounded
from femcore.exchange.saf.sheets import UNITS
from femcore.exchange.workbooks import Sheet
from femcore.model.ground import Ground, ground_of
from femcore.model.schema import Case, DistributedLoad, Load, Place
from femcore.model.writing import to_plain
from femcore.results.view import StructureView, view_of


class Draft:
    """The model is in kN and m, and `data` is its tables as plain data, with all that it derives written out."""

    def __init__(self, model: Model) -> None:
        self.model, self.notes = model, Notes()
        structure = view_of(model)
        cases = {name: replace(case, loads=tuple(_plainly(structure, case))) for name, case in structure.cases.items()}
        self.data = to_plain(replace(structure.data, cases=cases))
        self._sections = structure.sections
        self.remainder = Remainder(self.notes)
        self._members = {member.name: member for member in structure.members}
        self._rows: dict[str, list[Entry]] = defaultdict(list)

    def add(self, sheet: str, cells: Entry, prefix: str | None = None) -> str:
        """Adds a row, and returns its name. With a prefix, that is made from the row's number."""
        rows = self._rows[sheet]
        rows.append(({"Name": f"{prefix}{len(rows) + 1}"} if prefix else {}) | cells)
        return str(rows[-1].get("Name"))

    def sheets(self) -> dict[str, Sheet]:
        sheets = {}
        for name, rows in self._rows.items():
            headings = list(dict.fromkeys(heading for row in rows for heading in row))
            sheets[name] = Sheet(headings, [[row.get(heading) for heading in headings] for row in rows])
        return sheets

    def table(self, name: str) -> dict[str, Any]:
        return dict(self.data.get(name, {}))

    def length(self, member: str) -> float:
        return self._members[member].length

    def fraction(self, member: str, position: float | Entry) -> float:
        place = Place(**position) if isinstance(position, dict) else position
        return self._members[member].position(place) / self.length(member)

    def point(self, member: str, fraction: float) -> complex:
        return complex(*self._members[member].point(fraction * self.length(member)))

    def tangent(self, member: str) -> complex:
        """At its start."""
        return complex(*self._members[member].tangent(0.0))

    def ground(self, member: str) -> Ground:
        return ground_of(member, self._members[member].given, self._sections)

    def is_weak(self, member: str) -> bool:
        """Its local y lies in the plane. For every other member z does."""
        section = self.data["members"][member]["section"]
        return bool(self.data["sections"][section if isinstance(section, str) else section[0]].get("axis") == "weak")


def _plainly(structure: StructureView, case: Case) -> Iterator[Load]:
    for load in case.loads:
        yield from structure.member_by_member(load) if isinstance(load, DistributedLoad) and load.span else [load]


def metric(value: float, kind: str) -> float:
    """From kN, m and radians to SAF's unit for that kind of number."""
    return rounded(value / UNITS[kind][0])
