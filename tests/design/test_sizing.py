"""Sizing, and the two commands."""

import copy
import json
from itertools import product

import pytest

import femcore
from femcore.cli import main
from femcore.model.families import family_of, profiles_of
from tests.design.frames import beam, designed, ends, portal, spread

FILE = """\
# A floor beam\r
[sections]\r
s = { profile = "IPE 160", material = "S355" }   # a first guess\r
\r
[nodes]\r
A = [0, 0]\r
B = ["600 cm", 0]\r
[members]\r
AB = { nodes = ["A", "B"], section = "s" }\r
[supports]\r
A = "pinned"\r
B = "roller"\r
[restraints]\r
deck = { member = "AB", level = "top" }\r
[cases.ULS]\r
loads = [{ type = "distributed", member = "AB", qy = -30 }]  # 135 kNm\r
"""


@pytest.mark.parametrize(
    ("loads", "families"),
    [([spread(12, "top")], ["IPE", "HEA"]), ([ends(compression=700)], ["HF SHS", "HEB"]), ([spread(20)], "UB")],
)
def test_no_lighter_profile_of_the_families_passes(loads, families):
    data = beam({"profile": "IPE 100"}, 6, *loads, design={"families": {"s0": families}})
    found = femcore.size(femcore.Model.from_dict(data))
    area = found.model.section_properties("s0").A
    assert found.design.passed
    for profile in (
        each for family in ([families] if isinstance(families, str) else families) for each in profiles_of(family, "")
    ):
        data["sections"]["s0"]["profile"] = profile.name
        if area / 2 < femcore.Model.from_dict(data).section_properties("s0").A < area:
            assert not designed(data).passed, profile.name


def test_a_hall_with_limits_gets_the_lightest_pair():
    data = portal(column="IPE 300", rafter="IPE 600")
    data["limits"] = {
        "eaves": {"sway": ["B", "D"], "ratio": 150, "loads": "variable"},
        "roof": {"sag": ["left", "right"], "ratio": 200},
    }
    model = femcore.Model.from_dict(data)
    found = femcore.size(model)
    assert model.sections["column"].profile == "IPE 300"
    assert femcore.design(found.model).utilisation == pytest.approx(found.design.utilisation)
    assert found.design.passed
    names = [profile.name for profile in profiles_of("IPE", "")]
    for column, rafter in product(*(names[names.index(name) - 2 :][:5] for name in found.profiles.values())):
        trial = copy.deepcopy(data)
        trial["sections"]["column"]["profile"], trial["sections"]["rafter"]["profile"] = column, rafter
        if femcore.solve(femcore.Model.from_dict(trial)).weight < found.weight * (1 - 1e-9):
            assert not designed(trial).passed, (column, rafter)


@pytest.mark.parametrize(
    "name", ["IPE 300", "W14x48", "HF SHS 100x5", "CHS 168.3x5", "RHS 200x100x6", "2L 80x8", "1/2 HEA 200", "RD 24"]
)
def test_a_profile_is_among_its_own_family(name):
    assert profiles_of(name, "")[0] in profiles_of(family_of(name, ""), "")


@pytest.mark.parametrize(
    ("section", "families", "words"),
    [
        ({"profile": "IPE 300"}, {"s0": "IPX"}, "families.s0: there is no family 'IPX'"),
        ({"profile": "IPE 300"}, {"s1": "IPE"}, "there is no section 's1'"),
        ({"profile": "IPE 300", "Mp": 100}, {}, "s0.Mp: this holds for one profile"),
        ({"shape": "circle", "diameter": 0.1}, {}, "nothing to size"),
    ],
)
def test_bad_families_are_named(section, families, words):
    with pytest.raises(femcore.ModelError, match=words):
        femcore.size(femcore.Model.from_dict(beam(section, 5, spread(1), design={"families": families})))


def test_the_command_changes_the_profile_and_not_another_byte(tmp_path, capsys):
    path = tmp_path / "floor.toml"
    path.write_bytes(FILE.encode())
    assert main(["design", str(path), "--working", "AB"]) == 1
    assert "FAILS" in capsys.readouterr().out
    assert main(["design", str(path), "--size", "--dry-run", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["sizing"]["profiles"] == {"s": "IPE 270"}  # Wpl ≥ 380 cm³
    assert path.read_bytes() == FILE.encode()
    assert main(["design", str(path), "--size", "--plot", str(tmp_path / "u.svg")]) == 0
    assert path.read_bytes() == FILE.replace("IPE 160", "IPE 270").encode()
    assert main(["design", str(path)]) == 0


def test_a_file_is_left_alone_if_nothing_passes(tmp_path, capsys):
    path = tmp_path / "floor.toml"
    path.write_bytes(text := FILE.replace("-30", "-3000").encode())
    assert main(["design", str(path), "--size"]) == 1
    assert "No profiles were found" in capsys.readouterr().out
    assert path.read_bytes() == text


def test_a_json_model_is_sized_too(tmp_path):
    femcore.Model.from_dict(beam({"profile": "IPE 600"}, 6, spread(30), restraints={"deck": {"level": "top"}})).save(
        tmp_path / "m.json"
    )
    assert main(["design", str(tmp_path / "m.json"), "--size"]) == 0
    assert femcore.load(tmp_path / "m.json").sections["s0"].profile == "IPE 270"


def test_the_mode_is_listed_and_drawn(tmp_path, capsys):
    femcore.Model.from_dict(portal()).save(path := tmp_path / "hall.toml")
    assert main(["buckle-out-of-plane", str(path), "ULS", "--format", "json", "--plot", str(tmp_path / "m.svg")]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["case"].startswith("ULS-")
    assert sorted(found["factors"]) == found["factors"]
    assert (tmp_path / "m.svg").stat().st_size > 10_000
    assert "<svg" in femcore.design(femcore.load(path))._repr_html_()
