"""Small programs that use only what version 1.0 offered. Each runs on any of its templates, in 1.0 as today."""

import json
import math
import pickle
from functools import cache

import numpy as np
import pytest

import femcore
from femcore import Model, templates
from femcore.cli import main

RELEASED = (
    "gable", "flat", "mono-pitch", "saw-tooth", "three-hinged", "multi-bay", "pratt", "warren", "polonceau",
    "tied-arch", "basilica", "crane-hall", "foundation-beam",
)  # fmt: skip
PROGRAMS = {}


def program(function):
    PROGRAMS[function.__name__] = function
    return function


@cache
def _made(name):
    return getattr(templates, name.replace("-", "_"))()


def hall(name):
    return _made(name).copy()


def first_order(model):
    return femcore.solve(model.set_analysis(order=1))


def sway(model, case):
    return first_order(model)[case].displacement("A").ux


def sag(model, case):
    return first_order(model)[case].displacements[:, 1].min()


def roof_of(model):
    members = model.cases["snow"].loads[0].member
    return [members] if isinstance(members, str) else list(members)


def column_of(model):
    return next(name for name in model.members if name.startswith("columnA"))


def chord(model, start, end):
    return math.dist(model.nodes[start], model.nodes[end])


def scale(case, factor):
    for load in case["loads"]:
        for key in {"qx", "qy", "fx", "fy"} & set(load):
            load[key] = (np.array(load[key]) * factor).tolist()  # a drift varies along its member


@program
def reads_the_cases(name, folder):
    model = hall(name)
    data = json.loads(json.dumps(model.to_dict()))
    assert list(data["cases"]) == list(model.cases)
    assert data["cases"]["snow"]["kind"] == data["cases"]["snow"]["group"] == model.cases["snow"].group == "snow"
    assert {load["qy"] for load in data["cases"]["snow"]["loads"]} == {-0.75 * 6}
    assert data["cases"]["dead"]["loads"][0]["qy"] == pytest.approx(-0.4 * 6)
    assert Model.from_dict(data) == model == pickle.loads(pickle.dumps(model))
    model.save(folder / "hall.toml")
    assert femcore.load(folder / "hall.toml") == model


@program
def scales_cases(name, folder):
    data = hall(name).to_dict()
    for case in ("snow", "wind_left"):
        scale(data["cases"][case], 1.2)
    model = Model.from_dict(data)
    assert sag(model, "snow") == pytest.approx(1.2 * sag(hall(name), "snow"))
    assert sway(model, "wind_left") == pytest.approx(1.2 * sway(hall(name), "wind_left"))
    assert Model.from_dict(model.to_dict()) == model


@program
def scales_every_case_of_a_kind(name, folder):
    data = hall(name).to_dict()
    for case in data["cases"].values():
        if case["kind"] in ("snow", "wind", "crane", "permanent"):
            scale(case, 0.5)
    assert sag(Model.from_dict(data), "snow_left") == pytest.approx(0.5 * sag(hall(name), "snow_left"))


@program
def adds_a_load_in_the_dictionary(name, folder):
    data = hall(name).to_dict()
    data["cases"]["dead"]["loads"].append({"type": "nodal", "node": "A", "fx": 3})
    assert first_order(Model.from_dict(data))["dead"].reactions[:, 0].sum() == pytest.approx(-3)


@program
def removes_cases(name, folder):
    data = hall(name).to_dict()
    data["cases"] = {key: case for key, case in data["cases"].items() if case["kind"] in ("permanent", "snow")}
    data["cases"]["drift"] = data["cases"].pop("snow_left")
    assert set(femcore.solve(Model.from_dict(data))) & {"wind_left", "snow_left", "drift"} == {"drift"}


@program
def writes_its_own_combinations(name, folder):
    data = hall(name).to_dict()
    del data["rules"]
    data["cases"] = {key: {"loads": data["cases"][key]["loads"]} for key in ("dead", "snow")}
    data["combinations"] = {"ULS": {"dead": 1.35, "snow": 1.5}}
    assert list(femcore.solve(Model.from_dict(data))) == ["dead", "snow", "ULS"]


