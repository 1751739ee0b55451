"""What must hold for every member kind, with every end condition, under every load."""

import copy
import itertools
import math

import numpy as np
import pytest

import femcore
from tests import random_models
from tests.solver.helpers import assert_close, build, changed, solve

CROSS = list(enumerate(itertools.product(random_models.KINDS, random_models.ENDS)))
SHARES = np.array([0.0, 0.13, 0.37, 0.5, 0.71, 0.98, 1.0])
# Floors for cases that cause next to no force or movement; ordinary results are a hundred times larger.
FORCE, SHIFT = 1.0, 1e-4

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


@pytest.fixture(params=CROSS, ids=[f"{kind}-{ends}" for _, (kind, ends) in CROSS])
def data(request):
    seed, (kind, ends) = request.param
    return random_models.frame(seed, kind, ends)


def all_loads(data):
    return [load for case in data["cases"].values() for load in case.get("loads", [])]


def forces(result, member="it", shares=SHARES, side="after"):
    found = result.member(member)
    return np.array([found.value(quantity, shares * found.length, side) for quantity in "NVM"])


def gauss(breaks, count=12):
    points, weights = np.polynomial.legendre.leggauss(count)
    half = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + half * (points + 1)).ravel(), (half * weights).ravel()


def resultant(points, vectors):
    return np.array([*vectors.sum(axis=0), (points[:, 0] * vectors[:, 1] - points[:, 1] * vectors[:, 0]).sum()])


def applied(load, result, data):
    """The resultant about the origin, integrated here from the model's own words."""
    total = np.zeros(3)
    for name in np.atleast_1d(load.get("member", load.get("node"))):
        if load["type"] == "nodal":
            total += resultant(np.array([data["nodes"][name]]), np.array([[load["fx"], load["fy"]]])) + np.array(
                [0, 0, load["mz"]]
            )
            continue
        member = result.member(name)
        if load["type"] == "point":
            x, values = np.array([load["at"]["fraction"] * member.length]), np.array([[load["fx"], load["fy"]]])
            total[2] += load["mz"]
        else:
            first, last = (
                [end["fraction"] * member.length for end in load["span"]] if "span" in load else (0, member.length)
            )
            x, weights = gauss(np.unique(np.clip(member.breaks, first, last)))
            ramps = [np.interp(x, [first, last], np.broadcast_to(load.get(key, 0.0), 2)) for key in ("qx", "qy")]
            values = np.column_stack(ramps) * weights[:, None]
        tangent = member.tangent(x)
        if load.get("axes") == "local":
            values = values[:, :1] * tangent + values[:, 1:] * tangent[:, ::-1] * [-1, 1]
        elif load.get("axes") == "projected":
            values = values * np.abs(tangent[:, ::-1])
        total += resultant(member.point(x), values)
    return total


def test_loads_reactions_and_ground_pressure_balance(data):
    results = solve(data)
    for name in set(data["cases"]) - {"weight"}:
        result = results[name]
        held = resultant(np.array(list(data["nodes"].values())), result.reactions[:, :2])
        held[2] += result.reactions[:, 2].sum()
        for member in map(result.member, data["members"]):
            x, weights = gauss(member.breaks)
            held += resultant(
                member.point(x), (member.pressure(x) * weights)[:, None] * member.tangent(x)[:, ::-1] * [-1, 1]
            )
        loads = [applied(load, result, data) for load in data["cases"][name]["loads"] if "fx" in load or "qy" in load]
        assert_close(held, -sum(loads, np.zeros(3)), scale=np.abs(result.reactions).max() + FORCE)
        assert result.residual < 1e-11


def test_end_forces_are_those_along_the_members(data):
    for result in solve(data).values():
        along = result.along([0, 1])
        assert_close(
            result.end_forces, np.column_stack([along[q][:, end] for end in (0, 1) for q in "NVM"]), scale=FORCE
        )


