"""What the pictures show, read back from the figures."""

import io
import itertools
import json
import subprocess
import sys
import warnings
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

import femcore
from femcore import plot
from femcore.present.drawing.diagrams import diagram_scene
from femcore.present.drawing.loading import structure_scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.results.view import leading, view_of
from tests.present.halls import AWKWARD, EXAMPLES, SAMPLER, beam, portal


def drawn(figure, style):
    (collection,) = (each for each in figure.axes[0].collections if each.get_label() == style)
    return np.vstack([path.vertices for path in collection.get_paths()])


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def outlines(figure):
    """Of each text as matplotlib sets it, turned ones too."""
    renderer = FigureCanvasAgg(figure).get_renderer()
    for text in figure.axes[0].texts:
        angle, anchor = text.get_rotation(), text.get_transform().transform(text.get_position())
        text.set_rotation(0)
        corners = text.get_window_extent(renderer).corners()[[0, 1, 3, 2, 0]]
        yield text.get_text(), Path(Affine2D().rotate_deg_around(*anchor, angle).transform(corners))


def collisions(figure):
    found = list(outlines(figure))
    off = [name for name, path in found if not all(figure.bbox.contains(*corner) for corner in path.vertices)]
    return off + [
        (a, b) for (a, first), (b, second) in itertools.combinations(found, 2) if first.intersects_path(second)
    ]


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
@pytest.mark.parametrize("path", [*EXAMPLES, SAMPLER], ids=lambda path: path.stem)
def test_no_label_meets_another_or_leaves_the_picture(path):
    model = femcore.load(path)
    results = femcore.solve(model)
    last = list(results)[-1]
    figures = [
        plot.structure(model),
        plot.loads(model, last),
        plot.deflected(results[last]),
        plot.reactions(results[last]),
    ]
    figures += [plot.diagram(leading(results)[0], quantity) for quantity in "MVN"]
    assert [collisions(figure) for figure in figures] == [[]] * len(figures)


def test_the_collision_test_sees_a_collision():
    figure = plot.structure(beam())
    first, second = figure.axes[0].texts[:2]
    second.set_position(first.get_position())
    assert collisions(figure)


@pytest.mark.parametrize("nodes", [["A", "B"], ["B", "A"]])
def test_a_sagging_moment_hangs_below_whichever_way_the_beam_runs(nodes):
    model = beam().add_member("AB", nodes, "s", replace=True)
    figure = plot.diagram(femcore.solve(model)["q"], "M")
    x, y = drawn(figure, "positive line").T
    assert y.min() < 0
    assert y == pytest.approx(y.min() * x * (6 - x) / 9, abs=1e-9)
    assert ("45" if nodes[0] == "A" else "-45") in texts(figure)


def test_a_jump_is_drawn_upright_with_both_values():
    model = beam().add_case("P").add_load("P", "point", member="AB", at=2, fy=-30)
    figure = plot.diagram(femcore.solve(model)["P"], "V")
    above, below = drawn(figure, "positive line"), drawn(figure, "negative line")
    assert (above[:, 0].max(), below[:, 0].min()) == pytest.approx((2, 2), abs=1e-6)
    assert above[:, 1].max() / below[:, 1].min() == pytest.approx(-2)
    assert {"20", "-10"} <= set(texts(figure))


def test_an_envelope_shows_both_bounds():
    model = beam().add_combination("up", {"q": -0.5}).add_envelope("both", ["q", "up"])
    figure = plot.diagram(femcore.solve(model).envelopes["both"])
    assert drawn(figure, "positive line")[:, 1].min() / drawn(figure, "negative line")[:, 1].max() == pytest.approx(-2)
    assert {"45", "-22.5"} <= set(texts(figure))


def test_the_deflected_curve_is_the_true_one_at_the_stated_scale():
    figure = plot.deflected(femcore.solve(beam())["q"])
    scale = float(next(text for text in texts(figure) if "times" in text).split()[3])
    x, y = drawn(figure, "deformed").T
    assert len(x) > 20
    assert y == pytest.approx(-scale * 10 * x * (216 - 12 * x**2 + x**3) / (24 * 2e4), abs=1e-9)


