import json
import os
import subprocess
import sys

import pytest

from femcore import FemcoreWarning, Model, ModelError, load
from femcore.files import write_atomically
from femcore.model import limits

TEXT = """title = "Halle Süd – 5 €"
[sections]
"Stütze" = { material = "S235", profile = "HEB 300" }
[nodes]
1 = [0, 0]
2 = [-1.5, "600 cm"]  # it's [[[ "open
[members."Stütze"]
nodes = [1, 2]
section = "Stütze"
[cases.g]
self_weight = true
"""


def loaded(folder, content, name="model.toml"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load(path)


@pytest.mark.parametrize("name", ["a.toml", "a.JSON"])
def test_saving_is_lossless(tmp_path, rich, name):
    model = Model.from_dict(rich)
    model.save(tmp_path / name)
    assert load(tmp_path / name) == model
    assert os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(tmp_path, encoding, newline):
    clean = loaded(tmp_path, TEXT)
    assert (clean.title, clean.nodes["2"]) == ("Halle Süd – 5 €", (-1.5, 6))
    assert loaded(tmp_path, TEXT.replace("\n", newline).encode(encoding)) == clean
    as_json = json.dumps(clean.to_dict(), indent=1, ensure_ascii=False)
    assert loaded(tmp_path, as_json.replace("\n", newline).encode(encoding), "model.txt") == clean


@pytest.mark.parametrize("comment", ["# Стойка".encode("cp1251"), "# 钢柱".encode("gbk"), "# ü".encode() + b" \xe9"])
def test_another_code_page_is_read_with_a_warning(tmp_path, comment):
    with pytest.warns(FemcoreWarning, match="line 12 is not UTF-8"):
        assert loaded(tmp_path, TEXT.encode("ascii", "ignore") + comment).nodes["2"] == (-1.5, 6)


def test_toml_as_typed(tmp_path):
    typed = TEXT.replace('"Stütze" =', "Stütze\xa0=").replace('."Stütze"', ".Stütze")
    assert loaded(tmp_path, typed.replace("true", "True").replace("-1.5", "−1.5")) == loaded(tmp_path, TEXT)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        ("\ufeff \n# nothing\n", "the file is empty"),
        ('{"nodes": {"A": [0, 0], "A": [1, 0]}}', "duplicate key 'A'"),
        ('{"nodes": {},\n}', "line 2, column 1: not valid JSON"),
        ('{"title": "\\ud800"}', "half a character"),
        ('{"title": ' + "9" * 5000 + "}", "thousands of digits"),
        ("title = " + "9" * 5000, "thousands of digits"),
        ("[nodes]\nA = [0, 0]\nA = [1, 0]\n", r"line 3.*'A = \[1, 0\]'.*given twice"),
        ("[materials.steel]\nE = 210 GPa\n", "line 2.*'E = 210 GPa'.*quotes"),
        ("[nodes]\nA = [0,", "line 2.*not valid TOML"),
        (b"PK\x03\x04\x00\x00sheet", "not a text file"),
        (b"a = 1\nb = '\x81'", "line 2: .*UTF-8"),
        (TEXT.replace("[1, 2]", "[1, 3]"), "members.Stütze.*'3'"),
    ],
    ids=range(13),
)
def test_bad_files_are_named_with_their_cause(tmp_path, content, message):
    with pytest.raises(ModelError, match=f"model.toml: .*{message}"):
        loaded(tmp_path, content)


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    loaded(tmp_path, TEXT)
    with pytest.raises(ModelError, match=r"no such file. Did you mean 'model.toml'"):
        load(tmp_path / "modle.toml")
    with pytest.raises(ModelError, match="cannot be read"):
        load(tmp_path)


def test_a_model_is_overwritten_only_on_request(tmp_path, portal):
    path = tmp_path / "hall.toml"
    path.write_text("mine")
    model = Model.from_dict(portal)
    with pytest.raises(ModelError, match=r"hall.toml: the file exists"):
        model.save(path)
    assert (path.read_text(), os.listdir(tmp_path)) == ("mine", ["hall.toml"])
    model.save(path, overwrite=True)
    assert load(path) == model
    with pytest.raises(ModelError, match=r"\.toml or \.json"):
        model.save(tmp_path / "hall.yaml")
    with pytest.raises(ModelError, match="folder does not exist"):
        model.save(tmp_path / "nowhere" / "hall.toml")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "out.csv"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(ModelError, match=r"out.csv: .*No space left"):
        write_atomically(path, "new")
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["out.csv"])


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links and file modes")
def test_overwriting_keeps_a_link_and_the_files_mode(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, b"new", 0o600)


UNDER_A_CAP = """
import resource, sys
from pathlib import Path
from femcore.errors import ModelError
from femcore.model.combinations import expand
from femcore.model.limits import MAX_MEMBERS
from femcore.model.parsing import parse_model
from femcore.model.reading import read_model_file

in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 2**30,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
empty = {"nodes": {}, "members": {}, "sections": {}}
member = {"nodes": ["A", "B"], "section": "s"}
for source in [
    *map(Path, sys.argv[1:]),
    empty | {"members": dict.fromkeys(range(MAX_MEMBERS + 1), member)},
    empty | {"cases": {f"q{i}": {"kind": "imposed"} for i in range(400)}},
    empty | {"cases": {f"g{i}": {"kind": "permanent", "source": f"s{i}"} for i in range(60)}},
    empty | {"nodes": {"A": ["9**9**9 m", 0]}},
]:
    try:
        expand(parse_model(read_model_file(source) if isinstance(source, Path) else source))
    except ModelError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are set the Linux way")
def test_limits_refuse_under_a_cap_on_memory_and_time(tmp_path):
    files = {
        "huge.json": ("", "larger than the limit"),
        "large.toml": ("#" * (limits.MAX_TOML_BYTES + 1), "larger than the limit"),
        "deep.json": ('{"a":' * 200_000, "nested deeper"),
        "deep.toml": ("a = " + "[" * 200_000, "nested deeper"),
        "dotted.toml": ("a." * 200_000 + "a = 1", "nested deeper"),
        "quotes.toml": ('a = "' + '\\"' * 200_000, "not valid TOML"),
    }
    for name, (content, _) in files.items():
        (tmp_path / name).write_text(content)
    os.truncate(tmp_path / "huge.json", 2**32)
    command = [sys.executable, "-c", UNDER_A_CAP, *files]
    lines = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout.splitlines()
    causes = [cause for _, cause in files.values()]
    causes += [
        "2,000,001 members",
        "more combinations than the limit",
        "more combinations than the limit",
        "arithmetic",
    ]
    for line, cause in zip(lines, causes, strict=True):
        assert cause in line


BAR = {
    "sections": {"s": {"profile": "IPE 200", "material": "S235"}},
    "nodes": {"A": [0, 0], "B": [4, 0]},
    "members": {"AB": {"nodes": ["A", "B"], "section": "s"}},
}


def test_long_assumptions_are_folded_and_read_back_as_they_were(tmp_path):
    sentences = ["short", '  "Quoted"  words \\ and\na break, ' * 12 + '"', "x" * 300]
    model = Model.from_dict(BAR | {"assumptions": sentences})
    model.save(tmp_path / "hall.toml")
    assert load(tmp_path / "hall.toml").assumptions == tuple(sentences)