@program
def keeps_only_the_tables_it_knows(name, folder):
    data = hall(name).to_dict()
    data = {key: data[key] for key in ("units", "sections", "nodes", "members", "supports", "cases", "rules")}
    assert femcore.solve(Model.from_dict(data))["dead"].displacements[:, 1].min() == pytest.approx(
        sag(hall(name), "dead")
    )


@program
def moves_nodes_and_changes_sections(name, folder):
    model = hall(name)
    data = model.to_dict()
    data["nodes"] = {key: [0.9 * x, 0.9 * y] for key, (x, y) in data["nodes"].items()}
    data["sections"]["column"] = {"profile": "HEB 500", "material": "S355"}
    data["supports"]["A0"] = "fixed"
    data["analysis"] = {"order": 1}
    assert 0 > femcore.solve(Model.from_dict(data))["snow"].displacements[:, 1].min() > sag(model, "snow")


@program
def cuts_a_column_in_two(name, folder):
    model = hall(name)
    data, column = model.to_dict(), column_of(model)
    old = data["members"].pop(column)
    start, end = old["nodes"]
    data["nodes"]["cut"] = [model.nodes[start][0], model.nodes[end][1] / 2]
    data["members"]["lower"] = {key: old[key] for key in old if key not in ("end", "hinges")} | {
        "nodes": [start, "cut"]
    }
    data["members"]["upper"] = {key: old[key] for key in old if key not in ("start", "hinges")} | {
        "nodes": ["cut", end]
    }
    if "hinges" in old:
        data["members"]["lower"]["hinges"], data["members"]["upper"]["hinges"] = "start", "end"
    for load in (load for case in data["cases"].values() for load in case.get("loads", ()) if "member" in load):
        names = [load["member"]] if isinstance(load["member"], str) else load["member"]
        load["member"] = [part for each in names for part in (("lower", "upper") if each == column else (each,))]
    for case in ("dead", "wind_left"):
        assert sway(Model.from_dict(data), case) == pytest.approx(sway(model, case), abs=1e-9)


@program
def adds_cases_and_combinations(name, folder):
    model = hall(name).add_load("snow", "nodal", node="A", fx=2)
    for case, kind in (("roof", "roof"), ("snow_drift", "snow"), ("wind_along", "wind")):
        model.add_case(case, kind=kind, group=kind).add_load(case, "nodal", node="A", fx=1)
    model.add_case("wind_left", kind="wind", group="wind", replace=True).add_load("wind_left", "nodal", node="A", fx=5)
    model.add_combination("mine", {"dead": 1, "snow": 1.5, "wind_left": 1, "snow_drift": 1, "wind_along": 1, "roof": 1})
    results = first_order(model.add_envelope("few", ["mine", "ULS-3", "snow"]))
    assert results["mine"].reactions[:, 0].sum() == pytest.approx(-11)
    assert results.envelopes["few"].reaction("A0", "fy").max.value >= results["mine"].reaction("A0").fy


@program
def changes_the_rules_and_the_theory(name, folder):
    model = hall(name).set_rules(ultimate="6.10ab", xi=0.925)
    model.add_case("lean", kind="imperfection").add_load("lean", "sway", angle=0.005)
    results = femcore.solve(model.set_analysis(order=2))
    peak = results.envelopes["SLS-frequent"].member(column_of(model)).extreme("N").min
    assert peak.value < 0
    assert model.combinations[peak.by]["dead"] == 1


@program
def loops_over_combinations(name, folder):
    model = hall(name)
    results = first_order(model)
    column = column_of(model)
    least = min(results[each].member(column).N(0) for each in model.envelopes["ULS"])
    assert least == pytest.approx(results.envelopes["ULS"].member(column).bounds("N", 0)[0])
    assert (model.envelopes["ULS"] + ("dead",))[-1] == "dead"
    assert dict(model.combinations)["ULS-1"]["dead"] == 1.35


@program
def adds_a_train(name, folder):
    model = hall(name)
    path = roof_of(model)[:1]
    results = femcore.solve(model.add_train("hoist", path, wheels=[{"offset": 0, "fy": -200}], kind="crane"))
    line = femcore.influence(model, path, "uy", member=path[0], at={"fraction": 0.5}, load=(0, -200))
    middle = results.envelopes["hoist"].member(path[0]).length / 2
    assert results.envelopes["hoist"].member(path[0]).bounds("uy", middle)[0] == pytest.approx(line.extremes.min.value)
    peak = results.envelopes["ULS"].member(path[0]).extreme("M").max
    assert results.envelopes[peak.by].member(path[0]).extreme("M").max.value == pytest.approx(peak.value)
    assert json.dumps(results.to_dict(stations=2))


