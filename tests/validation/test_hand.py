"""The hand calculation by the force method."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import femcore
from femcore import templates
from tests import random_models
from tests.exchange.halls import whole
from tests.validation.halls import EI, SECTIONS, crane_frame, plant, portal
from validation.model_check.hand import calculate
from validation.model_check.twins import spread, twin_data

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

EXAMPLES = sorted(path for path in (Path(__file__).parents[2] / "examples").glob("*.toml") if "mast" not in path.name)


def by_hand(model):
    return calculate(model, femcore.solve(model))


def read(result, path):
    part, quantity, *end = path.split(".")
    if not end:
        return getattr(result.reaction(part), quantity)
    member = result.member(part)
    return member.value(quantity, {"start": 0.0, "end": member.length}[end[0]])


def test_a_two_hinged_portal_has_the_books_flexibilities():
    found = by_hand(portal("pinned")).to_dict()
    h, l, q = 5, 10, 8
    assert [each["path"] for each in found["redundants"]] == ["D.fx"]
    assert found["flexibility"] == [[pytest.approx((2 * h**3 / 3 + h**2 * l) / EI)]]
    assert found["cases"]["q"]["load_terms"] == [pytest.approx(h * q * l**3 / 12 / EI)]
    assert found["cases"]["q"]["values"] == [pytest.approx(-q * l**2 / (4 * h * (2 * h / l + 3)))]
    assert found["cases"]["q"]["displacements"]["BC.uy.mid"] == pytest.approx((50 * l**2 / 8 - 5 * q * l**4 / 384) / EI)


def require_hand_calculation(model):
    results = femcore.solve(model)
    hand = calculate(model, results)
    found = json.loads(json.dumps(hand.to_dict(), allow_nan=False))
    assert found["passed"] and found["reason"] is None and found["largest_difference"] < 0.01
    assert list(found["cases"]) == list(model.cases)
    flexibility = np.array(found["flexibility"]).reshape(2 * [len(found["redundants"])])
    for name, case in found["cases"].items():
        gaps = flexibility @ case["values"] + case["load_terms"]
        assert abs(gaps).max(initial=0) <= 1e-9 * np.abs(case["load_terms"]).max(initial=0)
        solver = [read(results[name], each["path"]) for each in found["redundants"]]
        assert case["values"] == pytest.approx(solver, rel=0.01, abs=1e-3 * np.abs(solver).max(initial=1e-6))
    return hand


@pytest.mark.parametrize("name", templates.NAMES)
def test_every_template_is_calculated(name):
    model = whole(name)
    few = {case: model.cases[case] for case in spread(list(model.cases), 3)}
    assert len(require_hand_calculation(femcore.Model.from_dict(twin_data(model, few))).to_dict()["redundants"]) <= 12


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_linear_example_is_calculated(path):
    model = femcore.load(path)
    few = {case: model.cases[case] for case in spread(list(model.cases), 7)}
    assert "The unit states" in require_hand_calculation(femcore.Model.from_dict(twin_data(model, few))).text()


@pytest.mark.parametrize("seed", range(14))
def test_every_member_kind_end_and_load(seed):
    kinds = ["plain", "truss", "bar", "foundation", "taper", "haunch", "circle", "parabola", "tapered arc"]
    kind = [*kinds, "rigid axial", "rigid arc", "rigid bending", "cut haunch", "foundation"][seed]
    data = random_models.frame(seed, kind, random_models.ENDS[seed % 7], shear=kind != "foundation" and seed % 2 == 0)
    data["members"]["other"].pop("foundation", None)
    data["nodes"] |= {"K": {"on": "column0", "at": {"fraction": 0.7}}}
    data["members"]["strut"] = {"nodes": ["K", "F1"], "section": "rod", "type": "truss"}
    data["cases"]["global"]["loads"].append({"type": "distributed", "member": "column0", "mz": [1, 4]})
    hand = by_hand(femcore.Model.from_dict(data))
    assert hand.reason is None and hand.failures == [] and hand.largest_difference < 0.01


def test_rigid_members_share_what_the_equations_leave_open():
    model = femcore.Model.from_dict(
        {
            "sections": SECTIONS,
            "nodes": {"A": [0, 0], "B": [8, 0]},
            "members": {"AB": {"nodes": ["A", "B"], "section": "s", "axial": "rigid"}},
            "supports": {"A": "pinned", "B": "pinned"},
            "cases": {"q": {"loads": [{"type": "point", "member": "AB", "at": 2, "fx": 12}]}},
        }
    )
    hand = by_hand(model)
    assert hand.passed and hand.to_dict()["cases"]["q"]["values"] == [pytest.approx(-3)]
    assert "strain only rigid members" in hand.text()


def tables(page):
    """Each as its caption and its rows, by their headings."""
    page = re.sub(r"</?span[^>]*>|\n", "", page)
    for caption, body in re.findall(r'<div class="caption">(.*?)</div>(.*?)</table>', page):
        head, *rows = (re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row) for row in re.findall(r"<tr>(.*?)</tr>", body))
        yield caption, [dict(zip(head, row, strict=True)) for row in rows]


def test_the_printed_numbers_lead_from_the_ordinates_to_the_redundant():
    model = crane_frame()
    results = femcore.solve(model)
    page = list(tables(calculate(model, results).html()))

    def table(start):
        return next(rows for caption, rows in page if caption.startswith(start))

    unit = {(r["member"], r["from"], r["ordinate"]): float(r["state 1"] or 0) for r in table("Ordinates")}
    stations = table("Simpson")
    starts = [at for at, row in enumerate(stations) if row["member"]]
    shaped = {
        (stations[a]["member"], stations[a]["at"]): [float(row["M1"]) for row in stations[a:b]]
        for a, b in zip(starts, [*starts[1:], None], strict=True)
    }
    *rows, total = table("EIc·δi0")
    for row in rows:
        weights, ordinates = (np.array(row[key].split(";"), float) for key in ("weight", "ordinates"))
        place = row["member"], row["from"]
        if row["term"] == "N":
            share = weights[0] * ordinates[0] * unit.get((*place, "N"), 0)
        elif len(weights) > 1:
            share = weights * ordinates @ shaped[place]
        else:
            left, right = (unit.get((*place, f"M {side}"), 0) for side in ("left", "right"))
            share = weights[0] / 6 * (left * (ordinates @ [1, 2, 0]) + right * (ordinates @ [0, 2, 1]))
        assert float(row["δ10"] or 0) == pytest.approx(share, rel=1e-3, abs=1e-9), row
    assert {len(row["weight"].split(";")) > 1 for row in rows} == {True, False}
    assert float(total["δ10"]) == pytest.approx(sum(float(row["δ10"] or 0) for row in rows), rel=1e-4)
    thrust = -float(total["δ10"]) / float(table("EIc·δik")[-1]["δ11"])
    assert thrust == pytest.approx(results["dead"].reaction("E").fx, rel=2e-3)


def test_hetenyis_table_gives_the_grounds_share():
    ground = {"AD": {"nodes": ["A", "D"], "section": "s", "foundation": 8000}}
    model = portal(supports={"A": {"ux": "fixed"}}, members=portal().to_dict()["members"] | ground)
    hand = by_hand(model)
    page = dict(reversed(list(tables(hand.html()))))
    F, C, w, phi = (
        np.array([row["state 1"] or 0 for row in page["Hetényi&#39;s flexibilities"]], float).reshape(-1, 4).T
    )
    share = next(row["δ11"] for row in page["EIc·δik, member by member"] if row["member"] == "on the ground")
    assert hand.passed and F @ w + C @ phi == pytest.approx(float(share), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "index"),
    [
        ("reactions", (0, 0)),
        ("reactions", (4, 1)),
        ("end_forces", (1, 2)),
        ("end_forces", (2, 3)),
        ("end_forces", (4, 1)),
        ("displacements", (1, 0)),
    ],
)
@pytest.mark.parametrize("result", ["crane", "ULS-3"])
def test_an_error_of_two_per_cent_in_one_value_is_caught(monkeypatch, name, index, result):
    def spoilt(values, own):
        values = values.copy()
        values[index] *= 1.02 if own.name == result else 1
        return values

    plant(monkeypatch, femcore.Result, name, spoilt)
    hand = by_hand(crane_frame())
    assert not hand.passed and [failure.split(":")[0] for failure in hand.failures] == [repr(result)]
    assert hand.text().startswith("FAILED") and not hand.to_dict()["passed"]


def test_a_span_moment_that_is_wrong_or_no_number_is_caught(monkeypatch):
    for factor in (1.02, np.nan):
        with monkeypatch.context() as patch:
            plant(patch, femcore.Result, "along", lambda along, *_, by=factor: along | {"M": along["M"] * by})
            hand = by_hand(portal())
            assert not hand.passed and ".M" in hand.failures[0]
            json.dumps(hand.to_dict(), allow_nan=False)


def test_second_order_is_compared_in_first_order_and_says_so():
    hand = require_hand_calculation(crane_frame(order=2))
    assert "first order" in hand.verdict() and "from N·w'" in hand.text()


def test_a_shear_redundant_gains_in_second_order():
    members = portal().to_dict()["members"]
    members["BC"]["hinges"] = "both"
    loads = [{"type": "nodal", "node": "B", "fx": 10, "fy": -500}, {"type": "nodal", "node": "C", "fy": -2500}]
    hand = require_hand_calculation(portal("fixed", loads, members=members, analysis={"order": 2}))
    case = hand.to_dict()["cases"]["q"]
    assert abs(case["values"][0] / case["first_order"]["values"][0]) > 1.3


def test_more_than_a_dozen_redundants_are_summed_up():
    model = femcore.Model.from_dict(
        {
            "sections": SECTIONS,
            "nodes": {f"n{i}": [5 * i, 0] for i in range(15)},
            "members": {f"m{i}": {"nodes": [f"n{i}", f"n{i + 1}"], "section": "s"} for i in range(14)},
            "supports": {f"n{i}": "roller" if i else "pinned" for i in range(15)},
            "cases": {"q": {"self_weight": True}},
        }
    )
    hand = by_hand(model)
    assert hand.passed and len(hand.to_dict()["flexibility"]) == 13
    assert "summed up" in hand.text() and "member by member" not in hand.text()


@pytest.mark.parametrize(
    ("extra", "why"),
    [
        ({"type": "truss", "only": "tension"}, "member 'AC' acts one way only"),
        ({"type": "cable", "length": 11.18}, "cable 'AC'"),
        ({"foundation": [0, 500]}, "ground under member 'AC' varies"),
    ],
)
def test_what_is_not_covered_is_named_and_does_not_fail(extra, why):
    members = portal().to_dict()["members"] | {"AC": {"nodes": ["A", "C"], "section": "s", **extra}}
    hand = by_hand(portal(members=members, cases={"q": {"self_weight": True}}))
    assert hand.passed and why in hand.text() and hand.to_dict()["redundants"] == []


def errors(hand, title):
    rows = next(rows for caption, rows in tables(hand.html()) if title in caption)
    return np.array([row["error"].removesuffix(" %") for row in rows if row["error"]], float)


def test_the_books_formulas_are_exact_where_their_assumptions_hold():
    push = [{"type": "nodal", "node": "B", "fx": 4}, {"type": "point", "member": "BC", "at": 2.5, "fy": -9}]
    assert list(errors(by_hand(portal("pinned", push)), "elastic weights [frame")) == [0]
    members = portal().to_dict()["members"]
    members["BC"]["hinges"] = "both"
    push = [
        {"type": "point", "member": "AB", "at": 3, "fx": 5, "mz": 7},
        {"type": "point", "member": "CD", "at": 1, "fx": 2},
    ]
    assert list(errors(by_hand(portal("fixed", push, members=members)), "link_force")) == [0]

    nodes = {f"t{i}": [3 * i, 2.4 - abs(i - 2) * 0.2] for i in range(5)} | {f"b{i}": [3 * i, 0] for i in (1, 2, 3)}
    bars = "t0-t1 t1-t2 t2-t3 t3-t4 b1-b2 b2-b3 t0-b1 t1-b2 t3-b2 t4-b3 t1-b1 t2-b2 t3-b3"
    truss = portal(
        nodes=nodes,
        members={bar: {"nodes": bar.split("-"), "section": "s", "type": "truss"} for bar in bars.split()},
        supports={"t0": "pinned", "t4": "roller"},
        loads=[{"type": "distributed", "member": ["t0-t1", "t1-t2"], "qy": -4}],
    )
    hand = by_hand(truss)
    assert list(errors(hand, "Pratt")) == [0, 0, 0]
    assert "statically determinate" in hand.text() and "Joint t0: t0-t1, t0-b1" in hand.text()


def test_a_compound_truss_takes_a_section():
    hand = by_hand(femcore.load(next(path for path in EXAMPLES if "roof-truss" in path.name)))
    text = " ".join(hand.text().split())
    assert "section, moments about" in text and "together" not in text


def test_a_section_that_peaks_both_ways_governs_once():
    found = by_hand(femcore.load(Path(__file__).parents[2] / "examples" / "crane-hall.toml")).to_dict()
    rows = [json.dumps(row) for row in found["governing"]]
    assert rows and len(set(rows)) == len(rows)


def test_the_working_names_the_offsets_that_its_statics_uses():
    data = portal("pinned").to_dict()
    data["members"]["BC"]["start"] = {"offset": [0.2, 0]}
    assert "BC at B (0.2; 0)." in " ".join(by_hand(femcore.Model.from_dict(data)).text().split())
