"""A sweep that solves its variants in stacks gives the table of one that solves each alone."""

import pytest

import femcore
from femcore.sweeps import quantities, running

GABLE = {
    "sections": {
        "column": {"profile": "HEA 400", "material": "S355"},
        "rafter": {"profile": "IPE 500", "material": "S355"},
    },
    "nodes": {"A0": [0, 0], "A": [0, 7], "r": [12, 8.3], "B": [24, 7], "B0": [24, 0]},
    "members": {
        "columnA": {"nodes": ["A0", "A"], "section": "column"},
        "rafter1": {"nodes": ["A", "r"], "section": "rafter", "haunches": {"start": {"length": 2.4}}},
        "rafter2": {"nodes": ["r", "B"], "section": "rafter", "haunches": {"end": {"length": 2.4}}},
        "columnB": {"nodes": ["B0", "B"], "section": "column"},
    },
    "supports": {"A0": "pinned", "B0": "pinned"},
    "cases": {
        "dead": {"self_weight": True},
        "snow": {"loads": [{"type": "distributed", "member": ["rafter1", "rafter2"], "qy": -4.5, "axes": "projected"}]},
        "wind": {"loads": [{"type": "distributed", "member": "columnA", "qx": 3}]},
    },
    "combinations": {"down": {"dead": 1.35, "snow": 1.5}, "side": {"dead": 1, "snow": 0.75, "wind": 1.5}},
    "envelopes": {"ULS": ["down", "side"]},
}
RESULTS = ["ULS.rafter1.M.min", "ULS.*.stress", "side.*.uy", "ULS.A|B.ux.abs", "ULS.r.rz.max", "down|side.A0.fx"]
RESULTS += ["snow.A0|B0.fx", "dead.A|B.rz", "weight", "section.rafter"]  # the first two are equal and opposite
RIDGE = {"nodes.r.y": "8:9.5:0.5"}
PLATES = {"shape": "I", "h": 0.5, "b": 0.2, "tw": 0.01, "tf": 0.016, "material": "S355"}
ARCS = {"members.rafter*.haunches": None, "members.rafter*.arc": {"shape": "circle", "rise": 0.4}}
SWAY = {"cases.wind.loads": [*GABLE["cases"]["wind"]["loads"], {"type": "sway", "angle": 0.005}]}


@pytest.fixture
def both_ways(monkeypatch):
    """Returns the rows, and how many variants `solve` saw in the sweep with stacks, apart from the first trial."""

    monkeypatch.setattr(running, "STACK", 16)  # the fewest variants for which stacks are tried

    def compare(vary, fixed, results=RESULTS, model=GABLE):
        model, calls = femcore.Model.from_dict(model), []
        monkeypatch.setattr(quantities, "solve", lambda each: calls.append(each) or femcore.solve(each))
        together = femcore.sweep(model, vary, results, fixed=fixed, workers=1).rows
        singly = len(calls) - 1
        monkeypatch.setattr(running, "go_together", lambda *_: False)
        for row, alone in zip(together, femcore.sweep(model, vary, results, fixed=fixed, workers=1).rows, strict=True):
            assert row == {key: pytest.approx(v, rel=1e-9) if isinstance(v, float) else v for key, v in alone.items()}
        return together, singly

    return compare


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(
    "vary, fixed",
    [
        ({"sections.rafter.profile": "IPE 400,IPE 450,IPE 500,IPE 600"}, {}),
        ({"sections.rafter.h": "0.45:0.6:0.05"}, {"sections.rafter": PLATES}),
        ({"members.rafter1.haunches.start.length": "2,3", "supports.A0.rz": [2e4, "fixed"]}, {}),
        ({"cases.snow.loads[0].qy": "-3,-5", "combinations.down.snow": "1.2,1.5"}, ARCS),
        ({"members.columnA.foundation": "50,100,200,400"}, {}),
    ],
)
def test_sound_variants_are_all_solved_in_stacks(both_ways, order, vary, fixed):
    rows, singly = both_ways(RIDGE | vary, {"analysis.order": order} | fixed | (SWAY if order == 2 else {}))
    assert len(rows) == 16 and {row["status"] for row in rows} == {"ok"} and singly == 0


def test_no_warning_or_error_of_first_order_is_lost(both_ways):
    vary = {
        "supports.B0": ["pinned", {"rz": "fixed"}],
        "members.rafter1.haunches.start.length": [2.4, 30],
        "members.rafter2.haunches.end.section": [None, "column"],
        "sections.rafter.profile": [f"IPE {depth}" for depth in (160, 200, 360, 400, 450, 500, 550, 600)],
    }
    rows, singly = both_ways(vary, {})
    for words in ("members turn by", "is shallower", "haunch"):
        assert any(words in row["message"] for row in rows)
    assert {"ok", "invalid"} <= {row["status"] for row in rows} and singly < 24


def test_no_warning_or_error_of_second_order_is_lost(both_ways):
    flat = {"analysis.order": 2, "supports.A": "pinned", "supports.B": "pinned", "sections.rafter.profile": "IPE 300"}
    vary = {"nodes.r.y": "7.3:8.7:0.2", "cases.snow.loads[0].qy": [-1, -2, -4, -30]}
    rows, singly = both_ways(vary, flat, ["ULS.rafter1.M.min", "down.r.uy"])
    assert any("may snap through" in row["message"] for row in rows)
    assert {"ok", "mechanism"} <= {row["status"] for row in rows} and singly < 28


def test_mechanisms_pins_and_lost_digits_are_told_as_alone(both_ways, post):
    model = post.to_dict()
    model["nodes"]["tip"] = [3, 5]
    model["sections"]["arm"] = {"material": "steel", "A": 0.01, "I": 1e-5}
    model["members"]["arm"] = {"nodes": ["head", "tip"], "section": "arm"}
    vary = {
        "supports.foot": ["fixed", "pinned"],
        "members.arm.hinges": [None, "end"],
        "sections.arm.A": [0.01, 0.02, 0.03, 0.04, 1, 1e3, 1e8, 1e12],
    }
    rows, singly = both_ways(vary, {}, ["side.tip.rz", "all.head|tip.rz.abs", "one.post.M"], model)
    assert {"ok", "mechanism", "unconverged"} <= {row["status"] for row in rows} and singly < 32
    assert any(row["status"] == "ok" and row["side.tip.rz"] is None for row in rows)


def test_stacks_give_the_closed_form(both_ways, post):
    rows, singly = both_ways({"nodes.head.y": "2:3.98:0.02"}, {}, {"sway": "side.head.ux"}, post.to_dict())
    assert [row["sway"] for row in rows] == pytest.approx([row["nodes.head.y"] ** 3 / 2000 for row in rows], rel=1e-12)
    assert singly == 0


def test_a_resumed_sweep_has_the_same_last_digits(tmp_path):
    path, model = tmp_path / "halls.csv", femcore.Model.from_dict(GABLE | {"analysis": {"order": 2}})
    whole = femcore.sweep(model, {"nodes.r.y": "8:9.5:0.02"}, RESULTS, output=path, workers=1)
    lines = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join(lines[:40]))
    assert femcore.sweep(model, {"nodes.r.y": "8:9.5:0.02"}, RESULTS, output=path, workers=1) == whole
    assert path.read_bytes() == b"".join(lines)
