"""The file's load cases with the loads on the frame, and an account of the loads that stand beside it."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from femcore.exchange.saf.connections import bar_of
from femcore.exchange.saf.frame import Bar, Frame
from femcore.exchange.saf.sections import Entry, rounded
from femcore.exchange.saf.sheets import Row, folded
from femcore.present.text import figure

LEVEL = "Level in femcore"  # a column of our own, for where on the section a load acts
_MOST_REPEATS = 1000


def read_cases(frame: Frame) -> dict[str, Entry]:
    rows = frame.book.named("StructuralLoadCase")
    cases: dict[str, Entry] = {name: {"self_weight": _is_self_weight(row), "loads": []} for name, row in rows.items()}
    readers: dict[str, Callable[[Frame, Row], Iterator[Entry]]] = {
        "StructuralPointAction": lambda frame, row: _concentrated(frame, row, couple=False),
        "StructuralPointMoment": lambda frame, row: _concentrated(frame, row, couple=True),
        "StructuralCurveAction": lambda frame, row: _distributed(frame, row, couple=False),
        "StructuralCurveMoment": lambda frame, row: _distributed(frame, row, couple=True),
        "StructuralCurveActionThermal": _thermal,
        "StructuralPointSupportDef": _settlement,
    }
    for sheet, read in readers.items():
        for row in frame.book.rows(sheet):
            level = {"level": row.cells[folded(LEVEL)]} if row.has(LEVEL) else {}
            row.find("Load case", cases)["loads"] += [load | level for load in read(frame, row)]
    for name, case in cases.items():
        if not case["self_weight"] and not case["loads"]:
            frame.notes.add("The cases @ put no load on this frame.", name)
    _account_for_neighbours(frame, [name for name, case in cases.items() if case["self_weight"]])
    return cases


def _is_self_weight(case: Row) -> bool:
    return case.word("Load type") == "selfweight"


def _vector(row: Row, kind: str, number: str = "") -> np.ndarray:
    row.required("Direction")
    direction = row.choice("Direction", "X", "Y", "Z", "Mx", "My", "Mz", "Vector")
    if direction == "Vector":
        return np.array(row.numbers(f"Vector {number}(X;Y;Z)", kind, 3))
    return np.eye(3)["xyz".index(direction[-1].lower())] * row.number(f"Value {number}".strip(), kind)


def _in_plane(frame: Frame, row: Row, vector: np.ndarray, bar: Bar | None, couple: bool) -> complex:
    """A force as x + iy in the row's own axes, or a couple as a real number."""
    if bar and _is_local(row):
        if bar.axes.skew and vector[1:].any():
            raise row.error("Coordinate system", "the member's axes stand askew to the plane. Give global ones.")
        force = complex(vector[0], bar.axes.sign * vector[bar.axes.across])
        turning = bar.axes.turning_sign * vector[bar.axes.about]
    else:
        force, turning = frame.view.flat(vector), vector @ frame.view.normal
    if abs(force if couple else turning) > 1e-9 * abs(vector).max():
        frame.notes.add("Left out: what the loads @ do out of the plane.", row.name)
    return complex(turning) if couple else force


def _is_local(row: Row) -> bool:
    return row.choice("Coordinate system", "Global", "Local") == "Local"


def _components(**values: float | list[float]) -> Entry:
    def tidy(value: float | list[float]) -> float | list[float]:
        pair = [rounded(each) for each in np.broadcast_to(value, 2)]
        return pair if pair[0] != pair[1] else pair[0]

    return {key: tidy(value) for key, value in values.items() if np.any(value)}


def _repeats(row: Row) -> int:
    count = row.number("Repeat (n)", default=1.0)
    if not 0 <= count <= _MOST_REPEATS:
        raise row.error("Repeat (n)", f"give a number from 0 to {_MOST_REPEATS:,}.")
    return max(round(count), 1)


def _concentrated(frame: Frame, row: Row, couple: bool) -> Iterator[Entry]:
    bar = None
    if row.choice("Force action", "In node", "On beam") == "In node":
        row.find("Reference node", frame.space.nodes)
        if row.text("Reference node") not in frame.nodes:
            return
    elif (bar := bar_of(frame, row, "Reference member")) is None:
        return
    value = _in_plane(frame, row, _vector(row, "moment" if couple else "force"), bar, couple)
    components = _components(mz=value.real) if couple else _components(fx=value.real, fy=value.imag)
    if components and bar is None:
        yield {"type": "nodal", "node": row.text("Reference node"), **components}
    elif components and bar:
        for repeat in range(_repeats(row)):
            s = bar.position(row, "Position x", further=repeat and repeat * row.number("Delta x"))
            piece, axes = bar.piece_at(s), "local" if _is_local(row) else "global"
            yield {
                "type": "point",
                "member": piece.name,
                "at": {"fraction": piece.fraction(s)},
                **components,
                "axes": axes,
            }


