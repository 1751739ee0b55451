"""The report, as text and in a real browser."""

import base64
import html
import json
import os
import re
import shutil
import subprocess
import zlib

import numpy as np
import pytest

import femcore
import femcore.cli
from femcore.present.drawing.layout import layout_scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.report.page import SECTIONS
from femcore.results.view import view_of
from tests.present.halls import AWKWARD, EXAMPLES, SAMPLER, beam, crane_hall, portal

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
needs_browser = pytest.mark.skipif(BROWSER is None, reason="no Chromium on the PATH")

# Works the page as a user would: every result and diagram, pointing just right of the picture's middle each time.
DRIVER = """<script>
const seen = { errors: [], views: {} };
addEventListener("error", (event) => seen.errors.push(event.message));
const ready = new MutationObserver(drive);
function drive() {
  ready.disconnect();
  const [result, quantity] = document.querySelectorAll("#viewer select");
  const all = (selector) => [...document.querySelectorAll(selector)];
  for (const option of [...result.options].slice(0, 8)) for (const kind of quantity.options) {
    result.value = option.value;
    quantity.value = kind.value;
    result.dispatchEvent(new Event("change"));
    const svg = document.querySelector("#stage svg"), frame = svg.getBoundingClientRect();
    const middle = { clientX: frame.x + frame.width / 2 + 2, clientY: frame.y + frame.height / 2 };
    svg.dispatchEvent(new PointerEvent("pointermove", { ...middle, bubbles: true }));
    const boxes = all("#stage text:not([transform])").map((text) => text.getBBox());
    const meet = (a, b) =>
      a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    seen.views[`${option.textContent}/${quantity.value}`] = {
      labels: all("#stage text").map((text) => text.textContent),
      tip: all("#tip > *").map((line) => line.textContent),
      rows: all("#values tbody tr").map((row) => [...row.cells].map((cell) => cell.textContent)),
      collides: boxes.some((a) => boxes.some((b) => meet(a, b))),
      broken: /NaN|Infinity|undefined/.test(document.getElementById("viewer").innerHTML),
    };
  }
  Object.assign(seen, { options: result.options.length, title: document.title, injected: all("#broken").length });
  document.body.textContent = JSON.stringify(seen);
}
addEventListener("load", () => {
  const viewer = document.getElementById("viewer");
  if (viewer.hidden) ready.observe(viewer, { attributes: true });
  else drive();
});
</script>"""


def balances(results):
    return {name: view_of(results).equilibrium.of(result) for name, result in results.items()}


def headings(page):
    return re.findall(r"<h2><span>\d+</span> (.*?)</h2>", page)


def words(page):
    return " ".join(html.unescape(re.sub("<script.*?</script>|<[^>]*>", " ", page, flags=re.DOTALL)).split())


def browse(folder, page, *options):
    (folder / "page.html").write_text(page, encoding="utf-8")
    quiet = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
    command = [
        BROWSER,
        "--headless",
        *quiet.split(),
        "--disable-sync",
        f"--user-data-dir={folder / 'profile'}",
        *options,
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")  # it does not start as root otherwise
    command.append((folder / "page.html").as_uri())
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, check=True).stdout


def work(folder, model):
    dom = browse(
        folder, femcore.report(model, extra_sections=[("Driver", DRIVER)]), "--dump-dom", "--virtual-time-budget=5000"
    )
    seen = json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.DOTALL)[1]))
    assert seen["errors"] == []
    assert [name for name, view in seen["views"].items() if view["broken"] or view["collides"]] == []
    return seen


def test_the_sections_come_in_order_and_the_page_stands_alone(tmp_path):
    page = femcore.report(beam(), tmp_path / "beam.html", extra_sections=[("A <check>", "<p id='own'>agrees</p>")])
    assert (tmp_path / "beam.html").read_text(encoding="utf-8") == page
    assert headings(page) == [
        *("Verdict", "Assumptions", "Structure", "Loads", "Internal forces", "Serviceability"),
        *("Loads on the foundations", "Equilibrium check", "A &lt;check&gt;"),
    ]
    assert "<p id='own'>agrees</p>" in page
    assert "no code checks" in page
    assert not re.search("https?:|src=|@import|url\\(", page)


def test_sections_and_single_results_can_be_chosen(tmp_path, capsys):
    beam().add_combination("twice", {"q": 2}).add_combination("thrice", {"q": 3}).save(path := tmp_path / "beam.toml")
    assert femcore.cli.main(["report", str(path), "--sections", "foundations, verdict", "--case", "twice"]) == 0
    page = (tmp_path / "beam.html").read_text(encoding="utf-8")
    assert headings(page) == ["Verdict", "Loads on the foundations", "Single results"]
    assert "q 0 -60.00 30.00 30.00" in words(page)
    assert "Bending moment M in kN·m: twice" in page
    assert femcore.cli.main(["report", str(path), "--sections", "verdikt"]) == 2
    assert "Did you mean 'verdict'" in capsys.readouterr().err
    with pytest.raises(SystemExit):
        femcore.cli.main(["report", "--help"])
    assert ", ".join(SECTIONS) in " ".join(capsys.readouterr().out.split())


