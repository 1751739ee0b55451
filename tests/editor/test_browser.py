"""The editor as its user meets it, in Chromium."""

import json
import re
import tomllib

import pytest

import femcore.cli

expect = pytest.importorskip("playwright.sync_api", reason="the browser tests need Playwright").expect

BEAM = """\
# a note
[parameters]
l = { value = "600 cm", range = [4, 8] }

[sections]
s = { profile = "IPE 300", material = "S235" }

[nodes]
A = [0, 0]
B = ["= l", 0]  # the far end

[members]
"<img src=x>" = { nodes = ["A", "B"], section = "s" }

[supports]
A = "pinned"
B = "roller"

[cases.q]
loads = [{ type = "distributed", member = "<img src=x>", qy = -10 }]
"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def text_of(page):
    return page.evaluate("import('./state.js').then(({ state }) => state.text)")


def settle(page):
    page.evaluate("import('./editing.js').then(({ inTurn }) => inTurn(() => {}))")
    page.wait_for_selector("#drawing.current", timeout=120_000)


def on_screen(page, x, y):
    left, top = page.evaluate("(at) => import('./camera.js').then(({ toScreen }) => toScreen(at))", [x, y])
    box = page.locator("#drawing").bounding_box()
    return box["x"] + left, box["y"] + top


def click(page, *points):
    for point in points:
        page.mouse.click(*on_screen(page, *point))
        settle(page)


def enter(page, label, typed):
    page.get_by_label(label, exact=True).fill(typed)
    page.keyboard.press("Enter")
    settle(page)


def moment_at(page, point, heading):
    page.mouse.move(*on_screen(page, *point))
    expect(page.locator("#values")).to_contain_text(heading)
    return float(page.locator("#values div", has_text=re.compile("^M = ")).inner_text().split()[2].replace("−", "-"))


def save(page):
    page.keyboard.press("Control+s")
    expect(page.locator("#saved")).to_have_text("saved")


def solved_by_command(path, case, capsys):
    capsys.readouterr()
    assert femcore.cli.main(["solve", str(path), "--case", case, "--format", "json"]) == 0
    return json.loads(capsys.readouterr().out)["results"][case]["members"]


def open_beam(page, served):
    served.path.write_text(BEAM)
    page.goto(served.address)
    expect(page.locator(".labels")).to_contain_text("45")  # q l² / 8


def test_a_portal_is_drawn_loaded_read_undone_and_saved(page, served, capsys):
    page.goto(served.address)
    press(page, "An empty sheet")
    settle(page)
    click(page, (0, 0), (0, 6), (0, 6), (12, 6), (12, 6), (12, 0))
    press(page, "Support")
    click(page, (0, 0), (12, 0))
    press(page, "Load")
    click(page, (6, 6))
    press(page, "Select")
    press(page, "M")
    knee = moment_at(page, (0.2, 6), "m2 at 0 m")
    assert knee == pytest.approx(-10 * 12**2 / (4 * (2 * 6 / 12 + 3)), rel=2e-3)  # Kleinlogel, without axial strain

    press(page, "Hinge")
    click(page, (1, 6))
    press(page, "Select")
    assert moment_at(page, (0.2, 6), "m2 at 0 m") == 0
    page.keyboard.press("Control+z")
    settle(page)
    assert moment_at(page, (0.2, 6), "m2 at 0 m") == knee
    save(page)
    assert solved_by_command(served.path, "load", capsys)["m2"]["M"][0] == pytest.approx(knee, rel=1e-3)
    assert [file.name for file in served.path.parent.iterdir()] == ["hall.toml"]


def test_a_crane_hall_follows_a_drag_and_its_verdict_is_never_stale(page, served, capsys):
    page.goto(served.address)
    page.get_by_label("crane", exact=True).fill("10t")
    page.get_by_role("button", name="Use this hall").click(timeout=120_000)
    expect(page.locator("#verdict")).to_contain_text("Passes")
    before = text_of(page)
    nodes = tomllib.loads(before)["nodes"]
    page.get_by_label("Loading").select_option("dead")
    settle(page)
    labels = page.locator(".labels").text_content()
    x, y = nodes["r"]
    page.mouse.move(*on_screen(page, x, y))
    page.mouse.down()
    page.mouse.move(*on_screen(page, x, 9.5), steps=3)
    expect(page.locator(".labels")).not_to_have_text(labels)
    assert "working" in page.locator("#verdict").inner_text()
    expect(page.locator("#drawing.preview #remark")).to_contain_text("Preview")
    page.mouse.up()
    settle(page)
    assert text_of(page) == before.replace(f"r = [{x:g}, {y:g}]", f"r = [{x:g}, 9.5]") != before
    page.keyboard.press("Control+z")
    settle(page)
    assert text_of(page) == before
    page.keyboard.press("Control+y")
    settle(page)
    x, y = nodes["A"]
    knee = moment_at(page, (x + 0.2, y + 0.05), "rafter1 at 0 m: dead")
    save(page)
    assert solved_by_command(served.path, "dead", capsys)["rafter1"]["M"][0] == pytest.approx(knee, rel=1e-3)

    press(page, "Load")
    page.get_by_label("Case", exact=True).fill("snow on the porch")
    expect(page.get_by_label("Kind")).to_have_value("snow")
    page.get_by_label("Case", exact=True).fill("snow")  # the site's own
    click(page, (x, y))
    assert tomllib.loads(text_of(page))["cases"]["snow"] == {"loads": [{"type": "nodal", "node": "A", "fy": -10}]}
    press(page, "Utilisation")
    expect(page.get_by_label("Loading")).to_be_disabled()


def test_a_node_that_is_dragged_onto_a_member_is_joined_to_it(page, served):
    prop = "[nodes]\nP = [3, -2]\nQ = [2.2, -0.7]", '[members]\nprop = { nodes = ["P", "Q"], section = "s" }'
    served.path.write_text(
        BEAM.replace("[nodes]", prop[0]).replace("[members]", prop[1]).replace("[supports]", '[supports]\nP = "pinned"')
    )
    page.goto(served.address)
    expect(page.locator("#title")).to_have_text("Mechanism")
    page.mouse.move(*on_screen(page, 2.2, -0.7))
    page.mouse.down()
    page.mouse.move(*on_screen(page, 3.01, -0.04), steps=3)
    page.mouse.up()
    expect(page.locator("#note")).to_contain_text("Q is joined to")
    settle(page)
    bending, axial = 2.1e8 * 8356e-8, 2.1e8 * 53.8e-4
    force = 5 * 10 * 6**4 / (384 * bending) / (6**3 / (48 * bending) + 2 / axial)  # in the prop, by the force method
    assert moment_at(page, (3.035, 0), "<img src=x> at 3 m: q") == pytest.approx(45 - force * 6 / 4, rel=1e-3)


def test_a_bad_edit_keeps_the_drawing_and_points_at_its_place(page, served):
    open_beam(page, served)
    click(page, (2, 0))
    expect(page.get_by_label("nodes", exact=True)).to_have_value('["A", "B"]')
    page.get_by_label("profile", exact=True).fill("IPE 301")
    page.keyboard.press("Enter")
    expect(page.locator("#fault")).to_contain_text("IPE 301")
    expect(page.locator("#text .faulty")).to_contain_text("IPE 301")
    expect(page.locator("#drawing.stale path.faulty")).to_have_attribute("data-member", "<img src=x>")
    expect(page.locator("#verdict")).to_contain_text("no result")
    assert page.locator("img[src=x]").count() == 0
    press(page, "Undo")
    settle(page)
    click(page, (6, 0))
    page.get_by_label("support", exact=True).select_option("none")
    expect(page.locator("#title")).to_have_text("Mechanism")
    assert page.locator("[data-layer=deformed] animate").count() == 1


def test_sliders_and_keys_keep_units_expressions_and_comments(page, served):
    open_beam(page, served)
    page.get_by_label("Slider of l").fill("8")
    expect(page.locator(".labels")).to_contain_text("80")
    settle(page)
    page.keyboard.press("Escape")
    expect(page.locator("#drawing > svg")).to_be_focused()
    for key in ("n", "n", "ArrowUp", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("#note")).to_contain_text("An expression places B")
    enter(page, "y", "25 cm")
    assert text_of(page) == BEAM.replace("600 cm", "800 cm").replace('l", 0]', 'l", "25 cm"]')


def test_work_survives_a_reload_a_change_on_disk_and_a_crash(page, served):
    open_beam(page, served)
    theirs = BEAM.replace("-10", "-20")
    served.path.write_text(theirs)
    expect(page.locator(".labels")).to_contain_text("90")
    page.locator(".cm-content").press("Control+Home")
    page.keyboard.insert_text("# mine\n")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.locator(".cm-content")).to_contain_text("# mine")

    with page.expect_response("**/api/keep"):  # as if another tab had dropped the draft
        served.path.with_name(".hall.toml.draft").unlink(missing_ok=True)
    served.path.write_text(BEAM)
    expect(page.locator("#conflict")).to_be_visible()
    press(page, "Save")
    expect(page.locator("#note")).to_have_text("Not saved.")
    served.crash()
    expect(page.get_by_role("button", name="Download this text")).to_be_visible()
    served.start()
    page.goto(served.address)
    expect(page.locator("#conflict")).to_be_visible()
    assert served.path.read_text() == BEAM
    press(page, "Keep mine")
    save(page)
    assert served.path.read_text() == "# mine\n" + theirs
