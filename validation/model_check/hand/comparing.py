"""The values that an engineer looks at first, by hand and from the solver."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from classical.force_method import Force
from femcore.present.text import recipe
from validation.model_check.hand.calculation import (
    LENGTH,
    ROUND_OFF,
    SMALL,
    STATIONS,
    Calculation,
    Comparison,
    Quantity,
)
from validation.model_check.hand.parts import M, N
from validation.model_check.hand.statics import WAYS
from validation.model_check.page import Cell, Table, percent
from validation.model_check.proof.geometry import Array
from validation.model_check.twins import in_envelope

_MOST_SECTIONS = 80
_MID = len(STATIONS) // 2


def of_case(calculation: Calculation, name: str, digits: int) -> Table:
    found, primary = calculation.compare(name), calculation.primary[name]
    headings = ["quantity", "primary", "from the X", "by hand", _solver(calculation), "difference", ""]
    table = Table("Results", headings, digits=digits)
    for quantity in _worth_showing(calculation, found.hand[None]):
        at = quantity.place
        parts = [
            _tidy(value, found, at) if calculation.count else None
            for value in (primary[at], found.hand[at] - primary[at])
        ]
        table.rows.append([quantity.label, *parts, *_side_by_side(found, at)])
    return table


def governing(calculation: Calculation) -> list[tuple[Quantity, str]]:
    """For each quantity the combination that makes it largest by hand, and that which reverses it most.

    Forces are taken over the ultimate combinations and displacements over the characteristic ones, if there are such.
    """
    found = []
    for envelope, displacements in (("ULS", False), ("SLS-characteristic", True)):
        names = in_envelope(calculation.model, envelope, calculation.combinations)
        if not (names := names or list(calculation.combinations)):
            continue
        cases = list(calculation.hand)
        each = (calculation.combinations[name] for name in names)
        factors = np.array([[parts.get(case, 0.0) for case in cases] for parts in each])
        hand = np.array(list(calculation.hand.values()))
        blocks = (factors[first : first + 100] @ hand for first in range(0, len(names), 100))
        bounds = np.concatenate([[block.min(axis=0), block.max(axis=0)] for block in blocks])
        for quantity in _worth_showing(calculation, np.array([bounds.min(axis=0), bounds.max(axis=0)])):
            if (calculation.kinds[quantity.place] == LENGTH) == displacements:
                values = factors @ hand[:, quantity.place]
                most = int(abs(values).argmax())
                found.append((quantity, names[most]))
                if (shares := values * np.sign(values[most])).min() < -0.05 * abs(values[most]):
                    found.append((quantity, names[int(shares.argmin())]))
    return found


def of_combinations(calculation: Calculation, chosen: Sequence[tuple[Quantity, str]], digits: int) -> Iterator[Table]:
    headings = ["quantity", "governs", "by hand", _solver(calculation), "difference", ""]
    table = Table("Each quantity at its largest, and where its sign turns, at its largest the other way", headings)
    table.digits = digits
    for quantity, name in chosen:
        table.rows.append([quantity.label, name, *_side_by_side(calculation.compare(name), quantity.place)])
    yield table
    cited = {name for _, name in chosen}
    rows: list[Sequence[Cell]] = [
        [name, recipe(parts)] for name, parts in calculation.combinations.items() if name in cited
    ]
    yield Table("These combinations are sums of the cases above", ["name", "sum"], rows)


def _solver(calculation: Calculation) -> str:
    return "solver" if calculation.model.analysis.order == 1 else "solver, first order"


def _side_by_side(found: Comparison, at: int) -> list[Cell]:
    values = [_tidy(value, found, at) for value in (found.hand[at], found.solver[at])]
    return [*values, percent(found.differences[at], signed=True), "FAILS" * bool(found.remainders[at] > ROUND_OFF)]


def _tidy(value: float, found: Comparison, at: int) -> float:
    return 0.0 if abs(value) < 1e-9 * found.scales[at] else float(value)


def _worth_showing(calculation: Calculation, values: Array) -> Iterator[Quantity]:
    """Reactions, the moments at joints and the peaks between them, the strongest bar of each section, sag and sway.

    `values` holds one result, or the two bounds of several.
    """
    statics, frame = calculation.statics, calculation.frame
    for node, support in frame.supports.items():
        for way in WAYS:
            if Force(node, way) in statics.index or (support.angle and way != "mz"):
                yield calculation.reaction(node, way)
    sections = calculation.sections(values)
    sizes = abs(sections).max(axis=0)
    chosen = [(member, M, at) for member, at in _moments(calculation, sections[:, M], sizes[M], sizes[N].max())]
    bars = defaultdict(list)
    for part in statics.parts:
        if part.is_bar and sizes[N, part.member, _MID] > 1e-9 * sizes.max():
            bars[frame.model.members[frame.names[part.member]].section].append(part.member)
    chosen += [(max(members, key=lambda member: sizes[N, member, _MID].round(9)), N, _MID) for members in bars.values()]
    if len(chosen) > _MOST_SECTIONS:
        largest = sorted(chosen, key=lambda at: -sizes[at[1], at[0], at[2]] / sizes[at[1]].max())[:_MOST_SECTIONS]
        chosen = [at for at in chosen if at in largest]
    yield from (calculation.section_force(*at) for at in chosen)
    yield from map(calculation.movement, range(len(calculation.movements)))


def _moments(calculation: Calculation, moments: Array, sizes: Array, axial: float) -> Iterator[tuple[int, int]]:
    frame = calculation.frame
    seen: dict[int, list[float]] = defaultdict(list)
    least = SMALL * max(sizes.max(), 1e-6 * frame.size * axial)
    roofed = any(not part.is_bar for part in calculation.statics.parts)
    for member in dict.fromkeys(part.member for part in calculation.statics.parts if not (part.is_bar and roofed)):
        inner = []
        for signed in (moments[:, member].max(axis=0), -moments[:, member].min(axis=0)):
            peaks = np.flatnonzero((signed[1:-1] > signed[:-2] + 1e-9 * least) & (signed[1:-1] >= signed[2:])) + 1
            inner += [int(at) for at in sorted(peaks, key=lambda at: -signed[at])[:1] if signed[at] > least]
        for at in (0, *sorted(set(inner)), -1):
            size = sizes[member, at]
            if at in (0, -1):  # once for a joint that passes it on, and not again for a foot
                node = int(frame.ends[at, member])
                twice = any(abs(size - other) <= 1e-6 * size for other in seen[node])
                at_foot = node in frame.supported and np.count_nonzero(frame.ends == node) == 1
                seen[node].append(size)
                if twice or at_foot or size <= least:
                    continue
            yield member, at