def test_the_head_comes_from_the_model_and_stays_text(tmp_path):
    beam().save(path := tmp_path / "beam.toml")
    path.write_text(f"project = '</style>\"'\nauthor = '<i>'\ndate = 2026-03-01\n{path.read_text()}")
    page = femcore.report(femcore.load(path))
    assert 'project </style>" author <i> date 2026-03-01' in words(page)
    assert page.count("</style>") == 1


def test_a_runway_has_no_empty_heading_and_no_picture_twice():
    model = beam().add_case("q", kind="permanent", self_weight=True, replace=True)
    page = femcore.report(model.add_train("crane", "AB", wheels=[{"fy": -80}], kind="crane"))
    pictures = [re.sub('aria-label="[^"]*"', "", svg) for svg in re.findall("<svg.*?</svg>", page)]
    assert len(pictures) == len(set(pictures)) > 5
    assert not re.search(r"</h3>\s*(<h3>|</section>)|</h2>\s*</section>", page)


def test_only_the_combinations_that_are_named_are_listed():
    text = words(femcore.report(crane_hall(), sections=["verdict", "combinations", "foundations"]))
    listed = set(re.findall(r"(C\d+) (?:[\d.]+·)?dead", text))
    assert listed == set(re.findall(r"C\d+", text)) - {"C1", "C2", "C200"} | listed & {"C1", "C2", "C200"}
    assert 5 < len(listed) < 40
    page = femcore.report(
        crane_hall(20), sections=["combinations"], extra_sections=[("Mine", "<p>In &#39;C17&#39;</p>")]
    )
    assert "C17" in re.findall(r"(C\d+) (?:[\d.]+·)?dead", words(page))


def test_the_drawing_gives_spans_levels_profiles_and_restraints():
    model = portal().add_restraint("purlins", member="r1", every=3, level="top")
    scene = layout_scene(Sketch(view_of(model)))
    assert {"24", "0", "+7", "+8.2", "IPE 500"} <= {label.text for label in scene.labels}
    rings = np.array([points.mean() for points, _ in scene.shapes["lateral restraint"]])
    along = (rings - 7j) / np.exp(1j * np.arctan(0.1))
    assert along.real == pytest.approx([0, 3, 6, 9, 12], abs=1e-9)
    assert (along.imag > 0.25).all()


def test_results_of_another_model_are_refused():
    model = beam()
    results = femcore.solve(model)
    with pytest.raises(femcore.ModelError, match="before a change"):
        femcore.report(model.add_load("q", "nodal", node="B", fx=1), results=results)


def test_a_model_without_loads_still_has_a_report():
    assert "no load case yet" in femcore.report(femcore.Model.from_dict(beam().to_dict() | {"cases": {}}))


def test_the_loads_are_added_up_from_the_input():
    model = beam().add_member("AB", ["A", "B"], "s", arc={"shape": "circle", "rise": 3}, replace=True)
    model.add_case("snow").add_load("snow", "distributed", member="AB", qy=-10, axes="projected")
    model.add_case("inside").add_load("inside", "distributed", member="AB", qy=10, axes="local")
    found = balances(femcore.solve(model))
    assert found["q"].loads == pytest.approx(np.array([0, -30, -90]) * np.pi, abs=1e-9)
    assert found["snow"].loads == pytest.approx([0, -60, -180], abs=1e-9)
    assert found["inside"].loads == pytest.approx([0, 60, 180], abs=1e-9)


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
@pytest.mark.parametrize("path", [*EXAMPLES, SAMPLER], ids=lambda path: path.stem)
def test_every_example_is_in_equilibrium(path):
    assert max(balance.error for balance in balances(femcore.solve(femcore.load(path))).values()) < 1e-9


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
def test_couples_arms_and_nodes_on_members_are_in_equilibrium():
    model = portal(haunches={"start": {"length": 2}}, start={"offset": [0.3, 0.03]}).add_node("M", on="left", at=3)
    model.add_case("all", self_weight=True).add_load("all", "nodal", node="M", fx=5)
    model.add_load("all", "distributed", member=["r1", "r2"], qy=[-1, -3], mz=[2, 5], span=[1, 9])
    model.add_load("all", "distributed", member="r1", qy=-2, span="nodes")
    assert balances(femcore.solve(model))["all"].error < 1e-9


