"""One variant as a model of its own, for whatever the kernel does not cover or does not vouch for."""

from typing import Any

import numpy as np

from femcore.analysis.batch.variants import Variants
from femcore.analysis.static import solve_structure
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.errors import listing
from femcore.results.results import Results
from femcore.structure.structure import Loads


class GeneralSolver:
    def __init__(self, model: Model, variants: Variants) -> None:
        self._variants, self._frame, self._tables = variants, structure_of(model).frame, model.to_dict(derived=False)
        self._cases = structure_of(model).cases
        self._varied = sorted({*variants.areas.varied, *variants.inertias.varied})
        # Longer than every name in use, so that it clashes with none.
        self._prefix = max(self._frame.sections, key=len) + " of "

    def solve(self, variant: int) -> Results:
        structure = structure_of(Model.from_dict(self._tables_of(variant)))
        given = dict(zip(self._cases, self._variants.factors.rows(variant, variant + 1)[0], strict=True))
        structure.loads = _scaled(structure.loads, np.array([given.get(case, 1.0) for case in structure.cases]))
        return solve_structure(structure)

    def about_cases(self, results: Results) -> list[str]:
        """A site's cases follow the frame: a flatter roof has fewer of wind, for instance."""
        own = results._structure.cases
        if list(own) == list(self._cases):
            return []
        lacking, added = [case for case in self._cases if case not in own], [c for c in own if c not in self._cases]
        return [
            "The site gives it other cases than the model. "
            + (f"It lacks {listing(lacking)}, so results with them are NaN. " if lacking else "")
            + (f"It adds {listing(added)}, which the batch does not list. " if added else "")
            + "A numbered combination may not be the one that `solve` gives it."
        ]

    def _tables_of(self, variant: int) -> dict[str, Any]:
        frame, variants = self._frame, self._variants
        points, areas, inertias = (
            columns.rows(variant, variant + 1)[0]
            for columns in (variants.coordinates, variants.areas, variants.inertias)
        )
        sections, members = dict(self._tables["sections"]), dict(self._tables["members"])
        for name, varied in variants.sections.items():
            sections[name] = sections[name] | varied.keys_of(variant)
        resolved = list(frame.sections.items())
        for member in self._varied:
            name, (own_name, own) = frame.element_names[member], resolved[frame.section_index[member]]
            values = {"A": float(areas[member]), "I": float(inertias[member]), "As": own.As, "h": own.h}
            section = {"material": sections[own_name]["material"]} | {key: v for key, v in values.items() if v}
            sections[self._prefix + name] = section
            members[name] = members[name] | {"section": self._prefix + name}
        nodes = dict(zip(frame.nodes, points.reshape(-1, 2).tolist(), strict=True))
        nodes |= {name: node for name, node in self._tables["nodes"].items() if isinstance(node, dict)}  # on members
        return self._tables | {"nodes": nodes, "sections": sections, "members": members}


def _scaled(loads: Loads, factors: Floats) -> Loads:
    table, each = loads.table.copy(), factors[:, None, None]
    table["values"] *= factors[table["case"], None]
    return Loads(table, loads.of_member, loads.nodal * each, loads.settlement * each, loads.sway * factors)