def test_reciprocity(data):
    places = [("it", 0.3), ("it", 0.82), ("other", 0.55)]
    units = list(itertools.product(places, (("fx", "ux"), ("fy", "uy"), ("mz", "rz"))))
    cases = {
        str(number): {"loads": [{"type": "point", "member": member, "at": {"fraction": at}, key: 1.0}]}
        for number, ((member, at), (key, _)) in enumerate(units)
    }
    results = solve(changed(data, cases=cases, combinations={}))
    flexibility = np.array(
        [[r.member(m).value(move, at * r.member(m).length) for (m, at), (_, move) in units] for r in results.values()]
    )
    assert_close(flexibility, flexibility.T)


def test_extremes_bound_a_fine_grid_and_are_attained(data):
    member = solve(data)["all"].member("it")
    for quantity in ("N", "V", "M", "uy", "deflection", "stress_top"):
        values, (least, most) = member.value(quantity, np.linspace(0, member.length, 400)), member.extreme(quantity)
        noise = 1e-11 * np.abs(values).max() + 1e-14
        assert least.value - noise <= values.min() and values.max() <= most.value + noise
        for peak in (least, most):
            assert min(abs(member.value(quantity, peak.x, side) - peak.value) for side in ("before", "after")) <= noise


def test_rotating_the_model_changes_nothing(data):
    angle = 0.9
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    for gravity in ("weight", "projected"):
        del data["cases"][gravity], data["combinations"]["all"][gravity]
    turned = copy.deepcopy(data)
    turned["nodes"] = {name: (turn @ xy + [40, -7]).tolist() for name, xy in data["nodes"].items()}
    turned["supports"]["F0"] = dict.fromkeys(("ux", "uy", "rz"), "fixed")
    for support in turned["supports"].values():
        support["angle"] = support.get("angle", 0) + math.degrees(angle)
    for end in (member.get(side, {}) for member in turned["members"].values() for side in ("start", "end")):
        end.update({"offset": (turn @ end["offset"]).tolist()} if "offset" in end else {})
    for load in all_loads(turned):
        if load.get("axes") != "local" and ("fx" in load or "qy" in load):
            keys = ("fx", "fy") if "fx" in load else ("qx", "qy")
            vector = np.array(np.broadcast_arrays(*(load.get(key, 0.0) for key in keys)))
            load.update(zip(keys, (turn @ vector).tolist(), strict=True))
    for before, after in zip(solve(data).values(), solve(turned).values(), strict=True):
        assert_close(forces(after), forces(before), scale=FORCE)
        assert_close(after.displacements[:, :2], before.displacements[:, :2] @ turn.T, scale=SHIFT)


def reversed_load(load):
    load = copy.deepcopy(load)
    if "at" in load:
        load["at"]["fraction"] = 1 - load["at"]["fraction"]
    if "span" in load:
        load["span"] = [{"fraction": 1 - end["fraction"]} for end in load["span"][::-1]]
        load["qx"], load["qy"] = load["qx"][::-1], load["qy"][::-1]
    flipped = ("fx", "fy", "qx", "qy") if load.get("axes") == "local" else ("gradient",)
    return load | {key: np.negative(load[key]).tolist() for key in flipped if key in load}


def with_loads_on_it(data, replacements):
    """A copy in which each load on "it" is replaced by a list of others."""
    data = copy.deepcopy(data)
    for case in data["cases"].values():
        for load in list(case.get("loads", [])):
            if "it" in (names := np.atleast_1d(load.get("member", [])).tolist()):
                case["loads"].remove(load)
                case["loads"] += replacements(load | {"member": "it"})
                case["loads"] += [load | {"member": name} for name in names if name != "it"]
    return data


