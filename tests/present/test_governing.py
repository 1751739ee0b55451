import re

import femcore.cli
from tests.solver.helpers import EI, build, model, nodal


def test_a_span_of_two_members_gets_the_ratio_of_the_whole_span(tmp_path, capsys):
    force = 48 * EI / 10**2 / 250  # sags by span / 250
    nodes, supports = {"A": [0, 0], "B": [5, 0], "C": [10, 0]}, {"A": "pinned", "C": "roller"}
    data = model(nodes, {"AB": {}, "BC": {}}, supports, [nodal("B", fy=-force)], envelopes={"all": ["q"]})
    build(data).save(tmp_path / "beam.toml")
    assert femcore.cli.main(["solve", str(tmp_path / "beam.toml")]) == 0
    assert re.search(r"span/uy +250 ", capsys.readouterr().out)
