"""A model from a drawing."""

import math
import random
import warnings

import ezdxf
import pytest

import femcore
from femcore.cli import main
from tests.exchange.halls import whole

PORTAL = [(0, 0), (0, 6000), (12000, 6000), (12000, 0)]
PORTAL_NODES = [(0, 0), (0, 6), (12, 0), (12, 6)]
STEEL = {"layer": "IPE 300"}


@pytest.fixture
def drawing(tmp_path):
    """Calling it saves the drawing, in millimetres, and imports it."""

    def read(**options):
        read.document.saveas(tmp_path / "in.dxf")
        return femcore.import_dxf(tmp_path / "in.dxf", **options)

    read.document = ezdxf.new(units=ezdxf.units.MM)
    read.space = read.document.modelspace()
    read.line = lambda start, end, layer="IPE 300": read.space.add_line(start, end, dxfattribs={"layer": layer})
    return read


def test_near_ends_are_joined_and_layers_become_sections(drawing):
    drawing.line((0, 0), (0, 6000), "HEB 300")
    drawing.line((12000, 6000), (0.4, 6000.3), "beam")
    drawing.line((5000, 0), (5000, 5999.5), "HEB 300")
    drawing.space.add_text("ignored quietly")
    drawing.space.add_spline([(0, 0), (1, 1), (2, 0)])
    with pytest.warns(femcore.FemcoreWarning) as caught:
        model = drawing()
    assert list(model.nodes.values()) == [(0, 0), (0, 6), (5, 0), (5, 5.9995), (12, 6)]
    assert [(*member.nodes, member.section) for member in model.members.values()] == [
        *(("N1", "N2", "HEB 300"), ("N2", "N4", "beam"), ("N3", "N4", "HEB 300"), ("N4", "N5", "beam"))
    ]
    assert model.sections["HEB 300"].profile == "HEB 300"
    notes = " ".join(str(each.message) for each in caught)
    assert all(words in notes for words in ("1 SPLINE", "Joined 1 end", "'beam': IPE 300 stands in"))


def test_ends_beyond_the_tolerance_stay_apart(drawing):
    drawing.line((0, 0), (3000, 0))
    drawing.line((3005, 0), (6000, 0))
    with pytest.warns(femcore.FemcoreWarning, match="5 mm from"):
        assert len(drawing().nodes) == 4
    with pytest.warns(femcore.FemcoreWarning, match="Joined"):
        assert len(drawing(tolerance=0.01).nodes) == 3


@pytest.mark.parametrize("kind", ["arc", "mirrored arc", "polyline", "block"])
def test_an_arch_rises_upwards_however_it_was_drawn(drawing, kind):
    layer, angle = {"layer": "IPE 300"}, math.degrees(math.atan2(3, 4))
    if kind == "polyline":
        drawing.space.add_lwpolyline([(-4000, 3000, -0.5), (4000, 3000, 0)], "xyb", dxfattribs=layer)
    elif kind == "block":
        drawing.document.blocks.new("arch").add_arc((0, 0), 5000, angle, 180 - angle)
        drawing.space.add_blockref("arch", (0, 0), dxfattribs=layer | {"xscale": -1})
    else:
        extrusion = {"extrusion": (0, 0, 1 if kind == "arc" else -1)}
        drawing.space.add_arc((0, 0), 5000, angle, 180 - angle, dxfattribs=layer | extrusion)
    model = drawing()
    assert list(model.nodes.values()) == [(-4, 3), (4, 3)]
    assert model.members["M1"].arc.rise == pytest.approx(2)


def test_a_ring_is_divided_where_a_spoke_ends(drawing):
    drawing.space.add_circle((0, 0), 5000, dxfattribs={"layer": "IPE 300"})
    drawing.line((0, 0), (3000, 4000))
    model = drawing().add_support("N1", "fixed").add_case("none")
    result = femcore.solve(model)["none"]
    arcs = [result.member(name) for name, member in model.members.items() if member.arc]
    assert len(arcs) == 3
    assert sum(arc.length for arc in arcs) == pytest.approx(10 * math.pi)
    assert [math.hypot(*arc.point(arc.length / 3)) for arc in arcs] == pytest.approx([5, 5, 5])


def test_overlapping_lines_do_not_double_a_member(drawing):
    drawing.line((0, 0), (6000, 0))
    drawing.line((4000, 0), (0, 0))
    with pytest.warns(femcore.FemcoreWarning, match="drawn twice"):
        assert len(drawing().members) == 2
    drawing.line((0, 0), (4000, 0), "HEB 200")
    with pytest.raises(femcore.ModelError, match="both have a member"):
        drawing()
    assert len(drawing(layers=["heb 200"]).members) == 1


def test_bad_drawings_are_refused(drawing, tmp_path):
    with pytest.raises(femcore.ModelError, match="no line or arc"):
        drawing()
    drawing.line((0, 0), (6000, 0))
    drawing.document.units = 0
    with pytest.raises(femcore.ModelError, match="Give its unit"):
        drawing()
    assert drawing(unit="cm").nodes["N2"] == (60, 0)
    drawing.line((0, 0, 0), (0, 1000, 3000))
    with pytest.raises(femcore.ModelError, match="do not lie in one plane"):
        drawing(unit="mm")
    (tmp_path / "text.dxf").write_text("no drawing")
    with pytest.raises(femcore.ModelError, match=r"text\.dxf: cannot be read"):
        femcore.import_dxf(tmp_path / "text.dxf")


