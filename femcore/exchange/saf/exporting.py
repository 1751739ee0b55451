"""A model and its member forces as a SAF workbook."""

import os
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from femcore.analysis.governing import candidates
from femcore.analysis.static import solve
from femcore.builder import Model, structure_of
from femcore.errors import FemcoreWarning, ModelError
from femcore.exchange.saf.draft import Draft
from femcore.exchange.saf.remainder import SHEET
from femcore.exchange.saf.writing_loads import write_cases
from femcore.exchange.saf.writing_structure import write_structure
from femcore.exchange.workbooks import Sheet, to_workbook
from femcore.files import write_atomically
from femcore.model.rescaling import in_units
from femcore.model.schema import Units
from femcore.model.writing import to_plain
from femcore.results.results import Results
from femcore.results.view import station_fractions, view_of

__all__ = ["export_saf"]

_HELD = ("format", "title", "units", "materials", "sections", "nodes", "members", "supports", "cases", "combinations")
_WRITTEN_OUT = ("parameters", "site")  # what follows from these goes out as numbers and cases
_MANY_ROWS, _MOST_ROWS = 10_000, 400_000  # of results; the importer must still read them
_SETTINGS = {
    "Source application": "femcore",
    "Global coordinate system": "Z vertical",
    "LCS of cross-section": "ZYX",
    "System of units": "Metric",
    "National code": "EC-Standard-EN",
    "SAF Version": "2.2.0",
}


def export_saf(model: Model, path: str | os.PathLike[str], *, results: bool = True, stations: int = 11) -> None:
    """Write the model as a SAF workbook, with its member forces unless `results` is False.

    Whatever the format cannot hold is a `FemcoreWarning`.
    """
    content, notes = to_saf(model, results, stations)
    write_atomically(path, content)
    for note in notes:
        warnings.warn(note, FemcoreWarning, stacklevel=2)


def to_saf(model: Model, with_results: bool, stations: int) -> tuple[bytes, list[str]]:
    data = to_plain(in_units(view_of(model).data, Units()))
    derived = [key for key in _WRITTEN_OUT if data.pop(key, None)]
    if not all(isinstance(names, tuple) for names in model.envelopes.values()):  # so that they keep their numbers
        data["rules"] = data.get("rules", {}) | {"listed": False}
    _check_names(data)
    draft = Draft(Model.from_dict(data))
    for key in derived:
        draft.notes.add(f"SAF cannot hold `{key}`; the numbers and cases that follow from it are written out.")
    write_cases(draft, write_structure(draft))
    draft.remainder.keep_others((), data, _HELD)
    combinations = _write_combinations(draft)
    if with_results:
        with warnings.catch_warnings(action="ignore", category=FemcoreWarning):
            results = solve(draft.model)
        for note in (*results.stability.warnings, *results.warnings):
            draft.notes.add(note)
        _write_results(draft, results, combinations, stations)
    sheets = {
        "Project": Sheet(None, [("Name", model.title or None)]),
        "Model": Sheet(None, [("Name", model.title or None), *_SETTINGS.items()]),
        **draft.sheets(),
    }
    if (remainder := draft.remainder.sheet()).rows:
        sheets[SHEET] = remainder
    return to_workbook(sheets), draft.notes.sentences()


def _check_names(data: dict[str, Any]) -> None:
    for table in ("materials", "sections", "nodes", "members", "cases", "combinations"):
        marks = {"nodes": ";", "sections": ",;"}.get(table, "") if _is_listed(data, table) else ""
        for name in data.get(table, ()):
            if not name or name != name.strip() or not name.isprintable() or any(mark in name for mark in marks):
                raise ModelError(
                    f"{table}.{name}: SAF would misread this name, with its outer spaces, control characters "
                    "or the marks that part a list. Rename it."
                )


def _is_listed(data: dict[str, Any], table: str) -> bool:
    """Sections stand in lists only where a member varies."""
    members = data["members"].values()
    return table == "nodes" or any("haunches" in each or isinstance(each["section"], list) for each in members)


def _write_combinations(draft: Draft) -> list[str]:
    """Each as a sum of cases. Returns their names."""
    cases, written, exported = draft.table("cases"), draft.table("combinations"), []
    structure = structure_of(draft.model)
    names = dict.fromkeys(written)
    for envelope in draft.model.envelopes:
        names |= dict.fromkeys(name for name in candidates(structure, envelope) if name in structure.combinations)
    if len(names) < len(structure.combinations):
        draft.notes.add(
            f"Of {len(structure.combinations):,} combinations, the {len(names):,} that can govern are written."
        )
    for name in names:
        factors = structure.combinations[name]
        if name not in written:
            draft.remainder.keep(("combinations", name), None, "")
        if not factors or factors.keys() - cases.keys():
            if name in written:
                draft.remainder.keep(
                    ("combinations", name), written[name], "the combinations @, with their wheel trains"
                )
            continue
        states = {"ULS": "ULS (Ultimate Limit State)", "SLS": "SLS (Serviceability Limit State)"}
        cells: dict[str, Any] = {"Name": name, "Category": states.get(name[:3], "Not defined")}
        cells["Type"] = "Linear" if draft.model.analysis.order == 1 else "Nonlinear"
        for number, (case, factor) in enumerate(factors.items(), 1):
            cells |= {f"Load factor {number}": factor, f"Multiplier {number}": 1, f"Load case name {number}": case}
        exported.append(draft.add("StructuralLoadCombination", cells))
    return exported


def _write_results(draft: Draft, results: Results, combinations: list[str], stations: int) -> None:
    fractions, members, cases = station_fractions(stations), list(draft.model.members), draft.table("cases")
    names = [name for name in (*cases, *combinations) if name in results]
    generated = set(combinations) - draft.table("combinations").keys()
    if len(names) * len(members) * stations > _MANY_ROWS and generated:
        names = [name for name in names if name not in generated]
        draft.notes.add("The member forces of the generated combinations are not written, since they are so many.")
    if len(names) * len(members) * stations > _MOST_ROWS:
        raise ModelError("the results have too many rows for a workbook. Ask for fewer stations, or for no results.")
    for name in names:
        subject = "Load case" if name in cases else "Load combination"
        for member in members:
            shear, moment = ("Vy", "Mz") if draft.is_weak(member) else ("Vz", "My")
            for index, (x, N, V, M) in enumerate(_forces(results[name].member(member), fractions), 1):
                cells: dict[str, Any] = {"Result on": "On beam", "Member": member, "Result for": subject}
                cells |= {
                    "Load case": None,
                    "Load combination": None,
                    subject: name,
                    "Section at [m]": x,
                    "Index": index,
                }
                forces = dict.fromkeys(("N [kN]", "Vy [kN]", "Vz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]"), 0.0)
                draft.add(
                    "ResultInternalForce1D", cells | forces | {"N [kN]": N, f"{shear} [kN]": V, f"{moment} [kNm]": M}
                )


def _forces(member: Any, fractions: np.ndarray) -> Iterator[list[float]]:
    """x, N, V and M at the stations, and on both sides of each jump."""
    x = np.union1d(fractions * member.length, member.breaks)
    before, after = (np.transpose([x, *(member.value(q, x, side) for q in "NVM")]) for side in ("before", "after"))
    jumps = abs(after - before).max(axis=1) > 1e-9 * abs(after[:, 1:]).max()
    for number in np.flatnonzero(jumps | np.isin(x, fractions * member.length)):
        if jumps[number] and number:
            yield before[number].tolist()
        if not (jumps[number] and number == len(x) - 1):
            yield after[number].tolist()
