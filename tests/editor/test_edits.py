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


@pytest.mark.parametrize("order", [1, 2])
def test_the_picture_in_a_drag_is_the_one_after_it(order):
    text = PORTAL.replace("[combinations]\nULS = { dead = 1.35 }", f"[analysis]\norder = {order}")
    text = edited(text, "set", path=["cases", "dead", "kind"], value="permanent")
    step = {"do": "move", "nodes": ["C"], "dx": 1, "dy": 1}
    loadings = pictures.show(text)["loadings"]
    for loading in ("dead", loadings["Combinations"][0], "ULS"):
        during = pictures.show(text, "M", loading, steps=[step])
        after = pictures.show(edited(text, **step), "M", loading)
        assert [label["text"] for label in during["scene"]["labels"]] == [
            label["text"] for label in after["scene"]["labels"]
        ]
        assert during["loadings"] is None  # only what is shown was solved
        assert bool(during["remark"]) == (loading == "ULS")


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
