"""Keeps the table in docs/reference/analyses.md true."""

import re
from pathlib import Path

import pytest

import femcore
from tests.solver.helpers import build, nodal, portal, uniform

PAGE = (Path(__file__).parents[2] / "docs/reference/analyses.md").read_text(encoding="utf-8")
TABLE = PAGE.split("\n## ")[1]
HEADER, _, *ROWS = ([cell.strip() for cell in line.split("|")[1:-1]] for line in re.findall(r"^\|.*", TABLE, re.M))
PLATES = {
    name: {"material": "S235", "shape": "rectangle", "b": 0.04, "h": h} for name, h in (("s", 0.3), ("deep", 0.5))
}
PLATES["ipe"] = {"material": "S235", "profile": "IPE 300"}
BAR = {"type": "truss"}

# Each part is member "AC", or sits at node "D".
PARTS = {
    "prismatic beam": {"keys": {"AC": {}}},
    "truss bar": {"keys": {"AC": BAR}},
    "taper or haunch": {"keys": {"AC": {"section": ["s", "deep"]}}},
    "cut haunch": {"keys": {"BC": {"section": "ipe", "haunches": {"start": {"length": 2}}}}},
    "node on a member": {"keys": {"AM": {}}, "nodes": {"M": {"on": "BC", "at": 4}}},
    "arc": {"keys": {"AC": {"arc": {"shape": "circle", "rise": 1}}}},
    "rigid member": {"keys": {"AC": {"axial": "rigid", "bending": "rigid"}}},
    "link": {"links": {"l": {"nodes": ["B", "C"], "ux": "fixed"}}},
    "foundation": {"keys": {"AC": {"foundation": 500.0}}},
    "one-way bar": {"keys": {"AC": BAR | {"only": "tension"}}},
    "support that lifts off": {"supports": {"A": "fixed", "D": {"uy": "fixed", "only": "compression"}}},
    "support beyond a gap": {"supports": {"A": "fixed", "D": {"uy": "fixed", "only": "compression", "gap": 0.01}}},
    "bearing that lets go sideways": {"supports": {"D": {"ux": "fixed", "uy": "fixed", "only": "contact"}}},
    "tightened bar": {"keys": {"AC": BAR | {"pretension": {"force": 5, "case": "q"}}}},
    "foundation without tension": {"keys": {"AC": {"foundation": {"k": 500.0, "tension": False}}}},
    "cable": {"keys": {"AC": {"type": "cable", "length": 13.0}}},
}
TRAIN = {"moving": {"crane": {"path": "BC", "wheels": [{"fy": -10}]}}}
ANALYSES = {
    "first order": lambda data: femcore.solve(build(data))["q"].member("BC").M(6),
    "second order": lambda data: femcore.solve(build(data | {"analysis": {"order": 2}}))["q"].member("BC").M(6),
    "buckle": lambda data: femcore.buckle(build(data), "q", 1).factors[0],
    "modes": lambda data, **options: femcore.modes(build(data), 1, **options).frequencies[0],
    "collapse": lambda data: femcore.collapse(build(data), "q").factor,
    "influence": lambda data: femcore.influence(build(data), "BC", "M", member="BC", at=6)(6),
    "wheel train": lambda data: femcore.solve(build(data | TRAIN)).envelopes["crane"].member("BC").bounds("M", 6)[1],
}


def hall(part):
    tables = dict(PARTS[part])
    supports, nodes = tables.pop("supports", {}), tables.pop("nodes", {})
    data = portal(loads=[uniform("BC", qy=-5), nodal("B", fx=3)], sections=PLATES, **tables)
    data["supports"] |= supports
    data["nodes"] |= nodes
    return data


def test_the_table_lists_every_part_and_analysis():
    assert (HEADER[1:], [row[0] for row in ROWS]) == (list(ANALYSES), list(PARTS))


@pytest.mark.parametrize(
    ("part", "analysis", "entry"), [(row[0], *cell) for row in ROWS for cell in zip(HEADER[1:], row[1:], strict=True)]
)
def test_an_entry_of_the_table(part, analysis, entry):
    if entry != "yes":
        with pytest.raises(femcore.ModelError, match=r"AC|'D'|supports\.D"):
            ANALYSES[analysis](hall(part))
    if entry != "no":
        assert ANALYSES[analysis](hall(part), **({"preload": "q"} if entry == "with a preload" else {})) > 0


@pytest.mark.parametrize("analysis", ["influence", "wheel train"])
def test_travelling_loads_refuse_second_order(analysis):
    with pytest.raises(femcore.ModelError, match="second-order theory"):
        ANALYSES[analysis](hall("arc") | {"analysis": {"order": 2}})