def test_reversing_a_member_changes_only_the_sign_of_its_moment(data):
    other = with_loads_on_it(data, lambda load: [reversed_load(load)])
    swap, member = {"start": "end", "end": "start"}, other["members"]["it"]
    member = other["members"]["it"] = {swap.get(key, key): value for key, value in member.items()}
    member["nodes"].reverse()
    if isinstance(member["section"], list):
        member["section"].reverse()
    if "hinges" in member:
        member["hinges"] = swap[member["hinges"]]
    if "haunches" in member:
        member["haunches"] = {swap[key]: value for key, value in member["haunches"].items()}
        for cut in (haunch for haunch in member["haunches"].values() if "section" not in haunch):
            cut["side"] = "bottom" if cut.get("side") == "top" else "top"
    if isinstance(member.get("foundation"), list):
        member["foundation"].reverse()
    if "arc" in member:
        member["arc"]["rise"] *= -1
    for before, after in zip(solve(data).values(), solve(other).values(), strict=True):
        assert_close(forces(after, shares=1 - SHARES, side="before") * [[1], [1], [-1]], forces(before), scale=FORCE)
        assert_close(after.displacements, before.displacements, scale=SHIFT)


def test_reordering_changes_nothing(data):
    tables = {table: dict(reversed(data[table].items())) for table in ("nodes", "members", "cases", "supports")}
    before, after = solve(data)["all"], solve(changed(data, **tables))["all"]
    assert_close(after.displacements[::-1], before.displacements)
    assert_close(after.end_forces[::-1], before.end_forces)


def test_changing_units_changes_nothing(data):
    force, length = 1e3, 1e3
    stress, spring = force / length**2, force / length
    factors = {
        "E": stress,
        "G": stress,
        "fy": stress,
        "foundation": stress,
        "unit_weight": force / length**3,
        "A": length**2,
    }
    factors |= dict.fromkeys(("h", "b", "tw", "tf", "rise", "depth", "length", "offset", "elongation"), length)
    factors |= {"fx": force, "fy": force, "mz": force * length, "qx": spring, "qy": spring}
    factors |= {"ux": spring, "uy": spring, "rz": force * length} | dict.fromkeys(data["nodes"], length)

    def convert(value, factor=1.0):
        if isinstance(value, dict):
            own = factors | ({"ux": length, "uy": length, "rz": 1} if value.get("type") == "settlement" else {})
            return {key: convert(entry, own.get(key, 1.0)) for key, entry in value.items()}
        if isinstance(value, list):
            return [convert(entry, factor) for entry in value]
        return value * factor if isinstance(value, float) else value

    before, after = solve(data)["all"], solve(convert(data) | {"units": {"force": "N", "length": "mm"}})["all"]
    assert_close(after.displacements / [length, length, 1], before.displacements)
    assert_close(forces(after) / [[force], [force], [force * length]], forces(before))


def travelling(data, path):
    """An influence line, and the bounds from a wheel train, of M near the path's start."""
    model = build(
        data | {"moving": {"crane": {"path": path, "wheels": [{"fy": -9}, {"offset": 2, "fx": 2, "fy": -5}]}}}
    )
    line = femcore.influence(model, path, "M", member="it", at=1.5)
    return [*line(line.length * SHARES), *femcore.solve(model).envelopes["crane"].member("it").bounds("M", 1.5)]


@pytest.mark.parametrize(("seed", "kinds"), [entry for entry in CROSS if entry[1][0] in ("parabola", "tapered arc")])
def test_a_load_at_a_node_on_a_member_is_a_point_load(seed, kinds):
    data, values, at = random_models.frame(seed, *kinds), {"fx": 9.0, "fy": -20.0, "mz": 4.0}, {"fraction": 0.44}
    data["analysis"]["order"] = 1 + seed % 2
    other = changed(data, nodes=data["nodes"] | {"cut": {"on": "it", "at": at}})
    data["cases"]["nodal"]["loads"].append({"type": "point", "member": "it", "at": at, **values})
    other["cases"]["nodal"]["loads"].append({"type": "nodal", "node": "cut", **values})
    assert_close(*(forces(solve(each)["all"]) for each in (other, data)))


