"""Edits change what they are asked to, and nothing else in the text."""

import json
import re

import pytest

import femcore
from femcore.editor import background, pictures
from femcore.editor.operations import edit
from femcore.editor.source import data_of
from femcore.errors import ModelError

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

HALF = """\
# half a hall
[parameters]
h = 6

[sections]
s = { profile = "IPE 400", material = "S235" }

[Nodes]
A = [0, 0]
B = ["0 cm", "= h"]  # the knee
C = [10, 8]

[members]
Stütze = { nodes = ["A", "B"], section = "s", hinges = "start" }  # bare
roof = { nodes = ["B", "C"], section = "s", haunches = { start = { length = 2 } }, start = { offset = [0.2, 0] } }

[supports]
A = "fixed"

[cases.dead]  # all of it
self_weight = True
loads = [
    { type = "nodal", node = "B", fy = -1 },  # first
    { type = "distributed", member = ["Stütze", "roof"], qy = "-2 kN/m" },  # second
]

[combinations]
ULS = { dead = 1.35 }
"""


def edited(text, do, **arguments):
    return edit(text, [{"do": do, **arguments}])["text"]


PORTAL = edited(HALF, "copy", members=["Stütze", "roof"], mirror="10")


def solve(text):
    return femcore.solve(femcore.Model.from_dict(data_of(text)))


def test_a_move_keeps_units_expressions_and_the_liberties_of_the_file():
    assert edited(HALF, "move", nodes=["B"], dx=0.5, dy=1) == HALF.replace('"0 cm"', '"50 cm"')


@pytest.mark.parametrize(
    ("table", "old", "new", "expected"),
    [
        ("nodes", "B", "K", HALF.replace('"B"', '"K"').replace("B = ", "K = ").replace("Stütze =", '"Stütze" =')),
        ("parameters", "h", "e", HALF.replace("\nh =", "\ne =").replace('= h"', '= e"')),
        ("cases", "dead", "G", HALF.replace("dead", "G")),
    ],
    ids=["node", "parameter", "case"],
)
def test_a_name_changes_in_its_place(table, old, new, expected):
    assert edited(HALF, "rename", table=table, old=old, new=new) == expected


def test_deleting_takes_what_depends_on_it_and_says_so():
    found = edit(HALF, [{"do": "delete", "selection": [["members", "Stütze"]]}])
    data = data_of(found["text"])
    assert (list(data["nodes"]), data["supports"]) == (["B", "C"], {})
    assert data["cases"]["dead"]["loads"][1]["member"] == ["roof"]
    assert found["note"] == "Also removed: 'nodes.A', 'supports.A'."
    assert "# second" in found["text"]


def test_a_typed_or_copied_end_is_joined_to_the_member_that_it_lands_on():
    text = edited(HALF, "member", start={"point": ["0", "4"]}, end={"point": ["1", "4"]}, section="s")
    nodes = data_of(edited(text, "copy", members=["m1"], dy="-1"))["nodes"]
    assert (nodes["n1"], nodes["n3"]) == ({"on": "Stütze", "at": 4}, {"on": "Stütze", "at": 3})


def test_a_coordinate_cannot_be_emptied():
    with pytest.raises(ModelError, match="cannot be empty"):
        edited(HALF, "set", path=["nodes", "C", 0], typed="")


def test_the_last_case_can_be_deleted():
    assert not {"dead", "ULS"} & set(re.findall(r"\w+", edited(HALF, "delete", selection=[["cases", "dead"]])))


def test_a_mirrored_half_makes_a_symmetric_frame():
    unloaded = edited(HALF, "set", path=["cases", "dead", "loads"])
    result = solve(edited(unloaded, "copy", members=["Stütze", "roof"], mirror="1000 cm"))["dead"]
    left, right = result.member("roof"), result.member("m2")
    assert right.M(right.length) == pytest.approx(left.M(0), rel=1e-9)
    assert right.M(0) == pytest.approx(left.M(left.length), rel=1e-9)


def test_a_member_is_drawn_onto_another_and_its_node_slides():
    text = edited(HALF, "member", start={"point": ["300 cm", "0"]}, end={"on": "Stütze", "at": 4}, section="s")
    nodes = data_of(edited(text, "move", nodes=["n2"], dx=7, dy=1))["nodes"]
    assert (nodes["n1"], nodes["n2"]) == (["300 cm", 0], {"on": "Stütze", "at": 5})
    with pytest.raises(ModelError, match="no other member joins"):
        edited(HALF, "member", start={"point": [0, 0]}, end={"node": "B"}, section="s")


@pytest.mark.parametrize(
    "text",
    [
        HALF,
        json.dumps(data_of(HALF)),
        HALF.split("loads")[0] + '[[cases.dead.loads]]\ntype = "nodal"\nnode = "B"\nfy = -1\n',
    ],
    ids=["inline", "json", "headings"],
)
@pytest.mark.parametrize("case", ["dead", "new case"])
def test_a_load_is_added_to_any_layout(text, case):
    changed = edited(text, "load", case=case, load={"type": "nodal", "node": "C"}, typed={"fx": "2 t", "fy": ""})
    assert data_of(changed)["cases"][case]["loads"][-1] == {"type": "nodal", "node": "C", "fx": "2 t"}


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [("-2 kN/m", "-2 kg/s", 24), ('["B", "C"]', '["B", "D"]', 15), ("C = [10, 8]", "C = [10 8]", 11)],
)
def test_an_error_names_its_line(right, wrong, line):
    assert pictures.show(HALF.replace(right, wrong))["error"]["line"] == line


