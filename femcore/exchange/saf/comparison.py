"""The member forces in a file, beside femcore's for the same frame."""

import warnings
from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.static import solve
from femcore.builder import Model
from femcore.errors import FemcoreError, FemcoreWarning
from femcore.exchange.saf.frame import Bar, Frame
from femcore.exchange.saf.sheets import Row
from femcore.present.table import Column, Table

UNITS = {"N": "kN", "V": "kN", "M": "kN·m"}


class Difference(NamedTuple):
    """The largest one in a result's N, V or M. `largest` is the largest size of that force in the file."""

    result: str
    quantity: str
    member: str
    x: float
    theirs: float
    ours: float
    largest: float
    rows: int


def compare(frame: Frame, model: Model, envelopes: Mapping[str, Any]) -> list[Difference]:
    listed: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in frame.book.rows("ResultInternalForce1D"):
        if row.text("Member") in frame.bars:
            listed[row.text("Load case") or row.required("Load combination")][row.text("Member")].append(row)
    if not listed:
        return []
    try:
        with warnings.catch_warnings(action="ignore", category=FemcoreWarning):
            results = solve(model)
    except FemcoreError as error:
        frame.notes.add(f"The file's results are not compared, since the frame does not solve: {error}")
        return []
    differences = []
    for name, members in listed.items():
        if name in envelopes or name not in results:
            frame.notes.add("The file's results for @ are not compared, since they are of no single load.", name)
            continue
        places, theirs, ours = [], [], []
        for member, rows in members.items():
            x = np.array([row.number("Section at", "length") for row in rows])
            mine = _our_forces(results[name], frame.bars[member], x)
            found = _their_forces(frame, frame.bars[member], rows, mine[0])
            nearer = abs(mine - found).sum(axis=2).argmin(axis=0)  # a row on a jump may be of either side
            places += [(member, float(s)) for s in x]
            theirs.append(found)
            ours.append(mine[nearer, np.arange(len(x))])
        for quantity, a, b in zip(UNITS, np.concatenate(theirs).T, np.concatenate(ours).T, strict=True):
            worst = int(abs(a - b).argmax())
            values = float(a[worst]), float(b[worst]), float(abs(a).max())
            differences.append(Difference(name, quantity, *places[worst], *values, len(a)))
    return differences


def _our_forces(result: Any, bar: Bar, x: np.ndarray) -> np.ndarray:
    """(2, places, 3): N, V and M just before and just after each place."""
    forces = np.zeros((2, len(x), 3))
    for index, (side, nudge) in enumerate((("before", -1e-6), ("after", 1e-6))):
        owners = np.array([bar.pieces.index(bar.piece_at(s + nudge)) for s in x])
        for number in set(owners):
            piece, chosen = bar.pieces[number], owners == number
            member = result.member(piece.name)
            at = np.array([piece.fraction(s) for s in x[chosen]]) * member.length
            forces[index, chosen] = np.transpose([member.value(quantity, at, side) for quantity in UNITS])
    return forces


def _their_forces(frame: Frame, bar: Bar, rows: list[Row], ours: np.ndarray) -> np.ndarray:
    def read(across: int) -> np.ndarray:
        columns = ("N", "force"), ("Vy" if across == 1 else "Vz", "force"), ("Mz" if across == 1 else "My", "moment")
        return np.array([[row.number(*column, 0.0) for column in columns] for row in rows])

    forces, sign, others = read(bar.axes.across), bar.axes.sign, read(bar.axes.about)
    is_plane = len(frame.bars) == len(frame.space.members)
    if is_plane and abs(forces[:, 1:]).max() < 1e-9 * abs(others[:, 1:]).max() and abs(ours[:, 1:]).max() > 1e-9:
        forces, sign = others, 1 if np.sum(others[:, 1:] * ours[:, 1:]) >= 0 else -1
        frame.notes.add(
            "The file gives the bending of @ about the wrong local axis. It is compared in the sign that fits best.",
            bar.row.name,
        )
    return forces * (1, sign, sign)


def comparison_table(differences: list[Difference]) -> Table:
    numbers = [
        Column(heading, "", 0) for heading in ("file", "femcore", "largest in the file", "difference, % of that")
    ]
    table = Table(
        "The file's member forces and femcore's, where they differ most",
        [Column("result"), Column("force"), Column("member"), Column("x", "m", 0), *numbers],
        "The file's are those of the whole structure, by its program's theory, which may count shear strain.",
    )
    for each in differences:
        share = round(100 * abs(each.ours - each.theirs) / each.largest, 3) if each.largest > 1e-9 else None
        values = (round(value, 9) for value in (each.theirs, each.ours, each.largest))
        table.add(
            [each.result, f"{each.quantity} [{UNITS[each.quantity]}]", each.member, each.x, *values, share],
            rank=share or 0.0,
        )
    return table.cut(30, "--format json gives them all.")