def test_a_cable_hangs_at_its_true_sag():
    model = beam().add_member("AB", ["A", "B"], "s", type="cable", length=6.2, replace=True)
    result = femcore.solve(model.add_support("B", "pinned", replace=True))["q"]
    assert drawn(plot.deflected(result), "deformed bar")[:, 1].min() == pytest.approx(-result.member("AB").sag)


def test_round_off_is_not_magnified_into_a_diagram():
    model = beam().add_node("B", 5.3, 2.9, replace=True).add_case("warm")
    results = femcore.solve(model.add_load("warm", "temperature", member="AB", uniform=37, gradient=11))
    assert "It is zero everywhere." in texts(plot.diagram(results["warm"], "M"))


@pytest.mark.parametrize(("qy", "axes"), [(-10, "global"), (10, "global"), (-10, "projected"), (10, "local")])
def test_load_arrows_point_the_way_the_load_acts(qy, axes):
    model = beam().add_case("w").add_load("w", "distributed", member="AB", qy=qy, axes=axes)
    tip, *barbs = drawn(plot.loads(model, "w"), "load head")[:3]
    assert np.sign(tip[1] - barbs[0][1]) == np.sign(qy)


def test_a_taper_and_an_arc_are_drawn_to_scale():
    figure = plot.structure(femcore.load(SAMPLER))
    depth, axes = drawn(figure, "depth"), drawn(figure, "beam")
    assert sorted(depth[:4, 0]) == pytest.approx([-0.45, -0.2, 0.2, 0.45])
    assert axes[:, 1].max() == pytest.approx(8.2)


def test_a_mechanism_is_drawn_moving_without_strain():
    model = beam().add_support("B", ux="fixed", replace=True)
    start, end = drawn(plot.mechanism(model), "deformed")
    assert (*start, end[0]) == pytest.approx((0, 0, 6), abs=1e-6)
    assert abs(end[1]) > 0.1
    with pytest.raises(femcore.ModelError, match="no mechanism"):
        plot.mechanism(beam())


def test_modes_are_sines():
    model = beam().add_case("push").add_load("push", "nodal", node="B", fx=-1)
    for figure, waves in (
        (plot.buckling(femcore.buckle(model, "push"), 2), 2),
        (plot.vibration(femcore.modes(model)), 1),
    ):
        x, y = drawn(figure, "deformed").T
        assert abs(y) / abs(y).max() == pytest.approx(abs(np.sin(waves * np.pi * x / 6)), abs=2e-3)
    with pytest.raises(femcore.ModelError, match="from 1 to 3"):
        plot.vibration(femcore.modes(model), 0)


def test_influence_lines_and_hinges_are_labelled():
    assert "1.333 at 2 m" in texts(plot.influence(femcore.influence(beam(), "AB", "M", member="AB", at=2)))
    figure = plot.collapse(femcore.collapse(beam(), "q"))
    assert {"Collapse under q: factor 2", "90 kN·m"} <= set(texts(figure))
    assert drawn(figure, "plastic hinge")[:16].mean(axis=0) == pytest.approx([3, 0], abs=1e-3)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda results: plot.diagram(results["q"], "Q"), "no diagram 'Q'"),
        (lambda results: plot.diagram(results["q"], "pressure"), "no member lies on a foundation"),
        (lambda results: plot.diagram(results), "give one result"),
        (lambda results: plot.deflected(results.envelopes["all"]), "is an envelope"),
    ],
)
def test_what_cannot_be_drawn_is_refused(draw, message):
    with pytest.raises(femcore.ModelError, match=message):
        draw(femcore.solve(beam().add_envelope("all", ["q"])))


def test_a_name_is_never_mathematics():
    figure = plot.structure(beam(name="$x^$", node="$\\frac$"))
    figure.savefig(io.BytesIO(), format="png")
    assert {"$x^$", "$\\frac$"} <= set(texts(figure))