def test_the_equilibrium_check_can_fail():
    results = femcore.solve(beam())
    results["q"].reactions = 1.001 * results["q"].reactions
    assert "NOT in equilibrium" in femcore.report(beam(), results=results)


def test_a_selector_without_room_for_all_keeps_what_governs_and_says_so():
    model = crane_hall()
    page = femcore.report(model)
    states = json.loads(zlib.decompress(base64.b64decode(re.search('id="data">(.*?)</script>', page)[1])))["states"]
    names = [state["name"] for state in states]
    assert names[0] == "ULS"
    members = map(femcore.solve(model).envelopes["ULS"].member, model.members)
    assert min((member.extreme("M").min for member in members), key=lambda peak: peak.value).by in names
    assert f"lacks {213 - len(names)} results" in page
    assert len(page.encode()) < 3e6


@needs_browser
def test_the_selector_and_the_pointer_give_the_closed_forms_and_names_stay_text(tmp_path):
    name = AWKWARD[0]
    model = beam(name, name, name, name).add_combination("<!--", {name: -2}).add_envelope("all", [name, "<!--"])
    seen = work(tmp_path, model.add_case("P").add_load("P", "point", member=name, at=3, fy=-60))
    assert (seen["title"], seen["injected"], seen["options"]) == (name, 0, 4)
    assert seen["views"][f"{name}/M"]["labels"] == ["45"]
    assert seen["views"]["<!--/M"]["labels"] == ["-90"]
    assert seen["views"]["<!--/deflection"]["labels"] in (["uy = 16.87"], ["uy = 16.88"])  # 16.875
    assert seen["views"]["<!--/M"]["tip"][:3] == [f"{name}, just after x = 3 m", "M = -90 kN·m", "V = 0 kN"]
    assert seen["views"]["all/V"]["tip"][1] == "M = -90 to 45 kN·m"
    assert seen["views"]["<!--/V"]["rows"][0] == [name, "0", "-60.00", "0"]
    place, _, shear, *_ = seen["views"]["P/V"]["tip"]
    assert (place, shear) == (f"{name}, just after x = 3 m", "V = -30 kN")
    assert seen["views"]["all/V"]["rows"][0] == [name, "max fy", "0", "30.000", "0", name]


@needs_browser
def test_every_kind_of_member_is_drawn_in_the_browser(tmp_path):
    views = work(tmp_path, femcore.load(SAMPLER))["views"]
    assert len(views) == 7 * 6
    assert all(view["labels"] for view in views.values())
    place, *lines = views["heavy/M"]["tip"]
    name, side, x = re.fullmatch("(.*), (?:just (.*) )?x = (.*) m", place).groups()
    member = femcore.solve(femcore.load(SAMPLER))["heavy"].member(name)
    for quantity, _, value, _ in (line.split() for line in lines[:3]):
        size = abs(member.extreme(quantity).largest.value)  # both x and the value are shown to four digits
        assert float(value) == pytest.approx(member.value(quantity, float(x), side or "after"), abs=2e-3 * size)


@needs_browser
def test_it_prints_on_a4(tmp_path):
    browse(tmp_path, femcore.report(beam()), f"--print-to-pdf={tmp_path / 'page.pdf'}")
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", (tmp_path / "page.pdf").read_bytes())
    assert 2 <= len(sizes) <= 6
    assert {(round(float(width)), round(float(height))) for width, height in sizes} == {(595, 842)}


def test_the_verdict_leads_and_the_working_follows():
    model = portal().add_combination("ULS", {"snow": 1.5})
    text = words(femcore.report(model).partition("</header>")[2])
    assert text.startswith("1 Verdict Does not pass")  # nothing holds the frame sideways
    assert "The working for the worst of each section" in text
    assert "published examples" in text
    plain = words(femcore.report(model, design=False))
    assert "no code checks of the members. They were left out" in plain
    assert "Utilisation" not in plain
    with pytest.raises(femcore.ModelError, match="another model"):
        femcore.report(beam(), design=femcore.design(model))


def test_the_loads_of_a_site_are_derived():
    site = {"length": 60, "skin": ["left", "r1", "r2", "right"], "snow": {"ground": 1.25}}
    model = femcore.Model.from_dict(portal().to_dict() | {"cases": {}, "spacing": 6, "site": site})
    text = words(femcore.report(model, sections=["loads", "combinations", "foundations"]))
    assert "μ1 (x 24) 0.8" in text
    assert "snow 1.5 0.5 0.2 0" in text  # γQ and the three ψ
    assert "snow 0 -144.0" in text  # 0.8 × 1.25 kN/m² × 6 m × 24 m