def _on_beam(frame: Frame, row: Row) -> Bar | None:
    if row.word("Force action") not in ("onbeam", ""):
        frame.notes.add("LOADS LEFT OUT: @ act on ribs or on edges of plates, and may reach the frame.", row.name)
        return None
    bar = bar_of(frame, row, "Member")
    if bar and row.word("Extent") == "span" and bar.row.names("Internal nodes"):
        raise row.error("Extent", "the file does not tell which span carries this load. Give it for the full member.")
    return bar


def _intensities(row: Row, kind: str) -> list[np.ndarray]:
    varies = row.choice("Distribution", "Uniform", "Trapez") == "Trapez"
    return [_vector(row, kind, number) for number in ("1", "2" if varies else "1")]


def _distributed(frame: Frame, row: Row, couple: bool) -> Iterator[Entry]:
    if (bar := _on_beam(frame, row)) is None:
        return
    values = [
        _in_plane(frame, row, each, bar, couple) for each in _intensities(row, "force" if couple else "line load")
    ]
    if any(row.number(f"Eccentricity e{axis}", default=0.0) for axis in "yz"):
        frame.notes.add("Left out: the eccentricity of the loads @.", row.name)
    projected = row.choice("Location", "Length", "Projection") == "Projection" and not couple
    axes = "local" if _is_local(row) else "projected" if projected else "global"
    start, end = bar.stretch(row)
    if start == end and any(values):
        frame.notes.add("The line loads @ have no length in the file, and so no effect.", row.name)
    for piece in bar.pieces:
        first, last = max(min(start, end), piece.first), min(max(start, end), piece.last)
        if last - first > 1e-9 and any(values):
            q = [values[0] + (values[1] - values[0]) * (s - start) / (end - start) for s in (first, last)]
            along, across = [each.real for each in q], [each.imag for each in q]
            load = _components(mz=along) if couple else _components(qx=along, qy=across)
            if (span := [piece.fraction(first), piece.fraction(last)]) != [0, 1]:
                load["span"] = [{"fraction": fraction} for fraction in span]
            yield {"type": "distributed", "member": piece.name, **load, "axes": axes}


def _thermal(frame: Frame, row: Row) -> Iterator[Entry]:
    if (bar := _on_beam(frame, row)) is None:
        return
    if abs(np.diff(bar.stretch(row))[0]) < bar.length - 1e-3:
        frame.notes.add("LOADS LEFT OUT: the temperatures @, which act on a part of a member.", row.name)
        return
    if row.choice("Variation", "Constant", "Linear") == "Constant":
        load = _components(uniform=row.number("deltaT", "temperature"))
    else:
        top, bottom, left, right = (row.number(f"Temp{face}", "temperature", 0.0) for face in "TBLR")
        upright = bar.axes.across == frame.space.top_axis
        if left != right or (top != bottom and not upright):
            frame.notes.add(
                "LOADS LEFT OUT: of the temperatures @, all but the mean and top to bottom in the plane.", row.name
            )
        if (left or right) and abs(left + right - top - bottom) > 1e-9:
            frame.notes.add("The mean of the temperatures @ is taken as that of top and bottom.", row.name)
        gradient = upright * frame.space.top_sign * bar.axes.sign * (top - bottom)
        load = _components(uniform=(top + bottom) / 2, gradient=gradient)
    yield {"type": "temperature", "member": [piece.name for piece in bar.pieces], **load}


def _settlement(frame: Frame, row: Row) -> Iterator[Entry]:
    supports = {each.text("Name"): each for each in frame.book.rows("StructuralPointSupport")}
    support = row.find("Point support", supports)
    if support.text("Member") in frame.bars:
        frame.notes.add("LOADS LEFT OUT: the settlements @ of supports on beams.", row.name)
    elif (node := support.text("Node")) in frame.nodes:
        row.required("Direction")
        direction = row.choice("Direction", "X", "Y", "Z", "Rx", "Ry", "Rz")
        turns = len(direction) == 2
        size = row.number("Rotation value", "rotation") if turns else row.number("Translation value", "dimension")
        value = _in_plane(frame, row, np.eye(3)["xyz".index(direction[-1].lower())] * size, None, turns)
        if value:
            load = _components(rz=value.real) if turns else _components(ux=value.real, uy=value.imag)
            yield {"type": "settlement", "node": node, **load}