def test_pyplot_is_left_alone():
    code = "import femcore.plot, sys; sys.exit('matplotlib.pyplot' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_everything_shows_itself_in_jupyter_with_names_as_text():
    name = AWKWARD[0]
    model = beam(name, name, name, name).add_envelope("all", [name]).add_load(name, "nodal", node="B", fx=-1)
    with warnings.catch_warnings(action="error"):
        results = femcore.solve(model)
        analyses = [femcore.buckle(model, name), femcore.modes(model), femcore.collapse(model, name)]
        line = femcore.influence(model, name, "fy", node=name)
    for shown in (model, results, results[name], results.envelopes["all"], *analyses, line):
        cell = ElementTree.fromstring(f"<div>{shown._repr_html_()}</div>")
        assert cell.find(".//svg/g/path") is not None
        assert cell.find(".//b[@id]") is None
    assert "cannot be drawn yet" in femcore.Model()._repr_html_()


def test_a_scene_is_plain_data_that_knows_whose_each_item_is():
    readout = Readout(femcore.solve(beam())["q"])
    scene = json.loads(json.dumps(diagram_scene(Sketch(readout.structure), readout, "M").to_dict()))
    owners = {layer["name"]: {tuple(shape["owner"]) for shape in layer["shapes"]} for layer in scene["layers"]}
    assert owners["positive"] == owners["beam"] == {("members", "AB")}
    assert owners["support"] == {("nodes", "A"), ("nodes", "B")}
    assert [(label["text"], label["owner"]) for label in scene["labels"]] == [("45", ["members", "AB"])]


def scene_of(source, quantity):
    readout = Readout(source)
    return diagram_scene(Sketch(readout.structure), readout, quantity)


def test_a_knee_moment_is_labelled_on_both_members_in_one_colour():
    result = femcore.solve(portal())["snow"]
    knee = f"{-result.member('left').M(7):.4g}"
    labels = [label for label in scene_of(result, "M").labels if label.text.lstrip("-") == knee]
    assert sorted(label.owner[1] for label in labels) == ["left", "r1", "r2", "right"]
    assert len({label.colour for label in labels}) == 1


def test_a_stub_under_a_knee_keeps_the_labels_that_govern_the_column():
    """A cantilever of 30 m with a joint 1 m below its head: M = F (30 - y) + the couple at its head."""
    column = beam().add_node("B", 0, 29, replace=True).add_node("C", 0, 30).add_member("BC", ["B", "C"], "s")
    column.remove("supports", "B").add_support("A", "fixed", replace=True)
    column.add_case("w").add_load("w", "nodal", node="C", fx=-1, mz=40).add_combination("back", {"w": -0.5})
    envelope = femcore.solve(column.add_envelope("both", ["w", "back"])).envelopes["both"]
    assert {label.text for label in scene_of(envelope, "M").labels} == {"70", "-35", "40"}


def test_a_small_reversal_of_a_bar_is_labelled():
    model = beam().add_member("AB", ["A", "B"], "s", type="truss", replace=True).add_case("pull")
    model.add_load("pull", "nodal", node="B", fx=1000).add_combination("push", {"pull": -0.004})
    envelope = femcore.solve(model.add_envelope("both", ["pull", "push"])).envelopes["both"]
    assert {label.text for label in scene_of(envelope, "N").labels} == {"1000", "-4"}


def test_deflection_is_movement_and_bending_has_its_own_name():
    model = beam().add_support("B", "fixed", replace=True).add_support("A", ux="fixed", replace=True)
    results = femcore.solve(model.add_envelope("all", ["q"]))  # a cantilever: q l⁴ / 8 EI = 81 mm
    assert "uy = -81" in texts(plot.diagram(results["q"], "deflection"))
    assert "-81" in texts(plot.diagram(results.envelopes["all"], "deflection"))
    assert "Bending in mm: q" in texts(plot.diagram(results["q"], "bending"))


def test_a_cut_haunch_hangs_under_the_rafter():
    model = portal(haunches={"start": {"length": 2, "depth": 0.4}}).add_node("C", 12, 7, replace=True)
    outlines = structure_scene(Sketch(view_of(model))).shapes["depth"]
    haunched, plain = (points for points, owner in outlines if owner == ("members", "r1"))
    assert (haunched.imag.min(), haunched.imag.max()) == pytest.approx((7 - 0.25 - 0.4, 7.25))
    assert (plain.imag.min(), plain.imag.max()) == pytest.approx((6.75, 7.25))