def nodes_without_a_warning(drawing, **options):
    with warnings.catch_warnings(action="error", category=femcore.FemcoreWarning):
        return list(drawing(**options).nodes.values())


def test_only_what_is_visible_becomes_a_member(drawing):
    drawing.space.add_lwpolyline(PORTAL, dxfattribs=STEEL)
    drawing.document.layers.add("frozen").freeze()
    drawing.document.layers.add("off").off()
    drawing.document.blocks.new("brace").add_line((0, 0), (12000, 6000), dxfattribs=STEEL)
    drawing.document.blocks.new("plain").add_line((0, 6000), (12000, 0))
    drawing.space.add_blockref("brace", (0, 0), dxfattribs={"layer": "frozen"})
    drawing.space.add_blockref("brace", (0, 0), dxfattribs={"invisible": 1})
    drawing.space.add_blockref("plain", (0, 0), dxfattribs={"layer": "off"})
    drawing.line((0, 0), (12000, 0)).dxf.invisible = 1
    assert len(drawing().members) == 3
    drawing.space.add_blockref("brace", (0, 0), dxfattribs={"layer": "off"})
    assert len(drawing().members) == 4


def test_a_splines_control_points_are_no_nodes(drawing):
    curve = drawing.space.add_polyline2d([(0, 0), (3000, 9000), (3000, 2000), (6000, 0)], dxfattribs=STEEL)
    for vertex, flags in zip(curve.vertices, (8, 16, 8, 8), strict=True):
        vertex.dxf.flags = flags
    assert nodes_without_a_warning(drawing) == [(0, 0), (3, 2), (6, 0)]


def test_blocks_that_give_no_member_are_named(drawing):
    drawing.space.add_lwpolyline(PORTAL, dxfattribs=STEEL)
    drawing.document.add_xref_def("other.dxf", "other")
    drawing.document.blocks.new("ring").add_circle((0, 0), 1000)
    for name in ("other", "gone", "ring"):
        drawing.space.add_blockref(name, (0, 0), dxfattribs={"xscale": 2})
    with pytest.warns(femcore.FemcoreWarning) as caught:
        assert len(drawing().members) == 3
    notes = " ".join(str(each.message) for each in caught)
    assert all(words in notes for words in ("external reference 'other'", "missing block 'gone'", "ellipse"))


def test_nested_blocks_with_a_z_scale_of_nought(drawing, tmp_path):
    drawing.document.blocks.new("inner").add_lwpolyline([(0, 0), (3000, 0)], dxfattribs=STEEL)
    drawing.document.blocks.new("outer").add_blockref("inner", (1000, 0), dxfattribs={"zscale": 7, "rotation": 90})
    drawing.space.add_blockref("outer", (0, 500), dxfattribs={"zscale": 7, "xscale": 2, "yscale": 2})
    drawing()
    path = tmp_path / "in.dxf"
    assert path.read_text().count(" 43\n7.0\n") == 2
    path.write_text(path.read_text().replace(" 43\n7.0\n", " 43\n0.0\n"))
    assert list(femcore.import_dxf(path).nodes.values()) == [(2, 0.5), (2, 6.5)]


def test_the_unit_is_never_guessed_and_always_told(drawing, tmp_path, capsys):
    path = tmp_path / "bare.dxf"
    path.write_text("0\nSECTION\n2\nENTITIES\n0\nLINE\n8\nHEB300\n10\n0\n20\n0\n11\n1200\n21\n600\n0\nENDSEC\n0\nEOF\n")
    with pytest.raises(femcore.ModelError, match=r"measures 1200 by 600\. Give its unit"):
        femcore.import_dxf(path)
    assert main(["import-dxf", str(path), "--unit", "cm"]) == 0
    assert "'cm', as you gave. The frame in z=0 is 12 m wide and 6 m high" in capsys.readouterr().err
    drawing.space.add_lwpolyline(PORTAL, dxfattribs=STEEL)
    drawing.document.units = ezdxf.units.IN
    with pytest.warns(femcore.FemcoreWarning, match=r"304.8 m by 152.4 m.*really 'in'\? In mm it is 12 m by 6 m"):
        drawing()


def test_planes_are_kept_apart(drawing):
    drawing.space.add_polyline3d([(x, 5000, z) for x, z in PORTAL], dxfattribs=STEEL)
    assert nodes_without_a_warning(drawing) == PORTAL_NODES
    drawing.line((0, 0, 6000), (6000, 0, 7500), "HEB 200")
    drawing.line((0, 0, 0), (math.inf, 0, 0), "junk")
    assert nodes_without_a_warning(drawing, layers=["IPE 300"]) == PORTAL_NODES
    with pytest.raises(femcore.ModelError, match=r"y=0 \(1 line\), y=5 \(3 lines\)"):
        drawing(layers=["IPE 300", "HEB 200"])
    with pytest.warns(femcore.FemcoreWarning, match="1 line outside"):
        assert len(drawing(layers=["IPE 300", "HEB 200"], plane="y=5").members) == 3