UNSPLITTABLE = ("bar", "parabola", "tapered arc")  # a part of these is no member of the same kind


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(("seed", "kinds"), [entry for entry in CROSS if entry[1][0] not in UNSPLITTABLE], ids=str)
def test_splitting_a_member_changes_nothing(seed, kinds, order):
    data, cut = random_models.frame(seed, *kinds), 0.44
    data["analysis"]["order"] = order
    if seed % 2:  # the node on the member carries a post, and a load
        data["nodes"]["cut"] = {"on": "it", "at": {"fraction": cut}}
        data["members"]["post"] = {"nodes": ["cut", "F1"], "section": "slim"}
        data["cases"]["nodal"]["loads"].append({"type": "nodal", "node": "cut", "fx": 9.0, "fy": -20.0, "mz": 4.0})
    whole = solve(data)["all"]
    it = whole.member("it")

    def on_parts(load):
        parts = []
        for name, low, high in (("it", 0, cut), ("rest", cut, 1)):
            part = load | {"member": name}
            if "at" in load:
                part["at"] = {"fraction": (load["at"]["fraction"] - low) / (high - low)}
                parts += [part] if 0 <= part["at"]["fraction"] <= 1 else []
            elif "span" in load:
                span = [end["fraction"] for end in load["span"]]
                within = np.clip(span, low, high)
                part |= {key: np.interp(within, span, load[key]).tolist() for key in ("qx", "qy")}
                part["span"] = [{"fraction": (end - low) / (high - low)} for end in within]
                parts += [part] if within[1] > within[0] else []
            else:
                parts.append(part | ({"elongation": load["elongation"] * (high - low)} if "elongation" in load else {}))
        return parts

    split = with_loads_on_it(data, on_parts)
    member, sections = split["members"]["it"], split["sections"]
    split["nodes"]["cut"] = it.point(cut * it.length).tolist()
    first = {key: value for key, value in member.items() if key not in ("end", "hinges")} | {"nodes": ["E0", "cut"]}
    second = {key: value for key, value in member.items() if key != "start"} | {"nodes": ["cut", "E1"]}
    if isinstance(member["section"], list):
        deep, slim = sections["deep"], sections["slim"]
        sections["cut"] = deep | {key: deep[key] + cut * (slim[key] - deep[key]) for key in ("h", "b", "tf")}
        first["section"], second["section"] = ["deep", "cut"], ["cut", "slim"]
    for part, side in ((first, "start"), (second, "end")):
        if "haunches" in member:
            part["haunches"] = {side: member["haunches"][side]}
        if part.pop("type", None):
            part["hinges"] = side
    if isinstance(ground := member.get("foundation"), list):
        middle = float(np.interp(cut, [0, 1], ground))
        first["foundation"], second["foundation"] = [ground[0], middle], [middle, ground[1]]
    if "arc" in member:
        half_angle = 2 * math.atan(2 * member["arc"]["rise"] / np.hypot(*(it.point(it.length) - it.point(0))))
        for part, share in ((first, cut), (second, 1 - cut)):
            part["arc"] = {"shape": "circle", "rise": it.length / (2 * half_angle) * (1 - math.cos(share * half_angle))}
    split["members"] |= {"it": first, "rest": second}
    parts = solve(split)["all"]
    assert_close(parts.displacements[: len(data["nodes"])], whole.displacements)
    assert_close(forces(parts), forces(whole, shares=cut * SHARES, side="before"), scale=FORCE)
    assert_close(forces(parts, "rest"), forces(whole, shares=cut + (1 - cut) * SHARES), scale=FORCE)
    if order == 1:
        assert_close(*(femcore.modes(build(each), 2).frequencies for each in (split, data)))
        if seed % 4 == 1:
            assert_close(travelling(split, ["it", "rest"]), travelling(data, ["it"]), 1e-8)
        if not any("foundation" in each for each in data["members"].values()):
            assert_close(*(femcore.collapse(build(each), "nodal").factor for each in (split, data)), 1e-6)
    else:
        assert_close(*(femcore.buckle(build(each), "weight", 2).factors for each in (split, data)))