def _account_for_neighbours(frame: Frame, weights: list[str]) -> None:
    """Purlins, girders and bracing bring loads that a plane model cannot know. Say how large they may be."""
    space, notes = frame.space, frame.notes
    others = [name for name in space.members if name not in frame.bars]
    if not others:
        return
    touching = {name for name in others if not frame.nodes.keys().isdisjoint(space.nodes_of(name))}
    framed = {name for plane, held in space.frames().items() if plane.axis == frame.view.plane.axis for name in held}
    framed_nodes = {node for name in framed for node in space.nodes_of(name)}
    brought: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for case, member, total in _loads_on(frame, others, weights):
        if member in touching:
            # Each frame that carries the member takes the part of it that is nearest.
            levels = {round(space.nodes[node][frame.view.plane.axis], 3) for node in space.nodes_of(member)}
            shared = {
                round(space.nodes[n][frame.view.plane.axis], 3) for n in space.nodes_of(member) if n in framed_nodes
            }
            brought[case][member] += total * _nearest_share(frame.view.plane.position, levels, shared)
        elif not framed_nodes.issuperset(space.corners[member]):
            notes.add("LOADS LEFT OUT: those on @, which belong to no frame and may rest on this one.", member)
    for row in (*frame.book.rows("StructuralPointAction"), *frame.book.rows("StructuralPointMoment")):
        node = row.text("Reference node")
        if node and node not in frame.nodes and node not in framed_nodes:
            notes.add("LOADS LEFT OUT: those at the nodes @, which belong to no frame and may rest on this one.", node)
    for case, totals in brought.items():
        size = f"roughly {figure(total, 3)} kN" if (total := sum(totals.values())) else "loads of unknown size"
        text = (
            f"LOADS LEFT OUT: the members @ outside the plane bring this frame {size} in the case '{case}'. Add them."
        )
        notes.add(text, *totals)
    if touching:
        notes.add(
            "Left out: @, which meet the frame from outside its plane, and may load it or hold it.", *sorted(touching)
        )
    notes.add(f"Left out: {len(others):,} of the file's {len(space.members):,} members, outside {frame.view.plane}.")


def _nearest_share(own: float, levels: set[float], carried: set[float]) -> float:
    low, high = min(levels), max(levels)
    first = max(((own + level) / 2 for level in carried if level < own - 2e-3), default=low)
    last = min(((own + level) / 2 for level in carried if level > own + 2e-3), default=high)
    return (last - first) / (high - low) if high > low else 1.0


def _loads_on(frame: Frame, members: list[str], weights: list[str]) -> Iterator[tuple[str, str, float]]:
    """The case, the member and the size in kN of each load on these members; 0 for a couple or a temperature."""
    book, space = frame.book, frame.space
    lengths = {name: sum(float(np.linalg.norm(b - a)) for a, b in pairwise(space.points(name))) for name in members}
    for case in weights:
        for name in members:
            yield case, name, frame.sections.weight_per_length(space.members[name]) * lengths[name]
    for row in book.rows("StructuralCurveAction"):
        if (name := row.text("Member")) in lengths:
            relative = row.word("Coordinate definition") == "relative"
            kind, whole = ("number", 1.0) if relative else ("length", lengths[name])
            share = abs(row.number("End point", kind, whole) - row.number("Start point", kind, 0.0)) / (whole or 1.0)
            mean = float(np.linalg.norm(_intensities(row, "line load"), axis=1).mean())
            yield row.text("Load case"), name, mean * share * lengths[name]
    inner = {node: name for name in members for node in space.members[name].names("Internal nodes")}
    for row in book.rows("StructuralPointAction"):
        node = row.text("Reference node")
        if (name := row.text("Reference member") or (node not in frame.nodes and inner.get(node)) or "") in lengths:
            yield row.text("Load case"), name, float(np.linalg.norm(_vector(row, "force"))) * _repeats(row)
    for sheet in ("StructuralPointMoment", "StructuralCurveMoment", "StructuralCurveActionThermal"):
        for row in book.rows(sheet):
            if (name := row.text("Member") or row.text("Reference member")) in lengths:
                yield row.text("Load case"), name, 0.0