@pytest.mark.parametrize("bulge", [2.2e-16, -1e-12, 1e-8])
def test_a_bulge_of_round_off_is_straight(drawing, bulge):
    drawing.space.add_lwpolyline([(x, y, bulge) for x, y in PORTAL], "xyb", dxfattribs=STEEL)
    assert nodes_without_a_warning(drawing) == PORTAL_NODES
    assert not any(member.arc for member in drawing().members.values())


@pytest.mark.parametrize("end", [11998, 12002, 11850])
@pytest.mark.filterwarnings("ignore:Members .* cross at")
def test_a_beam_that_misses_its_column_is_named(drawing, end):
    drawing.space.add_lwpolyline(PORTAL, dxfattribs=STEEL)
    drawing.line((0, 3000), (end, 3000))
    with pytest.warns(femcore.FemcoreWarning, match=f"is {abs(end - 12000)} mm from member M. and not joined"):
        drawing()


def test_an_escaped_letter_in_a_layers_name(drawing):
    drawing.line((0, 0), (0, 6000)).dxf.unprotected_set("layer", "St\\U+00FCtze")
    with pytest.warns(femcore.FemcoreWarning, match="stands in"):
        assert list(drawing(layers=["stütze"]).sections) == ["Stütze"]


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
def test_damaged_drawings_give_a_model_or_a_clear_error(drawing, tmp_path):
    drawing.document.blocks.new("arch").add_arc((6000, 6000), 6000, 0, 180)
    drawing.space.add_blockref("arch", (0, 0))
    drawing.space.add_lwpolyline([(x, y, 0.1) for x, y in PORTAL], "xyb")
    drawing.line((0, 0), (12000, 0))
    drawing()
    path, chance, refused = tmp_path / "in.dxf", random.Random(1), 0
    lines = path.read_text().splitlines()
    first, last = lines.index("BLOCKS"), lines.index("OBJECTS")
    for _ in range(60):
        damaged = lines.copy()
        for _ in range(3):
            damaged[chance.randrange(first, last, 2)] = chance.choice(["0", "nan", "1e300", "-1", "x", "", "1e-300"])
        path.write_text("\n".join(damaged))
        try:
            femcore.import_dxf(path)
        except femcore.ModelError as error:
            refused += str(error).startswith(str(path))
    assert 5 < refused < 60


def test_a_beam_drawn_past_a_column_is_no_silent_cantilever(drawing):
    drawing.space.add_lwpolyline(PORTAL, dxfattribs=STEEL)
    drawing.line((0, 3000), (12400, 3000))
    with pytest.warns(femcore.FemcoreWarning, match=r"cross at \(12, 3\) m without a joint") as caught:
        drawing()
    assert len(caught) == 1


def test_braces_cross_without_a_warning(drawing):
    drawing.space.add_lwpolyline(PORTAL, dxfattribs=STEEL)
    drawing.line((0, 0), (12000, 6000))
    drawing.line((0, 6000), (12000, 0))
    with warnings.catch_warnings():
        warnings.simplefilter("error", femcore.FemcoreWarning)
        assert len(drawing().members) == 5


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([(0, 0, 0, 6), (0, 6, 11.6, 6), (12, 6, 12, 0)], "400 mm from"),
        ([(0, 0, 0, 6), (0, 6, 11.5, 6), (12, 5.5, 12, 0)], "500 mm from"),
        ([(0, 0, 0, 6), (0, 6, 5, 6), (6, 6, 12, 6), (12, 6, 12, 0)], "1000 mm from"),
        ([(0, 0, 0, 6), (0, 6, 12, 6), (12, 6, 12, 0), (0, 3, 11.3, 3)], "700 mm from"),
        ([(0, 0, 0, 6), (0, 6, 8, 6), (12, 6, 12, 0)], "2 parts that do not touch"),
    ],
    ids=["at a corner", "both short", "in line", "a floor", "far apart"],
)
def test_a_wide_gap_gets_a_warning(drawing, lines, words):
    for x0, y0, x1, y1 in lines:
        drawing.line((1000 * x0, 1000 * y0), (1000 * x1, 1000 * y1))
    with pytest.warns(femcore.FemcoreWarning, match=words):
        drawing()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("template", ["crane-hall", "multi-bay", "pratt"])
def test_the_brackets_and_feet_of_a_hall_get_no_warning(drawing, template):
    hall = whole(template)
    for member in hall.members.values():
        drawing.line(*([1000 * each for each in hall.nodes[node]] for node in member.nodes))
    assert len(drawing().members) >= len(hall.members)


def test_a_tangle_of_lines_is_refused_at_once(drawing):
    drawing.document.blocks.new("line").add_line((0, 0), (9000, 9000))
    drawing.space.add_blockref("line", (0, 0)).grid(size=(80, 80), spacing=(5, 7))
    with pytest.raises(femcore.ModelError, match="too densely"):
        drawing()
