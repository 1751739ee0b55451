"""Results as flat tables, unrounded and in the model's units: the common ground of CSV, XLSX and pandas."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from femcore.present.units import KINDS, own_unit
from femcore.results.results import Results
from femcore.results.view import view_of

Row = dict[str, Any]

_ALONG = ("N", "V", "M", "ux", "uy", "rz", "pressure", "stress_top", "stress_bottom")
_EXTREME = ("quantity", "extreme", "value", "unit")
COLUMNS = {
    "reactions": ("result", "node", "fx", "fy", "mz"),
    "displacements": ("result", "node", "ux", "uy", "rz"),
    "members": ("result", "member", "x", *_ALONG),
    "extremes": ("result", "member", *_EXTREME, "x", "N", "V", "M"),
    "links": ("result", "link", "fx", "fy", "mz"),
    "cables": ("result", "member", "sag", "unstressed_length"),
    "envelope_reactions": ("envelope", "node", *_EXTREME, "fx", "fy", "mz", "by", "position"),
    "envelope_displacements": ("envelope", "node", *_EXTREME, "ux", "uy", "by", "position"),
    "envelope_members": ("envelope", "member", "extreme", "x", *(each for each in _ALONG if each != "rz")),
    "envelope_extremes": ("envelope", "member", *_EXTREME, "x", "N", "V", "M", "by", "position"),
}
_ALWAYS = ("reactions", "displacements", "members", "extremes")
_OPTIONAL = ("pressure", "stress_top", "stress_bottom", "position")


class Records(NamedTuple):
    """`units` has an entry for each column whose numbers share one."""

    columns: list[str]
    units: dict[str, str]
    rows: list[Row]

    @property
    def headings(self) -> list[str]:
        return [f"{column} [{self.units[column]}]" if column in self.units else column for column in self.columns]

    def cells(self) -> Iterator[list[Any]]:
        return ([row.get(column) for column in self.columns] for row in self.rows)


def records(results: Results, stations: int) -> dict[str, Records]:
    """The tables that have rows, and the four that every model has."""
    data, model_units = results.to_dict(stations), view_of(results).units
    units = {quantity: own_unit(model_units, quantity).symbol for quantity in KINDS}
    units |= dict.fromkeys(("sag", "unstressed_length"), model_units.length)
    rows: dict[str, list[Row]] = {table: [] for table in COLUMNS}
    for key, group, read in (("result", "results", _of_result), ("envelope", "envelopes", _of_envelope)):
        for name, entry in data[group].items():
            for table, row in read(entry):
                rows[table].append({key: name, **row, "unit": units.get(row.get("quantity", ""))})
    tables = {}
    for table, columns in COLUMNS.items():
        if rows[table] or table in _ALWAYS:
            used = [key for key in columns if key not in _OPTIONAL or any(key in row for row in rows[table])]
            tables[table] = Records(used, {key: units[key] for key in used if key in units}, rows[table])
    return tables


def joined(tables: dict[str, Records]) -> Records:
    """All tables as one, whose first column says which table a row belongs to."""
    names = ("result", "envelope", "node", "member", "link")
    present = dict.fromkeys(column for table in tables.values() for column in table.columns)
    columns = ["table", *(name for name in names if name in present), *(key for key in present if key not in names)]
    units = {column: unit for table in tables.values() for column, unit in table.units.items()}
    return Records(columns, units, [{"table": name, **row} for name, table in tables.items() for row in table.rows])


def _of_result(result: Row) -> Iterator[tuple[str, Row]]:
    for table, key in (("reactions", "node"), ("displacements", "node"), ("links", "link")):
        for name, values in result.get(table, {}).items():
            yield table, {key: name, **values}
    for name, member in result["members"].items():
        listed = ["x", *(quantity for quantity in _ALONG if quantity in member)]
        for values in zip(*(member[key] for key in listed), strict=True):
            yield "members", {"member": name, **dict(zip(listed, values, strict=True))}
        for quantity, extremes in member["extremes"].items():
            yield from (("extremes", {"member": name, **row}) for row in _peaks(quantity, extremes))
        if "sag" in member:
            yield "cables", {"member": name, "sag": member["sag"], "unstressed_length": member["unstressed_length"]}


def _of_envelope(envelope: Row) -> Iterator[tuple[str, Row]]:
    for key in ("reactions", "displacements"):
        for node, components in envelope[key].items():
            for component, entry in components.items():
                yield from ((f"envelope_{key}", {"node": node, **row}) for row in _peaks(component, entry["extremes"]))
    for name, member in envelope["members"].items():
        listed = [quantity for quantity in _ALONG if quantity in member]
        for side in ("min", "max"):
            for x, *values in zip(member["x"], *(member[quantity][side] for quantity in listed), strict=True):
                yield (
                    "envelope_members",
                    {"member": name, "extreme": side, "x": x} | dict(zip(listed, values, strict=True)),
                )
        for quantity, extremes in member["extremes"].items():
            yield from (("envelope_extremes", {"member": name, **row}) for row in _peaks(quantity, extremes))


def _peaks(quantity: str, extremes: Row) -> Iterator[Row]:
    for side, peak in extremes.items():
        position = {"position": json.dumps(peak["position"], ensure_ascii=False)} if peak.get("position") else {}
        yield {"quantity": quantity, "extreme": side, **peak, **peak.get("forces", {}), **position}