@program
def adds_a_train_outside_the_rules(name, folder):
    model = hall(name)
    model.add_train("hoist", roof_of(model)[:1], wheels=[{"offset": 0, "fy": -10}], kind="none")
    results = femcore.solve(model.add_combination("lift", {"dead": 1, "hoist": 1}))
    column = column_of(model)
    assert results.envelopes["lift"].member(column).bounds("N", 0)[0] < results["dead"].member(column).N(0)


@program
def adds_rods(name, folder):
    model = hall(name).add_section("rod", A=3e-4, material="S355")
    for start, end in (("A0", "B"), ("B0", "A")):
        model.add_member(start + end, [start, end], "rod", type="truss", only="tension")
    assert femcore.solve(model).envelopes["ULS"].member("A0B").extreme("N").max.value > 0


@program
def adds_a_cable(name, folder):
    model = hall(name).add_section("rope", A=3e-4, material="S355")
    model.add_member("guy", ["A0", "B"], "rope", type="cable", pretension={"force": 10, "case": "dead"})
    assert femcore.solve(model)["dead"].member("guy").N(0) == pytest.approx(10)


@program
def asks_for_an_influence_line(name, folder):
    model = hall(name)
    line = femcore.influence(model, roof_of(model)[:1], "ux", node="A")
    model.add_case("unit", kind="none").add_load("unit", "point", member=roof_of(model)[0], at=0.4, fy=-1)
    assert line(0.4) == pytest.approx(sway(model, "unit"))


@program
def sweeps_a_load(name, folder):
    for source in (name, hall(name)):
        vary = {"cases.snow.loads.*.qy": [-2, -4]}
        table = femcore.sweep(source, vary, {"uy": "snow.A.uy"}, fixed={"analysis.order": 1}, workers=1)
        assert [row["uy"] for row in table.rows] == pytest.approx(
            np.array([2, 4]) / 4.5 * first_order(hall(name))["snow"].displacement("A").uy
        )


@program
def solves_a_batch(name, folder):
    model = hall(name)
    batch = femcore.solve_batch(model, factors={"snow": [1, 0.5]})
    one, half = batch["snow"].displacements[:, :, 1].min(axis=1)
    assert half == pytest.approx(one / 2, rel=0.03)
    assert batch["ULS-17"].displacements[0] == pytest.approx(femcore.solve(model)["ULS-17"].displacements, abs=1e-9)


@program
def buckles_vibrates_and_collapses(name, folder):
    model = hall(name).add_combination("mine", {"dead": 1.35, "snow": 1.5}).add_mass("A", "1 t")
    assert 1 < femcore.buckle(model, "mine", count=1).factors[0] < femcore.buckle(model, "dead", count=1).factors[0]
    loaded, bare = (femcore.modes(model, count=1, mass_cases=mass).frequencies[0] for mass in ({"snow": 1}, None))
    assert loaded < bare
    if name != "foundation-beam":
        assert 1 < femcore.collapse(model, "mine").factor < femcore.collapse(model, "ULS-1").factor


@program
def uses_the_commands(name, folder):
    file, model = str(folder / "hall.toml"), hall(name)
    assert main(["new", name, "-o", file]) == 0
    with open(file, "a") as stream:
        stream.write(f'\n[cases.roof]\nkind = "roof"\n[moving.hoist]\nkind = "crane"\npath = "{roof_of(model)[0]}"\n')
        stream.write("wheels = [{ offset = 0, fy = -10 }]\n")
    for words in (
        ["solve", file, "--case", "ULS-5", "--case", "snow", "--case", "hoist", "-o", "a.json"],
        ["solve", file, "-o", "a.csv"],
        ["influence", file, "--node", "A", "--quantity", "ux", "--format", "json", "-o", "b.json"],
        ["buckle", file, "snow", "--format", "json", "-o", "c.json"],
        ["plot", file, "M", "-o", "m.svg"],
        ["report", file, "-o", "hall.html"],
    ):
        assert main([*words[:-1], str(folder / words[-1])]) == 0, words
        assert (folder / words[-1]).stat().st_size
