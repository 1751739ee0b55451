"""What follows from a model's units, materials and sections alone, which its variants mostly share."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from femcore.arrays import Records
from femcore.kernels import records as r
from femcore.model.plausibility import likely_slips
from femcore.model.schema import ModelData
from femcore.model.sections import SectionProperties, resolve_section
from femcore.structure.section_law import SectionLaw, section_row

_MOST_TABLES, _MOST_SECTIONS = 16, 64  # that are remembered


@dataclass(eq=False)
class SectionTable:
    """Nobody may change it, but for adding to the `laws`."""

    sections: dict[str, SectionProperties]
    numbers: dict[Any, int]
    prismatic: Records  # of `PROPERTIES`: a beam of each section, without its length
    all_bend: bool  # each has an I
    slips: list[str]  # warnings of likely slips of units
    laws: dict[Any, SectionLaw | None] = field(default_factory=dict)  # by a member's sections and haunches


_remembered: list[tuple[list[object], SectionTable]] = []


def section_table(data: ModelData) -> SectionTable:
    if len(data.sections) > _MOST_SECTIONS:
        return _table(data)
    key = [
        *data.sections.values(),
        *data.sections,
        *data.materials.values(),
        *data.materials,
        data.units,
        data.analysis,
    ]
    for known, table in _remembered:  # comparing is quicker than hashing
        if known == key:
            return table
    table = _table(data)
    _remembered[:] = [(key, table), *_remembered[:_MOST_TABLES]]
    return table


def _table(data: ModelData) -> SectionTable:
    sections = {name: resolve_section(data, name) for name in data.sections}
    rigid = float(data.analysis.axial == "rigid")
    rows = [(0.0, *section_row(s, data.analysis.shear), 0.0, rigid, 0.0, r.BEAM, 0.0) for s in sections.values()]
    numbers = {name: number for number, name in enumerate(sections)}
    all_bend = all(section.I for section in sections.values())
    return SectionTable(sections, numbers, np.array(rows, r.PROPERTIES), all_bend, likely_slips(data))
