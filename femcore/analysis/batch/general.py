"""One variant as a model of its own, for whatever the kernel does not cover or does not vouch for."""

from typing import Any

from femcore.analysis.batch.variants import Variants
from femcore.analysis.static import solve_structure
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.results.results import Results
from femcore.structure.structure import Loads


class GeneralSolver:
    def __init__(self, model: Model, variants: Variants) -> None:
        self._variants, self._frame, self._tables = variants, structure_of(model).frame, model.to_dict(derived=False)
        self._varied = sorted({*variants.areas.varied, *variants.inertias.varied})
        # Longer than every name in use, so that it clashes with none.
        self._prefix = max(self._frame.sections, key=len) + " of "

    def solve(self, variant: int) -> Results:
        structure = structure_of(Model.from_dict(self._tables_of(variant)))
        structure.loads = _scaled(structure.loads, self._variants.factors.rows(variant, variant + 1)[0])
        return solve_structure(structure)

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