def test_each_picture_is_the_one_asked_for():
    text = PORTAL + '[envelopes]\nall = ["ULS", "dead"]\n'
    titles = {"N": "Axial", "V": "Shear", "stress": "Edge", "reactions": "Reactions", "loads": "dead"}
    for picture, title in titles.items():
        for loading in ("dead", "all"):
            assert title in pictures.show(text, picture, loading, 0.05)["scene"]["title"]
    for picture in ("utilisation", "buckling", "vibration"):
        assert background.show_slow(text, picture, "all", 2)["title"].lower().startswith(picture)


def figures(shown):
    return sorted(float(label["text"].replace("−", "-")) for label in shown["scene"]["labels"])


@pytest.mark.parametrize("order", [1, 2])
def test_the_picture_in_a_drag_is_the_one_after_it_or_says_how_it_differs(order):
    text = PORTAL.replace("[combinations]\nULS = { dead = 1.35 }", "")
    text = edited(text, "set", path=["cases", "dead", "kind"], value="permanent")
    step, ordered = {"do": "move", "nodes": ["C"], "dx": 1, "dy": 1}, f"{text}\n[analysis]\norder = {order}\n"
    for loading in ("dead", "ULS-1", "ULS"):
        during = pictures.preview(ordered, "M", pictures.show(ordered, "M", loading)["basis"], steps=[step])
        assert figures(during) == figures(pictures.show(edited(text, **step), "M", loading))
        assert ("governed before" in during["caveat"]) == (loading == "ULS")
        assert ("first order" in during["caveat"]) == (order == 2)


def test_a_preview_derives_the_site_s_loads_for_the_moved_frame():
    text, step = femcore.templates.text("gable"), {"do": "move", "nodes": ["r"], "dx": 0, "dy": 4}
    during = pictures.preview(text, "M", pictures.show(text, "M", "wind_left")["basis"], steps=[step])
    assert figures(during) == figures(pictures.show(edited(text, **step), "M", "wind_left"))


PROPPED = """\
[sections]
s = { profile = "IPE 300", material = "S235" }
[nodes]
A = [0, 0]
B = [8, 0]
P = [8, -3]
Q = [7, -1]  # the head
[members]
beam = { nodes = ["A", "B"], section = "s" }
prop = { nodes = ["P", "Q"], section = "s", hinges = "both", axial = "rigid" }
[supports]
A = "fixed"
P = "fixed"
[cases.q]
loads = [{ type = "distributed", member = "beam", qy = -10 }, { type = "nodal", node = ["B", "Q"], fy = -5 }]
"""


def test_a_node_dropped_on_a_node_is_joined_with_all_its_loads():
    text = edited(PROPPED, "move", nodes=["Q"], dx=1, dy=1)
    assert list(data_of(text)["nodes"]) == ["A", "B", "P"]
    assert solve(text)["q"].reaction("P").fy == pytest.approx(3 * 10 * 8 / 8 + 2 * 5)


def test_a_node_dropped_on_a_member_is_joined_to_it():
    text = edited(PROPPED.replace("P = [8,", "P = [6,"), "move", nodes=["Q"], dx=-1, dy=1)
    assert 'Q = { on = "beam", at = 6 }  # the head' in text
    # A propped cantilever of 6 m, with the moment and the shear of its overhang.
    assert solve(text)["q"].reaction("P").fy == pytest.approx(3 * 10 * 6 / 8 + 1.5 * (20 + 10) / 6 + 25 + 5)


def test_a_member_dropped_on_a_node_is_joined_to_it():
    assert data_of(edited(PROPPED, "move", nodes=["A", "B"], dx=0, dy=-1))["nodes"]["Q"] == {"on": "beam", "at": 7}


def test_a_member_that_a_join_leaves_no_length_goes_and_is_named():
    answer = edit(PROPPED, [{"do": "move", "nodes": ["Q"], "dx": 1, "dy": -2}])
    assert answer["note"] == "Q is joined to P, and takes its name. Also removed: 'members.prop'."


def test_what_cannot_be_joined_is_refused_and_a_link_stays():
    with pytest.raises(ModelError, match=r"Q cannot be joined to beam.*one-way bar"):
        edited(PROPPED.replace('"s" }', '"s", type = "truss", only = "tension" }'), "move", nodes=["Q"], dx=0, dy=1)
    linked = PROPPED + '[links]\nbearing = { nodes = ["Q", "B"], uy = "fixed" }\n'
    assert data_of(edited(linked, "move", nodes=["Q"], dx=1, dy=1))["nodes"]["Q"] == [8, 0]


def test_the_three_commands_work_on_unsaved_text():
    with pytest.raises(ModelError, match="left as it is"):  # nothing holds it out of its plane
        background.size(PORTAL)
    text = edited(PORTAL, "restraint", restraint={"node": ["B", "C", "n1", "n2"], "twist": "fixed"})
    sized = background.size(text)["text"]
    profile = femcore.size(femcore.Model.from_dict(data_of(text))).profiles["s"]
    assert sized == text.replace("IPE 400", profile) != text
    assert profile in background.report(sized)
    checked = background.cross_check(sized)
    assert checked["status"] == 0 and "Proved" in checked["output"]
